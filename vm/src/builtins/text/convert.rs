//! Converting between atoms, numbers, and lists of characters or codes.

use super::characters::Form::{self, Chars, Codes};
use super::{append_atomic, unify_text};
use crate::builtins::arguments::{atom, optional};
use crate::builtins::{Runtime, builtins};
use crate::store::{Cell, Error, ErrorKind, Result, Store, Tag};
use wam_syntax::{Number, parse_number};

builtins! {
    /// `atom_chars(?Atom, ?Chars)` relates an atom and the list of its characters.
    "atom_chars" / 2 => |runtime, terms| atom_list(runtime, terms, Chars);
    /// `atom_codes(?Atom, ?Codes)` relates an atom and the list of its character codes.
    "atom_codes" / 2 => |runtime, terms| atom_list(runtime, terms, Codes);
    /// `number_chars(?Number, ?Chars)` reads or writes a number. Other text is a syntax error.
    "number_chars" / 2 => |runtime, terms| number_list(runtime, terms, Chars);
    /// `number_codes(?Number, ?Codes)` does so with codes.
    "number_codes" / 2 => |runtime, terms| number_list(runtime, terms, Codes);
    /// `number_atom(?Number, ?Atom)` does so with an atom.
    "number_atom" / 2 => |runtime, [number, text]| number_atom(runtime, number, text, read_number);
    /// `atom_number(?Atom, ?Number)` is `number_atom/2`, but fails on other text.
    "atom_number" / 2 => |runtime, [text, number]| number_atom(runtime, number, text, number_if_any);
    /// `name(?Atomic, ?Codes)` is `number_codes/2` if the text is a number, and `atom_codes/2` if not.
    "name" / 2 => name;
}

fn number(term: Cell) -> Result<()> {
    if matches!(term.tag(), Tag::Int | Tag::Big | Tag::Float) { Ok(()) } else { Err(Error::expected("number", term)) }
}

fn build(store: &mut Store, number: Number) -> Result<Cell> {
    match number {
        Number::Integer(value) => store.integer(value),
        Number::BigInteger(value) => store.big_integer(&value),
        Number::Float(value) => store.float(value),
    }
}

/// Never None.
fn read_number(store: &mut Store, text: &str) -> Result<Option<Cell>> {
    build(store, parse_number(text).map_err(|_| ErrorKind::Syntax("illegal_number".into()))?).map(Some)
}

fn number_if_any(store: &mut Store, text: &str) -> Result<Option<Cell>> {
    parse_number(text).ok().map(|number| build(store, number)).transpose()
}

fn atom_list(Runtime { store, text, .. }: &mut Runtime, [term, list]: [Cell; 2], form: Form) -> Result<bool> {
    if let Some(atom) = optional(term, atom)? {
        form.read_partial(store, list, None)?;
        let made = form.list(store, &store.atoms.text(atom).clone(), Cell::NIL)?;
        return Ok(store.unify(list, made));
    }
    text.with_buffer(|text| {
        form.read(store, list, text)?;
        unify_text(store, term, text)
    })
}

/// Reads the list by `read` if its text is all there, and otherwise writes `term`.
fn read_or_write(
    Runtime { store, text, .. }: &mut Runtime,
    [term, list]: [Cell; 2],
    form: Form,
    read: impl FnOnce(&mut Store, &str) -> Result<bool>,
) -> Result<bool> {
    text.with_buffer(|text| {
        if form.read_partial(store, list, Some(text))? {
            return read(store, text);
        }
        text.clear();
        append_atomic(store, term, text)?;
        let made = form.list(store, text, Cell::NIL)?;
        Ok(store.unify(list, made))
    })
}

fn number_list(runtime: &mut Runtime, [term, list]: [Cell; 2], form: Form) -> Result<bool> {
    optional(term, number)?;
    read_or_write(runtime, [term, list], form, |store, text| {
        Ok(read_number(store, text)?.is_some_and(|value| store.unify(term, value)))
    })
}

fn name(runtime: &mut Runtime, [term, list]: [Cell; 2]) -> Result<bool> {
    if term.as_compound().is_some() {
        return Err(Error::expected("atomic", term));
    }
    read_or_write(runtime, [term, list], Codes, |store, text| match number_if_any(store, text)? {
        Some(value) if term.as_atom().is_none() => Ok(store.unify(term, value)),
        _ => unify_text(store, term, text),
    })
}

fn number_atom(
    Runtime { store, text, .. }: &mut Runtime,
    value: Cell,
    name: Cell,
    read: fn(&mut Store, &str) -> Result<Option<Cell>>,
) -> Result<bool> {
    optional(value, number)?;
    if let Some(name) = optional(name, atom)? {
        return Ok(read(store, &store.atoms.text(name).clone())?.is_some_and(|found| store.unify(value, found)));
    }
    text.with_buffer(|text| {
        append_atomic(store, value, text)?;
        unify_text(store, name, text)
    })
}
