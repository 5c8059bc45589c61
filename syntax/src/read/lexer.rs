//! Cuts text into tokens.

use super::{QuotesAs, ReadOptions, SyntaxError, SyntaxErrorKind, scan_number, scan_quoted};
use crate::chars::{is_alphanumeric, is_layout, is_symbol, starts_atom, starts_variable};
use crate::term::Name;
use crate::{Span, TermId, Terms};

/// Names and constants go straight into the arena, so a token owns nothing. Its fields are whole words: a copy of one
/// that was just written in smaller parts would stall.
#[derive(Clone, Copy, Debug)]
pub(super) enum Token {
    Name(Name),
    Variable,
    Number(TermId),
    /// What double or back quotes stand for.
    Text(TermId),
    /// One of `( ) [ ] { } , |`.
    Punctuation(char),
    FullStop,
    EndOfText,
}

pub(super) struct Lexer<'a> {
    pub text: &'a str,
    pub terms: &'a mut Terms,
    options: &'a ReadOptions,
    pub token: Token,
    start: usize,
    /// Where `token` ends and the rest of the text begins.
    pub end: usize,
    previous_end: usize,
}

impl<'a> Lexer<'a> {
    /// A lexer that has no token until it first advances.
    pub fn new(text: &'a str, offset: usize, terms: &'a mut Terms, options: &'a ReadOptions) -> Self {
        Lexer { text, terms, options, token: Token::EndOfText, start: offset, end: offset, previous_end: offset }
    }

    #[inline]
    pub fn span(&self) -> Span {
        Span::new(self.start, self.end)
    }

    /// From `start` to the end of the token before this one.
    #[inline]
    pub fn span_from(&self, start: u32) -> Span {
        Span { start, end: self.previous_end as u32 }
    }

    /// Whether the token is a `(` with no layout before it.
    #[inline]
    pub fn opens_arguments(&self) -> bool {
        matches!(self.token, Token::Punctuation('(')) && self.start == self.previous_end
    }

    pub fn ends_clause(&self) -> bool {
        matches!(self.token, Token::FullStop)
            || (matches!(self.token, Token::EndOfText) && self.options.end_of_text_ends_term)
    }

    pub fn error(&self, kind: SyntaxErrorKind) -> SyntaxError {
        match self.token {
            Token::EndOfText if !self.options.end_of_text_ends_term => {
                SyntaxErrorKind::MissingFullStop.at(self.previous_end, self.previous_end)
            }
            Token::EndOfText => kind.at(self.previous_end, self.previous_end),
            _ => kind.at(self.start, self.end),
        }
    }

    #[inline(always)]
    pub fn advance(&mut self) -> Result<(), SyntaxError> {
        self.previous_end = self.end;
        if let Some(&byte @ (b'(' | b')' | b',')) = self.text.as_bytes().get(self.end) {
            (self.token, self.start, self.end) = (Token::Punctuation(byte.into()), self.end, self.end + 1);
            return Ok(());
        }
        self.scan()
    }

    fn scan(&mut self) -> Result<(), SyntaxError> {
        let text = self.text;
        let start = skip_layout(text, self.end)?;
        self.start = start;
        (self.token, self.end) = match text.as_bytes().get(start) {
            Some(b'a'..=b'z') => self.name(word_end(text, start)),
            Some(&byte @ (b'(' | b')' | b'[' | b']' | b'{' | b'}' | b',' | b'|')) => {
                (Token::Punctuation(byte.into()), start + 1)
            }
            Some(b'0'..=b'9') => {
                let (number, end) = scan_number(text, start)?;
                (Token::Number(self.terms.number(number, Span::new(start, end))), end)
            }
            _ => self.rarer_token()?,
        };
        Ok(())
    }

    /// Apart from [`scan`](Self::scan), so that the commonest tokens do not pay for its registers.
    #[inline(never)]
    fn rarer_token(&mut self) -> Result<(Token, usize), SyntaxError> {
        let (text, start) = (self.text, self.start);
        Ok(match text[start..].chars().next() {
            None => (Token::EndOfText, start),
            Some('\'') => {
                let (name, end) = scan_quoted(text, start, self.options.byte_string_atoms)?;
                (Token::Name(self.terms.add_name(&name)), end)
            }
            Some('"') => self.quoted_text(self.options.double_quotes)?,
            Some('`') => self.quoted_text(self.options.back_quotes)?,
            Some('!' | ';') => self.name(start + 1),
            Some('.') if text[start + 1..].chars().next().is_none_or(follows_full_stop) => (Token::FullStop, start + 1),
            Some(c) if is_symbol(c) => {
                self.name(start + text[start..].bytes().take_while(|&byte| is_symbol(byte.into())).count())
            }
            Some(c) if starts_variable(c) => (Token::Variable, word_end(text, start)),
            Some(c) if starts_atom(c) => self.name(word_end(text, start)),
            Some(c) => return Err(SyntaxErrorKind::IllegalCharacter(c).at(start, start + c.len_utf8())),
        })
    }

    #[inline(always)]
    fn name(&mut self, end: usize) -> (Token, usize) {
        (Token::Name(self.terms.add_name(&self.text[self.start..end])), end)
    }

    fn quoted_text(&mut self, meaning: QuotesAs) -> Result<(Token, usize), SyntaxError> {
        let (content, end) = scan_quoted(self.text, self.start, false)?;
        let span = Span::new(self.start, end);
        let terms = &mut *self.terms;
        let elements: Vec<_> = match meaning {
            QuotesAs::Atom => return Ok((Token::Text(terms.atom(&content, span)), end)),
            QuotesAs::Codes => content.chars().map(|c| terms.integer(c as i64, span)).collect(),
            QuotesAs::Chars => content.chars().map(|c| terms.atom(c.encode_utf8(&mut [0; 4]), span)).collect(),
        };
        Ok((Token::Text(terms.list(&elements, None, span)), end))
    }
}

/// Whether a lone `.` before `c` ends a clause.
pub(super) fn follows_full_stop(c: char) -> bool {
    c == '%' || is_layout(c)
}

/// The offset of the first token at or after `at`.
#[inline(always)]
pub(super) fn skip_layout(text: &str, mut at: usize) -> Result<usize, SyntaxError> {
    loop {
        match text.as_bytes().get(at) {
            Some(b' ' | b'\n') => at += 1,
            Some(b'0'..=b'~') => return Ok(at),
            _ => return skip_any_layout(text, at),
        }
    }
}

#[inline(never)]
fn skip_any_layout(text: &str, mut at: usize) -> Result<usize, SyntaxError> {
    let bytes = text.as_bytes();
    while let Some(&byte) = bytes.get(at) {
        at += match byte {
            b' ' | b'\t'..=b'\r' => 1,
            b'%' => text[at..].find('\n').unwrap_or(text.len() - at),
            b'/' if bytes.get(at + 1) == Some(&b'*') => {
                text[at + 2..].find("*/").ok_or_else(|| SyntaxErrorKind::UnterminatedComment.at(at, at + 2))? + 4
            }
            0x80.. if text[at..].starts_with(is_layout) => text.ceil_char_boundary(at + 1) - at,
            _ => break,
        };
    }
    Ok(at)
}

#[inline(always)]
fn word_end(text: &str, start: usize) -> usize {
    static IN_ASCII_WORD: [bool; 256] = {
        let (mut table, mut byte) = ([false; 256], 0u8);
        while byte.is_ascii() {
            table[byte as usize] = byte.is_ascii_alphanumeric() || byte == b'_';
            byte += 1;
        }
        table
    };
    let bytes = text.as_bytes();
    let end = start + bytes[start..].iter().take_while(|&&byte| IN_ASCII_WORD[usize::from(byte)]).count();
    match bytes.get(end) {
        Some(0x80..) => text[end..].find(|c| !is_alphanumeric(c)).map_or(text.len(), |length| end + length),
        _ => end,
    }
}
