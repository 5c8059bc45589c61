//! Which atoms there are, and whether one needs quotes.

use crate::builtins::options::atom_text;
use crate::builtins::{Runtime, builtins};
use crate::store::{Cell, Result};

builtins! {
    "$atoms" / 1 => atoms;
    "$needs_quotes" / 1 => |runtime, [atom]| Ok(wam_syntax::needs_quotes(atom_text(&runtime.store, atom)?));
}

/// The candidates of `current_atom/1`.
fn atoms(Runtime { store, .. }: &mut Runtime, [list]: [Cell; 1]) -> Result<bool> {
    let shown = store.atoms.all().filter(|&atom| !store.atoms.text(atom).starts_with('$'));
    let shown: Vec<_> = shown.map(Cell::atom).collect();
    let shown = store.list(shown, Cell::NIL)?;
    Ok(store.unify(list, shown))
}
