//! What `show_goal` and `show_term` call.

use super::{Runtime, builtins};
use crate::store::{Cell, Result, Shared};

builtins! {
    "$show" / 1 => show;
}

fn show(runtime: &mut Runtime, [term]: [Cell; 1]) -> Result<bool> {
    let shown = runtime.store.list([term], runtime.store.shared(Shared::Shown))?;
    runtime.store.set_shared(Shared::Shown, shown)?;
    Ok(true)
}
