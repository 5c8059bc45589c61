//! Clause heads as flat sequences of symbols, and their most general common instances.

use super::Budget;
use crate::shape;
use crate::symbols::Symbols;
use rustc_hash::{FxHashMap, FxHashSet};
use wam_object::{ConstantId, FunctorId};
use wam_syntax::{Term, TermId, Terms};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Symbol {
    Variable(u32),
    Constant(ConstantId),
    /// With its arity.
    Structure(FunctorId, u32),
}

impl Symbol {
    pub fn arity(self) -> usize {
        if let Symbol::Structure(_, arity) = self { arity as usize } else { 0 }
    }
}

/// A term in prefix order. Variables are numbered by first occurrence, so variants are equal.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Pattern(pub Vec<Symbol>);

/// For each symbol of some terms in prefix order, where its term ends.
pub fn ends(symbols: &[Symbol]) -> Vec<usize> {
    let mut ends = vec![0; symbols.len()];
    for at in (0..symbols.len()).rev() {
        ends[at] = (0..symbols[at].arity()).fold(at + 1, |argument, _| ends[argument]);
    }
    ends
}

#[derive(Default)]
struct Numbering(FxHashMap<u32, u32>);

impl Numbering {
    fn variable(&mut self, old: u32) -> Symbol {
        let new = self.0.len() as u32;
        Symbol::Variable(*self.0.entry(old).or_insert(new))
    }
}

impl Pattern {
    pub fn of(terms: &Terms, root: TermId, symbols: &mut Symbols) -> Pattern {
        let mut numbering = Numbering::default();
        let symbol = |term| match terms.get(term) {
            Term::Var(id) => numbering.variable(id.0),
            Term::Compound(name, parts) => Symbol::Structure(symbols.functor(name, parts.len()), parts.len() as u32),
            other => Symbol::Constant(symbols.constant(other).expect("any other term is a constant")),
        };
        Pattern(shape::subterms(terms, root).map(symbol).collect())
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// The most general finite term that is an instance of both, if there is one.
    pub(super) fn unify(&self, other: &Pattern, budget: &mut Budget) -> Option<Option<Pattern>> {
        budget.spend(self.len() + other.len())?;
        let renamed = other.0.iter().map(|&symbol| match symbol {
            Symbol::Variable(number) => Symbol::Variable(number + self.len() as u32),
            _ => symbol,
        });
        let symbols: Vec<Symbol> = self.0.iter().copied().chain(renamed).collect();
        let mut unifier = Unifier { ends: ends(&symbols), bindings: vec![None; symbols.len()], symbols };
        let mut pending = vec![(0, self.len())];
        while let Some((left, right)) = pending.pop() {
            let (left, right) = (unifier.resolve(left, budget)?, unifier.resolve(right, budget)?);
            match [(left, right), (right, left)].map(|(own, other)| (unifier.symbols[own], other)) {
                [(one, _), (other, _)] if one == other => {
                    pending.extend(unifier.arguments(left).zip(unifier.arguments(right)));
                }
                [(Symbol::Variable(number), value), _] | [_, (Symbol::Variable(number), value)] => {
                    if unifier.occurs(number, value, budget)? {
                        return Some(None);
                    }
                    unifier.bindings[number as usize] = Some(value);
                }
                _ => return Some(None),
            }
        }
        unifier.instance(budget).map(Some)
    }
}

/// Two patterns end to end. A term is the position of its first symbol.
struct Unifier {
    symbols: Vec<Symbol>,
    ends: Vec<usize>,
    bindings: Vec<Option<usize>>,
}

impl Unifier {
    fn resolve(&self, mut term: usize, budget: &mut Budget) -> Option<usize> {
        loop {
            budget.spend(1)?;
            let Symbol::Variable(number) = self.symbols[term] else { return Some(term) };
            let Some(value) = self.bindings[number as usize] else { return Some(term) };
            term = value;
        }
    }

    fn arguments(&self, term: usize) -> impl Iterator<Item = usize> {
        let positions = std::iter::successors(Some(term + 1), |&argument| self.ends.get(argument).copied());
        positions.take(self.symbols[term].arity())
    }

    fn occurs(&self, variable: u32, term: usize, budget: &mut Budget) -> Option<bool> {
        let (mut pending, mut seen) = (vec![term], FxHashSet::default());
        while let Some(term) = pending.pop() {
            let term = self.resolve(term, budget)?;
            if self.symbols[term] == Symbol::Variable(variable) {
                return Some(true);
            }
            if self.symbols[term].arity() > 0 && seen.insert(term) {
                pending.extend(self.arguments(term));
            }
        }
        Some(false)
    }

    fn instance(&self, budget: &mut Budget) -> Option<Pattern> {
        let (mut symbols, mut numbering, mut pending) = (Vec::new(), Numbering::default(), vec![0]);
        while let Some(term) = pending.pop() {
            let (term, waiting) = (self.resolve(term, budget)?, pending.len());
            symbols.push(match self.symbols[term] {
                Symbol::Variable(number) => numbering.variable(number),
                symbol => symbol,
            });
            pending.extend(self.arguments(term));
            pending[waiting..].reverse();
        }
        Some(Pattern(symbols))
    }
}
