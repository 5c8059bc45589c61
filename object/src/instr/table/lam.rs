//! The instructions of the LAM, from 0x70 to 0x8f.

use super::Opcode;

/// The WAM instructions that the LAM has too.
pub(super) const SHARED: &[Opcode] = &[];

macro_rules! rows { ($($earlier:tt)*) => { gam::rows! { $($earlier)*
}}}

pub(super) use rows;
