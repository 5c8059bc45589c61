//! The length and the parts of an atom: the deterministic steps of `sub_atom/5`.

use super::unify_text;
use crate::builtins::arguments::{atom, natural, optional};
use crate::builtins::{Runtime, builtins};
use crate::store::{Cell, Result};

builtins! {
    /// `atom_length(+Atom, ?Length)` counts the characters.
    "atom_length" / 2 => atom_length;
    "$sub_atom" / 7 => sub_atom;
    "$find_atom" / 4 => find_atom;
}

fn count(value: usize) -> Cell {
    Cell::int(value as i64)
}

fn atom_length(Runtime { store, .. }: &mut Runtime, [text, length]: [Cell; 2]) -> Result<bool> {
    let found = store.atoms.length(atom(text)?);
    optional(length, natural)?;
    Ok(store.unify(length, count(found)))
}

/// Solves `sub_atom/5` and binds `open`, if there can be only one answer. Otherwise it unifies `open` with the
/// argument to try values for, and `most` with the greatest of them.
fn sub_atom(runtime: &mut Runtime, [whole, before, length, after, part, open, most]: [Cell; 7]) -> Result<bool> {
    let Runtime { store, text: state, .. } = runtime;
    let whole = atom(whole)?;
    let (start, size, rest) = (optional(before, natural)?, optional(length, natural)?, optional(after, natural)?);
    let size = optional(part, atom)?.map(|part| store.atoms.length(part)).or(size);
    let total = store.atoms.length(whole);
    let Some(spare) = [start, size, rest].into_iter().flatten().try_fold(total, usize::checked_sub) else {
        return Ok(false);
    };
    let (start, size) = match (start, size, rest) {
        (Some(start), Some(size), _) => (start, size),
        (Some(start), None, Some(_)) => (start, spare),
        (None, Some(size), Some(_)) => (spare, size),
        _ => {
            let unknown = if start.is_none() { before } else { length };
            return Ok(store.unify(open, unknown) && store.unify(most, count(spare)));
        }
    };
    let numbers = [(before, start), (length, size), (after, total - start - size), (open, 0)];
    if !numbers.into_iter().all(|(term, value)| store.unify(term, count(value))) {
        return Ok(false);
    }
    let [from, to] = [start, start + size].map(|character| state.cursors.byte_of(&store.atoms, whole, character));
    let text = store.atoms.text(whole).clone();
    unify_text(store, part, &text[from..to])
}

/// The first place of `part` in `whole`, at `start` or later.
fn find_atom(runtime: &mut Runtime, [whole, part, start, place]: [Cell; 4]) -> Result<bool> {
    let Runtime { store, text: state, .. } = runtime;
    let (whole, part, start) = (atom(whole)?, atom(part)?, natural(start)?);
    if start > store.atoms.length(whole) {
        return Ok(false);
    }
    let rest = &store.atoms.text(whole)[state.cursors.byte_of(&store.atoms, whole, start)..];
    let Some(skipped) = rest.find(&**store.atoms.text(part)) else { return Ok(false) };
    let found = start + rest[..skipped].chars().count();
    Ok(store.unify(place, count(found)))
}
