//! Builds the image that `wam run` and `wam repl` work on, in memory.

use std::path::Path;

use wam_object::{Module, ModuleKind};

use super::Image;
use crate::files::SourceOptions;
use crate::linking::LinkInputs;
use crate::linking::manifest::{DEFAULT_PATH, Manifest};
use crate::{Context, Outcome};

#[derive(clap::Args)]
pub struct Program {
    #[command(flatten)]
    inputs: LinkInputs,
    #[command(flatten)]
    sources: SourceOptions,
    /// Leave undefined predicates to be looked up when they are called
    #[arg(long)]
    pub allow_undefined: bool,
}

impl Program {
    /// With no input it takes what `wam.yaml` lists. None if there is no such file either.
    pub fn build(mut self, context: &mut Context) -> Outcome<Option<Image>> {
        let mut keep = Vec::new();
        if self.inputs.paths.is_empty() && Path::new(DEFAULT_PATH).exists() {
            let mut manifest = Manifest::read(context, DEFAULT_PATH.as_ref())?;
            self.inputs.adopt(&mut manifest);
            self.sources.include.append(&mut manifest.include_paths);
            self.allow_undefined |= manifest.allow_undefined;
            keep.extend(manifest.keep.into_iter().map(|name| name.0));
        }
        let Some(first) = self.inputs.paths.first() else { return Ok(None) };
        let name = first.to_string_lossy().into();
        // The loader verifies.
        let options =
            wam_link::Options { verify: false, allow_undefined: self.allow_undefined, keep, ..Default::default() };
        Ok(Some(Image { name, module: context.link(&self.inputs, Some(&self.sources), options)?.module }))
    }
}

impl Image {
    /// The built-ins and the library alone.
    pub fn empty() -> Image {
        Image { name: "wam".into(), module: Module { kind: ModuleKind::Image, ..Module::default() } }
    }
}
