//! The search for a proof: the axiom, the right rule and the left rule, in that order.
//!
//! A choice point is made for a rule only if some premise could serve it.

use super::prover::{Mode, Prover, Step};
use super::records::{Choice, Continuation, Field, Goal, Premise, Uses};
use super::unit::Position;
use crate::database::strip_module;
use crate::load::{Definition, PredicateId, Program};
use crate::store::{Atom, Cell, Error, Functor, Result};
use wam_object::instr::Label;

pub const CALL: Functor = Functor::new(Atom::CALL, 1);
const ARROW: Functor = Functor::new(Atom::ARROW, 2);

/// What `id` stands for now, if anything does. A name may be defined after code has been bound to it.
pub fn definition(program: &Program, id: PredicateId) -> Option<PredicateId> {
    let predicate = &program[id];
    match predicate.definition {
        Definition::Undefined => program.resolve(predicate.module, predicate.functor),
        _ => Some(id),
    }
}

impl Goal {
    /// None for a variable, a number, or a name without a definition.
    pub fn definition(self, program: &Program) -> Option<PredicateId> {
        match self.predicate {
            Some(id) => definition(program, id),
            None => program.resolve(self.module, self.term.as_callable()?.functor),
        }
    }
}

impl Prover<'_> {
    /// Takes `call/1` and modules off a goal that was a variable in its code.
    pub fn unwrapped(&self, mut goal: Goal) -> Result<Goal> {
        if goal.predicate.is_some() {
            return Ok(goal);
        }
        for _ in 0..self.machine.store.heap_bytes() / size_of::<Cell>() {
            (goal.module, goal.term) = strip_module(goal.module, goal.term)?;
            let Some(term) = goal.term.as_compound() else { return Ok(goal) };
            match (&**self.machine.store.atoms.text(term.name()), term.arity()) {
                ("call", 1) => goal.term = term.arg(0),
                // Only compiled code can assume these, and Prolog's conjunction would lose the assumptions.
                (",", 2) if self.sequent.premises == Cell::NIL => return Ok(goal),
                ("->" | "con" | ",", 2) | ("axiom" | "£axiom", 1) => {
                    return Err(Error::domain("plain_term", goal.term));
                }
                _ => return Ok(goal),
            }
        }
        Err(Error::cyclic())
    }

    pub fn cycle(&mut self) -> Result<Step> {
        self.sequent.conclusion = self.unwrapped(self.sequent.conclusion)?;
        self.note(|prover| format!("prove {}", prover.describe_sequent()))?;
        self.axiom(self.sequent.premises)
    }

    pub fn retry(&mut self, choice: Choice) -> Result<Step> {
        match choice {
            Choice::Clauses { alternative, arguments, premises, next } => {
                (self.sequent.premises, self.sequent.next) = (premises, next);
                self.load_arguments(arguments);
                Ok(Step::Execute(Mode::Right, alternative))
            }
            Choice::Axiom { cursor, sequent } => {
                self.sequent = sequent;
                self.axiom(cursor)
            }
            Choice::Left { cursor, sequent } => {
                self.sequent = sequent;
                self.left(cursor)
            }
            Choice::Orders { unfolding, sequent } => {
                self.sequent = sequent;
                self.unfold(unfolding)
            }
        }
    }

    fn axiom(&mut self, cursor: Cell) -> Result<Step> {
        let goal = self.sequent.conclusion.term;
        let name = goal.as_callable().map(|goal| goal.functor);
        let fits = |premise: &Premise| match premise.functor() {
            ARROW => false,
            own => premise.uses != Uses::SPENT && (own == CALL || name.is_none_or(|name| name == own)),
        };
        let Some((_, premise)) = Premise::chain(cursor).find(|(_, premise)| fits(premise)) else { return self.right() };
        self.push_choice(Choice::Axiom { cursor: premise.parent, sequent: self.sequent })?;
        self.note_rule("axiom", Some(premise))?;
        if premise.functor() == CALL {
            self.bank = [goal].into_iter().collect();
        } else {
            let store = &mut self.machine.store;
            if name.is_none() {
                let skeleton = store.compound_with(premise.name, premise.arity, |_| None)?;
                if !store.unify(goal, skeleton) {
                    return Ok(Step::Fail);
                }
            }
            self.load_arguments(goal);
        }
        self.environment = premise.environment;
        Ok(Step::Execute(Mode::Axiom, premise.code))
    }

    fn right(&mut self) -> Result<Step> {
        self.defer_left(self.sequent.premises)?;
        let goal = self.sequent.conclusion;
        let Some(callee) = goal.definition(&self.machine.program) else { return Ok(Step::Fail) };
        self.note_rule("right rule", None)?;
        self.load_arguments(goal.term);
        self.environment = Cell::NIL;
        match self.gam.program().predicates.get(&callee) {
            Some(&unit) if self.sequent.premises != Cell::NIL => {
                Ok(Step::Execute(Mode::Right, Position { unit, label: Label(0) }))
            }
            _ => self.call_out(goal.module, callee),
        }
    }

    /// Leaves a choice point for the left rule, if a premise from `first` on has a use left.
    fn defer_left(&mut self, first: Cell) -> Result<()> {
        let Some((cursor, _)) = Premise::chain(first).find(|(_, premise)| premise.uses.0 > 0) else { return Ok(()) };
        self.push_choice(Choice::Left { cursor, sequent: self.sequent }).map(drop)
    }

    fn left(&mut self, record: Cell) -> Result<Step> {
        let Some(premise) = Premise::load(record) else { return Ok(Step::Fail) };
        self.defer_left(premise.parent)?;
        self.note_rule("left rule", Some(premise))?;
        Premise::set_uses(&mut self.machine.store, record, premise.uses.after_one())?;
        self.push_continuation(Continuation::Restore { premise: record, uses: premise.uses, next: self.sequent.next })?;
        self.environment = premise.environment;
        Ok(Step::Execute(Mode::Left, premise.code))
    }

    pub fn push_continuation(&mut self, continuation: Continuation) -> Result<()> {
        self.sequent.next = continuation.store(&mut self.machine.store)?;
        Ok(())
    }

    /// The sequent holds.
    pub fn proceed(&mut self) -> Result<Step> {
        self.bank.clear();
        Ok(match Continuation::load(self.sequent.next) {
            None => Step::Leave(self.machine.store.cp),
            Some(Continuation::Right { code, environment, premises, next }) => {
                (self.environment, self.sequent.premises, self.sequent.next) = (environment, premises, next);
                Step::Execute(Mode::Right, code)
            }
            Some(Continuation::Left { code, environment, sequent }) => {
                (self.environment, self.sequent) = (environment, sequent);
                Step::Execute(Mode::Left, code)
            }
            Some(Continuation::Rule { sequent }) => {
                self.sequent = sequent;
                Step::Cycle
            }
            Some(Continuation::Restore { premise, uses, next }) => {
                Premise::set_uses(&mut self.machine.store, premise, uses)?;
                self.sequent.next = next;
                Step::Proceed
            }
        })
    }
}
