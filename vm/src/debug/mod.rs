//! Watching a run. `literal` runs WAM code as it was written, and `boxes` finds the ports of each call. They and the
//! other machines report to the `watch`, which passes events on to each `observer`, with a `scene` to look at.

mod boxes;
mod literal;
mod observer;
mod scene;
mod snapshots;
mod stack;
mod watch;

pub use observer::{Callee, Event, Interests, Observer, Passage, Port, Position};
pub use scene::{Scene, Structure, Value, Word};
pub use snapshots::Snapshot;
pub use stack::{ChoicePoint, Environment, Stack, TrailEntry};
pub(crate) use watch::{State, Watch};

use crate::engine::Machine;
use std::cell::RefCell;
use std::rc::Rc;

/// Lets the literal executor take over the predicates that need it.
pub(crate) fn install(machine: &mut Machine) {
    machine.extensions.entry_hooks.push(literal::entry);
}

/// Adds an observer to a machine that has run nothing yet.
pub(crate) fn attach(machine: &mut Machine, observer: Rc<RefCell<dyn Observer>>) {
    let watch = machine.extension::<Watch>();
    watch.add(observer);
    machine.program.is_literal = true;
    machine.extensions.is_watched = true;
    machine.extensions.throw_hook = Some(watch::on_throw);
    if watch.interests().ports {
        machine.extensions.entry_wrapper = Some(boxes::wrap);
    }
}
