//! Global variables: GNU Prolog's, with their arrays, and `nb_setval/2` and its kin, which share their names.

mod arrays;
mod value;

use super::arguments::{atom, exact, integer, natural, optional};
use super::{Runtime, builtins};
use crate::store::{Atom, Atoms, Cell, Error, ErrorKind, Result, Store, View};
use arrays::{Builder, description};
use dashu_int::IBig;
use rustc_hash::FxHashMap;
use value::{COPIED, Content, Rows, SHARED, Value};

builtins! {
    /// `g_assign(+Key, ?Value)` keeps a copy under an atom, or in the element `name(Index, ...)`, counted from 0. The
    /// values `g_array(Size)`, `g_array(Size, Each)` and `g_array(List)` make an array; so do `g_array_auto`, which
    /// grows when it must, and `g_array_extend`, which keeps the old elements.
    "g_assign" / 2 => assign;
    /// `g_assignb(+Key, ?Value)` does so until backtracking.
    "g_assignb" / 2 => |runtime, [key, term]| assign_for_now(runtime, key, term, COPIED);
    /// `g_link(+Key, ?Value)` keeps the term itself, until backtracking.
    "g_link" / 2 => |runtime, [key, term]| assign_for_now(runtime, key, term, SHARED);
    /// `g_read(+Key, ?Value)` gives the value: 0 if there is none, and `g_array(List)` for an array.
    "g_read" / 2 => read;
    /// `g_array_size(+Key, ?Size)` gives the size of an array.
    "g_array_size" / 2 => array_size;
    /// `g_inc(+Key)`, `g_inc(+Key, ?New)`, `g_inc(+Key, ?Old, ?New)` and `g_inco(+Key, ?Old)` add 1 to an integer.
    "g_inc" / 1 => |runtime, [key]| step(runtime, key, 1, None, None);
    "g_inc" / 2 => |runtime, [key, new]| step(runtime, key, 1, None, Some(new));
    "g_inc" / 3 => |runtime, [key, old, new]| step(runtime, key, 1, Some(old), Some(new));
    "g_inco" / 2 => |runtime, [key, old]| step(runtime, key, 1, Some(old), None);
    /// `g_dec(+Key)`, `g_dec(+Key, ?New)`, `g_dec(+Key, ?Old, ?New)` and `g_deco(+Key, ?Old)` subtract 1.
    "g_dec" / 1 => |runtime, [key]| step(runtime, key, -1, None, None);
    "g_dec" / 2 => |runtime, [key, new]| step(runtime, key, -1, None, Some(new));
    "g_dec" / 3 => |runtime, [key, old, new]| step(runtime, key, -1, Some(old), Some(new));
    "g_deco" / 2 => |runtime, [key, old]| step(runtime, key, -1, Some(old), None);
    /// `g_set_bit(+Key, +Bit)` and `g_reset_bit(+Key, +Bit)` make a bit of an integer 1 or 0.
    "g_set_bit" / 2 => |runtime, [key, bit]| set_bit(runtime, key, bit, true);
    "g_reset_bit" / 2 => |runtime, [key, bit]| set_bit(runtime, key, bit, false);
    /// `g_test_set_bit(+Key, +Bit)` and `g_test_reset_bit(+Key, +Bit)` succeed if it is 1, or 0.
    "g_test_set_bit" / 2 => |runtime, [key, bit]| test_bit(runtime, key, bit);
    "g_test_reset_bit" / 2 => |runtime, [key, bit]| test_bit(runtime, key, bit).map(|is_set| !is_set);
    /// `nb_setval(+Name, ?Value)` keeps a copy of any term under an atom.
    "nb_setval" / 2 => set_value;
    /// `b_setval(+Name, ?Value)` keeps the term itself, until backtracking.
    "b_setval" / 2 => link_value;
    /// `nb_getval(+Name, ?Value)` and `b_getval(+Name, ?Value)` give the value, which must have been set.
    "nb_getval" / 2 => get_value;
    "b_getval" / 2 => get_value;
}

#[derive(Default)]
pub struct Globals {
    variables: FxHashMap<Atom, Value>,
    rows: Rows,
}

impl Globals {
    pub fn mark_atoms(&self, atoms: &mut Atoms) {
        for (&name, value) in &self.variables {
            atoms.mark(name);
            value.mark_atoms(atoms);
        }
    }
}

fn assign(Runtime { store, globals, .. }: &mut Runtime, [key, term]: [Cell; 2]) -> Result<bool> {
    let (place, rows, depth) = globals.place(store, key)?;
    let value = match description(term) {
        None => Value::of(store, term)?,
        Some(_) => {
            let old = place.array(store);
            Builder { store, rows, shares: false }.build(term, depth, old)?
        }
    };
    rows.replace(store, place, value);
    Ok(true)
}

fn assign_for_now(Runtime { store, globals, .. }: &mut Runtime, key: Cell, term: Cell, kind: Atom) -> Result<bool> {
    let (place, rows, depth) = globals.place(store, key)?;
    if description(term).is_some() {
        let array = Builder { store, rows, shares: kind == SHARED }.build_beside(term, depth, place)?;
        rows.link_array(store, place, array)?;
    } else {
        let term = if kind == COPIED { store.copy(term)? } else { term };
        rows.link_term(store, place, kind, term)?;
    }
    Ok(true)
}

fn read(Runtime { store, globals, .. }: &mut Runtime, [key, term]: [Cell; 2]) -> Result<bool> {
    let value = globals.place(store, key)?.0.read(store)?;
    Ok(store.unify(term, value.unwrap_or(Cell::int(0))))
}

fn array_size(Runtime { store, globals, .. }: &mut Runtime, [key, size]: [Cell; 2]) -> Result<bool> {
    optional(size, integer)?;
    let array = globals.place(store, key)?.0.array(store);
    Ok(array.is_some_and(|array| store.unify(size, Cell::int(array.elements.len() as i64))))
}

#[inline]
fn read_integer(store: &mut Store, place: &mut Value) -> Result<Cell> {
    if place.array(store).is_some() {
        return Err(ErrorKind::Type("integer", Cell::atom(Atom::G_ARRAY)).into());
    }
    let value = place.read(store)?.unwrap_or(Cell::int(0));
    match value.view() {
        View::Int(_) | View::Big(_) => Ok(value),
        _ => Err(ErrorKind::Type("integer", value).into()),
    }
}

fn wide(integer: Cell) -> IBig {
    exact(integer).unwrap_or_default()
}

/// Changes the integer in force, which lasts as long as the assignment that put it there.
#[inline]
fn update(store: &mut Store, rows: &mut Rows, place: &mut Value, integer: Cell) -> Result<()> {
    match place.content(store) {
        Content::Value(place) => Value::of(store, integer).map(|value| rows.replace(store, place, value)),
        Content::Row(_) if integer.is_pointer() => rows.link_term(store, place, SHARED, integer),
        Content::Row(row) => {
            store.overwrite_argument(row, 2, integer);
            Ok(())
        }
    }
}

#[inline]
fn step(runtime: &mut Runtime, key: Cell, by: i64, old: Option<Cell>, new: Option<Cell>) -> Result<bool> {
    let Runtime { store, globals, .. } = runtime;
    old.into_iter().chain(new).try_for_each(|result| optional(result, integer).map(drop))?;
    let (place, rows, _) = globals.place(store, key)?;
    let before = read_integer(store, place)?;
    if old.is_some_and(|old| !store.unify(old, before)) {
        return Ok(false);
    }
    let after = match before.as_int() {
        Some(small) => store.integer(small + by)?,
        None => store.big_integer(&(wide(before) + by))?,
    };
    update(store, rows, place, after)?;
    Ok(new.is_none_or(|new| store.unify(new, after)))
}

fn set_bit(Runtime { store, globals, .. }: &mut Runtime, key: Cell, bit: Cell, to_one: bool) -> Result<bool> {
    let bit = natural(bit)?;
    let (place, rows, _) = globals.place(store, key)?;
    let before = wide(read_integer(store, place)?);
    if has_bit(&before, bit) != to_one {
        // The mask, the result and its copy.
        store.check_room(bit / u8::BITS as usize * 3)?;
        let after = store.big_integer(&(before ^ (IBig::ONE << bit)))?;
        update(store, rows, place, after)?;
    }
    Ok(true)
}

fn test_bit(Runtime { store, globals, .. }: &mut Runtime, key: Cell, bit: Cell) -> Result<bool> {
    let bit = natural(bit)?;
    let place = globals.place(store, key)?.0;
    Ok(has_bit(&wide(read_integer(store, place)?), bit))
}

fn has_bit(integer: &IBig, bit: usize) -> bool {
    (integer >> bit) & IBig::ONE == IBig::ONE
}

fn set_value(Runtime { store, globals, .. }: &mut Runtime, [name, term]: [Cell; 2]) -> Result<bool> {
    let (place, rows) = globals.variable(store, atom(name)?)?;
    let value = Value::of(store, term)?;
    rows.replace(store, place, value);
    Ok(true)
}

fn link_value(Runtime { store, globals, .. }: &mut Runtime, [name, term]: [Cell; 2]) -> Result<bool> {
    let (place, rows) = globals.variable(store, atom(name)?)?;
    rows.link_term(store, place, SHARED, term).map(|()| true)
}

fn get_value(Runtime { store, globals, .. }: &mut Runtime, [name, term]: [Cell; 2]) -> Result<bool> {
    let value = globals.variables.get_mut(&atom(name)?).map_or(Ok(None), |place| place.read(store))?;
    Ok(store.unify(term, value.ok_or_else(|| Error::from(ErrorKind::Existence("variable", name)))?))
}
