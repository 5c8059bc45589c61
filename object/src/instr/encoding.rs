//! Instructions as bytes: an opcode, then each operand at a fixed width, little-endian.

use super::{Instr, Label, Opcode, Relation, Target, TermType, Value, Var, X};
use crate::{ConstantId, FunctorId, PredicateId, Relocation};
use std::fmt;

const SLOT_BIT: u16 = 1 << 15;
const FAIL: u32 = u32::MAX;

/// A table row that code refers to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TableRef {
    Constant(ConstantId),
    Functor(FunctorId),
    Predicate(PredicateId),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DecodeError {
    /// The number and byte offset of the instruction at fault.
    pub instruction: u32,
    pub offset: usize,
    pub opcode: u8,
}

impl fmt::Display for DecodeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match Opcode::from_byte(self.opcode) {
            Some(opcode) => write!(f, "the operands of `{}` are malformed or cut short", opcode.spec().mnemonic),
            None => write!(f, "{:#04x} is not an opcode", self.opcode),
        }
    }
}

impl std::error::Error for DecodeError {}

#[derive(Debug, Default)]
pub struct Encoder(Vec<u8>);

impl Encoder {
    pub fn with_capacity(bytes: usize) -> Self {
        Encoder(Vec::with_capacity(bytes))
    }

    pub fn into_bytes(self) -> Vec<u8> {
        self.0
    }
}

/// Yields each instruction with its byte offset, and stops after a fault.
#[derive(Debug)]
pub struct Decoder<'a> {
    length: usize,
    rest: &'a [u8],
    instruction: u32,
}

impl<'a> Decoder<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Decoder { length: bytes.len(), rest: bytes, instruction: 0 }
    }

    pub(crate) fn each_relocation(mut self, visit: &mut dyn FnMut(Relocation)) -> Result<(), DecodeError> {
        while let (offset, Some(opcode)) = (self.offset(), u8::decode(&mut self)) {
            let instruction = self.instruction;
            let mut found = |offset, target| visit(Relocation { offset, instruction, target });
            Instr::scan(opcode, &mut self, &mut found).ok_or(DecodeError { instruction, offset, opcode })?;
            self.instruction += 1;
        }
        Ok(())
    }

    #[inline]
    fn offset(&self) -> usize {
        self.length - self.rest.len()
    }
}

impl Iterator for Decoder<'_> {
    type Item = Result<(usize, Instr), DecodeError>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        let offset = self.offset();
        let opcode = u8::decode(self)?;
        let Some(instr) = Instr::decode(opcode, self) else {
            self.rest = &[];
            return Some(Err(DecodeError { instruction: self.instruction, offset, opcode }));
        };
        self.instruction += 1;
        Some(Ok((offset, instr)))
    }
}

/// An operand's form in bytes.
pub(super) trait Encoded: Sized {
    fn encode(&self, out: &mut Encoder);
    fn decode(input: &mut Decoder) -> Option<Self>;

    /// Passes over one, and gives `found` each table row in it with its offset.
    #[inline(always)]
    fn scan(input: &mut Decoder, _found: &mut impl FnMut(usize, TableRef)) -> Option<()> {
        Self::decode(input).map(drop)
    }
}

macro_rules! integers {
    ($($type:ty),*) => {$(
        impl Encoded for $type {
            fn encode(&self, out: &mut Encoder) {
                out.0.extend_from_slice(&self.to_le_bytes());
            }

            #[inline(always)]
            fn decode(input: &mut Decoder) -> Option<Self> {
                let bytes;
                (bytes, input.rest) = input.rest.split_first_chunk()?;
                Some(<$type>::from_le_bytes(*bytes))
            }
        }
    )*};
}

integers!(u8, u16, u32);

/// Encodes a type as a simpler one.
macro_rules! encoded_as {
    ($($type:ty as $raw:ty: |$value:pat_param| $to:expr, |$bits:ident| $from:expr;)*) => {$(
        impl Encoded for $type {
            fn encode(&self, out: &mut Encoder) {
                let $value = *self;
                <$raw>::encode(&$to, out);
            }

            #[inline(always)]
            fn decode(input: &mut Decoder) -> Option<Self> {
                let $bits = <$raw>::decode(input)?;
                $from
            }
        }
    )*};
}

encoded_as! {
    X as u16: |X(number)| number, |bits| (bits < SLOT_BIT).then_some(X(bits));
    Var as u16:
        |var| match var { Var::X(number) => number, Var::Y(number) => number | SLOT_BIT },
        |bits| Some(if bits < SLOT_BIT { Var::X(bits) } else { Var::Y(bits - SLOT_BIT) });
    Label as u32: |Label(number)| number, |bits| Some(Label(bits));
    Target as u32:
        |target| match target { Target::Label(Label(number)) => number, Target::Fail => FAIL },
        |bits| Some(if bits == FAIL { Target::Fail } else { Target::Label(Label(bits)) });
    Relation as u8: |relation| relation as u8, |bits| Relation::from_byte(bits);
    TermType as u8: |class| class as u8, |bits| TermType::from_byte(bits);
}

macro_rules! table_rows {
    ($($id:ident in $table:ident),*) => {$(
        impl Encoded for $id {
            fn encode(&self, out: &mut Encoder) {
                self.0.encode(out);
            }

            #[inline(always)]
            fn decode(input: &mut Decoder) -> Option<Self> {
                u32::decode(input).map($id)
            }

            #[inline(always)]
            fn scan(input: &mut Decoder, found: &mut impl FnMut(usize, TableRef)) -> Option<()> {
                let offset = input.offset();
                Self::decode(input).map(|id| found(offset, TableRef::$table(id)))
            }
        }
    )*};
}

table_rows!(ConstantId in Constant, FunctorId in Functor, PredicateId in Predicate);

impl Encoded for Value {
    fn encode(&self, out: &mut Encoder) {
        match *self {
            Value::Var(var) => (0u8, var).encode(out),
            Value::Constant(id) => (1u8, id).encode(out),
        }
    }

    fn decode(input: &mut Decoder) -> Option<Self> {
        match u8::decode(input)? {
            0 => Var::decode(input).map(Value::Var),
            1 => ConstantId::decode(input).map(Value::Constant),
            _ => None,
        }
    }

    fn scan(input: &mut Decoder, found: &mut impl FnMut(usize, TableRef)) -> Option<()> {
        let offset = input.offset() + size_of::<u8>();
        if let Value::Constant(id) = Self::decode(input)? {
            found(offset, TableRef::Constant(id));
        }
        Some(())
    }
}

impl<T: Encoded> Encoded for Option<T> {
    fn encode(&self, out: &mut Encoder) {
        u8::from(self.is_some()).encode(out);
        self.iter().for_each(|value| value.encode(out));
    }

    fn decode(input: &mut Decoder) -> Option<Self> {
        match u8::decode(input)? {
            0 => Some(None),
            1 => T::decode(input).map(Some),
            _ => None,
        }
    }

    fn scan(input: &mut Decoder, found: &mut impl FnMut(usize, TableRef)) -> Option<()> {
        match u8::decode(input)? {
            0 => Some(()),
            1 => T::scan(input, found),
            _ => None,
        }
    }
}

impl<A: Encoded, B: Encoded> Encoded for (A, B) {
    fn encode(&self, out: &mut Encoder) {
        self.0.encode(out);
        self.1.encode(out);
    }

    fn decode(input: &mut Decoder) -> Option<Self> {
        Some((A::decode(input)?, B::decode(input)?))
    }

    fn scan(input: &mut Decoder, found: &mut impl FnMut(usize, TableRef)) -> Option<()> {
        A::scan(input, found)?;
        B::scan(input, found)
    }
}

fn list_length(input: &mut Decoder) -> Option<u32> {
    u32::decode(input).filter(|&length| length <= crate::limits::MAX_LIST_ITEMS)
}

impl<T: Encoded> Encoded for Box<[T]> {
    fn encode(&self, out: &mut Encoder) {
        (self.len() as u32).encode(out);
        self.iter().for_each(|item| item.encode(out));
    }

    /// The vector grows as items arrive, so a false count allocates nothing.
    fn decode(input: &mut Decoder) -> Option<Self> {
        (0..list_length(input)?).map(|_| T::decode(input)).collect()
    }

    fn scan(input: &mut Decoder, found: &mut impl FnMut(usize, TableRef)) -> Option<()> {
        (0..list_length(input)?).try_for_each(|_| T::scan(input, found))
    }
}
