//! Lays sections out as an ELF file. Headers come first, so that a file cut short can still be listed.

use super::records::{FileHeader, Note, Output, SectionHeader};
use super::{MACHINE, Section, SectionKind, VERSION, encode, symbols};
use crate::{Module, ModuleKind};
use goblin::elf::header::{ET_EXEC, ET_REL, EV_CURRENT};
use goblin::elf64::{header::SIZEOF_EHDR, section_header::SIZEOF_SHDR};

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

impl Container {
    pub fn new(module: &Module, detail: Detail) -> Container {
        Container { kind: module.kind, version: VERSION, checksum: None, sections: encode::sections(module, detail) }
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        let mut names = Section::new(SectionKind::SectionNames, vec![0]);
        let mut note = Section::new(SectionKind::Note, Vec::new());
        note.bytes.put(Note { version: self.version, checksum: 0 });
        for name in [&names.name, &note.name].into_iter().chain(self.sections.iter().map(|section| &section.name)) {
            names.bytes.extend(name.bytes().chain([0]));
        }
        let sections: Vec<&Section> = [&names, &note].into_iter().chain(&self.sections).collect();
        let headers = section_headers(&sections);

        let size = headers.last().map_or(0, |last| last.offset + last.size);
        let mut file = Vec::with_capacity(size as usize);
        file.put(FileHeader {
            kind: if self.kind == ModuleKind::Image { ET_EXEC } else { ET_REL },
            machine: MACHINE,
            elf_version: EV_CURRENT.into(),
            section_headers: SIZEOF_EHDR as u64,
            header_size: SIZEOF_EHDR as u16,
            section_header_size: SIZEOF_SHDR as u16,
            section_count: (headers.len() + 1) as u16,
            names_section: SectionKind::SectionNames.number(),
        });
        file.put(SectionHeader::default());
        file.put(&headers);
        for (header, section) in headers.iter().zip(sections) {
            file.resize(header.offset as usize, 0);
            file.extend_from_slice(&section.bytes);
        }

        let note = headers[SectionKind::Note as usize].offset as usize;
        let checksum = self.checksum.unwrap_or_else(|| Note::checksum(&file, note));
        file[note..][Note::SIZE - 4..Note::SIZE].copy_from_slice(&checksum.to_le_bytes());
        file
    }
}

fn section_headers(sections: &[&Section]) -> Vec<SectionHeader> {
    let number = |kind: SectionKind| (1..).zip(sections).find(|(_, s)| s.name == kind.name()).map_or(0, |(n, _)| n);
    let mut end = (SIZEOF_EHDR + SIZEOF_SHDR * (sections.len() + 1)) as u64;
    let mut next_name = 1;
    let mut headers = Vec::new();
    for section in sections {
        let traits = section.traits();
        let (link, info) = match SectionKind::from_name(&section.name) {
            Some(SectionKind::Relocations) => (number(SectionKind::Symbols), number(SectionKind::Text)),
            Some(SectionKind::Symbols) => (number(SectionKind::SymbolNames), symbols::count_locals(&section.bytes)),
            _ => (0, 0),
        };
        let (offset, size) = (end.next_multiple_of(traits.align), section.bytes.len() as u64);
        headers.push(SectionHeader {
            name: next_name,
            sh_type: traits.sh_type,
            flags: traits.flags.into(),
            offset,
            size,
            link,
            info,
            align: traits.align,
            entry_size: traits.entry_size,
        });
        end = offset + size;
        next_name += section.name.len() as u32 + 1;
    }
    headers
}
