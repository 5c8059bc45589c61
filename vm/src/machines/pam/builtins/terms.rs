//! Tests on terms, and taking terms apart and putting them together.

use super::{Kind, Outcome};
use crate::machines::pam::Worker;
use crate::machines::pam::bind::is_object;
use crate::store::{Atom, Cell, Compound, Error, ListWalk, Result, Tag};
use rustc_hash::FxHashSet;
use wam_object::instr::TermType;

/// Ports, collectors and abstractions are opaque.
fn as_tree(term: Cell) -> Option<Compound> {
    term.as_compound().filter(|term| !is_object(term.name()) && term.name() != Atom::ABSTRACTION)
}

fn natural(term: Cell) -> Result<usize> {
    term.as_int().and_then(|value| value.try_into().ok()).ok_or_else(|| Error::expected("not_less_than_zero", term))
}

impl Worker<'_> {
    pub(super) fn test_type(&mut self, term: Cell, class: TermType) -> Outcome {
        if self.lacks(&[term]) {
            return Outcome::Wait;
        }
        (Tag::set_of(class) >> term.tag() as u8 & 1 == 1 && (class != TermType::Compound || as_tree(term).is_some()))
            .into()
    }
}

/// It waits at every unbound variable, even one that is compared with itself.
pub(super) fn identical(worker: &mut Worker, terms: &mut [Cell], _: Kind) -> Result<Outcome> {
    let earlier = worker.awaited.len();
    let may_agree = worker.walk_pairs(terms[0], terms[1], |worker, left, right| Ok(worker.lacks(&[left, right])))?;
    Ok(if may_agree && worker.awaited.len() > earlier { Outcome::Wait } else { may_agree.into() })
}

pub(super) fn dif(worker: &mut Worker, terms: &mut [Cell], _: Kind) -> Result<Outcome> {
    let (outer, first) = ((worker.probe.is_running, worker.mark), worker.probe.bound.len());
    (worker.probe.is_running, worker.mark) = (true, u64::MAX);
    let unifiable = worker.unify(terms[0], terms[1]);
    (worker.probe.is_running, worker.mark) = outer;
    let are_equal = worker.probe.bound.len() == first;
    worker.await_bindings(first)?;
    Ok(if unifiable? { if are_equal { false.into() } else { Outcome::Wait } } else { true.into() })
}

/// When it waits, its argument becomes the list of the parts that it has yet to look at.
pub(super) fn ground(worker: &mut Worker, terms: &mut [Cell], _: Kind) -> Result<Outcome> {
    let (mut pending, mut seen) = (vec![terms[0]], FxHashSet::default());
    while let Some(term) = pending.pop().map(Cell::deref) {
        if worker.lacks(&[term]) {
            terms[0] = worker.machine.store.list(pending.into_iter().chain([term]).rev(), Cell::NIL)?;
            return Ok(Outcome::Wait);
        }
        pending.extend(as_tree(term).filter(|_| seen.insert(term)).into_iter().flat_map(|term| term.args().rev()));
    }
    Ok(true.into())
}

pub(super) fn arg(worker: &mut Worker, terms: &mut [Cell], _: Kind) -> Result<Outcome> {
    if worker.lacks(&terms[..2]) {
        return Ok(Outcome::Wait);
    }
    let position = terms[0].as_int().ok_or_else(|| Error::expected("integer", terms[0]))?;
    match as_tree(terms[1]).filter(|term| (1..=term.arity() as i64).contains(&position)) {
        Some(term) => worker.unify(term.arg(position as usize - 1), terms[2]).map(Into::into),
        None => Ok(false.into()),
    }
}

pub(super) fn term_to_functor(worker: &mut Worker, terms: &mut [Cell], _: Kind) -> Result<Outcome> {
    if worker.lacks(&terms[..1]) {
        return Ok(Outcome::Wait);
    }
    let (name, arity) = as_tree(terms[0]).map_or((terms[0], 0), |term| (Cell::atom(term.name()), term.arity()));
    Ok((worker.unify(terms[1], name)? && worker.unify(terms[2], Cell::int(arity as i64))?).into())
}

fn build(worker: &mut Worker, name: Cell, arity: usize, argument: impl FnMut(usize) -> Option<Cell>) -> Result<Cell> {
    if arity == 0 && as_tree(name).is_none() {
        return Ok(name);
    }
    let name = name.as_atom().ok_or_else(|| Error::expected("atom", name))?;
    worker.machine.store.compound_with(name, arity, argument)
}

pub(super) fn functor_to_term(worker: &mut Worker, terms: &mut [Cell], _: Kind) -> Result<Outcome> {
    if worker.lacks(&terms[..2]) {
        return Ok(Outcome::Wait);
    }
    let term = build(worker, terms[0], natural(terms[1])?, |_| None)?;
    worker.unify(terms[2], term).map(Into::into)
}

pub(super) fn functor(worker: &mut Worker, terms: &mut [Cell], kind: Kind) -> Result<Outcome> {
    if worker.lacks(&terms[..1]) {
        return functor_to_term(worker, &mut [terms[1], terms[2], terms[0]], kind);
    }
    term_to_functor(worker, terms, kind)
}

pub(super) fn univ(worker: &mut Worker, terms: &mut [Cell], _: Kind) -> Result<Outcome> {
    if !worker.lacks(&terms[..1]) {
        let name = as_tree(terms[0]).map_or(terms[0], |term| Cell::atom(term.name()));
        let parts = [name].into_iter().chain(as_tree(terms[0]).into_iter().flat_map(Compound::args));
        let list = worker.machine.store.list(parts, Cell::NIL)?;
        return worker.unify(terms[1], list).map(Into::into);
    }
    let mut walk = ListWalk::new(terms[1]);
    let parts: Vec<_> = walk.by_ref().map(Cell::deref).collect();
    match parts.first() {
        name if worker.lacks(&[walk.tail(), *name.unwrap_or(&Cell::NIL)]) => Ok(Outcome::Wait),
        Some(&name) if walk.tail() == Cell::NIL => {
            let term = build(worker, name, parts.len() - 1, |index| Some(parts[index + 1]))?;
            worker.unify(terms[0], term).map(Into::into)
        }
        _ => Err(Error::expected("non_empty_list", terms[1])),
    }
}

/// `'$length'(Rest, Counted, Length)`.
pub(super) fn length(worker: &mut Worker, terms: &mut [Cell], _: Kind) -> Result<Outcome> {
    let mut walk = ListWalk::new(terms[0]);
    let counted = natural(terms[1])?.saturating_add(walk.by_ref().count());
    (terms[0], terms[1]) = (walk.tail(), worker.machine.store.integer(counted as i64)?);
    if !worker.lacks(&terms[..1]) {
        return Ok((terms[0] == Cell::NIL && worker.unify(terms[1], terms[2])?).into());
    }
    if worker.lacks(&terms[2..]) {
        return Ok(Outcome::Wait);
    }
    let Some(missing) = natural(terms[2])?.checked_sub(counted) else { return Ok(false.into()) };
    let mut list = Cell::NIL;
    for _ in 0..missing {
        list = worker.machine.store.compound_with(Atom::DOT, 2, |index| (index == 1).then_some(list))?;
    }
    worker.unify(terms[0], list).map(Into::into)
}
