//! The LAM's registers and stacks. The stacks are chains of heap terms, whose tops lie in the X registers after the
//! program's own, so a choice point that keeps the registers keeps the whole state.

use super::program::Source;
use super::run::Run;
use crate::store::{Atom, Cell, Compound, Error, ErrorKind, Functor, Result};
use wam_object::instr::X;

/// The registers that hold the activation and the environment.
pub const POINTERS: usize = 2;

/// What an unset register or slot holds. It is no term, and never becomes part of one.
pub const UNSET: Cell = Functor::new(Atom::NIL, 0).cell();

/// Where a clause returns to.
#[derive(Clone, Copy)]
pub enum Return {
    To {
        address: u32,
        activation: Cell,
    },
    /// To code of another machine, which called an exported predicate.
    Out,
    /// Out of the program, which began at address 0 with this cut level.
    End {
        level: Cell,
    },
}

/// One use of a clause: its cut level, two cells for its [`Return`], and its variables.
#[derive(Clone, Copy)]
pub struct Activation(Compound);

const HEADER_CELLS: usize = 3;

impl Activation {
    pub fn of(cell: Cell) -> Activation {
        Activation(cell.as_compound().expect("an activation is a compound"))
    }

    pub fn level(self) -> Cell {
        self.0.arg(0)
    }

    pub fn returns(self) -> Return {
        match (self.0.arg(1).as_int(), self.0.arg(2)) {
            (Some(address), activation) => Return::To { address: address as u32, activation },
            (None, Cell::NIL) => Return::Out,
            (None, level) => Return::End { level },
        }
    }

    pub fn variable(self, position: usize) -> Cell {
        self.0.arg(HEADER_CELLS + position)
    }

    /// The activations that wait for this one, innermost first, each with the address of its call.
    pub fn callers(self) -> impl Iterator<Item = (u32, Activation)> {
        let caller = |callee: Activation| match callee.returns() {
            Return::To { address, activation } => Some((address - 1, Activation::of(activation))),
            _ => None,
        };
        std::iter::successors(caller(self), move |&(_, activation)| caller(activation))
    }
}

impl Run<'_> {
    /// How many X registers make up the state.
    pub fn state_size(&self) -> usize {
        self.program.registers + POINTERS
    }

    /// Keeps the first `arguments` registers, unsets the rest, and empties the stacks.
    pub fn reset(&mut self, arguments: usize) {
        for index in arguments.min(self.program.registers)..self.state_size() {
            self.machine.store.set_register(index, UNSET);
        }
    }

    pub fn content(&self, X(register): X) -> Cell {
        self.machine.store.register(register.into())
    }

    pub fn set(&mut self, X(register): X, value: Cell) {
        self.machine.store.set_register(register.into(), value);
    }

    #[inline]
    pub fn register(&mut self, register: X) -> Result<Cell> {
        match self.content(register) {
            UNSET => Err(self.missing("value_of_register", &format!("R{}", register.0))),
            term => Ok(term),
        }
    }

    #[inline]
    pub fn term(&mut self, source: Source) -> Result<Cell> {
        match source {
            Source::Register(register) => self.register(register),
            Source::Constant(constant) => Ok(constant),
            Source::Variable(position) => Ok(self.activation().variable(position)),
        }
    }

    #[cold]
    fn missing(&mut self, kind: &'static str, name: &str) -> Error {
        ErrorKind::Existence(kind, self.machine.store.atom_cell(name)).into()
    }

    pub fn activation_cell(&self) -> Cell {
        self.machine.store.register(self.program.registers)
    }

    pub fn activation(&self) -> Activation {
        Activation::of(self.activation_cell())
    }

    pub fn set_activation(&mut self, activation: Cell) {
        self.machine.store.set_register(self.program.registers, activation);
    }

    /// Makes an activation with `variables` fresh variables the current one.
    pub fn activate(&mut self, level: Cell, returns: Return, variables: usize) -> Result<()> {
        let header = match returns {
            Return::To { address, activation } => [level, Cell::int(address.into()), activation],
            Return::Out => [level, Cell::NIL, Cell::NIL],
            Return::End { level: first } => [level, Cell::NIL, first],
        };
        let cells = HEADER_CELLS + variables;
        let activation = self.machine.store.compound_with(Atom::NIL, cells, |index| header.get(index).copied())?;
        self.set_activation(activation);
        Ok(())
    }

    /// The one before it, and then its slots. `user` is the instruction that needs it.
    fn environment(&mut self, user: &str) -> Result<Compound> {
        let top = self.machine.store.register(self.program.registers + 1);
        top.as_compound().ok_or_else(|| self.missing("environment_for", user))
    }

    pub fn push_environment(&mut self, slots: usize) -> Result<()> {
        let (store, pointer) = (&mut self.machine.store, self.program.registers + 1);
        let previous = store.register(pointer);
        let top = store.compound_with(Atom::NIL, 1 + slots, |index| Some(if index == 0 { previous } else { UNSET }))?;
        store.set_register(pointer, top);
        Ok(())
    }

    pub fn pop_environment(&mut self, user: &str) -> Result<()> {
        let previous = self.environment(user)?.arg(0);
        self.machine.store.set_register(self.program.registers + 1, previous);
        Ok(())
    }

    fn environment_with(&mut self, slot: usize, user: &str) -> Result<Compound> {
        let environment = Some(self.environment(user)?).filter(|environment| 1 + slot < environment.arity());
        environment.ok_or_else(|| ErrorKind::Existence("slot", Cell::int(slot as i64)).into())
    }

    pub fn local(&mut self, slot: usize) -> Result<Cell> {
        match self.environment_with(slot, "get_local")?.arg(1 + slot) {
            UNSET => Err(ErrorKind::Existence("value_of_slot", Cell::int(slot as i64)).into()),
            term => Ok(term),
        }
    }

    pub fn set_local(&mut self, slot: usize, value: Cell) -> Result<()> {
        let environment = self.environment_with(slot, "set_local")?;
        self.machine.store.assign_argument(environment, 1 + slot, value)
    }
}
