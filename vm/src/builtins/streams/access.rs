//! From an argument to a stream that may be used, with the errors of the standard.

use super::input::{End, EofAction, Reading};
use super::table::{Content, Mode, Stream, StreamId, io_error, standard_error};
use crate::builtins::Runtime;
use crate::store::{Atom, Cell, Error, ErrorKind, Result};
use std::io;

/// What an open stream is charged, beside any text that it holds.
const STREAM_BYTES: usize = 1 << 10;

/// A stream or an alias. None stands for the current stream.
pub(super) type Named = Option<Cell>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Direction {
    Input,
    Output,
}

/// The stream that a term has the form of, open or not.
#[inline]
pub(super) fn as_stream(term: Cell) -> Option<StreamId> {
    let [number] = term.unpack(Atom::STREAM)?;
    usize::try_from(number.as_int()?).ok().map(StreamId)
}

pub(super) fn write_error(id: StreamId, error: io::Error) -> Error {
    if id.is_standard() { standard_error(error) } else { io_error(error) }
}

impl Runtime {
    pub(super) fn stream_term(&mut self, id: StreamId) -> Result<Cell> {
        self.store.compound(Atom::STREAM, &[Cell::int(id.0 as i64)])
    }

    #[inline]
    pub(super) fn stream(&self, term: Cell) -> Result<StreamId> {
        let id = match (term.as_atom(), as_stream(term)) {
            (Some(alias), _) => self.streams.aliases.get(&alias).copied(),
            (_, Some(id)) => Some(id).filter(|&id| self.streams.is_open(id)),
            _ if term.is_var() => return Err(Error::instantiation()),
            _ => return Err(Error::domain("stream_or_alias", term)),
        };
        id.ok_or_else(|| ErrorKind::Existence("stream", term).into())
    }

    /// A stream of the given direction, and of the given content if that matters.
    #[inline]
    pub(super) fn usable(&mut self, named: Named, direction: Direction, content: Option<Content>) -> Result<StreamId> {
        let id = match (named, direction) {
            (Some(term), _) => self.stream(term)?,
            (None, Direction::Input) => self.streams.current_input,
            (None, Direction::Output) => self.streams.current_output,
        };
        let stream = &self.streams[id];
        let fault = match (stream.content, content) {
            _ if (stream.mode == Mode::Read) != (direction == Direction::Input) => "stream",
            (Content::Text, Some(Content::Binary)) => "text_stream",
            (Content::Binary, Some(Content::Text)) => "binary_stream",
            _ => return Ok(id),
        };
        Err(self.refusal(direction, fault, named, id))
    }

    #[cold]
    fn refusal(&mut self, direction: Direction, fault: &'static str, named: Named, id: StreamId) -> Error {
        let action = if direction == Direction::Input { "input" } else { "output" };
        match named.map_or_else(|| self.stream_term(id), Ok) {
            Ok(culprit) => ErrorKind::Permission(action, fault, culprit).into(),
            Err(error) => error,
        }
    }

    #[inline]
    pub(super) fn text_output(&mut self, named: Named) -> Result<StreamId> {
        self.usable(named, Direction::Output, Some(Content::Text))
    }

    /// An input stream that is about to be read, after its `eof_action` has been taken.
    #[inline]
    pub(super) fn readable(&mut self, named: Named, content: Content) -> Result<StreamId> {
        let id = self.usable(named, Direction::Input, Some(content))?;
        let input = self.reading(id).input;
        match (input.end, input.eof_action) {
            (End::Passed, EofAction::Error) => {
                return Err(self.refusal(Direction::Input, "past_end_of_stream", named, id));
            }
            (End::Passed, EofAction::Reset) => input.end = End::Unseen,
            _ => {}
        }
        Ok(id)
    }

    #[inline]
    pub(super) fn reading(&mut self, id: StreamId) -> Reading<'_> {
        self.streams.reading(id, self.store.interrupt())
    }

    /// Writes to the current output.
    pub fn emit_text(&mut self, text: &str) -> Result<()> {
        let id = self.text_output(None)?;
        self.emit(id, text.as_bytes()).map(drop)
    }

    /// Writes to an output stream.
    #[inline]
    pub fn emit(&mut self, id: StreamId, bytes: &[u8]) -> Result<bool> {
        let stream = &mut self.streams[id];
        if stream.output().is_some_and(|output| output.is_memory()) {
            self.store.charge(bytes.len())?;
            stream.charged += bytes.len();
        }
        self.streams.write(id, bytes).map(|()| true).map_err(|error| write_error(id, error))
    }

    pub(super) fn flush(&mut self, id: StreamId) -> Result<bool> {
        self.streams[id].flush().map(|()| true).map_err(|error| write_error(id, error))
    }

    /// Shows what has been written, before waiting or letting another process write.
    pub(in crate::builtins) fn flush_standard(&mut self) -> Result<bool> {
        self.flush(StreamId::OUTPUT).and(self.flush(StreamId::ERROR))
    }

    /// Enters a stream that holds `bytes` in the table.
    pub(super) fn add_stream(&mut self, stream: Stream, bytes: usize) -> Result<StreamId> {
        let charged = STREAM_BYTES + bytes;
        self.store.charge(charged)?;
        Ok(self.streams.add(Stream { charged, ..stream }))
    }

    pub(super) fn remove_stream(&mut self, id: StreamId) -> Option<Stream> {
        self.streams.remove(id).inspect(|stream| self.store.refund(stream.charged))
    }

    /// Lends an empty string, whose room is kept for the next time unless it is large.
    #[inline]
    pub(super) fn with_scratch<T>(&mut self, work: impl FnOnce(&mut Runtime, &mut String) -> T) -> T {
        let mut text = std::mem::take(&mut self.streams.scratch);
        let result = work(self, &mut text);
        if text.capacity() <= 1 << 16 {
            text.clear();
            self.streams.scratch = text;
        }
        result
    }
}
