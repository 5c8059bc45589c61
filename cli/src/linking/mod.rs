//! From files to a linked module, for every command that links.

mod inputs;
pub mod manifest;
mod needs;
mod progress;
pub mod standalone;

use std::collections::HashMap;
use std::path::PathBuf;

use wam_link::{Linked, Options, PredicateName, System, SystemPredicate};

use crate::files::SourceOptions;
use crate::{Context, Outcome};
use manifest::Manifest;
use progress::Meter;

/// What to link.
#[derive(clap::Args, Default)]
pub struct LinkInputs {
    /// The files to link; `@FILE` reads more arguments from FILE
    #[arg(value_name = "INPUT")]
    pub paths: Vec<PathBuf>,
    /// Link what is needed of libNAME.a, or of FILE for `:FILE`
    #[arg(short = 'l', long = "library", value_name = "NAME")]
    pub libraries: Vec<String>,
    /// Look for libraries in DIR
    #[arg(short = 'L', long = "library-path", value_name = "DIR")]
    pub library_paths: Vec<PathBuf>,
    /// Start the program at PRED, which takes no arguments
    #[arg(short, long, value_name = "PRED")]
    pub entry: Option<PredicateName>,
}

impl LinkInputs {
    /// Takes the manifest's inputs before its own, and the manifest's entry if it has none.
    pub fn adopt(&mut self, manifest: &mut Manifest) {
        self.paths.splice(..0, manifest.inputs.drain(..));
        self.libraries.splice(..0, manifest.libraries.drain(..));
        self.library_paths.append(&mut manifest.library_paths);
        self.entry = self.entry.take().or(manifest.entry.take().map(|name| name.0));
    }
}

impl Context {
    /// Links `inputs` in memory. Source text among them is refused unless `sources` says how to read it.
    pub fn link(&mut self, inputs: &LinkInputs, sources: Option<&SourceOptions>, options: Options) -> Outcome<Linked> {
        let meter = Meter::start(self.reporter.format);
        let modules = inputs::load(self, inputs, sources, &meter)?;
        let options = Options { entry: inputs.entry.clone(), ..options };
        let linked = wam_link::link_with_progress(modules, &options, &Vm::new(), &mut |phase| meter.show(phase));
        drop(meter);
        self.accept(linked)
    }
}

/// The predicates of the VM that these tools come with, and whether each is protected.
struct Vm(HashMap<(&'static str, u32), bool>);

impl Vm {
    fn new() -> Self {
        Vm(wam_vm::system_predicates().map(|(name, arity, protected)| ((name, arity), protected)).collect())
    }
}

impl System for Vm {
    fn find(&self, name: &str, arity: u32) -> Option<SystemPredicate> {
        self.0.get(&(name, arity)).map(|&protected| SystemPredicate { protected })
    }

    fn names(&self) -> Vec<(&str, u32)> {
        self.0.keys().copied().collect()
    }
}
