//! Number tokens.

use super::lexer::skip_layout;
use super::quoted::{digits_end, scan_escape};
use super::{SyntaxError, SyntaxErrorKind};
use crate::{IBig, Number};

/// Reads the unsigned number that starts at `start`. Gives it and the offset after it; `-number` negates it.
///
/// As in SWI-Prolog, `1.0Inf` is infinity and `1.5NaN` is the NaN with the fraction bits of 1.5.
#[inline(always)]
pub fn scan_number(text: &str, start: usize) -> Result<(Number, usize), SyntaxError> {
    match plain_integer(text.as_bytes().get(start..).unwrap_or_default()) {
        Some((value, length)) => Ok((Number::Integer(value), start + length)),
        None => scan_any_number(text, start),
    }
}

/// The commonest number and its length: a few decimal digits, and nothing after them that may continue a number.
#[inline(always)]
fn plain_integer(bytes: &[u8]) -> Option<(i64, usize)> {
    let mut value = 0;
    for (length, &byte) in bytes.iter().enumerate().take(i64::MAX.ilog10() as usize) {
        match byte {
            b'0'..=b'9' => value = value * 10 + i64::from(byte - b'0'),
            b'.' | b'\'' | b'a'..=b'z' => return None,
            _ => return (length > 0).then_some((value, length)),
        }
    }
    None
}

fn scan_any_number(text: &str, start: usize) -> Result<(Number, usize), SyntaxError> {
    let bytes = text.as_bytes();
    match *bytes.get(start..).unwrap_or_default() {
        [b'0', b'\'', ..] => return character_code(text, start),
        [b'0', letter @ (b'x' | b'o' | b'b'), digit, ..] if char::from(digit).is_digit(radix(letter)) => {
            let end = digits_end(text, start + 2, radix(letter));
            return Ok((integer(&text[start + 2..end], radix(letter)), end));
        }
        [b'0'..=b'9', ..] => {}
        _ => return Err(SyntaxErrorKind::NotANumber.at(start, start)),
    }
    let end = digits_end(text, start, 10);
    let [b'.', b'0'..=b'9', ..] = bytes[end..] else { return Ok((integer(&text[start..end], 10), end)) };
    let end = digits_end(text, end + 1, 10);
    let end = match bytes[end..] {
        [b'e' | b'E', b'0'..=b'9', ..] | [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => digits_end(text, end + 2, 10),
        _ => end,
    };
    match text[start..end].parse::<f64>() {
        Ok(1.0) if text[end..].starts_with("Inf") => Ok((Number::Float(f64::INFINITY), end + 3)),
        Ok(value) if value > 1.0 && value < 2.0 && text[end..].starts_with("NaN") => {
            Ok((Number::Float(f64::from_bits(value.to_bits() | f64::INFINITY.to_bits())), end + 3))
        }
        Ok(value) if value.is_finite() => Ok((Number::Float(value), end)),
        _ => Err(SyntaxErrorKind::FloatOverflow.at(start, end)),
    }
}

/// Reads a whole text as `number_codes/2` does: layout, perhaps a sign, a number, and nothing more.
pub fn parse_number(text: &str) -> Result<Number, SyntaxError> {
    let sign = skip_layout(text, 0)?;
    let negative = text[sign..].starts_with('-');
    let start = if negative { skip_layout(text, sign + 1)? } else { sign + usize::from(text[sign..].starts_with('+')) };
    let (number, end) = scan_number(text, start)?;
    if end < text.len() {
        return Err(SyntaxErrorKind::NotANumber.at(sign, text.len()));
    }
    Ok(if negative { -number } else { number })
}

fn radix(letter: u8) -> u32 {
    match letter {
        b'x' => 16,
        b'o' => 8,
        _ => 2,
    }
}

#[inline]
fn integer(digits: &str, radix: u32) -> Number {
    match i64::from_str_radix(digits, radix) {
        Ok(value) => Number::Integer(value),
        Err(_) => Number::BigInteger(IBig::from_str_radix(digits, radix).expect("the digits have been checked")),
    }
}

/// Reads `0'c`. Where no character follows but a quoted atom can, as in `0''`, the number is just the `0`.
fn character_code(text: &str, start: usize) -> Result<(Number, usize), SyntaxError> {
    let at = start + 2;
    let (character, end) = match text[at..].chars().next() {
        None | Some('\n') => return Err(SyntaxErrorKind::BadCharacterCode.at(start, at)),
        Some('\\') => scan_escape(text, at)?,
        Some('\'') => (text[at..].starts_with("''").then_some('\''), at + 2),
        Some(c) => (Some(c), at + c.len_utf8()),
    };
    Ok(character.map_or((Number::Integer(0), start + 1), |c| (Number::Integer(c as i64), end)))
}
