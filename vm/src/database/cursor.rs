//! Finding the clauses that may match a call: choosing an index, and going along its chains one clause ahead.

use super::clause::{ClauseId, Generation};
use super::index::{Basis, Positions};
use super::{Database, TableId};
use crate::store::{Cell, Choice, Key, Record, Store};

/// Looking at this many clauses costs less than asking a further index.
const FEW_CLAUSES: u32 = 6;
/// An index on several arguments is worth its upkeep only if it may spare looking at more than these.
const MANY_CLAUSES: u32 = 24;
const MOST_PROBED_ARGUMENTS: usize = 6;
const INDEX_BITS: u32 = 8;

/// The positions and keys of the first bound arguments of a call.
#[derive(Default)]
pub struct Probe {
    bound: [(usize, Key); MOST_PROBED_ARGUMENTS],
    count: usize,
}

impl Probe {
    /// It is filled in place, since it is too large to move cheaply.
    #[inline(always)]
    pub fn fill(&mut self, arguments: impl Iterator<Item = Cell>) {
        for (position, term) in arguments.enumerate() {
            let Some(key) = term.key() else { continue };
            let Some(slot) = self.bound.get_mut(self.count) else { break };
            *slot = (position, key);
            self.count += 1;
        }
    }

    #[inline(always)]
    fn bound(&self) -> impl Iterator<Item = (usize, Key)> {
        self.bound[..self.count].iter().copied()
    }

    #[inline(always)]
    fn admits(&self, record: &Record) -> bool {
        self.bound().all(|(position, key)| record.key(position).is_none_or(|own| own == key))
    }
}

/// How the arguments of a call are found, by position.
pub trait Arguments: Fn(&Store, usize) -> Cell + Copy {}

impl<F: Fn(&Store, usize) -> Cell + Copy> Arguments for F {}

/// A call's position on the two chains of an index that concern it. Each is at a clause that the call sees and may
/// match, or at the end; so the clauses that a cursor names are never freed under it.
#[derive(Clone, Copy)]
pub struct Cursor {
    pub table: TableId,
    pub(super) generation: Generation,
    index: usize,
    keyed: ClauseId,
    unkeyed: ClauseId,
}

impl Cursor {
    /// How many cells of a choice point it takes. Only the last changes as it moves.
    pub const CELLS: usize = 3;

    #[inline(always)]
    pub fn is_done(&self) -> bool {
        self.keyed == ClauseId::NONE && self.unkeyed == ClauseId::NONE
    }

    #[inline(always)]
    pub fn cells(&self) -> [Cell; Cursor::CELLS] {
        let table = i64::from(self.table.0) << INDEX_BITS | self.index as i64;
        let position = i64::from(self.keyed.0) << ClauseId::BITS | i64::from(self.unkeyed.0);
        [table, self.generation.0, position].map(Cell::int)
    }

    /// The cursor that a `SiteKind::Cursor` choice point keeps.
    #[inline(always)]
    pub fn kept_by(choice: Choice) -> Cursor {
        let [table, generation, position] = [0, 1, 2].map(|index| choice.saved(index).small_value());
        Cursor {
            table: TableId((table >> INDEX_BITS) as u32),
            generation: Generation(generation),
            index: table as u8 as usize,
            keyed: ClauseId((position >> ClauseId::BITS) as u32),
            unkeyed: ClauseId(position as u32 & ClauseId::NONE.0),
        }
    }
}

/// The starts of two chains of an index, and how many clauses are on them.
#[derive(Clone, Copy)]
struct Candidates {
    index: usize,
    keyed: ClauseId,
    unkeyed: ClauseId,
    count: u32,
}

impl Candidates {
    #[inline(always)]
    fn are_few(self) -> bool {
        self.count <= FEW_CLAUSES
    }
}

impl Database {
    /// A cursor on the clauses that are there now. Tell [`suspend`](Self::suspend) before leaving it in a choice point.
    #[inline(always)]
    pub fn open(&mut self, store: &mut Store, table: TableId, probe: &Probe, argument: impl Arguments) -> Cursor {
        let all = self[table].indexes[0].unkeyed;
        let mut best = Candidates { index: 0, keyed: ClauseId::NONE, unkeyed: all.first, count: all.length };
        for (position, key) in probe.bound() {
            if best.are_few() {
                break;
            }
            best = self.narrow(store, table, Basis::Surface(position), key, best);
        }
        if !best.are_few() && probe.count > 0 {
            best = self.narrow_by_contents(store, table, probe, argument, best);
        }
        let Candidates { index, keyed, unkeyed, .. } = best;
        let cursor = Cursor { table, generation: self.now, index, keyed, unkeyed };
        Cursor { keyed: self.seek(&cursor, keyed, probe), unkeyed: self.seek(&cursor, unkeyed, probe), ..cursor }
    }

    /// What an index leaves of a table, if that is fewer than `best`.
    #[inline(always)]
    fn narrow(&mut self, store: &mut Store, table: TableId, basis: Basis, key: Key, best: Candidates) -> Candidates {
        let table = &mut self.tables[table.index()];
        let Some(index) = table.index_on(store, basis, self.now) else { return best };
        let (keyed, unkeyed) = (table.indexes[index].chain(key), table.indexes[index].unkeyed);
        let count = keyed.length + unkeyed.length;
        if count < best.count { Candidates { index, keyed: keyed.first, unkeyed: unkeyed.first, count } } else { best }
    }

    /// Tries the contents of each compound argument, and then of all arguments together.
    #[inline(never)]
    fn narrow_by_contents(
        &mut self,
        store: &mut Store,
        table: TableId,
        probe: &Probe,
        argument: impl Arguments,
        mut best: Candidates,
    ) -> Candidates {
        let positions = || probe.bound().map(|(position, _)| position);
        let mut narrow = |store: &mut Store, chosen: Positions, best: Candidates| {
            let Some(key) = chosen.key(|position| argument(store, position).deep_key()) else { return best };
            self.narrow(store, table, Basis::Deep(chosen), key, best)
        };
        for position in positions() {
            if !best.are_few() && argument(store, position).as_compound().is_some() {
                best = narrow(store, Positions::of([position]), best);
            }
        }
        if best.count <= MANY_CLAUSES || probe.count == 1 {
            return best;
        }
        let ground = Positions::of(positions().filter(|&position| argument(store, position).deep_key().is_some()));
        if ground.count() > 1 { narrow(store, ground, best) } else { best }
    }

    /// The first clause, from `id` on along its chain, that the cursor should stop at.
    #[inline(always)]
    fn seek(&mut self, cursor: &Cursor, mut id: ClauseId, probe: &Probe) -> ClauseId {
        let table = &self.tables[cursor.table.index()];
        while let Some(clause) = table.clauses.get(id.index()) {
            if !clause.is_visible_in(cursor.generation) {
                self.erased.note_detour();
            } else if probe.admits(&clause.record) {
                break;
            }
            id = table.indexes[cursor.index].links[id.index()].next;
        }
        id
    }

    /// The cursor's next clause. It moves on at once, so that it is done when this is the last.
    #[inline(always)]
    pub fn next(&mut self, cursor: &mut Cursor, probe: &Probe) -> Option<ClauseId> {
        let table = &self[cursor.table];
        let is_keyed = match (table.clauses.get(cursor.keyed.index()), table.clauses.get(cursor.unkeyed.index())) {
            (None, None) => return None,
            (Some(keyed), Some(unkeyed)) => keyed.rank < unkeyed.rank,
            (keyed, _) => keyed.is_some(),
        };
        let id = if is_keyed { cursor.keyed } else { cursor.unkeyed };
        let following = self.seek(cursor, table.indexes[cursor.index].links[id.index()].next, probe);
        *if is_keyed { &mut cursor.keyed } else { &mut cursor.unkeyed } = following;
        Some(id)
    }

    #[inline(always)]
    pub fn suspend(&mut self, cursor: &Cursor) {
        self[cursor.table].last_suspended = cursor.generation;
    }
}
