//! An index: a table's clauses on doubly linked chains, one for each key and one for the clauses that have none.

use super::clause::{Clause, ClauseId, End, Generation};
use crate::store::{Cell, Key, Record};
use rustc_hash::FxHashMap;
use std::collections::hash_map::Entry;

/// What an index files clauses under.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Basis {
    /// Nothing: all are on one chain.
    Order,
    /// An argument's constant or functor.
    Surface(usize),
    /// The contents of one or more arguments together.
    Deep(Positions),
}

/// A set of arguments, out of the first 64.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Positions(u64);

impl Positions {
    pub fn of(positions: impl IntoIterator<Item = usize>) -> Positions {
        Positions(positions.into_iter().fold(0, |set, position| set | 1u64.unbounded_shl(position as u32)))
    }

    pub fn count(self) -> u32 {
        self.0.count_ones()
    }

    /// One key for those of all these arguments.
    pub fn key(self, key_at: impl Fn(usize) -> Option<Key>) -> Option<Key> {
        let end = (u64::BITS - self.0.leading_zeros()) as usize;
        Key::joint((0..end).filter(|position| self.0 >> position & 1 == 1).map(key_at))
    }
}

impl Basis {
    #[inline(always)]
    fn key_of_clause(self, record: &Record) -> Option<Key> {
        match self {
            Basis::Order => None,
            Basis::Surface(position) => record.key(position),
            Basis::Deep(positions) => positions.key(|position| record.deep_key(position)),
        }
    }
}

#[derive(Clone, Copy)]
pub struct Link {
    previous: ClauseId,
    pub next: ClauseId,
}

/// Erased clauses stay linked while a cursor may see them. Those before `first` cost new calls nothing.
#[derive(Clone, Copy)]
pub struct Chain {
    /// The first clause that is not erased.
    pub first: ClauseId,
    last: ClauseId,
    /// How many are not erased.
    pub length: u32,
}

impl Chain {
    pub const EMPTY: Chain = Chain { first: ClauseId::NONE, last: ClauseId::NONE, length: 0 };

    #[inline(always)]
    fn insert(&mut self, links: &mut [Link], id: ClauseId, end: End) {
        let next = if end == End::Front { self.first } else { ClauseId::NONE };
        let previous = std::mem::replace(self.before(links, next), id);
        links[id.index()] = Link { previous, next };
        if let Some(link) = links.get_mut(previous.index()) {
            link.next = id;
        }
        if next == self.first {
            self.first = id;
        }
        self.length += 1;
    }

    /// Where the chain notes what comes before `id`, or before its end.
    #[inline(always)]
    fn before<'a>(&'a mut self, links: &'a mut [Link], id: ClauseId) -> &'a mut ClauseId {
        links.get_mut(id.index()).map_or(&mut self.last, |link| &mut link.previous)
    }

    /// One of its clauses has just been erased.
    #[inline(always)]
    pub fn note_erasure(&mut self, links: &[Link], clauses: &[Clause]) {
        self.length -= 1;
        while clauses.get(self.first.index()).is_some_and(Clause::is_erased) {
            self.first = links[self.first.index()].next;
        }
    }

    /// The clause has been erased.
    #[inline(always)]
    pub fn unlink(&mut self, links: &mut [Link], id: ClauseId) {
        let Link { previous, next } = links[id.index()];
        *self.before(links, next) = previous;
        if let Some(link) = links.get_mut(previous.index()) {
            link.next = next;
        }
    }
}

pub struct Index {
    pub basis: Basis,
    /// Clauses that were erased by then are not in it.
    pub made: Generation,
    /// One for each place of the table.
    pub links: Vec<Link>,
    keyed: FxHashMap<Key, Chain>,
    pub unkeyed: Chain,
}

impl Index {
    /// What a clause costs in an index, roughly.
    pub const CLAUSE_BYTES: usize = size_of::<Link>() + size_of::<(Cell, Chain)>() * 3 / 2;

    pub fn new(basis: Basis, made: Generation) -> Index {
        Index { basis, made, links: Vec::new(), keyed: FxHashMap::default(), unkeyed: Chain::EMPTY }
    }

    /// An index of clauses that are in order. It starts at full size, since growing would file each key again.
    pub fn of<'a>(
        basis: Basis,
        made: Generation,
        count: usize,
        clauses: impl Iterator<Item = (ClauseId, &'a Record)>,
    ) -> Index {
        let mut index = Index::new(basis, made);
        index.links.reserve(count);
        index.keyed.reserve(count);
        clauses.for_each(|(id, record)| index.insert(id, record, End::Back));
        index.keyed.shrink_to_fit();
        index
    }

    #[inline(always)]
    pub fn chain(&self, key: Key) -> Chain {
        self.keyed.get(&key).copied().unwrap_or(Chain::EMPTY)
    }

    #[inline(always)]
    pub fn insert(&mut self, id: ClauseId, record: &Record, end: End) {
        if self.links.len() <= id.index() {
            self.links.resize(id.index() + 1, Link { previous: ClauseId::NONE, next: ClauseId::NONE });
        }
        let chain = match self.basis.key_of_clause(record) {
            Some(key) => self.keyed.entry(key).or_insert(Chain::EMPTY),
            None => &mut self.unkeyed,
        };
        chain.insert(&mut self.links, id, end);
    }

    /// Changes the chain that a clause is on, and forgets the chain if that empties it.
    #[inline(always)]
    pub fn change(&mut self, record: &Record, change: impl FnOnce(&mut Chain, &mut [Link])) {
        let Some(key) = self.basis.key_of_clause(record) else { return change(&mut self.unkeyed, &mut self.links) };
        if let Entry::Occupied(mut entry) = self.keyed.entry(key) {
            change(entry.get_mut(), &mut self.links);
            if entry.get().last == ClauseId::NONE {
                entry.remove();
            }
        }
    }
}
