//! Why a term cannot be compiled.

use crate::codes;
use std::fmt;
use wam_object::limits::MAX_PREDICATE_ARITY;
use wam_syntax::{Diagnostic, TermId};

/// A fault in a clause or a grammar rule. Each names the term at fault, and stands for one ISO error.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Error {
    /// `instantiation_error`
    Unbound(TermId),
    /// `type_error(callable, Term)`
    NotCallable(TermId),
    /// `type_error(list, Term)`
    NotList(TermId),
    /// `representation_error(max_arity)`
    TooManyArguments(TermId),
    /// `resource_error(registers)`
    TooLarge(TermId),
}

impl Error {
    pub fn culprit(self) -> TermId {
        use Error::*;
        let (Unbound(term) | NotCallable(term) | NotList(term) | TooManyArguments(term) | TooLarge(term)) = self;
        term
    }

    /// It has no location yet.
    pub(crate) fn diagnostic(self) -> Diagnostic {
        match self {
            Error::TooManyArguments(_) => {
                Diagnostic::new(codes::TOO_LARGE, self.to_string()).help("group them in structures")
            }
            Error::TooLarge(_) => {
                Diagnostic::new(codes::TOO_LARGE, self.to_string()).help("split it into several predicates")
            }
            _ => Diagnostic::new(codes::BAD_CLAUSE, self.to_string()),
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Error::Unbound(_) => f.write_str("a variable cannot stand here"),
            Error::NotCallable(_) => f.write_str("a head or a goal must be an atom or a compound term"),
            Error::NotList(_) => f.write_str("the terminals of a grammar rule must be a list that ends in `[]`"),
            Error::TooManyArguments(_) => write!(f, "a predicate can have at most {MAX_PREDICATE_ARITY} arguments"),
            Error::TooLarge(_) => f.write_str("this clause has too many variables and branches"),
        }
    }
}

impl std::error::Error for Error {}
