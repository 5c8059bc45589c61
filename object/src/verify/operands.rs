//! Checks each instruction alone, reachable or not: it suits the machine, and its operands are in range.

use super::report::{CodeReport, DAMAGED, counted, missing_row};
use crate::instr::{Instr, Label, Mention, TableRef};
use crate::{Diagnostic, Module, codes};

pub(super) fn check(instrs: &[Instr], report: &mut CodeReport) {
    let machine = report.module[report.predicate].machine;
    let ranges = Ranges { module: report.module, length: instrs.len() };
    for (at, instr) in (0..).zip(instrs) {
        let spec = instr.opcode().spec();
        if !instr.opcode().suits(machine) {
            let message = format!("this `{}` belongs to the {}, not to the {machine}", spec.mnemonic, spec.machine);
            let help = "write each predicate for one machine";
            report.add(at, Diagnostic::new(codes::WRONG_MACHINE, message).help(help));
        }
        let mut is_in_range = true;
        instr.each_mention(|mention| is_in_range &= ranges.hold(mention));
        if !is_in_range {
            ranges.refuse(at, instr, report);
        }
    }
}

/// What operands may name.
struct Ranges<'m> {
    module: &'m Module,
    length: usize,
}

impl Ranges<'_> {
    #[inline(always)]
    fn hold(&self, mention: Mention) -> bool {
        match mention {
            // The encoding has no room for a register or slot beyond the limits.
            Mention::Read(_) | Mention::Write(_) => true,
            Mention::Jump(Label(number)) | Mention::Alternative(Label(number)) => (number as usize) < self.length,
            Mention::Row(row) => {
                let (_, number, rows) = self.table(row);
                (number as usize) < rows
            }
        }
    }

    /// The name of a row's table, the row's number, and how many the table has.
    #[inline(always)]
    fn table(&self, row: TableRef) -> (&'static str, u32, usize) {
        match row {
            TableRef::Constant(id) => ("constant", id.0, self.module.constants.len()),
            TableRef::Functor(id) => ("functor", id.0, self.module.functors.len()),
            TableRef::Predicate(id) => ("predicate", id.0, self.module.predicates.len()),
        }
    }

    /// Reports the first fault of each operand.
    #[cold]
    fn refuse(&self, at: u32, instr: &Instr, report: &mut CodeReport) {
        instr.each_operand(|operand| {
            let mut first = None;
            operand.each_mention(|mention| first = first.or(Some(mention).filter(|&mention| !self.hold(mention))));
            if let Some(diagnostic) = first.and_then(|mention| self.describe(mention, instr.opcode().spec().mnemonic)) {
                report.add(at, diagnostic);
            }
        });
    }

    fn describe(&self, fault: Mention, mnemonic: &str) -> Option<Diagnostic> {
        match fault {
            Mention::Read(_) | Mention::Write(_) => None,
            Mention::Jump(Label(number)) | Mention::Alternative(Label(number)) => {
                let length = counted(self.length as u64, "instruction");
                let message = format!("`{mnemonic}` leads past the end of the predicate, which has {length}");
                let help = if number as usize == self.length { "put an instruction after the label" } else { DAMAGED };
                Some(Diagnostic::new(codes::BAD_LABEL, message).help(help))
            }
            Mention::Row(row) => {
                let (table, number, rows) = self.table(row);
                missing_row(|| format!("`{mnemonic}`"), table, number, rows)
            }
        }
    }
}
