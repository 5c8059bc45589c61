//! The memory that making code may take. A few bytes of instructions can stand for millions of terms.

use wam_object::Module;
use wam_object::instr::Instr;

use crate::store::{Error, Result};

/// About what one operand costs on its way to runnable code.
const BYTES_PER_OPERAND: usize = 128;
/// What each byte of instructions may take beside the memory that is free. Compilers' code needs far less.
pub const BYTES_PER_CODE_BYTE: usize = 512;
/// What any predicate may take, so that a program that is out of memory can still reach its handler.
const LEAST_BYTES: usize = 1 << 20;

/// Once it has run out, it stays so.
#[derive(Clone, Copy)]
pub struct Room(Option<usize>);

impl Room {
    pub fn new(code_bytes: usize, free_bytes: usize) -> Room {
        Room(Some(code_bytes * BYTES_PER_CODE_BYTE + free_bytes.max(LEAST_BYTES)))
    }

    /// Returns whether there was room.
    pub fn take_bytes(&mut self, bytes: usize) -> bool {
        self.0 = self.0.and_then(|left| left.checked_sub(bytes));
        self.0.is_some()
    }

    pub fn take_operands(&mut self, count: usize) -> bool {
        self.take_bytes(count.saturating_mul(BYTES_PER_OPERAND))
    }

    pub fn check(self) -> Result<()> {
        self.0.map(drop).ok_or_else(Error::memory)
    }
}

/// The terms that an instruction stands for.
pub fn operands_of(instr: &Instr, module: &Module) -> usize {
    1 + match *instr {
        Instr::SetVoid { count } | Instr::UnifyVoid { count } => count as usize,
        Instr::PamCallApply { arguments, .. } | Instr::PamExecuteApply { arguments, .. } => arguments as usize,
        Instr::Call { callee, .. }
        | Instr::Execute { callee }
        | Instr::CallBuiltin { callee }
        | Instr::Invoke { callee, .. } => module[module[callee].functor].arity as usize,
        Instr::ShowGoal { functor } | Instr::Compute { function: functor, .. } => module[functor].arity as usize,
        Instr::SwitchOnStructure { ref cases, .. } => cases.iter().map(|case| module[case.0].arity as usize).sum(),
        _ => 0,
    }
}
