//! `wam`: the front door, which hands over to a subcommand.

use super::build::Build;
use super::debug::Debug;
use super::explain::Explain;
use super::repl::Repl;
use super::run::Run;
use crate::{Command, Context, Outcome, Tool};

/// Build, run and explore programs for the Warren Abstract Machine
#[derive(clap::Args)]
#[command(arg_required_else_help = true, subcommand_required = true)]
pub struct Wam {
    #[command(subcommand)]
    subcommand: Subcommand,
}

#[derive(clap::Subcommand)]
enum Subcommand {
    Run(Box<Run>),
    Build(Box<Build>),
    Repl(Box<Repl>),
    Debug(Box<Debug>),
    Explain(Explain),
}

impl Tool for Wam {
    const NAME: &str = "wam";
    const LINKS: bool = true;
}

impl Command for Wam {
    fn run(self, context: &mut Context) -> Outcome {
        match self.subcommand {
            Subcommand::Run(command) => command.run(context),
            Subcommand::Build(command) => command.run(context),
            Subcommand::Repl(command) => command.run(context),
            Subcommand::Debug(command) => command.run(context),
            Subcommand::Explain(command) => command.run(context),
        }
    }
}
