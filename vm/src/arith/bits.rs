//! Integers as endless strings of bits, in two's complement.

use super::exact::{check_bits, integer, negate, on_integers};
use crate::store::Number::{self, Int};
use crate::store::{Error, Result, Store};
use dashu_base::{BitTest, Signed, UnsignedAbs};
use dashu_int::UBig;

pub fn and(store: &mut Store, x: &Number, y: &Number) -> Result<Number> {
    on_integers(store, [x, y], |x, y| Some(x & y), |x, y| Ok(x & y))
}

pub fn or(store: &mut Store, x: &Number, y: &Number) -> Result<Number> {
    on_integers(store, [x, y], |x, y| Some(x | y), |x, y| Ok(x | y))
}

pub fn xor(store: &mut Store, x: &Number, y: &Number) -> Result<Number> {
    on_integers(store, [x, y], |x, y| Some(x ^ y), |x, y| Ok(x ^ y))
}

pub fn shift_left(store: &mut Store, x: &Number, y: &Number) -> Result<Number> {
    match (x, y) {
        (&Int(value), &Int(places @ 0..64)) if (value << places) >> places == value => return Ok(Int(value << places)),
        (&Int(value), &Int(places @ -63..0)) => return Ok(Int(value >> -places)),
        _ => {}
    }
    let (value, places) = (integer(store, x)?, integer(store, y)?);
    let distance = usize::try_from((&*places).unsigned_abs()).unwrap_or(usize::MAX);
    if value.is_zero() {
        Ok(Int(0))
    } else if places.is_negative() {
        Ok((&*value >> distance.min(value.bit_len() + 1)).into())
    } else {
        check_bits(store, value.bit_len().saturating_add(distance))?;
        Ok((&*value << distance).into())
    }
}

pub fn shift_right(store: &mut Store, x: &Number, y: &Number) -> Result<Number> {
    // A float is refused, and must be named as it was given.
    shift_left(store, x, &if let Number::Float(_) = y { y.clone() } else { negate(y) })
}

/// A negative integer has set bits without end.
fn natural(store: &mut Store, x: &Number) -> Result<UBig> {
    match UBig::try_from(integer(store, x)?.into_owned()) {
        Ok(natural) => Ok(natural),
        Err(_) => Err(Error::domain("not_less_than_zero", store.number(x)?)),
    }
}

pub fn highest(store: &mut Store, x: &Number) -> Result<Number> {
    Ok(Int(natural(store, x)?.bit_len() as i64 - 1))
}

pub fn lowest(store: &mut Store, x: &Number) -> Result<Number> {
    Ok(Int(integer(store, x)?.trailing_zeros().map_or(-1, |place| place as i64)))
}

pub fn count(store: &mut Store, x: &Number) -> Result<Number> {
    Ok(Int(natural(store, x)?.count_ones() as i64))
}
