//! Runs verified WAM code one instruction at a time, as it was written, on the real store.
//!
//! It shares nothing with lowering, so it is also the oracle that the optimiser is tested against. `unit` makes the
//! routines by which it is entered and resumed; `terms`, `control` and `numbers` hold the instructions.

mod control;
mod numbers;
mod terms;
mod unit;

pub(super) use unit::entry;

use super::{Event, Position, State, Watch};
use crate::engine::Machine;
use crate::store::{Cell, Code, Compound, Error, ErrorKind, Functor, Result, Site};
use std::collections::BTreeSet;
use std::rc::Rc;
use unit::Unit;
use wam_object::instr::{Instr, Label, Target, Value, Var};
use wam_object::limits::MAX_REGISTERS;

/// Past the program's registers: the level that `neck_cut` goes back to.
const CUT_LEVEL: u32 = MAX_REGISTERS;
/// The flags of the predicate's open catch regions, as a list, if it has any.
const REGIONS: u32 = MAX_REGISTERS + 1;

/// The state that lasts only from one routine to the next.
struct Cursor {
    unit: Rc<Unit>,
    here: Label,
    /// The open structure, its next argument, and whether it is being written.
    structure: Option<(Compound, usize, bool)>,
    /// The registers and slots that hold valid terms, if anyone will look. A dead one may dangle.
    known: Option<BTreeSet<Var>>,
}

struct Executor<'a> {
    machine: &'a mut Machine,
    at: Cursor,
    watch: Option<Rc<Watch>>,
    /// The variables that the running instruction may bind.
    candidates: Vec<Cell>,
    /// The built-in that an error is blamed on.
    blamed: Option<Functor>,
}

/// What follows an instruction.
enum Step {
    Next,
    Goto(Label),
    /// With the cause, if anyone listens.
    Fail(String),
    Leave(Code),
}

impl<'a> Executor<'a> {
    /// The registers that are live at `here` must be loaded before it runs.
    fn new(machine: &'a mut Machine, unit: Rc<Unit>, here: Label) -> Self {
        let watch = machine.watch();
        let is_seen = unit.takes_snapshots || watch.as_ref().is_some_and(|watch| watch.interests().terms);
        let at = Cursor { unit, here, structure: None, known: is_seen.then(BTreeSet::new) };
        let mut executor = Executor { machine, at, watch, candidates: Vec::new(), blamed: None };
        executor.forget_dead(here);
        executor
    }

    /// Runs `arrive`, and unless that says where to go, instructions until control leaves the predicate.
    fn run(mut self, arrive: impl FnOnce(&mut Self) -> Result<Option<Code>>) -> Code {
        let outcome = arrive(&mut self).and_then(|code| code.map_or_else(|| self.instructions(), Ok));
        outcome.unwrap_or_else(|error| self.raise(error))
    }

    fn instructions(&mut self) -> Result<Code> {
        let unit = self.at.unit.clone();
        let reporting = self.watch.clone().filter(|watch| watch.interests().instructions);
        loop {
            let (here, position) = (self.at.here, self.at.position());
            if let Some(watch) = &reporting {
                watch.report(self.machine, &self.at, Event::Instruction(position))?;
            }
            self.blamed = None;
            let next = match self.execute(&unit.code.instrs()[here.0 as usize])? {
                Step::Next => Label(here.0 + 1),
                Step::Goto(target) => target,
                Step::Leave(code) => return Ok(code),
                Step::Fail(cause) => {
                    if let Some(watch) = &reporting {
                        watch.report(self.machine, &self.at, Event::Backtrack(&cause))?;
                    }
                    return Ok(self.machine.fail());
                }
            };
            self.at.here = next;
            if let Some(watch) = &reporting {
                watch.bindings(self.machine, &self.at, &std::mem::take(&mut self.candidates))?;
                watch.report(self.machine, &self.at, Event::Done(position))?;
            }
            if next <= here {
                self.machine.count_step()?;
                self.poll()?;
            }
        }
    }

    fn execute(&mut self, instr: &Instr) -> Result<Step> {
        if let Some(step) = self.unification(instr)? {
            return Ok(step);
        }
        self.computation(instr)?.map_or_else(|| self.control(instr), Ok)
    }

    fn raise(self, error: Error) -> Code {
        let site = Site { context: self.blamed, ..self.at.unit.site(self.at.here) };
        // A stop is not thrown, so nothing would take the state while it is valid.
        if let Some(watch) = self.watch.filter(|_| !matches!(*error.0, ErrorKind::Stop(_))) {
            watch.thrower.replace(Some(Box::new(self.at)));
        }
        self.machine.raise(error, &site)
    }

    fn poll(&mut self) -> Result<()> {
        if !self.machine.store.wants_poll() {
            return Ok(());
        }
        self.forget_dead(self.at.here);
        self.machine.poll(&self.at.unit.site(self.at.here), 0)
    }

    fn forget_dead(&mut self, at: Label) {
        if let Some(known) = &mut self.at.known {
            *known = self.at.unit.code.live_at(at).collect();
        }
    }

    fn get(&self, var: impl Into<Var>) -> Cell {
        read(self.machine, var.into())
    }

    fn set(&mut self, var: impl Into<Var>, value: Cell) {
        let var = var.into();
        match var {
            Var::X(number) => self.machine.store.set_register(number.into(), value),
            Var::Y(number) => self.machine.store.set_slot(number.into(), value),
        }
        if let Some(known) = &mut self.at.known {
            known.insert(var);
        }
    }

    fn input(&mut self, value: Value) -> Result<Cell> {
        match value {
            Value::Var(var) => Ok(self.get(var)),
            Value::Constant(id) => self.at.unit.image.constant(id, &mut self.machine.store),
        }
    }

    fn inputs(&mut self, values: &[Value]) -> Result<Vec<Cell>> {
        values.iter().map(|&value| self.input(value)).collect()
    }

    /// Notes the terms whose variables the running instruction may bind.
    fn may_bind(&mut self, terms: &[Cell]) {
        if let Some(watch) = self.watch.as_ref().filter(|watch| watch.interests().instructions) {
            self.candidates = watch.variables(terms.iter().copied());
        }
    }

    fn wants_causes(&self) -> bool {
        self.watch.as_ref().is_some_and(|watch| watch.interests().terms)
    }

    fn fail(&self, cause: impl FnOnce(&Machine) -> String) -> Step {
        Step::Fail(if self.wants_causes() { cause(self.machine) } else { String::new() })
    }

    fn branch(&self, target: Target, cause: impl FnOnce(&Machine) -> String) -> Step {
        match target {
            Target::Label(label) => Step::Goto(label),
            Target::Fail => self.fail(cause),
        }
    }
}

fn read(machine: &Machine, var: Var) -> Cell {
    match var {
        Var::X(number) => machine.store.register(number.into()),
        Var::Y(number) => machine.store.slot(number.into()),
    }
}

impl Cursor {
    fn position(&self) -> Position {
        self.unit.position(self.here)
    }

    fn known(&self) -> impl Iterator<Item = Var> {
        self.known.iter().flatten().copied()
    }
}

impl State for Cursor {
    fn registers(&self, machine: &Machine) -> Vec<(Var, Cell)> {
        self.known().map(|var| (var, read(machine, var))).collect()
    }

    fn site(&self) -> Option<Site> {
        Some(self.unit.site_holding(self.here, self.known()))
    }

    fn frame_size(&self) -> Option<u32> {
        self.unit.code.frame_size(self.here)
    }

    fn structure(&self) -> Option<(Compound, usize, bool)> {
        self.structure
    }
}
