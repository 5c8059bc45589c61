//! Arithmetic: the evaluable functions, evaluating terms, and comparing numbers.

mod bits;
mod evaluate;
mod exact;
mod float;
mod plain;
mod small;
mod table;

pub use evaluate::evaluate;
pub use plain::Plain;
pub use small::on_integers;
pub use table::Function;

use crate::store::Number;
use std::cmp::Ordering;

/// Compares by value. An integer meets a float as the nearest float. None if either is not a number.
#[inline]
pub fn compare(left: &Number, right: &Number) -> Option<Ordering> {
    use Number::{Big, Float, Int};
    match (left, right) {
        (Int(left), Int(right)) => Some(left.cmp(right)),
        (Float(left), Float(right)) => left.partial_cmp(right),
        (Int(left), Float(right)) => (*left as f64).partial_cmp(right),
        (Float(left), Int(right)) => left.partial_cmp(&(*right as f64)),
        (Big(left), Big(right)) => Some(left.cmp(right)),
        (Big(big), other) => compare_big(big, other),
        (other, Big(big)) => compare_big(big, other).map(Ordering::reverse),
    }
}

fn compare_big(big: &dashu_int::IBig, other: &Number) -> Option<Ordering> {
    match other {
        // An integer too large for a float is still finite.
        Number::Float(other) if other.is_infinite() => 0.0.partial_cmp(other),
        Number::Float(other) => big.to_f64().value().partial_cmp(other),
        _ => Some(big.cmp(&dashu_int::IBig::ZERO)),
    }
}
