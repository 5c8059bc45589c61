//! A module's tables as the contents of sections.

use super::records::*;
use super::{Detail, Section, SectionKind, symbols};
use crate::{Clause, Constant, Module, ModuleKind, Place, TermNode};

/// Every section but the note and the section names, which the container adds.
pub fn sections(module: &Module, detail: Detail) -> Vec<Section> {
    let (text, code_offsets) = text(module);
    let mut sections = vec![
        Section::new(SectionKind::Atoms, strings(&module.atoms)),
        Section::new(SectionKind::Functors, functors(module)),
        Section::new(SectionKind::Constants, constants(module)),
        Section::new(SectionKind::Predicates, predicates(module, &code_offsets)),
        Section::new(SectionKind::Init, inits(module)),
        Section::new(SectionKind::Text, text),
        Section::new(SectionKind::Clauses, clauses(module)),
    ];
    let is_object = module.kind == ModuleKind::Object;
    if detail == Detail::Full {
        sections.push(Section::new(SectionKind::Files, strings(&module.files)));
        sections.push(Section::new(SectionKind::Lines, lines(module)));
    }
    if is_object {
        let mut out = Vec::new();
        symbols::each_relocation(module, &code_offsets, |relocation| out.put(relocation));
        sections.push(Section::new(SectionKind::Relocations, out));
    }
    if is_object || detail == Detail::Full {
        sections.extend(symbols::sections(module, &code_offsets));
    }
    sections
}

fn text(module: &Module) -> (Vec<u8>, Vec<u32>) {
    let mut out = Vec::new();
    let mut offsets = vec![0; module.predicates.len()];
    for (predicate, offset) in module.predicates.iter().zip(&mut offsets) {
        if let Some(code) = &predicate.code {
            *offset = out.len() as u32;
            out.extend_from_slice(&code.bytes);
        }
    }
    (out, offsets)
}

fn strings(strings: &[Box<str>]) -> Vec<u8> {
    let mut out = Vec::new();
    strings.iter().for_each(|string| out.put_counted(string.as_bytes()));
    out
}

fn functors(module: &Module) -> Vec<u8> {
    let mut out = SectionKind::Functors.buffer(module.functors.len());
    module.functors.iter().for_each(|functor| out.put(FunctorRecord { name: functor.name.0, arity: functor.arity }));
    out
}

fn constants(module: &Module) -> Vec<u8> {
    let mut out = Vec::new();
    for constant in &module.constants {
        match constant {
            Constant::Atom(atom) => out.put((constant_tag::ATOM, atom.0)),
            Constant::Float(float) => out.put((constant_tag::FLOAT, float.0.to_bits())),
            Constant::Integer(integer) => match i64::try_from(integer) {
                Ok(small) => out.put((constant_tag::INTEGER, small)),
                Err(_) => {
                    out.put(constant_tag::BIG_INTEGER);
                    out.put_counted(&twos_complement(integer));
                }
            },
        }
    }
    out
}

/// The fewest little-endian bytes that hold `integer` and its sign.
fn twos_complement(integer: &dashu_int::IBig) -> Vec<u8> {
    let negative = *integer < 0.into();
    let (_, bits) = if negative { !integer } else { integer.clone() }.into_parts();
    let mut bytes = bits.to_le_bytes().into_vec();
    if bytes.last().is_none_or(|&top| top >= 0x80) {
        bytes.push(0);
    }
    if negative {
        bytes.iter_mut().for_each(|byte| *byte = !*byte);
    }
    bytes
}

fn predicates(module: &Module, code_offsets: &[u32]) -> Vec<u8> {
    let mut out = SectionKind::Predicates.buffer(module.predicates.len());
    for (predicate, &offset) in module.predicates.iter().zip(code_offsets) {
        let code = predicate.code.as_ref().map(|code| Extent { offset, size: code.bytes.len() as u32 });
        out.put(PredicateRecord {
            module: predicate.module.0,
            functor: predicate.functor.0,
            linkage: number_of(&LINKAGES, predicate.linkage),
            machine: number_of(&MACHINES, predicate.machine),
            flags: flags_to_bits(predicate.flags) | code.map_or(0, |_| HAS_CODE),
            meta_arguments: predicate.meta_arguments,
            code: code.unwrap_or_default(),
        });
    }
    out
}

fn inits(module: &Module) -> Vec<u8> {
    let mut out = Vec::new();
    let inits = module.inits.iter().map(|init| (Some(init.phase), init.goal));
    for (phase, goal) in inits.chain(module.entry.map(|entry| (None, entry))) {
        out.put(InitRecord { phase: number_of(&PHASES, phase).into(), predicate: goal.0 });
    }
    out
}

/// The bytes that `clause` takes in `.wam.clauses`.
pub fn stored_size(clause: &Clause) -> usize {
    size_of::<ClauseRecord>() + NodeRecord::SIZE * clause.nodes.len()
}

fn clauses(module: &Module) -> Vec<u8> {
    let mut out = Vec::new();
    for clause in &module.clauses {
        out.put(ClauseRecord { predicate: clause.predicate.0, nodes: clause.nodes.len() as u32 });
        for node in &clause.nodes {
            out.put(match *node {
                TermNode::Variable(value) => NodeRecord { tag: NodeRecord::VARIABLE, value },
                TermNode::Constant(id) => NodeRecord { tag: NodeRecord::CONSTANT, value: id.0 },
                TermNode::Compound(id) => NodeRecord { tag: NodeRecord::COMPOUND, value: id.0 },
            });
        }
    }
    out
}

fn lines(module: &Module) -> Vec<u8> {
    fn put_place(out: &mut Vec<u8>, place: Option<Place>) {
        out.put((u8::from(place.is_some()), place.map(PlaceRecord::from)));
    }
    let mut out = Vec::new();
    for predicate in &module.predicates {
        put_place(&mut out, predicate.place);
        if let Some(code) = &predicate.code {
            out.put(code.places.len() as u32);
            code.places
                .iter()
                .for_each(|&(instruction, place)| out.put(LineRecord { instruction, place: place.into() }));
        }
    }
    module.clauses.iter().for_each(|clause| put_place(&mut out, clause.place));
    out
}
