//! A predicate as an option names it: `name`, `name/arity`, `name//arity` or `module:name/arity`.

use crate::Indicator;
use std::fmt;
use std::str::FromStr;
use wam_syntax::scan_quoted;

/// What is left out matches anything.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PredicateName {
    pub module: Option<String>,
    pub name: String,
    pub arity: Option<u32>,
}

impl PredicateName {
    pub fn matches(&self, other: Indicator) -> bool {
        self.name == other.name
            && self.arity.is_none_or(|arity| arity == other.arity)
            && self.module.as_ref().is_none_or(|module| module == other.module)
    }
}

impl FromStr for PredicateName {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        parse(text.trim()).ok_or_else(|| format!("`{text}` is not of the form name, name/arity or module:name/arity"))
    }
}

fn parse(text: &str) -> Option<PredicateName> {
    let (first, rest) = atom(text)?;
    let (module, (name, rest)) = match rest.strip_prefix(':') {
        Some(rest) => (Some(first), atom(rest)?),
        None => (None, (first, rest)),
    };
    let arity = match rest.strip_prefix("//") {
        // A grammar rule has two more arguments.
        Some(written) => Some(written.parse::<u32>().ok()?.checked_add(2)?),
        None if rest.is_empty() => None,
        None => Some(rest.strip_prefix('/')?.parse().ok()?),
    };
    Some(PredicateName { module, name, arity })
}

/// Splits an atom from the front of `text`. Shells eat quotes, so a bare name may hold nearly anything.
fn atom(text: &str) -> Option<(String, &str)> {
    if text.starts_with('\'') {
        let (name, end) = scan_quoted(text, 0, false).ok()?;
        return Some((name.into_owned(), &text[end..]));
    }
    let is_word = text.starts_with(char::is_alphanumeric);
    let end_of_word = text.find(':').or_else(|| text.rfind("//")).filter(|_| is_word);
    let end = end_of_word.or_else(|| text.rfind('/')).unwrap_or(text.len());
    let bare = text[..end].trim_end();
    if let Some(inner) = bare.strip_prefix('(').and_then(|bare| bare.strip_suffix(')')) {
        let quoted = inner.starts_with('\'').then(|| scan_quoted(inner, 0, false).ok()).flatten();
        return Some((quoted.map_or(inner.into(), |(name, _)| name.into_owned()), &text[end..]));
    }
    (!bare.is_empty()).then(|| (bare.to_owned(), &text[end..]))
}

impl fmt::Display for PredicateName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(module) = &self.module {
            write!(f, "{module}:")?;
        }
        f.write_str(&self.name)?;
        self.arity.map_or(Ok(()), |arity| write!(f, "/{arity}"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_each_form() {
        for (text, module, name, arity) in [
            ("main", None, "main", None),
            ("join/3", None, "join", Some(3)),
            ("lists:join/3", Some("lists"), "join", Some(3)),
            ("'a/1'/2", None, "a/1", Some(2)),
            ("'my mod':'it''s'/0", Some("my mod"), "it's", Some(0)),
            ("''/0", None, "", Some(0)),
            ("(',')/3", None, ",", Some(3)),
            ("(-->)/2", None, "-->", Some(2)),
            ("::/2", None, "::", Some(2)),
            ("++ /2", None, "++", Some(2)),
            ("//2", None, "/", Some(2)),
            ("///2", None, "//", Some(2)),
            ("m:digits//1", Some("m"), "digits", Some(3)),
            ("'a b'//0", None, "a b", Some(2)),
        ] {
            let expected = PredicateName { module: module.map(String::from), name: name.into(), arity };
            assert_eq!(text.parse(), Ok(expected), "{text}");
        }
    }

    #[test]
    fn refuses_the_rest() {
        for text in ["", "p/", "p/x", "p/-1", "/1", "m:", "'open/1", "'p'q"] {
            assert!(text.parse::<PredicateName>().is_err(), "{text}");
        }
    }
}
