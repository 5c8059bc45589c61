//! The buffer of an input stream, and where its bytes come from.

use super::output::Output;
use super::position::Position;
use super::table::{io_error, standard_error};
use crate::store::{ErrorKind, Interrupt, Result, Stop};
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};

const BLOCK_BYTES: usize = 32 << 10;

pub enum Source {
    File(File),
    Reader(Box<dyn Read>),
    /// Everything is in the buffer already.
    Memory,
}

/// What reading past the end does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EofAction {
    Error,
    EofCode,
    Reset,
}

/// How much is known of the end of the source.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum End {
    Unseen,
    /// It follows the buffer. A terminal reports it only once, so it is remembered.
    Seen,
    /// The program has read it.
    Passed,
}

pub struct Input {
    source: Source,
    pub eof_action: EofAction,
    pub end: End,
    /// The bytes from `next` to `filled` are unread.
    buffer: Vec<u8>,
    next: usize,
    filled: usize,
    /// The position after the first `counted` bytes of the buffer. The rest are counted on demand.
    position: Position,
    counted: usize,
}

impl Input {
    pub fn new(source: Source, eof_action: EofAction) -> Input {
        let position = Position::default();
        Input { source, eof_action, end: End::Unseen, buffer: Vec::new(), next: 0, filled: 0, position, counted: 0 }
    }

    pub fn of_text(text: &str) -> Input {
        Input { buffer: text.into(), filled: text.len(), ..Input::new(Source::Memory, EofAction::EofCode) }
    }

    /// Whether asking the source for more might have to wait for someone else.
    pub fn may_wait(&self) -> bool {
        match &self.source {
            Source::File(file) => !file.metadata().is_ok_and(|metadata| metadata.is_file()),
            Source::Reader(_) => true,
            Source::Memory => false,
        }
    }

    #[inline]
    pub fn unread(&self) -> &[u8] {
        &self.buffer[self.next..self.filled]
    }

    #[inline]
    pub fn consume(&mut self, bytes: usize) {
        self.next += bytes;
    }

    pub fn position(&mut self) -> Position {
        self.position = self.position.after(&self.buffer[self.counted..self.next]);
        self.counted = self.next;
        self.position
    }

    pub fn seek(&mut self, position: Position) -> io::Result<()> {
        let Source::File(file) = &mut self.source else { return Err(io::ErrorKind::NotSeekable.into()) };
        file.seek(SeekFrom::Start(position.bytes))?;
        (self.next, self.filled, self.counted, self.position, self.end) = (0, 0, 0, position, End::Unseen);
        Ok(())
    }

    /// Puts `bytes` before the unread ones. Room is made by doubling, so that a run of these is linear.
    pub fn unget(&mut self, bytes: &[u8]) {
        self.position = self.position().before(bytes);
        if self.next < bytes.len() {
            let gap = self.filled + bytes.len();
            self.buffer.splice(..0, std::iter::repeat_n(0, gap));
            (self.next, self.filled) = (self.next + gap, self.filled + gap);
        }
        self.next -= bytes.len();
        self.buffer[self.next..][..bytes.len()].copy_from_slice(bytes);
        self.counted = self.next;
        if self.end == End::Passed {
            self.end = End::Seen;
        }
    }

    pub fn file(&self) -> Option<&File> {
        if let Source::File(file) = &self.source { Some(file) } else { None }
    }

    fn read_more(&mut self) -> io::Result<()> {
        self.position();
        self.buffer.copy_within(self.next..self.filled, 0);
        (self.next, self.filled, self.counted) = (0, self.filled - self.next, 0);
        let reader: &mut dyn Read = match &mut self.source {
            Source::File(file) => file,
            Source::Reader(reader) => reader,
            Source::Memory => {
                self.end = End::Seen;
                return Ok(());
            }
        };
        self.buffer.resize(BLOCK_BYTES, 0);
        match reader.read(&mut self.buffer[self.filled..])? {
            0 => self.end = End::Seen,
            count => self.filled += count,
        }
        Ok(())
    }
}

/// An input stream, with what it needs in order to wait.
pub struct Reading<'a> {
    pub input: &'a mut Input,
    /// Flushed before waiting, so that a prompt shows.
    pub prompts: Option<&'a mut Output>,
    pub interrupt: &'a Interrupt,
}

impl Reading<'_> {
    /// The unread bytes: at least `wanted`, which is small, unless the source ends.
    #[inline]
    pub fn fill(&mut self, wanted: usize) -> Result<&[u8]> {
        if self.input.unread().len() < wanted {
            self.wait_for(wanted)?;
        }
        Ok(self.input.unread())
    }

    #[cold]
    fn wait_for(&mut self, wanted: usize) -> Result<()> {
        while self.input.unread().len() < wanted && self.input.end == End::Unseen {
            if let Some(prompts) = &mut self.prompts {
                prompts.flush().map_err(standard_error)?;
            }
            match self.input.read_more() {
                _ if self.interrupt.take() => return Err(ErrorKind::Stop(Stop::Interrupted).into()),
                Err(error) if error.kind() != io::ErrorKind::Interrupted => return Err(io_error(error)),
                _ => {}
            }
        }
        Ok(())
    }

    #[inline]
    pub fn peek_byte(&mut self) -> Result<Option<u8>> {
        Ok(self.fill(1)?.first().copied())
    }

    #[inline]
    pub fn peek_char(&mut self) -> Result<Option<char>> {
        match self.peek_byte()? {
            Some(lead @ 0x80..) => self.peek_wide_char(lead).map(Some),
            byte => Ok(byte.map(char::from)),
        }
    }

    fn peek_wide_char(&mut self, lead: u8) -> Result<char> {
        let length = (lead.leading_ones() as usize).min(char::MAX_LEN_UTF8);
        let text = self.fill(length)?.get(..length).and_then(|bytes| str::from_utf8(bytes).ok());
        text.and_then(|text| text.chars().next()).ok_or_else(|| ErrorKind::Representation("character").into())
    }

    #[inline]
    pub fn get_byte(&mut self) -> Result<Option<u8>> {
        let byte = self.peek_byte()?;
        self.pass(byte.map(|_| 1));
        Ok(byte)
    }

    /// A byte that is not UTF-8 is an error, and is skipped.
    #[inline]
    pub fn get_char(&mut self) -> Result<Option<char>> {
        let c = self.peek_char().inspect_err(|error| {
            self.input.consume(matches!(*error.0, ErrorKind::Representation(_)).into());
        })?;
        self.pass(c.map(char::len_utf8));
        Ok(c)
    }

    /// Moves over so many bytes, or else over the end.
    #[inline]
    fn pass(&mut self, bytes: Option<usize>) {
        match bytes {
            Some(bytes) => self.input.consume(bytes),
            None => self.input.end = End::Passed,
        }
    }
}
