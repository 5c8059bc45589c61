//! Writes terms as GNU Prolog does, from any store that can show them.

mod atomic;
mod tokens;
mod writer;

use std::borrow::Cow;
use std::fmt;

pub use atomic::{float, indicator, needs_quotes, quoted};
use rustc_hash::FxHashMap;

use crate::{IBig, MAX_PRIORITY, Ops, Term, TermId, Terms};

/// The top of a term, as the writer needs it.
#[derive(Clone, Debug)]
pub enum Shape<'a> {
    /// Written `_N`, unless it has a name in [`WriteOptions::variable_names`].
    Var(u64),
    Atom(&'a str),
    Integer(i64),
    BigInteger(Cow<'a, IBig>),
    Float(f64),
    /// A name and an arity above 0. A list cell is `'.'/2`.
    Compound(&'a str, usize),
}

/// A store of terms. Both methods look through bound variables.
pub trait TermView {
    /// A handle. Equal handles are the same term.
    type Term: Copy + PartialEq;

    fn shape(&self, term: Self::Term) -> Shape<'_>;

    /// An argument of a compound term, counted from 0.
    fn argument(&self, term: Self::Term, index: usize) -> Self::Term;
}

impl TermView for Terms {
    type Term = TermId;

    fn shape(&self, term: TermId) -> Shape<'_> {
        match self.get(term) {
            Term::Var(var) => Shape::Var(var.0.into()),
            Term::Atom(name) => Shape::Atom(name),
            Term::Integer(value) => Shape::Integer(value),
            Term::BigInteger(value) => Shape::BigInteger(Cow::Borrowed(value)),
            Term::Float(value) => Shape::Float(value),
            Term::Compound(name, arguments) => Shape::Compound(name, arguments.len()),
        }
    }

    fn argument(&self, term: TermId, index: usize) -> TermId {
        self.callable(term).expect("only compound terms are asked for arguments").1[index]
    }
}

/// The options of `write_term/2`. The default has them all off.
#[derive(Clone, Copy, Debug)]
pub struct WriteOptions<'a> {
    pub quoted: bool,
    /// Lists and braces too are written in functional notation.
    pub ignore_ops: bool,
    /// `'$VAR'(1)` is written `B`, and `'$VARNAME'('Name')` is written `Name`.
    pub numbervars: bool,
    /// What lies deeper is written `...`. 0 means no limit.
    pub max_depth: usize,
    /// The highest priority that needs no parentheses. Below 1200 the term counts as an operand.
    pub priority: u16,
    pub space_after_comma: bool,
    /// Also inside braces.
    pub space_around_operators: bool,
    /// Names by the number in [`Shape::Var`].
    pub variable_names: Option<&'a FxHashMap<u64, String>>,
}

impl WriteOptions<'_> {
    const PLAIN: Self = WriteOptions {
        quoted: false,
        ignore_ops: false,
        numbervars: false,
        max_depth: 0,
        priority: MAX_PRIORITY,
        space_after_comma: false,
        space_around_operators: false,
        variable_names: None,
    };
    /// `write/1` and `print/1`.
    pub const WRITE: Self = WriteOptions { numbervars: true, ..Self::PLAIN };
    pub const WRITEQ: Self = WriteOptions { quoted: true, ..Self::WRITE };
    pub const CANONICAL: Self = WriteOptions { quoted: true, ignore_ops: true, ..Self::PLAIN };
}

impl Default for WriteOptions<'_> {
    fn default() -> Self {
        Self::PLAIN
    }
}

/// Writes `term`, and stops at the first error of `out`.
///
/// A cyclic term is written until `out` refuses more. A cycle through left operands alone, which would never
/// write anything, is cut off with `...`.
pub fn write_term<V: TermView + ?Sized>(
    out: &mut (impl fmt::Write + ?Sized),
    view: &V,
    term: V::Term,
    ops: &Ops,
    options: &WriteOptions<'_>,
) -> fmt::Result {
    writer::Writer::new(out, view, ops, options).run(term)
}

/// A term that has no cycles, for use in `format!`.
pub fn display<V: TermView + ?Sized>(
    view: &V,
    term: V::Term,
    ops: &Ops,
    options: WriteOptions<'_>,
) -> impl fmt::Display {
    fmt::from_fn(move |f| write_term(f, view, term, ops, &options))
}
