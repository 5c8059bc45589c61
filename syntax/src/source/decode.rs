//! Turns the bytes that any editor saves into one clean form of text.

use std::sync::Arc;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::{Diagnostic, Location, Source, codes};

/// How much of a file is looked at to tell its encoding, and text from binary data.
const SAMPLE: usize = 4096;

/// Decodes UTF-8, UTF-16, UTF-32 or Windows-1252. Every line of the result, the last too, ends in `\n`.
pub fn decode(name: impl Into<Arc<str>>, bytes: impl Into<Vec<u8>>) -> Result<Source, Diagnostic> {
    let name = name.into();
    let refuse = |message: &str, help: &str| {
        Err(Diagnostic::new(codes::NOT_TEXT, message).at(Location::file(name.clone())).help(help))
    };
    let Some(text) = to_unicode(bytes.into()) else {
        return refuse("this file is binary data, or damaged UTF-16 or UTF-32", "if it is text, save it as UTF-8");
    };
    if looks_binary(&text) {
        return refuse("this file is binary data, not text", "give a source file here");
    }
    if text.len() >= u32::MAX as usize - 1 {
        return refuse("this file holds 4 GiB of text or more", "split it into several files");
    }
    Ok(Source::new(name, with_clean_line_ends(text)))
}

fn to_unicode(mut bytes: Vec<u8>) -> Option<String> {
    match bytes.as_slice() {
        [0xff, 0xfe, 0, 0, rest @ ..] => return utf32(rest, u32::from_le_bytes),
        [0, 0, 0xfe, 0xff, rest @ ..] => return utf32(rest, u32::from_be_bytes),
        [0xff, 0xfe, rest @ ..] => return utf16(rest, UTF_16LE),
        [0xfe, 0xff, rest @ ..] => return utf16(rest, UTF_16BE),
        [0xef, 0xbb, 0xbf, ..] => drop(bytes.drain(..3)),
        [1..=0x7f, 0, 0, 0, ..] => return utf32(&bytes, u32::from_le_bytes),
        [0, 0, 0, 1..=0x7f, ..] => return utf32(&bytes, u32::from_be_bytes),
        _ => {
            if let Some(encoding) = unmarked_utf16(&bytes) {
                return utf16(&bytes, encoding);
            }
        }
    }
    Some(String::from_utf8(bytes).unwrap_or_else(|error| legacy(error.as_bytes())))
}

/// Windows-1252, or UTF-8 into which some was pasted. The former seldom looks like the latter by chance.
fn legacy(bytes: &[u8]) -> String {
    let windows = |bytes| WINDOWS_1252.decode_without_bom_handling(bytes).0;
    let (mut characters, mut strays) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        characters += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        strays += chunk.invalid().len();
    }
    if characters < strays {
        return windows(bytes).into();
    }
    bytes.utf8_chunks().flat_map(|chunk| [chunk.valid().into(), windows(chunk.invalid())]).collect()
}

/// Programs are rich in ASCII, which UTF-16 writes with a zero byte on one side.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let (units, _) = bytes[..bytes.len().min(SAMPLE)].as_chunks::<2>();
    let zeros = |side: usize| units.iter().filter(|unit| unit[side] == 0).count();
    let (first, second) = (zeros(0), zeros(1));
    let (many, few, encoding) = if second > first { (second, first, UTF_16LE) } else { (first, second, UTF_16BE) };
    (many >= units.len().min(2) && many * 8 > units.len() && few * 4 < many).then_some(encoding)
}

fn utf16(bytes: &[u8], encoding: &'static Encoding) -> Option<String> {
    // Byte-minded tools append a one-byte newline or Ctrl-Z.
    let bytes = match bytes {
        [whole @ .., b'\n' | 0x1a] if whole.len() % 2 == 0 => whole,
        _ => bytes,
    };
    encoding.decode_without_bom_handling_and_without_replacement(bytes).map(String::from)
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Option<String> {
    let (units, []) = bytes.as_chunks::<4>() else { return None };
    units.iter().map(|&bytes| char::from_u32(unit(bytes))).collect()
}

/// A stray control character is for the lexer to point at; a tenth of random bytes are such.
fn looks_binary(text: &str) -> bool {
    let sample = &text.as_bytes()[..text.len().min(SAMPLE)];
    let controls = sample.iter().filter(|byte| matches!(byte, 0..=8 | 0x0e..=0x19 | 0x1c..=0x1f | 0x7f)).count();
    controls >= 4 && controls * 40 > sample.len()
}

fn with_clean_line_ends(mut text: String) -> String {
    if let Some(before) = text.trim_end_matches(['\r', '\n']).strip_suffix('\x1a') {
        text.truncate(before.trim_end_matches('\x1a').len());
    }
    if text.contains('\r') {
        // The first is what converting to Windows line ends twice gives.
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
    }
    // Unicode's own line ends count only where there are no others, since an atom may hold them.
    if !text.trim_end_matches('\n').contains('\n') && !text.is_ascii() {
        text = text.replace(['\u{85}', '\u{2028}', '\u{2029}'], "\n");
    }
    if !text.is_empty() && !text.ends_with('\n') {
        text.reserve_exact(1);
        text.push('\n');
    }
    text
}
