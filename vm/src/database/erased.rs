//! Erased clauses that a cursor may still see, and the sweep that frees them.
//!
//! A cut drops cursors unnoticed, so a sweep reads all choice points. It waits until erasures, and steps over erased
//! clauses, have cost as much as the last one did; or until a collection, which reads them anyway.

use super::{ClauseId, Cursor, Database, TableId};
use crate::store::{SiteKind, Store};

const SMALLEST_SWEEP: usize = 64;
/// Keeping this many bytes counts as much as one step.
const BYTES_PER_STEP: usize = 32;

#[derive(Default)]
pub struct Erased {
    clauses: Vec<(TableId, ClauseId)>,
    /// The steps that they have cost since the last sweep, and the steps that it took.
    waste: usize,
    last_effort: usize,
}

impl Erased {
    #[inline(always)]
    pub fn note_detour(&mut self) {
        self.waste += 1;
    }
}

impl Database {
    /// Erasing a clause twice does nothing. A cursor outside a choice point must not be at an erased clause.
    #[inline]
    pub fn erase(&mut self, store: &mut Store, table: TableId, id: ClauseId) {
        if self[table][id].is_erased() {
            return;
        }
        let now = self.advance();
        if !self[table].erase(store, id, now) {
            self.erased.waste += 1 + self[table][id].record.bytes() / BYTES_PER_STEP;
            self.erased.clauses.push((table, id));
            if self.erased.waste > self.erased.last_effort + SMALLEST_SWEEP {
                self.sweep(store);
            }
        }
    }

    /// Frees the erased clauses that no cursor sees.
    pub fn sweep(&mut self, store: &mut Store) {
        if self.erased.clauses.is_empty() {
            return;
        }
        let mut choices = 0;
        let kept = store.choices().inspect(|_| choices += 1).filter(|choice| choice.site().kind == SiteKind::Cursor);
        let mut cursors: Vec<_> = kept.map(Cursor::kept_by).map(|cursor| (cursor.table, cursor.generation)).collect();
        cursors.sort_unstable();
        self.erased.clauses.retain(|&(id, clause)| {
            let table = &mut self.tables[id.index()];
            let (born, died) = ((id, table[clause].born), (id, table[clause].died));
            let is_seen = cursors.get(cursors.partition_point(|&cursor| cursor < born)).is_some_and(|&it| it < died);
            if !is_seen {
                table.release(store, clause);
            }
            is_seen
        });
        self.erased.waste = 0;
        self.erased.last_effort = choices + 2 * self.erased.clauses.len();
    }
}
