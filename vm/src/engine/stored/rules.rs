//! Stored rules: interpreted by the library at first, and compiled once they are hot.

use crate::builtins::Runtime;
use crate::database::{ClauseId, CompiledClause, Form, TableId, to_body};
use crate::engine::Machine;
use crate::store::{Atom, Cell, Code, ErrorKind, Functor, Result};
use wam_syntax::Terms;

/// By then, interpreting a rule has cost about as much as compiling it will.
const CALLS_BEFORE_COMPILING: u32 = 100;
/// A larger rule is mostly data, which is copied as fast as code would build it.
const MOST_COMPILED_BYTES: usize = 32 << 10;

/// Runs a rule that has no code yet on the argument registers. A cut in it goes back to `level`.
#[inline(never)]
pub(super) fn run(machine: &mut Machine, table: TableId, id: ClauseId, level: Cell) -> Result<Code> {
    let (module, arity) = (machine.database[table].module, machine.database[table].functor.arity());
    let hot = if machine.options.collect_always { 1 } else { CALLS_BEFORE_COMPILING };
    if let Form::Interpreted(calls) = &mut machine.database[table][id].form {
        *calls = calls.saturating_add(1);
        // A rule that cannot be compiled goes on being interpreted.
        if *calls == hot
            && let Ok(Some(compiled)) = compile(machine, table, id)
        {
            let code = compiled.code;
            machine.database[table][id].form = Form::Compiled(compiled);
            machine.store.set_register(arity, level);
            return Ok(code);
        }
    }
    let Runtime { store, database, .. } = &mut machine.runtime;
    let root = store.instantiate(&database[table][id].record)?;
    // The body is taken before the head binds its variables, any of which may be a qualifier.
    let body = to_body(store, root(arity), module, Atom::USER)?;
    if !(0..arity).all(|position| store.unify(store.register(position), root(position))) {
        return Ok(machine.fail());
    }
    store.set_register(0, body);
    store.set_register(1, level);
    machine.stored.interpreter.map_or_else(|| find_interpreter(machine), Ok)
}

#[cold]
fn find_interpreter(machine: &mut Machine) -> Result<Code> {
    let functor = Functor::new(machine.store.atom("$run"), 2);
    let predicate = machine.program.own(Atom::SYSTEM, functor).ok_or(ErrorKind::Existence("procedure", Cell::NIL))?;
    let code = machine.entry(predicate)?;
    Ok(*machine.stored.interpreter.insert(code))
}

#[cold]
fn compile(machine: &mut Machine, table: TableId, id: ClauseId) -> Result<Option<CompiledClause>> {
    let Runtime { store, database, .. } = &mut machine.runtime;
    let (table, mut terms) = (&database[table], Terms::new());
    if table[id].record.bytes() > MOST_COMPILED_BYTES {
        return Ok(None);
    }
    let (root, arity) = (store.instantiate(&table[id].record)?, table.functor.arity());
    let head = store.compound_with(table.functor.name(), arity, |position| Some(root(position)))?;
    let rule = store.compound(Atom::NECK, &[head, root(arity)])?;
    let (rule, _) = store.export(rule, &mut terms)?;
    match wam_compile::compile_clause(&terms, rule, store.atoms.text(table.module)) {
        Ok(module) => machine.install_clause(module),
        Err(_) => Ok(None),
    }
}
