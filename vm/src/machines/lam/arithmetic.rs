//! Evaluates the LAM's expressions, on integers of 32 bits.

use super::program::Source;
use super::run::Run;
use crate::store::{Cell, Error, ErrorKind, Result, View};
use smallvec::SmallVec;
use wam_object::instr::LamOperator;

/// An expression is a sequence of these, in postfix order.
#[derive(Clone, Copy)]
pub enum Item {
    Operand(Source),
    Operator(LamOperator),
}

impl Run<'_> {
    pub fn evaluate(&mut self, items: &[Item]) -> Result<Cell> {
        let mut stack = SmallVec::<[i32; 8]>::new();
        let pop = |stack: &mut SmallVec<_>| stack.pop().expect("the verifier counts an expression's operands");
        for &item in items {
            let value = match item {
                Item::Operand(source) => integer(self.term(source)?)?,
                Item::Operator(operator) => apply(operator, pop(&mut stack), || pop(&mut stack))?,
            };
            stack.push(value.ok_or_else(|| Error::from(ErrorKind::Evaluation("int_overflow")))?);
        }
        Ok(Cell::int(pop(&mut stack).into()))
    }
}

/// None if it does not fit.
fn integer(term: Cell) -> Result<Option<i32>> {
    match term.view() {
        View::Int(value) => Ok(value.try_into().ok()),
        View::Big(_) => Ok(None),
        _ => Err(Error::expected("integer", term)),
    }
}

/// None if the result does not fit.
fn apply(operator: LamOperator, right: i32, left: impl FnOnce() -> i32) -> Result<Option<i32>> {
    Ok(match operator {
        LamOperator::Add => left().checked_add(right),
        LamOperator::Subtract => left().checked_sub(right),
        LamOperator::Multiply => left().checked_mul(right),
        LamOperator::Divide if right == 0 => return Err(ErrorKind::Evaluation("zero_divisor").into()),
        LamOperator::Divide => left().checked_div(right),
        LamOperator::Negate => right.checked_neg(),
    })
}
