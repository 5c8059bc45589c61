//! What can be wrong with Prolog text, and how to say it.

use std::fmt;

use crate::chars::straight_quote;
use crate::{Diagnostic, Source, Span, codes};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SyntaxError {
    pub kind: SyntaxErrorKind,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SyntaxErrorKind {
    /// A character that starts no token. Curly quotes are named as such.
    IllegalCharacter(char),
    UnterminatedQuote(char),
    UnterminatedComment,
    BadEscape,
    BadCharacterCode,
    FloatOverflow,
    NotANumber,
    ExpectedTerm,
    ExpectedOperator,
    /// The term does not go on, and the bracket that starts at `opened` needs its `close`.
    Unclosed {
        close: char,
        opened: u32,
    },
    Unopened(char),
    PriorityClash,
    MissingFullStop,
}

impl SyntaxErrorKind {
    /// This fault at the bytes from `start` to `end`.
    #[cold]
    pub fn at(self, start: usize, end: usize) -> SyntaxError {
        SyntaxError { kind: self, span: Span::new(start, end) }
    }
}

impl SyntaxError {
    /// The report for an error found in the text of `source`.
    pub fn diagnostic(&self, source: &Source) -> Diagnostic {
        use SyntaxErrorKind::*;
        let (code, help): (_, String) = match self.kind {
            IllegalCharacter(c) => match straight_quote(c) {
                Some(straight) => (codes::CURLY_QUOTE, format!("replace it with the straight quote {straight}")),
                None => (codes::ILLEGAL_CHARACTER, "remove it, or put it inside a quoted atom".into()),
            },
            UnterminatedQuote(quote) => {
                (codes::UNTERMINATED, format!("add the closing {quote}; inside quotes, write a line break as \\n"))
            }
            UnterminatedComment => (codes::UNTERMINATED, "end the comment with */".into()),
            BadEscape => (codes::BAD_ESCAPE, r"write a backslash as \\ and a character code as \x1b\".into()),
            BadCharacterCode => (codes::BAD_NUMBER, "follow 0' with one character; the quote itself is 0'''".into()),
            FloatOverflow => (codes::BAD_NUMBER, "floats reach about 1.79e308; integers have no bound".into()),
            NotANumber => (codes::BAD_NUMBER, "write numbers like 42, -1.5e3 or 0xff".into()),
            ExpectedTerm => (codes::UNEXPECTED_TOKEN, "add the term, or remove the comma or operator before".into()),
            ExpectedOperator => {
                (codes::UNEXPECTED_TOKEN, "look for a missing comma or full stop, or a space before `(`".into())
            }
            Unclosed { close, .. } => (codes::UNEXPECTED_TOKEN, format!("look for a missing comma or `{close}`")),
            Unopened(_) => (codes::UNEXPECTED_TOKEN, "remove it, or add its opening bracket".into()),
            PriorityClash => (codes::PRIORITY_CLASH, "put parentheses around the operator and its operands".into()),
            MissingFullStop => (codes::MISSING_FULL_STOP, "end the clause with `.`".into()),
        };
        let diagnostic = Diagnostic::new(code, self.to_string()).at(source.location(self.span)).help(help);
        match self.kind {
            Unclosed { opened, .. } => {
                diagnostic.also(source.location(Span { start: opened, end: opened + 1 }), "opened here")
            }
            _ => diagnostic,
        }
    }
}

impl fmt::Display for SyntaxError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        use SyntaxErrorKind::*;
        match self.kind {
            IllegalCharacter(c) if straight_quote(c).is_some() => {
                write!(f, "the curly quote {c} (U+{:04X}) is not a quotation mark in Prolog", c as u32)
            }
            IllegalCharacter(c) => {
                write!(f, "the character `{}` (U+{:04X}) is allowed only inside quotes", c.escape_debug(), c as u32)
            }
            UnterminatedQuote(quote) => write!(f, "this {quote} is not closed on its line"),
            UnterminatedComment => f.write_str("this comment is never closed"),
            BadEscape => f.write_str("invalid escape sequence"),
            BadCharacterCode => f.write_str("expected a character after 0'"),
            FloatOverflow => f.write_str("this float is too large"),
            NotANumber => f.write_str("expected a number"),
            ExpectedTerm => f.write_str("expected a term"),
            ExpectedOperator => f.write_str("expected an operator or a full stop"),
            Unclosed { close, .. } => write!(f, "expected an operator, a comma or `{close}`"),
            Unopened(close) => write!(f, "this `{close}` closes nothing"),
            PriorityClash => f.write_str("operator priority clash"),
            MissingFullStop => f.write_str("the text ends before the clause's full stop"),
        }
    }
}

impl std::error::Error for SyntaxError {}
