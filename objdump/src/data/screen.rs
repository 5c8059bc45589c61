//! Prepares YAML for its parser, and refuses what would cost that parser far more than its size.
//!
//! The parser takes quadratic time over nested brackets, and copies an anchor's value for each alias. It has no limits
//! of its own, so this follows its rules for where each token starts.

use std::borrow::Cow;
use std::ops::Range;
use wam_syntax::Span;
use wam_syntax::chars::{is_layout, straight_quote};
use wam_syntax::limits::MAX_YAML_DEPTH;

/// The text with plain spaces for the no-break ones outside quotes, or else its first fault.
pub fn screen(text: &str) -> Result<Cow<'_, str>, (Span, String)> {
    let mut scanner = Scanner { text, ..Scanner::default() };
    while let Some(c) = scanner.peek() {
        let span = Span::new(scanner.offset, scanner.offset + c.len_utf8());
        scanner.token(c).map_err(|message| (span, message))?;
    }
    if !text.contains(is_odd_space) {
        return Ok(text.into());
    }
    let (mut clean, mut done) = (String::new(), 0);
    for quoted in scanner.quoted_spaces {
        clean += &text[done..quoted.start].replace(is_odd_space, " ");
        done = quoted.end;
        clean += &text[quoted];
    }
    Ok((clean + &text[done..].replace(is_odd_space, " ")).into())
}

fn is_odd_space(c: char) -> bool {
    !matches!(c, ' ' | '\t' | '\n') && is_layout(c)
}

#[derive(Default)]
struct Scanner<'a> {
    text: &'a str,
    offset: usize,
    column: usize,
    /// Open brackets.
    depth: usize,
    /// The column of the latest key or dash outside brackets. A scalar goes on in lines that are indented further.
    indent: Option<usize>,
    /// Where the key starts, if a colon turns out to follow.
    key_column: Option<usize>,
    /// The strings that hold an odd space.
    quoted_spaces: Vec<Range<usize>>,
}

impl Scanner<'_> {
    fn rest(&self) -> &str {
        &self.text[self.offset..]
    }

    fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    fn take(&mut self) -> Option<char> {
        let c = self.peek()?;
        self.offset += c.len_utf8();
        self.column = if c == '\n' { 0 } else { self.column + 1 };
        Some(c)
    }

    fn skip_while(&mut self, belongs: impl Fn(char) -> bool) {
        while self.peek().is_some_and(&belongs) {
            self.take();
        }
    }

    /// Whether `mark` comes next, and then layout or the end.
    fn at_word(&self, mark: &str) -> bool {
        self.rest().strip_prefix(mark).is_some_and(|rest| rest.chars().next().is_none_or(is_layout))
    }

    fn at_document_mark(&self) -> bool {
        self.column == 0 && (self.at_word("---") || self.at_word("..."))
    }

    fn token(&mut self, c: char) -> Result<(), String> {
        let (column, in_brackets) = (self.column, self.depth > 0);
        match c {
            _ if self.at_document_mark() => {
                self.skip_while(|c| !is_layout(c));
                self.indent = None;
            }
            '%' if column == 0 => self.skip_while(|c| c != '\n'),
            '#' => self.skip_while(|c| c != '\n'),
            '|' | '>' if !in_brackets => self.skip_deeper_lines(),
            '-' | '?' | ':' if !in_brackets && self.at_word(c.encode_utf8(&mut [0; 4])) => {
                self.indent = Some(self.key_column.take().unwrap_or(column));
                self.take();
            }
            '?' | ':' | ',' if in_brackets => drop(self.take()),
            ']' | '}' => {
                self.depth = self.depth.saturating_sub(1);
                self.take();
            }
            _ if is_layout(c) => {
                self.key_column = self.key_column.filter(|_| c != '\n');
                self.take();
            }
            _ => {
                self.key_column = self.key_column.or(Some(column));
                return self.value(c);
            }
        }
        Ok(())
    }

    fn value(&mut self, c: char) -> Result<(), String> {
        match c {
            '*' | '&' | '!' => {
                return Err(format!(
                    "YAML aliases, anchors and tags are not supported; quote text that starts with `{c}`"
                ));
            }
            '[' | '{' if self.depth == MAX_YAML_DEPTH => {
                return Err(format!("brackets are nested more than {MAX_YAML_DEPTH} deep"));
            }
            '[' | '{' => {
                self.depth += 1;
                self.take();
            }
            '"' | '\'' => self.quoted(c),
            _ if let Some(straight) = straight_quote(c) => {
                return Err(format!("the curly quote {c} is not a quotation mark in YAML; write {straight}"));
            }
            _ => self.plain(),
        }
        Ok(())
    }

    /// A doubled single quote reads as two strings in a row.
    fn quoted(&mut self, quote: char) {
        let start = self.offset;
        self.take();
        while let Some(c) = self.take().filter(|&c| c != quote) {
            if c == '\\' && quote == '"' {
                self.take();
            }
        }
        if self.text[start..self.offset].contains(is_odd_space) {
            self.quoted_spaces.push(start..self.offset);
        }
    }

    fn plain(&mut self) {
        while let Some(taken) = self.take() {
            match self.peek() {
                Some('#') if is_layout(taken) => return,
                Some(':') if self.at_word(":") => return,
                Some(',' | '[' | ']' | '{' | '}') if self.depth > 0 => return,
                Some('\n') if self.depth == 0 => return self.skip_deeper_lines(),
                _ => {}
            }
        }
    }

    /// Skips the rest of this line, and those that continue its scalar.
    fn skip_deeper_lines(&mut self) {
        self.key_column = None;
        loop {
            self.skip_while(|c| c != '\n');
            self.skip_while(is_layout);
            if self.peek().is_none() || Some(self.column) <= self.indent || self.at_document_mark() {
                return;
            }
        }
    }
}
