//! The deterministic built-in predicates, and the state that they work on.

mod shown;
mod table;

pub use table::Builtin;
pub(crate) use table::builtins;

use crate::database::Database;
use crate::load::Program;
use crate::store::Store;

/// Each topic's heading in the manual, and its built-ins.
pub const TOPICS: &[(&str, &[Builtin])] = &[
    // One line for each file.
    ("Queries", shown::TABLE),
];

/// All that a built-in may read or change.
#[repr(C)]
pub struct Runtime {
    pub store: Store,
    pub program: Program,
    pub database: Database,
    /// The program's name and arguments.
    pub arguments: Vec<String>,
    /// Only the standard streams may be used: no files, processes or environment.
    pub sandbox: bool,
    pub statistics: Statistics,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Statistics {
    pub collections: u64,
    pub collection_time: std::time::Duration,
    pub compiled_predicates: u64,
    pub compile_time: std::time::Duration,
    /// The most memory seen in use at a collection.
    pub peak_bytes: usize,
}

impl Runtime {
    pub fn new(store: Store, arguments: Vec<String>, sandbox: bool) -> Runtime {
        Runtime {
            store,
            program: Program::default(),
            database: Database::default(),
            arguments,
            sandbox,
            statistics: Statistics::default(),
        }
    }

    /// Marks the atoms that are held outside the heap, before a sweep.
    pub fn mark_atoms(&mut self) {
        self.database.mark_atoms(&mut self.store.atoms);
    }
}
