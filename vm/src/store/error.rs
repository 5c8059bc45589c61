//! What a built-in or an instruction raises. The engine turns it into a ball.

use super::{Cell, Functor};

pub type Result<T, E = Error> = std::result::Result<T, E>;

/// One word wide, so that results travel in registers.
#[derive(Debug)]
pub struct Error(pub Box<ErrorKind>);

/// The ISO errors are thrown as `error(Formal, Name/Arity)`, naming the built-in that raised them.
#[derive(Debug)]
pub enum ErrorKind {
    Instantiation,
    Uninstantiation(Cell),
    Type(&'static str, Cell),
    /// `type_error(evaluable, Name/Arity)`.
    NotEvaluable(Functor),
    Domain(&'static str, Cell),
    Existence(&'static str, Cell),
    /// The action, the kind of thing, and the thing.
    Permission(&'static str, &'static str, Cell),
    Representation(&'static str),
    Evaluation(&'static str),
    Resource(&'static str),
    Syntax(String),
    System(String),
    /// Any term, thrown as it is.
    Ball(Cell),
    Stop(Stop),
}

/// An end to the run that no `catch/3` sees.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    Halt(i32),
    Abort,
    StepLimit,
    Interrupted,
}

impl From<ErrorKind> for Error {
    #[cold]
    #[inline(never)]
    fn from(kind: ErrorKind) -> Error {
        Error(Box::new(kind))
    }
}

impl Error {
    pub fn instantiation() -> Error {
        ErrorKind::Instantiation.into()
    }

    /// A type error, or an instantiation error if `culprit` is a variable.
    pub fn expected(class: &'static str, culprit: Cell) -> Error {
        if culprit.is_var() { Error::instantiation() } else { ErrorKind::Type(class, culprit).into() }
    }

    pub fn domain(domain: &'static str, culprit: Cell) -> Error {
        ErrorKind::Domain(domain, culprit).into()
    }

    /// For a term that is its own part. It cannot be the culprit, since a ball is copied.
    pub fn cyclic() -> Error {
        ErrorKind::Representation("acyclic_term").into()
    }

    pub fn memory() -> Error {
        ErrorKind::Resource("memory").into()
    }
}
