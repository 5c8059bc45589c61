//! Follows the values of one block. A move only renames, and a term is built where it is first needed.

use super::registers::{Source, Step};
use super::{Expression, Op, Part, Reg};
use crate::arith::Function;
use crate::load::Image;
use crate::store::{Atom, Cell, Functor, Number};
use rustc_hash::FxHashMap;
use wam_object::instr::{Relation, Var};
use wam_object::{Constant, ConstantId};

/// The most operators in a term that is kept unbuilt. It bounds the recursion here and in evaluation.
const MOST_OPERATORS: u32 = 12;

/// What a register or a slot holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Held {
    Value(Reg),
    Constant(Cell),
    /// A row of `Values::unbuilt`.
    Unbuilt(usize),
}

#[derive(Clone, Copy)]
enum Unbuilt {
    Variable,
    /// With the count of its operators. No operand is an unbuilt variable.
    Arithmetic(Function, [Held; 2], u32),
    /// It has since become this.
    Is(Held),
}

/// A structure that still lacks arguments.
struct Open {
    term: Held,
    functor: Functor,
    /// None is a void argument.
    arguments: Vec<Option<Held>>,
}

#[derive(Default)]
pub struct Values {
    pub steps: Vec<Step>,
    /// The values that the block starts with.
    pub inputs: Vec<(Reg, Var)>,
    pub count: u32,
    held: FxHashMap<Var, Held>,
    unbuilt: Vec<Unbuilt>,
    open: Option<Open>,
}

pub fn number(constant: &Constant) -> Option<Number> {
    match constant {
        Constant::Atom(_) => None,
        Constant::Integer(value) => Some(value.clone().into()),
        Constant::Float(value) => Some(Number::Float(value.0)),
    }
}

impl Values {
    pub fn emit(&mut self, op: Op) {
        self.steps.push(Step::Op(op));
    }

    pub fn new_value(&mut self) -> Reg {
        self.count += 1;
        Reg(self.count - 1)
    }

    pub fn define(&mut self, op: impl FnOnce(Reg) -> Op) -> Reg {
        let to = self.new_value();
        self.emit(op(to));
        to
    }

    pub fn get(&mut self, var: impl Into<Var>) -> Held {
        let var = var.into();
        let held = self.held.get(&var).copied().unwrap_or_else(|| {
            let value = self.new_value();
            self.inputs.push((value, var));
            Held::Value(value)
        });
        let held = self.follow(held);
        self.held.insert(var, held);
        held
    }

    pub fn set(&mut self, var: impl Into<Var>, held: Held) {
        self.held.insert(var.into(), held);
    }

    fn follow(&mut self, start: Held) -> Held {
        let mut held = start;
        while let Some(Unbuilt::Is(next)) = self.unbuilt(held) {
            held = next;
        }
        let mut passed = start;
        while let (Held::Unbuilt(row), Some(Unbuilt::Is(next))) = (passed, self.unbuilt(passed)) {
            (self.unbuilt[row], passed) = (Unbuilt::Is(held), next);
        }
        held
    }

    fn unbuilt(&self, held: Held) -> Option<Unbuilt> {
        if let Held::Unbuilt(row) = held { Some(self.unbuilt[row]) } else { None }
    }

    /// The row of a variable that nothing has seen yet, so that binding it takes no code.
    fn unseen(&mut self, held: Held) -> Option<usize> {
        match self.follow(held) {
            Held::Unbuilt(row) if matches!(self.unbuilt[row], Unbuilt::Variable) => Some(row),
            _ => None,
        }
    }

    pub fn variable(&mut self) -> Held {
        self.unbuilt.push(Unbuilt::Variable);
        Held::Unbuilt(self.unbuilt.len() - 1)
    }

    pub fn constant(&mut self, image: &Image, id: ConstantId) -> Held {
        match (image.immediate(id), number(&image.tables[id])) {
            (None, Some(value)) => Held::Value(self.define(|to| Op::Number { to, value: Box::new(value) })),
            (cell, _) => Held::Constant(cell.unwrap_or(Cell::NIL)),
        }
    }

    /// Builds the term, if need be.
    pub fn value(&mut self, held: Held) -> Reg {
        let row = match self.follow(held) {
            Held::Value(value) => return value,
            Held::Constant(value) => return self.define(|to| Op::Constant { to, value }),
            Held::Unbuilt(row) => row,
        };
        let value = match self.unbuilt[row] {
            Unbuilt::Arithmetic(function, operands, _) => {
                let parts = operands.map(|operand| self.old_part(operand)).into();
                self.define(|to| Op::Build { to, functor: function.functor(), parts })
            }
            _ => self.define(|to| Op::Variable { to }),
        };
        self.unbuilt[row] = Unbuilt::Is(Held::Value(value));
        value
    }

    pub fn value_of(&mut self, var: impl Into<Var>) -> Reg {
        let held = self.get(var);
        self.value(held)
    }

    pub fn source(&mut self, held: Held) -> Source {
        if let Held::Constant(cell) = self.follow(held) {
            Source::Constant(cell)
        } else {
            Source::Value(self.value(held))
        }
    }

    fn old_part(&mut self, held: Held) -> Part {
        match self.source(held) {
            Source::Constant(cell) => Part::Constant(cell),
            Source::Value(value) => Part::Old(value),
        }
    }

    pub fn unify(&mut self, left: Held, right: Held) {
        let (left, right) = (self.follow(left), self.follow(right));
        let op = match (self.unseen(left), self.unseen(right), left, right) {
            _ if left == right => return,
            (Some(row), _, _, other) | (_, Some(row), other, _) => return self.unbuilt[row] = Unbuilt::Is(other),
            (_, _, Held::Constant(value), term) | (_, _, term, Held::Constant(value)) => {
                Op::UnifyConstant { term: self.value(term), value }
            }
            _ => Op::Unify { left: self.value(left), right: self.value(right) },
        };
        self.emit(op);
    }

    /// Unifies `term` with a structure, whose arguments follow.
    pub fn open(&mut self, term: Held, functor: Functor) {
        match functor.arity() {
            0 => self.unify(term, Held::Constant(functor.key())),
            _ => self.open = Some(Open { term, functor, arguments: Vec::new() }),
        }
    }

    pub fn argument(&mut self, argument: Option<Held>) {
        self.open.iter_mut().for_each(|open| open.arguments.push(argument));
        if let Some(open) = self.open.take_if(|open| open.arguments.len() == open.functor.arity()) {
            self.close(open);
        }
    }

    fn close(&mut self, Open { term, functor, arguments }: Open) {
        if let (Some(function), &[Some(left), Some(right)]) = (Function::of(functor), &*arguments) {
            let operands = [left, right].map(|operand| self.follow(operand));
            let size = |operand| match self.unbuilt(operand) {
                Some(Unbuilt::Arithmetic(.., size)) => size,
                Some(_) => MOST_OPERATORS,
                None => 0,
            };
            let size = 1 + size(operands[0]) + size(operands[1]);
            if let Some(row) = self.unseen(term).filter(|_| size <= MOST_OPERATORS) {
                return self.unbuilt[row] = Unbuilt::Arithmetic(function, operands, size);
            }
        }
        if arguments.iter().flatten().any(|&argument| self.follow(argument) == self.follow(term)) {
            self.value(term);
        }
        // A variable that occurs twice is not yet in a register when the second is reached, so it is unified after.
        let (first_new, mut repeats) = (self.count, Vec::new());
        let mut made = rustc_hash::FxHashSet::default();
        let mut part = |argument: Option<Held>| {
            let Some(argument) = argument else { return Part::Void };
            let earlier = match (self.unseen(argument), self.follow(argument)) {
                (Some(_), _) => None,
                (_, Held::Value(value)) if value.0 >= first_new && made.contains(&value) => Some(value),
                _ => return self.old_part(argument),
            };
            let value = self.new_value();
            made.insert(value);
            repeats.extend(earlier.map(|left| Op::Unify { left, right: value }));
            self.unseen(argument).into_iter().for_each(|row| self.unbuilt[row] = Unbuilt::Is(Held::Value(value)));
            Part::New(value)
        };
        let parts: Box<[Part]> = arguments.into_iter().map(&mut part).collect();
        let is_list = functor == Functor::LIST;
        if let Some(row) = self.unseen(term) {
            let value = self.define(|to| match *parts {
                [Part::Old(head), Part::Old(tail)] if is_list => Op::Cons { to, head, tail },
                _ => Op::Build { to, functor, parts },
            });
            self.unbuilt[row] = Unbuilt::Is(Held::Value(value));
        } else {
            let term = self.value(term);
            self.emit(match *parts {
                [Part::New(head), Part::New(tail)] if is_list => Op::Split { term, head, tail },
                [Part::Old(head), Part::New(tail)] if is_list => Op::Extend { term, head, tail },
                _ => Op::Match { term, functor, parts },
            });
        }
        self.steps.extend(repeats.into_iter().map(Step::Op));
    }

    /// An abstraction is a structure of its predicate's number and its captured values.
    pub fn open_abstraction(&mut self, term: Held, number: u32, captured: u32) {
        self.open(term, Functor::new(Atom::ABSTRACTION, 1 + captured as usize));
        self.argument(Some(Held::Constant(Cell::int(number.into()))));
    }

    pub fn expression(&mut self, held: Held) -> Expression {
        let held = self.follow(held);
        match (self.unbuilt(held), held) {
            (Some(Unbuilt::Arithmetic(function, operands, _)), _) => {
                Expression::Apply(function, Box::new(operands.map(|operand| self.expression(operand))))
            }
            (_, Held::Constant(cell)) => Expression::Constant(cell),
            _ => Expression::Register(self.value(held)),
        }
    }

    pub fn compute(&mut self, result: Held, expression: Expression) {
        use Expression::{Apply, Constant, Register};
        let offset = |sign: i64, cell: Cell| cell.as_int().and_then(|value| i32::try_from(sign * value).ok());
        let value = self.define(|to| {
            let simple = match &expression {
                Apply(function @ (Function::Add | Function::Sub), operands) => match (function, &**operands) {
                    (Function::Add, &[Register(left), Register(right)]) => Some(Op::Add { to, left, right }),
                    (_, &[Register(left), Register(right)]) => Some(Op::Subtract { to, left, right }),
                    (_, &[Register(left), Constant(cell)]) => {
                        offset(if *function == Function::Add { 1 } else { -1 }, cell).map(|by| Op::Offset {
                            to,
                            left,
                            by,
                        })
                    }
                    _ => None,
                },
                _ => None,
            };
            simple.unwrap_or_else(|| Op::Compute { to, expression: Box::new(expression) })
        });
        self.unify(result, Held::Value(value));
    }

    pub fn compare(&mut self, relation: Relation, sides: [Held; 2]) {
        let op = match sides.map(|side| self.expression(side)) {
            [Expression::Register(left), Expression::Register(right)] => Op::Compare { relation, left, right },
            [Expression::Register(left), Expression::Constant(right)] => Op::CompareConstant { relation, left, right },
            sides => Op::Test { relation, sides: Box::new(sides) },
        };
        self.emit(op);
    }
}
