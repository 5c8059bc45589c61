//! Finds a file's sections, and checks its header, version and checksum.

use super::records::{Input, Note};
use super::{Faults, MACHINE, SectionKind, VERSION, is_elf};
use crate::codes::{BAD_CHECKSUM, MALFORMED_FILE, NOT_AN_OBJECT, UNKNOWN_SECTION, UNSUPPORTED_VERSION};
use crate::limits::{MAX_FILE_BYTES, MAX_SECTION_NAME_BYTES, MAX_SECTIONS};
use crate::{Diagnostic, ModuleKind};
use goblin::container::{Container, Ctx, Endian};
use goblin::elf::header::{EI_CLASS, EI_DATA, ELFCLASS64, ELFDATA2LSB, ET_EXEC, ET_REL};
use goblin::elf::section_header::{SHF_ALLOC, SHT_NOBITS};
use goblin::elf::{self, Elf};
use goblin::elf64::section_header::SIZEOF_SHDR;
use std::borrow::Cow;

#[derive(Clone, Copy, Debug)]
pub struct Header {
    pub kind: ModuleKind,
    /// This and the checksums are None if the note is unreadable.
    pub version: Option<u32>,
    pub stored_checksum: Option<u32>,
    pub computed_checksum: Option<u32>,
}

/// A section of a file that was read.
#[derive(Clone, Debug)]
pub struct SectionView<'a> {
    pub name: Cow<'a, str>,
    /// None for a name that this version does not know, or that an earlier section has.
    pub kind: Option<SectionKind>,
    pub required: bool,
    /// As its header gives them.
    pub offset: u64,
    pub size: u64,
    pub align: u64,
    /// As much as the file holds. No byte belongs to two sections.
    pub bytes: &'a [u8],
}

pub(super) fn parse<'a>(file: &'a [u8], faults: &mut Faults) -> Result<(Header, Vec<SectionView<'a>>), Diagnostic> {
    let (kind, elf_header) = file_header(file, faults)?;
    let mut header = Header { kind, version: None, stored_checksum: None, computed_checksum: None };
    let Some(mut sections) = section_table(file, &elf_header) else {
        faults.damage(MALFORMED_FILE, "the section headers are malformed or cut short".into());
        return Ok((header, Vec::new()));
    };

    // Another version may differ in all else, so its fault comes first. Damage that can be named precedes the checksum.
    let note = sections.iter().find(|section| section.kind == Some(SectionKind::Note));
    if let Some((section, note)) = note.and_then(|section| Some((section, Input(section.bytes).take::<Note>()?))) {
        header.version = Some(note.version);
        header.stored_checksum = Some(note.checksum);
        header.computed_checksum = Some(Note::checksum(file, section.offset as usize));
        check_version(note.version, faults);
    } else if note.is_some_and(|section| section.bytes.len() as u64 == section.size) {
        faults.damage(MALFORMED_FILE, "`.note.wam` does not hold a format version".into());
    }
    check_extents(&mut sections, file.len(), faults);
    if let (Some(stored), Some(computed)) = (header.stored_checksum, header.computed_checksum)
        && stored != computed
    {
        let message =
            format!("the file has changed since it was written: its checksum is {computed:#010x}, not {stored:#010x}");
        faults.damage(BAD_CHECKSUM, message);
    }
    check_names(&sections, faults);
    Ok((header, sections))
}

fn file_header(file: &[u8], faults: &Faults) -> Result<(ModuleKind, elf::Header), Diagnostic> {
    let refuse = |why: &str| {
        let help = "`wam-as` and `wam-cc` make objects from source files, and `wam-ld` links them into images";
        faults.describe(NOT_AN_OBJECT, format!("not a WAM object or image: {why}"), help)
    };
    if !is_elf(file) {
        return Err(refuse(if file.is_empty() { "it is empty" } else { "it is not an ELF file" }));
    }
    if file.len() as u64 > MAX_FILE_BYTES {
        return Err(refuse(&format!("it is larger than the limit of {MAX_FILE_BYTES} bytes")));
    }
    let header = Elf::parse_header(file).map_err(|_| refuse("its ELF header is malformed or cut short"))?;
    if header.e_machine != MACHINE {
        return Err(refuse(&format!(
            "it is ELF for another machine ({})",
            elf::header::machine_to_str(header.e_machine)
        )));
    }
    match (header.e_ident[EI_CLASS], header.e_ident[EI_DATA], header.e_type) {
        (ELFCLASS64, ELFDATA2LSB, ET_REL) => Ok((ModuleKind::Object, header)),
        (ELFCLASS64, ELFDATA2LSB, ET_EXEC) => Ok((ModuleKind::Image, header)),
        _ => Err(refuse("it is not a 64-bit, little-endian, relocatable or executable ELF file")),
    }
}

fn section_table<'a>(file: &'a [u8], header: &elf::Header) -> Option<Vec<SectionView<'a>>> {
    let count = usize::from(header.e_shnum);
    if !(1..=MAX_SECTIONS).contains(&count) || usize::from(header.e_shentsize) != SIZEOF_SHDR {
        return None;
    }
    let context = Ctx::new(Container::Big, Endian::Little);
    let headers = elf::SectionHeader::parse(file, header.e_shoff.try_into().ok()?, count, context).ok()?;
    let size = |header: &elf::SectionHeader| if header.sh_type == SHT_NOBITS { 0 } else { header.sh_size };
    let contents = |header: &elf::SectionHeader| {
        let clamp = |offset: u64| offset.min(file.len() as u64) as usize;
        &file[clamp(header.sh_offset)..clamp(header.sh_offset.saturating_add(size(header)))]
    };
    let names = contents(headers.get(usize::from(header.e_shstrndx))?);
    let mut sections: Vec<SectionView> = Vec::with_capacity(count);
    for header in &headers[1..] {
        let name = names.get(header.sh_name..)?;
        let length = name.iter().take(MAX_SECTION_NAME_BYTES + 1).position(|&byte| byte == 0)?;
        let name = String::from_utf8_lossy(&name[..length]);
        sections.push(SectionView {
            kind: SectionKind::from_name(&name).filter(|&kind| sections.iter().all(|other| other.kind != Some(kind))),
            name,
            required: header.sh_flags & u64::from(SHF_ALLOC) != 0,
            offset: header.sh_offset,
            size: size(header),
            align: header.sh_addralign,
            bytes: contents(header),
        });
    }
    Some(sections)
}

fn check_version(version: u32, faults: &mut Faults) {
    if version != VERSION {
        let message = format!("the file has format version {version}, but these tools support only version {VERSION}");
        faults.add(UNSUPPORTED_VERSION, message, "use a newer wam-tools, or build the file again from its source");
    }
}

/// Empties each section that overlaps an earlier one.
fn check_extents(sections: &mut [SectionView], file_size: usize, faults: &mut Faults) {
    if let Some(SectionView { name, offset, size, .. }) = sections.iter().find(|s| (s.bytes.len() as u64) < s.size) {
        let end = offset.saturating_add(*size);
        let message = format!("the file is cut short: it has {file_size} bytes, but section {name:?} ends at {end}");
        faults.damage(MALFORMED_FILE, message);
    }
    let mut by_offset: Vec<_> = sections.iter_mut().filter(|section| !section.bytes.is_empty()).collect();
    by_offset.sort_by_key(|section| section.offset);
    let mut end = 0;
    for section in by_offset {
        if section.offset < end {
            faults.damage(MALFORMED_FILE, format!("section {:?} overlaps another", section.name));
            section.bytes = &[];
        } else {
            end = section.offset + section.bytes.len() as u64;
        }
    }
}

fn check_names(sections: &[SectionView], faults: &mut Faults) {
    for SectionView { name, required, .. } in sections.iter().filter(|section| section.kind.is_none()) {
        if SectionKind::from_name(name).is_some() {
            faults.damage(MALFORMED_FILE, format!("two sections are called {name:?}"));
        } else if *required {
            let message = format!("the file needs section {name:?}, which these tools do not know");
            faults.add(UNKNOWN_SECTION, message, "use the tools that made the file, or a newer wam-tools");
        }
    }
    for &kind in SectionKind::ALL {
        if kind.is_required() && sections.iter().all(|section| section.kind != Some(kind)) {
            faults.damage(MALFORMED_FILE, format!("section {:?} is missing", kind.name()));
        }
    }
}
