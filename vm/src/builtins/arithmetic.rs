//! The predicates that evaluate and compare numbers.

use super::arguments::{integer, natural, optional};
use super::{Runtime, builtins};
use crate::arith::{Function, compare, evaluate};
use crate::store::{Cell, Error, Number, Result};
use std::cmp::Ordering::{self, Equal, Greater, Less};

builtins! {
    /// `?Result is +Expression` evaluates an expression.
    "is" / 2 => is;
    /// `+X =:= +Y` holds if two expressions have equal values.
    "=:=" / 2 => |runtime, operands| Ok(order(runtime, operands)? == Some(Equal));
    /// `+X =\= +Y` holds if their values differ.
    "=\\=" / 2 => |runtime, operands| Ok(order(runtime, operands)? != Some(Equal));
    /// `+X < +Y` holds if the value of `X` is less.
    "<" / 2 => |runtime, operands| Ok(order(runtime, operands)? == Some(Less));
    /// `+X =< +Y` holds if the value of `X` is less or equal.
    "=<" / 2 => |runtime, operands| Ok(order(runtime, operands)?.is_some_and(Ordering::is_le));
    /// `+X > +Y` holds if the value of `X` is greater.
    ">" / 2 => |runtime, operands| Ok(order(runtime, operands)? == Some(Greater));
    /// `+X >= +Y` holds if the value of `X` is greater or equal.
    ">=" / 2 => |runtime, operands| Ok(order(runtime, operands)?.is_some_and(Ordering::is_ge));
    /// `succ(?N, ?Next)` relates a natural number and the next.
    "succ" / 2 => succ;
    /// `plus(?X, ?Y, ?Sum)` finds any one of three integers from the other two.
    "plus" / 3 => plus;
}

fn is(Runtime { store, .. }: &mut Runtime, [result, expression]: [Cell; 2]) -> Result<bool> {
    let value = evaluate(store, expression)?;
    let value = store.number(&value)?;
    Ok(store.unify(result, value))
}

fn order(Runtime { store, .. }: &mut Runtime, [left, right]: [Cell; 2]) -> Result<Option<Ordering>> {
    Ok(compare(&evaluate(store, left)?, &evaluate(store, right)?))
}

fn succ(runtime: &mut Runtime, [number, next]: [Cell; 2]) -> Result<bool> {
    optional(number, natural)?;
    Ok(optional(next, natural)? != Some(0) && plus(runtime, [number, Cell::int(1), next])?)
}

fn plus(Runtime { store, .. }: &mut Runtime, terms @ [x, y, sum]: [Cell; 3]) -> Result<bool> {
    terms.into_iter().try_for_each(|term| optional(term, integer).map(drop))?;
    let (unknown, function, operands): (_, _, [Number; 2]) = match terms.map(Cell::as_number) {
        [Some(x), Some(y), _] => (sum, Function::Add, [x, y]),
        [Some(x), None, Some(sum)] => (y, Function::Sub, [sum, x]),
        [None, Some(y), Some(sum)] => (x, Function::Sub, [sum, y]),
        _ => return Err(Error::instantiation()),
    };
    let value = function.apply(store, &operands)?;
    let value = store.number(&value)?;
    Ok(store.unify(unknown, value))
}
