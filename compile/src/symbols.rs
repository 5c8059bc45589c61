//! The tables of the module being made: one row for each constant, functor and predicate that it names.

use rustc_hash::FxHashMap;
use wam_object::{AtomId, Constant, ConstantId, Float, FunctorId, Linkage, ModuleBuilder, Place, PredicateId};
use wam_syntax::Term;

pub struct Symbols {
    pub builder: ModuleBuilder,
    /// The module that the text belongs to.
    pub home: AtomId,
    predicates: FxHashMap<(AtomId, FunctorId), PredicateId>,
}

impl Symbols {
    pub fn new(home: &str) -> Self {
        let mut builder = ModuleBuilder::default();
        Symbols { home: builder.atom(home), builder, predicates: FxHashMap::default() }
    }

    /// The module with this name, or else the text's own.
    pub fn module(&mut self, name: Option<&str>) -> AtomId {
        name.map_or(self.home, |name| self.builder.atom(name))
    }

    pub fn in_system(&self) -> bool {
        self.builder.atom_name(self.home) == wam_object::SYSTEM_MODULE
    }

    pub fn functor(&mut self, name: &str, arity: usize) -> FunctorId {
        let name = self.builder.atom(name);
        self.builder.functor(name, arity as u32)
    }

    pub fn atom(&mut self, name: AtomId) -> ConstantId {
        self.builder.constant(Constant::Atom(name))
    }

    /// None for a variable or a compound term.
    pub fn constant(&mut self, term: Term) -> Option<ConstantId> {
        let constant = match term {
            Term::Atom(name) => Constant::Atom(self.builder.atom(name)),
            Term::Integer(value) => Constant::Integer(value.into()),
            Term::BigInteger(value) => Constant::Integer(value.clone()),
            Term::Float(value) => Constant::Float(Float(value)),
            Term::Var(_) | Term::Compound(..) => return None,
        };
        Some(self.builder.constant(constant))
    }

    /// A predicate's row. It is an import until the text defines it.
    pub fn predicate(&mut self, module: AtomId, functor: FunctorId, place: Option<Place>) -> PredicateId {
        // `m:goal` means what `goal` would mean inside `m`, as it does for `call/1`.
        let is_foreign_system = module != self.home && self.builder.atom_name(module) == wam_object::SYSTEM_MODULE;
        let linkage = if is_foreign_system { Linkage::QualifiedImport } else { Linkage::Import };
        *self
            .predicates
            .entry((module, functor))
            .or_insert_with(|| self.builder.add_predicate(module, functor, linkage, place))
    }

    /// `name/arity`, for messages.
    pub fn indicator(&self, functor: FunctorId) -> String {
        let parts = self.builder.functor_parts(functor);
        wam_syntax::indicator(self.builder.atom_name(parts.name), parts.arity).to_string()
    }

    /// A predicate's row, if the text has defined it so far.
    pub fn definition(&self, module: AtomId, functor: FunctorId) -> Option<PredicateId> {
        let id = *self.predicates.get(&(module, functor))?;
        (!self.builder.module[id].linkage.is_import()).then_some(id)
    }
}
