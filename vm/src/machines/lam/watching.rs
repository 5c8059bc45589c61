//! What the LAM tells a tracer or a debugger.

use super::program::Program;
use super::run::{Next, Run};
use super::state::{Activation, UNSET};
use crate::debug::{Event, Position, State};
use crate::engine::Machine;
use crate::store::{Cell, Result};
use wam_object::instr::Var;

/// How many entries of a stack are shown.
const MOST_SHOWN: usize = 20;

/// The state, whose activation is that of the instruction at `address`.
struct Shown<'a> {
    program: &'a Program,
    address: Option<u32>,
}

impl State for Shown<'_> {
    fn registers(&self, machine: &Machine) -> Vec<(Var, Cell)> {
        let contents = machine.store.registers(self.program.registers).iter().copied();
        (0..).map(Var::X).zip(contents).filter(|&(_, content)| content != UNSET).collect()
    }

    fn parts(&self, machine: &Machine) -> Vec<(String, String)> {
        let Some(address) = self.address else { return Vec::new() };
        let (store, pointer) = (&machine.store, self.program.registers);
        let activation = Activation::of(store.register(pointer));
        let variables = self.program.scopes.variables(address).iter().enumerate().map(|(position, &(_, name))| {
            format!("{} = {}", store.atoms.text(name), machine.describe(activation.variable(position)))
        });
        let environments =
            std::iter::successors(store.register(pointer + 1).as_compound(), |it| it.arg(0).as_compound());
        let environments = environments.map(|environment| {
            let slot = |content| if content == UNSET { "unset".into() } else { machine.describe(content) };
            format!("[{}]", Vec::from_iter(environment.args().skip(1).take(MOST_SHOWN).map(slot)).join(", "))
        });
        let returns = activation.callers().map(|(call, _)| format!("address {}", call + 1));
        [part("variables", variables), part("environments", environments), part("returns to", returns)].concat()
    }
}

fn part(name: &str, lines: impl Iterator<Item = String>) -> Vec<(String, String)> {
    let lines: Vec<_> = lines.take(MOST_SHOWN).collect();
    Vec::from_iter((!lines.is_empty()).then(|| (name.into(), lines.join("\n"))))
}

impl<'a> Run<'a> {
    fn shown(&self) -> Shown<'a> {
        Shown { program: self.program, address: self.address }
    }

    fn report(&mut self, event: Event) -> Result<()> {
        let shown = self.shown();
        self.watch.as_ref().map_or(Ok(()), |watch| watch.report(self.machine, &shown, event))
    }

    fn wants_terms(&self) -> bool {
        self.watch.as_ref().is_some_and(|watch| watch.interests().terms)
    }

    #[cold]
    pub fn watched_step(&mut self, address: u32) -> Result<Next> {
        let position = Position { predicate: self.program.row, index: address };
        self.report(Event::Instruction(position))?;
        let next = self.step(address)?;
        if let Next::Address(_) = next {
            self.report(Event::Done(position))?;
        }
        Ok(next)
    }

    #[inline]
    pub fn note(&mut self, text: impl FnOnce(&Machine) -> String) -> Result<()> {
        if self.wants_terms() { self.report(Event::Note(&text(self.machine))) } else { Ok(()) }
    }

    #[inline]
    pub fn fail(&mut self, cause: impl FnOnce(&Machine) -> String) -> Result<Next> {
        if self.watch.is_some() {
            let cause = if self.wants_terms() { cause(self.machine) } else { String::new() };
            self.report(Event::Backtrack(&cause))?;
        }
        Ok(Next::Leave(self.machine.fail()))
    }

    /// Goes on to the instruction after `address`, or else backtracks.
    #[inline]
    pub fn unify(&mut self, left: Cell, right: Cell, address: u32) -> Result<Next> {
        let variables = self.watch.as_ref().map(|watch| watch.variables([left, right]));
        if !self.machine.store.unify(left, right) {
            return self.fail(|it| format!("{} does not unify with {}", it.describe(left), it.describe(right)));
        }
        if let (Some(watch), Some(variables)) = (&self.watch, variables) {
            let shown = self.shown();
            watch.bindings(self.machine, &shown, &variables)?;
        }
        Ok(Next::Address(address + 1))
    }
}
