//! Global arrays: the terms that describe them, building them, and finding the place that a key names.

use super::Globals;
use super::value::{Array, Rows, SHARED, Value, charged_record};
use crate::builtins::arguments::{integer, skip_list};
use crate::store::{Atom, Cell, Compound, Error, ErrorKind, ListWalk, Result, Store, View};
use smallvec::SmallVec;

/// How deep arrays may lie in arrays, and keys in the indexes of keys. Walks over both recurse.
const MOST_NESTING: usize = 64;
const NAME_BYTES: usize = 64;

fn bad_index(culprit: Cell) -> Error {
    Error::domain("g_array_index", culprit)
}

fn deeper(depth: usize) -> Result<usize> {
    if depth < MOST_NESTING { Ok(depth + 1) } else { Err(ErrorKind::Representation("max_nesting").into()) }
}

#[inline]
pub fn description(term: Cell) -> Option<Compound> {
    let names_array = |name| matches!(name, Atom::G_ARRAY | Atom::G_ARRAY_AUTO | Atom::G_ARRAY_EXTEND);
    term.as_compound().filter(|compound| names_array(compound.name()) && compound.arity() <= 2)
}

/// Makes values from terms that may describe arrays.
pub struct Builder<'a> {
    pub store: &'a mut Store,
    pub rows: &'a mut Rows,
    /// Elements are the terms themselves, not copies.
    pub shares: bool,
}

impl Builder<'_> {
    /// `depth` counts the arrays around the place. An array that is extended takes its first elements from `old`.
    pub fn build(&mut self, term: Cell, depth: usize, old: Option<&mut Array>) -> Result<Value> {
        let Some(description) = description(term) else { return self.element(term) };
        let (depth, first) = (deeper(depth)?, description.arg(0));
        let filler = description.args().nth(1).unwrap_or(Cell::int(0));
        let size = match (first.as_int(), skip_list(first)) {
            (Some(size @ 1..), _) => size as usize,
            (None, (length @ 1.., Cell::NIL)) if description.arity() == 1 => length,
            _ => return Err(bad_index(term)),
        };
        self.store.charge(size_of::<Array>())?;
        let mut array = Box::<Array>::default();
        let terms = ListWalk::new(first).chain(std::iter::repeat(filler));
        let filled = self.grow(&mut array, size, terms, depth).and_then(|()| {
            let grows = description.name() == Atom::G_ARRAY_AUTO;
            array.filler = grows.then(|| charged_record(self.store, filler)).transpose()?;
            Ok(())
        });
        if let Err(error) = filled {
            self.rows.release(self.store, Value::Array(array));
            return Err(error);
        }
        if let Some(old) = old.filter(|_| description.name() == Atom::G_ARRAY_EXTEND) {
            array.elements.iter_mut().zip(&mut old.elements).for_each(|(new, old)| std::mem::swap(new, old));
        }
        Ok(Value::Array(array))
    }

    /// The same for an assignment that can be undone, which must leave `old` as it is.
    pub fn build_beside(&mut self, term: Cell, depth: usize, old: &mut Value) -> Result<Value> {
        let mut copy = Value::Unset;
        if description(term).is_some_and(|it| it.name() == Atom::G_ARRAY_EXTEND) && old.array(self.store).is_some() {
            let contents = old.read(self.store)?.unwrap_or(Cell::NIL);
            copy = self.build(contents, depth, None)?;
        }
        let built = self.build(term, depth, copy.array(self.store));
        self.rows.release(self.store, copy);
        built
    }

    fn element(&mut self, term: Cell) -> Result<Value> {
        if !self.shares || !term.deref().is_pointer() {
            return Value::of(self.store, term);
        }
        let mut value = Value::Unset;
        self.rows.link_term(self.store, &mut value, SHARED, term).map(|()| value)
    }

    fn grow(&mut self, array: &mut Array, size: usize, terms: impl Iterator<Item = Cell>, depth: usize) -> Result<()> {
        let old = array.elements.len();
        self.store.charge((size - old).saturating_mul(size_of::<Value>()))?;
        array.elements.reserve_exact(size - old);
        let filled = terms.take(size - old).try_for_each(|term| {
            array.elements.push(self.build(term, depth, None)?);
            Ok(())
        });
        self.store.refund((size - array.elements.len()) * size_of::<Value>());
        filled
    }
}

impl Globals {
    /// The variable or element that `key` names, and how many arrays lie around it.
    #[inline]
    pub(super) fn place(&mut self, store: &mut Store, key: Cell) -> Result<(&mut Value, &mut Rows, usize)> {
        match key.view() {
            View::Atom(name) => self.variable(store, name).map(|(place, rows)| (place, rows, 0)),
            _ => self.element(store, key, 0),
        }
    }

    #[inline]
    pub(super) fn variable(&mut self, store: &mut Store, name: Atom) -> Result<(&mut Value, &mut Rows)> {
        use std::collections::hash_map::Entry;
        let place = match self.variables.entry(name) {
            Entry::Occupied(entry) => entry.into_mut(),
            Entry::Vacant(entry) => store.charge(NAME_BYTES).map(|()| entry.insert(Value::Unset))?,
        };
        Ok((place, &mut self.rows))
    }

    fn element(&mut self, store: &mut Store, key: Cell, nesting: usize) -> Result<(&mut Value, &mut Rows, usize)> {
        let path = key.as_callable().ok_or_else(|| Error::expected("callable", key))?;
        let mut indexes = SmallVec::<[usize; 4]>::new();
        for index in path.args() {
            let index = match index.view() {
                View::Int(index) => index,
                View::Atom(_) | View::Compound(_) => {
                    let value = self.element(store, index, deeper(nesting)?)?.0.read(store)?;
                    value.map_or(Ok(0), integer)?
                }
                _ => -1,
            };
            indexes.push(usize::try_from(index).map_err(|_| bad_index(key))?);
        }
        let (mut place, rows) = self.variable(store, path.name())?;
        for (depth, index) in (1..).zip(indexes) {
            let array = place.array(store).ok_or_else(|| bad_index(key))?;
            if index >= array.elements.len() {
                let filler = store.instantiate(array.filler.as_ref().ok_or_else(|| bad_index(key))?)?(0);
                let size = (index + 1).checked_next_power_of_two().ok_or_else(Error::memory)?;
                Builder { store, rows, shares: false }.grow(array, size, std::iter::repeat(filler), depth)?;
            }
            place = &mut array.elements[index];
        }
        Ok((place, rows, path.arity()))
    }
}
