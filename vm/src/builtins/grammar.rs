//! Grammar rules at run time, by the compiler's translation.

use super::{Runtime, builtins};
use crate::store::{Atom, Cell, Error, ErrorKind, Result};
use wam_compile::grammar;
use wam_syntax::{Term, TermId, Terms};

builtins! {
    "$grammar_rule" / 2 => |runtime, [rule, clause]| translated(runtime, rule, clause, grammar::translate);
    "$grammar_body" / 4 => body;
}

fn body(runtime: &mut Runtime, [body, before, after, goal]: [Cell; 4]) -> Result<bool> {
    let parts = runtime.store.compound(Atom::CALL, &[body, before, after])?;
    translated(runtime, parts, goal, |terms, parts| match terms.get(parts) {
        Term::Compound(_, &[body, before, after]) => grammar::translate_body(terms, body, before, after),
        _ => Ok(parts),
    })
}

fn translated(
    Runtime { store, .. }: &mut Runtime,
    term: Cell,
    result: Cell,
    translate: fn(&mut Terms, TermId) -> Result<TermId, wam_compile::Error>,
) -> Result<bool> {
    let mut terms = Terms::new();
    let (root, mut variables) = store.export(term, &mut terms)?;
    let outcome = translate(&mut terms, root);
    let term = store.import(&terms, outcome.unwrap_or_else(wam_compile::Error::culprit), &mut variables)?;
    Err(match outcome {
        Ok(_) => return Ok(store.unify(result, term)),
        Err(wam_compile::Error::Unbound(_)) => Error::instantiation(),
        Err(wam_compile::Error::NotCallable(_)) => ErrorKind::Type("callable", term).into(),
        Err(wam_compile::Error::NotList(_)) => ErrorKind::Type("list", term).into(),
        Err(wam_compile::Error::TooManyArguments(_)) => ErrorKind::Representation("max_arity").into(),
        Err(wam_compile::Error::TooLarge(_)) => ErrorKind::Resource("registers").into(),
    })
}
