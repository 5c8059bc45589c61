//! The steps of `findall/3` and its kin, on the store's innermost bag.

use super::arguments::check_partial_list;
use super::{Runtime, builtins};
use crate::store::{Cell, Result};

builtins! {
    "$open_bag" / 1 => open;
    "$add_to_bag" / 1 => |runtime, [term]| runtime.store.add_to_bag(term);
    "$empty_bag" / 1 => empty;
    "$close_bag" / 2 => close;
}

/// `list` is where the solutions will go.
fn open(runtime: &mut Runtime, [list]: [Cell; 1]) -> Result<bool> {
    check_partial_list(list)?;
    runtime.store.open_bag().map(|()| true)
}

fn empty(runtime: &mut Runtime, [list]: [Cell; 1]) -> Result<bool> {
    let contents = runtime.store.empty_bag(Cell::NIL)?;
    Ok(runtime.store.unify(list, contents))
}

fn close(runtime: &mut Runtime, [list, rest]: [Cell; 2]) -> Result<bool> {
    let contents = runtime.store.empty_bag(rest)?;
    runtime.store.close_bag();
    Ok(runtime.store.unify(list, contents))
}
