//! Quoted text and its escape sequences.

use std::borrow::Cow;

use super::{SyntaxError, SyntaxErrorKind};
use crate::chars::CONTROL_ESCAPES;

/// Reads the quoted text whose opening `'`, `"` or `` ` `` is at `start`. Gives its content and the offset after it.
///
/// With `byte_string`, escapes are bytes, as `pl2wam` writes them: UTF-8 where that is valid, else Latin-1.
pub fn scan_quoted(text: &str, start: usize, byte_string: bool) -> Result<(Cow<'_, str>, usize), SyntaxError> {
    let bytes = text.as_bytes();
    let Some(&quote @ (b'\'' | b'"' | b'`')) = bytes.get(start) else {
        return Err(SyntaxErrorKind::ExpectedTerm.at(start, start));
    };
    let mut content = String::new();
    let mut at = start + 1;
    loop {
        let plain = bytes[at..].iter().take_while(|&&byte| byte != quote && byte != b'\\' && byte != b'\n').count();
        let run = &text[at..at + plain];
        at += plain;
        let (special, next) = match bytes[at..] {
            [] | [b'\n', ..] => return Err(SyntaxErrorKind::UnterminatedQuote(quote.into()).at(start, at)),
            [b'\\', ..] => scan_escape(text, at)?,
            [_, next, ..] if next == quote => (Some(quote.into()), at + 2),
            _ if content.is_empty() => return Ok((run.into(), at + 1)),
            _ => {
                content.push_str(run);
                let decoded = if byte_string { as_utf8(&content) } else { None };
                return Ok((decoded.unwrap_or(content).into(), at + 1));
            }
        };
        content.push_str(run);
        content.extend(special);
        at = next;
    }
}

/// Reads the escape whose backslash is at `start`. One that continues a line stands for no character.
pub(super) fn scan_escape(text: &str, start: usize) -> Result<(Option<char>, usize), SyntaxError> {
    let bad = |end: usize| SyntaxErrorKind::BadEscape.at(start, text.ceil_char_boundary(end));
    let (radix, digits_start) = match text.as_bytes()[start + 1..] {
        [] => return Err(bad(start + 1)),
        [b'\n', ..] => return Ok((None, start + 2)),
        [b'\r', b'\n', ..] => return Ok((None, start + 3)),
        [itself @ (b'\\' | b'\'' | b'"' | b'`'), ..] => return Ok((Some(itself.into()), start + 2)),
        [b'x', ..] => (16, start + 2),
        [b'0'..=b'7', ..] => (8, start + 1),
        [other, ..] => {
            let control = CONTROL_ESCAPES.iter().find(|&&(letter, _)| letter == char::from(other));
            return control.map(|&(_, c)| (Some(c), start + 2)).ok_or_else(|| bad(start + 2));
        }
    };
    let end = digits_end(text, digits_start, radix);
    match u32::from_str_radix(&text[digits_start..end], radix).ok().and_then(char::from_u32) {
        Some(c) if text[end..].starts_with('\\') => Ok((Some(c), end + 1)),
        _ => Err(bad(end)),
    }
}

/// The offset after the digits that start at `start`.
#[inline]
pub(super) fn digits_end(text: &str, start: usize, radix: u32) -> usize {
    start + text.as_bytes()[start..].iter().take_while(|&&byte| char::from(byte).is_digit(radix)).count()
}

fn as_utf8(latin1: &str) -> Option<String> {
    String::from_utf8(latin1.chars().map(|c| u8::try_from(c).ok()).collect::<Option<_>>()?).ok()
}
