//! The contents of sections as a module. A fault ends its own table only, and the rows before it are kept.

use super::records::*;
use super::{Faults, SectionKind, SectionView, symbols};
use crate::codes::{BAD_RELOCATIONS, MALFORMED_FILE};
use crate::limits::MAX_TABLE_ROWS;
use crate::*;
use dashu_int::IBig;

pub struct Decoded {
    pub module: Module,
    pub code_offsets: Vec<u32>,
}

/// What is wrong with a row, to follow the words "row N".
type Problem = &'static str;

const CUT_SHORT: Problem = "is cut short";
const PAST_LIMIT: Problem = "is past the limit on the rows of a table";

pub fn decode(kind: ModuleKind, sections: &[SectionView], faults: &mut Faults) -> Decoded {
    let mut tables = Tables { sections, faults };
    let (predicates, code_offsets) = tables.predicates();
    let mut module = Module {
        kind,
        atoms: tables.strings(SectionKind::Atoms),
        functors: tables.rows(SectionKind::Functors, functor),
        constants: tables.rows(SectionKind::Constants, constant),
        predicates,
        files: tables.strings(SectionKind::Files),
        clauses: tables.rows(SectionKind::Clauses, clause),
        ..Module::default()
    };
    tables.inits(&mut module);
    tables.lines(&mut module);
    tables.check_relocations(&module, &code_offsets);
    Decoded { module, code_offsets }
}

struct Tables<'a, 'f> {
    sections: &'a [SectionView<'a>],
    faults: &'a mut Faults<'f>,
}

impl<'a> Tables<'a, '_> {
    fn section(&self, kind: SectionKind) -> Option<&'a SectionView<'a>> {
        self.sections.iter().find(|section| section.kind == Some(kind))
    }

    fn bytes(&self, kind: SectionKind) -> &'a [u8] {
        self.section(kind).map_or(&[], |section| section.bytes)
    }

    /// Whether the file lacks part of the section. That has been reported, and what follows from it need not be.
    fn is_partial(&self, kind: SectionKind) -> bool {
        self.section(kind).map_or(kind.is_required(), |section| (section.bytes.len() as u64) < section.size)
    }

    fn report(&mut self, kind: SectionKind, row: usize, problem: Problem) {
        if !self.is_partial(kind) {
            self.faults.damage(MALFORMED_FILE, format!("row {row} of section {:?} {problem}", kind.name()));
        }
    }

    fn rows<T>(&mut self, kind: SectionKind, mut read: impl FnMut(&mut Input<'a>) -> Result<T, Problem>) -> Vec<T> {
        let mut input = Input(self.bytes(kind));
        // Each predicate and each clause has a row of lines.
        let most = MAX_TABLE_ROWS as usize * if kind == SectionKind::Lines { 2 } else { 1 };
        let count = input.0.len().checked_div(kind.traits().entry_size as usize).unwrap_or(0);
        if count > most {
            self.report(kind, most, PAST_LIMIT);
            return Vec::new();
        }
        let mut rows = Vec::with_capacity(count);
        let (size, mut forecast) = (input.0.len(), Forecast::new(input.0.len()));
        while !input.0.is_empty() {
            if let Some(outlook) = forecast.at(size - input.0.len()).filter(|_| count == 0) {
                outlook.reserve(&mut rows);
            }
            match if rows.len() < most { read(&mut input) } else { Err(PAST_LIMIT) } {
                Ok(row) => rows.push(row),
                Err(problem) => {
                    self.report(kind, rows.len(), problem);
                    break;
                }
            }
        }
        rows
    }

    /// As [`rows`](Self::rows), but `read` can note a problem and still give a row. The first is reported.
    fn mended_rows<T>(
        &mut self,
        kind: SectionKind,
        mut read: impl FnMut(&mut Input<'a>, &mut Option<Problem>) -> Option<T>,
    ) -> Vec<T> {
        let (mut row, mut first) = (0, None);
        let rows = self.rows(kind, |input| {
            let mut problem = None;
            let value = read(input, &mut problem);
            first = first.or(problem.map(|problem| (row, problem)));
            row += 1;
            value.ok_or(CUT_SHORT)
        });
        if let Some((row, problem)) = first {
            self.report(kind, row, problem);
        }
        rows
    }

    fn strings(&mut self, kind: SectionKind) -> Strings {
        let (size, mut strings) = (self.bytes(kind).len(), Strings::default());
        let mut forecast = Forecast::new(size);
        self.mended_rows(kind, |input, problem| {
            let bytes = input.take_counted()?;
            match str::from_utf8(bytes) {
                Ok(string) => strings.push(string),
                Err(_) => {
                    *problem = Some("is not UTF-8");
                    strings.push(&String::from_utf8_lossy(bytes));
                }
            }
            if let Some(outlook) = forecast.at(size - input.0.len()) {
                strings.reserve(outlook.more(strings.len()), outlook.more(strings.bytes()));
            }
            Some(())
        });
        strings
    }

    fn predicates(&mut self) -> (Vec<Predicate>, Vec<u32>) {
        let mut text =
            Text { bytes: self.bytes(SectionKind::Text), is_partial: self.is_partial(SectionKind::Text), used: 0 };
        let mut offsets = Vec::new();
        let predicates = self.mended_rows(SectionKind::Predicates, |input, problem| {
            let record: PredicateRecord = input.take()?;
            offsets.push(record.code.offset);
            Some(predicate(&record, &mut text, problem))
        });
        (predicates, offsets)
    }

    fn inits(&mut self, module: &mut Module) {
        self.rows(SectionKind::Init, |input| {
            let record: InitRecord = input.take().ok_or(CUT_SHORT)?;
            let goal = PredicateId(record.predicate);
            match PHASES.get(record.phase as usize).ok_or("has an unknown phase")? {
                _ if module.entry.is_some() => return Err("follows the entry"),
                &Some(phase) => module.inits.push(Init { phase, goal }),
                None => module.entry = Some(goal),
            }
            Ok(())
        });
    }

    fn lines(&mut self, module: &mut Module) {
        if self.section(SectionKind::Lines).is_none() {
            return;
        }
        let expected = module.predicates.len() + module.clauses.len();
        let (mut predicates, mut clauses) = (module.predicates.iter_mut(), module.clauses.iter_mut());
        let earlier_faults = self.faults.found.len();
        let rows = self.rows(SectionKind::Lines, |input| {
            let Some(predicate) = predicates.next() else {
                clauses.next().ok_or("belongs to no predicate or clause")?.place = place(input)?;
                return Ok(());
            };
            predicate.place = place(input)?;
            if let Some(code) = &mut predicate.code {
                let count = input.take().ok_or(CUT_SHORT)?;
                let line = |input: &mut Input| input.take().map(|row: LineRecord| (row.instruction, row.place.into()));
                code.places = input.take_many(count, LineRecord::SIZE, line).ok_or(CUT_SHORT)?;
            }
            Ok(())
        });
        if rows.len() < expected && self.faults.found.len() == earlier_faults {
            self.report(SectionKind::Lines, rows.len(), "is missing");
        }
    }

    fn check_relocations(&mut self, module: &Module, code_offsets: &[u32]) {
        let mut input = Input(self.bytes(SectionKind::Relocations));
        if module.kind == ModuleKind::Image {
            if !input.0.is_empty() {
                self.faults.damage(BAD_RELOCATIONS, "the file is an image, but it has relocations".into());
            }
            return;
        }
        if [SectionKind::Predicates, SectionKind::Text, SectionKind::Relocations]
            .iter()
            .any(|&kind| self.is_partial(kind))
        {
            return;
        }
        let mut first_wrong = None;
        symbols::each_relocation(module, code_offsets, |wanted| {
            if first_wrong.is_none() && input.take().as_ref() != Some(&wanted) {
                first_wrong = Some(wanted.offset);
            }
        });
        let message = match first_wrong {
            Some(offset) => format!("the relocations disagree with the code at .text+{offset:#x}"),
            None if !input.0.is_empty() => "there are more relocations than the code has operands for".into(),
            None => return,
        };
        self.faults.damage(BAD_RELOCATIONS, message);
    }
}

/// Hands out each byte of code at most once, so that no file makes its reader copy more than it holds.
struct Text<'a> {
    bytes: &'a [u8],
    is_partial: bool,
    used: usize,
}

impl Text<'_> {
    fn claim(&mut self, Extent { offset, size }: Extent, problem: &mut Option<Problem>) -> Code {
        let (start, end) = (offset as usize, (offset as usize).saturating_add(size as usize));
        if start < self.used {
            *problem = Some("has code that overlaps that of an earlier row");
            return Code::default();
        }
        let bytes = match self.bytes.get(start..end) {
            Some(bytes) => bytes,
            None if self.is_partial => self.bytes.get(start..).unwrap_or_default(),
            None => {
                *problem = Some("has code that lies outside \".text\"");
                return Code::default();
            }
        };
        self.used = start + bytes.len();
        Code { bytes: bytes.to_vec(), places: Vec::new() }
    }
}

fn predicate(record: &PredicateRecord, text: &mut Text, problem: &mut Option<Problem>) -> Predicate {
    let linkage = LINKAGES.get(usize::from(record.linkage)).copied();
    let machine = MACHINES.get(usize::from(record.machine)).copied();
    let code = (record.flags & HAS_CODE != 0).then(|| text.claim(record.code, problem));
    if linkage.is_none() {
        *problem = Some("has an unknown linkage");
    } else if machine.is_none() {
        *problem = Some("is for an unknown machine");
    } else if record.flags & !KNOWN_FLAGS != 0 {
        *problem = Some("has unknown flags");
    } else if code.is_none() && record.code != Extent::default() {
        *problem = Some("has a code range but no code");
    }
    Predicate {
        module: AtomId(record.module),
        functor: FunctorId(record.functor),
        linkage: linkage.unwrap_or(Linkage::Local),
        machine: machine.unwrap_or_default(),
        flags: flags_from_bits(record.flags),
        meta_arguments: record.meta_arguments,
        place: None,
        code,
    }
}

fn functor(input: &mut Input) -> Result<Functor, Problem> {
    let FunctorRecord { name, arity } = input.take().ok_or(CUT_SHORT)?;
    Ok(Functor { name: AtomId(name), arity })
}

fn constant(input: &mut Input) -> Result<Constant, Problem> {
    let constant = match input.take().ok_or(CUT_SHORT)? {
        constant_tag::ATOM => input.take().map(|atom| Constant::Atom(AtomId(atom))),
        constant_tag::INTEGER => input.take::<i64>().map(|small| Constant::Integer(small.into())),
        constant_tag::FLOAT => input.take().map(|bits| Constant::Float(Float(f64::from_bits(bits)))),
        constant_tag::BIG_INTEGER => input.take_counted().map(|bytes| Constant::Integer(IBig::from_le_bytes(bytes))),
        _ => return Err("has an unknown tag"),
    };
    constant.ok_or(CUT_SHORT)
}

fn clause(input: &mut Input) -> Result<Clause, Problem> {
    let record: ClauseRecord = input.take().ok_or(CUT_SHORT)?;
    let nodes = input.take_many(record.nodes, NodeRecord::SIZE, |input| match input.take()? {
        NodeRecord { tag: NodeRecord::VARIABLE, value } => Some(TermNode::Variable(value)),
        NodeRecord { tag: NodeRecord::CONSTANT, value } => Some(TermNode::Constant(ConstantId(value))),
        NodeRecord { tag: NodeRecord::COMPOUND, value } => Some(TermNode::Compound(FunctorId(value))),
        _ => None,
    });
    let nodes = nodes.ok_or("is cut short, or has a node with an unknown tag")?;
    Ok(Clause { predicate: PredicateId(record.predicate), place: None, nodes })
}

fn place(input: &mut Input) -> Result<Option<Place>, Problem> {
    match input.take::<u8>().ok_or(CUT_SHORT)? {
        0 => Ok(None),
        1 => Ok(Some(input.take::<PlaceRecord>().ok_or(CUT_SHORT)?.into())),
        _ => Err("has an unknown tag"),
    }
}
