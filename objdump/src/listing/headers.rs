//! The file header, the section headers and the sections' bytes.

use super::Listing;
use crate::text::{Role, visible};
use std::io;
use wam_object::elf::{Detail, SectionKind, SectionView};
use wam_object::{Phase, PredicateId};

impl<'a> Listing<'a> {
    pub(super) fn file_header(&mut self) -> io::Result<()> {
        let (header, module) = (self.dump.file.header, self.names.module);
        let stripped = if self.dump.detail() == Detail::Stripped { ", stripped" } else { "" };
        let imports = module.predicates.iter().filter(|predicate| predicate.linkage.is_import()).count();
        let checksum = match header.stored_checksum.zip(header.computed_checksum) {
            Some((stored, computed)) if stored == computed => format!("{stored:#010x}"),
            Some((stored, computed)) => format!("{stored:#010x}, but the contents give {computed:#010x}"),
            None => "unknown".into(),
        };
        let mut rows = vec![
            ("format version", header.version.map_or("unknown".into(), |version| version.to_string())),
            ("checksum", checksum),
            ("size", format!("{} bytes{stripped}", self.dump.bytes.len())),
            ("predicates", format!("{} defined, {imports} imported", module.predicates.len() - imports)),
            ("stored clauses", module.clauses.len().to_string()),
        ];
        let name = |id: PredicateId| self.names.palette.paint(Role::Predicate, self.names.predicate(id)).to_string();
        let title = |phase| if phase == Phase::Goal { "initialization" } else { "declaration" };
        let mut inits = module.inits.clone();
        inits.sort_by_key(|init| init.phase);
        rows.extend(inits.iter().map(|init| (title(init.phase), name(init.goal))));
        rows.push(("entry", module.entry.map_or("none".into(), name)));
        rows.iter().try_for_each(|(title, value)| writeln!(self.out, "{:16}{value}", format!("{title}:")))
    }

    fn sections(&self) -> impl Iterator<Item = (u32, &'a SectionView<'a>)> + use<'a> {
        let only = &self.parts.only_sections;
        let is_wanted = |section: &SectionView| only.is_empty() || only.iter().any(|name| *name == section.name);
        (1..).zip(&self.dump.file.sections).filter(move |(_, section)| is_wanted(section))
    }

    pub(super) fn section_headers(&mut self) -> io::Result<()> {
        self.heading("Sections:")?;
        writeln!(self.out, "Idx Name             Size      File off  Align  Flags")?;
        for (number, section @ SectionView { size, offset, align, .. }) in self.sections() {
            let flags = [
                (true, if section.required { "REQUIRED" } else { "OPTIONAL" }),
                (section.kind == Some(SectionKind::Text), "CODE"),
                (section.kind.is_none(), "UNKNOWN"),
                ((section.bytes.len() as u64) < *size, "INCOMPLETE"),
            ];
            let flags = Vec::from_iter(flags.into_iter().filter_map(|(holds, word)| holds.then_some(word))).join(", ");
            let name = visible(&section.name).to_string();
            writeln!(self.out, "{number:3} {name:16} {size:08x}  {offset:08x}  {align:<5}  {flags}")?;
        }
        Ok(())
    }

    pub(super) fn contents(&mut self) -> io::Result<()> {
        const ROW: usize = 16;
        for (_, section) in self.sections().filter(|(_, section)| !section.bytes.is_empty()) {
            self.heading(format_args!("Contents of section {}:", visible(&section.name)))?;
            let digits = format!("{:x}", section.bytes.len() - 1).len().max(4);
            for (offset, row) in (0..).step_by(ROW).zip(section.bytes.chunks(ROW)) {
                let words = Vec::from_iter(row.chunks(4).map(hex::encode)).join(" ");
                let shown = |&byte: &u8| if byte == b' ' || byte.is_ascii_graphic() { char::from(byte) } else { '.' };
                let offset = self.aside(format!("{offset:0digits$x}", offset = offset as usize));
                writeln!(self.out, " {offset} {words:35}  {}", String::from_iter(row.iter().map(shown)))?;
            }
        }
        Ok(())
    }
}
