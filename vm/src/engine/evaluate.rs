//! The general case of the IR's arithmetic: first on plain integers and floats, and failing that on any term.

use super::Machine;
use crate::arith::{self, Function};
use crate::ir::Expr;
use crate::store::{Number, Result, View};

/// A number that travels in registers, or else word that the expression needs more.
#[derive(Clone, Copy)]
enum Plain {
    Int(i64),
    Float(f64),
    Other,
}

impl Plain {
    /// A result that is not finite may be an error.
    #[inline(always)]
    fn finite(value: f64) -> Plain {
        if value.is_finite() { Plain::Float(value) } else { Plain::Other }
    }
}

impl Machine {
    #[inline(always)]
    pub(super) fn evaluate(&mut self, expr: &Expr) -> Result<Number> {
        match self.plain(expr) {
            Plain::Int(value) => Ok(Number::Int(value)),
            Plain::Float(value) => Ok(Number::Float(value)),
            Plain::Other => self.evaluate_any(expr),
        }
    }

    #[inline(always)]
    fn plain(&self, expr: &Expr) -> Plain {
        match expr {
            Expr::Value(loc) => match self.read(*loc).view() {
                View::Float(value) => Plain::Float(value),
                View::Int(value) => Plain::Int(value),
                _ => Plain::Other,
            },
            Expr::Number(Number::Float(value)) => Plain::Float(*value),
            Expr::Number(Number::Int(value)) => Plain::Int(*value),
            Expr::Apply(function @ (Function::Add | Function::Sub | Function::Mul | Function::Divide), operands) => {
                self.plain_pair(*function, &operands[0], &operands[1])
            }
            _ => Plain::Other,
        }
    }

    fn plain_pair(&self, function: Function, left: &Expr, right: &Expr) -> Plain {
        let (left, right) = match (self.plain(left), self.plain(right)) {
            (Plain::Float(left), Plain::Float(right)) => (left, right),
            (Plain::Float(left), Plain::Int(right)) => (left, right as f64),
            (Plain::Int(left), Plain::Float(right)) => (left as f64, right),
            (Plain::Int(left), Plain::Int(right)) => {
                return arith::on_integers(function, left, right).map_or(Plain::Other, Plain::Int);
            }
            _ => return Plain::Other,
        };
        Plain::finite(match function {
            Function::Add => left + right,
            Function::Sub => left - right,
            Function::Mul => left * right,
            _ => left / right,
        })
    }

    #[inline(never)]
    fn evaluate_any(&mut self, expr: &Expr) -> Result<Number> {
        match expr {
            Expr::Value(loc) => {
                let term = self.read(*loc);
                arith::evaluate(&mut self.runtime.store, term)
            }
            Expr::Number(number) => Ok(number.clone()),
            Expr::Apply(function, operands) => match &operands[..] {
                [left, right] => {
                    let operands = [self.evaluate(left)?, self.evaluate(right)?];
                    function.apply(&mut self.runtime.store, &operands)
                }
                [only] => self.evaluate(only).and_then(|operand| function.apply(&mut self.runtime.store, &[operand])),
                _ => function.apply(&mut self.runtime.store, &[]),
            },
        }
    }
}
