//! Instructions over virtual registers and symbolic labels. The instruction table says which operands each reads.

use smallvec::SmallVec;
use std::ops::{Index, IndexMut};
use wam_object::instr::{Opcode, OperandKind, Relation, TermType};
use wam_object::{ConstantId, FunctorId, Place, PredicateId};

/// A virtual register. No path sets one twice, so no slot is ever overwritten under a choice point.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Virtual(pub u32);

/// A table with a row for each virtual register.
#[derive(Clone, Debug, Default)]
pub struct PerVirtual<T>(pub Vec<T>);

impl<T> Index<Virtual> for PerVirtual<T> {
    type Output = T;

    fn index(&self, register: Virtual) -> &T {
        &self.0[register.0 as usize]
    }
}

impl<T> IndexMut<Virtual> for PerVirtual<T> {
    fn index_mut(&mut self, register: Virtual) -> &mut T {
        &mut self.0[register.0 as usize]
    }
}

/// A label, before its instruction's number is known.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Mark(pub u32);

/// Code with no call between any two of its points. A value read outside its own chunk needs a slot.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Chunk(pub u32);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Class {
    /// May be an X register or a slot.
    #[default]
    Any,
    /// The operand of an instruction that takes no slot. It is never read outside its chunk.
    Register,
    /// An argument of the head, which arrives in the register with the virtual register's own number.
    Parameter,
    /// Set in each arm of a branch, and read after they meet.
    Merged,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Facts {
    pub class: Class,
    pub chunk: Chunk,
    /// A later register that this one is copied to, and that could hold the value from the start.
    pub heir: Option<Virtual>,
    /// It outlives a call.
    pub permanent: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Arg {
    Virtual(Virtual),
    /// An argument register, loaded for the call that ends this stretch of code.
    Argument(u16),
    Mark(Mark),
    Fail,
    Constant(ConstantId),
    Functor(FunctorId),
    Predicate(PredicateId),
    Count(u32),
    Relation(Relation),
    Type(TermType),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Label(Mark),
    Do(Opcode),
}

/// Copies its first operand to its second, whatever each turns out to be.
pub const MOVE: Opcode = Opcode::PutValue;

#[derive(Clone, Debug)]
pub struct Step {
    pub action: Action,
    /// As in the table. A list of inputs is spread out at the end, and an optional count is left out.
    pub args: SmallVec<[Arg; 4]>,
    pub chunk: Chunk,
    pub place: Option<Place>,
}

impl Step {
    pub fn is(&self, opcode: Opcode) -> bool {
        self.action == Action::Do(opcode)
    }

    /// The source and the destination, if this is a move.
    pub fn as_move(&self) -> Option<(Virtual, Arg)> {
        match self.args[..] {
            [Arg::Virtual(from), to] if self.is(MOVE) => Some((from, to)),
            _ => None,
        }
    }

    #[inline]
    pub fn sets_operand(&self, position: usize) -> bool {
        let Action::Do(opcode) = self.action else { return false };
        let operand = opcode.spec().operands.get(position);
        operand.is_some_and(|operand| matches!(operand.kind, OperandKind::Write | OperandKind::WriteArg))
    }

    /// The virtual registers that it names, each with its operand's position.
    pub fn virtuals(&self) -> impl Iterator<Item = (usize, Virtual)> {
        self.args.iter().enumerate().filter_map(|(position, arg)| match arg {
            Arg::Virtual(register) => Some((position, *register)),
            _ => None,
        })
    }

    pub fn reads(&self) -> impl Iterator<Item = Virtual> {
        self.virtuals().filter(|&(position, _)| !self.sets_operand(position)).map(|(_, register)| register)
    }

    pub fn writes(&self) -> impl Iterator<Item = Virtual> {
        self.virtuals().filter(|&(position, _)| self.sets_operand(position)).map(|(_, register)| register)
    }

    /// The argument register that it loads.
    pub fn loads(&self) -> Option<u16> {
        match self.args.last() {
            Some(&Arg::Argument(number)) => Some(number),
            _ => None,
        }
    }

    /// Whether no X register is of any use after it.
    pub fn ends_chunk(&self) -> bool {
        use Opcode::{Call, Execute, Fail, Proceed, Throw};
        matches!(self.action, Action::Do(Call | Execute | Proceed | Fail | Throw))
    }
}

/// A clause's steps. Control only ever moves forward through them.
#[derive(Debug, Default)]
pub struct Draft {
    pub steps: Vec<Step>,
    pub facts: PerVirtual<Facts>,
    pub marks: u32,
    pub arity: u16,
    /// The place of the head.
    pub place: Option<Place>,
}

impl Draft {
    pub fn table<T: Clone>(&self, initial: T) -> PerVirtual<T> {
        PerVirtual(vec![initial; self.facts.0.len()])
    }

    pub fn virtuals(&self) -> impl DoubleEndedIterator<Item = Virtual> + use<> {
        (0..self.facts.0.len() as u32).map(Virtual)
    }
}
