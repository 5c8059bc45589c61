//! Running stored clauses: calls, `clause/2` and `retract/1`.

use super::Machine;
use crate::database::TableId;
use crate::load::lower::Facts;
use crate::load::{Image, PredicateId};
use crate::store::{Code, Result};

#[derive(Default)]
pub struct State {}

/// Tries the clauses of `table` on the argument registers.
pub(super) fn call(machine: &mut Machine, _predicate: PredicateId, _table: TableId) -> Result<Code> {
    Ok(machine.fail())
}

/// Puts a static predicate's many facts in a table, and returns an entry that tries them.
pub(super) fn fact_table(machine: &mut Machine, _predicate: PredicateId, _facts: &Facts) -> Result<Code> {
    Ok(machine.fail())
}

/// Gives an image's dynamic, multifile and public predicates their tables and clauses.
pub(super) fn load_clauses(_machine: &mut Machine, _image: &Image) -> Result<()> {
    Ok(())
}
