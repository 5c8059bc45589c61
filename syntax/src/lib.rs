//! Prolog text: decoding, tokens, terms, operators, reading and writing.

pub mod chars;
pub mod codes;
mod diagnostic;
mod ops;
mod source;
mod term;

pub use dashu_int::IBig;
pub use diagnostic::{Code, Diagnostic, Location, Reported, Severity, near_miss};
pub use ops::{ARGUMENT_PRIORITY, Fixity, MAX_PRIORITY, Op, OpError, Ops, Specifier};
pub use source::{DiskFiles, Files, MemoryFiles, Source, Span, decode};
pub use term::{Number, Term, TermId, Terms, VarId};
