//! Prolog terms as the constants and stored clauses of a module.

use crate::codes::BAD_CLAUSE;
use crate::fault::{Fault, Parsed};
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};
use wam_object::{Constant, ConstantId, Float, FunctorId, ModuleBuilder, TermNode};
use wam_syntax::{Term, TermId, Terms};

pub(crate) fn atom_constant(builder: &mut ModuleBuilder, name: &str) -> ConstantId {
    let atom = builder.atom(name);
    builder.constant(Constant::Atom(atom))
}

pub(crate) fn functor(builder: &mut ModuleBuilder, name: &str, arity: u32) -> FunctorId {
    let atom = builder.atom(name);
    builder.functor(atom, arity)
}

/// None for a variable or a compound term.
pub(crate) fn constant(builder: &mut ModuleBuilder, term: Term) -> Option<ConstantId> {
    let constant = match term {
        Term::Atom(name) => Constant::Atom(builder.atom(name)),
        Term::Integer(value) => Constant::Integer(value.into()),
        Term::BigInteger(value) => Constant::Integer(value.clone()),
        Term::Float(value) => Constant::Float(Float(value)),
        Term::Var(_) | Term::Compound(..) => return None,
    };
    Some(builder.constant(constant))
}

/// Numbers variables from 0 in order of first occurrence.
#[derive(Default)]
pub(crate) struct Numbering(FxHashMap<usize, u32>);

impl Numbering {
    pub fn node(&mut self, variable: usize) -> TermNode {
        let next = self.0.len() as u32;
        TermNode::Variable(*self.0.entry(variable).or_insert(next))
    }
}

/// Appends `term` in prefix order.
pub(crate) fn flatten(
    builder: &mut ModuleBuilder,
    terms: &Terms,
    term: TermId,
    variables: &mut Numbering,
    nodes: &mut Vec<TermNode>,
) {
    let mut pending: SmallVec<[TermId; 16]> = smallvec![term];
    while let Some(term) = pending.pop() {
        match terms.get(term) {
            Term::Var(variable) => nodes.push(variables.node(variable.index())),
            Term::Compound(name, arguments) => {
                nodes.push(TermNode::Compound(functor(builder, name, arguments.len() as u32)));
                pending.extend(arguments.iter().rev().copied());
            }
            atomic => nodes.extend(constant(builder, atomic).map(TermNode::Constant)),
        }
    }
}

/// The functor of the head of `Head :- Body` or `Head`, and the clause's nodes.
#[inline]
pub(crate) fn clause(builder: &mut ModuleBuilder, terms: &Terms, term: TermId) -> Parsed<(FunctorId, Vec<TermNode>)> {
    let (head, body) = match terms.get(term) {
        Term::Compound(":-", &[head, body]) => (head, Some(body)),
        _ => (term, None),
    };
    let Some((name, arguments)) = terms.callable(head) else {
        return Err(Fault::new(BAD_CLAUSE, terms.span(head), "the head of a clause must be an atom or a structure"));
    };
    let (mut nodes, mut variables) = Default::default();
    flatten(builder, terms, head, &mut variables, &mut nodes);
    match body {
        Some(body) => flatten(builder, terms, body, &mut variables, &mut nodes),
        None => nodes.push(TermNode::Constant(atom_constant(builder, "true"))),
    }
    Ok((functor(builder, name, arguments.len() as u32), nodes))
}
