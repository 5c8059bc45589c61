//! Joining atoms, splitting them, and making new ones.

use super::{append_atom, append_atomic, unify_text};
use crate::builtins::arguments::{Cells, atom, check_end, check_partial_list, optional};
use crate::builtins::{Runtime, builtins};
use crate::store::{Cell, Error, ErrorKind, ListWalk, Result, Store};

builtins! {
    /// `atomic_list_concat(+List, ?Atom)` joins the text of atoms and numbers.
    "atomic_list_concat" / 2 => |runtime, [list, whole]| join_or_split(runtime, list, "", whole);
    /// `atomic_list_concat(?List, +Separator, ?Atom)` puts `Separator` between them, or splits `Atom` at it.
    "atomic_list_concat" / 3 => atomic_list_concat;
    /// `new_atom(-Atom)` makes an atom that does not exist yet.
    "new_atom" / 1 => |runtime, [made]| new_atom(runtime, "atom_", made);
    /// `new_atom(+Prefix, -Atom)` makes one that starts with `Prefix`.
    "new_atom" / 2 => |runtime, [prefix, made]| {
        let prefix = runtime.store.atoms.text(atom(prefix)?).clone();
        new_atom(runtime, &prefix, made)
    };
    "$atom_concat" / 3 => atom_concat;
}

/// Solves `atom_concat/3`, but binds nothing if only the whole is known.
fn atom_concat(Runtime { store, text, .. }: &mut Runtime, [front, back, whole]: [Cell; 3]) -> Result<bool> {
    let known = (optional(front, atom)?, optional(back, atom)?, optional(whole, atom)?);
    if let (Some(first), Some(second), _) = known {
        return text.with_buffer(|joined| {
            append_atom(store, first, joined)?;
            append_atom(store, second, joined)?;
            unify_text(store, whole, joined)
        });
    }
    let whole = store.atoms.text(atom(whole)?).clone();
    let (unknown, rest) = match known {
        (Some(first), ..) => (back, whole.strip_prefix(&**store.atoms.text(first))),
        (_, Some(second), _) => (front, whole.strip_suffix(&**store.atoms.text(second))),
        _ => return Ok(true),
    };
    rest.map_or(Ok(false), |rest| unify_text(store, unknown, rest))
}

fn atomic_list_concat(runtime: &mut Runtime, [list, separator, whole]: [Cell; 3]) -> Result<bool> {
    let separator = atomic_text(&runtime.store, separator)?;
    join_or_split(runtime, list, &separator, whole)
}

fn atomic_text(store: &Store, term: Cell) -> Result<std::rc::Rc<str>> {
    if let Some(atom) = term.as_atom() {
        return Ok(store.atoms.text(atom).clone());
    }
    let mut text = String::new();
    append_atomic(store, term, &mut text)?;
    Ok(text.into())
}

fn join_or_split(Runtime { store, text, .. }: &mut Runtime, list: Cell, separator: &str, whole: Cell) -> Result<bool> {
    let mut walk = ListWalk::new(list);
    if walk.by_ref().any(Cell::is_var) || walk.tail().is_var() {
        check_partial_list(list)?;
        return split(store, list, separator, whole);
    }
    check_end(list, walk.tail())?;
    text.with_buffer(|joined| {
        for (index, part) in ListWalk::new(list).enumerate() {
            joined.push_str(if index == 0 { "" } else { separator });
            append_atomic(store, part, joined)?;
        }
        if whole.is_var() { unify_text(store, whole, joined) } else { Ok(*atomic_text(store, whole)? == **joined) }
    })
}

fn split(store: &mut Store, list: Cell, separator: &str, whole: Cell) -> Result<bool> {
    if separator.is_empty() {
        return Err(Error::instantiation());
    }
    let mut parts = Cells::new();
    for part in atomic_text(store, whole)?.split(separator) {
        store.check_room(size_of_val(&*parts) + part.len())?;
        parts.push(store.atom_cell(part));
    }
    let parts = store.list(parts, Cell::NIL)?;
    Ok(store.unify(list, parts))
}

fn new_atom(Runtime { store, text, .. }: &mut Runtime, prefix: &str, made: Cell) -> Result<bool> {
    if !made.is_var() {
        return Err(ErrorKind::Uninstantiation(made).into());
    }
    loop {
        text.new_atoms += 1;
        let name = format!("{prefix}{}", text.new_atoms);
        if store.atoms.find(&name).is_none() {
            return unify_text(store, made, &name);
        }
    }
}
