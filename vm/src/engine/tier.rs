//! What the engine asks of a tier, and routines: Rust functions that a tier can jump to.

use super::{Machine, Slot};
use crate::ir::Unit;
use crate::load::PredicateId;
use crate::store::{Code, Functor, Result, Site, UnitId};
use std::rc::Rc;

/// A routine may raise only while `e` and `cp` belong together: an alternative restores its choice point first.
pub type RoutineFn = fn(&mut Machine, &Routine) -> Result<Code>;

pub type Runner = extern "C" fn(&mut Machine, Code);

/// About what a tier spends on a routine, beside its site.
const ROUTINE_BYTES: usize = 256;

pub struct Routine {
    pub run: RoutineFn,
    /// For `run` to tell its uses apart.
    pub data: usize,
    /// The state on arrival: for a predicate its arguments, for an alternative what its choice point keeps.
    pub site: Site,
}

/// Where a tier finds the callees of the code that it installs.
pub trait Callees {
    fn slot(&mut self, predicate: PredicateId) -> Rc<Slot>;
}

/// An interpreter or a native back end.
pub trait Tier {
    /// Makes a unit runnable, and keeps it until it is released. Returns its entry and the bytes that it holds.
    fn install(&mut self, unit: Unit, callees: &mut dyn Callees) -> Result<(Code, usize)>;

    /// Whether operations other than `Move` may name slots.
    fn takes_slot_operands(&self) -> bool;

    fn release(&mut self, unit: UnitId);

    /// Code that calls [`Machine::run_routine`] and goes where that says. It lasts as long as the tier.
    fn routine(&mut self, routine: Routine) -> Result<Code>;

    /// Code for `call/N` with `extra` more arguments, if the tier has a quicker way than the `general` routine.
    fn meta_call(&mut self, _extra: usize, general: Code) -> Result<Code> {
        Ok(general)
    }

    /// Code that makes the runner return.
    fn exit(&self) -> Code;

    /// The function that runs the machine from some code until it reaches the exit. It may be called from a routine.
    fn runner(&self) -> Runner;
}

impl Machine {
    pub fn routine(&mut self, site: Site, run: RoutineFn, data: usize) -> Result<Code> {
        self.note_lasting_code(ROUTINE_BYTES + site.bytes());
        self.tier.routine(Routine { run, data, site })
    }

    #[inline]
    pub fn run_routine(&mut self, routine: &Routine) -> Code {
        (routine.run)(self, routine).unwrap_or_else(|error| self.raise(error, &Site::blaming(routine.site.context)))
    }
}

impl Site {
    fn blaming(context: Option<Functor>) -> Site {
        Site { context, ..Site::default() }
    }
}
