//! Characters: as atoms and as codes, their case, and their classes.

use super::unify_text;
use crate::builtins::arguments::{Cells, atom, check_end, integer, optional};
use crate::builtins::{Runtime, builtins};
use crate::store::{Cell, Error, ErrorKind, ListWalk, Result, Store};
use wam_syntax::chars;

builtins! {
    /// `char_code(?Char, ?Code)` relates a character and its Unicode number.
    "char_code" / 2 => |runtime, terms| relate(runtime, terms, [Form::Chars, Form::Codes], [|c| c, |c| c]);
    /// `lower_upper(?Lower, ?Upper)` relates the two cases of a character.
    "lower_upper" / 2 => |runtime, terms| relate(runtime, terms, [Form::Chars; 2], [upper_case, lower_case]);
    /// `upcase_atom(+Atomic, ?Upper)` puts text in upper case.
    "upcase_atom" / 2 => |runtime, terms| recase(runtime, terms, str::to_uppercase);
    /// `downcase_atom(+Atomic, ?Lower)` puts text in lower case.
    "downcase_atom" / 2 => |runtime, terms| recase(runtime, terms, str::to_lowercase);
    "$char_class" / 2 => char_class;
}

/// How a term stands for a character.
#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    Chars,
    Codes,
}

impl Form {
    #[inline]
    pub fn character(self, store: &Store, term: Cell) -> Result<char> {
        match self {
            Form::Chars => (term.as_atom().filter(|&atom| store.atoms.length(atom) == 1))
                .and_then(|atom| store.atoms.text(atom).chars().next())
                .ok_or_else(|| Error::expected("character", term)),
            Form::Codes => (u32::try_from(integer(term)?).ok().and_then(char::from_u32))
                .ok_or_else(|| ErrorKind::Representation("character_code").into()),
        }
    }

    #[inline]
    pub fn term(self, store: &mut Store, character: char) -> Cell {
        match self {
            Form::Chars => store.atom_cell(character.encode_utf8(&mut [0; 4])),
            Form::Codes => Cell::int(character as i64),
        }
    }

    pub fn list(self, store: &mut Store, text: &str, tail: Cell) -> Result<Cell> {
        if let Form::Codes = self {
            return store.list(text.chars().map(|character| Cell::int(character as i64)), tail);
        }
        store.check_room(text.len() * size_of::<Cell>())?;
        let characters: Cells = text.chars().map(|character| self.term(store, character)).collect();
        store.list(characters.iter().copied(), tail)
    }

    /// Appends the text of a list.
    pub fn read(self, store: &Store, list: Cell, text: &mut String) -> Result<()> {
        let mut walk = ListWalk::new(list);
        for element in walk.by_ref() {
            text.push(self.character(store, element)?);
        }
        check_end(list, walk.tail())
    }

    /// The same, but elements and the tail may be unbound. It tells whether none was.
    #[inline]
    pub fn read_partial(self, store: &Store, list: Cell, mut text: Option<&mut String>) -> Result<bool> {
        let (mut walk, mut is_whole) = (ListWalk::new(list), true);
        for element in walk.by_ref() {
            match (optional(element, |element| self.character(store, element))?, &mut text) {
                (Some(character), Some(text)) => text.push(character),
                (character, _) => is_whole &= character.is_some(),
            }
        }
        Ok(optional(walk.tail(), |tail| check_end(list, tail))?.is_some() && is_whole)
    }
}

/// A character whose other case is several characters stays as it is.
fn single(original: char, mut changed: impl ExactSizeIterator<Item = char>) -> char {
    changed.next().filter(|_| changed.len() == 0).unwrap_or(original)
}

fn upper_case(character: char) -> char {
    single(character, character.to_uppercase())
}

fn lower_case(character: char) -> char {
    single(character, character.to_lowercase())
}

/// Finds the second character from the first, or else the first from the second.
#[inline(always)]
fn relate(
    Runtime { store, .. }: &mut Runtime,
    [first, second]: [Cell; 2],
    [first_form, second_form]: [Form; 2],
    [forward, backward]: [fn(char) -> char; 2],
) -> Result<bool> {
    let one = optional(first, |term| first_form.character(store, term))?;
    let other = optional(second, |term| second_form.character(store, term))?;
    let (term, found) = match (one, other) {
        (Some(one), _) => (second, second_form.term(store, forward(one))),
        (None, Some(other)) => (first, first_form.term(store, backward(other))),
        (None, None) => return Err(Error::instantiation()),
    };
    Ok(store.unify(term, found))
}

fn recase(runtime: &mut Runtime, [term, result]: [Cell; 2], change: fn(&str) -> String) -> Result<bool> {
    let Runtime { store, text, .. } = runtime;
    text.with_buffer(|text| {
        super::append_atomic(store, term, text)?;
        unify_text(store, result, &change(text))
    })
}

fn char_class(Runtime { store, .. }: &mut Runtime, [class, character]: [Cell; 2]) -> Result<bool> {
    let c = Form::Chars.character(store, character)?;
    Ok(match &**store.atoms.text(atom(class)?) {
        "alnum" => c.is_alphanumeric(),
        "alpha" | "csymf" => c.is_alphabetic() || c == '_',
        "ascii" => c.is_ascii(),
        "cntrl" => c.is_control(),
        "csym" => chars::is_alphanumeric(c),
        "digit" => c.is_ascii_digit(),
        "end_of_line" => matches!(c, '\n' | '\r'),
        "graph" => c != ' ' && !chars::is_invisible(c),
        "lower" => c.is_lowercase(),
        "print" => !chars::is_invisible(c),
        "punct" => c != ' ' && !chars::is_invisible(c) && !c.is_alphanumeric(),
        "space" => chars::is_layout(c),
        "upper" => c.is_uppercase(),
        "white" => matches!(c, ' ' | '\t'),
        _ => return Err(Error::domain("char_type", class)),
    })
}
