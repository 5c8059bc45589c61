//! Every predicate that the machine knows, and how a name finds one.

use super::Image;
use crate::database::TableId;
use crate::store::{Atom, Atoms, Functor};
use rustc_hash::FxHashMap;
use std::ops::{Index, IndexMut};
use std::rc::Rc;
use wam_object::{Flags, Linkage, Place};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PredicateId(pub u32);

/// A row of the table of built-ins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BuiltinId(pub u32);

/// One of the engine's own routines, or one that the embedding program gave it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NativeId(pub u32);

#[derive(Clone)]
pub enum Definition {
    /// Only called so far, or abolished. Its name is looked up again at each call.
    Undefined,
    /// Verified code, which never changes.
    Code(Rc<Image>, wam_object::PredicateId),
    /// The clauses of its table.
    Stored,
    /// Deterministic, and run in place.
    Builtin(BuiltinId),
    Native(NativeId),
}

pub struct Predicate {
    pub module: Atom,
    pub functor: Functor,
    pub definition: Definition,
    /// Present if it is `Stored`, or public.
    pub table: Option<TableId>,
    pub flags: Flags,
    /// As in `wam_object::Predicate`.
    pub meta_arguments: u32,
    /// Its file is one of [`Program::files`].
    pub place: Option<Place>,
}

#[derive(Default)]
pub struct Program {
    predicates: Vec<Predicate>,
    by_module: FxHashMap<(Atom, Functor), PredicateId>,
    exported: FxHashMap<Functor, PredicateId>,
    /// The source files of all images.
    pub files: Vec<Box<str>>,
    /// Rises whenever a name may have come to mean another predicate.
    pub version: u64,
    /// Whether any code but the library's mentions floats; if none does, fast paths for them are not worth their size.
    pub uses_floats: bool,
    /// Whether all WAM code but the library's runs as it was written.
    pub is_literal: bool,
}

impl Program {
    pub fn reserve(&mut self, additional: usize) {
        self.predicates.reserve(additional);
        self.by_module.reserve(additional);
    }

    pub fn ids(&self) -> impl Iterator<Item = PredicateId> + use<> {
        (0..self.predicates.len() as u32).map(PredicateId)
    }

    /// The module's own predicate of this name, which may be undefined.
    pub fn own(&self, module: Atom, functor: Functor) -> Option<PredicateId> {
        self.by_module.get(&(module, functor)).copied()
    }

    /// The defined predicate that a call from `module` means: its own, an exported one, or the system's.
    pub fn resolve(&self, module: Atom, functor: Functor) -> Option<PredicateId> {
        let defined = |id: &PredicateId| !matches!(self[*id].definition, Definition::Undefined);
        let own = self.own(module, functor).filter(defined);
        own.or_else(|| self.exported.get(&functor).copied().filter(defined))
            .or_else(|| self.own(Atom::SYSTEM, functor).filter(defined))
    }

    /// The module's own predicate of this name, added as undefined if there is none.
    pub fn declare(&mut self, atoms: &mut Atoms, module: Atom, functor: Functor) -> PredicateId {
        let linkage = if module == Atom::USER { Linkage::Exported } else { Linkage::Private };
        self.own(module, functor).unwrap_or_else(|| self.add(atoms, module, functor, linkage))
    }

    /// Adds an undefined predicate. Of several with one name, meta-calls find the first that is not local.
    pub fn add(&mut self, atoms: &mut Atoms, module: Atom, functor: Functor, linkage: Linkage) -> PredicateId {
        let id = PredicateId(self.predicates.len() as u32);
        atoms.pin(module);
        atoms.pin(functor.name());
        self.predicates.push(Predicate {
            module,
            functor,
            definition: Definition::Undefined,
            table: None,
            flags: Flags::default(),
            meta_arguments: 0,
            place: None,
        });
        if linkage == Linkage::Local {
            self.by_module.entry((module, functor)).or_insert(id);
        } else {
            self.by_module.insert((module, functor), id);
        }
        if linkage == Linkage::Exported && module != Atom::SYSTEM {
            self.exported.entry(functor).or_insert(id);
        }
        id
    }

    /// Lets all modules call a predicate, unless another of its name is exported and defined.
    pub fn export(&mut self, id: PredicateId) {
        let exported = self.exported.entry(self.predicates[id.0 as usize].functor).or_insert(id);
        if matches!(self.predicates[exported.0 as usize].definition, Definition::Undefined) {
            *exported = id;
        }
        self.version += 1;
    }

    /// The arguments that a call from `module` must qualify. The system takes an unqualified goal to be `user`'s.
    pub fn arguments_to_qualify(&self, module: Atom, callee: PredicateId) -> impl Iterator<Item = usize> + use<> {
        let callee = &self[callee];
        let implied =
            module == callee.module || module == Atom::SYSTEM || (module, callee.module) == (Atom::USER, Atom::SYSTEM);
        let marked = if implied { 0 } else { callee.meta_arguments };
        (0..callee.functor.arity().min(u32::BITS as usize)).filter(move |index| marked >> index & 1 == 1)
    }

    /// Whether a predicate's code must be neither lowered nor compiled into its callers.
    pub fn runs_literally(&self, id: PredicateId) -> bool {
        let Predicate { definition: Definition::Code(image, row), module, .. } = &self[id] else { return false };
        *module != Atom::SYSTEM && (self.is_literal || image.takes_snapshots(*row))
    }

    pub fn define(&mut self, id: PredicateId, definition: Definition) {
        self[id].definition = definition;
        self.version += 1;
    }
}

impl Index<PredicateId> for Program {
    type Output = Predicate;

    fn index(&self, id: PredicateId) -> &Predicate {
        &self.predicates[id.0 as usize]
    }
}

impl IndexMut<PredicateId> for Program {
    fn index_mut(&mut self, id: PredicateId) -> &mut Predicate {
        &mut self.predicates[id.0 as usize]
    }
}
