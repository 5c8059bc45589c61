//! Checks each instruction alone, reachable or not: it suits the machine, and its operands are in range.

use super::report::{CodeReport, DAMAGED, counted, missing_row};
use crate::instr::{Instr, Label, Operand, Target, Value};
use crate::{ConstantId, Diagnostic, FunctorId, Module, codes};

pub(super) fn check(instrs: &[Instr], report: &mut CodeReport) {
    let machine = report.module[report.predicate].machine;
    for (at, instr) in (0..).zip(instrs) {
        let spec = instr.opcode().spec();
        if !instr.opcode().suits(machine) {
            let message = format!("this `{}` belongs to the {}, not to the {machine}", spec.mnemonic, spec.machine);
            let help = "write each predicate for one machine";
            report.add(at, Diagnostic::new(codes::WRONG_MACHINE, message).help(help));
        }
        let ranges = Ranges { module: report.module, length: instrs.len(), mnemonic: spec.mnemonic };
        instr.each_operand(|operand| {
            if let Some(diagnostic) = ranges.fault(&operand) {
                report.add(at, diagnostic);
            }
        });
    }
}

/// What one instruction's operands may name.
struct Ranges<'m> {
    module: &'m Module,
    length: usize,
    mnemonic: &'static str,
}

impl Ranges<'_> {
    fn fault(&self, operand: &Operand) -> Option<Diagnostic> {
        match operand {
            Operand::Input(value) => self.value(*value),
            Operand::Inputs(values) => values.iter().find_map(|&value| self.value(value)),
            Operand::Constant(id) => self.constant(*id),
            Operand::Functor(id) => self.functor(*id),
            Operand::Predicate(id) => self.row("predicate", id.0, self.module.predicates.len()),
            Operand::Goto(label) | Operand::Alternative(label) => self.target(Target::Label(*label)),
            Operand::Branch(target) | Operand::Otherwise(target) => self.target(*target),
            Operand::ConstantCases(cases) => {
                cases.iter().find_map(|&(key, target)| self.constant(key).or_else(|| self.target(target)))
            }
            Operand::FunctorCases(cases) => {
                cases.iter().find_map(|&(key, target)| self.functor(key).or_else(|| self.target(target)))
            }
            // The encoding has no room for a register or slot beyond the limits.
            Operand::Read(_) | Operand::Write(_) | Operand::ReadArg(_) | Operand::WriteArg(_) => None,
            Operand::MaybeRead(_) | Operand::Count(_) | Operand::MaybeCount(_) => None,
            Operand::Comparison(_) | Operand::Type(_) | Operand::List(_) | Operand::Pair(_) => None,
        }
    }

    fn row(&self, table: &str, row: u32, rows: usize) -> Option<Diagnostic> {
        missing_row(|| format!("`{}`", self.mnemonic), table, row, rows)
    }

    fn constant(&self, id: ConstantId) -> Option<Diagnostic> {
        self.row("constant", id.0, self.module.constants.len())
    }

    fn functor(&self, id: FunctorId) -> Option<Diagnostic> {
        self.row("functor", id.0, self.module.functors.len())
    }

    fn value(&self, value: Value) -> Option<Diagnostic> {
        match value {
            Value::Constant(id) => self.constant(id),
            Value::Var(_) => None,
        }
    }

    fn target(&self, target: Target) -> Option<Diagnostic> {
        let Target::Label(Label(number)) = target else { return None };
        (number as usize >= self.length).then(|| {
            let length = counted(self.length as u64, "instruction");
            let message = format!("`{}` leads past the end of the predicate, which has {length}", self.mnemonic);
            let help = if number as usize == self.length { "put an instruction after the label" } else { DAMAGED };
            Diagnostic::new(codes::BAD_LABEL, message).help(help)
        })
    }
}
