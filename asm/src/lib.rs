//! The assembler: WAM assembly text to modules. Each notation has a folder.

pub mod codes;
mod fault;
mod gnu;
mod options;
mod origins;
mod registers;
mod stored;

pub use options::{Notation, Options, Registers};

use origins::Origins;
use wam_object::Module;
use wam_syntax::{Files, Reported, Source};

/// Reports every error of the text. The module is not verified.
pub fn assemble(source: &Source, options: &Options, files: &mut dyn Files) -> Reported<Module> {
    translate(source, options, files, None)
}

fn translate(source: &Source, _: &Options, _: &mut dyn Files, origins: Option<&mut Origins>) -> Reported<Module> {
    gnu::assemble(source, origins)
}
