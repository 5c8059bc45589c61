//! The left rule on a term: the conclusion is proved from each body of a set of clauses whose heads match it together.

use super::prover::{Mode, Prover, Step};
use super::records::{Choice, Continuation, Goal, Unfolding};
use super::unit::Unit;
use crate::load::PredicateId;
use crate::store::{Atom, Cell, ErrorKind, Result};
use wam_object::instr::Label;

impl Prover<'_> {
    pub fn use_assumption(&mut self, assumption: Goal) -> Result<Step> {
        let assumption = self.unwrapped(assumption)?;
        if assumption.term.as_callable().is_none() {
            return Ok(Step::Fail);
        }
        let Some(predicate) = assumption.definition(&self.machine.program) else { return self.absurd(assumption.term) };
        match self.gam.program().predicates.get(&predicate) {
            Some(&unit) => {
                self.unfold(Unfolding { has_matched: false, unit, plane: 0, order: 0, assumption: assumption.term })
            }
            None => self.use_foreign(predicate, assumption.term),
        }
    }

    /// Other machines' code has no heads to match, but it is known what the truth values would have.
    fn use_foreign(&mut self, id: PredicateId, term: Cell) -> Result<Step> {
        let (module, functor) = (self.machine.program[id].module, self.machine.program[id].functor);
        match (module, &**self.machine.store.atoms.text(functor.name()), functor.arity()) {
            (Atom::SYSTEM, "true", 0) => Ok(Step::Cycle),
            (Atom::SYSTEM, "false" | "fail", 0) => self.absurd(term),
            _ => {
                Err(ErrorKind::Permission("unfold", "non_gam_procedure", self.machine.store.indicator(functor)?).into())
            }
        }
    }

    fn absurd(&mut self, assumption: Cell) -> Result<Step> {
        self.note(|prover| format!("{} is absurd", prover.machine.describe(assumption)))?;
        Ok(Step::Proceed)
    }

    /// Tries the next order.
    pub fn unfold(&mut self, mut unfolding: Unfolding) -> Result<Step> {
        let unit = self.gam.unit(unfolding.unit)?;
        if unit.heading.total {
            return Ok(Step::Fail);
        }
        while let Some(plane) = unit.heading.planes.get(unfolding.plane) {
            let Some(order) = plane.get(unfolding.order) else {
                if unfolding.has_matched {
                    return Ok(Step::Fail);
                }
                (unfolding.plane, unfolding.order) = (unfolding.plane + 1, 0);
                continue;
            };
            unfolding.order += 1;
            let record = self.push_choice(Choice::Orders { unfolding, sequent: self.sequent })?;
            if !self.match_order(&unit, order, unfolding.assumption)? {
                return Ok(Step::Fail);
            }
            if unfolding.order == plane.len() {
                self.machine.store.pop_choice();
            }
            Choice::note_match(&mut self.machine.store, record);
            return Ok(Step::Cycle);
        }
        if unit.heading.otherwise { Ok(Step::Fail) } else { self.absurd(unfolding.assumption) }
    }

    /// Makes a branch for each head. The last is the sequent, and the others are its continuations.
    fn match_order(&mut self, unit: &Unit, order: &[Label], assumption: Cell) -> Result<bool> {
        let premises = self.sequent.premises;
        for (number, &head) in order.iter().enumerate() {
            if number > 0 {
                self.push_continuation(Continuation::Rule { sequent: self.sequent })?;
            }
            (self.sequent.premises, self.environment) = (premises, Cell::NIL);
            self.load_arguments(assumption);
            if !matches!(self.execute(Mode::Left, unit.at(head))?, Step::TakeNextClause) {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
