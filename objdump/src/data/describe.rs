//! A file as a description that says enough to give the same bytes back.

use super::build::{MOST_SECTION_ROWS, apply};
use super::operands::operands;
use super::shape::*;
use crate::Dump;
use crate::dump::Site;
use crate::text::{Body, Names, clause_text};
use serde::{Serialize, Serializer};
use std::borrow::Cow;
use wam_object::elf::{Container, Detail, SectionKind, SectionView};
use wam_object::*;

/// A table whose rows are made as they are written.
struct Rows<F>(usize, F);

impl<F: Fn(u32) -> Row, Row: Serialize> Serialize for Rows<F> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq((0..self.0 as u32).map(&self.1))
    }
}

pub fn describe<'a>(dump: &'a Dump, names: &'a Names) -> impl Serialize {
    let (module, header) = (names.module, dump.file.header);
    let checksum = header.stored_checksum.filter(|&stored| Some(stored) != header.computed_checksum);
    let sections = deviations(dump, checksum);
    let functor = |(row, functor): (u32, &Functor)| FunctorRow {
        text: names.functor(FunctorId(row)).to_string(),
        name: functor.name.0,
        arity: functor.arity,
    };
    let constant = |(row, value)| ConstantRow { text: names.constant(ConstantId(row)).to_string(), value };
    let init = |&Init { phase, goal }: &Init| InitRow { text: names.predicate(goal).to_string(), phase, goal: goal.0 };
    Description {
        file: dump.name.clone(),
        member: dump.member.as_ref().map(|member| MemberRow {
            name: member.name.into(),
            before: Hex(member.before.to_vec()),
            after: Hex(member.after.to_vec()),
        }),
        kind: module.kind,
        version: header.version,
        stripped: dump.detail() == Detail::Stripped,
        checksum,
        faults: dump.faults().map(fault).collect(),
        atoms: module.atoms.iter().map(Cow::from).collect(),
        functors: (0..).zip(&module.functors).map(functor).collect(),
        constants: (0..).zip(module.constants.iter().cloned()).map(constant).collect(),
        files: module.files.iter().map(Cow::from).collect(),
        predicates: Rows(module.predicates.len(), move |row| predicate(dump, names, PredicateId(row))),
        clauses: Rows(module.clauses.len(), move |row| clause(names, &module.clauses[row as usize])),
        inits: module.inits.iter().map(init).collect(),
        entry: module.entry.map(|id| id.0),
        bytes: sections.is_none().then(|| Hex(dump.bytes.to_vec())),
        sections: sections.unwrap_or_default(),
    }
}

fn fault(((predicate, instruction), fault): (Site, &Diagnostic)) -> FaultRow {
    FaultRow {
        code: fault.code.id.into(),
        severity: if fault.is_error() { "error" } else { "warning" }.into(),
        message: fault.message.clone(),
        predicate: predicate.map(|id| id.0),
        instruction,
    }
}

fn predicate(dump: &Dump, names: &Names, id: PredicateId) -> PredicateRow {
    let predicate = &names.module[id];
    PredicateRow {
        text: names.predicate(id).to_string(),
        module: predicate.module.0,
        functor: predicate.functor.0,
        linkage: predicate.linkage,
        machine: predicate.machine,
        flags: FlagWords(predicate.flags),
        meta_arguments: Positions(predicate.meta_arguments),
        place: predicate.place.map(Into::into),
        code: Body::new(names, id).map(|body| instructions(&body, dump.file.code_offsets[id.index()].into())),
    }
}

fn instructions(body: &Body, start: u64) -> Vec<InstructionRow> {
    let decoded = body.numbers().zip(&body.instrs).map(|(number, instr)| InstructionRow {
        offset: start + body.extent(number).start as u64,
        text: body.label(number).map_or(String::new(), |label| label + ": ") + &body.instruction(number).to_string(),
        op: Some(instr.opcode().name_in(wam_object::Machine::Wam).into()),
        operands: Some(operands(instr)),
        ..InstructionRow::default()
    });
    let rest = body.fault.iter().map(|fault| InstructionRow {
        offset: start + fault.offset as u64,
        text: fault.to_string(),
        bytes: Some(Hex(body.code.bytes[fault.offset..].to_vec())),
        ..InstructionRow::default()
    });
    let mut rows: Vec<_> = decoded.chain(rest).collect();
    for &(number, place) in &body.code.places {
        rows.get_mut(number as usize).into_iter().for_each(|row| row.place = Some(place.into()));
    }
    rows
}

fn clause(names: &Names, clause: &Clause) -> ClauseRow {
    let node = |node: &TermNode| match *node {
        TermNode::Variable(number) => (NodeKind::Variable, number),
        TermNode::Constant(id) => (NodeKind::Constant, id.0),
        TermNode::Compound(id) => (NodeKind::Compound, id.0),
    };
    ClauseRow {
        text: clause_text(names, clause).to_string(),
        predicate: clause.predicate.0,
        place: clause.place.map(Into::into),
        nodes: clause.nodes.iter().map(node).collect(),
    }
}

/// The sections to replace, add or remove so that the tables give the file's bytes. None if that is not enough.
fn deviations(dump: &Dump, checksum: Option<u32>) -> Option<Vec<SectionRow>> {
    let mut container = Container::new(dump.module(), dump.detail());
    (container.version, container.checksum) = (dump.file.header.version?, checksum);
    let differs = |found: &&SectionView| match found.kind {
        Some(SectionKind::SectionNames | SectionKind::Note) => false,
        Some(SectionKind::Lines) if !places_fit_instructions(dump.module()) => true,
        _ => !container.sections.iter().any(|made| made.name == found.name && made.bytes == found.bytes),
    };
    let changed = dump.file.sections.iter().filter(differs).map(|found| SectionRow {
        name: found.name.to_string(),
        required: found.required,
        bytes: Some(Hex(found.bytes.to_vec())),
    });
    let missing =
        container.sections.iter().filter(|made| dump.file.sections.iter().all(|found| found.name != made.name));
    let removed = missing.map(|made| SectionRow { name: made.name.to_string(), required: false, bytes: None });
    let rows: Vec<_> = changed.chain(removed).collect();
    rows.iter().cloned().for_each(|row| apply(row, &mut container));
    (rows.len() <= MOST_SECTION_ROWS && container.to_bytes() == dump.bytes).then_some(rows)
}

/// Whether every place can be written beside its instruction.
fn places_fit_instructions(module: &Module) -> bool {
    module.predicates.iter().filter_map(|predicate| predicate.code.as_ref()).all(|code| {
        code.places.is_sorted_by(|a, b| a.0 < b.0)
            && code.places.last().is_none_or(|&(last, _)| (last as usize) < code.instructions().count())
    })
}
