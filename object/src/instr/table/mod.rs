//! The one table: each instruction's meaning, opcode, mnemonic, operands and flow. Opcodes never change.
//!
//! Each machine's file adds its rows and hands them on, and the last hands them all to the generator. An operand's
//! kind is one of [`OperandKind`], a list `[Kind]` or a pair `(Kind, Kind)`.

mod gam;
mod lam;
mod pam;
mod wam;

use super::Label;
use crate::Machine;
use std::borrow::Cow;

wam::rows! {}

impl Opcode {
    /// Whether a predicate of `machine` may hold it.
    #[inline]
    pub fn suits(self, machine: Machine) -> bool {
        let shared = match machine {
            Machine::Wam => &[],
            Machine::Lam => lam::SHARED,
            Machine::Gam => gam::SHARED,
            Machine::Pam => pam::SHARED,
        };
        self.spec().machine == machine || shared.contains(&self)
    }

    pub fn of(machine: Machine) -> impl Iterator<Item = Opcode> {
        Opcode::ALL.iter().copied().filter(move |opcode| opcode.suits(machine))
    }

    /// Machines may give one mnemonic different meanings, so that of another machine is written as `lam.call`.
    pub fn name_in(self, machine: Machine) -> Cow<'static, str> {
        let spec = self.spec();
        match self.suits(machine) {
            true => spec.mnemonic.into(),
            false => format!("{}.{}", spec.machine.keyword(), spec.mnemonic).into(),
        }
    }
}

impl Instr {
    /// Passes each operand to `visit`, in order. For a list or a pair it passes the parts.
    #[inline]
    pub fn each_operand(&self, mut visit: impl FnMut(Operand)) {
        self.each_whole_operand(|operand| match operand {
            Operand::List(_) | Operand::Pair(_) => { operand }.each_part(&mut |part| visit(part.clone())),
            _ => visit(operand),
        });
    }

    /// This instruction after `change`, which keeps its kind, has seen what [`each_operand`](Self::each_operand) passes.
    pub fn rewritten(&self, mut change: impl FnMut(&mut Operand)) -> Instr {
        let mut operands = smallvec::SmallVec::<[Operand; 6]>::new();
        self.each_whole_operand(|mut operand| {
            operand.each_part(&mut change);
            operands.push(operand);
        });
        Instr::from_operands(self.opcode(), operands).unwrap_or_else(|| self.clone())
    }

    /// This instruction with each of its labels replaced by what `change` makes of it.
    pub fn with_labels(&self, mut change: impl FnMut(Label) -> Label) -> Instr {
        self.rewritten(|operand| operand.each_label(&mut |label| *label = change(*label)))
    }
}
