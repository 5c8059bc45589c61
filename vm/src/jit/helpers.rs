//! The functions that native code calls. It puts the machine's registers in the store first.

use crate::builtins::Builtin;
use crate::engine::{Assist, Continuation, Machine, Routine, Slot};
use crate::store::{Cell, Code, REGISTER_COUNT, Site};

/// The scratch register from which a built-in's arguments stand.
pub const FIRST_ARGUMENT: usize = REGISTER_COUNT;

pub extern "C" fn assist(machine: &mut Machine, assist: &Assist) -> Continuation {
    machine.assist(assist)
}

pub extern "C" fn routine(machine: &mut Machine, routine: &Routine) -> Code {
    machine.run_routine(routine)
}

pub extern "C" fn enter(machine: &mut Machine, slot: &Slot) -> Code {
    machine.enter(slot.predicate)
}

pub extern "C" fn builtin(machine: &mut Machine, site: &Site, row: usize) -> Continuation {
    let Builtin { run, arity, .. } = *machine.builtins[row];
    // SAFETY: the code has just put them there, and built-ins set no registers.
    let arguments = unsafe { std::slice::from_raw_parts(machine.store.x.add(FIRST_ARGUMENT), arity) };
    run(machine, arguments).map_or_else(|error| machine.raise(error, site).into(), Continuation::next_if)
}

pub extern "C" fn unify(machine: &mut Machine, left: Cell, right: Cell, boundary: *mut Cell) -> bool {
    machine.store.unify_trailing(left, right, boundary)
}
