//! The instruction set. `table` states each instruction once; everything else here is generated from it.

mod encoding;
mod generate;
mod mention;
mod operand;
mod table;

pub use encoding::{DecodeError, Decoder, Encoder, TableRef};
pub use generate::{Flow, OperandSpec, Spec};
pub use mention::Mention;
pub use operand::*;
pub use table::{Instr, Opcode};
