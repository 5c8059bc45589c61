//! The functions that are exact on integers. Each tries machine words first, and big integers if those overflow.

use super::{compare, float};
use crate::store::Number::{self, Big, Float, Int};
use crate::store::{Error, ErrorKind, Result, Store};
use dashu_base::{BitTest, Gcd, Signed};
use dashu_int::IBig;
use std::borrow::Cow;
use std::cmp::Ordering;

/// Making a large integer takes work space, the result, and the result's copy on the heap.
const COPIES: usize = 4;

pub fn type_error(store: &mut Store, class: &'static str, culprit: &Number) -> Error {
    store.number(culprit).map_or_else(|error| error, |culprit| Error::expected(class, culprit))
}

fn widen(number: &Number) -> Option<Cow<'_, IBig>> {
    match number {
        Int(value) => Some(Cow::Owned((*value).into())),
        Big(value) => Some(Cow::Borrowed(value)),
        Float(_) => None,
    }
}

pub fn integer<'a>(store: &mut Store, number: &'a Number) -> Result<Cow<'a, IBig>> {
    widen(number).ok_or_else(|| type_error(store, "integer", number))
}

/// The memory that a number holds beside itself.
pub fn bytes(number: &Number) -> usize {
    if let Big(value) = number { size_of_val(value.as_sign_words().1) } else { 0 }
}

/// Fails unless there is room to make an integer of this many bits.
pub fn check_bits(store: &Store, bits: usize) -> Result<()> {
    store.check_room((bits / 8).saturating_mul(COPIES))
}

/// A function of two integers. `small` gives None to leave the case to `big`.
#[inline(always)]
pub fn on_integers(
    store: &mut Store,
    [x, y]: [&Number; 2],
    small: impl FnOnce(i64, i64) -> Option<i64>,
    big: impl FnOnce(&IBig, &IBig) -> Result<IBig>,
) -> Result<Number> {
    if let (Int(x), Int(y)) = (x, y)
        && let Some(result) = small(*x, *y)
    {
        return Ok(Int(result));
    }
    Ok(big(&*integer(store, x)?, &*integer(store, y)?)?.into())
}

/// A function that gives a float if either operand is one.
#[inline(always)]
fn on_numbers(
    [x, y]: [&Number; 2],
    small: impl FnOnce(i64, i64) -> Option<i64>,
    big: impl FnOnce(&IBig, &IBig) -> IBig,
    inexact: impl FnOnce(f64, f64) -> f64,
) -> Result<Number> {
    match (x, y) {
        (Int(x), Int(y)) if let Some(result) = small(*x, *y) => Ok(Int(result)),
        (Int(_) | Big(_), Int(_) | Big(_)) if let (Some(x), Some(y)) = (widen(x), widen(y)) => Ok(big(&x, &y).into()),
        _ => float::binary(x, y, inexact),
    }
}

#[inline]
pub fn add(x: &Number, y: &Number) -> Result<Number> {
    on_numbers([x, y], i64::checked_add, |x, y| x + y, |x, y| x + y)
}

#[inline]
pub fn subtract(x: &Number, y: &Number) -> Result<Number> {
    on_numbers([x, y], i64::checked_sub, |x, y| x - y, |x, y| x - y)
}

#[inline]
pub fn multiply(store: &Store, x: &Number, y: &Number) -> Result<Number> {
    if let size @ 1.. = bytes(x) + bytes(y) {
        check_bits(store, 8 * size)?;
    }
    on_numbers([x, y], i64::checked_mul, |x, y| x * y, |x, y| x * y)
}

fn divisor(value: &IBig) -> Result<&IBig> {
    if value.is_zero() { Err(float::zero_divisor()) } else { Ok(value) }
}

pub fn quotient(store: &mut Store, x: &Number, y: &Number) -> Result<Number> {
    on_integers(store, [x, y], i64::checked_div, |x, y| Ok(x / divisor(y)?))
}

pub fn remainder(store: &mut Store, x: &Number, y: &Number) -> Result<Number> {
    on_integers(store, [x, y], i64::checked_rem, |x, y| Ok(x % divisor(y)?))
}

/// Whether rounding toward zero, which left `remainder`, rounded up.
fn rounded_up(remainder: &IBig, divisor: &IBig) -> bool {
    !remainder.is_zero() && remainder.sign() != divisor.sign()
}

pub fn floored_quotient(store: &mut Store, x: &Number, y: &Number) -> Result<Number> {
    let small = |x: i64, y: i64| Some(x.checked_div(y)? - i64::from(x % y != 0 && (x ^ y) < 0));
    on_integers(store, [x, y], small, |x, y| {
        let (quotient, remainder) = dashu_base::DivRem::div_rem(x, divisor(y)?);
        Ok(quotient - u8::from(rounded_up(&remainder, y)))
    })
}

pub fn modulo(store: &mut Store, x: &Number, y: &Number) -> Result<Number> {
    let small = |x: i64, y: i64| x.checked_rem(y).map(|rest| if rest != 0 && (rest ^ y) < 0 { rest + y } else { rest });
    on_integers(store, [x, y], small, |x, y| {
        let remainder = x % divisor(y)?;
        Ok(if rounded_up(&remainder, y) { remainder + y } else { remainder })
    })
}

pub fn gcd(store: &mut Store, x: &Number, y: &Number) -> Result<Number> {
    // The crate's `gcd` refuses two zeros.
    let small =
        |x: i64, y: i64| if x | y == 0 { Some(0) } else { x.unsigned_abs().gcd(y.unsigned_abs()).try_into().ok() };
    on_integers(store, [x, y], small, |x, y| Ok(x.gcd(y).into()))
}

pub fn negate(x: &Number) -> Number {
    match x {
        Int(value) => value.checked_neg().map_or_else(|| (-IBig::from(*value)).into(), Int),
        Float(value) => Float(-value),
        Big(value) => (-&**value).into(),
    }
}

pub fn abs(x: &Number) -> Number {
    match x {
        Float(value) => Float(value.abs()),
        _ if compare(x, &Int(0)) == Some(Ordering::Less) => negate(x),
        _ => x.clone(),
    }
}

pub fn sign(x: &Number) -> Number {
    match (x, compare(x, &Int(0))) {
        (_, None) => x.clone(),
        (Float(_), Some(order)) => Float(f64::from(order as i8)),
        (_, Some(order)) => Int(order as i64),
    }
}

/// The operand that lies further in `direction`. What is not a number wins.
pub fn extreme(x: &Number, y: &Number, direction: Ordering) -> Number {
    let first = match compare(x, y) {
        Some(Ordering::Equal) => !matches!(x, Float(_)) || matches!(y, Float(_)),
        Some(order) => order == direction,
        None => matches!(x, Float(value) if value.is_nan()),
    };
    if first { x.clone() } else { y.clone() }
}

pub fn power(store: &mut Store, x: &Number, y: &Number) -> Result<Number> {
    if let (Int(base), Int(exponent)) = (x, y)
        && let Some(result) = u32::try_from(*exponent).ok().and_then(|exponent| base.checked_pow(exponent))
    {
        return Ok(Int(result));
    }
    let (Some(base), Some(exponent)) = (widen(x), widen(y)) else { return float::power(x, y) };
    match x {
        Int(0) if exponent.is_negative() => Err(ErrorKind::Evaluation("undefined").into()),
        Int(-1) if !exponent.bit(0) => Ok(Int(1)),
        Int(-1..=1) => Ok(x.clone()),
        _ if exponent.is_negative() => Err(type_error(store, "float", x)),
        _ => {
            let exponent = usize::try_from(&*exponent).map_err(|_| Error::memory())?;
            check_bits(store, base.bit_len().saturating_mul(exponent))?;
            Ok(base.pow(exponent).into())
        }
    }
}
