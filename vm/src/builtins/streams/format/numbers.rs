//! The directives that write numbers.

use crate::builtins::streams::write::push_decimal;
use crate::store::{Cell, Error, Number, Result, Store};
use dashu_int::IBig;
use std::fmt::Write;

const DEFAULT_DIGITS: usize = 6;
const DEFAULT_RADIX: usize = 8;
/// Past this many digits, every float has only zeros.
const MOST_DIGITS: usize = 1100;

/// `~d` and `~D`, whose count puts in a decimal point, and `~r` and `~R`, whose count is the radix.
pub fn integer(
    store: &mut Store,
    text: &mut String,
    number: &Number,
    letter: char,
    count: Option<usize>,
) -> Result<()> {
    let value = match number {
        Number::Int(value) if letter == 'd' && count.is_none() => {
            push_decimal(text, *value);
            return Ok(());
        }
        Number::Int(value) => IBig::from(*value),
        Number::Big(value) => (**value).clone(),
        Number::Float(value) => return Err(Error::expected("integer", store.float(*value)?)),
    };
    match (letter, count.unwrap_or(DEFAULT_RADIX)) {
        ('d' | 'D', _) => with_point(text, value, count.unwrap_or(0), letter == 'D'),
        ('r', radix @ 2..=36) => _ = write!(text, "{}", value.in_radix(radix as _)),
        (_, radix @ 2..=36) => _ = write!(text, "{:#}", value.in_radix(radix as _)),
        (_, radix) => return Err(Error::domain("radix", Cell::int(radix.min(Cell::MAX_INT as usize) as i64))),
    }
    Ok(())
}

fn with_point(text: &mut String, value: IBig, decimals: usize, grouped: bool) {
    let written = value.to_string();
    let digits = written.trim_start_matches('-');
    text.push_str(&written[..written.len() - digits.len()]);
    let (whole, fraction) = digits.split_at(digits.len().saturating_sub(decimals));
    if whole.is_empty() {
        text.push('0');
    }
    for (index, digit) in whole.char_indices() {
        if grouped && index > 0 && (whole.len() - index) % 3 == 0 {
            text.push(',');
        }
        text.push(digit);
    }
    if decimals > 0 {
        text.push('.');
        zeros(text, decimals - fraction.len());
        text.push_str(fraction);
    }
}

fn zeros(text: &mut String, count: usize) {
    text.extend(std::iter::repeat_n('0', count));
}

/// `~e`, `~f` and `~g`, as C's `printf` has them. `~f` keeps an integer exact.
pub fn real(text: &mut String, number: &Number, letter: char, count: Option<usize>) {
    let (start, digits) = (text.len(), count.unwrap_or(DEFAULT_DIGITS));
    let mut exact = |integer: &dyn std::fmt::Display| {
        _ = write!(text, "{integer}{}", if digits > 0 { "." } else { "" });
        zeros(text, digits);
    };
    let value = match number {
        Number::Int(value) if letter == 'f' => return exact(value),
        Number::Big(value) if letter == 'f' => return exact(value),
        Number::Int(value) => *value as f64,
        Number::Big(value) => value.to_f64().value(),
        Number::Float(value) => *value,
    };
    match letter {
        _ if !value.is_finite() => text.push_str(&value.to_string().to_lowercase()),
        'f' => fixed(text, value, digits),
        'e' | 'E' => {
            let exponent = mantissa(text, value, digits);
            _ = write!(text, "e{exponent:+03}");
        }
        _ => general(text, value, digits.clamp(1, MOST_DIGITS)),
    }
    if letter.is_ascii_uppercase() {
        text[start..].make_ascii_uppercase();
    }
}

fn fixed(text: &mut String, value: f64, digits: usize) {
    _ = write!(text, "{value:.*}", digits.min(MOST_DIGITS));
    zeros(text, digits.saturating_sub(MOST_DIGITS));
}

/// Writes the part before the exponent, and returns the exponent.
fn mantissa(text: &mut String, value: f64, digits: usize) -> i64 {
    _ = write!(text, "{value:.*e}", digits.min(MOST_DIGITS));
    let mark = text.rfind('e').expect("a finite float has an exponent");
    let exponent = text[mark + 1..].parse().unwrap_or(0);
    text.truncate(mark);
    zeros(text, digits.saturating_sub(MOST_DIGITS));
    exponent
}

fn general(text: &mut String, value: f64, significant: usize) {
    let start = text.len();
    let exponent = mantissa(text, value, significant - 1);
    let is_moderate = (-4..significant as i64).contains(&exponent);
    if is_moderate {
        text.truncate(start);
        fixed(text, value, (significant as i64 - 1 - exponent) as usize);
    }
    if text[start..].contains('.') {
        text.truncate(text.trim_end_matches('0').trim_end_matches('.').len());
    }
    if !is_moderate {
        _ = write!(text, "e{exponent:+03}");
    }
}
