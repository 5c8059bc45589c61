//! Instructions made from random numbers, by the table.

use proptest::prelude::*;
use proptest::test_runner::TestRng;
use wam_object::instr::{Instr, Label, Opcode, Operand, OperandKind, Relation, Target, TermType, Value, Var, X};
use wam_object::{ConstantId, FunctorId, PredicateId};

/// Each kind of number stays below its bound.
#[derive(Clone, Copy)]
pub struct Bounds {
    pub registers: u32,
    pub constants: u32,
    /// Functors, predicates and counts.
    pub rows: u32,
    pub labels: u32,
}

pub struct Dice {
    pub rng: TestRng,
    pub bounds: Bounds,
}

impl Dice {
    pub fn below(&mut self, bound: u32) -> u32 {
        self.rng.next_u32() % bound
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len() as u32) as usize]
    }

    pub fn instr(&mut self, opcode: Opcode) -> Instr {
        Instr::from_operands(opcode, opcode.spec().operands.iter().map(|operand| self.operand(operand.kind))).unwrap()
    }

    fn operand(&mut self, kind: OperandKind) -> Operand {
        match kind {
            OperandKind::Read => Operand::Read(self.var()),
            OperandKind::Write => Operand::Write(self.var()),
            OperandKind::ReadArg => Operand::ReadArg(X(self.register())),
            OperandKind::WriteArg => Operand::WriteArg(X(self.register())),
            OperandKind::MaybeRead => Operand::MaybeRead(self.maybe(Self::var)),
            OperandKind::Input => Operand::Input(self.value()),
            OperandKind::Inputs => Operand::Inputs(self.some(Self::value)),
            OperandKind::Constant => Operand::Constant(self.constant()),
            OperandKind::Functor => Operand::Functor(FunctorId(self.row())),
            OperandKind::Predicate => Operand::Predicate(PredicateId(self.row())),
            OperandKind::Count => Operand::Count(self.row()),
            OperandKind::MaybeCount => Operand::MaybeCount(self.maybe(Self::row)),
            OperandKind::Goto => Operand::Goto(self.label()),
            OperandKind::Branch => Operand::Branch(self.target()),
            OperandKind::Alternative => Operand::Alternative(self.label()),
            OperandKind::ConstantCases => Operand::ConstantCases(self.some(|dice| (dice.constant(), dice.target()))),
            OperandKind::FunctorCases => {
                Operand::FunctorCases(self.some(|dice| (FunctorId(dice.row()), dice.target())))
            }
            OperandKind::Otherwise => Operand::Otherwise(self.target()),
            OperandKind::Comparison => Operand::Comparison(self.pick(Relation::ALL)),
            OperandKind::Type => Operand::Type(self.pick(TermType::ALL)),
            OperandKind::List(item) => Operand::List(self.some(|dice| dice.operand(*item))),
            OperandKind::Pair(parts) => Operand::Pair(parts.map(|part| self.operand(part)).into()),
        }
    }

    fn maybe<T>(&mut self, make: impl Fn(&mut Self) -> T) -> Option<T> {
        (self.below(2) == 0).then(|| make(self))
    }

    fn some<T>(&mut self, make: impl Fn(&mut Self) -> T) -> Box<[T]> {
        (0..self.below(4)).map(|_| make(self)).collect()
    }

    fn register(&mut self) -> u16 {
        self.below(self.bounds.registers) as u16
    }

    fn var(&mut self) -> Var {
        self.maybe(Self::register).map_or_else(|| Var::Y(self.register()), Var::X)
    }

    fn value(&mut self) -> Value {
        self.maybe(Self::var).map_or_else(|| Value::Constant(self.constant()), Value::Var)
    }

    fn constant(&mut self) -> ConstantId {
        ConstantId(self.below(self.bounds.constants))
    }

    fn row(&mut self) -> u32 {
        self.below(self.bounds.rows)
    }

    fn label(&mut self) -> Label {
        Label(self.below(self.bounds.labels))
    }

    fn target(&mut self) -> Target {
        self.maybe(Self::label).map_or(Target::Fail, Target::Label)
    }
}
