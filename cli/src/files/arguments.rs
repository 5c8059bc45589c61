//! Replaces each `@FILE` on a command line with the words in that file, as binutils does.

use std::ffi::OsString;
use std::path::Path;

use wam_syntax::chars::{is_layout, straight_quote};
use wam_syntax::codes::CURLY_QUOTE;
use wam_syntax::limits::{MAX_ARGUMENT_BYTES, MAX_ARGUMENT_FILES};
use wam_syntax::{Diagnostic, Location, Source, Span};

use crate::{Context, Outcome, codes};

impl Context {
    /// Words after `--` belong to the program, and stay as they are. So does one that names no file.
    pub(crate) fn expand_arguments(
        &mut self,
        words: impl DoubleEndedIterator<Item = OsString>,
    ) -> Outcome<Vec<OsString>> {
        let (mut pending, mut expanded): (Vec<_>, _) = (words.rev().collect(), Vec::new());
        let (mut files, mut bytes) = (0, 0);
        while let Some(word) = pending.pop_if(|word| word != "--") {
            let named = word.to_str().and_then(|word| word.strip_prefix('@')).map(Path::new);
            let Some(path) = named.filter(|path| path.exists()) else {
                expanded.push(word);
                continue;
            };
            let input = self.read(path)?;
            (files, bytes) = (files + 1, bytes + input.bytes.len());
            if files > MAX_ARGUMENT_FILES || bytes > MAX_ARGUMENT_BYTES {
                let size = MAX_ARGUMENT_BYTES >> 20;
                let message = format!("argument files pass the limit of {MAX_ARGUMENT_FILES} files or {size} MiB");
                let fault = Diagnostic::new(codes::USAGE, message).at(Location::file(input.name));
                return Err(fault.help("look for files that name each other without end").into());
            }
            pending.extend(split(&self.decode(input)?)?.into_iter().rev().map(OsString::from));
        }
        expanded.extend(pending.into_iter().rev());
        Ok(expanded)
    }
}

/// Space separates words, except inside single or double quotes or after a backslash.
fn split(source: &Source) -> Result<Vec<String>, Diagnostic> {
    let (mut words, mut word, mut quote) = (Vec::new(), None::<String>, None);
    let place = |at: usize, c: char| source.location(Span::new(at, at + c.len_utf8()));
    let mut chars = source.text.char_indices();
    while let Some((at, c)) = chars.next() {
        match (c, quote) {
            ('\\', _) => word.get_or_insert_default().extend(chars.next().map(|(_, c)| c)),
            (_, Some((_, open))) if c == open => quote = None,
            ('"' | '\'', None) => (quote, _) = (Some((at, c)), word.get_or_insert_default()),
            (_, None) if is_layout(c) => words.extend(word.take()),
            // Inside a word it may be an apostrophe.
            (_, None)
                if word.as_ref().is_none_or(|word| word.ends_with('='))
                    && let Some(straight) = straight_quote(c) =>
            {
                let fault = Diagnostic::new(CURLY_QUOTE, format!("the curly quote {c} is not a quotation mark"));
                return Err(fault.at(place(at, c)).help(format!("replace it with the straight quote {straight}")));
            }
            _ => word.get_or_insert_default().push(c),
        }
    }
    words.extend(word);
    let Some((at, c)) = quote else { return Ok(words) };
    Err(Diagnostic::new(codes::USAGE, "a quote in this argument file is not closed").at(place(at, c)))
}

#[cfg(test)]
mod tests {
    #[test]
    fn quotes_and_backslashes_join_words() {
        let split = |text: &str| super::split(&wam_syntax::Source::new("args", text));
        let words = split("a.wo  'b c.wo'\n-o\u{a0}d\\ e \"'p'/1\" x''y '' it’s").unwrap();
        assert_eq!(words, ["a.wo", "b c.wo", "-o", "d e", "'p'/1", "xy", "", "it’s"]);
        assert!(split("a 'b").is_err());
    }
}
