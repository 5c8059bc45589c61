//! Prolog text: decoding, tokens, terms, operators, reading and writing.
//!
//! ```
//! use wam_syntax::{Ops, ReadOptions, Reader, Terms, WriteOptions, display};
//!
//! let (mut terms, ops) = (Terms::new(), Ops::new());
//! let mut reader = Reader::new("','(1 + 2, 'b c').");
//! let clause = reader.read(&mut terms, &ops, &ReadOptions::default())?.unwrap();
//! assert_eq!(display(&terms, clause.term, &ops, WriteOptions::WRITEQ).to_string(), "1+2,'b c'");
//! # Ok::<(), wam_syntax::SyntaxError>(())
//! ```

pub mod chars;
pub mod codes;
mod diagnostic;
pub mod limits;
mod ops;
mod read;
mod source;
mod term;
mod write;

pub use dashu_int::IBig;
pub use diagnostic::{Code, Diagnostic, Diagnostics, Location, Reported, Severity, near_miss};
pub use ops::{ARGUMENT_PRIORITY, Fixity, MAX_PRIORITY, Op, OpError, Ops, Specifier};
pub use read::{
    ClauseScanner, QuotesAs, ReadOptions, ReadTerm, Reader, SyntaxError, SyntaxErrorKind, Variable, parse_number,
    scan_number, scan_quoted,
};
pub use source::{DiskFiles, Files, MemoryFiles, Source, Span, decode, read_bounded};
pub use term::{Number, Term, TermId, Terms, VarId};
pub use write::{Shape, TermView, WriteOptions, display, float, indicator, needs_quotes, quoted, write_term};
