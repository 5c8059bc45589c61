//! The rules of the PAM.

use super::code::Proof;
use super::report::CodeReport;
use crate::instr::Instr;

/// There is an instruction, each is of this machine, and all operands are in range.
pub(super) fn verify(_instrs: &[Instr], _report: &mut CodeReport) -> Option<Proof> {
    None
}
