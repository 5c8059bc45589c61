//! Builds a module, giving equal atoms, functors, constants and file names one row each.

use crate::{AtomId, Constant, ConstantId, Functor, FunctorId, Linkage, Module, Place, Predicate, PredicateId};
use indexmap::map::raw_entry_v1::{RawEntryApiV1, RawEntryMut};
use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::hash::BuildHasher;

/// How many consecutive integers share an entry of the hash table, and so a cache miss.
const NEIGHBOURS: usize = 8;
const NO_ROW: ConstantId = ConstantId(u32::MAX);

#[derive(Debug, Default)]
pub struct ModuleBuilder {
    atoms: IndexMap<Box<str>, AtomRows, FxBuildHasher>,
    /// Each functor but the first of its name.
    other_functors: FxHashMap<Functor, FunctorId>,
    /// Integers by their quotient by [`NEIGHBOURS`], since those of large tables mostly come in runs.
    integers: FxHashMap<i64, [ConstantId; NEIGHBOURS]>,
    other_numbers: FxHashMap<Constant, ConstantId>,
    files: IndexSet<Box<str>, FxBuildHasher>,
    /// The rest of the module. [`finish`](Self::finish) fills in its atoms and files.
    pub module: Module,
}

/// The rows made of an atom. Most atoms have no others, so that one look-up by name finds all.
#[derive(Debug, Default)]
struct AtomRows {
    constant: Option<ConstantId>,
    first_functor: Option<FunctorId>,
}

/// Adds a row to a table, and gives its number.
fn append<T>(table: &mut Vec<T>, row: T) -> u32 {
    table.push(row);
    table.len() as u32 - 1
}

impl ModuleBuilder {
    /// Makes room for this many more atoms and predicates.
    pub fn reserve(&mut self, atoms: usize, predicates: usize) {
        self.atoms.reserve(atoms);
        self.module.predicates.reserve(predicates);
    }

    pub fn atom(&mut self, name: &str) -> AtomId {
        let hash = FxBuildHasher.hash_one(name);
        let entry = self.atoms.raw_entry_mut_v1().from_key_hashed_nocheck(hash, name);
        let id = AtomId(entry.index() as u32);
        if let RawEntryMut::Vacant(row) = entry {
            row.insert_hashed_nocheck(hash, name.into(), AtomRows::default());
        }
        id
    }

    pub fn functor(&mut self, name: AtomId, arity: u32) -> FunctorId {
        let (functor, table) = (Functor { name, arity }, &mut self.module.functors);
        let first = *self.atoms[name.index()].first_functor.get_or_insert_with(|| FunctorId(append(table, functor)));
        if table[first.index()] == functor {
            return first;
        }
        *self.other_functors.entry(functor).or_insert_with(|| FunctorId(append(table, functor)))
    }

    pub fn constant(&mut self, constant: Constant) -> ConstantId {
        let mut add = |constant| ConstantId(append(&mut self.module.constants, constant));
        match constant {
            Constant::Atom(atom) => *self.atoms[atom.index()].constant.get_or_insert_with(|| add(constant)),
            Constant::Integer(ref value) if let Ok(value) = i64::try_from(value) => {
                let rows = self.integers.entry(value.div_euclid(NEIGHBOURS as i64)).or_insert([NO_ROW; NEIGHBOURS]);
                let row = &mut rows[value.rem_euclid(NEIGHBOURS as i64) as usize];
                if *row == NO_ROW {
                    *row = add(constant);
                }
                *row
            }
            number => *self.other_numbers.entry(number).or_insert_with_key(|number| add(number.clone())),
        }
    }

    /// The value for [`Place::file`].
    pub fn file(&mut self, name: &str) -> u32 {
        self.files.get_index_of(name).unwrap_or_else(|| self.files.insert_full(name.into()).0) as u32
    }

    pub fn atom_name(&self, id: AtomId) -> &str {
        self.atoms.get_index(id.index()).expect("this builder made the atom").0
    }

    pub fn functor_parts(&self, id: FunctorId) -> Functor {
        self.module[id]
    }

    pub fn constant_value(&self, id: ConstantId) -> &Constant {
        &self.module[id]
    }

    /// Adds a row without flags or code. Local predicates may share a name, so nothing is merged.
    pub fn add_predicate(
        &mut self,
        module: AtomId,
        functor: FunctorId,
        linkage: Linkage,
        place: Option<Place>,
    ) -> PredicateId {
        let (machine, flags) = Default::default();
        let predicate = Predicate { module, functor, linkage, machine, flags, meta_arguments: 0, place, code: None };
        self.module.predicates.push(predicate);
        PredicateId(self.module.predicates.len() as u32 - 1)
    }

    pub fn predicate(&mut self, id: PredicateId) -> &mut Predicate {
        &mut self.module.predicates[id.index()]
    }

    pub fn finish(self) -> Module {
        Module { atoms: self.atoms.into_keys().collect(), files: self.files.into_iter().collect(), ..self.module }
    }
}

#[test]
fn equal_integers_share_a_row_and_neighbours_do_not() {
    let mut builder = ModuleBuilder::default();
    let values = || (-20..20).chain([i64::MIN.into(), i64::MAX.into(), 1i128 << 63]);
    for _ in 0..2 {
        for (row, value) in (0..).zip(values()) {
            assert_eq!(builder.constant(Constant::Integer(value.into())), ConstantId(row));
        }
    }
}
