//! `wam run`: builds a program in memory and runs it.

use wam_syntax::Diagnostic;

use crate::running::{Goals, Image, MachineOptions, Program};
use crate::{Command, Context, Outcome, codes, running};

/// Build any mix of sources, objects and archives in memory, and run it; with no input, what wam.yaml lists
#[derive(clap::Args)]
pub struct Run {
    #[command(flatten)]
    program: Program,
    #[command(flatten)]
    goals: Goals,
    #[command(flatten)]
    machine: MachineOptions,
}

impl Run {
    pub(super) fn start(self, context: &mut Context) -> Outcome<(running::Run<'_>, Goals)> {
        let image = self.program.build(context)?.or_else(|| (!self.goals.is_empty()).then(Image::empty));
        let image = image.ok_or_else(|| {
            Diagnostic::new(codes::USAGE, "there are no inputs").help("name a program, or give `-g GOAL` or `-q QUERY`")
        })?;
        Ok((running::Run::start(context, image, &self.machine)?, self.goals))
    }
}

impl Command for Run {
    fn run(self, context: &mut Context) -> Outcome {
        let (run, goals) = self.start(context)?;
        run.goals(&goals)
    }
}
