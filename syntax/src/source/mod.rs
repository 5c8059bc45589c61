//! The text of a file, and places in it.

mod decode;
mod files;

use std::ops::Range;
use std::sync::{Arc, OnceLock};

pub use decode::decode;
pub use files::{DiskFiles, Files, MemoryFiles, read_bounded};

use crate::Location;

/// A range of bytes of a text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    /// [`decode`] refuses texts whose offsets would not fit.
    #[inline]
    pub fn new(start: usize, end: usize) -> Self {
        Span { start: start as u32, end: end as u32 }
    }

    /// From the start of this span to the end of `last`.
    #[must_use]
    #[inline]
    pub fn to(self, last: Span) -> Self {
        Span { start: self.start, end: last.end }
    }

    #[inline]
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// Bytes between two remembered positions. Indexing blocks, not lines, keeps one huge line cheap.
const BLOCK: usize = 128;

/// A location marks no more characters than this.
const MAX_WIDTH: usize = 256;

/// A named text with `\n` line ends.
#[derive(Clone, Debug)]
pub struct Source {
    pub name: Arc<str>,
    pub text: String,
    block_starts: OnceLock<Vec<Position>>,
}

impl Source {
    /// Text that needs no decoding, such as a goal from the command line.
    pub fn new(name: impl Into<Arc<str>>, text: impl Into<String>) -> Self {
        Source { name: name.into(), text: text.into(), block_starts: OnceLock::new() }
    }

    /// Where `span` starts, and how much of that line it covers. Takes constant time after the first call.
    pub fn location(&self, span: Span) -> Location {
        let start = self.text.floor_char_boundary(span.start as usize);
        let end = self.text.floor_char_boundary(span.end as usize).max(start);
        let Position { line, column } = self.position(start);
        let width = self.text[start..end].chars().take(MAX_WIDTH).take_while(|&c| c != '\n').count();
        Location { file: self.name.clone(), line, column, width: width as u32 }
    }

    /// The line, from 1, on which `span` starts.
    pub fn line(&self, span: Span) -> u32 {
        self.line_and_column(span).0
    }

    /// The part of [`location`](Self::location) that costs least.
    pub fn line_and_column(&self, span: Span) -> (u32, u32) {
        let Position { line, column } = self.position(self.text.floor_char_boundary(span.start as usize));
        (line, column)
    }

    fn position(&self, offset: usize) -> Position {
        let bytes = self.text.as_bytes();
        let block_starts = self.block_starts.get_or_init(|| {
            let mut starts = vec![Position { line: 1, column: 1 }];
            for (index, block) in bytes.chunks_exact(BLOCK).enumerate() {
                starts.push(starts[index].after(block));
            }
            starts
        });
        block_starts[offset / BLOCK].after(&bytes[offset - offset % BLOCK..offset])
    }
}

#[derive(Clone, Copy, Debug)]
struct Position {
    line: u32,
    column: u32,
}

impl Position {
    /// `bytes` are at most a block, so a byte can count their lines, which lets the count use wide vectors.
    fn after(self, bytes: &[u8]) -> Position {
        let characters = |bytes: &[u8]| bytes.iter().filter(|&&byte| byte & 0xc0 != 0x80).count() as u32;
        match bytes.iter().rposition(|&byte| byte == b'\n') {
            None => Position { line: self.line, column: self.column + characters(bytes) },
            Some(last) => Position {
                line: self.line + u32::from(bytes.iter().map(|&byte| u8::from(byte == b'\n')).sum::<u8>()),
                column: 1 + characters(&bytes[last + 1..]),
            },
        }
    }
}
