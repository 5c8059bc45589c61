//! Modules as ELF64 files, as `docs/format.md` specifies them.
//!
//! `container` and `parse` turn a list of sections into a file and back. `encode` and `decode` turn a module into
//! the sections' contents and back, through the `records` that both share.

mod container;
mod decode;
mod encode;
mod parse;
mod records;
mod section;
mod symbols;

pub use container::{Container, Detail};
pub use encode::stored_size;
pub use parse::{Header, SectionView};
pub use section::{Section, SectionKind};

use crate::{Diagnostic, Location, Module};
use wam_syntax::Code;

/// The format version that is written, and the newest that is read.
pub const VERSION: u32 = 1;
/// `e_machine`. No registry assigns it; its bytes spell `WM`.
pub const MACHINE: u16 = u16::from_le_bytes(*b"WM");

/// Whether `bytes` start as an ELF file does, of whatever machine.
pub fn is_elf(bytes: &[u8]) -> bool {
    bytes.starts_with(goblin::elf::header::ELFMAG)
}

pub fn write(module: &Module) -> Vec<u8> {
    container::write(module, Detail::Full)
}

/// Leaves out source places and, from an image, symbols.
pub fn write_stripped(module: &Module) -> Vec<u8> {
    container::write(module, Detail::Stripped)
}

/// Reads the file called `name`, or gives its first fault. Ids and code are the verifier's to check.
pub fn read(name: &str, bytes: &[u8]) -> Result<Module, Diagnostic> {
    let mut faults = Faults { file: name, found: Vec::new() };
    let (header, sections) = parse::parse(bytes, &mut faults)?;
    faults.take_first()?;
    let module = decode::decode(header.kind, &sections, &mut faults).module;
    faults.take_first()?;
    Ok(module)
}

/// All that can be read of a file, however damaged.
#[derive(Debug)]
pub struct Inspection<'a> {
    pub header: Header,
    /// Every section but the null one, in the order of their headers.
    pub sections: Vec<SectionView<'a>>,
    pub module: Module,
    /// Where each predicate's code starts in `.text`.
    pub code_offsets: Vec<u32>,
    /// Empty exactly when [`read`] succeeds.
    pub faults: Vec<Diagnostic>,
}

/// Reads on past faults. Fails only if the ELF header is missing or belongs to another machine.
pub fn inspect<'a>(name: &str, bytes: &'a [u8]) -> Result<Inspection<'a>, Diagnostic> {
    let mut faults = Faults { file: name, found: Vec::new() };
    let (header, sections) = parse::parse(bytes, &mut faults)?;
    let decode::Decoded { module, code_offsets } = decode::decode(header.kind, &sections, &mut faults);
    Ok(Inspection { header, sections, module, code_offsets, faults: faults.found })
}

/// What is wrong with one file, most telling first.
struct Faults<'a> {
    file: &'a str,
    found: Vec<Diagnostic>,
}

impl Faults<'_> {
    fn describe(&self, code: Code, message: impl Into<String>, help: &str) -> Diagnostic {
        Diagnostic::new(code, message).at(Location::file(self.file)).help(help)
    }

    fn add(&mut self, code: Code, message: String, help: &str) {
        self.found.push(self.describe(code, message, help));
    }

    fn damage(&mut self, code: Code, message: String) {
        self.add(code, message, "build or copy the file again; `wam-objdump -x -d` lists what is left of it");
    }

    fn take_first(&mut self) -> Result<(), Diagnostic> {
        self.found.drain(..).next().map_or(Ok(()), Err)
    }
}
