//! Comparing terms in the standard order.

use crate::builtins::arguments::{atom, optional};
use crate::builtins::{Runtime, builtins};
use crate::store::{Atom, Cell, Error, Result};
use std::cmp::Ordering;

builtins! {
    /// `?X == ?Y` holds if two terms are identical.
    "==" / 2 => |runtime, [left, right]| Ok(runtime.store.compare(left, right).is_eq());
    /// `?X \== ?Y` holds if they are not.
    "\\==" / 2 => |runtime, [left, right]| Ok(runtime.store.compare(left, right).is_ne());
    /// `?X @< ?Y` holds if `X` comes first in the standard order: variables, floats, integers, atoms, compounds.
    "@<" / 2 => |runtime, [left, right]| Ok(runtime.store.compare(left, right).is_lt());
    /// `?X @=< ?Y` holds if `X` comes first or is identical.
    "@=<" / 2 => |runtime, [left, right]| Ok(runtime.store.compare(left, right).is_le());
    /// `?X @> ?Y` holds if `X` comes last.
    "@>" / 2 => |runtime, [left, right]| Ok(runtime.store.compare(left, right).is_gt());
    /// `?X @>= ?Y` holds if `X` comes last or is identical.
    "@>=" / 2 => |runtime, [left, right]| Ok(runtime.store.compare(left, right).is_ge());
    /// `compare(?Order, ?X, ?Y)` gives `<`, `=` or `>`.
    "compare" / 3 => compare;
}

fn compare(Runtime { store, .. }: &mut Runtime, [order, left, right]: [Cell; 3]) -> Result<bool> {
    if !matches!(optional(order, atom)?, None | Some(Atom::LESS | Atom::EQUAL | Atom::GREATER)) {
        return Err(Error::domain("order", order));
    }
    let found = match store.compare(left, right) {
        Ordering::Less => Atom::LESS,
        Ordering::Equal => Atom::EQUAL,
        Ordering::Greater => Atom::GREATER,
    };
    Ok(store.unify(order, Cell::atom(found)))
}
