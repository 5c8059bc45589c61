//! How a command ends.

use std::process::ExitCode;

use wam_syntax::Diagnostic;

/// The exit status, the same in every tool.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Success,
    /// The goal failed, suspended or called `abort/0`.
    Failed,
    /// Wrong usage, or refused input.
    Refused,
    /// An uncaught exception, or an exceeded limit.
    Aborted,
    /// The program called `halt/1`.
    Halted(u8),
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> Self {
        ExitCode::from(match status {
            Status::Success => 0,
            Status::Failed => 1,
            Status::Refused => 2,
            Status::Aborted => 3,
            Status::Halted(code) => code,
        })
    }
}

/// Why a command ends early.
#[derive(Debug)]
pub enum Stop {
    /// An error that is still to be reported. The status is [`Status::Refused`].
    Error(Box<Diagnostic>),
    /// All that there is to say has been said.
    Exit(Status),
}

impl Stop {
    /// The errors have been reported.
    pub const REFUSED: Stop = Stop::Exit(Status::Refused);
}

impl From<Diagnostic> for Stop {
    fn from(diagnostic: Diagnostic) -> Self {
        Stop::Error(Box::new(diagnostic))
    }
}

pub type Outcome<T = ()> = Result<T, Stop>;
