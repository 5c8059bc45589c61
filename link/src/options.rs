//! What a link is given: inputs and options, and what it tells of its progress.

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

impl Options {
    /// The entry that the options name. Given without an arity, it has no arguments.
    pub(crate) fn named_entry(&self) -> Option<PredicateName> {
        self.entry.clone().map(|entry| PredicateName { arity: entry.arity.or(Some(0)), ..entry })
    }
}

/// The entry of a program that names none.
pub fn default_entry() -> PredicateName {
    PredicateName { module: None, name: "main".into(), arity: Some(0) }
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
