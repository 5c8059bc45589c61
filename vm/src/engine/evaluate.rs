//! The general case of the IR's arithmetic: first on plain integers and floats, and failing that on any term.

use super::Machine;
use crate::arith::{self, Function, Plain};
use crate::ir::Expr;
use crate::store::{Number, Result};

impl Machine {
    #[inline(always)]
    pub(super) fn evaluate(&mut self, expr: &Expr) -> Result<Number> {
        self.plain(expr).number().map_or_else(|| self.evaluate_any(expr), Ok)
    }

    #[inline(always)]
    fn plain(&mut self, expr: &Expr) -> Plain {
        match expr {
            Expr::Value(loc) => {
                let term = self.read(*loc);
                Plain::of_term(&mut self.runtime.store, term)
            }
            Expr::Number(Number::Float(value)) => Plain::Float(*value),
            Expr::Number(Number::Int(value)) => Plain::Int(*value),
            Expr::Number(Number::Big(_)) => Plain::Other,
            Expr::Apply(function, operands) => self.plain_application(*function, operands),
        }
    }

    fn plain_application(&mut self, function: Function, operands: &[Expr]) -> Plain {
        match operands {
            [left, right] => self.plain(left).binary(function, self.plain(right)),
            [only] => self.plain(only).unary(&mut self.runtime.store, function),
            _ => Plain::Other,
        }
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
