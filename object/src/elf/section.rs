//! The sections of format version 1, and what their headers say.

use goblin::elf::section_header::*;
use std::borrow::Cow;

const REQUIRED: u32 = SHF_ALLOC;

/// The fields of a section's header that follow from its kind.
#[derive(Clone, Copy)]
pub(super) struct Traits {
    pub sh_type: u32,
    pub flags: u32,
    pub align: u64,
    pub entry_size: u64,
}

macro_rules! section_kinds {
    ($($kind:ident $name:literal $sh_type:ident, $flags:expr, $align:literal, $entry_size:literal;)*) => {
        /// The sections that this version knows, in the order they are written.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum SectionKind {
            $($kind,)*
        }

        impl SectionKind {
            pub const ALL: &[SectionKind] = &[$(SectionKind::$kind),*];

            pub fn name(self) -> &'static str {
                match self {
                    $(SectionKind::$kind => $name,)*
                }
            }

            pub(super) fn traits(self) -> Traits {
                match self {
                    $(SectionKind::$kind => {
                        Traits { sh_type: $sh_type, flags: $flags, align: $align, entry_size: $entry_size }
                    })*
                }
            }
        }
    };
}

section_kinds! {
    SectionNames ".shstrtab" SHT_STRTAB, 0, 1, 0;
    Note ".note.wam" SHT_NOTE, REQUIRED, 4, 0;
    Atoms ".wam.atoms" SHT_PROGBITS, REQUIRED, 1, 0;
    Functors ".wam.functors" SHT_PROGBITS, REQUIRED, 4, 8;
    Constants ".wam.constants" SHT_PROGBITS, REQUIRED, 1, 0;
    Predicates ".wam.predicates" SHT_PROGBITS, REQUIRED, 4, 24;
    Init ".wam.init" SHT_PROGBITS, REQUIRED, 4, 8;
    Text ".text" SHT_PROGBITS, REQUIRED | SHF_EXECINSTR, 1, 0;
    Clauses ".wam.clauses" SHT_PROGBITS, REQUIRED | SHF_WRITE, 1, 0;
    Files ".wam.files" SHT_PROGBITS, 0, 1, 0;
    Lines ".wam.lines" SHT_PROGBITS, 0, 1, 0;
    Relocations ".rela.text" SHT_RELA, SHF_INFO_LINK, 8, 24;
    Symbols ".symtab" SHT_SYMTAB, 0, 8, 24;
    SymbolNames ".strtab" SHT_STRTAB, 0, 1, 0;
}

impl SectionKind {
    pub fn from_name(name: &str) -> Option<SectionKind> {
        Self::ALL.iter().copied().find(|kind| kind.name() == name)
    }

    /// Whether every file must have it.
    pub fn is_required(self) -> bool {
        self.traits().flags & REQUIRED != 0
    }

    /// Its number in a file that has it. Optional sections come last, so the required ones keep their numbers.
    pub(super) fn number(self) -> u16 {
        self as u16 + 1
    }
}

/// A section to be written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Section {
    pub name: Cow<'static, str>,
    /// Whether a reader that does not know the name must refuse the file.
    pub required: bool,
    pub bytes: Vec<u8>,
}

impl Section {
    pub(super) fn new(kind: SectionKind, bytes: Vec<u8>) -> Section {
        Section { name: kind.name().into(), required: kind.is_required(), bytes }
    }

    pub(super) fn traits(&self) -> Traits {
        let flags = if self.required { REQUIRED } else { 0 };
        let unknown = Traits { sh_type: SHT_PROGBITS, flags, align: 1, entry_size: 0 };
        SectionKind::from_name(&self.name).map_or(unknown, SectionKind::traits)
    }
}
