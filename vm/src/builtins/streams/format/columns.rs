//! Column stops: padding the text since the last stop, at the places that `~t` has marked.

use crate::builtins::streams::position::Position;
use smallvec::SmallVec;

pub struct Columns {
    /// The column after the first `seen` bytes of the text.
    column: u64,
    seen: usize,
    last_stop: usize,
    /// Offsets in the text, each with its character.
    fills: SmallVec<[(usize, char); 4]>,
}

impl Columns {
    /// For text that starts at `column`.
    pub fn new(column: u64) -> Columns {
        Columns { column, seen: 0, last_stop: column as usize, fills: SmallVec::new() }
    }

    pub fn last_stop(&self) -> usize {
        self.last_stop
    }

    /// Takes in what has been added to the text, and gives the column at its end. It precedes the other methods.
    pub fn catch_up(&mut self, text: &str) -> usize {
        let end = Position { column: self.column, ..Position::default() }.after(&text.as_bytes()[self.seen..]);
        if end.lines > 0 {
            self.last_stop = 0;
            self.fills.clear();
        }
        (self.column, self.seen) = (end.column, text.len());
        self.column as usize
    }

    pub fn fill_here(&mut self, c: char) {
        self.fills.push((self.seen, c));
    }

    /// Shares the padding among the fills, the last ones taking what is left over. Text that is too long moves the stop.
    pub fn stop_at(&mut self, text: &mut String, stop: usize) {
        let padding = stop.saturating_sub(self.column as usize);
        if self.fills.is_empty() {
            self.fill_here(' ');
        }
        let (mut copied, count) = (self.fills[0].0, self.fills.len());
        let moved: SmallVec<[char; 64]> = text.drain(copied..).collect();
        let mut moved = moved.into_iter();
        for (index, (offset, c)) in self.fills.drain(..).enumerate() {
            while let Some(kept) = (copied < offset).then(|| moved.next()).flatten() {
                copied += kept.len_utf8();
                text.push(kept);
            }
            text.extend(std::iter::repeat_n(c, (padding + index) / count));
        }
        text.extend(moved);
        (self.column, self.seen) = (self.column + padding as u64, text.len());
        self.last_stop = self.column as usize;
    }
}
