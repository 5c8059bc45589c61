//! Lowering: from verified instructions to the IR.

use super::{Image, Program};
use crate::ir::Unit;
use crate::store::{Cell, Error, Result, Store, UnitId};
use std::rc::Rc;

#[derive(Clone, Copy, Debug)]
pub struct Options {
    pub count_steps: bool,
    pub optimise: bool,
}

pub enum Lowered {
    Unit(Unit),
    /// So many facts that a table with indexes serves them better than code.
    Facts(Facts),
}

pub struct Facts {}

impl Facts {
    /// Builds each fact's arguments on the heap, passes them to `keep`, and frees them again.
    pub fn each(&self, _store: &mut Store, _keep: impl FnMut(&mut Store, &[Cell]) -> Result<()>) -> Result<()> {
        Ok(())
    }
}

pub fn predicate(_: &mut Store, _: &Program, _: &Rc<Image>, _: wam_object::PredicateId, _: Options) -> Result<Lowered> {
    Err(Error::memory())
}

pub fn clause(_: &Store, _: &Program, _: &Rc<Image>, _: UnitId, _: Options) -> Result<Unit> {
    Err(Error::memory())
}
