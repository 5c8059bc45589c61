//! What the library's list predicates leave to Rust: finding the end of a list.

use crate::builtins::arguments::{natural, optional, skip_list};
use crate::builtins::{Runtime, builtins};
use crate::store::{Cell, Error, Result, Tag};

builtins! {
    "$length" / 4 => length;
}

/// The checks of `length/2`, then how many elements the list has, and what follows them.
fn length(Runtime { store, .. }: &mut Runtime, [list, wanted, count, tail]: [Cell; 4]) -> Result<bool> {
    let known = optional(wanted, natural)?;
    let (length, end) = skip_list(list);
    if end.tag() == Tag::List && known.is_none() {
        return Err(Error::cyclic());
    }
    // A list that ends in its own length would be lengthened for ever.
    if end.is_var() && (end == wanted || known.is_some_and(|known| known > Cell::MAX_INT as usize)) {
        return Err(Error::memory());
    }
    Ok(store.unify(count, Cell::int(length as i64)) && store.unify(tail, end))
}
