//! Calling a goal, and applying an abstraction.

use super::{APPLY, Kind, Outcome};
use crate::load::PredicateId;
use crate::machines::pam::code::Callee;
use crate::machines::pam::{Next, Worker};
use crate::store::{Atom, Cell, Error, ErrorKind, ListWalk, Result};
use wam_object::limits::MAX_PREDICATE_ARITY;

impl Worker<'_> {
    /// There are at most `MAX_PREDICATE_ARITY`.
    fn load(&self, first: usize, arguments: impl Iterator<Item = Cell>) {
        (first as u16..).zip(arguments).for_each(|(index, argument)| self.x.set(index, argument));
    }

    /// Loads the captured values after the arguments. None unless it is an abstraction that takes so many.
    fn open_abstraction(&self, term: Cell, arguments: usize) -> Option<(Next, usize)> {
        let abstraction = term.as_compound().filter(|term| term.name() == Atom::ABSTRACTION)?;
        let id = PredicateId(abstraction.arg(0).as_int()?.try_into().ok()?);
        let (&entry, arity) = (self.program.entries.get(&id)?, arguments + abstraction.arity() - 1);
        (self.machine.program[id].functor.arity() == arity).then(|| {
            self.load(arguments, abstraction.args().skip(1));
            (Next::Run(entry), arity)
        })
    }

    /// The abstraction is in the register after the arguments.
    pub(in crate::machines::pam) fn apply(&mut self, arguments: u16) -> Result<Next> {
        let abstraction = self.x.get(arguments);
        if let Some((next, arity)) = self.open_abstraction(abstraction, arguments.into()) {
            return self.step(arity as u16).map(|()| next);
        }
        let x = self.x;
        let list = self.machine.store.list((0..arguments).map(|index| x.get(index)), Cell::NIL)?;
        self.call_builtin(APPLY, &mut [abstraction, list])
    }
}

pub(super) fn apply(worker: &mut Worker, terms: &mut [Cell], _: Kind) -> Result<Outcome> {
    let mut walk = ListWalk::new(terms[1]);
    let count = walk.by_ref().count();
    if worker.lacks(&[terms[0], walk.tail()]) {
        return Ok(Outcome::Wait);
    }
    if walk.tail() != Cell::NIL {
        return Err(Error::expected("list", terms[1]));
    }
    let (next, _) = worker.open_abstraction(terms[0], count).ok_or_else(|| Error::expected("abstraction", terms[0]))?;
    worker.load(0, ListWalk::new(terms[1]));
    Ok(Outcome::Next(next))
}

pub(super) fn call(worker: &mut Worker, terms: &mut [Cell], kind: Kind) -> Result<Outcome> {
    if worker.lacks(terms) {
        return Ok(Outcome::Wait);
    }
    let goal = terms[0].as_callable().ok_or_else(|| Error::expected("callable", terms[0]))?;
    if goal.name() == Atom::ABSTRACTION {
        return apply(worker, &mut [terms[0], Cell::NIL], kind);
    }
    let callee = worker.program.resolve(worker.machine, goal.functor);
    let Some(callee) = callee.filter(|_| goal.arity() <= MAX_PREDICATE_ARITY as usize) else {
        return Err(ErrorKind::Existence("procedure", worker.machine.store.indicator(goal.functor)?).into());
    };
    worker.load(0, goal.args());
    Ok(Outcome::Next(match callee {
        Callee::Code(entry) => Next::Run(entry),
        Callee::Builtin(id) => Next::Invoke(id),
        Callee::Foreign(id) => worker.call_foreign(id)?,
    }))
}
