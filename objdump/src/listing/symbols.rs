//! Symbols, relocations and sizes: the tables with a row for each predicate or reference.

use super::Listing;
use crate::text::Role;
use std::cmp::Reverse;
use std::io;
use wam_object::elf::{self, SectionKind};
use wam_object::instr::TableRef;
use wam_object::{Linkage, ModuleKind, PredicateId, Relocation};

impl Listing<'_> {
    pub(super) fn symbols(&mut self) -> io::Result<()> {
        self.heading("SYMBOL TABLE:")?;
        let (names, module) = (self.names, self.names.module);
        if module.predicates.is_empty() || !self.dump.has_section(SectionKind::Symbols) {
            return writeln!(self.out, "no symbols");
        }
        for id in module.predicate_ids() {
            let predicate = &module[id];
            let (scope, section) = match (predicate.linkage, &predicate.code) {
                (linkage, _) if linkage.is_import() => (' ', "*UND*"),
                (linkage, code) => (
                    if linkage == Linkage::Local { 'l' } else { 'g' },
                    if code.is_some() { SectionKind::Text } else { SectionKind::Clauses }.name(),
                ),
            };
            let weak = if predicate.flags.weak { 'w' } else { ' ' };
            let (kind, size) = predicate.code.as_ref().map_or((' ', 0), |code| ('F', code.bytes.len()));
            let name = names.palette.paint(Role::Predicate, names.predicate(id));
            let (address, properties) = (self.address(id, 0), self.aside(self.properties(id)));
            writeln!(self.out, "{address:08x} {scope}{weak}{kind} {section:12} {size:08x} {name}  {properties}")?;
        }
        Ok(())
    }

    pub(super) fn relocations(&mut self) -> io::Result<()> {
        let module = self.names.module;
        self.heading("RELOCATION RECORDS FOR [.text]:")?;
        let mut sites = 0;
        for id in module.predicate_ids() {
            for site in self.relocations_of(id) {
                if sites == 0 {
                    writeln!(self.out, "OFFSET   TYPE             VALUE")?;
                }
                sites += 1;
                writeln!(self.out, "{:08x} {}", self.address(id, site.offset), self.relocation(site.target))?;
            }
        }
        if sites == 0 { writeln!(self.out, "none") } else { Ok(()) }
    }

    /// The reader has checked that the file's own records say the same.
    pub(super) fn relocations_of(&self, id: PredicateId) -> Vec<Relocation> {
        let code = self.names.module[id].code.as_ref().filter(|_| self.names.module.kind == ModuleKind::Object);
        code.and_then(|code| code.relocations().ok()).unwrap_or_default()
    }

    pub(super) fn relocation(&self, target: TableRef) -> String {
        match target {
            TableRef::Constant(id) => format!("R_WAM_CONSTANT   {}", self.names.constant(id)),
            TableRef::Functor(id) => format!("R_WAM_FUNCTOR    {}", self.names.functor(id)),
            TableRef::Predicate(id) => format!("R_WAM_PREDICATE  {}", self.names.predicate(id)),
        }
    }

    pub(super) fn sizes(&mut self) -> io::Result<()> {
        let (names, module) = (self.names, self.names.module);
        let mut sizes = vec![Size::default(); module.predicates.len()];
        for (size, predicate) in sizes.iter_mut().zip(&module.predicates) {
            if let Some(code) = &predicate.code {
                *size =
                    Size { bytes: code.bytes.len(), instructions: code.instructions().flatten().count(), clauses: 0 };
            }
        }
        for clause in &module.clauses {
            if let Some(size) = sizes.get_mut(clause.predicate.index()) {
                size.add(Size { bytes: elf::stored_size(clause), instructions: 0, clauses: 1 });
            }
        }
        let mut total = Size::default();
        sizes.iter().for_each(|&size| total.add(size));
        let mut order: Vec<_> = module.predicate_ids().filter(|&id| !module[id].linkage.is_import()).collect();
        order.sort_by_key(|id| Reverse(sizes[id.index()].bytes));

        self.heading("SIZES:")?;
        writeln!(self.out, "    bytes   share  instructions  stored clauses  predicate")?;
        let name = |id| names.palette.paint(Role::Predicate, names.predicate(id)).to_string();
        let rows = order.into_iter().map(|id| (sizes[id.index()], name(id))).chain([(total, "(total)".into())]);
        for (Size { bytes, instructions, clauses }, name) in rows {
            let share = 100.0 * bytes as f64 / total.bytes.max(1) as f64;
            writeln!(self.out, "{bytes:9}  {share:5.1}%  {instructions:12}  {clauses:14}  {name}")?;
        }
        Ok(())
    }
}

#[derive(Clone, Copy, Default)]
struct Size {
    /// Of code and of stored clauses.
    bytes: usize,
    instructions: usize,
    clauses: usize,
}

impl Size {
    fn add(&mut self, other: Size) {
        self.bytes += other.bytes;
        self.instructions += other.instructions;
        self.clauses += other.clauses;
    }
}
