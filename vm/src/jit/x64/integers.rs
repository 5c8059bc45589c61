//! Templates for arithmetic on small integers. No result is boxed or stored until the whole expression is done.
//!
//! Sums and differences work on the cells as they are. Anything else works on 64-bit values, so that a product may
//! pass 61 bits on the way to a remainder.

use super::emitter::*;
use super::floats::{Floatness, floatness};
use crate::arith::Function;
use crate::ir::{Doubt, Expr, Loc, Op};
use crate::store::{Cell, Number, REGISTER_COUNT, TAG_BITS, Tag};
use dynasmrt::{DynamicLabel, DynasmApi, DynasmLabelApi};
use wam_object::instr::Relation;

const INT: i32 = Tag::Int as i32;

/// Where integer code goes when an operand is unbound, when it is no small integer, and when a result is not plain.
#[derive(Clone, Copy)]
pub struct Escapes {
    pub unbound: DynamicLabel,
    pub operand: DynamicLabel,
    pub result: DynamicLabel,
}

pub fn condition(relation: Relation) -> Condition {
    match relation {
        Relation::Eq => Condition::EQUAL,
        Relation::Ne => Condition::EQUAL.negated(),
        Relation::Lt => Condition::LESS,
        Relation::Ge => Condition::LESS.negated(),
        Relation::Gt => Condition::GREATER,
        Relation::Le => Condition::GREATER.negated(),
    }
}

/// A constant whose cell fits an instruction.
fn small(expr: &Expr) -> Option<i32> {
    if let Expr::Number(Number::Int(value)) = expr {
        i32::try_from(*value).ok().filter(|value| value.unsigned_abs() < 1 << 27)
    } else {
        None
    }
}

/// Whether it only adds and subtracts values and small constants, from left to right.
fn is_sum(expr: &Expr) -> bool {
    let is_leaf = |expr: &Expr| matches!(expr, Expr::Value(_)) || small(expr).is_some();
    match expr {
        Expr::Apply(Function::Add | Function::Sub, operands) => is_sum(&operands[0]) && is_leaf(&operands[1]),
        _ => is_leaf(expr),
    }
}

pub fn is_integral(expr: &Expr) -> bool {
    use Function::*;
    match expr {
        Expr::Value(_) | Expr::Number(Number::Int(_)) => true,
        Expr::Apply(
            Add | Sub | Mul | Neg | Plus | Abs | Min | Max | IntDiv | Mod | Rem | ShiftLeft | ShiftRight | And | Or
            | Xor | Not,
            operands,
        ) => operands.iter().all(is_integral),
        _ => false,
    }
}

impl<'a> Emitter<'a> {
    /// Emits the ways of working out `exprs` that could apply: `integers` in line and `floats` out of it, or else just
    /// one of them. The general case stands behind both.
    fn numeric(
        &mut self,
        op: &'a Op,
        exprs: &[&Expr],
        integers: impl FnOnce(&mut Self, Escapes),
        floats: impl FnOnce(&mut Self, DynamicLabel) + 'a,
    ) {
        let next = self.label();
        let slow = self.slow_path(op, next);
        let kinds = || exprs.iter().map(|expr| floatness(expr));
        let may_float = kinds().all(|kind| kind.is_some()) && kinds().any(|kind| kind != Some(Floatness::Never));
        if exprs.iter().all(|expr| is_integral(expr)) {
            let operand = if may_float && self.expects_floats {
                self.rarely(move |emitter| {
                    floats(emitter, slow);
                    emitter.jump(next);
                })
            } else {
                slow
            };
            // A test that was moved ahead of a unification often meets an unbound variable.
            let unbound =
                if let Op::Compare { doubt: Doubt::Goto(label), .. } = op { self.target(*label) } else { slow };
            integers(self, Escapes { unbound, operand, result: slow });
        } else if may_float {
            floats(self, slow);
        } else {
            self.jump(slow);
        }
        self.place(next);
    }

    pub fn evaluate(&mut self, op: &'a Op, to: Loc, expr: &'a Expr) {
        let integers = |emitter: &mut Self, escapes: Escapes| {
            if is_sum(expr) {
                let sum = emitter.sum(expr, RAX, escapes);
                return emitter.store(to, sum);
            }
            emitter.integer(expr, 0, escapes);
            asm!(emitter; imul rax, rax, 1 << TAG_BITS; jo =>escapes.result);
            emitter.set_with(to, RAX, |emitter, register| emitter.address(register, RAX, INT));
        };
        self.numeric(op, &[expr], integers, move |emitter, slow| emitter.evaluate_float(to, expr, slow));
    }

    pub fn compare(&mut self, op: &'a Op, relation: Relation, left: &'a Expr, right: &'a Expr) {
        let exit = self.exit(op.exit());
        let integers = |emitter: &mut Self, escapes: Escapes| {
            if is_sum(left) && is_sum(right) {
                let left = emitter.sum(left, RAX, escapes);
                if let Some(value) = small(right) {
                    emitter.compare_constant(left, Cell::int(value.into()).bits(), RCX);
                } else {
                    let right = emitter.sum(right, RDX, escapes);
                    asm!(emitter; cmp Rq(left), Rq(right));
                }
            } else {
                emitter.pair(left, right, 0, escapes);
                asm!(emitter; cmp rax, rcx);
            }
            emitter.jump_if(condition(relation).negated(), exit);
        };
        self.numeric(op, &[left, right], integers, move |emitter, slow| {
            emitter.compare_floats(relation, left, right, exit, slow)
        });
    }

    /// The register that holds a small integer's cell: its own or `spare`. `rcx` gets the cell without its tag.
    fn checked(&mut self, loc: Loc, spare: Gpr, escapes: Escapes) -> Gpr {
        let cell = self.changeable(loc, spare);
        if cell == RCX {
            let again = self.here();
            let other = self.rarely(move |emitter| {
                asm!(emitter; add rcx, INT);
                emitter.follow(RCX, again, escapes.unbound, escapes.operand);
            });
            asm!(self; sub rcx, BYTE INT as i8; test cl, 7; jnz =>other);
        } else {
            self.expect_tag(cell, Tag::Int, RCX, escapes.unbound, escapes.operand);
        }
        cell
    }

    /// The register that holds the cell of a sum: that of its only value, or `total`.
    fn sum(&mut self, expr: &Expr, total: Gpr, escapes: Escapes) -> Gpr {
        let Expr::Apply(function, operands) = expr else {
            let Expr::Value(loc) = expr else {
                self.constant(total, Cell::int(small(expr).unwrap_or(0).into()).bits());
                return total;
            };
            return self.checked(*loc, total, escapes);
        };
        let left = self.sum(&operands[0], total, escapes);
        self.load(total, Place::Register(left));
        let adds = *function == Function::Add;
        match operands[1] {
            Expr::Value(loc) => {
                self.checked(loc, RCX, escapes);
                if adds { asm!(self; add Rq(total), rcx) } else { asm!(self; sub Rq(total), rcx) }
            }
            ref constant => {
                asm!(self; add Rq(total), (small(constant).unwrap_or(0) << TAG_BITS) * if adds { 1 } else { -1 })
            }
        }
        asm!(self; jo =>escapes.result);
        total
    }

    /// Leaves a value or a constant in `rcx`, and keeps `rax`.
    fn leaf(&mut self, expr: &Expr, escapes: Escapes) {
        match expr {
            Expr::Value(loc) => {
                self.checked(*loc, RCX, escapes);
                asm!(self; sar rcx, TAG_BITS as i8);
            }
            Expr::Number(Number::Int(value)) => self.constant(RCX, *value as u64),
            _ => self.jump(escapes.result),
        }
    }

    /// Leaves two values in `rax` and `rcx`. Scratch registers from `depth` on are free.
    fn pair(&mut self, left: &Expr, right: &Expr, depth: usize, escapes: Escapes) {
        match (left, right) {
            (Expr::Apply(..), Expr::Apply(..)) => {
                let kept = Place::in_bank(REGISTER_COUNT + depth);
                self.integer(right, depth, escapes);
                self.store(kept, RAX);
                self.integer(left, depth + 1, escapes);
                self.load(RCX, kept);
            }
            (_, Expr::Apply(..)) => {
                self.integer(right, depth, escapes);
                self.leaf(left, escapes);
                asm!(self; xchg rax, rcx);
            }
            _ => {
                self.integer(left, depth, escapes);
                self.leaf(right, escapes);
            }
        }
    }

    /// Leaves the value of an integral expression in `rax`.
    pub fn integer(&mut self, expr: &Expr, depth: usize, escapes: Escapes) {
        let Expr::Apply(function, operands) = expr else {
            self.leaf(expr, escapes);
            return asm!(self; mov rax, rcx);
        };
        let slow = escapes.result;
        match &operands[..] {
            [left, Expr::Number(Number::Int(divisor @ 2..=0x7fff_ffff))]
                if matches!(function, Function::IntDiv | Function::Mod | Function::Rem) =>
            {
                self.integer(left, depth, escapes);
                return self.divide_by(*function, *divisor as i32, slow);
            }
            [left, Expr::Number(Number::Int(divisor @ 1..))]
                if *function == Function::Mod && divisor.count_ones() == 1 =>
            {
                self.integer(left, depth, escapes);
                self.constant(RCX, *divisor as u64 - 1);
                return asm!(self; and rax, rcx);
            }
            [left, right] => self.pair(left, right, depth, escapes),
            _ => self.integer(&operands[0], depth, escapes),
        }
        match function {
            Function::Add => asm!(self; add rax, rcx; jo =>slow),
            Function::Sub => asm!(self; sub rax, rcx; jo =>slow),
            Function::Mul => asm!(self; imul rax, rcx; jo =>slow),
            Function::Neg => asm!(self; neg rax; jo =>slow),
            Function::Abs => asm!(self; mov rcx, rax; neg rax; jo =>slow; cmovs rax, rcx),
            Function::Min => asm!(self; cmp rax, rcx; cmovg rax, rcx),
            Function::Max => asm!(self; cmp rax, rcx; cmovl rax, rcx),
            Function::And => asm!(self; and rax, rcx),
            Function::Or => asm!(self; or rax, rcx),
            Function::Xor => asm!(self; xor rax, rcx),
            Function::Not => asm!(self; not rax),
            Function::ShiftRight => asm!(self; cmp rcx, 63; ja =>slow; sar rax, cl),
            Function::ShiftLeft => {
                asm!(self; cmp rcx, 62; ja =>slow; mov edx, 1; shl rdx, cl; imul rax, rdx; jo =>slow)
            }
            Function::IntDiv | Function::Mod | Function::Rem => self.divide(*function, slow),
            _ => {}
        }
    }

    /// Divides `rax` by `rcx`, which must be positive.
    fn divide(&mut self, function: Function, slow: DynamicLabel) {
        asm!(self; test rcx, rcx; jle =>slow; cqo; idiv rcx);
        match function {
            Function::Rem => asm!(self; mov rax, rdx),
            Function::Mod => asm!(self; lea rax, [rdx + rcx]; test rdx, rdx; cmovns rax, rdx),
            _ => {}
        }
    }

    /// For a dividend of 32 bits, the high word of its product with 2^64 / `divisor`, rounded up, is the quotient.
    fn divide_by(&mut self, function: Function, divisor: i32, slow: DynamicLabel) {
        if function == Function::Mod && divisor.count_ones() == 1 {
            return asm!(self; and rax, divisor - 1);
        }
        let done = self.label();
        let wide = self.rarely(move |emitter| {
            asm!(emitter; mov ecx, divisor);
            emitter.divide(function, slow);
            emitter.jump(done);
        });
        asm!(self; mov ecx, eax; cmp rcx, rax; jne =>wide; mov rdx, QWORD (u64::MAX / divisor as u64 + 1) as i64; mul rdx);
        if function == Function::IntDiv {
            asm!(self; mov rax, rdx)
        } else {
            asm!(self; imul rdx, rdx, divisor; mov rax, rcx; sub rax, rdx)
        }
        self.place(done);
    }
}
