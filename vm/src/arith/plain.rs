//! A first attempt at an expression, on numbers that travel in registers. It raises no error; it only gives up.

use super::{Function, on_integers};
use crate::store::{Cell, Number, Store, View};

/// How deep in a term the attempt goes.
const DEPTH: u32 = 8;

#[derive(Clone, Copy)]
pub enum Plain {
    Int(i64),
    Float(f64),
    /// The expression needs the general evaluator.
    Other,
}

impl Plain {
    #[inline(always)]
    pub fn of_term(store: &mut Store, term: Cell) -> Plain {
        Plain::within(store, term, DEPTH)
    }

    #[inline(always)]
    fn within(store: &mut Store, term: Cell, depth: u32) -> Plain {
        match term.view() {
            View::Int(value) => Plain::Int(value),
            View::Float(value) => Plain::Float(value),
            _ => Plain::of_compound(store, term, depth),
        }
    }

    #[inline(never)]
    fn of_compound(store: &mut Store, term: Cell, depth: u32) -> Plain {
        let Some(compound) = term.as_compound().filter(|_| depth > 0) else { return Plain::Other };
        let Some(function) = Function::of(compound.functor) else { return Plain::Other };
        match Plain::within(store, compound.arg(0), depth - 1) {
            Plain::Other => Plain::Other,
            only if compound.arity() == 1 => only.unary(store, function),
            left => left.binary(function, Plain::within(store, compound.arg(1), depth - 1)),
        }
    }

    #[inline(always)]
    pub fn number(self) -> Option<Number> {
        match self {
            Plain::Int(value) => Some(Number::Int(value)),
            Plain::Float(value) => Some(Number::Float(value)),
            Plain::Other => None,
        }
    }

    /// No function of one plain operand is slow, so giving up after it wastes little.
    pub fn unary(self, store: &mut Store, function: Function) -> Plain {
        match self.number().map(|operand| function.apply(store, &[operand])) {
            Some(Ok(Number::Int(value))) => Plain::Int(value),
            Some(Ok(Number::Float(value))) => Plain::Float(value),
            _ => Plain::Other,
        }
    }

    #[inline(always)]
    pub fn binary(self, function: Function, right: Plain) -> Plain {
        let (left, right) = match (self, right) {
            (Plain::Float(left), Plain::Float(right)) => (left, right),
            (Plain::Float(left), Plain::Int(right)) => (left, right as f64),
            (Plain::Int(left), Plain::Float(right)) => (left as f64, right),
            (Plain::Int(left), Plain::Int(right)) if function == Function::Divide => (left as f64, right as f64),
            (Plain::Int(left), Plain::Int(right)) => {
                return on_integers(function, left, right).map_or(Plain::Other, Plain::Int);
            }
            _ => return Plain::Other,
        };
        let value = match function {
            Function::Add => left + right,
            Function::Sub => left - right,
            Function::Mul => left * right,
            Function::Divide => left / right,
            _ => return Plain::Other,
        };
        // A result that is not finite may be an error.
        if value.is_finite() { Plain::Float(value) } else { Plain::Other }
    }
}
