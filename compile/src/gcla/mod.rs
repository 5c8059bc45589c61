//! GCLA clauses to GAM code.
//!
//! A GCLA text is read as a Prolog text is, with the same directives. `condition` tells the parts of a body apart,
//! `clause` compiles a clause, and `planes` finds the sets of clauses that the left rule unfolds together.

mod clause;
mod condition;
mod planes;
mod query;
mod registers;

pub use query::{Query, SEQUENT, compile_query, read_sequent};

use crate::clause::Listing;
use crate::index::{self, Key};
use crate::symbols::Symbols;
use crate::unit::{Language, Unit};
use crate::{Error, codes};
use planes::Head;
use wam_object::gam::Heading;
use wam_object::instr::{Instr, Label};
use wam_object::{AtomId, Machine, Module, Place, PredicateId, USER_MODULE};
use wam_syntax::{Diagnostic, Files, Location, Ops, ReadOptions, Reported, Source, Span, Specifier, TermId, Terms};

pub fn compile(source: &Source, files: &mut dyn Files) -> Reported<Module> {
    let mut unit = Unit::new(USER_MODULE, Language::Gcla, files);
    unit.read(source);
    let Reported { value, diagnostics } = unit.finish();
    Reported { value: value.map(|compiled| compiled.module), diagnostics }
}

/// An arrow binds tighter than a comma, and the pound sign of `£axiom(T)` is passed over.
pub(crate) fn adapt_syntax(text: &str, ops: &mut Ops, options: &mut ReadOptions) {
    ops.define(990, Specifier::Xfy, "->").expect("`->` may be an infix operator");
    if text.contains("£axiom(") {
        options.char_conversions.insert('£', ' ');
    }
}

/// Why a clause or a query cannot be compiled.
#[derive(Debug)]
pub struct Refusal {
    pub culprit: TermId,
    /// It has no location yet.
    pub diagnostic: Box<Diagnostic>,
}

impl Refusal {
    fn new(culprit: TermId, message: impl Into<String>, help: &str) -> Refusal {
        Refusal { culprit, diagnostic: Box::new(Diagnostic::new(codes::BAD_CONDITION, message).help(help)) }
    }

    pub(crate) fn located(self, terms: &Terms, source: &Source) -> Diagnostic {
        self.diagnostic.at(source.location(terms.span(self.culprit)))
    }
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Refusal {
        Refusal { culprit: error.culprit(), diagnostic: Box::new(error.diagnostic()) }
    }
}

/// A clause, in the terms of its text.
#[derive(Clone, Copy)]
pub(crate) struct Clause<'a> {
    pub terms: &'a Terms,
    pub head: TermId,
    pub body: Option<TermId>,
    /// Where the body's calls are looked up.
    pub module: AtomId,
    pub locate: &'a dyn Fn(Span) -> Option<Place>,
}

/// What a text has said about one predicate so far.
#[derive(Default)]
pub(crate) struct Definition {
    pub heading: Heading,
    clauses: Vec<(Key, Listing)>,
    heads: Vec<Head>,
}

impl Definition {
    pub fn add(&mut self, clause: Clause, symbols: &mut Symbols) -> Result<(), Refusal> {
        let parts = condition::Parts::of(clause)?;
        let key = Key::of(parts.arguments.first().map(|&first| clause.terms.get(first)), symbols);
        self.clauses.push((key, clause::compile(clause, &parts, symbols)?));
        self.heads.push(Head::new(clause.terms, clause.head, !parts.guards.is_empty(), symbols));
        Ok(())
    }

    /// Gives the predicate `id` its code.
    pub fn finish(mut self, id: PredicateId, symbols: &mut Symbols, at: Option<Location>) -> Result<(), Diagnostic> {
        let place = symbols.builder.module[id].place;
        let lengths: Vec<usize> = self.clauses.iter().map(|(_, listing)| listing.len()).collect();
        let joined = index::join_clauses(self.clauses);
        let placed = (0..).zip(joined.instructions().flatten()).map(|(at, (_, instr))| (instr, joined.place_of(at)));
        let listing: Listing = if lengths.is_empty() { vec![(Instr::Fail, place)] } else { placed.collect() };
        // The clauses come last, each after one choice instruction.
        let mut starts = vec![Label(0); lengths.len()];
        lengths.iter().zip(&mut starts).rfold(listing.len(), |end, (length, start)| {
            *start = Label((end - length) as u32);
            (end - length).saturating_sub(1)
        });
        if !self.heading.total {
            let planes = planes::of(&self.heads).ok_or_else(|| {
                let name = symbols.indicator(symbols.builder.module[id].functor);
                Diagnostic::new(codes::TOO_MANY_ORDERS, format!("the heads of {name} overlap in too many ways"))
                    .at(at)
                    .help(format!("if the left rule need not unfold it, declare `:- total({name}).`"))
            })?;
            // The branch that is built last is proved first.
            let order = |clauses: &Vec<usize>| clauses.iter().rev().map(|&clause| starts[clause]).collect();
            self.heading.planes = planes.iter().map(|plane| plane.iter().map(order).collect()).collect();
        }
        let predicate = symbols.builder.predicate(id);
        (predicate.machine, predicate.code) = (Machine::Gam, Some(self.heading.encode(place, &listing)));
        for (instr, _) in &listing {
            // A condition that nothing defines is false, and no fault.
            if let Instr::GamCall { callee } | Instr::GamExecute { callee } = *instr {
                let callee = symbols.builder.predicate(callee);
                callee.flags.weak |= callee.linkage.is_import();
            }
        }
        Ok(())
    }
}
