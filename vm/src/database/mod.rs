//! Clauses kept as terms, with the logical update view and indexes made on demand.

mod body;

pub use body::{strip_module, to_body};

use crate::store::Atoms;

/// One predicate's clauses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TableId(pub u32);

#[derive(Default)]
pub struct Database {}

impl Database {
    pub fn mark_atoms(&self, _atoms: &mut Atoms) {}
}
