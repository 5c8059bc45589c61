//! A diagnostic that knows its span but not yet its file.

use crate::codes::OUT_OF_RANGE;
use wam_object::limits::MAX_FILE_NAME;
use wam_syntax::{Code, Diagnostic, Source, Span, SyntaxError};

pub(crate) type Parsed<T> = Result<T, Box<Fault>>;

#[derive(Debug)]
pub(crate) struct Fault {
    pub span: Span,
    pub diagnostic: Diagnostic,
}

impl Fault {
    pub fn new(code: Code, span: Span, message: impl Into<String>) -> Box<Fault> {
        Box::new(Fault { span, diagnostic: Diagnostic::new(code, message) })
    }

    /// `error` lies in `source`, whose places may not be the ones to report.
    pub fn syntax(error: SyntaxError, source: &Source) -> Box<Fault> {
        Box::new(Fault { span: error.span, diagnostic: Diagnostic { related: Vec::new(), ..error.diagnostic(source) } })
    }

    pub fn help(mut self: Box<Self>, advice: impl Into<String>) -> Box<Fault> {
        self.diagnostic.help = Some(advice.into());
        self
    }

    /// Offers `candidate`, if there is one, as what was meant.
    pub fn suggest(self: Box<Self>, candidate: Option<impl AsRef<str>>) -> Box<Fault> {
        match candidate {
            Some(candidate) => self.help(format!("did you mean `{}`?", candidate.as_ref())),
            None => self,
        }
    }

    pub fn located(self, source: &Source) -> Diagnostic {
        self.diagnostic.at(source.location(self.span))
    }
}

/// `value`, if it lies in `0..=max`. `what` names it in the message.
#[inline]
pub(crate) fn at_most(value: i64, max: u32, what: &str, span: Span) -> Parsed<u32> {
    u32::try_from(value).ok().filter(|&value| value <= max).ok_or_else(|| out_of_range(max, what, span))
}

/// `name`, if an object can hold it as the name of a source file.
pub(crate) fn file_name(name: &str, span: Span) -> Parsed<&str> {
    at_most(name.len() as i64, MAX_FILE_NAME, "the length of a file's name", span).map(|_| name)
}

#[cold]
fn out_of_range(max: u32, what: &str, span: Span) -> Box<Fault> {
    Fault::new(OUT_OF_RANGE, span, format!("{what} must lie between 0 and {max}"))
}
