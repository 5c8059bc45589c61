//! Reading and writing single characters, codes and bytes.

use super::access::{Direction, Named};
use super::table::{Content, StreamId};
use crate::arith::evaluate;
use crate::builtins::arguments::integer;
use crate::builtins::options::text_of;
use crate::builtins::text::characters::Form;
use crate::builtins::{Runtime, builtins};
use crate::store::{Atom, Cell, Error, ErrorKind, Result, Store};
use Motion::{Get, Peek};

builtins! {
    /// `get_char(?Char)` reads a character, or `end_of_file`.
    "get_char" / 1 => |runtime, [c]| read_char(runtime, None, c, Get);
    /// `get_char(+Stream, ?Char)` does so from a stream.
    "get_char" / 2 => |runtime, [stream, c]| read_char(runtime, Some(stream), c, Get);
    /// `peek_char(?Char)` gives the next character and leaves it unread.
    "peek_char" / 1 => |runtime, [c]| read_char(runtime, None, c, Peek);
    /// `peek_char(+Stream, ?Char)` does so from a stream.
    "peek_char" / 2 => |runtime, [stream, c]| read_char(runtime, Some(stream), c, Peek);
    /// `put_char(+Char)` writes a character.
    "put_char" / 1 => |runtime, [c]| put_char(runtime, None, c, Form::Chars);
    /// `put_char(+Stream, +Char)` does so on a stream.
    "put_char" / 2 => |runtime, [stream, c]| put_char(runtime, Some(stream), c, Form::Chars);
    /// `get_code(?Code)` reads a character's code, or -1.
    "get_code" / 1 => |runtime, [code]| read_code(runtime, None, code, Get);
    /// `get_code(+Stream, ?Code)` does so from a stream.
    "get_code" / 2 => |runtime, [stream, code]| read_code(runtime, Some(stream), code, Get);
    /// `peek_code(?Code)` gives the next code and leaves it unread.
    "peek_code" / 1 => |runtime, [code]| read_code(runtime, None, code, Peek);
    /// `peek_code(+Stream, ?Code)` does so from a stream.
    "peek_code" / 2 => |runtime, [stream, code]| read_code(runtime, Some(stream), code, Peek);
    /// `put_code(+Code)` writes the character that has a code.
    "put_code" / 1 => |runtime, [code]| put_char(runtime, None, code, Form::Codes);
    /// `put_code(+Stream, +Code)` does so on a stream.
    "put_code" / 2 => |runtime, [stream, code]| put_char(runtime, Some(stream), code, Form::Codes);
    /// `get_byte(?Byte)` reads a byte, or -1.
    "get_byte" / 1 => |runtime, [byte]| read_byte(runtime, None, byte, Get);
    /// `get_byte(+Stream, ?Byte)` does so from a binary stream.
    "get_byte" / 2 => |runtime, [stream, byte]| read_byte(runtime, Some(stream), byte, Get);
    /// `peek_byte(?Byte)` gives the next byte and leaves it unread.
    "peek_byte" / 1 => |runtime, [byte]| read_byte(runtime, None, byte, Peek);
    /// `peek_byte(+Stream, ?Byte)` does so from a binary stream.
    "peek_byte" / 2 => |runtime, [stream, byte]| read_byte(runtime, Some(stream), byte, Peek);
    /// `put_byte(+Byte)` writes a byte.
    "put_byte" / 1 => |runtime, [byte]| put_byte(runtime, None, byte);
    /// `put_byte(+Stream, +Byte)` does so on a binary stream.
    "put_byte" / 2 => |runtime, [stream, byte]| put_byte(runtime, Some(stream), byte);
    /// `unget_char(+Char)`, `unget_code(+Code)` and `unget_byte(+Byte)` put one back, to be read next.
    "unget_char" / 1 => |runtime, [c]| unget_char(runtime, None, c, Form::Chars);
    "unget_code" / 1 => |runtime, [code]| unget_char(runtime, None, code, Form::Codes);
    "unget_byte" / 1 => |runtime, [byte]| unget_byte(runtime, None, byte);
    /// `unget_char(+Stream, +Char)`, `unget_code(+Stream, +Code)` and `unget_byte(+Stream, +Byte)` do so on a stream.
    "unget_char" / 2 => |runtime, [stream, c]| unget_char(runtime, Some(stream), c, Form::Chars);
    "unget_code" / 2 => |runtime, [stream, code]| unget_char(runtime, Some(stream), code, Form::Codes);
    "unget_byte" / 2 => |runtime, [stream, byte]| unget_byte(runtime, Some(stream), byte);
    /// `get0(?Code)` is `get_code/1`.
    "get0" / 1 => |runtime, [code]| read_code(runtime, None, code, Get);
    /// `get(?Code)` reads the next code that is not layout.
    "get" / 1 => get;
    /// `skip(+Code)` reads up to and including a code.
    "skip" / 1 => skip;
    /// `put(+Code)` is `put_code/1`.
    "put" / 1 => |runtime, [code]| put_char(runtime, None, code, Form::Codes);
    /// `tab(+Count)` writes spaces. The count is evaluated.
    "tab" / 1 => |runtime, [count]| tab(runtime, None, count);
    /// `tab(+Stream, +Count)` does so on a stream.
    "tab" / 2 => |runtime, [stream, count]| tab(runtime, Some(stream), count);
}

const END_CODE: i64 = -1;

#[derive(Clone, Copy, PartialEq)]
enum Motion {
    Get,
    Peek,
}

pub(super) fn as_char(store: &Store, term: Cell) -> Option<char> {
    text_of(store, term)?.parse().ok()
}

fn from_code(code: i64) -> Option<char> {
    char::from_u32(code.try_into().ok()?)
}

pub(super) fn code_char(code: i64) -> Result<char> {
    from_code(code).ok_or_else(|| ErrorKind::Representation("character_code").into())
}

fn code_of(c: Option<impl Into<u32>>) -> Cell {
    Cell::int(c.map_or(END_CODE, |c| c.into().into()))
}

/// Evaluates an expression whose value must be an integer.
pub(super) fn evaluate_integer(store: &mut Store, expression: Cell) -> Result<i64> {
    if let Some(value) = expression.as_int() {
        return Ok(value);
    }
    let value = evaluate(store, expression)?;
    integer(store.number(&value)?)
}

#[inline]
fn next_char(runtime: &mut Runtime, stream: Named, motion: Motion) -> Result<Option<char>> {
    let id = runtime.readable(stream, Content::Text)?;
    let mut reading = runtime.reading(id);
    if motion == Get { reading.get_char() } else { reading.peek_char() }
}

/// An unbound stream is reported before a result of the wrong kind.
fn refuse(stream: Named, error: ErrorKind) -> Result<bool> {
    Err(if stream.is_some_and(Cell::is_var) { Error::instantiation() } else { error.into() })
}

fn read_char(runtime: &mut Runtime, stream: Named, result: Cell, motion: Motion) -> Result<bool> {
    let end = Cell::atom(Atom::END_OF_FILE);
    if !result.is_var() && result != end && as_char(&runtime.store, result).is_none() {
        return refuse(stream, ErrorKind::Type("in_character", result));
    }
    let c = next_char(runtime, stream, motion)?.map_or(end, |c| Form::Chars.term(&mut runtime.store, c));
    Ok(runtime.store.unify(result, c))
}

fn read_code(runtime: &mut Runtime, stream: Named, result: Cell, motion: Motion) -> Result<bool> {
    if !result.is_var() {
        match integer(result) {
            Err(error) => return refuse(stream, *error.0),
            Ok(code) if code == END_CODE || from_code(code).is_some() => {}
            Ok(_) => return refuse(stream, ErrorKind::Representation("in_character_code")),
        }
    }
    let code = code_of(next_char(runtime, stream, motion)?);
    Ok(runtime.store.unify(result, code))
}

fn read_byte(runtime: &mut Runtime, stream: Named, result: Cell, motion: Motion) -> Result<bool> {
    if !result.is_var() && !result.as_int().is_some_and(|byte| (END_CODE..=u8::MAX.into()).contains(&byte)) {
        return refuse(stream, ErrorKind::Type("in_byte", result));
    }
    let id = runtime.readable(stream, Content::Binary)?;
    let mut reading = runtime.reading(id);
    let byte = code_of(if motion == Get { reading.get_byte() } else { reading.peek_byte() }?);
    Ok(runtime.store.unify(result, byte))
}

#[inline]
fn put_char(runtime: &mut Runtime, stream: Named, term: Cell, form: Form) -> Result<bool> {
    let id = runtime.text_output(stream)?;
    let c = form.character(&runtime.store, term)?;
    runtime.emit(id, c.encode_utf8(&mut [0; 4]).as_bytes())
}

fn byte(term: Cell) -> Result<u8> {
    term.as_int().and_then(|byte| u8::try_from(byte).ok()).ok_or_else(|| Error::expected("byte", term))
}

fn put_byte(runtime: &mut Runtime, stream: Named, term: Cell) -> Result<bool> {
    let id = runtime.usable(stream, Direction::Output, Some(Content::Binary))?;
    runtime.emit(id, &[byte(term)?])
}

fn unget_char(runtime: &mut Runtime, stream: Named, term: Cell, form: Form) -> Result<bool> {
    let id = runtime.usable(stream, Direction::Input, Some(Content::Text))?;
    let c = form.character(&runtime.store, term)?;
    unget(runtime, id, c.encode_utf8(&mut [0; 4]).as_bytes())
}

fn unget_byte(runtime: &mut Runtime, stream: Named, term: Cell) -> Result<bool> {
    let id = runtime.usable(stream, Direction::Input, Some(Content::Binary))?;
    unget(runtime, id, &[byte(term)?])
}

fn unget(runtime: &mut Runtime, id: StreamId, bytes: &[u8]) -> Result<bool> {
    let held = runtime.reading(id).input.unread().len();
    runtime.store.check_room(2 * held)?;
    runtime.reading(id).input.unget(bytes);
    Ok(true)
}

/// Reads until `wanted` holds or the input ends.
fn find(runtime: &mut Runtime, wanted: impl Fn(char) -> bool) -> Result<Option<char>> {
    loop {
        match next_char(runtime, None, Get)? {
            Some(c) if !wanted(c) => {}
            found => return Ok(found),
        }
    }
}

fn get(runtime: &mut Runtime, [result]: [Cell; 1]) -> Result<bool> {
    let code = code_of(find(runtime, |c| c > ' ')?);
    runtime.unify_integer(result, code.small_value())
}

fn skip(runtime: &mut Runtime, [code]: [Cell; 1]) -> Result<bool> {
    let last = Form::Codes.character(&runtime.store, code)?;
    find(runtime, |c| c == last).map(|_| true)
}

fn tab(runtime: &mut Runtime, stream: Named, count: Cell) -> Result<bool> {
    const SPACES: [u8; 64] = [b' '; 64];
    let id = runtime.text_output(stream)?;
    let count = usize::try_from(evaluate_integer(&mut runtime.store, count)?).unwrap_or(0);
    // One step must not run for ever.
    runtime.store.check_room(count)?;
    for start in (0..count).step_by(SPACES.len()) {
        runtime.emit(id, &SPACES[..SPACES.len().min(count - start)])?;
    }
    Ok(true)
}
