//! The built-ins on the text of atoms and numbers.

pub mod characters;
pub mod convert;
mod cursors;
pub mod inspect;
pub mod join;
pub mod slice;

use crate::store::{Atom, Cell, Error, Result, Store, View};
use std::fmt::Write;

/// What these built-ins remember between calls.
#[derive(Default)]
pub struct State {
    /// Where new text is put together, kept to spare allocations.
    buffer: String,
    cursors: cursors::Cursors,
    /// The number that `new_atom/1,2` last used.
    new_atoms: u64,
}

/// A buffer that has grown past this is not kept.
const KEPT_BYTES: usize = 1 << 12;

impl State {
    /// Lends an empty buffer to `build`.
    #[inline]
    fn with_buffer<T>(&mut self, build: impl FnOnce(&mut String) -> T) -> T {
        let built = build(&mut self.buffer);
        self.buffer.clear();
        self.buffer.shrink_to(KEPT_BYTES);
        built
    }
}

/// Unifies `term` with the atom that has this text.
#[inline]
pub(super) fn unify_text(store: &mut Store, term: Cell, text: &str) -> Result<bool> {
    if !term.is_var() {
        return Ok(term.as_atom().is_some_and(|atom| &**store.atoms.text(atom) == text));
    }
    store.check_room(text.len())?;
    let atom = store.atom_cell(text);
    Ok(store.unify(term, atom))
}

/// Appends the text of an atom or a number.
#[inline]
fn append_atomic(store: &Store, term: Cell, text: &mut String) -> Result<()> {
    match term.view() {
        View::Atom(atom) => append_atom(store, atom, text)?,
        View::Int(value) => _ = write!(text, "{value}"),
        View::Big(big) => _ = write!(text, "{}", big.value()),
        View::Float(value) => _ = write!(text, "{}", wam_syntax::float(value)),
        View::Var | View::Compound(_) => return Err(Error::expected("atomic", term)),
    }
    store.check_room(text.len())
}

#[inline]
fn append_atom(store: &Store, atom: Atom, text: &mut String) -> Result<()> {
    let more = store.atoms.text(atom);
    // The text will be held twice: in the buffer, and as an atom.
    store.check_room(2 * (text.len() + more.len()))?;
    text.push_str(more);
    Ok(())
}
