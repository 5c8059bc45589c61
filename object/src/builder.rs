//! Builds a module, giving equal atoms, functors, constants and file names one row each.

use crate::strings::StringSet;
use crate::{
    AtomId, Constant, ConstantId, Functor, FunctorId, Linkage, Module, Outlook, Place, Predicate, PredicateId,
};
use rustc_hash::FxHashMap;

/// How many consecutive integers share an entry of the hash table, and so a cache miss.
const NEIGHBOURS: usize = 8;
const NO_ROW: ConstantId = ConstantId(u32::MAX);

#[derive(Debug, Default)]
pub struct ModuleBuilder {
    atoms: StringSet,
    atom_rows: Vec<AtomRows>,
    /// Each functor but the first of its name.
    other_functors: FxHashMap<Functor, FunctorId>,
    /// Integers by their quotient by [`NEIGHBOURS`], since those of large tables mostly come in runs.
    integers: FxHashMap<i64, [ConstantId; NEIGHBOURS]>,
    other_numbers: FxHashMap<Constant, ConstantId>,
    files: StringSet,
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
    /// Makes room for as many more rows as `other` has.
    pub fn reserve_like(&mut self, other: &Module) {
        self.reserve_atoms(other.atoms.len(), other.atoms.bytes());
        self.module.functors.reserve(other.functors.len());
        self.module.constants.reserve(other.constants.len());
    }

    /// Makes room for the rest of an input.
    pub fn reserve_rest(&mut self, outlook: Outlook) {
        self.reserve_atoms(outlook.more(self.atom_rows.len()), outlook.more(self.atoms.strings.bytes()));
        self.integers.reserve(outlook.more(self.integers.len()));
        outlook.reserve(&mut self.module.functors);
        outlook.reserve(&mut self.module.constants);
        outlook.reserve(&mut self.module.predicates);
        outlook.reserve(&mut self.module.clauses);
    }

    fn reserve_atoms(&mut self, rows: usize, bytes: usize) {
        self.atoms.reserve(rows, bytes);
        self.atom_rows.reserve(rows);
    }

    pub fn atom(&mut self, name: &str) -> AtomId {
        let id = AtomId(self.atoms.row_of(name));
        if id.index() == self.atom_rows.len() {
            self.atom_rows.push(AtomRows::default());
        }
        id
    }

    pub fn functor(&mut self, name: AtomId, arity: u32) -> FunctorId {
        let (functor, table) = (Functor { name, arity }, &mut self.module.functors);
        let first =
            *self.atom_rows[name.index()].first_functor.get_or_insert_with(|| FunctorId(append(table, functor)));
        if table[first.index()] == functor {
            return first;
        }
        *self.other_functors.entry(functor).or_insert_with(|| FunctorId(append(table, functor)))
    }

    pub fn constant(&mut self, constant: Constant) -> ConstantId {
        let mut add = |constant| ConstantId(append(&mut self.module.constants, constant));
        match constant {
            Constant::Atom(atom) => *self.atom_rows[atom.index()].constant.get_or_insert_with(|| add(constant)),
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
        self.files.row_of(name)
    }

    pub fn atom_name(&self, id: AtomId) -> &str {
        &self.atoms.strings[id.index()]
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
        Module { atoms: self.atoms.strings, files: self.files.strings, ..self.module }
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
