//! Decides whether a user's query is AKL, whose goals run concurrently, or Prolog.

use super::Pam;
use crate::engine::Machine;
use crate::load::Definition;
use crate::store::{Atom, Cell, Result};
use wam_object::Machine::Pam as PamCode;
use wam_object::pam::is_predefined;

/// The system predicate that runs an AKL goal.
pub(super) const RUNNER: &str = "$akl";

/// It is AKL if AKL has each goal of the conjunction, unless Prolog has them all too and the program has Prolog in it.
pub fn query_goal(machine: &mut Machine, goal: Cell) -> Result<Cell> {
    let pam = machine.extension::<Pam>();
    let rows = pam.image.get().into_iter().flat_map(|image| &image.tables.predicates);
    let mut needs_akl = rows.filter(|row| !row.linkage.is_import()).all(|row| row.machine == PamCode);
    let mut pending = vec![goal];
    while let Some(part) = pending.pop() {
        let Some(part) = part.as_callable() else { return Ok(goal) };
        let (name, program) = (machine.store.atoms.text(part.name()), &machine.program);
        if part.arity() == 2 && matches!(&**name, "," | ";" | "->") {
            pending.extend(part.args());
            continue;
        }
        let is_predefined = is_predefined(name, part.arity() as u32);
        match program.resolve(Atom::USER, part.functor).map(|id| &program[id]) {
            Some(found) if found.module == Atom::SYSTEM && is_predefined => {}
            None if is_predefined => needs_akl = true,
            Some(found) if matches!(&found.definition, Definition::Code(image, row) if image.tables[*row].machine == PamCode) =>
            {
                needs_akl = true;
            }
            _ => return Ok(goal),
        }
    }
    if needs_akl { machine.store.named(RUNNER, &[goal]) } else { Ok(goal) }
}
