//! Arguments that choose: lists of options, and atoms out of a fixed set.

use super::arguments::{atom, check_end, integer, optional};
use crate::store::{Cell, Error, ListWalk, Result, Store};

/// The atoms that stand for the values of a type.
pub type Names<T> = &'static [(&'static str, T)];

pub const BOOLEANS: Names<bool> = &[("true", true), ("false", false)];

pub fn name_of<T: PartialEq>(names: Names<T>, value: T) -> &'static str {
    names.iter().find(|(_, named)| *named == value).map_or("", |(name, _)| name)
}

pub fn text_of(store: &Store, term: Cell) -> Option<&str> {
    term.as_atom().map(|atom| &**store.atoms.text(atom))
}

/// The same, for an argument that must be an atom.
pub fn atom_text(store: &Store, term: Cell) -> Result<&str> {
    Ok(store.atoms.text(atom(term)?))
}

pub fn choice<T: Copy>(store: &Store, names: Names<T>, term: Cell) -> Option<T> {
    let text = text_of(store, term)?;
    names.iter().find(|(name, _)| *name == text).map(|&(_, value)| value)
}

/// The same, for an argument that must be one of the names.
pub fn chosen<T: Copy>(store: &Store, names: Names<T>, term: Cell, domain: &'static str) -> Result<T> {
    atom(term)?;
    choice(store, names, term).ok_or_else(|| Error::domain(domain, term))
}

/// The elements of a list, dereferenced, none of which may be a variable.
pub fn bound_elements(list: Cell) -> Result<impl Iterator<Item = Cell> + Clone> {
    let mut walk = ListWalk::new(list);
    if walk.by_ref().any(Cell::is_var) {
        return Err(Error::instantiation());
    }
    check_end(list, walk.tail())?;
    Ok(ListWalk::new(list).map(Cell::deref))
}

/// Gives `accept` the name and value of each option. One that it refuses is outside `domain`, or else unbound.
pub fn each_option(
    store: &Store,
    list: Cell,
    domain: &'static str,
    mut accept: impl FnMut(&str, Cell) -> Result<Option<()>>,
) -> Result<()> {
    for option in bound_elements(list)? {
        let refused = || Error::domain(domain, option);
        let compound = option.as_compound().filter(|compound| compound.arity() == 1).ok_or_else(refused)?;
        let value = compound.arg(0).deref();
        if accept(store.atoms.text(compound.name()), value)?.is_none() {
            return Err(refused());
        }
    }
    Ok(())
}

/// The value of an option that must be bound.
pub fn bound(value: Cell) -> Result<Cell> {
    if value.is_var() { Err(Error::instantiation()) } else { Ok(value) }
}

impl super::Runtime {
    /// Gives a result to an argument that must be a variable or an integer.
    pub(super) fn unify_integer(&mut self, result: Cell, value: i64) -> Result<bool> {
        optional(result, integer)?;
        let value = self.store.integer(value)?;
        Ok(self.store.unify(result, value))
    }

    /// Gives a result to an argument that must be a variable or an atom.
    pub(super) fn unify_atom(&mut self, result: Cell, text: &str) -> Result<bool> {
        optional(result, atom)?;
        super::text::unify_text(&mut self.store, result.deref(), text)
    }
}
