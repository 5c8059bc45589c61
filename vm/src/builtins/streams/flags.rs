//! The Prolog flags, and the table of `char_conversion/2`.

use super::characters::as_char;
use crate::builtins::arguments::integer;
use crate::builtins::options::{Names, bound, choice, chosen, name_of, text_of};
use crate::builtins::{Runtime, builtins};
use crate::store::{Atom, Cell, Error, ErrorKind, Result};
use std::collections::{BTreeMap, BTreeSet};
use wam_object::limits::MAX_FUNCTOR_ARITY;
use wam_syntax::{QuotesAs, ReadOptions};

builtins! {
    /// `set_prolog_flag(+Flag, +Value)` changes a flag.
    "set_prolog_flag" / 2 => set_prolog_flag;
    /// `char_conversion(+From, +To)` has the reader replace a character, while the flag of that name is on.
    "char_conversion" / 2 => char_conversion;
    "$flags" / 2 => flags;
    "$char_conversions" / 3 => char_conversions;
}

/// What a call of an undefined predicate does.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Unknown {
    #[default]
    Error,
    Fail,
    Warning,
}

#[derive(Debug)]
pub struct Flags {
    /// What the flags mean to the reader.
    pub read: ReadOptions,
    pub unknown: Unknown,
    converting: bool,
    /// The conversions, while they are not in force in `read`.
    idle_conversions: BTreeMap<char, char>,
    /// The values of the flags that change nothing here, by `Kind::Remembered`.
    remembered: [bool; 5],
}

impl Default for Flags {
    fn default() -> Flags {
        Flags {
            read: ReadOptions::default(),
            unknown: Unknown::default(),
            converting: false,
            idle_conversions: BTreeMap::new(),
            remembered: [false, true, true, true, true],
        }
    }
}

impl Flags {
    fn conversions(&mut self) -> &mut BTreeMap<char, char> {
        if self.converting { &mut self.read.char_conversions } else { &mut self.idle_conversions }
    }

    fn set_converting(&mut self, on: bool) {
        if std::mem::replace(&mut self.converting, on) != on {
            std::mem::swap(&mut self.read.char_conversions, &mut self.idle_conversions);
        }
    }
}

#[derive(Clone, Copy)]
enum Kind {
    Integer(i64),
    /// The value, then the others that the standard allows.
    Fixed(&'static [&'static str]),
    Arguments,
    CharConversion,
    DoubleQuotes,
    BackQuotes,
    Unknown,
    Remembered(usize),
}

const FLAGS: Names<Kind> = &[
    ("bounded", Kind::Fixed(&["false", "true"])),
    ("max_integer", Kind::Integer(Cell::MAX_INT)),
    ("min_integer", Kind::Integer(Cell::MIN_INT)),
    ("integer_rounding_function", Kind::Fixed(&["toward_zero", "down"])),
    ("max_arity", Kind::Integer(MAX_FUNCTOR_ARITY as i64)),
    ("char_conversion", Kind::CharConversion),
    ("double_quotes", Kind::DoubleQuotes),
    ("back_quotes", Kind::BackQuotes),
    ("unknown", Kind::Unknown),
    ("argv", Kind::Arguments),
    ("dialect", Kind::Fixed(&["wam"])),
    ("prolog_name", Kind::Fixed(&["wam-tools"])),
    ("prolog_version", Kind::Fixed(&[env!("CARGO_PKG_VERSION")])),
    ("debug", Kind::Remembered(0)),
    ("strict_iso", Kind::Remembered(1)),
    ("singleton_warning", Kind::Remembered(2)),
    ("suspicious_warning", Kind::Remembered(3)),
    ("multifile_warning", Kind::Remembered(4)),
];
const SWITCH: Names<bool> = &[("on", true), ("off", false)];
const UNKNOWN: Names<Unknown> = &[("error", Unknown::Error), ("fail", Unknown::Fail), ("warning", Unknown::Warning)];

fn kind_of(runtime: &Runtime, flag: Cell) -> Result<Kind> {
    chosen(&runtime.store, FLAGS, flag, "prolog_flag")
}

fn value_of(runtime: &mut Runtime, kind: Kind) -> Result<Cell> {
    let flags = &runtime.flags;
    let name = match kind {
        Kind::Integer(value) => return Ok(Cell::int(value)),
        Kind::Arguments => return runtime.arguments_from(0),
        Kind::Fixed(values) => values[0],
        Kind::CharConversion => name_of(SWITCH, flags.converting),
        Kind::DoubleQuotes => flags.read.double_quotes.name(),
        Kind::BackQuotes => flags.read.back_quotes.name(),
        Kind::Unknown => name_of(UNKNOWN, flags.unknown),
        Kind::Remembered(index) => name_of(SWITCH, flags.remembered[index]),
    };
    Ok(runtime.store.atom_cell(name))
}

fn set_prolog_flag(runtime: &mut Runtime, [flag, value]: [Cell; 2]) -> Result<bool> {
    bound(flag).and(bound(value))?;
    let kind = kind_of(runtime, flag)?;
    let Runtime { store, flags, .. } = runtime;
    let text = text_of(store, value).unwrap_or_default();
    let read_only = || Err(ErrorKind::Permission("modify", "flag", flag).into());
    let accepted = match kind {
        Kind::Integer(_) if integer(value).is_err() => None,
        Kind::Fixed(values @ [_, _, ..]) if !values.contains(&text) => None,
        Kind::Integer(_) | Kind::Fixed(_) | Kind::Arguments => return read_only(),
        Kind::CharConversion => choice(store, SWITCH, value).map(|on| flags.set_converting(on)),
        Kind::DoubleQuotes => QuotesAs::from_name(text).map(|meaning| flags.read.double_quotes = meaning),
        Kind::BackQuotes => QuotesAs::from_name(text).map(|meaning| flags.read.back_quotes = meaning),
        Kind::Unknown => choice(store, UNKNOWN, value).map(|unknown| flags.unknown = unknown),
        Kind::Remembered(index) => choice(store, SWITCH, value).map(|on| flags.remembered[index] = on),
    };
    match accepted {
        Some(()) => Ok(true),
        None => Err(Error::domain("flag_value", store.named("+", &[flag, value])?)),
    }
}

/// The candidates of `current_prolog_flag/2`, as `Flag-Value`.
fn flags(runtime: &mut Runtime, [flag, list]: [Cell; 2]) -> Result<bool> {
    let mut rows = Vec::new();
    if flag.is_var() {
        for &(name, kind) in FLAGS {
            rows.push([runtime.store.atom_cell(name), value_of(runtime, kind)?]);
        }
    } else {
        rows.push([flag, value_of(runtime, kind_of(runtime, flag)?)?]);
    }
    runtime.unify_pairs(list, rows)
}

fn char_conversion(runtime: &mut Runtime, [from, to]: [Cell; 2]) -> Result<bool> {
    bound(from).and(bound(to))?;
    let (from, to) =
        as_char(&runtime.store, from).zip(as_char(&runtime.store, to)).ok_or(ErrorKind::Representation("character"))?;
    let conversions = runtime.flags.conversions();
    _ = if from == to { conversions.remove(&from) } else { conversions.insert(from, to) };
    Ok(true)
}

/// The candidates of `current_char_conversion/2`, as `From-To`. Of those that change nothing, only Latin-1 is listed.
fn char_conversions(runtime: &mut Runtime, [from, to, list]: [Cell; 3]) -> Result<bool> {
    let [from, to] = [from, to].map(|term| match as_char(&runtime.store, term) {
        None if !term.is_var() => Err(Error::expected("character", term)),
        known => Ok(known),
    });
    let (from, to, Runtime { store, flags, .. }) = (from?, to?, &mut *runtime);
    let conversions = flags.conversions();
    let sources: BTreeSet<char> = match from {
        Some(from) => [from].into(),
        None => ('\x01'..='\u{ff}').chain(conversions.keys().copied()).chain(to).collect(),
    };
    let pairs = sources.into_iter().map(|from| [from, *conversions.get(&from).unwrap_or(&from)]);
    let rows = pairs.map(|pair| pair.map(|c| store.atom_cell(c.encode_utf8(&mut [0; 4])))).collect();
    runtime.unify_pairs(list, rows)
}

impl Runtime {
    /// Unifies `list` with a list of `Key-Value`.
    pub(in crate::builtins) fn unify_pairs(&mut self, list: Cell, pairs: Vec<[Cell; 2]>) -> Result<bool> {
        let pairs = pairs.iter().map(|pair| self.store.compound(Atom::MINUS, pair));
        let pairs = pairs.collect::<Result<Vec<Cell>>>()?;
        let pairs = self.store.list(pairs, Cell::NIL)?;
        Ok(self.store.unify(list, pairs))
    }
}
