//! The LAM.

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
    Err(ErrorKind::System("LAM code cannot be run".into()).into())
}
