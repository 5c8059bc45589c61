//! Adding and removing clauses, and declaring predicates while the program runs.

use super::{Access, ClauseParts, split_clause};
use crate::builtins::arguments::{Cells, atom, natural};
use crate::builtins::{Runtime, builtins};
use crate::database::{End, Probe, strip_module, to_body, unify_roots};
use crate::load::Definition;
use crate::store::{Atom, Cell, Error, ErrorKind, Functor, Result, Store};
use wam_object::Flags;
use wam_object::limits::MAX_PREDICATE_ARITY;

builtins! {
    /// `asserta(:Clause)` adds a clause before the others. Calls that have begun do not see it.
    "asserta" / 1, meta [1] => |runtime, [clause]| assert(runtime, clause, End::Front);
    /// `assertz(:Clause)` and `assert(:Clause)` add it after them.
    "assertz" / 1, meta [1] => |runtime, [clause]| assert(runtime, clause, End::Back);
    "assert" / 1, meta [1] => |runtime, [clause]| assert(runtime, clause, End::Back);
    /// `retractall(:Head)` removes each clause whose head matches; `retract(:Clause)` removes one for each solution.
    "retractall" / 1, meta [1] => retract_all;
    /// `abolish(:Name/Arity)` removes a dynamic predicate altogether.
    "abolish" / 1, meta [1] => abolish;
    /// `dynamic(:Indicators)` declares predicates whose clauses may change, and be read by `clause(:Head, ?Body)`.
    "dynamic" / 1, meta [1] => |runtime, [list]| declare(runtime, list, |flags| &mut flags.dynamic);
    /// `multifile(:Indicators)` declares predicates that several consulted files add to.
    "multifile" / 1, meta [1] => |runtime, [list]| declare(runtime, list, |flags| &mut flags.multifile);
    /// `discontiguous(:Indicators)` only checks its argument: consulting keeps clauses wherever they stand.
    "discontiguous" / 1, meta [1] => |runtime, [list]| indicators(&runtime.store, list).map(|_| true);
    "$public" / 1 => |runtime, [list]| declare(runtime, list, |flags| &mut flags.public);
}

impl ClauseParts {
    /// Checks the clause, and puts its arguments and its body, as `home` would write it, in `roots`.
    #[inline(always)]
    pub(super) fn take_apart(&self, store: &mut Store, home: Atom, roots: &mut Cells) -> Result<()> {
        let is_fact = self.body == Cell::atom(Atom::TRUE);
        let body = if is_fact { self.body } else { to_body(store, self.body, self.body_module, home)? };
        self.head.as_compound().into_iter().for_each(|head| head.args().for_each(|argument| roots.push(argument)));
        roots.push(body);
        Ok(())
    }

    /// Does that again if the predicate has turned out to be another module's.
    #[inline(always)]
    pub(super) fn move_to(&self, store: &mut Store, home: Atom, roots: &mut Cells) -> Result<()> {
        if home == self.module {
            return Ok(());
        }
        roots.clear();
        self.take_apart(store, home, roots)
    }

    #[inline(always)]
    pub(super) fn functor(&self) -> Result<Functor> {
        Ok(self.head.as_callable().ok_or_else(|| Error::expected("callable", self.head))?.functor)
    }
}

fn assert(runtime: &mut Runtime, clause: Cell, end: End) -> Result<bool> {
    let (clause, mut roots) = (split_clause(clause)?, Cells::new());
    let functor = clause.functor()?;
    // A faulty body must not leave a new predicate behind.
    clause.take_apart(&mut runtime.store, clause.module, &mut roots)?;
    let table = runtime.dynamic_table(clause.module, functor)?;
    let Runtime { store, database, .. } = runtime;
    clause.move_to(store, database[table].module, &mut roots)?;
    database.add(store, table, &roots, end).map(|_| true)
}

fn retract_all(runtime: &mut Runtime, [head]: [Cell; 1]) -> Result<bool> {
    let (module, head) = strip_module(Atom::USER, head)?;
    let head = head.as_callable().ok_or_else(|| Error::expected("callable", head))?;
    let table = runtime.dynamic_table(module, head.functor)?;
    let (Runtime { store, database, .. }, mut probe) = (runtime, Probe::default());
    probe.fill(head.args());
    let argument = |_: &Store, position| head.arg(position);
    let mut cursor = database.open(store, table, &probe, argument);
    while let Some(id) = database.next(&mut cursor, &probe) {
        let record = &database[table][id].record;
        if store.tentatively(|store| unify_roots(store, record, head.arity(), argument))? {
            database.erase(store, table, id);
        }
    }
    Ok(true)
}

fn abolish(runtime: &mut Runtime, [term]: [Cell; 1]) -> Result<bool> {
    let (module, functor) = indicator(Atom::USER, term)?;
    runtime.find_table(module, functor, Access::Modify)?;
    runtime.program.resolve(module, functor).into_iter().for_each(|id| runtime.undefine(id));
    Ok(true)
}

/// `Name/Arity` or `Name//Arity`. A module may stand before the whole, or before the name.
pub(super) fn indicator(module: Atom, term: Cell) -> Result<(Atom, Functor)> {
    let (module, term) = strip_module(module, term)?;
    let parts =
        term.unpack(Atom::SLASH).map(|parts| (parts, 0)).or_else(|| Some((term.unpack(Atom::DOUBLE_SLASH)?, 2)));
    let ([name, arity], hidden) = parts.ok_or_else(|| Error::expected("predicate_indicator", term))?;
    let (module, name) = strip_module(module, name)?;
    if arity.is_var() {
        return Err(Error::instantiation());
    }
    match (atom(name)?, natural(arity)?.saturating_add(hidden)) {
        (name, arity) if arity <= MAX_PREDICATE_ARITY as usize => Ok((module, Functor::new(name, arity))),
        _ => Err(ErrorKind::Representation("max_arity").into()),
    }
}

/// The items of a declaration, however commas and lists group them.
fn indicators(store: &Store, list: Cell) -> Result<Vec<(Atom, Functor)>> {
    let (mut found, mut pending) = (Vec::new(), vec![(Atom::USER, list)]);
    for _ in 0..=store.heap_bytes() {
        let Some((module, term)) = pending.pop() else { return Ok(found) };
        store.check_room(size_of_val(&*found) + size_of_val(&*pending))?;
        let (module, term) = strip_module(module, term)?;
        match term.unpack(Atom::COMMA).or_else(|| term.unpack(Atom::DOT)) {
            Some([first, rest]) => pending.extend([(module, rest), (module, first)]),
            None if term == Cell::NIL => {}
            None => found.push(indicator(module, term)?),
        }
    }
    Err(Error::cyclic())
}

fn declare(runtime: &mut Runtime, list: Cell, flag: fn(&mut Flags) -> &mut bool) -> Result<bool> {
    for (module, functor) in indicators(&runtime.store, list)? {
        let own = runtime.program.resolve(module, functor).filter(|&id| runtime.program[id].module == module);
        let id = own.map_or_else(|| runtime.define(module, functor, Flags::default()), Ok)?;
        let is_empty = runtime.program[id].table.is_none_or(|table| runtime.database[table].length() == 0);
        let is_open =
            runtime.takes_clauses(id) || is_empty && matches!(runtime.program[id].definition, Definition::Stored);
        if !is_open && !*flag(&mut runtime.program[id].flags) {
            return Err(runtime.refusal_to_modify(functor));
        }
        *flag(&mut runtime.program[id].flags) = true;
    }
    Ok(true)
}
