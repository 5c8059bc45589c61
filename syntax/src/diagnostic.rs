//! Located messages with stable codes, which every tool reports in one form.

use std::fmt;
use std::sync::Arc;

use crate::codes::TOO_MANY_ERRORS;
use crate::limits::MAX_REPORTED_FAULTS;

/// The stable name of a kind of diagnostic, such as `V004`. Its letter names the phase that reports it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Code {
    pub id: &'static str,
    pub severity: Severity,
    /// One line on what the diagnostic means.
    pub summary: &'static str,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Severity {
    Note,
    Warning,
    Error,
}

/// Declares a crate's diagnostic codes as constants, and `ALL`, the list of them.
#[macro_export]
macro_rules! codes {
    ($($name:ident = $id:literal, $severity:ident, $summary:literal;)*) => {
        $(
            #[doc = $summary]
            pub const $name: $crate::Code =
                $crate::Code { id: $id, severity: $crate::Severity::$severity, summary: $summary };
        )*
        pub const ALL: &[$crate::Code] = &[$($name),*];
    };
}

/// A stretch of one line of a file. Lines and columns count characters from 1; 0 means unknown.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Location {
    pub file: Arc<str>,
    pub line: u32,
    pub column: u32,
    pub width: u32,
}

impl Location {
    /// A whole file, for faults that have no line.
    pub fn file(name: impl Into<Arc<str>>) -> Self {
        Location { file: name.into(), line: 0, column: 0, width: 0 }
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.line, self.column) {
            (0, _) => write!(f, "{}", self.file),
            (line, 0) => write!(f, "{}:{line}", self.file),
            (line, column) => write!(f, "{}:{line}:{column}", self.file),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub code: Code,
    pub message: String,
    pub location: Option<Location>,
    /// Other places that explain the fault, each with a few words.
    pub related: Vec<(Location, String)>,
    /// What to do about it.
    pub help: Option<String>,
}

impl Diagnostic {
    pub fn new(code: Code, message: impl Into<String>) -> Self {
        Diagnostic { code, message: message.into(), location: None, related: Vec::new(), help: None }
    }

    #[must_use]
    pub fn at(mut self, location: impl Into<Option<Location>>) -> Self {
        self.location = location.into();
        self
    }

    #[must_use]
    pub fn also(mut self, location: impl Into<Option<Location>>, note: impl Into<String>) -> Self {
        self.related.extend(location.into().map(|location| (location, note.into())));
        self
    }

    #[must_use]
    pub fn help(mut self, advice: impl Into<String>) -> Self {
        self.help = Some(advice.into());
        self
    }

    pub fn is_error(&self) -> bool {
        self.code.severity == Severity::Error
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(location) = &self.location {
            write!(f, "{location}: ")?;
        }
        write!(f, "{} [{}]", self.message, self.code.id)
    }
}

impl std::error::Error for Diagnostic {}

/// What a phase made, unless it met an error, and all that it has to say.
#[derive(Debug)]
pub struct Reported<T> {
    pub value: Option<T>,
    pub diagnostics: Vec<Diagnostic>,
}

impl<T> Reported<T> {
    /// Keeps `value` only if none of `diagnostics` is an error.
    pub fn new(value: T, diagnostics: Vec<Diagnostic>) -> Self {
        let value = (!diagnostics.iter().any(Diagnostic::is_error)).then_some(value);
        Reported { value, diagnostics }
    }
}

/// What a reader has to say of one text. It keeps a limited number, so that a wrong file costs little to refuse.
#[derive(Debug, Default)]
pub struct Diagnostics {
    kept: Vec<Diagnostic>,
    errors: usize,
    others: usize,
    /// Where reading was given up, and why.
    end: Option<Diagnostic>,
}

impl Diagnostics {
    pub fn push(&mut self, diagnostic: Diagnostic) {
        let count = if diagnostic.is_error() { &mut self.errors } else { &mut self.others };
        *count += 1;
        if *count <= MAX_REPORTED_FAULTS as usize {
            self.kept.push(diagnostic);
        } else if diagnostic.is_error() {
            self.overflow(diagnostic.location);
        }
    }

    /// Says that there are too many errors to go on after `location`.
    pub fn overflow(&mut self, location: Option<Location>) {
        let fault = Diagnostic::new(TOO_MANY_ERRORS, "there are too many errors; the rest are not reported");
        self.end.get_or_insert(fault.at(location).help("fix the first ones, and check that this is the right file"));
    }

    /// Whether the reader should stop.
    pub fn has_overflowed(&self) -> bool {
        self.end.is_some()
    }

    pub fn error_count(&self) -> usize {
        self.errors
    }

    /// Puts them in the order of the lines of each file, whichever phase found them.
    pub fn sort(&mut self) {
        self.kept.sort_by_cached_key(|it| it.location.as_ref().map(|at| (at.file.clone(), at.line, at.column)));
    }

    /// Keeps `value` only if there was no error.
    pub fn finish<T>(mut self, value: T) -> Reported<T> {
        self.kept.extend(self.end);
        Reported::new(value, self.kept)
    }
}

impl Extend<Diagnostic> for Diagnostics {
    fn extend<I: IntoIterator<Item = Diagnostic>>(&mut self, diagnostics: I) {
        diagnostics.into_iter().for_each(|diagnostic| self.push(diagnostic));
    }
}

/// Comparing two words takes the product of their lengths, and nobody types a longer one.
const LONGEST_MISSPELLING: usize = 80;

/// The candidate that `word` is most likely a misspelling of.
pub fn near_miss<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let count = |word: &str| word.chars().take(2 * LONGEST_MISSPELLING).count();
    let length = Some(count(word)).filter(|&length| length <= LONGEST_MISSPELLING)?;
    let tolerance = (length / 3).clamp(1, 3);
    candidates
        .into_iter()
        .filter(|candidate| *candidate != word && count(candidate).abs_diff(length) <= tolerance)
        .map(|candidate| (strsim::osa_distance(word, candidate), candidate))
        .filter(|&(distance, _)| distance <= tolerance && distance < length)
        .min()
        .map(|(_, candidate)| candidate)
}
