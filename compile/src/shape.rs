//! What makes a term a clause, a head or a body.

use crate::Error;
use wam_object::limits::MAX_PREDICATE_ARITY;
use wam_syntax::{Term, TermId, Terms};

/// Whether `name/2` joins two goals into one body.
pub fn is_connective(name: &str) -> bool {
    matches!(name, "," | ";" | "->" | "*->")
}

/// The head and, unless it is a fact, the body.
pub fn split_clause(terms: &Terms, clause: TermId) -> (TermId, Option<TermId>) {
    match terms.get(clause) {
        Term::Compound(":-", &[head, body]) => (head, Some(body)),
        _ => (clause, None),
    }
}

/// The innermost `Module:` in front of a term, and what follows it.
pub fn strip_module(terms: &Terms, mut term: TermId) -> (Option<&str>, TermId) {
    let mut module = None;
    while let Term::Compound(":", &[qualifier, rest]) = terms.get(term)
        && let Term::Atom(name) = terms.get(qualifier)
    {
        (module, term) = (Some(name), rest);
    }
    (module, term)
}

/// The name and arguments of a head or a goal.
pub fn predication(terms: &Terms, term: TermId) -> Result<(&str, &[TermId]), Error> {
    match terms.callable(term) {
        Some((_, arguments)) if arguments.len() > MAX_PREDICATE_ARITY as usize => Err(Error::TooManyArguments(term)),
        Some(parts) => Ok(parts),
        None if matches!(terms.get(term), Term::Var(_)) => Err(Error::Unbound(term)),
        None => Err(Error::NotCallable(term)),
    }
}

/// Checks that every goal between the connectives is callable or a variable.
pub fn check_body(terms: &Terms, body: TermId) -> Result<(), Error> {
    let mut pending: smallvec::SmallVec<[TermId; 8]> = smallvec::smallvec![body];
    while let Some(goal) = pending.pop() {
        match terms.get(goal) {
            Term::Compound(name, &[left, right]) if is_connective(name) => pending.extend([right, left]),
            Term::Var(_) => {}
            _ => drop(predication(terms, goal)?),
        }
    }
    Ok(())
}

/// The members of a conjunction, in order.
pub fn conjuncts(terms: &Terms, term: TermId) -> Vec<TermId> {
    let (mut members, mut pending) = (Vec::new(), vec![term]);
    while let Some(term) = pending.pop() {
        match terms.get(term) {
            Term::Compound(",", &[left, right]) => pending.extend([right, left]),
            _ => members.push(term),
        }
    }
    members
}

/// A term and all that it holds, in prefix order.
pub fn subterms(terms: &Terms, term: TermId) -> impl Iterator<Item = TermId> {
    let mut pending: smallvec::SmallVec<[TermId; 16]> = smallvec::smallvec![term];
    std::iter::from_fn(move || {
        let term = pending.pop()?;
        if let Term::Compound(_, arguments) = terms.get(term) {
            pending.extend(arguments.iter().rev().copied());
        }
        Some(term)
    })
}
