//! What can be asked or changed about a stream, and moving within one.

use super::access::{Direction, Named, as_stream, write_error};
use super::input::{End, EofAction};
use super::output::Buffering;
use super::position::Position;
use super::table::{Channel, Content, Mode, StreamId, io_error};
use crate::builtins::arguments::{integer, optional};
use crate::builtins::options::{BOOLEANS, Names, bound, chosen, name_of, text_of};
use crate::builtins::{Runtime, builtins};
use crate::store::{Atom, Cell, Error, ErrorKind, Result, Store};

builtins! {
    /// `at_end_of_stream` holds if the current input has no more to give. It may wait to find out.
    "at_end_of_stream" / 0 => |runtime, []| at_end_of_stream(runtime, None);
    /// `at_end_of_stream(+Stream)` asks that of a stream.
    "at_end_of_stream" / 1 => |runtime, [stream]| at_end_of_stream(runtime, Some(stream));
    /// `stream_position(+Stream, ?Position)` gives a position to come back to.
    "stream_position" / 2 => stream_position;
    /// `set_stream_position(+Stream, +Position)` goes back, or forward, to a position.
    "set_stream_position" / 2 => set_stream_position;
    /// `seek(+Stream, +From, +Offset, ?Place)` moves a binary stream by bytes from `bof`, `current` or `eof`.
    "seek" / 4 => seek;
    /// `set_stream_type(+Stream, +Type)` makes a stream `text` or `binary`.
    "set_stream_type" / 2 => set_stream_type;
    /// `set_stream_buffering(+Stream, +Buffering)` has output sent on by `line`, by `block`, or with `none` at once.
    "set_stream_buffering" / 2 => set_stream_buffering;
    /// `set_stream_eof_action(+Stream, +Action)` chooses `error`, `eof_code` or `reset` for reading past the end.
    "set_stream_eof_action" / 2 => set_stream_eof_action;
    /// `character_count(+Stream, ?Count)` counts the characters read or written.
    "character_count" / 2 => |runtime, [stream, result]| count(runtime, stream, result, |at| at.characters);
    /// `line_count(+Stream, ?Count)` counts the line ends read or written.
    "line_count" / 2 => |runtime, [stream, result]| count(runtime, stream, result, |at| at.lines);
    /// `line_position(+Stream, ?Column)` gives the column, from 0.
    "line_position" / 2 => |runtime, [stream, result]| count(runtime, stream, result, |at| at.column);
    /// `stream_line_column(+Stream, ?Line, ?Column)` gives the line and the column, both from 1.
    "stream_line_column" / 3 => |runtime, [stream, line, column]| {
        Ok(count(runtime, stream, line, |at| at.lines + 1)? && count(runtime, stream, column, |at| at.column + 1)?)
    };
    "$stream_properties" / 3 => stream_properties;
}

pub(super) const MODES: Names<Mode> = &[("read", Mode::Read), ("write", Mode::Write), ("append", Mode::Append)];
pub(super) const CONTENTS: Names<Content> = &[("text", Content::Text), ("binary", Content::Binary)];
pub(super) const EOF_ACTIONS: Names<EofAction> =
    &[("error", EofAction::Error), ("eof_code", EofAction::EofCode), ("reset", EofAction::Reset)];
pub(super) const BUFFERINGS: Names<Buffering> =
    &[("none", Buffering::None), ("line", Buffering::Line), ("block", Buffering::Block)];
const ORIGINS: Names<Origin> = &[("bof", Origin::Start), ("current", Origin::Current), ("eof", Origin::End)];
const POSITION: &str = "$stream_position";

/// What `seek/4` counts from.
#[derive(Clone, Copy)]
enum Origin {
    Start,
    Current,
    End,
}

#[derive(Clone, Copy, PartialEq)]
enum Property {
    FileName,
    Mode,
    Direction(Direction),
    Alias,
    Type,
    Reposition,
    EofAction,
    Buffering,
    Position,
    EndOfStream,
}

const PROPERTIES: Names<Property> = &[
    ("file_name", Property::FileName),
    ("mode", Property::Mode),
    ("input", Property::Direction(Direction::Input)),
    ("output", Property::Direction(Direction::Output)),
    ("alias", Property::Alias),
    ("type", Property::Type),
    ("reposition", Property::Reposition),
    ("eof_action", Property::EofAction),
    ("buffering", Property::Buffering),
    ("position", Property::Position),
    ("end_of_stream", Property::EndOfStream),
];

fn at_end_of_stream(runtime: &mut Runtime, stream: Named) -> Result<bool> {
    let id = runtime.usable(stream, Direction::Input, None)?;
    Ok(runtime.reading(id).peek_byte()?.is_none())
}

fn count(runtime: &mut Runtime, stream: Cell, result: Cell, part: fn(Position) -> u64) -> Result<bool> {
    let id = runtime.stream(stream)?;
    let position = runtime.streams[id].position();
    runtime.unify_integer(result, part(position) as i64)
}

fn position_term(store: &mut Store, Position { bytes, characters, lines, column }: Position) -> Result<Cell> {
    store.named(POSITION, &[bytes, characters, lines, column].map(|count| Cell::int(count as i64)))
}

fn position_of(store: &mut Store, term: Cell) -> Result<Position> {
    let invalid = || Error::domain("stream_position", term);
    let parts: [Cell; 4] = bound(term)?.unpack(store.atom(POSITION)).ok_or_else(invalid)?;
    let [bytes, characters, lines, column] =
        parts.map(|part| bound(part)?.as_int().and_then(|count| u64::try_from(count).ok()).ok_or_else(invalid));
    Ok(Position { bytes: bytes?, characters: characters?, lines: lines?, column: column? })
}

fn stream_position(runtime: &mut Runtime, [stream, result]: [Cell; 2]) -> Result<bool> {
    let id = runtime.stream(stream)?;
    let position = position_term(&mut runtime.store, runtime.streams[id].position())?;
    Ok(runtime.store.unify(result, position))
}

fn set_stream_position(runtime: &mut Runtime, [stream, position]: [Cell; 2]) -> Result<bool> {
    let id = runtime.stream(stream)?;
    let position = position_of(&mut runtime.store, position)?;
    check_reposition(runtime, id, stream)?;
    move_to(runtime, id, position)
}

fn check_reposition(runtime: &Runtime, id: StreamId, stream: Cell) -> Result<()> {
    if runtime.streams[id].reposition {
        Ok(())
    } else {
        Err(ErrorKind::Permission("reposition", "stream", stream).into())
    }
}

fn move_to(runtime: &mut Runtime, id: StreamId, position: Position) -> Result<bool> {
    let moved = match &mut runtime.streams[id].channel {
        Channel::Input(input) => input.seek(position),
        Channel::Output(output) => output.seek(position),
    };
    moved.map(|()| true).map_err(|error| write_error(id, error))
}

fn seek(runtime: &mut Runtime, [stream, from, offset, result]: [Cell; 4]) -> Result<bool> {
    let id = runtime.stream(stream)?;
    check_reposition(runtime, id, stream)?;
    if runtime.streams[id].content == Content::Text {
        return Err(ErrorKind::Permission("reposition", "text_stream", stream).into());
    }
    let (from, distance) = (chosen(&runtime.store, ORIGINS, from, "stream_seek_method")?, integer(offset)?);
    optional(result, integer)?;
    runtime.flush(id)?;
    let start = match from {
        Origin::Start => 0,
        Origin::Current => runtime.streams[id].position().bytes,
        Origin::End => runtime.streams[id].file_length().map_err(io_error)?,
    };
    let bytes = start.checked_add_signed(distance).filter(|&bytes| bytes <= Cell::MAX_INT as u64);
    let bytes = bytes.ok_or_else(|| Error::domain("stream_position", offset))?;
    move_to(runtime, id, Position { bytes, characters: bytes, ..Position::default() })?;
    runtime.unify_integer(result, bytes as i64)
}

fn set_stream_type(runtime: &mut Runtime, [stream, kind]: [Cell; 2]) -> Result<bool> {
    let id = runtime.stream(stream)?;
    runtime.streams[id].content = chosen(&runtime.store, CONTENTS, kind, "stream_type")?;
    Ok(true)
}

/// Input is always read by the block.
fn set_stream_buffering(runtime: &mut Runtime, [stream, kind]: [Cell; 2]) -> Result<bool> {
    let (id, buffering) = (runtime.stream(stream)?, chosen(&runtime.store, BUFFERINGS, kind, "buffering_mode")?);
    if let Some(output) = runtime.streams[id].output() {
        output.buffering = buffering;
    }
    runtime.flush(id)
}

fn set_stream_eof_action(runtime: &mut Runtime, [stream, action]: [Cell; 2]) -> Result<bool> {
    let (id, action) = (runtime.stream(stream)?, chosen(&runtime.store, EOF_ACTIONS, action, "eof_action")?);
    runtime.streams[id].input().ok_or(ErrorKind::Permission("modify", "stream", stream))?.eof_action = action;
    Ok(true)
}

/// Checks the arguments of `stream_property/2`, and lists its candidates as `Stream-Property`.
fn stream_properties(runtime: &mut Runtime, [stream, wanted, list]: [Cell; 3]) -> Result<bool> {
    let ids: Vec<StreamId> = match as_stream(stream) {
        Some(_) => vec![runtime.stream(stream)?],
        None if stream.is_var() => runtime.streams.ids().collect(),
        None => return Err(Error::domain("stream", stream)),
    };
    let is_wanted = |&&(name, property): &&(&str, Property)| {
        let arity = usize::from(!matches!(property, Property::Direction(_)));
        let named = |term: Cell| text_of(&runtime.store, term) == Some(name);
        wanted.is_var() || wanted.as_callable().is_some_and(|it| it.arity() == arity && named(Cell::atom(it.name())))
    };
    let properties: Vec<_> = PROPERTIES.iter().filter(is_wanted).collect();
    if properties.is_empty() {
        return Err(Error::domain("stream_property", wanted));
    }
    let mut rows = Vec::new();
    for id in ids {
        let stream = runtime.stream_term(id)?;
        for &&(name, property) in &properties {
            for value in values(runtime, id, property)? {
                let arguments = if matches!(property, Property::Direction(_)) { &[][..] } else { &[value] };
                rows.push([stream, runtime.store.named(name, arguments)?]);
            }
        }
    }
    runtime.unify_pairs(list, rows)
}

/// One term for each way in which the stream has the property.
fn values(runtime: &mut Runtime, id: StreamId, property: Property) -> Result<Vec<Cell>> {
    let stream = &mut runtime.streams[id];
    let is_input = stream.mode == Mode::Read;
    let word = match property {
        Property::FileName => return Ok(stream.file_name.into_iter().map(Cell::atom).collect()),
        Property::Alias => {
            let aliases = runtime.streams.aliases.iter().filter(|(_, aliased)| **aliased == id);
            return Ok(aliases.map(|(&alias, _): (&Atom, _)| Cell::atom(alias)).collect());
        }
        Property::Position => return Ok(vec![position_term(&mut runtime.store, stream.position())?]),
        Property::Direction(direction) => (is_input == (direction == Direction::Input)).then_some(""),
        Property::Mode => Some(name_of(MODES, stream.mode)),
        Property::Type => Some(name_of(CONTENTS, stream.content)),
        Property::Reposition => Some(name_of(BOOLEANS, stream.reposition)),
        Property::EofAction => {
            Some(name_of(EOF_ACTIONS, stream.input().map_or(EofAction::Reset, |input| input.eof_action)))
        }
        Property::Buffering => {
            Some(name_of(BUFFERINGS, stream.output().map_or(Buffering::Block, |output| output.buffering)))
        }
        Property::EndOfStream if is_input => Some(end_of_stream(runtime, id)?),
        Property::EndOfStream => None,
    };
    Ok(word.into_iter().map(|word| runtime.store.atom_cell(word)).collect())
}

/// It never waits for a terminal or a pipe.
fn end_of_stream(runtime: &mut Runtime, id: StreamId) -> Result<&'static str> {
    let mut reading = runtime.reading(id);
    if !reading.input.may_wait() {
        reading.fill(1)?;
    }
    Ok(match reading.input.end {
        End::Passed => "past",
        End::Seen if reading.input.unread().is_empty() => "at",
        _ => "not",
    })
}
