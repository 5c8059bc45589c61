//! Checks the inputs, so that the later phases can index their tables.

use crate::Input;
use wam_object::instr::TableRef;
use wam_object::verify::Tables;
use wam_object::{Code, Diagnostic, Location, Relocation};

/// None if any input is malformed.
pub fn check(inputs: Vec<Input>, diagnostics: &mut Vec<Diagnostic>) -> Option<Vec<Input>> {
    let checked = inputs.into_iter().map(|input| check_one(input).map_err(|faults| diagnostics.extend(faults)).ok());
    checked.collect::<Vec<_>>().into_iter().collect()
}

/// Proves as much as linking relies on: each table row and each operand refers to a row that exists.
fn check_one(input: Input) -> Result<Input, Vec<Diagnostic>> {
    let whole_file = Location::file(&*input.name);
    let blame = |fault: Diagnostic| match &fault.location {
        None => fault.at(whole_file.clone()),
        Some(_) => fault.also(whole_file.clone(), "read from here"),
    };
    let refuse = |faults: Vec<Diagnostic>| faults.into_iter().map(blame).collect::<Vec<_>>();
    let tables = Tables::check(input.module).map_err(refuse)?;
    let exists = |relocation: Relocation| match relocation.target {
        TableRef::Constant(id) => id.index() < tables.constants.len(),
        TableRef::Functor(id) => id.index() < tables.functors.len(),
        TableRef::Predicate(id) => id.index() < tables.predicates.len(),
    };
    let is_damaged = |code: &Code| {
        let mut all_exist = true;
        code.each_relocation(|relocation| all_exist &= exists(relocation)).is_err() || !all_exist
    };
    match tables.predicate_ids().find(|&id| tables[id].code.as_ref().is_some_and(is_damaged)) {
        // The verifier finds the same fault, and has the words for it.
        Some(id) => Err(refuse(tables.code(id).err().unwrap_or_default())),
        None => Ok(Input { module: tables.into_module(), ..input }),
    }
}
