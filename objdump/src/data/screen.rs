//! Refuses the YAML that would cost its parser far more than its size.
//!
//! The parser takes quadratic time over nested brackets, and copies an anchor's value for each alias. A description
//! needs neither.

use wam_syntax::Span;

const MAX_NESTING: usize = 32;

/// The first bracket that is nested too deeply, or the first alias, outside strings and comments.
pub fn screen(text: &str) -> Result<(), (Span, String)> {
    let mut bytes = text.bytes().enumerate();
    let (mut depth, mut previous, mut at_value) = (0usize, b'\n', true);
    while let Some((at, byte)) = bytes.next() {
        let refuse = |message| Err((Span::new(at, at + 1), message));
        let skip_to = |bytes: &mut dyn Iterator<Item = (usize, u8)>, end: u8| {
            while let Some((_, next)) = bytes.next().filter(|&(_, next)| next != end) {
                if next == b'\\' && end == b'"' {
                    bytes.next();
                }
            }
        };
        match byte {
            b'#' if previous.is_ascii_whitespace() => {
                skip_to(&mut bytes, b'\n');
                at_value = true;
                continue;
            }
            // A doubled single quote reads as two strings in a row.
            b'"' | b'\'' if at_value => skip_to(&mut bytes, byte),
            b'*' if at_value => return refuse("YAML aliases, which start with `*`, are not supported".into()),
            b'[' | b'{' if depth == MAX_NESTING => {
                return refuse(format!("brackets are nested more than {MAX_NESTING} deep"));
            }
            b'[' | b'{' => (depth, at_value) = (depth + 1, true),
            b']' | b'}' => depth = depth.saturating_sub(1),
            b',' | b':' | b'\n' => at_value = true,
            b' ' | b'\t' | b'-' | b'?' => {}
            _ => at_value = false,
        }
        previous = byte;
    }
    Ok(())
}
