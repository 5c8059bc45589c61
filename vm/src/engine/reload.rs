//! Dropping what the image took from a source file, so that `consult/1` can load the file in its place.

use super::{Machine, Routine};
use crate::builtins::Runtime;
use crate::database::Source;
use crate::load::{Definition, PredicateId, Program};
use crate::store::{Atom, Code, ErrorKind, Result, Site};

/// `'$forget_built'(File)`, where `File` is a canonical path.
pub(super) fn forget_built(machine: &mut Machine, routine: &Routine) -> Result<Code> {
    machine.poll_at(&routine.site)?;
    let files = machine.files_at(machine.store.register(0).deref())?;
    let built: Vec<_> = machine.program.ids().filter(|&id| is_built_from(&machine.program, id, &files)).collect();
    if !built.is_empty() {
        machine.refuse_if_running(&routine.site)?;
        built.into_iter().for_each(|id| machine.undefine(id));
        // Any of the program's code may hold a copy of what has gone, or jump straight to it.
        let Runtime { program, database, .. } = &mut machine.runtime;
        machine.units.empty_slots(|id| program[id].module != Atom::SYSTEM);
        database.discard_code();
    }
    let Runtime { store, program, database, .. } = &mut machine.runtime;
    let names: Vec<_> = files.iter().filter_map(|&file| store.atoms.find(&program.files[file as usize])).collect();
    for table in program.ids().filter_map(|id| program[id].table).filter(|_| !names.is_empty()) {
        database.erase_where(
            store,
            table,
            |clause| matches!(clause.source, Source::Built(name) if names.contains(&name)),
        );
    }
    Ok(store.cp)
}

fn is_built_from(program: &Program, id: PredicateId, files: &[u32]) -> bool {
    let predicate = &program[id];
    let Definition::Code(image, row) = &predicate.definition else { return false };
    let is_prolog = image.tables[*row].machine == wam_object::Machine::Wam && !predicate.flags.auxiliary;
    let is_here = predicate.place.is_some_and(|place| files.contains(&place.file));
    is_prolog && is_here && predicate.module != Atom::SYSTEM && !program.is_literal
}

impl Machine {
    /// A compiled clause that waits for the call at `site` would go on with the old definitions.
    fn refuse_if_running(&mut self, site: &Site) -> Result<()> {
        let origins = self
            .store
            .callers(site)
            .flat_map(|site| std::iter::successors(site.origin.as_deref(), |origin| origin.caller.as_deref()));
        let waiting = origins.filter(|origin| origin.module != Atom::SYSTEM).map(|origin| origin.predicate).next();
        let Some(waiting) = waiting else { return Ok(()) };
        Err(ErrorKind::Permission("modify", "running_procedure", self.store.indicator(waiting)?).into())
    }
}
