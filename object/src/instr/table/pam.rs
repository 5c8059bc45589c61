//! The instructions of the PAM, from 0xb8 to 0xff.

use super::Opcode;

/// The WAM instructions that the PAM has too.
pub(super) const SHARED: &[Opcode] = &[];

macro_rules! rows { ($($earlier:tt)*) => { super::generate::instructions! { $($earlier)*
}}}

pub(super) use rows;
