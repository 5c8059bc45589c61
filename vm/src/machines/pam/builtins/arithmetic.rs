//! Arithmetic that waits for its inputs. The functions are Prolog's, but `mod` takes the sign of the dividend.

use super::{BuiltinId, FIRST_COMPARISON, IS, Kind, Outcome};
use crate::arith::{self, Function};
use crate::ir::{relation_mask, satisfies};
use crate::machines::pam::code::{Expression, Reg};
use crate::machines::pam::execute::{get, set};
use crate::machines::pam::{Next, Worker};
use crate::store::{Cell, Error, Number, Registers, Result};
use smallvec::{SmallVec, smallvec};
use std::cmp::Ordering;
use wam_object::instr::Relation;

#[inline(always)]
pub fn holds(relation: Relation, order: Ordering) -> bool {
    satisfies(relation_mask(relation), order)
}

impl Expression {
    /// None unless all is small integers, and simple.
    #[inline(always)]
    pub fn small_value(&self, x: Registers) -> Option<i64> {
        match self {
            Expression::Register(register) => get(x, *register).as_int(),
            Expression::Constant(cell) => cell.as_int(),
            Expression::Apply(function, operands) => apply_small(*function, operands, x),
        }
    }
}

fn apply_small(function: Function, [left, right]: &[Expression; 2], x: Registers) -> Option<i64> {
    let (left, right) = (left.small_value(x)?, right.small_value(x)?);
    match function {
        Function::Add => left.checked_add(right),
        Function::Sub => left.checked_sub(right),
        Function::Mul => left.checked_mul(right),
        Function::IntDiv => left.checked_div(right),
        Function::Mod | Function::Rem => left.checked_rem(right),
        Function::Min => Some(left.min(right)),
        Function::Max => Some(left.max(right)),
        Function::And => Some(left & right),
        Function::Or => Some(left | right),
        Function::ShiftRight => left.checked_shr(right.try_into().ok()?),
        _ => None,
    }
}

#[derive(Clone, Copy)]
enum Task {
    Evaluate(Cell),
    Apply(Function),
}

impl Worker<'_> {
    fn term_of(&mut self, expression: &Expression) -> Result<Cell> {
        match expression {
            Expression::Register(register) => Ok(get(self.x, *register)),
            Expression::Constant(cell) => Ok(*cell),
            Expression::Apply(function, operands) => {
                let operands = [self.term_of(&operands[0])?, self.term_of(&operands[1])?];
                self.machine.store.compound(function.functor().name(), &operands)
            }
        }
    }

    #[cold]
    pub(in crate::machines::pam) fn compute_slowly(&mut self, to: Reg, expression: &Expression) -> Result<bool> {
        let mut arguments = [self.machine.store.variable()?, self.term_of(expression)?];
        set(self.x, to, arguments[0]);
        Ok(!matches!(self.call_builtin(IS, &mut arguments)?, Next::Fail))
    }

    #[cold]
    pub(in crate::machines::pam) fn compare_slowly(
        &mut self,
        relation: Relation,
        sides: &[Expression; 2],
    ) -> Result<bool> {
        let mut arguments = [self.term_of(&sides[0])?, self.term_of(&sides[1])?];
        Ok(!matches!(self.call_builtin(BuiltinId(FIRST_COMPARISON + relation as u8), &mut arguments)?, Next::Fail))
    }

    /// None if it must wait.
    fn evaluate(&mut self, term: Cell) -> Result<Option<Number>> {
        let mut tasks: SmallVec<[Task; 16]> = smallvec![Task::Evaluate(term)];
        let mut values = SmallVec::<[Number; 8]>::new();
        let mut nodes = 0;
        while let Some(task) = tasks.pop() {
            let store = &mut self.machine.store;
            let value = match task {
                Task::Evaluate(term) if term.is_var() => {
                    self.awaited.push(term.deref());
                    return Ok(None);
                }
                Task::Evaluate(term) => {
                    match term.as_compound().and_then(|term| Some((Function::of(term.functor)?, term))) {
                        // Only a cyclic term is deeper than the heap is large.
                        Some(_) if tasks.len() > store.heap_bytes() / size_of::<Cell>() => return Err(Error::cyclic()),
                        Some((function, operands)) => {
                            nodes += 1;
                            store.check_tree_size(nodes)?;
                            tasks.push(Task::Apply(if function == Function::Mod { Function::Rem } else { function }));
                            tasks.extend(operands.args().rev().map(Task::Evaluate));
                            continue;
                        }
                        None => arith::evaluate(store, term)?,
                    }
                }
                Task::Apply(function) => {
                    let first = values.len() - function.arity();
                    let value = function.apply(store, &values[first..])?;
                    values.truncate(first);
                    value
                }
            };
            values.push(value);
        }
        Ok(values.pop())
    }
}

pub(super) fn compute(worker: &mut Worker, arguments: &mut [Cell], kind: Kind) -> Result<Outcome> {
    let (result, term) = match (kind, &*arguments) {
        (Kind::Function(function), [left, right @ .., result]) => {
            let operands = [*left, right.first().copied().unwrap_or(Cell::int(1))];
            (*result, worker.machine.store.compound(function.functor().name(), &operands)?)
        }
        _ => (arguments[0], arguments[1]),
    };
    let Some(value) = worker.evaluate(term)? else { return Ok(Outcome::Wait) };
    let value = worker.machine.store.number(&value)?;
    worker.unify(result, value).map(Into::into)
}

pub(super) fn compare(worker: &mut Worker, sides: &mut [Cell], kind: Kind) -> Result<Outcome> {
    let (Kind::Comparison(relation), Some(left)) = (kind, worker.evaluate(sides[0])?) else { return Ok(Outcome::Wait) };
    let Some(right) = worker.evaluate(sides[1])? else { return Ok(Outcome::Wait) };
    Ok(arith::compare(&left, &right).map_or(relation == Relation::Ne, |order| holds(relation, order)).into())
}
