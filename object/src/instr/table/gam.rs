//! The instructions of the GAM, from 0x90 to 0xb7.

use super::Opcode;

/// The WAM instructions that the GAM has too.
pub(super) const SHARED: &[Opcode] = &[];

macro_rules! rows { ($($earlier:tt)*) => { pam::rows! { $($earlier)*
}}}

pub(super) use rows;
