//! A module's tables, with the row numbers that code and other rows refer to.

use super::Listing;
use crate::text::{Role, clause_text, visible};
use std::io;
use wam_object::{AtomId, Constant, ConstantId, FunctorId, PredicateId};

impl Listing<'_> {
    pub(super) fn tables(&mut self) -> io::Result<()> {
        let (names, module) = (self.names, self.names.module);
        self.table("ATOMS", module.atoms.len(), |_, row| names.atom(AtomId(row)).to_string())?;
        self.table("FUNCTORS", module.functors.len(), |_, row| names.functor(FunctorId(row)).to_string())?;
        self.table("CONSTANTS", module.constants.len(), |_, row| {
            let kind = match module[ConstantId(row)] {
                Constant::Atom(_) => "atom",
                Constant::Integer(_) => "integer",
                Constant::Float(_) => "float",
            };
            format!("{kind:8} {}", names.constant(ConstantId(row)))
        })?;
        self.table("PREDICATES", module.predicates.len(), |listing, row| {
            let name = names.palette.paint(Role::Predicate, names.predicate(PredicateId(row)));
            format!("{name}  {}", listing.aside(listing.properties(PredicateId(row))))
        })?;
        self.table("STORED CLAUSES", module.clauses.len(), |_, row| {
            let clause = &module.clauses[row as usize];
            format!(
                "{}  {}",
                names.palette.paint(Role::Predicate, names.predicate(clause.predicate)),
                clause_text(names, clause)
            )
        })?;
        self.table("SOURCE FILES", module.files.len(), |_, row| visible(&module.files[row as usize]).to_string())
    }

    fn table(&mut self, title: &str, rows: usize, text: impl Fn(&Self, u32) -> String) -> io::Result<()> {
        self.heading(format_args!("{title} ({rows}):"))?;
        for row in 0..rows as u32 {
            let (number, text) = (self.aside(format!("{row:6}")), text(self, row));
            writeln!(self.out, "{number}  {text}")?;
        }
        Ok(())
    }
}
