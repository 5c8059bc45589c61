//! A module's tables as the contents of sections.

use super::records::*;
use super::{Detail, SectionKind, symbols};
use crate::{Clause, Constant, Module, ModuleKind, Place, Strings, TermNode};

/// Writes each section of a module at the end of a buffer, in the order of [`SectionKind::ALL`].
pub struct Contents<'m> {
    module: &'m Module,
    code_offsets: Vec<u32>,
    /// Made with the symbols, whose section comes first.
    symbol_names: String,
}

/// Every section of the file but the note and the section names, which the container adds.
pub fn section_kinds(kind: ModuleKind, detail: Detail) -> impl Iterator<Item = SectionKind> {
    SectionKind::ALL.iter().copied().filter(move |section| match section {
        SectionKind::SectionNames | SectionKind::Note => false,
        SectionKind::Files | SectionKind::Lines => detail == Detail::Full,
        SectionKind::Relocations => kind == ModuleKind::Object,
        SectionKind::Symbols | SectionKind::SymbolNames => kind == ModuleKind::Object || detail == Detail::Full,
        _ => true,
    })
}

impl<'m> Contents<'m> {
    pub fn new(module: &'m Module) -> Self {
        let mut end = 0;
        let offsets = module.predicates.iter().map(|predicate| {
            let Some(code) = &predicate.code else { return 0 };
            end += code.bytes.len();
            (end - code.bytes.len()) as u32
        });
        Contents { module, code_offsets: offsets.collect(), symbol_names: String::new() }
    }

    /// A generous guess at the size of all sections. Room that is never written costs nothing, and moving does.
    pub fn likely_size(&self) -> usize {
        let Module { atoms, functors, constants, predicates, clauses, .. } = self.module;
        let codes = predicates.iter().filter_map(|predicate| predicate.code.as_ref());
        let code: usize = codes.map(|code| 5 * code.bytes.len() + LineRecord::SIZE * code.places.len()).sum();
        let clauses: usize = clauses.iter().map(|clause| stored_size(clause) + LineRecord::SIZE).sum();
        atoms.bytes() + 10 * (atoms.len() + functors.len() + constants.len()) + 100 * predicates.len() + code + clauses
    }

    pub fn put(&mut self, section: &str, out: &mut Vec<u8>) {
        let Some(kind) = SectionKind::from_name(section) else { return };
        let (module, code_offsets) = (self.module, &self.code_offsets[..]);
        match kind {
            SectionKind::SectionNames | SectionKind::Note => {}
            SectionKind::Atoms => strings(&module.atoms, out),
            SectionKind::Functors => functors(module, out),
            SectionKind::Constants => constants(module, out),
            SectionKind::Predicates => predicates(module, code_offsets, out),
            SectionKind::Init => inits(module, out),
            SectionKind::Text => text(module, out),
            SectionKind::Clauses => clauses(module, out),
            SectionKind::Files => strings(&module.files, out),
            SectionKind::Lines => lines(module, out),
            SectionKind::Relocations => symbols::each_relocation(module, code_offsets, |record| out.put(record)),
            SectionKind::Symbols => self.symbol_names = symbols::put(module, code_offsets, out),
            SectionKind::SymbolNames => out.extend_from_slice(self.symbol_names.as_bytes()),
        }
    }
}

fn text(module: &Module, out: &mut Vec<u8>) {
    module.predicates.iter().flat_map(|predicate| &predicate.code).for_each(|code| out.extend_from_slice(&code.bytes));
}

fn strings(strings: &Strings, out: &mut Vec<u8>) {
    strings.iter().for_each(|string| out.put_counted(string.as_bytes()));
}

fn functors(module: &Module, out: &mut Vec<u8>) {
    module.functors.iter().for_each(|functor| out.put(FunctorRecord { name: functor.name.0, arity: functor.arity }));
}

fn constants(module: &Module, out: &mut Vec<u8>) {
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

fn predicates(module: &Module, code_offsets: &[u32], out: &mut Vec<u8>) {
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
}

fn inits(module: &Module, out: &mut Vec<u8>) {
    let inits = module.inits.iter().map(|init| (Some(init.phase), init.goal));
    for (phase, goal) in inits.chain(module.entry.map(|entry| (None, entry))) {
        out.put(InitRecord { phase: number_of(&PHASES, phase).into(), predicate: goal.0 });
    }
}

/// The bytes that `clause` takes in `.wam.clauses`.
pub fn stored_size(clause: &Clause) -> usize {
    size_of::<ClauseRecord>() + NodeRecord::SIZE * clause.nodes.len()
}

fn clauses(module: &Module, out: &mut Vec<u8>) {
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
}

fn lines(module: &Module, out: &mut Vec<u8>) {
    fn put_place(out: &mut Vec<u8>, place: Option<Place>) {
        out.put((u8::from(place.is_some()), place.map(PlaceRecord::from)));
    }
    for predicate in &module.predicates {
        put_place(out, predicate.place);
        if let Some(code) = &predicate.code {
            out.put(code.places.len() as u32);
            code.places
                .iter()
                .for_each(|&(instruction, place)| out.put(LineRecord { instruction, place: place.into() }));
        }
    }
    module.clauses.iter().for_each(|clause| put_place(out, clause.place));
}
