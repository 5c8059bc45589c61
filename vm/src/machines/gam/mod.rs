//! The GAM.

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
    Err(ErrorKind::System("GAM code cannot be run".into()).into())
}

pub fn install(_machine: &mut Machine, _image: &Rc<Image>) -> Result<()> {
    Ok(())
}

pub fn query_goal(_machine: &mut Machine, goal: Cell) -> Result<Cell> {
    Ok(goal)
}

/// None unless the text is a sequent.
pub fn read_query(
    _machine: &Machine,
    _image: &Image,
    _source: &wam_syntax::Source,
    _terms: &mut wam_syntax::Terms,
) -> Option<Result<wam_syntax::ReadTerm, wam_syntax::Diagnostic>> {
    None
}
