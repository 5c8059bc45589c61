//! Prolog text: decoding, tokens, terms, operators, reading and writing.

mod diagnostic;

pub use diagnostic::{Code, Diagnostic, Location, Reported, Severity, near_miss};
