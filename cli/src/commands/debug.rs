//! `wam debug`: runs a program under the debugger.

use super::run::Run;
use crate::{Command, Context, Outcome};

/// Step through a program and look at the machine: takes what `wam run` takes
#[derive(clap::Args)]
pub struct Debug {
    #[command(flatten)]
    run: Run,
}

impl Command for Debug {
    fn run(self, context: &mut Context) -> Outcome {
        let (run, goals) = self.run.start(context)?;
        run.debug(&goals)
    }
}
