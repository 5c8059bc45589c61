//! What stands between an instruction's parentheses, before it is known what the instruction wants there.

use crate::codes::BAD_OPERAND;
use crate::cursor::Cursor;
use crate::fault::{Fault, Parsed, at_most};
use std::borrow::Cow;
use wam_object::instr::Var;
use wam_object::limits::{MAX_FRAME_SLOTS, MAX_FUNCTOR_ARITY, MAX_REGISTERS};
use wam_syntax::chars::starts_variable;
use wam_syntax::{Number, Span};

/// Planes, orders and labels.
const DEEPEST_LIST: usize = 3;

pub(super) struct Argument<'s> {
    pub value: Value<'s>,
    pub span: Span,
}

pub(super) enum Value<'s> {
    Register(Var),
    Label(&'s str),
    Atom(Cow<'s, str>),
    Number(Number),
    Functor(Cow<'s, str>, u32),
    List(Vec<Argument<'s>>),
}

impl Argument<'_> {
    pub fn is_atom(&self, word: &str) -> bool {
        matches!(&self.value, Value::Atom(name) if name == word)
    }

    pub fn expected(&self, what: &str) -> Box<Fault> {
        Fault::new(BAD_OPERAND, self.span, format!("expected {what}"))
    }
}

/// Skips blanks, line ends and comments, and returns the character reached.
pub(super) fn skip_layout(cursor: &mut Cursor) -> Option<char> {
    while matches!(cursor.peek(), Some('\n' | '%')) {
        cursor.next_line();
    }
    cursor.peek()
}

/// None at all unless a parenthesis comes next.
pub(super) fn in_parentheses<'s>(cursor: &mut Cursor<'s>) -> Parsed<Vec<Argument<'s>>> {
    if cursor.eat('(') { sequence(cursor, ')', 0) } else { Ok(Vec::new()) }
}

fn sequence<'s>(cursor: &mut Cursor<'s>, close: char, depth: usize) -> Parsed<Vec<Argument<'s>>> {
    let mut arguments = Vec::new();
    skip_layout(cursor);
    while !cursor.eat(close) {
        arguments.push(one(cursor, depth)?);
        let mut line_end = *cursor;
        match skip_layout(cursor) {
            Some(',') => cursor.offset += 1,
            Some(next) if next == close => {}
            _ => {
                *cursor = line_end;
                return Err(line_end.expected(&format!("`,` or `{close}`")));
            }
        }
        skip_layout(cursor);
    }
    Ok(arguments)
}

/// `depth` counts the lists around it.
pub(super) fn one<'s>(cursor: &mut Cursor<'s>, depth: usize) -> Parsed<Argument<'s>> {
    let start = cursor.start();
    let value = if depth < DEEPEST_LIST && cursor.eat('[') {
        Value::List(sequence(cursor, ']', depth + 1)?)
    } else if let Some(number) = cursor.number()? {
        Value::Number(number)
    } else if let Some(word) = cursor.attempt(|ahead| ahead.word().filter(|word| word.starts_with(starts_variable))) {
        register(word, cursor.span_from(start))?.map_or(Value::Label(word), Value::Register)
    } else {
        let name = cursor.atom()?.ok_or_else(|| cursor.expected("an operand"))?;
        match cursor.arity(MAX_FUNCTOR_ARITY)? {
            Some(arity) => Value::Functor(name, arity),
            None => Value::Atom(name),
        }
    };
    Ok(Argument { value, span: cursor.span_from(start) })
}

/// `X0`, `A0` and `B0` all name the first register of whichever bank the mode uses.
fn register(word: &str, span: Span) -> Parsed<Option<Var>> {
    let Some(digits) = word.strip_prefix(['A', 'B', 'X', 'Y']).map(|rest| rest.strip_prefix('_').unwrap_or(rest))
    else {
        return Ok(None);
    };
    if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return Ok(None);
    }
    let number = digits.parse().unwrap_or(i64::MAX);
    Ok(Some(match word.starts_with('Y') {
        true => Var::Y(at_most(number, MAX_FRAME_SLOTS - 1, "the number of a slot", span)? as u16),
        false => Var::X(at_most(number, MAX_REGISTERS - 1, "the number of a register", span)? as u16),
    }))
}
