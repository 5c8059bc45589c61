//! A module: the tables and predicates of one object or image, apart from any file format.

use crate::{Code, Strings};
use dashu_int::IBig;
use std::fmt;
use std::hash::{Hash, Hasher};
use wam_syntax::Location;

macro_rules! table_index {
    ($($name:ident => $field:ident: $row:ty;)*) => {$(
        #[doc = concat!("A row of [`Module::", stringify!($field), "`].")]
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub u32);

        impl $name {
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl std::ops::Index<$name> for Module {
            type Output = $row;

            #[inline]
            fn index(&self, id: $name) -> &$row {
                &self.$field[id.index()]
            }
        }
    )*};
}

table_index! {
    AtomId => atoms: str;
    FunctorId => functors: Functor;
    ConstantId => constants: Constant;
    PredicateId => predicates: Predicate;
}

/// The module of predicates that name no other.
pub const USER_MODULE: &str = "user";
/// The module of the built-ins and the library.
pub const SYSTEM_MODULE: &str = "system";

/// Indexing a module by an id panics if the id is out of range; verification rules that out.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Module {
    pub kind: ModuleKind,
    pub atoms: Strings,
    pub functors: Vec<Functor>,
    pub constants: Vec<Constant>,
    /// What the module defines, and what it calls without defining.
    pub predicates: Vec<Predicate>,
    /// Source file names, which [`Place`]s refer to.
    pub files: Strings,
    /// The clauses of dynamic, multifile and public predicates, in order.
    pub clauses: Vec<Clause>,
    /// Predicates of arity 0 to run at start-up, in order within each phase.
    pub inits: Vec<Init>,
    /// The predicate of arity 0 to run after them.
    pub entry: Option<PredicateId>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum ModuleKind {
    #[default]
    Object,
    /// Linked: what it still imports, the loader binds to the system's predicates.
    Image,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Functor {
    pub name: AtomId,
    pub arity: u32,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Constant {
    Atom(AtomId),
    Integer(IBig),
    Float(Float),
}

/// A float that compares by its bits, so that tables keep `0.0` and `-0.0` apart.
#[derive(Clone, Copy, Debug)]
pub struct Float(pub f64);

impl PartialEq for Float {
    fn eq(&self, other: &Self) -> bool {
        self.0.to_bits() == other.0.to_bits()
    }
}

impl Eq for Float {}

impl Hash for Float {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.to_bits().hash(state);
    }
}

/// The abstract machine that a predicate's code is written for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Machine {
    #[default]
    Wam,
    /// The Logical Abstract Machine.
    Lam,
    /// The abstract machine of GCLA.
    Gam,
    /// The abstract machine of AKL.
    Pam,
}

impl Machine {
    /// The number that files give a machine is its position here.
    pub const ALL: [Machine; 4] = [Machine::Wam, Machine::Lam, Machine::Gam, Machine::Pam];

    /// How assembly spells it.
    pub fn keyword(self) -> &'static str {
        ["wam", "lam", "gam", "pam"][self as usize]
    }
}

impl fmt::Display for Machine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.keyword().to_uppercase())
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Predicate {
    /// For a definition, its module. For an import, the module that the look-up starts in.
    pub module: AtomId,
    pub functor: FunctorId,
    pub linkage: Linkage,
    pub machine: Machine,
    pub flags: Flags,
    /// Bit `n` is set if argument `n` is a goal or names a predicate. The VM qualifies it with the caller's module.
    pub meta_arguments: u32,
    /// Where it is defined or declared; for an import, where it is first called.
    pub place: Option<Place>,
    /// None for an import, and for a dynamic or multifile predicate that has only stored clauses.
    pub code: Option<Code>,
}

/// Who can refer to a predicate, or how a reference finds one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Linkage {
    /// Called as `name/arity`: found in the caller's module, then among exported names, then in the system.
    Import,
    /// Called as `module:name/arity`: that module's definition, or else the system's. `user:` acts as an unqualified
    /// call from `user`.
    QualifiedImport,
    /// Defined here and unknown to other objects.
    Local,
    /// Defined here, for its own module and for qualified calls.
    Private,
    /// Defined here, for everyone.
    Exported,
}

impl Linkage {
    pub fn is_import(self) -> bool {
        matches!(self, Linkage::Import | Linkage::QualifiedImport)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Flags {
    /// Its stored clauses are its definition, and the program may change them.
    pub dynamic: bool,
    /// Several objects may each add to it. Its stored clauses, or each object's code in turn, are its definition.
    pub multifile: bool,
    /// `clause/2` may read its stored clauses. Calls use its code.
    pub public: bool,
    /// Another definition of the name replaces it.
    pub weak: bool,
    /// Never pruned.
    pub keep: bool,
    /// A compiler made it for a branch or a directive. Reports name it only where nothing else would do.
    pub auxiliary: bool,
}

/// A source position. Lines and columns count from 1; 0 means unknown.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Place {
    /// A row of [`Module::files`].
    pub file: u32,
    pub line: u32,
    pub column: u32,
}

/// A clause kept as a term.
#[derive(Clone, Debug, PartialEq)]
pub struct Clause {
    pub predicate: PredicateId,
    pub place: Option<Place>,
    /// The head and then the body (`true` for a fact), each in prefix order.
    pub nodes: Vec<TermNode>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TermNode {
    /// Variables are numbered from 0 in order of first occurrence.
    Variable(u32),
    Constant(ConstantId),
    /// Followed by its arguments, of which it has at least one.
    Compound(FunctorId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Init {
    pub phase: Phase,
    pub goal: PredicateId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Phase {
    /// Operators, flags and the like. All of these run before any goal.
    Declaration,
    /// An initialization goal.
    Goal,
}

impl Module {
    pub fn predicate_ids(&self) -> impl Iterator<Item = PredicateId> + use<> {
        (0..self.predicates.len() as u32).map(PredicateId)
    }

    /// A predicate's module, name and arity.
    #[inline]
    pub fn indicator(&self, id: PredicateId) -> Indicator<'_> {
        let predicate = &self[id];
        let Functor { name, arity } = self[predicate.functor];
        Indicator { module: &self[predicate.module], name: &self[name], arity }
    }

    /// None if the place names a file that the module lacks.
    pub fn location(&self, place: Place) -> Option<Location> {
        let file = self.files.get(place.file as usize)?;
        Some(Location { file: file.into(), line: place.line, column: place.column, width: 0 })
    }
}

/// Displays as `name/arity`, quoted as Prolog text, with the module in front unless it is `user`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Indicator<'a> {
    pub module: &'a str,
    pub name: &'a str,
    pub arity: u32,
}

impl fmt::Display for Indicator<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.module != USER_MODULE {
            write!(f, "{}:", wam_syntax::quoted(self.module))?;
        }
        wam_syntax::indicator(self.name, self.arity).fmt(f)
    }
}
