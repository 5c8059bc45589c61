//! What a link is given: inputs, options and the predicates of the system.

use crate::PredicateName;
use std::fmt;
use wam_object::Module;

#[derive(Clone, Debug)]
pub struct Input {
    /// What messages and the map call it, such as `main.wo` or `liblists.a(sort.wo)`.
    pub name: String,
    pub module: Module,
    /// A member of an archive is linked only if something needs it.
    pub in_archive: bool,
}

impl Input {
    pub fn object(name: impl Into<String>, module: Module) -> Self {
        Input { name: name.into(), module, in_archive: false }
    }

    pub fn member(name: impl Into<String>, module: Module) -> Self {
        Input { name: name.into(), module, in_archive: true }
    }
}

#[derive(Clone, Debug)]
pub struct Options {
    /// Overrides the entry that the inputs give.
    pub entry: Option<PredicateName>,
    /// Makes an object that can be linked again, with its undefined names and default entry left open.
    pub relocatable: bool,
    /// Drops the predicates that no run can reach.
    pub prune: bool,
    /// Predicates to take from archives and to keep, though nothing calls them.
    pub keep: Vec<PredicateName>,
    /// Leaves undefined predicates to be looked up when they are called.
    pub allow_undefined: bool,
    pub verify: bool,
    pub map: bool,
    pub why: Vec<PredicateName>,
}

impl Default for Options {
    fn default() -> Self {
        Options {
            entry: None,
            relocatable: false,
            prune: false,
            keep: Vec::new(),
            allow_undefined: false,
            verify: true,
            map: false,
            why: Vec::new(),
        }
    }
}

/// The predicates that the VM provides.
pub trait System {
    fn find(&self, name: &str, arity: u32) -> Option<SystemPredicate>;

    /// Every name with its arity. Only suggestions use this.
    fn names(&self) -> Vec<(&str, u32)>;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SystemPredicate {
    /// A program may not define it. Its own definition of any other takes the system's place.
    pub protected: bool,
}

/// A system given as rows of name, arity and whether the predicate is protected.
impl<S: AsRef<str>> System for Vec<(S, u32, bool)> {
    fn find(&self, name: &str, arity: u32) -> Option<SystemPredicate> {
        let row = self.iter().find(|row| row.1 == arity && row.0.as_ref() == name)?;
        Some(SystemPredicate { protected: row.2 })
    }

    fn names(&self) -> Vec<(&str, u32)> {
        self.iter().map(|(name, arity, _)| (name.as_ref(), *arity)).collect()
    }
}

/// What the linker is doing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Progress {
    Selecting,
    Resolving,
    Pruning,
    Relocating,
    Verifying,
}

impl fmt::Display for Progress {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Progress::Selecting => "checking inputs",
            Progress::Resolving => "resolving names",
            Progress::Pruning => "following calls",
            Progress::Relocating => "relocating",
            Progress::Verifying => "verifying",
        })
    }
}
