//! A stored clause: its term, the time that it lives for, and how it runs.

use crate::store::{Atom, Cell, Code, Record};
use std::rc::Rc;

/// Counts the changes to the database. A call sees the clauses of the generation in which it began.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Generation(pub(super) i64);

impl Generation {
    const NEVER: Generation = Generation(i64::MAX);
}

/// A clause's place in its table. Once the clause is freed, another may get it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ClauseId(pub(super) u32);

impl ClauseId {
    /// Two fit in a small integer.
    pub(super) const BITS: u32 = 30;
    pub(super) const NONE: ClauseId = ClauseId((1 << ClauseId::BITS) - 1);

    #[inline(always)]
    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum End {
    Front,
    Back,
}

/// A stored clause's code. It takes the head's arguments, then the level that a cut in the clause goes back to.
/// The code is freed once this is gone and the stack no longer refers to it.
pub struct CompiledClause {
    pub code: Code,
    _owner: Rc<()>,
}

impl CompiledClause {
    pub fn new(code: Code, owner: Rc<()>) -> CompiledClause {
        CompiledClause { code, _owner: owner }
    }
}

pub enum Form {
    Fact,
    /// A rule that the library's interpreter has run this many times.
    Interpreted(u32),
    Compiled(CompiledClause),
}

/// Where a clause came from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Source {
    Unknown,
    /// The image, which took it from the file of this name.
    Built(Atom),
    /// The consulting of the file with this canonical path.
    Consulted(Atom),
}

pub struct Clause {
    /// Its roots are the head's arguments, then the body.
    pub record: Record,
    pub form: Form,
    pub source: Source,
    pub(super) born: Generation,
    pub(super) died: Generation,
    /// Of two clauses that one call sees, the first has the lower rank.
    pub(super) rank: i64,
}

impl Clause {
    pub(super) fn new(record: Record, arity: usize, end: End, born: Generation) -> Clause {
        let is_fact = record.immediate(arity) == Some(Cell::atom(Atom::TRUE));
        let form = if is_fact { Form::Fact } else { Form::Interpreted(0) };
        let rank = if end == End::Front { -born.0 } else { born.0 };
        Clause { record, form, source: Source::Unknown, born, died: Generation::NEVER, rank }
    }

    #[inline(always)]
    pub fn is_erased(&self) -> bool {
        self.died != Generation::NEVER
    }

    #[inline(always)]
    pub(super) fn is_visible_in(&self, generation: Generation) -> bool {
        self.born <= generation && generation < self.died
    }
}
