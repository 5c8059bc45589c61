//! Ports and collectors, which are the two kinds of term with a state.

use super::{Kind, Outcome};
use crate::machines::pam::Worker;
use crate::machines::pam::code::Reg;
use crate::machines::pam::execute::set;
use crate::machines::pam::tree::Field;
use crate::store::{Atom, Cell, Compound, Error, Functor, Result};

const STATE: usize = 1;

fn as_object(term: Cell, name: Atom) -> Option<Compound> {
    term.as_compound().filter(|object| object.functor == Functor::new(name, 2) && object.arg(0).is_var())
}

fn new_object(worker: &mut Worker, name: Atom, state: Cell) -> Result<Cell> {
    worker.machine.store.compound_with(name, 2, |index| (index == STATE).then_some(state))
}

pub(super) fn open_port(worker: &mut Worker, terms: &mut [Cell], _: Kind) -> Result<Outcome> {
    let port = new_object(worker, Atom::PORT, terms[1])?;
    worker.push(worker.current, Field::PORTS, port)?;
    worker.pam.new_ports.update(|count| count + 1);
    worker.unify(terms[0], port).map(Into::into)
}

pub(super) fn is_port(worker: &mut Worker, terms: &mut [Cell], _: Kind) -> Result<Outcome> {
    Ok(if worker.lacks(terms) { Outcome::Wait } else { as_object(terms[0], Atom::PORT).is_some().into() })
}

/// The port, if the current box may use it. A guard may not use one from outside, and so waits for ever.
fn own_port(worker: &mut Worker, term: Cell) -> Result<Compound, Outcome> {
    if worker.lacks(&[term]) {
        return Err(Outcome::Wait);
    }
    let port = as_object(term, Atom::PORT).ok_or(Outcome::from(false))?;
    let identity = port.arg(0).deref();
    if worker.home(identity) != worker.current {
        worker.awaited.push(identity);
        return Err(Outcome::Wait);
    }
    Ok(port)
}

pub(super) fn send(worker: &mut Worker, terms: &mut [Cell], _: Kind) -> Result<Outcome> {
    let port = match own_port(worker, terms[1]) {
        Ok(port) => port,
        Err(outcome) => return Ok(outcome),
    };
    let (store, tail) = (&mut worker.machine.store, port.arg(STATE));
    let cell = store.compound_with(Atom::DOT, 2, |index| (index == 0).then_some(terms[0]))?;
    store.assign_argument(port, STATE, cell.as_pair().map_or(cell, |[_, rest]| rest))?;
    let passed_on = terms.get(2).copied().unwrap_or(terms[1]);
    Ok((worker.unify(tail, cell)? && worker.unify(passed_on, terms[1])?).into())
}

pub(super) fn close_port(worker: &mut Worker, terms: &mut [Cell], _: Kind) -> Result<Outcome> {
    own_port(worker, terms[0]).map_or_else(Ok, |port| worker.unify_constant(port.arg(STATE), Cell::NIL).map(Into::into))
}

pub(super) fn new_collector(worker: &mut Worker, terms: &mut [Cell], _: Kind) -> Result<Outcome> {
    let collector = new_object(worker, Atom::COLLECTOR, terms[1])?;
    worker.unify(terms[0], collector).map(Into::into)
}

impl Worker<'_> {
    /// What an aggregate's guard instruction does once its box is promoted.
    pub(in crate::machines::pam) fn collect(&mut self, collector: Cell, old: Reg, new: Option<Reg>) -> Result<bool> {
        let Some(cell) = as_object(collector, Atom::COLLECTOR) else {
            let culprit = Functor::new(self.machine.store.atoms.permanent("COLLECTOR"), 2);
            return self.warn(Error::expected("collector", collector), culprit).map(|_| false);
        };
        set(self.x, old, cell.arg(STATE));
        if let Some(new) = new {
            let variable = self.machine.store.variable()?;
            set(self.x, new, variable);
            self.machine.store.assign_argument(cell, STATE, variable)?;
        }
        Ok(true)
    }
}
