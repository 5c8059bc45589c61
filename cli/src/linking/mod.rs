//! From files to a linked module, for every command that links.

mod inputs;
pub mod manifest;
mod needs;
pub mod standalone;

use std::path::{Path, PathBuf};

use wam_link::{Linked, Options, PredicateName};

use crate::files::SourceOptions;
use crate::report::Meter;
use crate::{Context, Outcome};
use manifest::{DEFAULT_PATH, Manifest};

/// What to link.
#[derive(clap::Args, Default)]
pub struct LinkInputs {
    /// The files to link; `@FILE` reads more arguments from FILE
    #[arg(value_name = "INPUT")]
    paths: Vec<PathBuf>,
    /// Link what is needed of libNAME.a, or of FILE for `:FILE`
    #[arg(short = 'l', long = "library", value_name = "NAME")]
    libraries: Vec<String>,
    /// Look for libraries in DIR
    #[arg(short = 'L', long = "library-path", value_name = "DIR")]
    library_paths: Vec<PathBuf>,
    /// Start the program at PRED, which takes no arguments
    #[arg(short, long, value_name = "PRED")]
    entry: Option<PredicateName>,
    /// Link and keep PRED though nothing calls it
    #[arg(long, value_name = "PRED")]
    keep: Vec<PredicateName>,
    /// Leave undefined predicates to be looked up when they are called
    #[arg(long)]
    pub allow_undefined: bool,
    /// Take inputs and options from a YAML file
    #[arg(long, value_name = "FILE")]
    manifest: Option<PathBuf>,
}

impl LinkInputs {
    pub fn is_empty(&self) -> bool {
        self.paths.is_empty() && self.libraries.is_empty()
    }

    /// The input that an image is named after.
    pub fn first(&self) -> &Path {
        self.paths.first().map_or(Path::new("a"), PathBuf::as_path)
    }

    /// Takes in the manifest, if there is one, and returns it for the keys that say how to write the output. The command
    /// line adds to its lists, and overrides its single values. Commands that take `sources` look for `wam.yaml`.
    pub fn adopt_manifest(&mut self, context: &mut Context, sources: Option<&mut SourceOptions>) -> Outcome<Manifest> {
        let wants_default = sources.is_some() && self.paths.is_empty();
        let default = Some(Path::new(DEFAULT_PATH)).filter(|path| wants_default && path.exists());
        let Some(path) = self.manifest.as_deref().or(default) else { return Ok(Manifest::default()) };
        let mut manifest = Manifest::read(context, path)?;
        self.paths.splice(..0, manifest.inputs.drain(..));
        self.libraries.splice(..0, manifest.libraries.drain(..));
        self.library_paths.append(&mut manifest.library_paths);
        self.entry = self.entry.take().or(manifest.entry.take().map(|name| name.0));
        self.keep.extend(manifest.keep.drain(..).map(|name| name.0));
        self.allow_undefined |= manifest.allow_undefined;
        if let Some(sources) = sources {
            sources.include.append(&mut manifest.include_paths);
        }
        Ok(manifest)
    }
}

impl Context {
    /// Links `inputs` in memory. Source text among them is refused unless `sources` says how to read it.
    pub fn link(&mut self, inputs: &LinkInputs, sources: Option<&SourceOptions>, options: Options) -> Outcome<Linked> {
        let meter = Meter::start(self.reporter.format);
        let modules = inputs::load(self, inputs, sources, &meter)?;
        let options = Options {
            entry: inputs.entry.clone(),
            keep: inputs.keep.clone(),
            allow_undefined: inputs.allow_undefined,
            ..options
        };
        let system: Vec<_> = wam_vm::system_predicates().collect();
        let linked = wam_link::link_with_progress(modules, &options, &system, &mut |phase| meter.show(phase));
        drop(meter);
        self.accept(linked)
    }
}
