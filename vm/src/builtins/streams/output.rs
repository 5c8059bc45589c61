//! The buffer of an output stream, and where its bytes go.

use super::position::Position;
use std::fs::File;
use std::io::{self, IsTerminal, Seek, SeekFrom, Write};

const BLOCK_BYTES: usize = 32 << 10;

pub enum Sink {
    File(File),
    Writer(Box<dyn Write>),
    /// Everything stays in the buffer.
    Memory,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Buffering {
    None,
    Line,
    Block,
}

impl Buffering {
    pub fn suiting(target: &impl IsTerminal) -> Buffering {
        if target.is_terminal() { Buffering::Line } else { Buffering::Block }
    }
}

pub struct Output {
    sink: Sink,
    pub buffering: Buffering,
    buffer: Vec<u8>,
    /// The position after the first `counted` bytes of the buffer. The rest are counted on demand.
    position: Position,
    counted: usize,
}

impl Output {
    pub fn new(sink: Sink, buffering: Buffering) -> Output {
        Output { sink, buffering, buffer: Vec::new(), position: Position::default(), counted: 0 }
    }

    pub fn is_memory(&self) -> bool {
        matches!(self.sink, Sink::Memory)
    }

    /// All that a memory stream has been given.
    pub fn captured(&self) -> &[u8] {
        &self.buffer
    }

    #[inline]
    pub fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.buffer.extend_from_slice(bytes);
        match self.buffering {
            Buffering::Block if self.buffer.len() < BLOCK_BYTES => Ok(()),
            Buffering::Line if self.buffer.len() < BLOCK_BYTES && !bytes.contains(&b'\n') => Ok(()),
            _ => self.flush(),
        }
    }

    /// What cannot be written is dropped, so that each loss is reported once.
    pub fn flush(&mut self) -> io::Result<()> {
        if self.buffer.is_empty() || self.is_memory() {
            return Ok(());
        }
        self.position();
        let written = match &mut self.sink {
            Sink::File(file) => file.write_all(&self.buffer),
            Sink::Writer(writer) => writer.write_all(&self.buffer).and_then(|()| writer.flush()),
            Sink::Memory => Ok(()),
        };
        self.buffer.clear();
        self.buffer.shrink_to(2 * BLOCK_BYTES);
        self.counted = 0;
        written
    }

    pub fn position(&mut self) -> Position {
        self.position = self.position.after(&self.buffer[self.counted..]);
        self.counted = self.buffer.len();
        self.position
    }

    pub fn file(&self) -> Option<&File> {
        if let Sink::File(file) = &self.sink { Some(file) } else { None }
    }

    pub fn seek(&mut self, position: Position) -> io::Result<()> {
        self.flush()?;
        let Sink::File(file) = &mut self.sink else { return Err(io::ErrorKind::NotSeekable.into()) };
        file.seek(SeekFrom::Start(position.bytes))?;
        self.position = position;
        Ok(())
    }
}

impl Drop for Output {
    fn drop(&mut self) {
        // Nobody is left to tell. Whoever wants to know flushes first.
        _ = self.flush();
    }
}
