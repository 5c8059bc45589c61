//! Collects faults, and gives each its predicate, instruction and source place.

use crate::limits::MAX_REPORTED_FAULTS;
use crate::{Diagnostic, FunctorId, Location, Module, Place, PredicateId, USER_MODULE, codes};
use wam_syntax::{indicator, quoted};

/// Messages cut names to this many characters.
const NAME_WIDTH: usize = 80;

/// A diagnostic and the part of the module that it is about.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault {
    pub predicate: Option<PredicateId>,
    pub instruction: Option<u32>,
    pub diagnostic: Diagnostic,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Warnings {
    Skip,
    Report,
}

pub(super) struct Report<'m> {
    pub module: &'m Module,
    pub warnings: Warnings,
    faults: Vec<Fault>,
    /// These count the faults that were dropped for their number, too.
    error_count: usize,
    warning_count: usize,
}

impl<'m> Report<'m> {
    pub fn new(module: &'m Module, warnings: Warnings) -> Self {
        Report { module, warnings, faults: Vec::new(), error_count: 0, warning_count: 0 }
    }

    pub fn error_count(&self) -> usize {
        self.error_count
    }

    pub fn has_overflowed(&self) -> bool {
        self.error_count > MAX_REPORTED_FAULTS as usize
    }

    #[cold]
    pub fn add(&mut self, predicate: Option<PredicateId>, instruction: Option<u32>, diagnostic: Diagnostic) {
        let count = if diagnostic.is_error() { &mut self.error_count } else { &mut self.warning_count };
        *count += 1;
        if *count <= MAX_REPORTED_FAULTS as usize {
            self.faults.push(Fault { predicate, instruction, diagnostic });
        }
    }

    pub fn locate(&self, place: Option<Place>) -> Option<Location> {
        self.module.location(place?)
    }

    /// A fault of a predicate as a whole, placed at its definition unless it has a place already.
    pub fn about_predicate(&mut self, id: PredicateId, mut diagnostic: Diagnostic) {
        diagnostic.location = diagnostic.location.or_else(|| self.locate(self.module[id].place));
        self.add(Some(id), None, diagnostic);
    }

    pub fn into_faults(mut self) -> Vec<Fault> {
        self.faults.sort_by_key(|fault| (fault.predicate, fault.instruction));
        if self.has_overflowed() {
            let message = format!("stopped after {MAX_REPORTED_FAULTS} errors");
            let diagnostic = Diagnostic::new(codes::TOO_MANY_FAULTS, message).help("fix these to see the rest");
            self.faults.push(Fault { predicate: None, instruction: None, diagnostic });
        }
        self.faults
    }

    pub fn into_diagnostics(self) -> Vec<Diagnostic> {
        self.into_faults().into_iter().map(|fault| fault.diagnostic).collect()
    }
}

/// The report, while one predicate's code is checked.
pub(super) struct CodeReport<'r, 'm> {
    pub module: &'m Module,
    pub predicate: PredicateId,
    report: &'r mut Report<'m>,
    earlier_errors: usize,
}

impl<'r, 'm> CodeReport<'r, 'm> {
    pub fn new(predicate: PredicateId, report: &'r mut Report<'m>) -> Self {
        CodeReport { module: report.module, predicate, earlier_errors: report.error_count, report }
    }

    pub fn arity(&self) -> u32 {
        self.module[self.module[self.predicate].functor].arity
    }

    pub fn is_sound(&self) -> bool {
        self.report.error_count == self.earlier_errors
    }

    /// How many more errors it takes to overflow the report.
    pub fn room(&self) -> usize {
        (MAX_REPORTED_FAULTS as usize).saturating_sub(self.report.error_count) + 1
    }

    pub fn wants_warnings(&self) -> bool {
        self.report.warnings == Warnings::Report
    }

    pub fn locate(&self, instruction: u32) -> Option<Location> {
        self.report.locate(self.module[self.predicate].code.as_ref()?.place_of(instruction))
    }

    /// Adds a fault of one instruction. The message numbers the instruction if no source line can.
    #[cold]
    pub fn add(&mut self, instruction: u32, mut diagnostic: Diagnostic) {
        let name = predicate_name(self.module, self.predicate);
        let location = self.locate(instruction);
        diagnostic.message = match location {
            Some(_) => format!("in {name}: {}", diagnostic.message),
            None => format!("in {name}, instruction {instruction}: {}", diagnostic.message),
        };
        diagnostic.location = location.or_else(|| self.report.locate(self.module[self.predicate].place));
        self.report.add(Some(self.predicate), Some(instruction), diagnostic);
    }
}

pub(super) fn functor_name(module: &Module, id: FunctorId) -> String {
    indicator(&shortened(&module[module[id].name]), module[id].arity).to_string()
}

pub(super) fn predicate_name(module: &Module, id: PredicateId) -> String {
    let name = functor_name(module, module[id].functor);
    match &module[module[id].module] {
        USER_MODULE => name,
        home => format!("{}:{name}", quoted(&shortened(home))),
    }
}

fn shortened(name: &str) -> String {
    match name.char_indices().nth(NAME_WIDTH) {
        Some((end, _)) => format!("{}...", &name[..end]),
        None => name.into(),
    }
}

/// A count with its noun, such as "1 slot" or "2 slots".
pub(super) fn counted(count: impl Into<u64>, noun: &str) -> String {
    match count.into() {
        1 => format!("1 {noun}"),
        count => format!("{count} {noun}s"),
    }
}

pub(super) const DAMAGED: &str = "the file is damaged, or the tool that wrote it is at fault; build it again";

/// Keeps the wording of a fault out of the loop that looks for it.
#[inline(always)]
fn fault_if(is_fault: bool, describe: impl FnOnce() -> Diagnostic) -> Option<Diagnostic> {
    #[cold]
    #[inline(never)]
    fn rarely(describe: impl FnOnce() -> Diagnostic) -> Diagnostic {
        describe()
    }
    if is_fault { Some(rarely(describe)) } else { None }
}

/// The error for a reference to a row that `table` lacks, if this is one.
#[inline(always)]
pub(super) fn missing_row(owner: impl FnOnce() -> String, table: &str, row: u32, rows: usize) -> Option<Diagnostic> {
    fault_if(row as usize >= rows, move || {
        let message = format!("{} names {table} {row}, but the module has {}", owner(), counted(rows as u64, table));
        Diagnostic::new(codes::BAD_INDEX, message).help(DAMAGED)
    })
}

/// The error for a count above its limit, if this is one.
#[inline(always)]
pub(super) fn over_limit(owner: impl FnOnce() -> String, noun: &str, count: u64, limit: u32) -> Option<Diagnostic> {
    fault_if(count > u64::from(limit), move || {
        let message = format!("{} has {}, and the limit is {limit}", owner(), counted(count, noun));
        Diagnostic::new(codes::OVER_LIMIT, message).help("split it into smaller parts")
    })
}
