//! `wam`: the front door, which hands over to a subcommand.

use super::build::Build;
use super::explain::Explain;
use crate::{Command, Context, Outcome};

/// Build, run and explore programs for the Warren Abstract Machine
#[derive(clap::Args)]
#[command(arg_required_else_help = true, subcommand_required = true)]
pub struct Wam {
    #[command(subcommand)]
    subcommand: Subcommand,
}

#[derive(clap::Subcommand)]
enum Subcommand {
    Build(Box<Build>),
    Explain(Explain),
}

impl Command for Wam {
    fn run(self, context: &mut Context) -> Outcome {
        match self.subcommand {
            Subcommand::Build(command) => command.run(context),
            Subcommand::Explain(command) => command.run(context),
        }
    }
}
