//! Builds the image that `wam run` and `wam repl` work on, in memory.

use wam_object::{Module, ModuleKind};

use super::Image;
use crate::files::SourceOptions;
use crate::linking::LinkInputs;
use crate::{Context, Outcome};

#[derive(clap::Args)]
pub struct Program {
    #[command(flatten)]
    pub inputs: LinkInputs,
    #[command(flatten)]
    sources: SourceOptions,
}

impl Program {
    /// With no input it takes what `wam.yaml` lists. None if there is no such file either.
    pub fn build(mut self, context: &mut Context) -> Outcome<Option<Image>> {
        self.inputs.adopt_manifest(context, Some(&mut self.sources))?;
        if self.inputs.is_empty() {
            return Ok(None);
        }
        let name = self.inputs.first().to_string_lossy().into();
        // The loader verifies.
        let options = wam_link::Options { verify: false, ..Default::default() };
        Ok(Some(Image { name, module: context.link(&self.inputs, Some(&self.sources), options)?.module }))
    }
}

impl Image {
    /// The built-ins and the library alone.
    pub fn empty() -> Image {
        Image { name: "wam".into(), module: Module { kind: ModuleKind::Image, ..Module::default() } }
    }
}
