//! Listings for people, laid out after those of GNU objdump.

mod code;
mod headers;
mod source;
mod symbols;
mod tables;

pub(crate) use source::SourceLines;

use crate::Dump;
use crate::dump::mark;
use crate::text::{Names, Role, flag_words, linkage_word, meta_positions, visible};
use std::fmt::Display;
use std::io::{self, Write};
use wam_object::{Machine, PredicateId};

/// What a listing shows.
#[derive(Clone, Debug, Default)]
pub struct Parts {
    pub file_header: bool,
    pub section_headers: bool,
    pub symbols: bool,
    pub tables: bool,
    pub sizes: bool,
    /// Beside their instructions, if there is a disassembly.
    pub relocations: bool,
    pub contents: bool,
    /// Narrows the section headers and contents to these names, unless it is empty.
    pub only_sections: Vec<String>,
    pub disassembly: bool,
    /// The next three add to a disassembly.
    pub instruction_bytes: bool,
    pub line_numbers: bool,
    pub source: bool,
}

impl Parts {
    /// Whether there is nothing to show.
    pub fn is_empty(&self) -> bool {
        let Parts { file_header, section_headers, symbols, tables, sizes, relocations, contents, disassembly, .. } =
            *self;
        ![file_header, section_headers, symbols, tables, sizes, relocations, contents, disassembly].contains(&true)
    }
}

struct Listing<'a> {
    out: &'a mut dyn Write,
    dump: &'a Dump<'a>,
    names: &'a Names<'a>,
    parts: &'a Parts,
}

pub(crate) fn write(
    out: &mut dyn Write,
    dump: &Dump,
    names: &Names,
    parts: &Parts,
    selected: &[PredicateId],
    sources: &mut SourceLines,
) -> io::Result<()> {
    let mut listing = Listing { out, dump, names, parts };
    let name = names.palette.paint(Role::Heading, visible(&dump.name));
    writeln!(listing.out, "\n{name}:     file format elf64-wam ({})", dump.kind_word())?;
    listing.faults(if parts.disassembly { selected } else { &[] })?;

    for name in parts.only_sections.iter().filter(|&name| dump.file.sections.iter().all(|found| found.name != *name)) {
        writeln!(listing.out, "no section {}", visible(name))?;
    }

    type Part<'a> = fn(&mut Listing<'a>) -> io::Result<()>;
    let in_order: [(bool, Part); 7] = [
        (parts.file_header, Listing::file_header),
        (parts.section_headers, Listing::section_headers),
        (parts.symbols, Listing::symbols),
        (parts.tables, Listing::tables),
        (parts.sizes, Listing::sizes),
        (parts.relocations && !parts.disassembly, Listing::relocations),
        (parts.contents, Listing::contents),
    ];
    in_order.into_iter().filter(|&(wanted, _)| wanted).try_for_each(|(_, part)| part(&mut listing))?;
    if parts.disassembly { listing.disassembly(selected, sources) } else { Ok(()) }
}

impl Listing<'_> {
    /// Marks the faults that the disassembly will not mark in place. Warnings are shown only there.
    fn faults(&mut self, disassembled: &[PredicateId]) -> io::Result<()> {
        let is_marked_later = |id: Option<PredicateId>| id.is_some_and(|id| disassembled.binary_search(&id).is_ok());
        let mut faults = self.dump.faults().filter(|&((id, _), fault)| fault.is_error() && !is_marked_later(id));
        faults.try_for_each(|(_, fault)| writeln!(self.out, "{}", mark(fault, self.names.palette)))
    }

    fn heading(&mut self, text: impl Display) -> io::Result<()> {
        writeln!(self.out, "\n{}", self.names.palette.paint(Role::Heading, text))
    }

    fn aside<T: Display>(&self, text: T) -> impl Display + use<T> {
        self.names.palette.paint(Role::Aside, text)
    }

    /// A predicate's linkage, machine, flags, meta-arguments and place.
    fn properties(&self, id: PredicateId) -> String {
        let predicate = &self.names.module[id];
        let mut words = vec![linkage_word(predicate.linkage).to_owned()];
        words.extend((predicate.machine != Machine::Wam).then(|| predicate.machine.keyword().into()));
        words.extend(flag_words(predicate.flags).into_iter().map(String::from));
        words.extend(meta_positions(predicate.meta_arguments).map(|position| format!("meta({position})")));
        words.extend(predicate.place.map(|place| self.names.place(place).to_string()));
        words.join(", ")
    }

    /// Where a byte of a predicate's code lies in `.text`.
    fn address(&self, id: PredicateId, offset: usize) -> usize {
        self.dump.file.code_offsets[id.index()] as usize + offset
    }
}
