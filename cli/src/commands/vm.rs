//! `wam-vm`: runs an image.

use std::path::PathBuf;

use crate::files::{Kind, wrong_kind};
use crate::running::{Goals, Image, MachineOptions, Run};
use crate::{Command, Context, Outcome, Tool};

/// Verify a linked WAM image and run it
#[derive(clap::Args)]
pub struct Vm {
    /// What `wam-ld` or `wam build` made
    image: PathBuf,
    #[command(flatten)]
    goals: Goals,
    #[command(flatten)]
    machine: MachineOptions,
}

impl Tool for Vm {
    const NAME: &str = "wam-vm";
}

impl Command for Vm {
    fn run(self, context: &mut Context) -> Outcome {
        let image = match context.read(&self.image)? {
            input if input.kind == Kind::Elf => Image::read(input.name, &input.bytes)?,
            input => return Err(wrong_kind(&input, "an image", "use `wam run`, which builds it first").into()),
        };
        Run::start(context, image, &self.machine)?.goals(&self.goals)
    }
}
