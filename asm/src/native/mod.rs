//! The native notation: one instruction a line, in any of the spellings that people use.
//!
//! `read` turns text into a [`program::Program`], which keeps registers, labels and names as they were written, since
//! what they mean can depend on the rest of the file. `build` settles them and makes the module.

mod build;
mod program;
mod read;
mod texts;

use crate::Options;
use crate::origins::Origins;
use texts::Texts;
use wam_object::{Module, ModuleBuilder};
use wam_syntax::{Files, Reported, Source};

pub(crate) fn assemble(
    source: &Source,
    options: &Options,
    files: &mut dyn Files,
    origins: Option<&mut Origins>,
) -> Reported<Module> {
    let (mut texts, mut builder) = (Texts::new(source), ModuleBuilder::default());
    let program = read::read(&mut texts, &mut builder, files);
    if !texts.is_past_a_limit() {
        build::build(program, options, &mut texts, &mut builder, origins);
    }
    texts.into_diagnostics().finish(builder.finish())
}
