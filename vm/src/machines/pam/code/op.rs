//! The operations that the worker runs. X registers and Y slots are all registers here; frames are heap terms.

use crate::arith::Function;
use crate::debug::Position;
use crate::load::PredicateId;
use crate::machines::pam::builtins::BuiltinId;
use crate::store::{Cell, Functor, Number};
use rustc_hash::FxHashMap;
use wam_object::instr::{Relation, Var};

/// Until registers are assigned, the number of a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Reg(pub u32);

/// Until the program is laid out, the number of a block.
pub type Pc = u32;

/// An argument of a structure that is matched or built.
#[derive(Clone, Copy)]
pub enum Part {
    New(Reg),
    Old(Reg),
    Constant(Cell),
    Void,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Guard {
    Wait,
    Cond,
    Commit,
    Cut,
    Order,
    Unorder,
}

impl Guard {
    pub const ALL: [Guard; 6] = [Guard::Wait, Guard::Cond, Guard::Commit, Guard::Cut, Guard::Order, Guard::Unorder];

    pub fn is_aggregate(self) -> bool {
        matches!(self, Guard::Order | Guard::Unorder)
    }
}

/// An arithmetic term that is built only if it cannot be evaluated at once. It is a few levels deep at most.
#[derive(Clone)]
pub enum Expression {
    Register(Reg),
    Constant(Cell),
    Apply(Function, Box<[Expression; 2]>),
}

/// Each of its targets is for the terms with that tag.
pub struct TypeSwitch {
    pub by_tag: [Pc; 8],
    pub abstraction: Pc,
    pub port: Pc,
}

pub struct KeySwitch {
    /// By atom, small integer or functor.
    pub keys: FxHashMap<Cell, Pc>,
    pub numbers: Vec<(Number, Pc)>,
    pub variable: Pc,
    pub otherwise: Pc,
}

#[rustfmt::skip]
#[repr(u8)]
pub enum Op {
    Move { to: Reg, from: Reg },
    /// Two moves, one after the other.
    Moves { to: [Reg; 2], from: [Reg; 2] },
    Constant { to: Reg, value: Cell },
    Number { to: Reg, value: Box<Number> },
    Variable { to: Reg },
    Unify { left: Reg, right: Reg },
    UnifyConstant { term: Reg, value: Cell },
    Match { term: Reg, functor: Functor, parts: Box<[Part]> },
    /// `Match` of a list cell with two new parts.
    Split { term: Reg, head: Reg, tail: Reg },
    /// `Match` of a list cell with an old head and a new tail.
    Extend { term: Reg, head: Reg, tail: Reg },
    Build { to: Reg, functor: Functor, parts: Box<[Part]> },
    Cons { to: Reg, head: Reg, tail: Reg },
    Argument { to: Reg, term: Reg, index: u32 },
    Add { to: Reg, left: Reg, right: Reg },
    Subtract { to: Reg, left: Reg, right: Reg },
    Offset { to: Reg, left: Reg, by: i32 },
    Compute { to: Reg, expression: Box<Expression> },
    Compare { relation: Relation, left: Reg, right: Reg },
    CompareConstant { relation: Relation, left: Reg, right: Cell },
    Test { relation: Relation, sides: Box<[Expression; 2]> },
    /// A built-in that calls nothing, and so leaves the registers alone.
    Builtin { builtin: BuiltinId, arguments: Box<[Reg]> },
    Collect { collector: Reg, old: Reg, new: Option<Reg> },
    /// Pushes a frame. The `Restore` that it returns to is `skip` operations past the next.
    Save { skip: u32, registers: Box<[Reg]> },
    /// Pops the frame into these registers. After the next four operations, it says what their frame would hold.
    Restore { registers: Box<[Reg]> },
    Guard(Guard),
    /// The rows of `Program::clauses` to choose among.
    Choose { from: u32, to: u32 },
    Suspend { variable: Reg },
    Poll,
    Execute { entry: Pc, arity: u16 },
    /// A built-in that calls a goal.
    Invoke(BuiltinId),
    /// The abstraction is in the register after the arguments.
    Apply { arguments: u16 },
    Foreign(PredicateId),
    Proceed,
    Fail,
    Jump(Pc),
    SwitchOnType { term: Reg, switch: Box<TypeSwitch> },
    SwitchOnKey { term: Reg, switch: Box<KeySwitch> },
    /// Goes back to the choice-box in the frame, after the body of one solution of an aggregate.
    Gather,
    Trace { position: Position, shown: Box<[(Var, Reg)]> },
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Access {
    /// Read before the operation writes anything, so that its register may be reused.
    ReadFirst,
    Read,
    Write,
}

impl Expression {
    fn each_register(&mut self, visit: &mut impl FnMut(&mut Reg, Access)) {
        match self {
            Expression::Register(register) => visit(register, Access::ReadFirst),
            Expression::Constant(_) => {}
            Expression::Apply(_, operands) => operands.iter_mut().for_each(|operand| operand.each_register(visit)),
        }
    }
}

impl Op {
    /// Visits the values of an operation that lies within a block. Those that end one use fixed registers.
    pub fn each_register(&mut self, visit: &mut impl FnMut(&mut Reg, Access)) {
        use Access::{Read, ReadFirst, Write};
        let mut all = |access, registers: &mut [&mut Reg]| registers.iter_mut().for_each(|each| visit(each, access));
        match self {
            Op::Constant { to, .. } | Op::Number { to, .. } | Op::Variable { to } => all(Write, &mut [to]),
            Op::Unify { left, right } | Op::Compare { left, right, .. } => all(Read, &mut [left, right]),
            Op::UnifyConstant { term, .. } | Op::CompareConstant { left: term, .. } => all(Read, &mut [term]),
            Op::Split { term, head, tail } => {
                all(ReadFirst, &mut [term]);
                all(Write, &mut [head, tail]);
            }
            Op::Extend { term: left, head: right, tail: to }
            | Op::Cons { to, head: left, tail: right }
            | Op::Add { to, left, right }
            | Op::Subtract { to, left, right } => {
                all(ReadFirst, &mut [left, right]);
                all(Write, &mut [to]);
            }
            Op::Argument { to, term: left, .. } | Op::Offset { to, left, .. } => {
                all(ReadFirst, &mut [left]);
                all(Write, &mut [to]);
            }
            Op::Collect { collector, old, new } => {
                all(ReadFirst, &mut [collector]);
                std::iter::once(old).chain(new).for_each(|register| visit(register, Write));
            }
            Op::Match { term, parts, .. } => {
                visit(term, ReadFirst);
                each_part(parts, visit);
            }
            Op::Build { to, parts, .. } => {
                each_part(parts, visit);
                visit(to, Write);
            }
            Op::Compute { to, expression } => {
                expression.each_register(visit);
                visit(to, Write);
            }
            Op::Test { sides, .. } => sides.iter_mut().for_each(|side| side.each_register(visit)),
            Op::Builtin { arguments, .. } => arguments.iter_mut().for_each(|register| visit(register, Read)),
            Op::Trace { shown, .. } => shown.iter_mut().for_each(|(_, register)| visit(register, Read)),
            _ => {}
        }
    }

    pub fn each_target(&mut self, visit: impl FnMut(&mut Pc)) {
        match self {
            Op::Execute { entry: target, .. } | Op::Jump(target) => std::iter::once(target).for_each(visit),
            Op::SwitchOnType { switch, .. } => {
                switch.by_tag.iter_mut().chain([&mut switch.abstraction, &mut switch.port]).for_each(visit);
            }
            Op::SwitchOnKey { switch, .. } => {
                let numbers = switch.numbers.iter_mut().map(|(_, target)| target);
                switch
                    .keys
                    .values_mut()
                    .chain(numbers)
                    .chain([&mut switch.variable, &mut switch.otherwise])
                    .for_each(visit);
            }
            _ => {}
        }
    }
}

fn each_part(parts: &mut [Part], visit: &mut impl FnMut(&mut Reg, Access)) {
    for part in parts {
        match part {
            Part::New(register) => visit(register, Access::Write),
            Part::Old(register) => visit(register, Access::Read),
            Part::Constant(_) | Part::Void => {}
        }
    }
}
