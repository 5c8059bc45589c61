//! Finds where a clause ends without parsing it, for streams and for recovery from errors.

use super::lexer::follows_full_stop;
use crate::chars::{is_alphanumeric, is_layout, is_symbol};

/// Is fed text in pieces of any size, looks at each character once, and finds the next full stop.
///
/// A quote left open is over at the end of its line. If that line ends in `.`, so is the clause.
#[derive(Clone, Copy, Debug, Default)]
pub struct ClauseScanner {
    state: State,
    started: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum State {
    #[default]
    BetweenTokens,
    Word,
    Symbol,
    Dot,
    Slash,
    LineComment,
    BlockComment,
    BlockCommentStar,
    Zero,
    /// After `0'`.
    CharacterCode,
    /// After `0''`.
    CharacterCodeQuote,
    /// The quote, and whether its last visible character is a dot.
    Quoted(char, bool),
    /// After a backslash in the given quotes, or else in a character code.
    Escape(Option<char>),
    NumericEscape(Option<char>),
}

impl ClauseScanner {
    pub fn new() -> Self {
        Self::default()
    }

    /// Takes the next piece of text. If the clause ends in it, gives the offset in `piece` just after the full stop,
    /// and starts afresh: feed it the rest next.
    ///
    /// The character at that offset is the layout or `%` that shows the dot to be a full stop. At the end of the input,
    /// give whatever is left to the reader.
    pub fn feed(&mut self, piece: &str) -> Option<usize> {
        piece.char_indices().find(|&(_, c)| self.push(c)).map(|(offset, _)| offset)
    }

    /// Takes one character. Says whether the clause ended just before it, and if so starts afresh.
    pub fn push(&mut self, c: char) -> bool {
        use State::*;
        let next = match (self.state, c) {
            (Dot, c) if follows_full_stop(c) => return self.restart(),
            (Quoted(_, true), '\n') => return self.restart(),
            (LineComment | Quoted(..), '\n') | (BlockCommentStar, '/') | (CharacterCodeQuote, '\'') => BetweenTokens,
            (LineComment, _) => LineComment,
            (BlockComment | BlockCommentStar, '*') => BlockCommentStar,
            (Slash, '*') | (BlockComment | BlockCommentStar, _) => BlockComment,
            (Zero, '\'') => CharacterCode,
            (CharacterCode, '\'') => CharacterCodeQuote,
            (CharacterCode, '\\') => Escape(None),
            (CharacterCode, _) => BetweenTokens,
            (Quoted(quote, _), '\\') => Escape(Some(quote)),
            (Quoted(quote, _) | NumericEscape(Some(quote)), c) if c == quote => BetweenTokens,
            (Quoted(quote, dot), c) => Quoted(quote, c == '.' || (dot && is_layout(c))),
            (Escape(quote), 'x' | '0'..='7') => NumericEscape(quote),
            (Escape(quote), '\r') => Escape(quote),
            (Escape(None), '\n') => Quoted('\'', false),
            (NumericEscape(quote), c) if c.is_ascii_hexdigit() => NumericEscape(quote),
            (Escape(quote), _) | (NumericEscape(quote), '\\') => {
                quote.map_or(BetweenTokens, |quote| Quoted(quote, false))
            }
            (NumericEscape(Some(quote)), c) if c != '\n' => Quoted(quote, c == '.'),
            (Word | Zero, c) if is_alphanumeric(c) => Word,
            (Dot, '0') => Word,
            (Symbol | Dot | Slash, c) if is_symbol(c) => Symbol,
            (_, '%') => LineComment,
            (_, '.') => Dot,
            (_, '/') => Slash,
            (_, '0') => Zero,
            (_, '\'' | '"' | '`') => Quoted(c, false),
            (_, c) if is_alphanumeric(c) => Word,
            (_, c) if is_symbol(c) => Symbol,
            _ => BetweenTokens,
        };
        self.started |= match (self.state, next) {
            (_, BlockComment) | (LineComment | BlockComment | BlockCommentStar, _) => false,
            (Slash, _) => true,
            (_, LineComment | Slash) => false,
            _ => !is_layout(c),
        };
        self.state = next;
        false
    }

    /// Whether it has seen only layout and finished comments, so that a prompt need not ask for more.
    pub fn is_blank(&self) -> bool {
        !self.started && matches!(self.state, State::BetweenTokens | State::LineComment)
    }

    /// Whether the next character is quoted, and so is not subject to `char_conversion/2`.
    pub fn in_quotes(&self) -> bool {
        use State::*;
        matches!(self.state, CharacterCode | Quoted(..) | Escape(_) | NumericEscape(_))
    }

    fn restart(&mut self) -> bool {
        *self = Self::default();
        true
    }
}
