//! Encodes arithmetic for small integers, an operation at a time. Anything else sends the whole to the general case.

use super::encode::{Encoder, scratch};
use super::instr::{Instr, Jump, Reg};
use crate::arith::{Function, on_integers};
use crate::ir::{Expr, Op};
use crate::store::{Cell, Number, TAG_BITS};
use wam_object::instr::Relation;

fn constant(expr: &Expr) -> Option<Cell> {
    if let Expr::Number(Number::Int(value)) = expr { Cell::try_int(*value) } else { None }
}

fn is_integral(expr: &Expr) -> bool {
    match expr {
        Expr::Value(_) => true,
        Expr::Number(_) => constant(expr).is_some(),
        Expr::Apply(Function::Neg, operands) => operands.iter().all(is_integral),
        Expr::Apply(function, operands) => on_integers(*function, 1, 1).is_some() && operands.iter().all(is_integral),
    }
}

/// Exact for any divisor of 32 bits but 1.
#[inline(always)]
pub fn quotient(dividend: u32, reciprocal: u64) -> u32 {
    ((u128::from(dividend) * u128::from(reciprocal)) >> u64::BITS) as u32
}

/// The first and last of the cells, going round, that stand in `relation` to `right`. None if there are none.
fn passing_cells(relation: Relation, right: Cell) -> Option<(i64, i64)> {
    let bits = right.bits() as i64;
    Some(match relation {
        Relation::Eq => (bits, bits),
        Relation::Ne => (bits.wrapping_add(1), bits - 1),
        Relation::Lt => (i64::MIN, bits - 1),
        Relation::Le => (i64::MIN, bits),
        Relation::Gt => (bits.checked_add(1)?, i64::MAX),
        Relation::Ge => (bits, i64::MAX),
    })
}

fn comparison(relation: Relation, left: Reg, right: Reg, exit: Jump, slow: Jump) -> Instr {
    match relation {
        Relation::Eq => Instr::Equal { left, right, exit, slow },
        Relation::Ne => Instr::NotEqual { left, right, exit, slow },
        Relation::Lt => Instr::Less { left, right, exit, slow },
        Relation::Ge => Instr::NotLess { left, right, exit, slow },
        Relation::Gt => comparison(Relation::Lt, right, left, exit, slow),
        Relation::Le => comparison(Relation::Ge, right, left, exit, slow),
    }
}

impl Encoder<'_> {
    pub fn arithmetic(&mut self, op: &Op) {
        match op {
            Op::Eval { to, expr, .. } if is_integral(expr) => {
                self.with_slow_path(op, |encoder, slow| encoder.compute((*to).into(), expr, 0, slow))
            }
            Op::Compare { relation, left, right, exit, .. } if is_integral(left) && is_integral(right) => self
                .with_slow_path(op, |encoder, slow| {
                    let (left, exit) = (encoder.value(left, 0, slow), (*exit).into());
                    let instr = match constant(right).and_then(|right| passing_cells(*relation, right)) {
                        Some((first, last)) => Instr::InRange {
                            left,
                            exit,
                            slow,
                            first: first as u64,
                            span: last.wrapping_sub(first) as u64,
                        },
                        None => comparison(*relation, left, encoder.value(right, 1, slow), exit, slow),
                    };
                    encoder.emit(instr);
                }),
            _ => self.assisted(op),
        }
    }

    /// The register that holds `expr`. Scratch registers from `depth` on are free.
    fn value(&mut self, expr: &Expr, depth: usize, slow: Jump) -> Reg {
        if let Expr::Value(loc) = expr {
            return (*loc).into();
        }
        self.compute(scratch(depth), expr, depth, slow);
        scratch(depth)
    }

    fn compute(&mut self, to: Reg, expr: &Expr, depth: usize, slow: Jump) {
        let minus_one = Expr::Number(Number::Int(-1));
        let (function, left, right) = match expr {
            Expr::Value(from) => return self.emit(Instr::Integer { to, from: (*from).into(), slow }),
            Expr::Number(_) => return self.emit(Instr::Load { to, cell: constant(expr).unwrap_or(Cell::NIL) }),
            Expr::Apply(function, operands) => match &operands[..] {
                [left, right] if matches!(function, Function::Add | Function::Mul) && constant(left).is_some() => {
                    (*function, right, left)
                }
                [left, right] => (*function, left, right),
                negated => (Function::Mul, &negated[0], &minus_one),
            },
        };
        let left = self.value(left, depth, slow);
        let instr = match (function, constant(right).map(Cell::small_value)) {
            (Function::Add, Some(amount)) => Instr::AddConstant { to, left, slow, amount: amount << TAG_BITS },
            (Function::Sub, Some(amount)) if amount != Cell::MIN_INT => {
                Instr::AddConstant { to, left, slow, amount: -amount << TAG_BITS }
            }
            (Function::Mul, Some(right)) => Instr::MulConstant { to, left, slow, right },
            (Function::IntDiv | Function::Mod, Some(right @ 2..=0xffff_ffff)) => {
                let (divisor, reciprocal) = (right as u32, u64::MAX / right as u64 + 1);
                match function {
                    Function::Mod => Instr::ModConstant { to, left, slow, divisor, reciprocal },
                    _ => Instr::DivConstant { to, left, slow, divisor, reciprocal },
                }
            }
            (_, Some(right)) => Instr::BinaryConstant { function, to, left, slow, right },
            (_, None) => {
                let right = self.value(right, depth + 1, slow);
                match function {
                    Function::Add => Instr::Add { to, left, right, slow },
                    Function::Sub => Instr::Sub { to, left, right, slow },
                    Function::Mul => Instr::Mul { to, left, right, slow },
                    _ => Instr::Binary { function, to, left, right, slow },
                }
            }
        };
        self.emit(instr);
    }
}
