//! Checking the arguments of a built-in, with the errors that the standard gives for each kind.

use super::{Runtime, builtins};
use crate::store::{Atom, Cell, Compound, Error, ErrorKind, ListWalk, Result, Store, Tag, View};
use dashu_int::IBig;
use smallvec::SmallVec;

builtins! {
    "$must_be" / 2 => must_be;
}

pub type Cells = SmallVec<[Cell; 16]>;

#[inline]
pub fn atom(term: Cell) -> Result<Atom> {
    term.as_atom().ok_or_else(|| Error::expected("atom", term))
}

#[inline]
pub fn compound(term: Cell) -> Result<Compound> {
    term.as_compound().ok_or_else(|| Error::expected("compound", term))
}

/// An integer too large for a cell stands as the largest or smallest, which any check of a range refuses.
#[inline]
pub fn integer(term: Cell) -> Result<i64> {
    match term.view() {
        View::Int(value) => Ok(value),
        View::Big(big) => Ok(if big.is_negative() { i64::MIN } else { i64::MAX }),
        _ => Err(Error::expected("integer", term)),
    }
}

/// The value of an integer of any size.
pub fn exact(term: Cell) -> Option<IBig> {
    match term.view() {
        View::Int(value) => Some(value.into()),
        View::Big(big) => Some(big.value()),
        _ => None,
    }
}

#[inline]
pub fn natural(term: Cell) -> Result<usize> {
    usize::try_from(integer(term)?).map_err(|_| Error::domain("not_less_than_zero", term))
}

/// Checks an argument that may also be unbound.
#[inline]
pub fn optional<T>(term: Cell, check: impl FnOnce(Cell) -> Result<T>) -> Result<Option<T>> {
    if term.is_var() { Ok(None) } else { check(term).map(Some) }
}

/// Fails unless a walk over `list` that ended at `tail` found a whole list.
#[inline]
pub fn check_end(list: Cell, tail: Cell) -> Result<()> {
    match tail.tag() {
        _ if tail == Cell::NIL => Ok(()),
        Tag::Ref => Err(Error::instantiation()),
        Tag::List => Err(Error::cyclic()),
        _ => Err(ErrorKind::Type("list", list).into()),
    }
}

/// How many elements `list` has, and what follows them.
#[inline]
pub fn skip_list(list: Cell) -> (usize, Cell) {
    let mut walk = ListWalk::new(list);
    (walk.by_ref().count(), walk.tail())
}

/// Accepts a list, or one that ends in a variable.
#[inline]
pub fn check_partial_list(list: Cell) -> Result<()> {
    optional(skip_list(list).1, |tail| check_end(list, tail)).map(drop)
}

/// The elements of a list, dereferenced.
pub fn list(store: &Store, list: Cell) -> Result<Cells> {
    let (length, tail) = skip_list(list);
    check_end(list, tail)?;
    store.check_room(length * size_of::<Cell>())?;
    let mut elements = Cells::with_capacity(length);
    elements.extend(ListWalk::new(list).map(Cell::deref));
    Ok(elements)
}

/// The same checks for the library.
fn must_be(runtime: &mut Runtime, [kind, term]: [Cell; 2]) -> Result<bool> {
    match &**runtime.store.atoms.text(atom(kind)?) {
        "integer" => _ = integer(term)?,
        "natural" => _ = natural(term)?,
        "atom" => _ = atom(term)?,
        "callable" => _ = term.as_callable().ok_or_else(|| Error::expected("callable", term))?,
        "list" => check_end(term, skip_list(term).1)?,
        "list_or_partial" => check_partial_list(term)?,
        _ => return Err(Error::domain("type", kind)),
    }
    Ok(true)
}
