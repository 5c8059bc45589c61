//! What an observer hears of the GAM: its instructions, and a note for each sequent and each rule.

use super::prover::{Mode, Prover};
use super::records::{Premise, Uses};
use super::unit::{Unit, UnitId};
use crate::debug::{Event, Position, State};
use crate::engine::Machine;
use crate::store::{Cell, Result};
use wam_object::instr::{Label, Var};

/// A text names at most this many assumptions.
const MOST_PREMISES: usize = 12;

struct Registers {
    mode: Option<Mode>,
    bank: Vec<Cell>,
    environment: Cell,
    premises: Cell,
}

impl State for Registers {
    fn registers(&self, _: &Machine) -> Vec<(Var, Cell)> {
        let slots = self.environment.as_compound().into_iter().flat_map(|environment| environment.args().skip(1));
        let registers = (0..).map(Var::X).zip(self.bank.iter().copied());
        registers.chain((0..).map(Var::Y).zip(slots)).collect()
    }

    fn parts(&self, machine: &Machine) -> Vec<(String, String)> {
        let mode = match self.mode {
            None => "rule",
            Some(Mode::Axiom) => "axiom",
            Some(Mode::Right) => "right",
            Some(Mode::Left) => "left",
        };
        let premises = Some(describe_premises(machine, self.premises)).filter(|text| !text.is_empty());
        vec![("mode".into(), mode.into()), ("assumptions".into(), premises.unwrap_or_else(|| "none".into()))]
    }
}

/// A premise holds no arguments, so it is shown by its name.
fn describe_premise(machine: &Machine, premise: Premise) -> String {
    let name = machine.describe_functor(premise.functor());
    match premise.uses {
        Uses(0) => format!("axiom({name})"),
        Uses(1) => name,
        Uses(count) => format!("con({count},{name})"),
    }
}

fn describe_premises(machine: &Machine, first: Cell) -> String {
    let mut live = Premise::chain(first).map(|(_, premise)| premise).filter(|premise| premise.uses != Uses::SPENT);
    let mut names: Vec<_> = live.by_ref().take(MOST_PREMISES).map(|one| describe_premise(machine, one)).collect();
    names.extend(live.next().map(|_| "...".into()));
    names.join(", ")
}

impl Prover<'_> {
    fn registers(&self, mode: Option<Mode>) -> Registers {
        Registers { mode, bank: self.bank.to_vec(), environment: self.environment, premises: self.sequent.premises }
    }

    /// The variables that the instruction may bind, if it is watched. A query is no part of the program's image.
    #[inline]
    pub fn before_instruction(&mut self, mode: Mode, unit: &Unit, label: Label) -> Result<Option<Vec<Cell>>> {
        let Some(watch) = self.watch.as_ref().filter(|_| unit.id != UnitId::QUERY) else { return Ok(None) };
        let state = self.registers(Some(mode));
        watch.report(self.machine, &state, Event::Instruction(Position { predicate: unit.row, index: label.0 }))?;
        Ok(Some(watch.variables(state.registers(self.machine).into_iter().map(|(_, cell)| cell))))
    }

    pub fn after_instruction(&mut self, mode: Mode, unit: &Unit, label: Label, variables: &[Cell]) -> Result<()> {
        let Some(watch) = &self.watch else { return Ok(()) };
        let state = self.registers(Some(mode));
        watch.bindings(self.machine, &state, variables)?;
        watch.report(self.machine, &state, Event::Done(Position { predicate: unit.row, index: label.0 }))
    }

    #[inline]
    pub fn note(&mut self, text: impl FnOnce(&Self) -> String) -> Result<()> {
        let Some(watch) = self.watch.as_ref().filter(|watch| watch.interests().terms) else { return Ok(()) };
        let (state, text) = (self.registers(None), text(self));
        watch.report(self.machine, &state, Event::Note(&text))
    }

    pub fn note_rule(&mut self, rule: &str, premise: Option<Premise>) -> Result<()> {
        self.note(|prover| {
            let on = premise.map(|premise| format!(" on {}", describe_premise(prover.machine, premise)));
            format!("{rule}{} for {}", on.unwrap_or_default(), prover.machine.describe(prover.sequent.conclusion.term))
        })
    }

    pub fn describe_sequent(&self) -> String {
        let premises = describe_premises(self.machine, self.sequent.premises);
        format!("{premises} |- {}", self.machine.describe(self.sequent.conclusion.term)).trim_start().into()
    }
}
