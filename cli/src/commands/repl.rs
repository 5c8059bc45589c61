//! `wam repl`: a top level on a program.

use crate::running::{Image, MachineOptions, Program, Run};
use crate::{Command, Context, Outcome};

/// Ask a program questions: takes what `wam run` takes, or nothing
#[derive(clap::Args)]
pub struct Repl {
    #[command(flatten)]
    program: Program,
    #[command(flatten)]
    machine: MachineOptions,
}

impl Command for Repl {
    fn run(mut self, context: &mut Context) -> Outcome {
        // What is missing may yet be consulted or asserted.
        self.program.inputs.allow_undefined = true;
        let image = self.program.build(context)?.unwrap_or_else(Image::empty);
        Run::start(context, image, &self.machine)?.top_level()
    }
}
