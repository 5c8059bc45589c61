//! Why a machine could not do what it was asked.

use std::{fmt, io};

use wam_syntax::Diagnostic;

use super::{Exception, Frame};

/// The machine stays usable after any of these, though it has no steps left after `StepLimit`.
#[derive(Debug)]
#[non_exhaustive]
pub enum Error {
    /// An image is damaged or unsound, or the text of a query does not parse.
    Refused(Vec<Diagnostic>),
    /// An initialization goal or the entry failed.
    Failed(Frame),
    /// A deadlock of PAM agents, with what waits on what. A query may have more answers after it.
    Suspended(String),
    /// Nothing caught this ball.
    Exception(Box<Exception>),
    /// The program called `halt/1`. A closed pipe on standard output counts as `halt(0)`.
    Halt(i32),
    /// The program called `abort/0`.
    Aborted,
    /// The machine has taken [`Options::max_steps`](super::Options::max_steps) steps.
    StepLimit,
    /// An [`Interrupter`](super::Interrupter) stopped the run.
    Interrupted,
    /// What the program printed could not be written.
    Output(io::Error),
}

impl From<Diagnostic> for Error {
    fn from(diagnostic: Diagnostic) -> Self {
        Error::Refused(vec![diagnostic])
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Error::Refused(faults) => {
                f.write_str(&faults.iter().map(Diagnostic::to_string).collect::<Vec<_>>().join("\n"))
            }
            Error::Failed(frame) => write!(f, "{} failed", frame.predicate),
            Error::Suspended(waiting) => write!(f, "the goal suspended\n{waiting}"),
            Error::Exception(exception) => exception.fmt(f),
            Error::Halt(status) => write!(f, "the program halted with status {status}"),
            Error::Aborted => f.write_str("the program called abort/0"),
            Error::StepLimit => f.write_str("the run reached its limit of steps"),
            Error::Interrupted => f.write_str("interrupted"),
            Error::Output(error) => write!(f, "cannot write the program's output: {error}"),
        }
    }
}

impl std::error::Error for Error {}
