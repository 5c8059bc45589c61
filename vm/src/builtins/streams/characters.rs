//! Reading and writing single characters, codes and bytes.

use super::access::{Direction, Named};
use super::properties::CONTENTS;
use super::table::Content;
use crate::arith::evaluate;
use crate::builtins::arguments::{atom, integer};
use crate::builtins::options::{choice, text_of};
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
    "put_char" / 1 => |runtime, [c]| put_char(runtime, None, c);
    /// `put_char(+Stream, +Char)` does so on a stream.
    "put_char" / 2 => |runtime, [stream, c]| put_char(runtime, Some(stream), c);
    /// `get_code(?Code)` reads a character's code, or -1.
    "get_code" / 1 => |runtime, [code]| read_code(runtime, None, code, Get);
    /// `get_code(+Stream, ?Code)` does so from a stream.
    "get_code" / 2 => |runtime, [stream, code]| read_code(runtime, Some(stream), code, Get);
    /// `peek_code(?Code)` gives the next code and leaves it unread.
    "peek_code" / 1 => |runtime, [code]| read_code(runtime, None, code, Peek);
    /// `peek_code(+Stream, ?Code)` does so from a stream.
    "peek_code" / 2 => |runtime, [stream, code]| read_code(runtime, Some(stream), code, Peek);
    /// `put_code(+Code)` writes the character that has a code.
    "put_code" / 1 => |runtime, [code]| put_code(runtime, None, code);
    /// `put_code(+Stream, +Code)` does so on a stream.
    "put_code" / 2 => |runtime, [stream, code]| put_code(runtime, Some(stream), code);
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
    /// `set_stream_type(+Stream, +Type)` makes a stream `text` or `binary`.
    "set_stream_type" / 2 => set_stream_type;
    /// `get0(?Code)` is `get_code/1`.
    "get0" / 1 => |runtime, [code]| read_code(runtime, None, code, Get);
    /// `get(?Code)` reads the next code that is not layout.
    "get" / 1 => get;
    /// `skip(+Code)` reads up to and including a code.
    "skip" / 1 => skip;
    /// `put(+Code)` is `put_code/1`.
    "put" / 1 => |runtime, [code]| put_code(runtime, None, code);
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

fn put_char(runtime: &mut Runtime, stream: Named, term: Cell) -> Result<bool> {
    let id = runtime.text_output(stream)?;
    let c = Form::Chars.character(&runtime.store, term)?;
    runtime.emit(id, c.encode_utf8(&mut [0; 4]).as_bytes())
}

fn put_code(runtime: &mut Runtime, stream: Named, code: Cell) -> Result<bool> {
    let id = runtime.text_output(stream)?;
    runtime.emit(id, code_char(integer(code)?)?.encode_utf8(&mut [0; 4]).as_bytes())
}

fn put_byte(runtime: &mut Runtime, stream: Named, term: Cell) -> Result<bool> {
    let id = runtime.usable(stream, Direction::Output, Some(Content::Binary))?;
    let byte = term.as_int().and_then(|byte| u8::try_from(byte).ok()).ok_or_else(|| Error::expected("byte", term))?;
    runtime.emit(id, &[byte])
}

fn set_stream_type(runtime: &mut Runtime, [stream, kind]: [Cell; 2]) -> Result<bool> {
    let id = runtime.stream(stream)?;
    atom(kind)?;
    let content = choice(&runtime.store, CONTENTS, kind);
    runtime.streams[id].content = content.ok_or_else(|| Error::domain("stream_type", kind))?;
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
    let last = code_char(integer(code)?)?;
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
