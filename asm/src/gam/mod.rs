//! The notation of the GAM.

use crate::Options;
use wam_object::Module;
use wam_syntax::{Diagnostic, Reported, Source};

pub(crate) fn assemble(_source: &Source, _options: &Options) -> Reported<Module> {
    let fault = Diagnostic::new(crate::codes::UNKNOWN_INSTRUCTION, "GAM text cannot be read");
    Reported::new(Module::default(), vec![fault])
}
