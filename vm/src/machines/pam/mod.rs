//! The PAM.

use crate::engine::Machine;
use crate::load::{Image, PredicateId};
use crate::store::{Cell, Code, ErrorKind, Result};
use std::rc::Rc;

pub fn entry(
    _machine: &mut Machine,
    _id: PredicateId,
    _image: &Rc<Image>,
    _row: wam_object::PredicateId,
) -> Result<Code> {
    Err(ErrorKind::System("PAM code cannot be run".into()).into())
}

pub fn install(_machine: &mut Machine, _image: &Rc<Image>) -> Result<()> {
    Ok(())
}

pub fn query_goal(_machine: &mut Machine, goal: Cell) -> Result<Cell> {
    Ok(goal)
}

/// What waits on what, if the solution just found is a deadlock.
pub fn deadlock(_machine: &mut Machine) -> Option<String> {
    None
}
