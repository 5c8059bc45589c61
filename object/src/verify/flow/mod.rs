//! Control and data flow over one predicate, for any machine.
//!
//! Both analyses take 64 registers or slots at a time and visit only the blocks where some of them matter, so their
//! cost follows the size of their answer. A [`Budget`] bounds that.

mod access;
mod graph;
mod liveness;
mod queue;
mod spread;
mod vars;
mod worklist;

pub use access::{Access, Accesses, Use};
pub use graph::{BlockId, EdgeKind, Graph, Transfer};
pub use queue::Queue;
pub use spread::{Onward, Seed};
pub use vars::{Bank, VarSet};
pub use worklist::{Budget, Exhausted};

use crate::Module;
use crate::instr::{Instr, Var};

/// A list that is dropped with its analysis. Most predicates are small, and then it allocates nothing.
pub type Scratch<T> = smallvec::SmallVec<[T; 6]>;

/// What a machine's instructions do beyond what their operands and flow say in the table.
pub trait Effects {
    /// How many argument registers `instr` reads without naming them.
    fn arguments_read(instr: &Instr, module: &Module) -> u32;

    /// The bank that holds nothing after `instr`.
    fn unsets(instr: &Instr) -> Option<Bank>;

    /// The register that gets a value on the way to the alternative of `instr`.
    fn sets_for_alternative(instr: &Instr) -> Option<Var>;
}

/// A predicate's graph, its reads and writes, and what is live where.
#[derive(Debug)]
pub struct Dataflow {
    pub graph: Graph,
    accesses: Accesses,
    /// What is live at the start of each block, ordered by block and group.
    live: Vec<(BlockId, VarSet)>,
}

impl Dataflow {
    pub fn new(graph: Graph, accesses: Accesses, budget: &mut Budget) -> Result<Self, Exhausted> {
        let live = liveness::solve(&graph, &accesses, budget)?;
        Ok(Dataflow { graph, accesses, live })
    }

    pub fn accesses(&self) -> &Accesses {
        &self.accesses
    }
}

/// The part of `rows`, which are in order of `key`, whose keys lie in `keys`.
fn rows_in<T, K: Ord>(rows: &[T], keys: std::ops::Range<K>, key: impl Fn(&T) -> K) -> &[T] {
    let rest = &rows[rows.partition_point(|row| key(row) < keys.start)..];
    &rest[..rest.iter().take_while(|row| key(row) < keys.end).count()]
}
