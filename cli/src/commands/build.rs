//! `wam build`: the linker, taking source files too.

use super::ld::Ld;
use crate::files::SourceOptions;
use crate::{Command, Context, Outcome};

/// Assemble, compile and link any mix of sources, objects and archives; with no input, what wam.yaml lists
#[derive(clap::Args)]
pub struct Build {
    #[command(flatten)]
    linker: Ld,
    #[command(flatten)]
    sources: SourceOptions,
}

impl Command for Build {
    fn run(self, context: &mut Context) -> Outcome {
        self.linker.link(context, Some(self.sources))
    }
}
