//! The verifier: a module that passes cannot crash the VM. `docs/verifier.md` lists what it proves.
//!
//! `tables` and `clauses` check what lies outside code, and `operands` each instruction alone. `flow` has the
//! analyses that all machines share, and `wam`, `lam`, `gam` and `pam` the rules of one each.

mod clauses;
mod code;
mod flow;
mod gam;
mod lam;
mod operands;
mod pam;
mod report;
mod tables;
mod wam;

pub use code::VerifiedCode;
pub use report::Fault;

use crate::{Diagnostic, Module, PredicateId, Reported, codes};
use report::{Report, Warnings};
use std::ops::Deref;

/// A module that is sound outside its code, which [`Tables::code`] verifies a predicate at a time.
#[derive(Clone, Debug)]
pub struct Tables(Module);

impl Tables {
    pub fn check(module: Module) -> Result<Tables, Vec<Diagnostic>> {
        let mut report = Report::new(&module, Warnings::Skip);
        tables::check(&mut report);
        let errors = report.into_diagnostics();
        if errors.is_empty() { Ok(Tables(module)) } else { Err(errors) }
    }

    /// Verifies one predicate. It is an error to ask for one that has no code.
    pub fn code(&self, id: PredicateId) -> Result<VerifiedCode, Vec<Diagnostic>> {
        let mut report = Report::new(self, Warnings::Skip);
        code::verify(id, &mut report).ok_or_else(|| report.into_diagnostics())
    }

    pub fn into_module(self) -> Module {
        self.0
    }
}

impl Deref for Tables {
    type Target = Module;

    fn deref(&self) -> &Module {
        &self.0
    }
}

/// A module that is sound throughout: [`Tables::code`] succeeds for each predicate that has code.
#[derive(Clone, Debug)]
pub struct Verified(Tables);

impl Verified {
    /// Reports errors only.
    pub fn new(module: Module) -> Reported<Verified> {
        let errors = check_all(&module, Warnings::Skip).into_diagnostics();
        Reported::new(Verified(Tables(module)), errors)
    }

    pub fn tables(&self) -> &Tables {
        &self.0
    }

    pub fn into_tables(self) -> Tables {
        self.0
    }
}

/// A module's errors and warnings, in the order of its predicates and instructions.
pub fn check(module: &Module) -> Vec<Diagnostic> {
    check_all(module, Warnings::Report).into_diagnostics()
}

/// What [`check`] reports, with the predicate and instruction that each is about.
pub fn faults(module: &Module) -> Vec<Fault> {
    check_all(module, Warnings::Report).into_faults()
}

/// Whether this warning suits hand-written code only. A compiler reuses the registers of void arguments on purpose.
pub fn is_for_hand_written_code(diagnostic: &Diagnostic) -> bool {
    [codes::ARGUMENT_OVERWRITTEN, codes::INPUT_IGNORED].contains(&diagnostic.code)
}

fn check_all(module: &Module, warnings: Warnings) -> Report<'_> {
    let mut report = Report::new(module, warnings);
    if tables::check(&mut report).is_some() {
        for id in module.predicate_ids().filter(|&id| module[id].code.is_some()) {
            if report.has_overflowed() {
                break;
            }
            code::verify(id, &mut report);
        }
    }
    report
}
