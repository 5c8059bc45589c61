//! Lays sections out as an ELF file. Headers come first, so that a file cut short can still be listed.

use super::encode::{Contents, section_kinds};
use super::records::{FileHeader, Note, Output, SectionHeader};
use super::{MACHINE, Section, SectionKind, VERSION, symbols};
use crate::{Module, ModuleKind};
use goblin::elf::header::{ET_EXEC, ET_REL, EV_CURRENT};
use goblin::elf64::{header::SIZEOF_EHDR, section_header::SIZEOF_SHDR};
use std::ops::Range;

/// How much a file says beyond what running and linking need.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Detail {
    Full,
    /// No source places and, in an image, no symbols.
    Stripped,
}

/// A file about to be written. Changing it is the way to make files that readers must refuse.
#[derive(Clone, Debug)]
pub struct Container {
    pub kind: ModuleKind,
    pub version: u32,
    /// None for the right one.
    pub checksum: Option<u32>,
    /// All but the section names and the note.
    pub sections: Vec<Section>,
}

/// The bytes of [`Container::new`], made without a copy of each section.
pub(super) fn write(module: &Module, detail: Detail) -> Vec<u8> {
    let mut contents = Contents::new(module);
    Container::empty(module.kind, detail).lay_out(contents.likely_size(), |name, file| contents.put(name, file))
}

impl Container {
    pub fn new(module: &Module, detail: Detail) -> Container {
        let (mut container, mut contents) = (Container::empty(module.kind, detail), Contents::new(module));
        for section in &mut container.sections {
            contents.put(&section.name, &mut section.bytes);
        }
        container
    }

    fn empty(kind: ModuleKind, detail: Detail) -> Container {
        let sections = section_kinds(kind, detail).map(|section| Section::new(section, Vec::new())).collect();
        Container { kind, version: VERSION, checksum: None, sections }
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        self.lay_out(self.sections.iter().map(|section| section.bytes.len()).sum(), |_, _| {})
    }

    /// The file, in which `extend` may add to the bytes of each section, given its name.
    fn lay_out(&self, likely_size: usize, mut extend: impl FnMut(&str, &mut Vec<u8>)) -> Vec<u8> {
        let mut names = Section::new(SectionKind::SectionNames, vec![0]);
        let mut note = Section::new(SectionKind::Note, Vec::new());
        note.bytes.put(Note { version: self.version, checksum: 0 });
        for name in [&names.name, &note.name].into_iter().chain(self.sections.iter().map(|section| &section.name)) {
            names.bytes.extend(name.bytes().chain([0]));
        }
        let sections: Vec<&Section> = [&names, &note].into_iter().chain(&self.sections).collect();

        // Each section has a header, and less than that of padding.
        let mut file = Vec::with_capacity(likely_size + names.bytes.len() + 2 * SIZEOF_SHDR * (sections.len() + 1));
        file.resize(SIZEOF_EHDR + SIZEOF_SHDR * (sections.len() + 1), 0);
        let extents = sections.iter().map(|section| {
            let start = file.len().next_multiple_of(section.traits().align as usize);
            file.resize(start, 0);
            file.extend_from_slice(&section.bytes);
            extend(&section.name, &mut file);
            start..file.len()
        });
        let extents: Vec<_> = extents.collect();

        let mut headers = Vec::new();
        headers.put(self.file_header(sections.len()));
        headers.put(SectionHeader::default());
        headers.put(section_headers(&sections, &extents, &file));
        file[..headers.len()].copy_from_slice(&headers);

        let note = extents[SectionKind::Note as usize].start;
        let checksum = self.checksum.unwrap_or_else(|| Note::checksum(&file, note));
        file[note..][Note::SIZE - 4..Note::SIZE].copy_from_slice(&checksum.to_le_bytes());
        file
    }

    fn file_header(&self, sections: usize) -> FileHeader {
        FileHeader {
            kind: if self.kind == ModuleKind::Image { ET_EXEC } else { ET_REL },
            machine: MACHINE,
            elf_version: EV_CURRENT.into(),
            section_headers: SIZEOF_EHDR as u64,
            header_size: SIZEOF_EHDR as u16,
            section_header_size: SIZEOF_SHDR as u16,
            section_count: (sections + 1) as u16,
            names_section: SectionKind::SectionNames.number(),
        }
    }
}

fn section_headers(sections: &[&Section], extents: &[Range<usize>], file: &[u8]) -> Vec<SectionHeader> {
    let number = |kind: SectionKind| (1..).zip(sections).find(|(_, s)| s.name == kind.name()).map_or(0, |(n, _)| n);
    let mut next_name = 1;
    let mut headers = Vec::new();
    for (section, extent) in sections.iter().zip(extents) {
        let (traits, bytes) = (section.traits(), &file[extent.clone()]);
        let (link, info) = match SectionKind::from_name(&section.name) {
            Some(SectionKind::Relocations) => (number(SectionKind::Symbols), number(SectionKind::Text)),
            Some(SectionKind::Symbols) => (number(SectionKind::SymbolNames), symbols::count_locals(bytes)),
            _ => (0, 0),
        };
        headers.push(SectionHeader {
            name: next_name,
            sh_type: traits.sh_type,
            flags: traits.flags.into(),
            offset: extent.start as u64,
            size: bytes.len() as u64,
            link,
            info,
            align: traits.align,
            entry_size: traits.entry_size,
        });
        next_name += section.name.len() as u32 + 1;
    }
    headers
}
