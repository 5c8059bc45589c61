//! One predicate's clauses: the places that hold them, and the indexes that are kept up to date with them.

use super::clause::{Clause, ClauseId, End, Form, Generation};
use super::index::{Basis, Index};
use crate::store::{Atom, Error, Functor, Record, Result, Store};

const MOST_INDEXES: usize = 12;
/// An emptied table keeps this many places for its next clauses.
const KEPT_PLACES: usize = 64;

pub struct Table {
    /// Where the goals of its rules are looked up.
    pub module: Atom,
    pub functor: Functor,
    /// The file whose consulting defined the predicate.
    pub source: Option<Atom>,
    pub(super) clauses: Vec<Clause>,
    free: Vec<ClauseId>,
    /// The first has `Basis::Order`. Cursors know the others by their positions, which last until the table is empty.
    pub(super) indexes: Vec<Index>,
    /// When a cursor on it was last left in a choice point. No cursor sees a younger clause.
    pub(super) last_suspended: Generation,
}

impl Table {
    pub(super) fn new(module: Atom, functor: Functor) -> Table {
        let never = Generation::default();
        let indexes = vec![Index::new(Basis::Order, never)];
        Table { module, functor, source: None, clauses: Vec::new(), free: Vec::new(), indexes, last_suspended: never }
    }

    /// How many clauses are not erased.
    #[inline]
    pub fn length(&self) -> usize {
        self.indexes[0].unkeyed.length as usize
    }

    /// The clauses that are not erased, in order.
    pub fn ids(&self) -> impl Iterator<Item = ClauseId> {
        let Index { links, unkeyed, .. } = &self.indexes[0];
        let linked = std::iter::successors(Some(unkeyed.first), |id| Some(links.get(id.index())?.next));
        linked.filter(|id| self.clauses.get(id.index()).is_some_and(|clause| !clause.is_erased()))
    }

    #[inline]
    fn bytes_for(&self, record: &Record) -> usize {
        record.bytes() + size_of::<Clause>() + (self.indexes.len() - 1) * Index::CLAUSE_BYTES
    }

    #[inline]
    pub(super) fn add(&mut self, store: &mut Store, clause: Clause, end: End) -> Result<ClauseId> {
        if self.free.is_empty() && self.clauses.len() == ClauseId::NONE.index() {
            return Err(Error::memory());
        }
        store.charge(self.bytes_for(&clause.record))?;
        let id = self.free.pop().unwrap_or(ClauseId(self.clauses.len() as u32));
        self.indexes.iter_mut().for_each(|index| index.insert(id, &clause.record, end));
        match self.clauses.get_mut(id.index()) {
            Some(place) => *place = clause,
            None => self.clauses.push(clause),
        }
        Ok(id)
    }

    /// Hides a clause from the calls to come. Returns whether it could also be freed.
    #[inline]
    pub(super) fn erase(&mut self, store: &mut Store, id: ClauseId, now: Generation) -> bool {
        self.clauses[id.index()].died = now;
        let clause = &self.clauses[id.index()];
        let is_unseen = clause.born > self.last_suspended;
        for index in &mut self.indexes {
            index.change(&clause.record, |chain, links| {
                chain.note_erasure(links, &self.clauses);
                if is_unseen {
                    chain.unlink(links, id);
                }
            });
        }
        if is_unseen {
            self.vacate(store, id);
        }
        is_unseen
    }

    /// Frees an erased clause that no cursor sees any more.
    pub(super) fn release(&mut self, store: &mut Store, id: ClauseId) {
        let clause = &self.clauses[id.index()];
        for index in self.indexes.iter_mut().filter(|index| index.made < clause.died) {
            index.change(&clause.record, |chain, links| chain.unlink(links, id));
        }
        self.vacate(store, id);
    }

    #[inline]
    fn vacate(&mut self, store: &mut Store, id: ClauseId) {
        let clause = &mut self.clauses[id.index()];
        let record = std::mem::take(&mut clause.record);
        clause.form = Form::Fact;
        store.refund(self.bytes_for(&record));
        self.free.push(id);
        if self.free.len() == self.clauses.len() && self.clauses.len() > KEPT_PLACES {
            *self = Table { source: self.source, ..Table::new(self.module, self.functor) };
        }
    }

    /// The position of an index, which is made now if need be. None if there is no room for it.
    #[inline]
    pub(super) fn index_on(&mut self, store: &mut Store, basis: Basis, now: Generation) -> Option<usize> {
        self.indexes.iter().position(|index| index.basis == basis).or_else(|| self.add_index(store, basis, now))
    }

    #[cold]
    fn add_index(&mut self, store: &mut Store, basis: Basis, now: Generation) -> Option<usize> {
        let bytes = (self.clauses.len() - self.free.len()) * Index::CLAUSE_BYTES;
        if self.indexes.len() == MOST_INDEXES || bytes > store.free_bytes() / 2 {
            return None;
        }
        store.charge(bytes).ok()?;
        let index = Index::of(basis, now, self.length(), self.ids().map(|id| (id, &self[id].record)));
        self.indexes.push(index);
        Some(self.indexes.len() - 1)
    }
}

impl std::ops::Index<ClauseId> for Table {
    type Output = Clause;

    #[inline(always)]
    fn index(&self, id: ClauseId) -> &Clause {
        &self.clauses[id.index()]
    }
}

impl std::ops::IndexMut<ClauseId> for Table {
    #[inline(always)]
    fn index_mut(&mut self, id: ClauseId) -> &mut Clause {
        &mut self.clauses[id.index()]
    }
}
