//! The built-ins on stored clauses, and the rules for who may read or change which predicate.

pub mod change;
pub mod consult;
pub mod inspect;

use super::Runtime;
use crate::database::{Database, TableId, strip_module};
use crate::load::{Definition, PredicateId, is_protected};
use crate::store::{Atom, Cell, Error, ErrorKind, Functor, Result};
use wam_object::Flags;
use wam_object::limits::MAX_PREDICATE_ARITY;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Access {
    Modify,
    Read,
    /// Read any clauses that there are.
    List,
}

pub struct ClauseParts {
    /// The module of the head.
    pub module: Atom,
    pub head: Cell,
    pub body_module: Atom,
    pub body: Cell,
}

#[inline]
pub fn split_clause(term: Cell) -> Result<ClauseParts> {
    let (body_module, clause) = strip_module(Atom::USER, term)?;
    let Some([head, body]) = clause.unpack(Atom::NECK) else {
        return Ok(ClauseParts { module: body_module, head: clause, body_module, body: Cell::atom(Atom::TRUE) });
    };
    let (module, head) = strip_module(body_module, head)?;
    Ok(ClauseParts { module, head, body_module, body })
}

impl Runtime {
    /// The clauses that `functor` names in `module`. None if the predicate is undefined, or has never had any.
    #[inline]
    pub fn find_table(&mut self, module: Atom, functor: Functor, access: Access) -> Result<Option<TableId>> {
        let Some(id) = self.program.resolve(module, functor) else { return Ok(None) };
        let predicate = &self.program[id];
        match access {
            _ if predicate.flags.dynamic && matches!(predicate.definition, Definition::Stored) => Ok(predicate.table),
            Access::List => Ok(predicate.table),
            Access::Read if predicate.flags.public => Ok(predicate.table),
            Access::Read => Err(self.denial("access", "private_procedure", functor)),
            Access::Modify => Err(self.refusal_to_modify(functor)),
        }
    }

    #[cold]
    fn denial(&mut self, action: &'static str, class: &'static str, functor: Functor) -> Error {
        self.store.indicator(functor).map_or_else(|error| error, |it| ErrorKind::Permission(action, class, it).into())
    }

    fn refusal_to_modify(&mut self, functor: Functor) -> Error {
        self.denial("modify", "static_procedure", functor)
    }

    /// Whether clauses from anywhere may be added to a predicate.
    pub fn takes_clauses(&self, id: PredicateId) -> bool {
        let predicate = &self.program[id];
        matches!(predicate.definition, Definition::Stored) && (predicate.flags.dynamic || predicate.flags.multifile)
    }

    /// A predicate's table, which is made now if need be.
    #[inline]
    pub fn table_of(&mut self, id: PredicateId) -> Result<TableId> {
        let predicate = &mut self.program[id];
        if let Some(table) = predicate.table {
            return Ok(table);
        }
        let table = self.database.new_table(&mut self.store, predicate.module, predicate.functor)?;
        Ok(*predicate.table.insert(table))
    }

    /// The table of a dynamic predicate. It is made if the name is free, or only the library's.
    #[inline]
    fn dynamic_table(&mut self, module: Atom, functor: Functor) -> Result<TableId> {
        let id = match self.program.resolve(module, functor) {
            Some(id) if self.program[id].flags.dynamic && self.takes_clauses(id) => id,
            Some(id) if self.program[id].module != Atom::SYSTEM => return Err(self.refusal_to_modify(functor)),
            _ => self.define(module, functor, Flags { dynamic: true, ..Flags::default() })?,
        };
        self.table_of(id)
    }

    /// Gives a module a stored predicate of a name that it has not defined.
    #[cold]
    fn define(&mut self, module: Atom, functor: Functor, flags: Flags) -> Result<PredicateId> {
        let id = self.claim_name(module, functor)?;
        if self.program.resolve(module, functor).is_some() {
            self.database.discard_code();
        }
        self.program[id].flags = flags;
        self.program.define(id, Definition::Stored);
        Ok(id)
    }

    /// The module's own predicate of a name that a program may define.
    fn claim_name(&mut self, module: Atom, functor: Functor) -> Result<PredicateId> {
        if functor.arity() > MAX_PREDICATE_ARITY as usize {
            return Err(ErrorKind::Representation("max_arity").into());
        }
        if module == Atom::SYSTEM || is_protected(self.store.atoms.text(functor.name()), functor.arity()) {
            return Err(self.refusal_to_modify(functor));
        }
        self.store.check_room(Database::TABLE_BYTES)?;
        let id = self.program.declare(&mut self.store.atoms, module, functor);
        self.table_of(id).map(|_| id)
    }

    /// Removes a predicate and its stored clauses.
    pub fn undefine(&mut self, id: PredicateId) {
        if let Some(table) = self.program[id].table {
            self.database.erase_where(&mut self.store, table, |_| true);
            self.database[table].source = None;
        }
        let predicate = &mut self.program[id];
        (predicate.flags, predicate.meta_arguments, predicate.place) = (Flags::default(), 0, None);
        self.program.define(id, Definition::Undefined);
    }
}
