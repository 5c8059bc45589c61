//! Clauses kept as terms, with the logical update view and indexes made on demand.

mod body;
mod clause;
mod cursor;
mod erased;
mod index;
mod table;

pub use body::{strip_module, to_body};
pub use clause::{Clause, ClauseId, CompiledClause, End, Form, Source};
pub use cursor::{Cursor, Probe};

use crate::store::{Atom, Atoms, Cell, Functor, Record, Result, Store};
use clause::Generation;
use cursor::Arguments;
use table::Table;

/// One predicate's clauses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TableId(pub u32);

impl TableId {
    #[inline(always)]
    fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Default)]
pub struct Database {
    tables: Vec<Table>,
    now: Generation,
    erased: erased::Erased,
}

impl Database {
    /// What a predicate with a table costs, for good.
    pub const TABLE_BYTES: usize = 512;

    /// The caller has pinned the atoms.
    pub fn new_table(&mut self, store: &mut Store, module: Atom, functor: Functor) -> Result<TableId> {
        store.charge(Database::TABLE_BYTES)?;
        self.tables.push(Table::new(module, functor));
        Ok(TableId(self.tables.len() as u32 - 1))
    }

    #[inline]
    fn advance(&mut self) -> Generation {
        self.now.0 += 1;
        self.now
    }

    /// `roots` are the head's arguments, then a body that [`to_body`] has made.
    #[inline]
    pub fn add(&mut self, store: &mut Store, table: TableId, roots: &[Cell], end: End) -> Result<ClauseId> {
        let record = store.record(roots)?;
        if record.bytes() + Database::TABLE_BYTES > store.free_bytes() {
            self.sweep(store);
        }
        let clause = Clause::new(record, roots.len() - 1, end, self.advance());
        self[table].add(store, clause, end)
    }

    pub fn erase_where(&mut self, store: &mut Store, table: TableId, is_chosen: impl Fn(&Clause) -> bool) {
        let chosen: Vec<_> = self[table].ids().filter(|&id| is_chosen(&self[table][id])).collect();
        chosen.into_iter().for_each(|id| self.erase(store, table, id));
    }

    /// Makes rules look up their goals anew, once a name has come to mean another predicate.
    pub fn discard_code(&mut self) {
        let clauses = self.tables.iter_mut().flat_map(|table| &mut table.clauses);
        let compiled = clauses.filter(|clause| matches!(clause.form, Form::Compiled(_)));
        compiled.for_each(|clause| clause.form = Form::Interpreted(0));
    }

    pub fn mark_atoms(&self, atoms: &mut Atoms) {
        self.tables.iter().flat_map(|table| &table.clauses).for_each(|clause| clause.record.mark_atoms(atoms));
    }
}

/// Unifies `terms` with the first roots of a new copy of a clause. The copy is made only if a root needs it.
#[inline(always)]
pub fn unify_roots(store: &mut Store, record: &Record, count: usize, term: impl Arguments) -> Result<bool> {
    for position in 0..count {
        let Some(constant) = record.immediate(position) else {
            let root = store.instantiate(record)?;
            return Ok((position..count).all(|position| store.unify(term(store, position), root(position))));
        };
        if !store.unify(term(store, position), constant) {
            return Ok(false);
        }
    }
    Ok(true)
}

impl std::ops::Index<TableId> for Database {
    type Output = Table;

    #[inline(always)]
    fn index(&self, id: TableId) -> &Table {
        &self.tables[id.index()]
    }
}

impl std::ops::IndexMut<TableId> for Database {
    #[inline(always)]
    fn index_mut(&mut self, id: TableId) -> &mut Table {
        &mut self.tables[id.index()]
    }
}
