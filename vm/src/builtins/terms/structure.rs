//! Taking terms apart, making them, and changing their arguments.

use crate::builtins::arguments::{atom, check_partial_list, compound, list, natural};
use crate::builtins::{Runtime, builtins};
use crate::store::{Atom, Cell, Compound, Error, ErrorKind, Result, Store};

builtins! {
    /// `functor(?Term, ?Name, ?Arity)` gives a term's name and arity, or makes a term of new variables from them.
    "functor" / 3 => functor;
    /// `arg(+N, +Compound, ?Argument)` gives an argument, counted from 1.
    "arg" / 3 => arg;
    /// `?Term =.. ?List` relates a term and the list of its name and arguments.
    "=.." / 2 => univ;
    /// `copy_term(?Term, -Copy)` copies a term, with new variables.
    "copy_term" / 2 => copy_term;
    /// `setarg(+N, +Compound, ?Value)` replaces an argument until backtracking.
    "setarg" / 3 => |runtime, [index, term, value]| setarg(runtime, [index, term, value, Cell::atom(Atom::TRUE)]);
    /// `setarg(+N, +Compound, ?Value, +Undo)` with `false` replaces it for good, by an atom or a small integer.
    "setarg" / 4 => setarg;
}

fn atomic(term: Cell) -> Result<Cell> {
    if term.is_var() || term.as_compound().is_some() { Err(Error::expected("atomic", term)) } else { Ok(term) }
}

fn functor(Runtime { store, .. }: &mut Runtime, [term, name, arity]: [Cell; 3]) -> Result<bool> {
    if let Some((found, count)) = term.name_and_arity() {
        return Ok(store.unify(name, found) && store.unify(arity, count));
    }
    let made = skeleton(store, name, arity)?;
    Ok(store.unify(term, made))
}

/// The term of new variables that `functor/3` makes.
#[inline]
pub fn skeleton(store: &mut Store, name: Cell, arity: Cell) -> Result<Cell> {
    match (atomic(name)?, natural(arity)?) {
        (name, 0) => Ok(name),
        (name, arity) => store.compound_with(atom(name)?, arity, |_| None),
    }
}

/// A compound and the index of one of its arguments, if it has that many.
#[inline]
fn place(number: Cell, term: Cell) -> Result<Option<(Compound, usize)>> {
    let (index, term) = (natural(number)?.wrapping_sub(1), compound(term)?);
    Ok((index < term.arity()).then_some((term, index)))
}

/// What `arg/3` finds.
pub fn argument(number: Cell, term: Cell) -> Result<Option<Cell>> {
    Ok(place(number, term)?.map(|(term, index)| term.arg(index)))
}

fn arg(Runtime { store, .. }: &mut Runtime, [number, term, wanted]: [Cell; 3]) -> Result<bool> {
    Ok(argument(number, term)?.is_some_and(|found| store.unify(wanted, found)))
}

fn univ(Runtime { store, .. }: &mut Runtime, [term, parts]: [Cell; 2]) -> Result<bool> {
    if term.is_var() {
        let made = assemble(store, parts)?;
        return Ok(store.unify(term, made));
    }
    check_partial_list(parts)?;
    let found = match term.as_compound() {
        Some(term) => store.list([Cell::atom(term.name())].into_iter().chain(term.args()), Cell::NIL)?,
        None => store.list([term], Cell::NIL)?,
    };
    Ok(store.unify(parts, found))
}

fn assemble(store: &mut Store, parts: Cell) -> Result<Cell> {
    match *list(store, parts)? {
        [] => Err(Error::domain("non_empty_list", parts)),
        [only] => atomic(only),
        [name, ref arguments @ ..] => store.compound(atom(name)?, arguments),
    }
}

fn copy_term(Runtime { store, .. }: &mut Runtime, [term, copy]: [Cell; 2]) -> Result<bool> {
    let made = store.copy(term)?;
    Ok(store.unify(copy, made))
}

fn setarg(Runtime { store, .. }: &mut Runtime, [number, term, value, undo]: [Cell; 4]) -> Result<bool> {
    let place = place(number, term)?;
    let is_undone = match undo.as_atom() {
        Some(Atom::TRUE) => true,
        Some(other) if &**store.atoms.text(other) == "false" => false,
        _ => return Err(Error::expected("boolean", undo)),
    };
    if !is_undone && value.is_pointer() {
        return Err(ErrorKind::Type("atomic", value).into());
    }
    let Some((term, index)) = place else { return Ok(false) };
    if is_undone {
        store.assign_argument(term, index, value)?;
    } else {
        store.overwrite_argument(term, index, value);
    }
    Ok(true)
}
