//! The LAM, the GAM and the PAM. Each has its own control, and shares terms, choice points and built-ins with the WAM.

mod gam;
mod lam;
mod pam;

pub use gam::read_query;
pub use pam::deadlock;

use crate::engine::Machine;
use crate::load::{Image, PredicateId};
use crate::store::{Cell, Code, Result};
use std::rc::Rc;
use wam_object::Machine::{Gam, Lam, Pam, Wam};

fn has_code_for(image: &Image, machine: wam_object::Machine) -> bool {
    image.tables.predicates.iter().any(|row| row.machine == machine)
}

/// Readies the machines that a loaded image has code for.
pub fn install(machine: &mut Machine, image: &Rc<Image>) -> Result<()> {
    machine.extensions.entry_hooks.push(entry);
    if has_code_for(image, Gam) {
        gam::install(machine, image)?;
    }
    if has_code_for(image, Pam) {
        pam::install(machine, image)?;
    }
    Ok(())
}

fn entry(
    machine: &mut Machine,
    id: PredicateId,
    image: &Rc<Image>,
    row: wam_object::PredicateId,
) -> Result<Option<Code>> {
    match image.tables[row].machine {
        Wam => Ok(None),
        Lam => lam::entry(machine, id, image, row).map(Some),
        Gam => gam::entry(machine, id, image, row).map(Some),
        Pam => pam::entry(machine, id, image, row).map(Some),
    }
}

/// The goal that runs a user's query: `goal` itself, unless a machine takes it over.
pub fn query_goal(machine: &mut Machine, image: &Image, mut goal: Cell) -> Result<Cell> {
    if has_code_for(image, Gam) {
        goal = gam::query_goal(machine, goal)?;
    }
    if has_code_for(image, Pam) {
        goal = pam::query_goal(machine, goal)?;
    }
    Ok(goal)
}
