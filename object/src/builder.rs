//! Builds a module, giving equal atoms, functors, constants and file names one row each.

use crate::{AtomId, Constant, ConstantId, Functor, FunctorId, Linkage, Module, Place, Predicate, PredicateId};
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

type Table<T> = IndexSet<T, FxBuildHasher>;

#[derive(Debug, Default)]
pub struct ModuleBuilder {
    atoms: Table<Box<str>>,
    functors: Table<Functor>,
    constants: Table<Constant>,
    files: Table<Box<str>>,
    /// The rest of the module. [`finish`](Self::finish) fills in the four tables above.
    pub module: Module,
}

fn intern_text(table: &mut Table<Box<str>>, text: &str) -> u32 {
    table.get_index_of(text).unwrap_or_else(|| table.insert_full(text.into()).0) as u32
}

impl ModuleBuilder {
    pub fn atom(&mut self, name: &str) -> AtomId {
        AtomId(intern_text(&mut self.atoms, name))
    }

    pub fn functor(&mut self, name: AtomId, arity: u32) -> FunctorId {
        FunctorId(self.functors.insert_full(Functor { name, arity }).0 as u32)
    }

    pub fn constant(&mut self, constant: Constant) -> ConstantId {
        ConstantId(self.constants.insert_full(constant).0 as u32)
    }

    /// The value for [`Place::file`].
    pub fn file(&mut self, name: &str) -> u32 {
        intern_text(&mut self.files, name)
    }

    pub fn atom_name(&self, id: AtomId) -> &str {
        &self.atoms[id.index()]
    }

    pub fn functor_parts(&self, id: FunctorId) -> Functor {
        self.functors[id.index()]
    }

    pub fn constant_value(&self, id: ConstantId) -> &Constant {
        &self.constants[id.index()]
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
        Module {
            atoms: self.atoms.into_iter().collect(),
            functors: self.functors.into_iter().collect(),
            constants: self.constants.into_iter().collect(),
            files: self.files.into_iter().collect(),
            ..self.module
        }
    }
}
