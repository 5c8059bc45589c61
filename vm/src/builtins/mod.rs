//! The deterministic built-in predicates, and the state that they work on.

mod arguments;
mod arithmetic;
mod control;
mod database;
mod globals;
mod grammar;
mod options;
mod shown;
mod solutions;
mod streams;
mod system;
mod table;
mod terms;
mod text;

pub use database::{Access, split_clause};
pub use streams::flags::{Flags, Unknown};
pub use streams::{StreamId, Streams};
pub use table::Builtin;
pub(crate) use table::builtins;
pub use terms::structure::{argument, skeleton};

use crate::database::Database;
use crate::load::Program;
use crate::store::Store;

/// Each topic's heading in the manual, and its built-ins.
pub const TOPICS: &[(&str, &[Builtin])] = &[
    // One line for each file.
    ("Control", control::TABLE),
    ("Types", terms::types::TABLE),
    ("Types", arguments::TABLE),
    ("Unification and variables", terms::unification::TABLE),
    ("Order", terms::order::TABLE),
    ("Order", terms::sort::TABLE),
    ("Terms", terms::structure::TABLE),
    ("Terms", terms::hash::TABLE),
    ("Arithmetic", arithmetic::TABLE),
    ("Atoms", text::slice::TABLE),
    ("Atoms", text::join::TABLE),
    ("Atoms", text::convert::TABLE),
    ("Atoms", text::characters::TABLE),
    ("Atoms", text::inspect::TABLE),
    ("Lists", terms::lists::TABLE),
    ("All solutions", solutions::TABLE),
    ("The database", database::change::TABLE),
    ("The database", database::inspect::TABLE),
    ("Consulting", database::consult::TABLE),
    ("Grammar rules", grammar::TABLE),
    ("Global variables", globals::TABLE),
    ("Streams", streams::open::TABLE),
    ("Streams", streams::properties::TABLE),
    ("Characters and bytes", streams::characters::TABLE),
    ("Reading terms", streams::read::TABLE),
    ("Writing terms", streams::write::TABLE),
    ("Writing terms", streams::clause::TABLE),
    ("Writing terms", streams::format::TABLE),
    ("Text as a stream", streams::memory::TABLE),
    ("Operators and flags", streams::operators::TABLE),
    ("Operators and flags", streams::flags::TABLE),
    ("The system", system::program::TABLE),
    ("The system", system::clock::TABLE),
    ("The system", system::random::TABLE),
    ("The system", system::files::TABLE),
    ("The system", system::processes::TABLE),
    ("The system", streams::pipe::TABLE),
    ("Queries", shown::TABLE),
];

/// All that a built-in may read or change.
#[repr(C)]
pub struct Runtime {
    pub store: Store,
    pub program: Program,
    pub database: Database,
    globals: globals::Globals,
    text: text::State,
    pub streams: Streams,
    pub ops: wam_syntax::Ops,
    pub flags: Flags,
    clocks: system::clock::Clocks,
    random: system::random::Random,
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
    pub fn new(mut store: Store, arguments: Vec<String>, sandbox: bool) -> Runtime {
        Runtime {
            streams: Streams::new(&mut store.atoms),
            ops: wam_syntax::Ops::new(),
            flags: Flags::default(),
            clocks: Default::default(),
            random: Default::default(),
            store,
            program: Program::default(),
            database: Database::default(),
            globals: Default::default(),
            text: text::State::default(),
            arguments,
            sandbox,
            statistics: Statistics::default(),
        }
    }

    /// Marks the atoms that are held outside the heap, before a sweep.
    pub fn mark_atoms(&mut self) {
        self.streams.mark_atoms(&mut self.store.atoms);
        self.store.mark_atoms_in_bags();
        self.globals.mark_atoms(&mut self.store.atoms);
        self.database.mark_atoms(&mut self.store.atoms);
    }
}
