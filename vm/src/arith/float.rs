//! The functions on floats. Finite operands give a finite result or an evaluation error.

use super::exact::type_error;
use crate::store::Number::{self, Big, Float, Int};
use crate::store::{Error, ErrorKind, Result, Store};
use dashu_base::{BitTest, Signed};
use dashu_int::IBig;

/// An integer cut to this many bits still fixes the nearest float.
const LEADING_BITS: usize = 128;

pub fn zero_divisor() -> Error {
    ErrorKind::Evaluation("zero_divisor").into()
}

fn undefined() -> Error {
    ErrorKind::Evaluation("undefined").into()
}

#[inline(always)]
fn convert(number: &Number) -> Result<f64> {
    match number {
        Float(value) => Ok(*value),
        Int(value) => Ok(*value as f64),
        Big(value) => checked(value.to_f64().value(), &[]),
    }
}

/// An infinity, or what is not a number, may pass through a function but not arise in it.
#[inline(always)]
fn checked(result: f64, operands: &[f64]) -> Result<f64> {
    if result.is_finite() || operands.iter().any(|operand| operand.is_nan()) {
        Ok(result)
    } else if result.is_nan() {
        Err(undefined())
    } else if operands.iter().any(|operand| operand.is_infinite()) {
        Ok(result)
    } else {
        Err(ErrorKind::Evaluation("float_overflow").into())
    }
}

#[inline(always)]
pub fn unary(x: &Number, function: impl FnOnce(f64) -> f64) -> Result<Number> {
    let x = convert(x)?;
    checked(function(x), &[x]).map(Float)
}

#[inline(always)]
pub fn binary(x: &Number, y: &Number, function: impl FnOnce(f64, f64) -> f64) -> Result<Number> {
    let (x, y) = (convert(x)?, convert(y)?);
    checked(function(x, y), &[x, y]).map(Float)
}

/// A function that is infinite only where it has no value.
pub fn with_poles(x: &Number, function: fn(f64) -> f64) -> Result<Number> {
    unary(x, |x| Some(function(x)).filter(|result| !result.is_infinite() || x.is_infinite()).unwrap_or(f64::NAN))
}

/// The integer's first bits as a float, and how many bits were dropped.
fn leading(value: &IBig) -> (f64, usize) {
    let dropped = value.bit_len().saturating_sub(LEADING_BITS);
    ((value >> dropped).to_f64().value(), dropped)
}

#[inline]
pub fn divide(x: &Number, y: &Number) -> Result<Number> {
    match (x, y) {
        (_, Int(0) | Float(0.0)) => Err(zero_divisor()),
        // The quotient may fit a float though the operands do not.
        (Big(x), Big(y)) => {
            let ((x, x_dropped), (y, y_dropped)) = (leading(x), leading(y));
            let half_scale = ((x_dropped as f64 - y_dropped as f64) / 2.0).floor();
            let rest = x_dropped as f64 - y_dropped as f64 - half_scale;
            checked(x / y * half_scale.exp2() * rest.exp2(), &[]).map(Float)
        }
        _ => binary(x, y, |x, y| x / y),
    }
}

pub fn power(x: &Number, y: &Number) -> Result<Number> {
    binary(x, y, |x, y| if x == 0.0 && y < 0.0 { f64::NAN } else { x.powf(y) })
}

pub fn angle(y: &Number, x: &Number) -> Result<Number> {
    binary(y, x, |y, x| if y == 0.0 && x == 0.0 { f64::NAN } else { y.atan2(x) })
}

/// It takes integers too large for a float.
pub fn logarithm(x: &Number, function: fn(f64) -> f64) -> Result<Number> {
    match x {
        Big(value) if value.is_positive() && convert(x).is_err() => {
            let (leading, dropped) = leading(value);
            Ok(Float(function(leading) + dropped as f64 * function(2.0)))
        }
        _ => with_poles(x, function),
    }
}

pub fn logarithm_to_base(base: &Number, x: &Number) -> Result<Number> {
    let (base, x) = (logarithm(base, f64::ln)?, logarithm(x, f64::ln)?);
    binary(&x, &base, |x, base| if base == 0.0 { f64::NAN } else { x / base })
}

fn float(store: &mut Store, x: &Number) -> Result<f64> {
    if let Float(value) = x { Ok(*value) } else { Err(type_error(store, "float", x)) }
}

pub fn part(store: &mut Store, x: &Number, function: fn(f64) -> f64) -> Result<Number> {
    unary(&Float(float(store, x)?), function)
}

/// The floor of `x + 1/2`, without the error of that addition.
pub fn round_half_up(x: f64) -> f64 {
    if x - x.floor() >= 0.5 { x.ceil() } else { x.floor() }
}

#[inline]
pub fn to_integer(store: &mut Store, x: &Number, round: impl FnOnce(f64) -> f64) -> Result<Number> {
    let whole = round(float(store, x)?);
    if whole.abs() < i64::MAX as f64 {
        return Ok(Int(whole as i64));
    }
    IBig::try_from(whole).map(Number::from).map_err(|_| undefined())
}

pub fn nearest_integer(store: &mut Store, x: &Number) -> Result<Number> {
    if let Float(_) = x { to_integer(store, x, f64::round) } else { Ok(x.clone()) }
}
