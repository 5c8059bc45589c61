//! Reads ISO Prolog terms from text.
//!
//! Beyond the standard, an atom that is an operator may be an operand without parentheses, as in `X = -`,
//! and quotes may hold any character but a line break.

mod error;
mod lexer;
mod number;
mod parser;
mod quoted;
mod scanner;

use std::collections::BTreeMap;

pub use error::{SyntaxError, SyntaxErrorKind};
use lexer::Lexer;
pub use number::{parse_number, scan_number};
use parser::{Parser, Stacks};
pub use quoted::scan_quoted;
pub use scanner::ClauseScanner;

use crate::{Ops, Span, TermId, Terms, VarId};

/// What text in double or back quotes stands for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum QuotesAs {
    #[default]
    Codes,
    Chars,
    Atom,
}

impl QuotesAs {
    /// The value of the flag `double_quotes` or `back_quotes`.
    pub fn name(self) -> &'static str {
        ["codes", "chars", "atom"][self as usize]
    }

    pub fn from_name(name: &str) -> Option<Self> {
        [Self::Codes, Self::Chars, Self::Atom].into_iter().find(|meaning| meaning.name() == name)
    }
}

#[derive(Clone, Debug)]
pub struct ReadOptions {
    pub double_quotes: QuotesAs,
    pub back_quotes: QuotesAs,
    /// Replacements for unquoted characters. Leave it empty while the flag `char_conversion` is off.
    pub char_conversions: BTreeMap<char, char>,
    /// The last term needs no full stop, as in a goal on the command line.
    pub end_of_text_ends_term: bool,
    /// Escapes in quoted atoms are bytes, as `pl2wam` writes them.
    pub byte_string_atoms: bool,
}

impl Default for ReadOptions {
    fn default() -> Self {
        ReadOptions {
            double_quotes: QuotesAs::Codes,
            back_quotes: QuotesAs::Atom,
            char_conversions: BTreeMap::new(),
            end_of_text_ends_term: false,
            byte_string_atoms: false,
        }
    }
}

impl ReadOptions {
    /// For a goal whose full stop may be left out.
    pub fn goal() -> Self {
        ReadOptions { end_of_text_ends_term: true, ..Self::default() }
    }

    /// For the output of GNU Prolog's `pl2wam`.
    pub fn pl2wam() -> Self {
        ReadOptions { byte_string_atoms: true, ..Self::default() }
    }
}

#[derive(Clone, Debug)]
pub struct ReadTerm {
    pub term: TermId,
    /// Indexed by [`VarId`]. Each `_` has an entry of its own.
    pub variables: Vec<Variable>,
    /// From the first token to the full stop.
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Variable {
    pub name: String,
    pub id: VarId,
    pub occurrences: u32,
    /// The first occurrence.
    pub span: Span,
}

impl ReadTerm {
    /// All variables but `_`.
    pub fn named_variables(&self) -> impl Iterator<Item = &Variable> {
        self.variables.iter().filter(|variable| variable.name != "_")
    }

    /// The named variables that occur once, `_Name` included, as `read_term/2` wants them.
    pub fn singletons(&self) -> impl Iterator<Item = &Variable> {
        self.named_variables().filter(|variable| variable.occurrences == 1)
    }
}

/// Reads one term after another. Operators and options may change between terms.
#[derive(Debug)]
pub struct Reader<'a> {
    text: &'a str,
    offset: usize,
    stacks: Stacks,
}

impl<'a> Reader<'a> {
    /// Starts at the beginning of `text`, or after its `#!` line.
    pub fn new(text: &'a str) -> Self {
        Self::at(text, if text.starts_with("#!") { text.find('\n').unwrap_or(text.len()) } else { 0 })
    }

    /// Starts at a byte offset. Spans still count from the beginning of `text`.
    pub fn at(text: &'a str, offset: usize) -> Self {
        Reader { text, offset: text.ceil_char_boundary(offset), stacks: Stacks::default() }
    }

    /// Where the text not yet read begins.
    pub fn offset(&self) -> usize {
        self.offset
    }

    /// Adds the next term to `terms`, or gives `None` at the end of the text.
    /// After an error, reading goes on with the next clause.
    pub fn read(
        &mut self,
        terms: &mut Terms,
        ops: &Ops,
        options: &ReadOptions,
    ) -> Result<Option<ReadTerm>, SyntaxError> {
        if !options.char_conversions.is_empty() {
            return self.read_converted(terms, ops, options);
        }
        match Parser::new(Lexer::new(self.text, self.offset, terms, options), ops, &mut self.stacks).clause() {
            Ok((clause, end)) => {
                self.offset = end;
                Ok(clause)
            }
            Err(error) => {
                let rest = &self.text[self.offset..];
                self.offset += ClauseScanner::new().feed(rest).unwrap_or(rest.len());
                Err(error)
            }
        }
    }

    /// Reads a converted copy of the next clause, then points its spans back at the original.
    fn read_converted(
        &mut self,
        terms: &mut Terms,
        ops: &Ops,
        options: &ReadOptions,
    ) -> Result<Option<ReadTerm>, SyntaxError> {
        let (mut converted, mut origins, mut scanner) = (String::new(), Vec::new(), ClauseScanner::new());
        for original in self.text[self.offset..].chars() {
            let c = options.char_conversions.get(&original).filter(|_| !scanner.in_quotes()).map_or(original, |&c| c);
            if scanner.push(c) {
                break;
            }
            converted.push(c);
            origins.resize(converted.len(), self.offset as u32);
            self.offset += original.len_utf8();
        }
        origins.push(self.offset as u32);
        let restore =
            |span: &mut Span| (span.start, span.end) = (origins[span.start as usize], origins[span.end as usize]);

        let known = terms.len();
        let result = Parser::new(Lexer::new(&converted, 0, terms, options), ops, &mut self.stacks).clause();
        terms.spans_since(known).for_each(restore);
        let (mut clause, _) = result.map_err(|mut error| {
            restore(&mut error.span);
            if let SyntaxErrorKind::Unclosed { opened, .. } = &mut error.kind {
                *opened = origins[*opened as usize];
            }
            error
        })?;
        if let Some(ReadTerm { variables, span, .. }) = &mut clause {
            variables.iter_mut().map(|variable| &mut variable.span).chain([span]).for_each(restore);
        }
        Ok(clause)
    }
}
