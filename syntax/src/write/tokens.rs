//! Writes tokens, with a space wherever two would run together.

use std::fmt::{self, Display, Write};

use super::atomic::{needs_quotes, write_in_quotes};
use crate::chars::{is_alphanumeric, is_symbol};

/// What an end of a token is made of.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Edge {
    Word,
    Number,
    Symbol,
    Quote,
    Opening,
    /// Wants a space before whatever token follows.
    Apart,
    Other,
}

impl Edge {
    fn of(c: Option<char>) -> Edge {
        match c {
            Some('[' | '{') => Edge::Opening,
            Some(c) if is_alphanumeric(c) => Edge::Word,
            Some(c) if is_symbol(c) => Edge::Symbol,
            _ => Edge::Other,
        }
    }
}

pub(super) struct Tokens<'a, W: ?Sized> {
    out: &'a mut W,
    last: Edge,
}

impl<'a, W: Write + ?Sized> Tokens<'a, W> {
    pub fn new(out: &'a mut W) -> Self {
        Tokens { out, last: Edge::Other }
    }

    /// Brackets, commas and spaces, which join nothing.
    pub fn punctuation(&mut self, text: &str) -> fmt::Result {
        self.last = Edge::Other;
        self.out.write_str(text)
    }

    pub fn space_before_token(&mut self) {
        self.last = Edge::Apart;
    }

    pub fn atom(&mut self, name: &str, quoted: bool) -> fmt::Result {
        if quoted && needs_quotes(name) {
            self.separate(Edge::Quote, Edge::Quote)?;
            return write_in_quotes(&mut self.out, name);
        }
        self.separate(Edge::of(name.chars().next()), Edge::of(name.chars().next_back()))?;
        self.out.write_str(name)
    }

    pub fn token(&mut self, first: Edge, text: impl Display, last: Edge) -> fmt::Result {
        self.separate(first, last)?;
        write!(self.out, "{text}")
    }

    fn separate(&mut self, first: Edge, last: Edge) -> fmt::Result {
        use Edge::*;
        match (std::mem::replace(&mut self.last, last), first) {
            (Word | Number, Word | Number)
            | (Number | Quote, Quote)
            | (Symbol, Symbol)
            | (Word, Opening)
            | (Apart, _) => self.out.write_char(' '),
            _ => Ok(()),
        }
    }
}
