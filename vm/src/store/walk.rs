//! Finding the variables of a term, and its cycles, in time linear in the cells that it holds.

use super::{Cell, Compound, Result, Store, Tag};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

/// A walk shorter than this is not worth checking for repeats.
const SHORT_WALK: usize = 1 << 10;
/// What a compound costs in a stack or a hash table, at most.
const ENTRY_BYTES: usize = 32;

/// Goes through a term from left to right. Once it finds that compounds repeat, it enters each only once.
struct Walk {
    /// Compounds with arguments left, and the index of the next.
    pending: SmallVec<[(Compound, usize); 16]>,
    next: Option<Cell>,
    steps: usize,
    /// Brent's cycle detection, as in `ListWalk`.
    landmark: Cell,
    entered: Option<FxHashSet<Cell>>,
}

impl Walk {
    fn new(term: Cell) -> Walk {
        Walk { pending: SmallVec::new(), next: Some(term), steps: 0, landmark: Cell::NIL, entered: None }
    }

    #[inline]
    fn next_variable(&mut self, store: &Store) -> Result<Option<Cell>> {
        while let Some(term) = self.next.take().or_else(|| self.next_argument()) {
            let term = term.deref();
            if term.tag() == Tag::Ref {
                return Ok(Some(term));
            }
            let Some(compound) = term.as_compound() else { continue };
            self.steps += 1;
            if self.steps < SHORT_WALK || self.should_enter(store, term)? {
                self.next = Some(compound.arg(0));
                if compound.arity() > 1 {
                    self.pending.push((compound, 1));
                }
            }
        }
        Ok(None)
    }

    #[inline(always)]
    fn next_argument(&mut self) -> Option<Cell> {
        let (compound, index) = self.pending.last_mut()?;
        let argument = compound.arg(*index);
        *index += 1;
        if *index == compound.arity() {
            self.pending.pop();
        }
        Some(argument)
    }

    fn should_enter(&mut self, store: &Store, term: Cell) -> Result<bool> {
        if self.steps.is_multiple_of(SHORT_WALK) {
            let entries = self.pending.len() + self.entered.as_ref().map_or(0, FxHashSet::len);
            store.check_room(entries * ENTRY_BYTES)?;
        }
        if self.entered.is_some() || term == self.landmark || self.steps > store.heap_bytes() / size_of::<Cell>() {
            return Ok(self.entered.get_or_insert_default().insert(term));
        }
        if self.steps.is_power_of_two() {
            self.landmark = term;
        }
        Ok(true)
    }
}

pub fn is_ground(store: &Store, term: Cell) -> Result<bool> {
    Ok(Walk::new(term).next_variable(store)?.is_none())
}

/// Each variable once, in the order of first occurrence.
pub fn variables(store: &mut Store, term: Cell) -> Result<SmallVec<[Cell; 16]>> {
    store.tentatively(|store| {
        let (mut walk, mut found) = (Walk::new(term), SmallVec::new());
        while let Some(variable) = walk.next_variable(store)? {
            // Bound for the time being, it is not found again.
            store.unify(variable, Cell::NIL);
            found.push(variable);
        }
        Ok(found)
    })
}

pub fn is_acyclic(store: &Store, term: Cell) -> Result<bool> {
    let mut walk = Walk::new(term);
    while walk.entered.is_none() && walk.next_variable(store)?.is_some() {}
    if walk.entered.is_none() { Ok(true) } else { is_only_shared(store, term) }
}

/// Tells repeats that are shared parts from those that are cycles.
fn is_only_shared(store: &Store, term: Cell) -> Result<bool> {
    let mut is_on_path = FxHashMap::default();
    let mut path = Vec::new();
    let mut next = Some(term);
    loop {
        if let Some(term) = next.map(Cell::deref)
            && let Some(compound) = term.as_compound()
        {
            match is_on_path.get(&term) {
                Some(true) => return Ok(false),
                Some(false) => {}
                None => {
                    store.check_room((is_on_path.len() + path.len()) * ENTRY_BYTES)?;
                    is_on_path.insert(term, true);
                    path.push((term, compound.args()));
                }
            }
        }
        let Some((term, arguments)) = path.last_mut() else { return Ok(true) };
        next = arguments.next();
        if next.is_none() {
            is_on_path.insert(*term, false);
            path.pop();
        }
    }
}
