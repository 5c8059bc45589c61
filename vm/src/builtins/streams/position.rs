//! How far a stream has come.

const TAB_WIDTH: u64 = 8;

/// Everything counts from 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Position {
    pub bytes: u64,
    pub characters: u64,
    pub lines: u64,
    pub column: u64,
}

impl Position {
    /// The position after some UTF-8 text.
    pub fn after(self, text: &[u8]) -> Position {
        let last_line = text.iter().rposition(|&byte| byte == b'\n').map(|newline| &text[newline + 1..]);
        let advance = |column: u64, &byte: &u8| match byte {
            b'\t' => (column / TAB_WIDTH + 1) * TAB_WIDTH,
            b'\r' => 0,
            b'\x08' => column.saturating_sub(1),
            _ => column + u64::from(starts_character(byte)),
        };
        Position {
            bytes: self.bytes + text.len() as u64,
            characters: self.characters + count(text, starts_character),
            lines: self.lines + count(text, |byte| byte == b'\n'),
            column: last_line.unwrap_or(text).iter().fold(last_line.map_or(self.column, |_| 0), advance),
        }
    }

    /// The position before one character. The column is a guess if that is a tab or a line end.
    pub fn before(self, character: &[u8]) -> Position {
        Position {
            bytes: self.bytes.saturating_sub(character.len() as u64),
            characters: self.characters.saturating_sub(1),
            lines: self.lines.saturating_sub((character == b"\n").into()),
            column: self.column.saturating_sub(1),
        }
    }
}

fn starts_character(byte: u8) -> bool {
    byte & 0xc0 != 0x80
}

/// Sums in bytes, which vectorises well.
fn count(text: &[u8], test: impl Fn(u8) -> bool) -> u64 {
    let in_chunk = |chunk: &[u8]| chunk.iter().map(|&byte| u8::from(test(byte))).sum::<u8>();
    text.chunks(128).map(|chunk| u64::from(in_chunk(chunk))).sum()
}
