//! Replaces each `@FILE` on a command line with the words in that file, as binutils does.

use std::ffi::OsString;
use std::path::Path;

use wam_syntax::{Diagnostic, Location};

use crate::{Context, Outcome, codes};

/// Files may name each other, so this ends a cycle.
const MAX_FILES: usize = 2000;

impl Context {
    /// Words after `--` belong to the program, and stay as they are. So does one that names no file.
    pub(crate) fn expand_arguments(
        &mut self,
        words: impl DoubleEndedIterator<Item = OsString>,
    ) -> Outcome<Vec<OsString>> {
        let (mut pending, mut expanded, mut files): (Vec<_>, _, _) = (words.rev().collect(), Vec::new(), 0);
        while let Some(word) = pending.pop_if(|word| word != "--") {
            let named = word.to_str().and_then(|word| word.strip_prefix('@')).map(Path::new);
            let Some(path) = named.filter(|path| path.exists()) else {
                expanded.push(word);
                continue;
            };
            let input = self.read(path)?;
            let source = self.decode(input)?;
            files += 1;
            let words =
                if files > MAX_FILES { Err("argument files name each other without end") } else { split(&source.text) };
            let words =
                words.map_err(|why| Diagnostic::new(codes::USAGE, why).at(Location::file(source.name.clone())))?;
            pending.extend(words.into_iter().rev().map(OsString::from));
        }
        expanded.extend(pending.into_iter().rev());
        Ok(expanded)
    }
}

/// Space separates words, except inside single or double quotes or after a backslash.
fn split(text: &str) -> Result<Vec<String>, &'static str> {
    let (mut words, mut word, mut quote) = (Vec::new(), None::<String>, None);
    let mut chars = text.chars();
    while let Some(c) = chars.next() {
        match (c, quote) {
            ('\\', _) => word.get_or_insert_default().extend(chars.next()),
            (_, Some(open)) if c == open => quote = None,
            ('"' | '\'', None) => (quote, _) = (Some(c), word.get_or_insert_default()),
            (_, None) if c.is_whitespace() => words.extend(word.take()),
            _ => word.get_or_insert_default().push(c),
        }
    }
    words.extend(word);
    quote.map_or(Ok(words), |_| Err("a quote in this argument file is not closed"))
}

#[cfg(test)]
mod tests {
    #[test]
    fn quotes_and_backslashes_join_words() {
        let words = super::split("a.wo  'b c.wo'\n-o d\\ e \"'p'/1\" x''y ''").unwrap();
        assert_eq!(words, ["a.wo", "b c.wo", "-o", "d e", "'p'/1", "xy", ""]);
        assert!(super::split("a 'b").is_err());
    }
}
