//! The assembler: WAM assembly text to modules. Each notation has a folder.
//!
//! ```
//! use wam_syntax::{MemoryFiles, Source};
//!
//! let source = Source::new("same.wam", "same/2: get_value A1, A2\n proceed\n");
//! let module = wam_asm::assemble(&source, &Default::default(), &mut MemoryFiles::default()).value.unwrap();
//! assert_eq!(module.predicates.len(), 1);
//! ```

pub mod codes;
mod cursor;
mod fault;
mod gam;
mod gnu;
mod lam;
mod native;
mod options;
mod origins;
mod pam;
mod registers;
mod stored;

pub use options::{Notation, Options, Registers};

use origins::Origins;
use wam_object::Module;
use wam_syntax::{Diagnostic, Files, Reported, Source};

impl Notation {
    /// The notation that `source` is read in when none is asked for.
    pub fn of(source: &Source) -> Notation {
        let suffix = source.name.rsplit_once('.').and_then(|(_, suffix)| suffix.parse().ok());
        match suffix {
            // A disassembly is native text, whatever its file is called.
            _ if source.text.starts_with(".registers") => Notation::Native,
            Some(notation @ (Notation::Lam | Notation::Gam | Notation::Pam)) => notation,
            _ if gnu::recognizes(&source.text) => Notation::Gnu,
            _ => Notation::Native,
        }
    }
}

/// Reports every error of the text. The module is not verified.
pub fn assemble(source: &Source, options: &Options, files: &mut dyn Files) -> Reported<Module> {
    translate(source, options, files, None)
}

/// What `check` says of the assembled module, told in the terms of the text: at the instruction itself, with the macro
/// uses, includes and source lines behind it, and with registers numbered as the text numbers them.
///
/// This assembles the text again, slowly, so it is for when `check` is known to have something to say.
pub fn locate_faults(
    source: &Source,
    options: &Options,
    files: &mut dyn Files,
    check: impl FnOnce(&Module) -> Vec<Diagnostic>,
) -> Vec<Diagnostic> {
    let mut origins = Origins::default();
    let assembled = translate(source, options, files, Some(&mut origins));
    let Some(module) = assembled.value else { return assembled.diagnostics };
    check(&module).into_iter().filter_map(|diagnostic| origins.restore(diagnostic)).collect()
}

fn translate(
    source: &Source,
    options: &Options,
    files: &mut dyn Files,
    origins: Option<&mut Origins>,
) -> Reported<Module> {
    match options.notation.unwrap_or_else(|| Notation::of(source)) {
        Notation::Native => native::assemble(source, options, files, origins),
        Notation::Gnu => gnu::assemble(source, origins),
        Notation::Lam => lam::assemble(source, options),
        Notation::Gam => gam::assemble(source, origins),
        Notation::Pam => pam::assemble(source, origins),
    }
}
