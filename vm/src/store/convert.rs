//! Heap terms as the syntax crate sees them: for the writer, and to and from its arena.

use super::{Cell, Error, Result, Store, View};
use rustc_hash::FxHashMap;
use std::borrow::Cow;
use wam_syntax::{Shape, Span, Term, TermId, TermView, Terms, VarId};

/// What one node of an arena costs, roughly.
const NODE_BYTES: usize = 48;

impl TermView for Store {
    type Term = Cell;

    fn shape(&self, term: Cell) -> Shape<'_> {
        match term.view() {
            View::Var => Shape::Var(self.variable_number(term) as u64),
            View::Atom(atom) => Shape::Atom(self.atoms.text(atom)),
            View::Int(value) => Shape::Integer(value),
            View::Big(big) => Shape::BigInteger(Cow::Owned(big.value())),
            View::Float(value) => Shape::Float(value),
            View::Compound(compound) => Shape::Compound(self.atoms.text(compound.name()), compound.arity()),
        }
    }

    fn argument(&self, term: Cell, index: usize) -> Cell {
        term.as_compound().map_or(term, |compound| compound.arg(index).deref())
    }
}

/// One step of a walk that finishes a compound's arguments before the compound.
enum Step<T> {
    Enter(T),
    Leave(T),
}

impl Store {
    /// Builds an arena's term. `variables[n]` stands for `VarId(n)`, and is made where it is missing.
    pub fn import(&mut self, terms: &Terms, root: TermId, variables: &mut Vec<Cell>) -> Result<Cell> {
        let (mut steps, mut done) = (vec![Step::Enter(root)], Vec::new());
        while let Some(step) = steps.pop() {
            let (Step::Enter(term) | Step::Leave(term)) = step;
            let cell = match (terms.get(term), step) {
                (Term::Compound(_, arguments), Step::Enter(_)) => {
                    steps.push(Step::Leave(term));
                    steps.extend(arguments.iter().rev().copied().map(Step::Enter));
                    continue;
                }
                (Term::Compound(name, arguments), Step::Leave(_)) => {
                    let first = done.len() - arguments.len();
                    let cell = self.named(name, &done[first..])?;
                    done.truncate(first);
                    cell
                }
                (Term::Var(var), _) => {
                    while variables.len() <= var.index() {
                        variables.push(self.variable()?);
                    }
                    variables[var.index()]
                }
                (Term::Atom(name), _) => self.atom_cell(name),
                (Term::Integer(value), _) => self.integer(value)?,
                (Term::BigInteger(value), _) => self.big_integer(value)?,
                (Term::Float(value), _) => self.float(value)?,
            };
            done.push(cell);
        }
        Ok(done[0])
    }

    /// Adds a term to an arena, and lists the variables that its `VarId`s stand for. A cyclic term is too large.
    pub fn export(&self, root: Cell, terms: &mut Terms) -> Result<(TermId, Vec<Cell>)> {
        let (mut steps, mut done) = (vec![Step::Enter(root)], Vec::new());
        let (mut numbers, mut variables) = (FxHashMap::default(), Vec::new());
        let (span, most_nodes) = (Span::default(), self.free_bytes() / NODE_BYTES);
        while let Some(step) = steps.pop() {
            if terms.len() + steps.len() > most_nodes {
                return Err(Error::memory());
            }
            let (Step::Enter(term) | Step::Leave(term)) = step;
            let node = match (term.view(), step) {
                (View::Compound(compound), Step::Enter(_)) => {
                    steps.push(Step::Leave(term));
                    steps.extend(compound.args().rev().map(Step::Enter));
                    continue;
                }
                (View::Compound(compound), Step::Leave(_)) => {
                    let first = done.len() - compound.arity();
                    let node = terms.compound(self.atoms.text(compound.name()), &done[first..], span);
                    done.truncate(first);
                    node
                }
                (View::Var, _) => {
                    let number = *numbers.entry(term.deref()).or_insert_with(|| {
                        variables.push(term.deref());
                        VarId(variables.len() as u32 - 1)
                    });
                    terms.var(number, span)
                }
                (View::Atom(atom), _) => terms.atom(self.atoms.text(atom), span),
                (View::Int(value), _) => terms.integer(value, span),
                (View::Big(big), _) => terms.big_integer(big.value(), span),
                (View::Float(value), _) => terms.float(value, span),
            };
            done.push(node);
        }
        Ok((done[0], variables))
    }
}
