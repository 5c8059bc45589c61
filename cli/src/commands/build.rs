//! `wam build`: the linker, taking source files too.

use std::path::Path;

use super::ld::Ld;
use crate::files::SourceOptions;
use crate::linking::manifest::DEFAULT_PATH;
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
    fn run(mut self, context: &mut Context) -> Outcome {
        if self.linker.inputs.paths.is_empty() && Path::new(DEFAULT_PATH).exists() {
            self.linker.manifest.get_or_insert(DEFAULT_PATH.into());
        }
        self.linker.link(context, Some(self.sources))
    }
}
