//! The tokens of a line. What a character starts depends on what is expected, so the reader asks for each kind by name.

use crate::codes::{BAD_OPERAND, OUT_OF_RANGE};
use crate::fault::{Fault, Parsed, at_most};
use std::borrow::Cow;
use wam_syntax::chars::{is_alphanumeric, is_layout, is_symbol};
use wam_syntax::{Number, Source, Span, SyntaxErrorKind, scan_number, scan_quoted};

#[derive(Clone, Copy)]
pub(crate) struct Cursor<'s> {
    pub source: &'s Source,
    pub offset: usize,
    /// Of the last `*/`, so that no unclosed comment is searched to the end of the text.
    last_comment_end: usize,
}

impl<'s> Cursor<'s> {
    pub fn new(source: &'s Source) -> Self {
        Cursor { source, offset: 0, last_comment_end: source.text.rfind("*/").unwrap_or(0) }
    }

    pub fn rest(&self) -> &'s str {
        &self.source.text[self.offset..]
    }

    /// Takes the characters that `belongs` accepts.
    pub fn take_while(&mut self, belongs: impl Fn(char) -> bool) -> &'s str {
        let rest = self.rest();
        let mut length = rest.bytes().take_while(|&byte| byte.is_ascii() && belongs(byte.into())).count();
        if rest.as_bytes().get(length).is_some_and(|byte| !byte.is_ascii()) {
            length = rest[length..].find(|c| !belongs(c)).map_or(rest.len(), |more| length + more);
        }
        let taken = &rest[..length];
        self.offset += taken.len();
        taken
    }

    /// Skips blanks and `/* */` comments, but not a line end, and returns the offset reached.
    #[inline]
    pub fn start(&mut self) -> usize {
        match self.source.text.as_bytes().get(self.offset) {
            Some(b'\n' | b'!'..=b'.' | b'0'..=b'~') => self.offset,
            _ => self.skip_blanks(),
        }
    }

    fn skip_blanks(&mut self) -> usize {
        loop {
            self.take_while(|c| c != '\n' && is_layout(c));
            let Some(comment) = self.rest().strip_prefix("/*") else { return self.offset };
            // An unclosed comment is left for the next token to stumble on.
            let is_closed = self.offset + "/*".len() <= self.last_comment_end;
            let Some(length) = is_closed.then(|| comment.find("*/")).flatten() else { return self.offset };
            self.offset += length + "/**/".len();
        }
    }

    pub fn peek(&mut self) -> Option<char> {
        self.start();
        self.rest().chars().next()
    }

    pub fn span_from(&self, start: usize) -> Span {
        Span::new(start, start + self.source.text[start..self.offset].trim_end_matches(is_layout).len())
    }

    pub fn eat(&mut self, expected: char) -> bool {
        self.peek() == Some(expected) && self.eat_adjacent(expected)
    }

    pub fn eat_adjacent(&mut self, expected: char) -> bool {
        let found = self.rest().starts_with(expected);
        self.offset += if found { expected.len_utf8() } else { 0 };
        found
    }

    pub fn expect(&mut self, expected: char) -> Parsed<()> {
        if self.eat(expected) { Ok(()) } else { Err(self.expected(&format!("`{expected}`"))) }
    }

    /// Runs `read`, and goes back if it finds nothing.
    pub fn attempt<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let mut ahead = *self;
        read(&mut ahead).inspect(|_| *self = ahead)
    }

    /// Whether nothing can follow on this line, even where an operand is due.
    pub fn at_line_end(&mut self) -> bool {
        matches!(self.peek(), None | Some('\n' | '%'))
    }

    /// Whether only a comment, or a full stop and a comment, is left. `;/2` and the like are not comments.
    pub fn at_end(&mut self) -> bool {
        let mut ahead = *self;
        if ahead.eat('.') && ahead.rest().starts_with(['.', '/']) && !ahead.rest().starts_with("//") {
            return false;
        }
        ahead.at_line_end()
            || (["#", ";", "//"].iter().any(|mark| ahead.rest().starts_with(mark)) && !ahead.at_functor())
    }

    fn at_functor(mut self) -> bool {
        let name = if self.eat(';') { self.take_while(|c| c == '/') } else { self.take_while(is_symbol) };
        name != "//" && name.ends_with('/') && self.rest().starts_with(|c: char| c.is_ascii_digit())
    }

    pub fn next_line(&mut self) {
        self.take_while(|c| c != '\n');
        self.eat_adjacent('\n');
    }

    /// Skips what is left of a line that has a fault. A comment that opens there goes too, however far it reaches.
    pub fn skip_faulty_line(&mut self) {
        while !self.at_line_end() {
            match self.rest().as_bytes() {
                [b'/', b'*', ..] => self.offset = self.source.text.len(),
                [b'\'' | b'"', ..] if self.quoted().is_ok() => {}
                [b'\'' | b'"', ..] => break,
                _ => self.offset = self.source.text.ceil_char_boundary(self.offset + 1),
            }
        }
        self.next_line();
    }

    /// Skips line ends and comments too, as between the cases of a table.
    pub fn skip_lines(&mut self) {
        while self.at_end() && !self.rest().is_empty() && !self.at_key() {
            self.next_line();
        }
    }

    fn at_key(mut self) -> bool {
        self.take_while(|c| c == ';' || is_symbol(c)).ends_with(':')
    }

    /// A mnemonic, label or keyword. `.` and `$` may lead it, and `-`, `.` and `$` may join its parts.
    pub fn word(&mut self) -> Option<&'s str> {
        let start = self.start();
        let mut ahead = *self;
        let mut joiners: &[char] = &['.', '$'];
        loop {
            ahead.offset += usize::from(ahead.rest().starts_with(joiners));
            if ahead.take_while(is_alphanumeric).is_empty() {
                return Some(&self.source.text[start..self.offset]).filter(|word| !word.is_empty());
            }
            (*self, joiners) = (ahead, &['.', '$', '-']);
        }
    }

    pub fn keyword(&mut self, expected: &str) -> bool {
        self.attempt(|ahead| ahead.word().filter(|word| word.eq_ignore_ascii_case(expected))).is_some()
    }

    pub fn at_digit(&mut self) -> bool {
        self.peek().is_some_and(|c| c.is_ascii_digit())
    }

    pub fn number(&mut self) -> Parsed<Option<Number>> {
        let start = self.start();
        let (negative, digits) = match self.rest().as_bytes() {
            [b'0'..=b'9', ..] => (false, start),
            [sign @ (b'-' | b'+'), b'0'..=b'9', ..] => (*sign == b'-', start + 1),
            _ => return Ok(None),
        };
        let (number, end) =
            scan_number(&self.source.text, digits).map_err(|error| Fault::syntax(error, self.source))?;
        self.offset = end;
        if !self.take_while(is_alphanumeric).is_empty() {
            return Err(Fault::syntax(SyntaxErrorKind::NotANumber.at(start, self.offset), self.source));
        }
        Ok(Some(if negative { -number } else { number }))
    }

    /// A number from 0 to `max`.
    pub fn count(&mut self, max: u32, what: &str) -> Parsed<u32> {
        let (start, mut before) = (self.start(), *self);
        match self.number()? {
            Some(Number::Integer(value)) => at_most(value, max, what, self.span_from(start)),
            Some(Number::BigInteger(_)) => {
                Err(Fault::new(OUT_OF_RANGE, self.span_from(start), "this number is too large"))
            }
            _ => Err(before.expected(what)),
        }
    }

    pub fn quoted(&mut self) -> Parsed<Cow<'s, str>> {
        let scanned = scan_quoted(&self.source.text, self.start(), false);
        let (name, end) = scanned.map_err(|error| Fault::syntax(error, self.source))?;
        self.offset = end;
        Ok(name)
    }

    /// An atom, perhaps in parentheses. A symbolic one leaves the `/` before an arity.
    pub fn atom(&mut self) -> Parsed<Option<Cow<'s, str>>> {
        let mut inside = *self;
        if !inside.eat('(') {
            return self.bare_atom();
        }
        let name = inside.bare_atom()?.filter(|_| inside.eat(')'));
        Ok(name.inspect(|_| *self = inside))
    }

    fn bare_atom(&mut self) -> Parsed<Option<Cow<'s, str>>> {
        let (start, rest) = (self.start(), self.rest());
        match rest.as_bytes() {
            [b'\'', ..] => return self.quoted().map(Some),
            [b'[', b']', ..] | [b'{', b'}', ..] => self.offset += 2,
            [b'!' | b';', ..] => self.offset += 1,
            [b'0'..=b'9', ..] | [b'/', b'*', ..] => {}
            [first, ..] if *first != b'.' && self.word().is_some() => {}
            _ => {
                let symbols = self.take_while(is_symbol);
                let before_arity = self.rest().starts_with(|c: char| c.is_ascii_digit());
                self.offset -= usize::from(before_arity && symbols.len() > 1 && symbols.ends_with('/'));
            }
        }
        Ok((self.offset > start).then(|| rest[..self.offset - start].into()))
    }

    /// `/` and an arity, if they come next.
    pub fn arity(&mut self, max: u32) -> Parsed<Option<u32>> {
        if self.attempt(|ahead| (ahead.eat('/') && ahead.at_digit()).then_some(())).is_none() {
            return Ok(None);
        }
        let start = self.offset;
        let digits = self.take_while(|c| c.is_ascii_digit());
        at_most(digits.parse().unwrap_or(i64::MAX), max, "an arity", self.span_from(start)).map(Some)
    }

    /// The fault of finding something other than `what` here.
    #[cold]
    pub fn expected(&mut self, what: &str) -> Box<Fault> {
        let (start, mut ahead) = (self.start(), *self);
        let syntax = |kind: SyntaxErrorKind, length| Fault::syntax(kind.at(start, start + length), self.source);
        let message = match ahead.peek() {
            None | Some('\n' | '%') => format!("expected {what}, but the line ends"),
            Some(_) if ahead.rest().starts_with("/*") => return syntax(SyntaxErrorKind::UnterminatedComment, 2),
            Some(c) if !c.is_ascii_graphic() && !is_alphanumeric(c) => {
                return syntax(SyntaxErrorKind::IllegalCharacter(c), c.len_utf8());
            }
            Some(c) => {
                if !matches!(ahead.number(), Ok(Some(_))) && !matches!(ahead.bare_atom(), Ok(Some(_))) {
                    ahead.offset = start + c.len_utf8();
                }
                let found: String = self.source.text[start..ahead.offset].chars().take(40).collect();
                format!("expected {what}, but found `{found}`")
            }
        };
        Fault::new(BAD_OPERAND, ahead.span_from(start), message)
    }
}
