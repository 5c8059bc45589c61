//! What every command works with: its reports, and the files that it has read and written.

use wam_syntax::limits::MAX_REPORTED_FAULTS;
use wam_syntax::{Diagnostic, Reported};

use crate::files::Ledger;
use crate::report::{Format, Reporter};
use crate::{Outcome, Status, Stop};

/// Its methods for reading, loading and writing are in `files/`.
pub struct Context {
    pub(crate) reporter: Reporter,
    pub(crate) ledger: Ledger,
}

impl Context {
    pub(crate) fn new(tool: &str, format: Format) -> Self {
        Context { reporter: Reporter::new(tool, format), ledger: Ledger::default() }
    }

    /// Writes `diagnostic` to standard error.
    pub fn report(&mut self, diagnostic: &Diagnostic) {
        self.reporter.report(diagnostic);
    }

    /// Reports all that a phase has to say, and stops unless it made its value.
    pub fn accept<T>(&mut self, reported: Reported<T>) -> Outcome<T> {
        reported.diagnostics.iter().for_each(|diagnostic| self.report(diagnostic));
        reported.value.ok_or(Stop::REFUSED)
    }

    /// Runs `work` on every item, even after one has failed, so that one run reports all errors, up to their limit.
    pub fn for_all<I, T>(
        &mut self,
        items: impl IntoIterator<Item = I>,
        mut work: impl FnMut(&mut Self, I) -> Outcome<T>,
    ) -> Outcome<Vec<T>> {
        let (mut values, mut refusals) = (Vec::new(), 0);
        for item in items {
            match work(self, item).map_err(|stop| self.finish(Err(stop))) {
                Ok(value) => values.push(value),
                Err(Status::Refused) if refusals + 1 < MAX_REPORTED_FAULTS => refusals += 1,
                Err(status) if refusals == 0 => return Err(Stop::Exit(status)),
                Err(_) => break,
            }
        }
        if refusals > 0 { Err(Stop::REFUSED) } else { Ok(values) }
    }

    pub(crate) fn finish(&mut self, outcome: Outcome) -> Status {
        match outcome {
            Ok(()) => Status::Success,
            Err(Stop::Exit(status)) => status,
            Err(Stop::Error(diagnostic)) => {
                self.report(&diagnostic);
                Status::Refused
            }
        }
    }
}
