//! GCLA clauses to GAM code.

use wam_object::Module;
use wam_syntax::{Diagnostic, Files, Reported, Source, codes::UNREADABLE_FILE};

pub fn compile(_source: &Source, _files: &mut dyn Files) -> Reported<Module> {
    Reported::new(Module::default(), vec![Diagnostic::new(UNREADABLE_FILE, "GCLA source cannot be read")])
}
