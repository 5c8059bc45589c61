//! Finding the clauses that may match a call: choosing an index, and going along its chains one clause ahead.

use super::clause::{ClauseId, Generation};
use super::index::{Basis, Chain};
use super::{Database, TableId};
use crate::store::{Cell, Choice, Key, Record, Store};
use smallvec::SmallVec;

/// Looking at this many clauses costs less than asking a further index.
const FEW_CLAUSES: u32 = 6;
const MOST_PROBED_ARGUMENTS: usize = 6;
const INDEX_BITS: u32 = 8;

#[derive(Clone, Copy)]
struct Bound {
    position: usize,
    key: Key,
    term: Cell,
}

/// The first bound arguments of a call.
#[derive(Default)]
pub struct Probe(SmallVec<[Bound; MOST_PROBED_ARGUMENTS]>);

impl Probe {
    /// It is filled in place, since it is too large to move cheaply.
    #[inline(always)]
    pub fn fill(&mut self, arguments: impl Iterator<Item = Cell>) {
        for (position, term) in arguments.enumerate() {
            let Some(key) = term.key() else { continue };
            self.0.push(Bound { position, key, term });
            if self.0.len() == MOST_PROBED_ARGUMENTS {
                break;
            }
        }
    }

    #[inline(always)]
    fn admits(&self, record: &Record) -> bool {
        self.0.iter().all(|bound| record.key(bound.position).is_none_or(|key| key == bound.key))
    }
}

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

impl Database {
    /// A cursor on the clauses that are there now. Tell [`suspend`](Self::suspend) before leaving it in a choice point.
    #[inline(always)]
    pub fn open(&mut self, store: &mut Store, table: TableId, probe: &Probe) -> Cursor {
        let all = self[table].indexes[0].unkeyed;
        let mut cursor = Cursor { table, generation: self.now, index: 0, keyed: ClauseId::NONE, unkeyed: all.first };
        if all.length > FEW_CLAUSES && !probe.0.is_empty() {
            self.narrow(store, &mut cursor, probe, all.length);
            cursor.keyed = self.seek(&cursor, cursor.keyed, probe);
        }
        cursor.unkeyed = self.seek(&cursor, cursor.unkeyed, probe);
        cursor
    }

    /// Moves a new cursor to the index that leaves it the fewest clauses, asking only until they are few.
    #[inline]
    fn narrow(&mut self, store: &mut Store, cursor: &mut Cursor, probe: &Probe, mut fewest: u32) {
        let table = &mut self.tables[cursor.table.index()];
        let mut leaves_few = |basis, key| {
            let Some(position) = table.index_on(store, basis, cursor.generation) else { return false };
            let index = &table.indexes[position];
            let (keyed, unkeyed): (Chain, Chain) = (index.chain(key), index.unkeyed);
            if keyed.length + unkeyed.length < fewest {
                fewest = keyed.length + unkeyed.length;
                (cursor.index, cursor.keyed, cursor.unkeyed) = (position, keyed.first, unkeyed.first);
            }
            fewest <= FEW_CLAUSES
        };
        if !probe.0.iter().any(|bound| leaves_few(Basis::Surface(bound.position), bound.key)) {
            let mut compounds = probe.0.iter().filter(|bound| bound.term.as_compound().is_some());
            compounds
                .any(|bound| bound.term.deep_key().is_some_and(|key| leaves_few(Basis::Deep(bound.position), key)));
        }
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
