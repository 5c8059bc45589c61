//! The predicate table and the index table. A call sees the clauses that there were when it began.

use crate::store::{Atom, Cell, Result, Store, View};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::{SmallVec, smallvec};
use std::collections::{BTreeMap, BTreeSet};

/// About what a clause's place in one list costs.
const ENTRY_BYTES: usize = 64;
/// Retracted clauses are not swept before there are this many.
const FEWEST_TO_SWEEP: usize = 64;

/// Rises at each change. A clause is known by the time at which it was added.
pub type Time = u64;
/// The bits of each part's constant or functor.
pub type Key = SmallVec<[u64; 2]>;
/// A row of `Clauses::lists`.
type List = usize;

#[derive(Clone, Copy)]
pub struct Predicate(pub u32);

/// Which indexed calls reach a clause that has no key.
#[derive(Clone, Copy)]
pub enum Joins {
    AnyKey,
    /// Those whose key some clause has had.
    KnownKeys,
}

struct Definition {
    name: Atom,
    /// The first of its three lists: all clauses, then those of each kind of `Joins`.
    all: List,
    keyed: FxHashMap<Key, List>,
    by_address: BTreeSet<(u32, Time)>,
}

impl Definition {
    fn keyless(&self, joins: Joins) -> List {
        self.all + 1 + joins as usize
    }
}

/// The clauses that a call has yet to try.
#[derive(Clone, Copy)]
pub struct Cursor {
    pub predicate: Predicate,
    list: List,
    from: Time,
    pub began: Time,
}

impl Cursor {
    pub fn cells(self) -> [Cell; 4] {
        [self.predicate.0.into(), self.list as i64, self.from as i64, self.began as i64].map(Cell::int)
    }

    pub fn of(cells: [Cell; 4]) -> Cursor {
        let [predicate, list, from, began] = cells.map(|cell| cell.small_value() as u64);
        Cursor { predicate: Predicate(predicate as u32), list: list as List, from, began }
    }
}

#[derive(Default)]
pub struct Clauses {
    now: Time,
    by_name: FxHashMap<Atom, Predicate>,
    definitions: Vec<Definition>,
    keys: FxHashMap<u32, FxHashSet<Key>>,
    /// The address of each clause.
    lists: Vec<BTreeMap<Time, u32>>,
    /// What has left a list, with its address and the time at which it left.
    retracted: BTreeMap<(List, Time), (u32, Time)>,
    sweep_at: usize,
}

/// None for a variable. No declared key has a float or a big integer, so those share a value.
pub fn key_part(term: Cell) -> Option<u64> {
    match term.view() {
        View::Var => None,
        View::Atom(_) | View::Int(_) => Some(term.deref().bits()),
        View::Compound(compound) => Some(compound.functor.key().bits()),
        View::Float(_) | View::Big(_) => Some(0),
    }
}

impl Clauses {
    pub fn predicate(&mut self, name: Atom) -> Predicate {
        *self.by_name.entry(name).or_insert_with(|| {
            let (all, keyed, by_address) = (self.lists.len(), Default::default(), Default::default());
            self.lists.resize(all + 3, BTreeMap::new());
            self.definitions.push(Definition { name, all, keyed, by_address });
            Predicate(self.definitions.len() as u32 - 1)
        })
    }

    pub fn name(&self, predicate: Predicate) -> Atom {
        self.definitions[predicate.0 as usize].name
    }

    pub fn declare_key(&mut self, address: u32, key: Key) {
        self.keys.entry(address).or_default().insert(key);
    }

    /// The lists that a clause at `address` belongs in.
    fn lists_of(&mut self, predicate: Predicate, address: u32, joins: &[Joins]) -> SmallVec<[List; 4]> {
        let definition = &mut self.definitions[predicate.0 as usize];
        let mut lists = smallvec![definition.all];
        let Some(keys) = self.keys.get(&address) else {
            lists.extend(joins.iter().map(|&joins| definition.keyless(joins)));
            return lists;
        };
        lists.extend(keys.iter().map(|key| {
            *definition.keyed.entry(key.clone()).or_insert_with(|| {
                self.lists.push(BTreeMap::new());
                self.lists.len() - 1
            })
        }));
        lists
    }

    pub fn add(&mut self, store: &mut Store, predicate: Predicate, address: u32, joins: Joins) -> Result<()> {
        let lists = self.lists_of(predicate, address, &[joins]);
        store.charge(lists.len() * ENTRY_BYTES)?;
        self.now += 1;
        self.definitions[predicate.0 as usize].by_address.insert((address, self.now));
        lists.into_iter().for_each(|list| _ = self.lists[list].insert(self.now, address));
        Ok(())
    }

    /// Whether there was such a clause.
    pub fn retract(&mut self, predicate: Predicate, address: u32) -> bool {
        let by_address = &mut self.definitions[predicate.0 as usize].by_address;
        let Some(&(_, added)) = by_address.range((address, 0)..=(address, Time::MAX)).next() else { return false };
        by_address.remove(&(address, added));
        self.now += 1;
        for list in self.lists_of(predicate, address, &[Joins::AnyKey, Joins::KnownKeys]) {
            if self.lists[list].remove(&added).is_some() {
                self.retracted.insert((list, added), (address, self.now));
            }
        }
        true
    }

    pub fn wants_sweep(&self) -> bool {
        self.retracted.len() >= self.sweep_at
    }

    /// Forgets the retracted clauses that no call can see. `calls` has a start time, or None, for each choice point.
    pub fn sweep(&mut self, store: &mut Store, calls: impl Iterator<Item = Option<Time>>) {
        let mut choices = 0;
        let calls: BTreeSet<Time> = calls.inspect(|_| choices += 1).flatten().collect();
        let before = self.retracted.len();
        self.retracted.retain(|&(_, added), &mut (_, left)| calls.range(added..left).next().is_some());
        store.refund((before - self.retracted.len()) * ENTRY_BYTES);
        self.sweep_at = 2 * self.retracted.len() + choices + FEWEST_TO_SWEEP;
    }

    /// Begins a call. Without a key, or if the predicate has none, it tries every clause.
    pub fn select(&self, predicate: Predicate, key: Option<&[u64]>) -> Cursor {
        let definition = &self.definitions[predicate.0 as usize];
        let list = match key.filter(|_| !definition.keyed.is_empty()) {
            Some(key) => definition.keyed.get(key).copied().unwrap_or(definition.keyless(Joins::AnyKey)),
            None => definition.all,
        };
        Cursor { predicate, list, from: 0, began: self.now }
    }

    /// The address of the cursor's first clause, and the cursor after it if that has another.
    pub fn next(&self, cursor: Cursor) -> Option<(u32, Option<Cursor>)> {
        let (added, address) = self.first(cursor)?;
        let second = self.first(Cursor { from: added + 1, ..cursor });
        Some((address, second.map(|(from, _)| Cursor { from, ..cursor })))
    }

    fn first(&self, cursor: Cursor) -> Option<(Time, u32)> {
        let definition = &self.definitions[cursor.predicate.0 as usize];
        let own = self.first_in(cursor.list, cursor);
        let keyless = [Joins::AnyKey, Joins::KnownKeys].map(|joins| definition.keyless(joins));
        if cursor.list <= keyless[1] {
            return own;
        }
        keyless.into_iter().filter_map(|list| self.first_in(list, cursor)).chain(own).min()
    }

    fn first_in(&self, list: List, Cursor { from, began, .. }: Cursor) -> Option<(Time, u32)> {
        let present = self.lists[list].range(from..).next().map(|(&added, &address)| (added, address));
        let present = present.filter(|&(added, _)| added <= began);
        let until = present.map_or(began, |(added, _)| added);
        if began == self.now || from > until {
            return present;
        }
        let seen = self.retracted.range((list, from)..=(list, until)).find(|(_, (_, left))| *left > began);
        seen.map(|(&(_, added), &(address, _))| (added, address)).or(present)
    }
}
