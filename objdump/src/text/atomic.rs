//! Atoms, floats and other text from a file, in forms that read back and that no terminal acts on.

use std::fmt::{self, Display};
use wam_syntax::{needs_quotes, quoted};

/// Bare if it is a plain word or `[]`. Symbols are quoted too, so that they never merge with the `:` or `/` beside them.
pub fn atom(name: &str) -> impl Display {
    let is_word = name.starts_with(|first: char| first.is_ascii_lowercase())
        && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
    fmt::from_fn(move |f| if is_word || name == "[]" { f.write_str(name) } else { in_quotes(name).fmt(f) })
}

pub fn in_quotes(name: &str) -> impl Display {
    fmt::from_fn(move |f| match needs_quotes(name) {
        true => quoted(name).fmt(f),
        false => write!(f, "'{}'", name.replace('\\', "\\\\")),
    })
}

/// The fewest digits that read back to the same value.
pub fn float(value: f64) -> String {
    if !value.is_finite() {
        return wam_syntax::float(value).to_string();
    }
    let shortest = format!("{value:?}");
    if shortest.contains('.') { shortest } else { shortest.replace('e', ".0e") }
}

/// The first `most` characters of `text`, with a mark if there were more.
pub fn clipped(text: &str, most: usize) -> String {
    text.char_indices().nth(most).map_or_else(|| text.into(), |(end, _)| format!("{}...", &text[..end]))
}
