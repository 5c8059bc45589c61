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
    /// The machine that it belongs to. Others may share it.
    pub machine: Machine,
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

/// For a kind as the table writes it: its Rust type, its `OperandKind`, what it mentions, and the ways to and from an
/// `Operand`.
macro_rules! kind {
    (type [$item:tt]) => { Box<[kind!(type $item)]> };
    (type ($first:tt, $second:tt)) => { (kind!(type $first), kind!(type $second)) };
    (type $kind:ident) => { kinds::$kind };

    (name [$item:tt]) => { OperandKind::List(&kind!(name $item)) };
    (name ($first:tt, $second:tt)) => { OperandKind::Pair(&[kind!(name $first), kind!(name $second)]) };
    (name $kind:ident) => { OperandKind::$kind };

    (mention [$item:tt], $value:expr, $visit:expr) => { for item in $value { kind!(mention $item, item, $visit) } };
    (mention ($first:tt, $second:tt), $value:expr, $visit:expr) => {{
        let (first, second) = $value;
        kind!(mention $first, first, $visit);
        kind!(mention $second, second, $visit);
    }};
    (mention $kind:ident, $value:expr, $visit:expr) => { $crate::instr::mention::of::$kind($value, $visit) };

    (wrap [$item:tt], $value:expr) => { Operand::List($value.iter().map(|item| kind!(wrap $item, item)).collect()) };
    (wrap ($first:tt, $second:tt), $value:expr) => {{
        let (first, second) = $value;
        Operand::Pair(Box::new([kind!(wrap $first, first), kind!(wrap $second, second)]))
    }};
    (wrap $kind:ident, $value:expr) => { Operand::$kind(Clone::clone($value)) };

    (unwrap [$item:tt], $operand:expr) => {
        $operand.into_list().and_then(|items| items.into_iter().map(|item| kind!(unwrap $item, item)).collect::<Option<_>>())
    };
    (unwrap ($first:tt, $second:tt), $operand:expr) => {
        $operand.into_pair().and_then(|[first, second]| kind!(unwrap $first, first).zip(kind!(unwrap $second, second)))
    };
    (unwrap $kind:ident, $operand:expr) => { if let Operand::$kind(value) = $operand { Some(value) } else { None } };
}

macro_rules! instructions {
    ($($group:literal $machine:ident {$(
        $(#[doc = $meaning:literal])+
        $byte:literal $mnemonic:literal $name:ident $({ $($field:ident: $kind:tt),* })? => $flow:ident;
    )*})*) => {
        use $crate::instr::encoding::{Decoder, Encoded, Encoder};
        use $crate::instr::{Flow, Mention, Operand, OperandKind, OperandSpec, Spec, TableRef, kinds};
        use $crate::instr::generate::kind;

        #[derive(Clone, Debug, PartialEq)]
        #[repr(u8)]
        pub enum Instr {
            $($($(#[doc = $meaning])+ $name $({ $($field: kind!(type $kind)),* })? = $byte,)*)*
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

            #[inline(always)]
            pub fn spec(self) -> &'static Spec {
                match self {
                    $($(Opcode::$name => &Spec {
                        mnemonic: $mnemonic,
                        group: $group,
                        operands: &[$($(OperandSpec { name: stringify!($field), kind: kind!(name $kind) }),*)?],
                        flow: Flow::$flow,
                        machine: $crate::Machine::$machine,
                        meaning: concat!($($meaning),+),
                    },)*)*
                }
            }
        }

        impl Instr {
            #[inline(always)]
            pub fn opcode(&self) -> Opcode {
                match self {
                    $($(Instr::$name { .. } => Opcode::$name,)*)*
                }
            }

            /// Passes each operand to `visit`, in order, with lists and pairs in one piece.
            #[inline]
            pub fn each_whole_operand(&self, mut visit: impl FnMut(Operand)) {
                match self {
                    $($(Instr::$name $({ $($field),* })? => {
                        $($(visit(kind!(wrap $kind, $field));)*)?
                    })*)*
                }
            }

            /// Passes all that its operands name to `visit`, in order. This is much the quickest way to walk code.
            #[inline(always)]
            pub fn each_mention(&self, mut visit: impl FnMut(Mention)) {
                match self {
                    $($(Instr::$name $({ $($field),* })? => { $($(kind!(mention $kind, $field, &mut visit);)*)? })*)*
                }
            }

            /// None unless `operands` starts with those of `opcode`.
            pub fn from_operands(opcode: Opcode, operands: impl IntoIterator<Item = Operand>) -> Option<Instr> {
                let mut operands = operands.into_iter();
                Some(match opcode {
                    $($(Opcode::$name => Instr::$name $({ $($field: kind!(unwrap $kind, operands.next()?)?),* })?,)*)*
                })
            }

            pub fn encode(&self, out: &mut Encoder) {
                (self.opcode() as u8).encode(out);
                match self {
                    $($(Instr::$name $({ $($field),* })? => { $($($field.encode(out);)*)? })*)*
                }
            }

            #[inline(always)]
            pub(super) fn decode(opcode: u8, input: &mut Decoder) -> Option<Instr> {
                Some(match opcode {
                    $($($byte => Instr::$name $({ $($field: Encoded::decode(input)?),* })?,)*)*
                    _ => return None,
                })
            }

            /// Reads what [`decode`](Self::decode) would, but keeps only the table rows and their offsets.
            #[inline(always)]
            pub(super) fn scan(opcode: u8, input: &mut Decoder, found: &mut impl FnMut(usize, TableRef)) -> Option<()> {
                match opcode {
                    $($($byte => { $($(<kind!(type $kind)>::scan(input, found)?;)*)? })*)*
                    _ => return None,
                }
                Some(())
            }
        }
    };
}

pub(super) use {instructions, kind};
