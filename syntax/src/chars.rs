//! The classes of characters that tokens are made of.

/// White space of any script, no-break and zero-width spaces included.
#[inline]
pub fn is_layout(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{180e}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}')
}

/// A character that continues a name or a variable: a letter, a digit, an accent or `_`.
#[inline]
pub fn is_alphanumeric(c: char) -> bool {
    if c.is_ascii() {
        c.is_ascii_alphanumeric() || c == '_'
    } else {
        unicode_ident::is_xid_continue(c) && !is_layout(c)
    }
}

/// `_` or an upper-case letter.
#[inline]
pub fn starts_variable(c: char) -> bool {
    c == '_' || (c.is_uppercase() && unicode_ident::is_xid_start(c))
}

/// A letter that is lower-case or has no case.
#[inline]
pub fn starts_atom(c: char) -> bool {
    unicode_ident::is_xid_start(c) && !c.is_uppercase()
}

/// A character of atoms such as `=..` and `\+`.
#[inline]
pub fn is_symbol(c: char) -> bool {
    matches!(c, '#' | '$' | '&' | '*' | '+' | '-' | '.' | '/' | ':' | '<'..='@' | '\\' | '^' | '~')
}

/// The straight quote that a word processor has turned into `c`.
pub fn straight_quote(c: char) -> Option<char> {
    match c {
        '\u{2018}'..='\u{201b}' => Some('\''),
        '\u{201c}'..='\u{201f}' => Some('"'),
        _ => None,
    }
}

/// The letters of the escapes `\a` to `\r`, and the characters they stand for.
pub(crate) const CONTROL_ESCAPES: [(char, char); 7] =
    [('a', '\x07'), ('b', '\x08'), ('t', '\t'), ('n', '\n'), ('v', '\x0b'), ('f', '\x0c'), ('r', '\r')];

/// Characters that a terminal hides or acts on, the marks that reverse the direction of text among them.
pub fn is_invisible(c: char) -> bool {
    c != ' ' && (c.is_control() || is_layout(c) || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}'))
}

/// Text that is no atom, such as a file name, with its invisible characters spelt out.
pub fn visible(text: &str) -> impl std::fmt::Display {
    use std::fmt::Write;
    std::fmt::from_fn(move |f| {
        text.chars().try_for_each(|c| if is_invisible(c) { write!(f, "\\x{:x}\\", c as u32) } else { f.write_char(c) })
    })
}
