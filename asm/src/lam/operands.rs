//! Reads operands. Each may have a comma or an arrow before it, and a register needs no `R`.

use super::{Address, Assembler, Name};
use crate::codes::{BAD_OPERAND, OUT_OF_RANGE};
use crate::cursor::Cursor;
use crate::fault::{Fault, Parsed, at_most};
use crate::stored;
use std::borrow::Cow;
use wam_object::instr::{Label, Value, X};
use wam_object::limits::{MAX_FUNCTOR_ARITY, MAX_LAM_REGISTERS, MAX_PREDICATE_ARITY};
use wam_object::{Constant, ConstantId, FunctorId};
use wam_syntax::chars::{is_alphanumeric, is_layout, straight_quote};
use wam_syntax::{Number, Span};

/// Whether at most a comment is left on the line.
pub(super) fn is_over(cursor: &mut Cursor) -> bool {
    matches!(cursor.peek(), None | Some('\n' | ';' | '#' | '%'))
}

pub(super) fn separator(cursor: &mut Cursor) {
    cursor.eat(',');
}

fn arrow(cursor: &mut Cursor) {
    if !cursor.eat(',') && ["->", "<-"].iter().any(|arrow| cursor.rest().starts_with(arrow)) {
        cursor.offset += "->".len();
    }
}

pub(super) fn count(cursor: &mut Cursor, max: u32, what: &str) -> Parsed<u32> {
    separator(cursor);
    cursor.count(max, what)
}

/// Reads `R1`, if that comes next.
pub(super) fn lettered_register(cursor: &mut Cursor) -> Option<Parsed<X>> {
    let start = cursor.start();
    let digits = cursor.attempt(|ahead| {
        let digits = ahead.take_while(is_alphanumeric).strip_prefix(['R', 'r'])?;
        Some(digits).filter(|digits| is_number(digits))
    })?;
    let number = digits.parse().unwrap_or(i64::MAX);
    Some(at_most(number, MAX_LAM_REGISTERS - 1, "a register's number", cursor.span_from(start)).map(|n| X(n as u16)))
}

pub(super) fn register(cursor: &mut Cursor) -> Parsed<X> {
    arrow(cursor);
    lettered_register(cursor).unwrap_or_else(|| cursor.count(MAX_LAM_REGISTERS - 1, "a register").map(|n| X(n as u16)))
}

/// One or more items, perhaps in square brackets.
pub(super) fn list<'s, T>(
    cursor: &mut Cursor<'s>,
    mut item: impl FnMut(&mut Cursor<'s>) -> Parsed<T>,
) -> Parsed<Box<[T]>> {
    separator(cursor);
    let bracketed = cursor.peek() == Some('[') && !cursor.rest().starts_with("[]") && cursor.eat('[');
    let mut items = vec![item(cursor)?];
    while !(if bracketed { cursor.eat(']') } else { is_over(cursor) }) {
        items.push(item(cursor)?);
    }
    Ok(items.into())
}

fn is_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

fn at_integer(cursor: &mut Cursor) -> bool {
    cursor.start();
    matches!(cursor.rest().as_bytes(), [b'0'..=b'9', ..] | [b'-' | b'+', b'0'..=b'9', ..])
}

/// A word, or text in quotes. Double quotes have no escapes, and single ones have Prolog's.
fn text<'s>(cursor: &mut Cursor<'s>) -> Parsed<Cow<'s, str>> {
    separator(cursor);
    let start = cursor.start();
    if cursor.peek() == Some('\'') {
        return cursor.quoted();
    }
    if cursor.eat('"') {
        let text = cursor.take_while(|c| c != '"' && c != '\n');
        let unclosed = Span::new(start, start + 1);
        return match cursor.eat_adjacent('"') {
            true => Ok(text.into()),
            false => Err(Fault::new(BAD_OPERAND, unclosed, "this text is not closed").help("put `\"` after it")),
        };
    }
    if cursor.peek().and_then(straight_quote).is_some() {
        return Err(cursor.expected("a quote"));
    }
    match cursor.take_while(|c| c != ',' && !is_layout(c)) {
        "" => Err(cursor.expected("a word, or text in quotes")),
        word => Ok(word.into()),
    }
}

/// Text that `/` and an arity may follow.
fn text_with_arity<'s>(cursor: &mut Cursor<'s>, max: u32) -> Parsed<(Cow<'s, str>, Option<u32>)> {
    separator(cursor);
    let (start, is_bare) = (cursor.start(), !matches!(cursor.peek(), Some('"' | '\'')));
    let mut name = text(cursor)?;
    if let Some((before, digits)) = name.rsplit_once('/')
        && (is_bare && !before.is_empty() && is_number(digits))
    {
        cursor.offset = start + before.len();
        name = cursor.source.text[start..cursor.offset].into();
    }
    Ok((name, cursor.arity(max)?))
}

/// `name`, `name/arity` or `module:name/arity`.
pub(super) fn name<'s>(cursor: &mut Cursor<'s>) -> Parsed<Name<'s>> {
    separator(cursor);
    let (start, mut ahead) = (cursor.start(), *cursor);
    if let Some(module) = ahead.word().filter(|_| ahead.eat_adjacent(':'))
        && let Ok((name, arity @ Some(_))) = text_with_arity(&mut ahead, MAX_PREDICATE_ARITY)
    {
        *cursor = ahead;
        return Ok(Name { module: Some(module.into()), name, arity, span: cursor.span_from(start) });
    }
    let (name, arity) = text_with_arity(cursor, MAX_PREDICATE_ARITY)?;
    Ok(Name { module: None, name, arity, span: cursor.span_from(start) })
}

impl<'s> Assembler<'s> {
    pub(super) fn constant(&mut self, name: &str) -> ConstantId {
        stored::atom_constant(&mut self.tables, name)
    }

    pub(super) fn atom(&mut self, cursor: &mut Cursor) -> Parsed<ConstantId> {
        Ok(self.constant(&text(cursor)?))
    }

    pub(super) fn integer(&mut self, cursor: &mut Cursor) -> Parsed<ConstantId> {
        separator(cursor);
        let (start, mut before) = (cursor.start(), *cursor);
        match cursor.number()? {
            Some(Number::Integer(value)) if i32::try_from(value).is_ok() => {
                Ok(self.tables.constant(Constant::Integer(value.into())))
            }
            Some(Number::Integer(_) | Number::BigInteger(_)) => {
                let message = format!("an integer must lie between {} and {}", i32::MIN, i32::MAX);
                Err(Fault::new(OUT_OF_RANGE, cursor.span_from(start), message))
            }
            _ => Err(before.expected("an integer")),
        }
    }

    /// A register with its letter, an integer or text. The last two may stand inside `Const()` and `Str()`.
    pub(super) fn value(&mut self, cursor: &mut Cursor) -> Parsed<Value> {
        arrow(cursor);
        if let Some(register) = lettered_register(cursor) {
            return register.map(|register| Value::Var(register.into()));
        }
        let wrapper =
            cursor.attempt(|ahead| ahead.word().filter(|&it| matches!(it, "Const" | "Str") && ahead.eat('(')));
        let id = if at_integer(cursor) { self.integer(cursor) } else { self.atom(cursor) }?;
        wrapper.map_or(Ok(()), |_| cursor.expect(')')).map(|()| Value::Constant(id))
    }

    pub(super) fn functor(&mut self, cursor: &mut Cursor) -> Parsed<FunctorId> {
        let (name, arity) = text_with_arity(cursor, MAX_FUNCTOR_ARITY)?;
        let arity = arity.map_or_else(|| count(cursor, MAX_FUNCTOR_ARITY, "an arity"), Ok)?;
        Ok(stored::functor(&mut self.tables, &name, arity))
    }

    pub(super) fn key_part(&mut self, cursor: &mut Cursor) -> Parsed<(ConstantId, u32)> {
        separator(cursor);
        if at_integer(cursor) {
            return Ok((self.integer(cursor)?, 0));
        }
        let (name, arity) = text_with_arity(cursor, MAX_FUNCTOR_ARITY)?;
        Ok((self.constant(&name), arity.unwrap_or(0)))
    }

    /// A predicate of this program. An arity after it changes nothing.
    pub(super) fn own_name(&mut self, cursor: &mut Cursor) -> Parsed<ConstantId> {
        Ok(self.constant(&text_with_arity(cursor, MAX_PREDICATE_ARITY)?.0))
    }

    pub(super) fn address(&mut self, cursor: &mut Cursor<'s>) -> Parsed<Label> {
        separator(cursor);
        let start = cursor.start();
        let word = cursor.word().ok_or_else(|| cursor.expected("an address or a label"))?;
        let address =
            if is_number(word) { Address::Number(word.parse().unwrap_or(u32::MAX)) } else { Address::Label(word) };
        Ok(self.note_address(address, cursor.span_from(start)))
    }

    pub(super) fn note_address(&mut self, address: Address<'s>, span: Span) -> Label {
        self.addresses.push((address, span));
        Label(self.addresses.len() as u32 - 1)
    }
}
