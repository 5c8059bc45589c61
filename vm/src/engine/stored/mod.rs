//! Running stored clauses: calls, `clause/2` and `retract/1`.
//!
//! All three go through a table with the head's arguments in the registers. While clauses are left, a choice point
//! keeps the cursor and those registers.

mod load;
mod rules;

pub(super) use load::{fact_table, load_clauses};

use super::{Machine, Routine};
use crate::builtins::{Access, Runtime, split_clause};
use crate::database::{ClauseId, Cursor, Form, Probe, TableId, strip_module, unify_roots};
use crate::store::{Atom, Cell, Code, Error, ErrorKind, Result, Site, SiteKind, Store, View};

#[derive(Default)]
pub struct State {
    /// The alternatives of cursors, by arity and purpose. Each is made when it is first needed.
    retries: Vec<[Option<Code>; 3]>,
    /// The library's `'$run'/2`.
    interpreter: Option<Code>,
}

/// What is done with each clause. To read or retract, the body stands in the register after the arguments.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Purpose {
    Call,
    Read,
    Retract,
}

impl Purpose {
    #[inline(always)]
    fn registers(self, arity: usize) -> usize {
        arity + usize::from(self != Purpose::Call)
    }
}

/// Tries the clauses of `table` on the argument registers.
#[inline]
pub(super) fn call(machine: &mut Machine, table: TableId) -> Result<Code> {
    start(machine, table, Purpose::Call)
}

pub(super) fn clause(machine: &mut Machine, routine: &Routine) -> Result<Code> {
    read(machine, routine, Access::Read)
}

/// `clause/2` for `listing/1`, which also shows what was consulted.
pub(super) fn listed_clause(machine: &mut Machine, routine: &Routine) -> Result<Code> {
    read(machine, routine, Access::List)
}

fn read(machine: &mut Machine, routine: &Routine, access: Access) -> Result<Code> {
    machine.poll_at(&routine.site)?;
    let (module, head) = strip_module(Atom::USER, machine.store.register(0))?;
    inspect(machine, module, [head, machine.store.register(1)], access, Purpose::Read)
}

pub(super) fn retract(machine: &mut Machine, routine: &Routine) -> Result<Code> {
    machine.poll_at(&routine.site)?;
    let clause = split_clause(machine.store.register(0))?;
    inspect(machine, clause.module, [clause.head, clause.body], Access::Modify, Purpose::Retract)
}

#[inline(always)]
fn inspect(
    machine: &mut Machine,
    module: Atom,
    [head, body]: [Cell; 2],
    access: Access,
    purpose: Purpose,
) -> Result<Code> {
    machine.count_step()?;
    let head = head.as_callable().ok_or_else(|| Error::expected("callable", head))?;
    if !matches!(body.view(), View::Var | View::Atom(_) | View::Compound(_)) {
        return Err(ErrorKind::Type("callable", body).into());
    }
    let Some(table) = machine.find_table(module, head.functor, access)? else { return Ok(machine.fail()) };
    for (index, term) in head.args().chain([body]).enumerate() {
        machine.store.set_register(index, term);
    }
    start(machine, table, purpose)
}

#[inline(always)]
fn start(machine: &mut Machine, table: TableId, purpose: Purpose) -> Result<Code> {
    let Runtime { store, database, .. } = &mut machine.runtime;
    let (arity, level, mut probe) = (database[table].functor.arity(), store.newest_choice().level(), Probe::default());
    probe.fill(store.registers(arity).iter().copied());
    let mut cursor = database.open(store, table, &probe, Store::register);
    let Some(clause) = database.next(&mut cursor, &probe) else { return Ok(machine.fail()) };
    if !cursor.is_done() {
        database.suspend(&cursor);
        let known = machine.stored.retries.get(arity).and_then(|retries| retries[purpose as usize]);
        let alternative = known.map_or_else(|| new_alternative(machine, arity, purpose), Ok)?;
        machine.store.push_choice(alternative, &cursor.cells(), purpose.registers(arity))?;
    }
    take(machine, table, clause, purpose, |_| level)
}

#[cold]
fn new_alternative(machine: &mut Machine, arity: usize, purpose: Purpose) -> Result<Code> {
    let run: super::RoutineFn = match purpose {
        Purpose::Call => |machine, routine| retry(machine, routine.data, Purpose::Call),
        Purpose::Read => |machine, routine| retry(machine, routine.data, Purpose::Read),
        Purpose::Retract => |machine, routine| retry(machine, routine.data, Purpose::Retract),
    };
    let site = Site::with_registers(SiteKind::Cursor, Cursor::CELLS + purpose.registers(arity));
    let code = machine.routine(site, run, arity)?;
    let retries = &mut machine.stored.retries;
    retries.resize(retries.len().max(arity + 1), [None; 3]);
    Ok(*retries[arity][purpose as usize].insert(code))
}

#[inline(always)]
fn retry(machine: &mut Machine, arity: usize, purpose: Purpose) -> Result<Code> {
    let choice = machine.store.restore_choice(Cursor::CELLS, purpose.registers(arity));
    machine.count_step()?;
    let Runtime { store, database, .. } = &mut machine.runtime;
    let (mut cursor, mut probe) = (Cursor::kept_by(choice), Probe::default());
    probe.fill(store.registers(arity).iter().copied());
    let clause = database.next(&mut cursor, &probe);
    if cursor.is_done() {
        store.pop_choice();
    } else {
        choice.set_saved(Cursor::CELLS - 1, cursor.cells()[Cursor::CELLS - 1]);
    }
    let Some(clause) = clause else { return Ok(machine.fail()) };
    let level = |store: &Store| store.choices().find(|&older| older < choice).unwrap_or(choice).level();
    take(machine, cursor.table, clause, purpose, level)
}

/// `level` finds the choice point that a cut in the clause goes back to.
#[inline(always)]
fn take(
    machine: &mut Machine,
    table: TableId,
    id: ClauseId,
    purpose: Purpose,
    level: impl FnOnce(&Store) -> Cell,
) -> Result<Code> {
    let Runtime { store, database, .. } = &mut machine.runtime;
    let (arity, clause) = (database[table].functor.arity(), &database[table][id]);
    match (purpose, &clause.form) {
        (Purpose::Call, Form::Compiled(compiled)) => {
            store.set_register(arity, level(store));
            Ok(compiled.code)
        }
        (Purpose::Call, Form::Interpreted(_)) => {
            let level = level(store);
            rules::run(machine, table, id, level)
        }
        _ => {
            let matches = unify_roots(store, &clause.record, purpose.registers(arity), Store::register)?;
            if matches && purpose == Purpose::Retract {
                database.erase(store, table, id);
            }
            Ok(machine.proceed_if(matches))
        }
    }
}
