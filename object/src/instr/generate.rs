//! Turns the rows of the instruction table into types, an encoder, a decoder and descriptions.

use super::OperandKind;
use crate::Machine;

/// One row of the table.
#[derive(Debug)]
pub struct Spec {
    pub mnemonic: &'static str,
    pub group: &'static str,
    pub operands: &'static [OperandSpec],
    pub flow: Flow,
    pub machines: &'static [Machine],
    /// What the instruction does, in Markdown, naming its operands.
    pub meaning: &'static str,
}

#[derive(Debug)]
pub struct OperandSpec {
    pub name: &'static str,
    pub kind: OperandKind,
}

/// Where control goes besides the instruction's labels and failure.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flow {
    /// To the next instruction.
    Next,
    /// To the next instruction, after a call that passes argument registers and leaves every X register unset.
    Call,
    /// To the next instruction, on backtracking.
    Retry,
    /// Nowhere else in this predicate.
    End,
}

macro_rules! instructions {
    ($($group:literal $machines:tt {$(
        $(#[doc = $meaning:literal])+
        $byte:literal $mnemonic:literal $name:ident $({ $($field:ident: $kind:ident),* })? => $flow:ident;
    )*})*) => {
        use $crate::instr::encoding::{Decoder, Encoded, Encoder};
        use $crate::instr::{Flow, Operand, OperandKind, OperandSpec, Spec, kinds};
        use $crate::Machine::*;

        #[derive(Clone, Debug, PartialEq)]
        pub enum Instr {
            $($($(#[doc = $meaning])+ $name $({ $($field: kinds::$kind),* })?,)*)*
        }

        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[repr(u8)]
        pub enum Opcode {
            $($($name = $byte,)*)*
        }

        impl Opcode {
            pub const ALL: &[Opcode] = &[$($(Opcode::$name,)*)*];

            pub fn from_byte(byte: u8) -> Option<Opcode> {
                match byte {
                    $($($byte => Some(Opcode::$name),)*)*
                    _ => None,
                }
            }

            pub fn spec(self) -> &'static Spec {
                match self {
                    $($(Opcode::$name => &Spec {
                        mnemonic: $mnemonic,
                        group: $group,
                        operands: &[$($(OperandSpec { name: stringify!($field), kind: OperandKind::$kind }),*)?],
                        flow: Flow::$flow,
                        machines: &$machines,
                        meaning: concat!($($meaning),+),
                    },)*)*
                }
            }
        }

        impl Instr {
            pub fn opcode(&self) -> Opcode {
                match self {
                    $($(Instr::$name { .. } => Opcode::$name,)*)*
                }
            }

            /// Passes each operand to `visit`, in order.
            pub fn each_operand(&self, mut visit: impl FnMut(Operand)) {
                match self {
                    $($(Instr::$name $({ $($field),* })? => {
                        $($(visit(Operand::$kind(Clone::clone($field)));)*)?
                    })*)*
                }
            }

            /// None unless `operands` starts with those of `opcode`.
            pub fn from_operands(opcode: Opcode, operands: impl IntoIterator<Item = Operand>) -> Option<Instr> {
                let mut operands = operands.into_iter();
                Some(match opcode {
                    $($(Opcode::$name => Instr::$name $({ $($field: match operands.next()? {
                        Operand::$kind(operand) => operand,
                        _ => return None,
                    }),* })?,)*)*
                })
            }

            pub fn encode(&self, out: &mut Encoder) {
                (self.opcode() as u8).encode(out);
                match self {
                    $($(Instr::$name $({ $($field),* })? => { $($($field.encode(out);)*)? })*)*
                }
            }

            pub(super) fn decode(opcode: Opcode, input: &mut Decoder) -> Option<Instr> {
                Some(match opcode {
                    $($(Opcode::$name => Instr::$name $({ $($field: Encoded::decode(input)?),* })?,)*)*
                })
            }
        }
    };
}

pub(super) use instructions;
