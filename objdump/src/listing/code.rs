//! The disassembly: instructions with their addresses, bytes, relocations, source lines and faults.

use super::{Listing, SourceLines};
use crate::dump::mark;
use crate::text::{BLANK_MARGIN, Body, Role, clause_text};
use std::io;
use wam_object::{Clause, Place, PredicateId};

const BYTES_ON_ONE_LINE: usize = 8;
/// Source lines that have no code of their own are shown too, if no more than this many lie together.
const MAX_SKIPPED_LINES: u32 = 5;

impl Listing<'_> {
    pub(super) fn disassembly(&mut self, selected: &[PredicateId], sources: &mut SourceLines) -> io::Result<()> {
        let (names, module) = (self.names, self.names.module);
        if !selected.is_empty() {
            self.heading("Disassembly of section .text:")?;
        }
        let mut clauses: Vec<&Clause> = module.clauses.iter().collect();
        clauses.sort_by_key(|clause| clause.predicate);
        for &id in selected {
            let body = Body::new(names, id);
            let address = body.as_ref().map_or("--------".into(), |_| format!("{:08x}", self.address(id, 0)));
            let name = names.palette.paint(Role::Predicate, names.predicate(id));
            writeln!(self.out, "\n{address} <{name}>:  {}", self.aside(format!("% {}", self.properties(id))))?;
            self.marks(id, None)?;
            if let Some(body) = body {
                self.code(id, &body, sources)?;
            }
            let own = &clauses[clauses.partition_point(|clause| clause.predicate < id)..];
            for clause in own.iter().take_while(|clause| clause.predicate == id) {
                writeln!(self.out, "{:10} .clause {}", "", clause_text(names, clause))?;
            }
        }
        Ok(())
    }

    fn code(&mut self, id: PredicateId, body: &Body, sources: &mut SourceLines) -> io::Result<()> {
        let relocations = if self.parts.relocations { self.relocations_of(id) } else { Vec::new() };
        let mut relocations = relocations.into_iter().peekable();
        let mut shown = Shown::default();
        for number in body.numbers() {
            if let Some(place) = body.code.place_of(number) {
                self.origin(place, &mut shown, sources)?;
            }
            let extent = body.extent(number);
            let text = format!("{}{:#}", body.margin(number), body.instruction(number));
            self.row(self.address(id, extent.start), &body.code.bytes[extent], &text)?;
            while let Some(site) = relocations.next_if(|site| site.instruction == number) {
                let text = format!("{:x}: {}", self.address(id, site.offset), self.relocation(site.target));
                writeln!(self.out, "{:2$}{}", "", self.aside(text), self.text_column() + 12)?;
            }
            self.marks(id, Some(number))?;
        }
        if let Some(fault) = &body.fault {
            let text = format!("{BLANK_MARGIN}{} % {fault}", self.names.bad("instruction", fault.instruction));
            self.row(self.address(id, fault.offset), &body.code.bytes[fault.offset..], &text)?;
        }
        self.marks(id, Some(body.numbers().end))
    }

    fn text_column(&self) -> usize {
        11 + if self.parts.instruction_bytes { 3 * BYTES_ON_ONE_LINE + 1 } else { 0 }
    }

    /// Bytes and text side by side. Either may take several lines.
    fn row(&mut self, mut address: usize, bytes: &[u8], text: &str) -> io::Result<()> {
        let mut chunks = bytes.chunks(BYTES_ON_ONE_LINE).filter(|_| self.parts.instruction_bytes);
        let mut lines = text.lines();
        for index in 0.. {
            let (chunk, line) = (chunks.next(), lines.next());
            if chunk.is_none() && line.is_none() {
                break;
            }
            let mut left = if index == 0 || chunk.is_some() { format!("{address:8x}: ") } else { String::new() };
            left.extend(chunk.unwrap_or_default().iter().map(|byte| format!(" {byte:02x}")));
            let padding = line.map_or(0, |_| self.text_column().saturating_sub(left.len()));
            writeln!(self.out, "{}{:padding$}{}", self.aside(left), "", line.unwrap_or_default())?;
            address += BYTES_ON_ONE_LINE;
        }
        Ok(())
    }

    fn marks(&mut self, id: PredicateId, instruction: Option<u32>) -> io::Result<()> {
        let mut faults = self.dump.faults_at(id, instruction);
        faults.try_for_each(|fault| writeln!(self.out, "{:10} {}", "", mark(fault, self.names.palette)))
    }

    /// Says where the next instruction comes from, if that is a new line.
    fn origin(&mut self, place: Place, shown: &mut Shown, sources: &mut SourceLines) -> io::Result<()> {
        let place = Place { column: 0, ..place };
        let previous = shown.last.replace(place);
        if previous == Some(place) || !(self.parts.source || self.parts.line_numbers) {
            return Ok(());
        }
        let is_same_file = previous.is_some_and(|previous| previous.file == place.file);
        let file = self.names.module.files.get(place.file as usize).filter(|_| self.parts.source);
        let lines = file.and_then(|file| sources.of(&self.dump.name, file)).unwrap_or_default();
        let has_text = (1..=lines.len()).contains(&(place.line as usize));
        if self.parts.line_numbers || !has_text || (previous.is_some() && !is_same_file) {
            writeln!(self.out, "{}", self.aside(format!("% {}", self.names.place(place))))?;
        }
        if !is_same_file {
            shown.furthest_line = place.line;
        }
        if has_text {
            let skips_few = (1..=MAX_SKIPPED_LINES + 1).contains(&place.line.saturating_sub(shown.furthest_line));
            for number in if skips_few { shown.furthest_line + 1 } else { place.line }..=place.line {
                let line = format!("% {number:4} | {}", lines[number as usize - 1]);
                writeln!(self.out, "{}", self.names.palette.paint(Role::Heading, line.trim_end()))?;
            }
        }
        shown.furthest_line = shown.furthest_line.max(place.line);
        Ok(())
    }
}

/// How much of a predicate's source has been shown.
#[derive(Default)]
struct Shown {
    last: Option<Place>,
    furthest_line: u32,
}
