//! The linker: modules in, one module out. Each phase has a file, and reads only what the earlier ones made.
//!
//! | Phase | Decides |
//! |---|---|
//! | `inputs` | whether each input is well formed enough to link |
//! | `select` | which archive members take part |
//! | `resolve` | which definition each name stands for, and what runs at start-up |
//! | `prune` | which predicates are kept |
//! | `layout` | which row of the output each one gets |
//! | `relocate` | the merged tables, and code that refers to them |

pub mod codes;
mod inputs;
mod layout;
mod map;
mod object;
mod options;
mod prune;
mod relocate;
mod resolve;
mod select;
mod system;
mod undefined;

pub use options::{Input, Options, Progress};
pub use system::SystemPredicate;
pub use wam_object::PredicateName;

use system::System;
use wam_object::verify::Verified;
use wam_object::{Diagnostic, Module, Reported};

#[derive(Debug)]
pub struct Linked {
    pub module: Module,
    /// The link map, if [`Options::map`] asks for it.
    pub map: Option<String>,
    /// What keeps each predicate of [`Options::why`], as lines of text.
    pub why: String,
}

/// Links `inputs`, which need not be well formed, in the order given.
pub fn link(inputs: Vec<Input>, options: &Options, system: &[SystemPredicate]) -> Reported<Linked> {
    link_with_progress(inputs, options, system, &mut |_| {})
}

/// The same as [`link`], telling `progress` of each phase as it starts.
pub fn link_with_progress(
    inputs: Vec<Input>,
    options: &Options,
    system: &[SystemPredicate],
    progress: &mut dyn FnMut(Progress),
) -> Reported<Linked> {
    let mut diagnostics = Vec::new();
    let linked = run_phases(inputs, options, &System::new(system), progress, &mut diagnostics);
    let value = linked.and_then(|linked| {
        if !options.verify {
            return Some(linked);
        }
        progress(Progress::Verifying);
        let verified = Verified::new(linked.module);
        diagnostics.extend(verified.diagnostics);
        Some(Linked { module: verified.value?.into_tables().into_module(), ..linked })
    });
    Reported { value, diagnostics }
}

fn run_phases(
    inputs: Vec<Input>,
    options: &Options,
    system: &System,
    progress: &mut dyn FnMut(Progress),
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Linked> {
    progress(Progress::Selecting);
    let inputs = inputs::check(inputs, diagnostics)?;
    let objects = select::select(&inputs, options, system);

    progress(Progress::Resolving);
    let program = resolve::resolve(objects, options, system, diagnostics);

    progress(Progress::Pruning);
    let liveness = prune::prune(&program, options, diagnostics);
    if !options.relocatable && !options.allow_undefined {
        diagnostics.extend(undefined::report(&program, &liveness, system));
    }
    let why = map::why(&program, &liveness, options, diagnostics);
    if diagnostics.iter().any(Diagnostic::is_error) {
        return None;
    }

    progress(Progress::Relocating);
    let layout = layout::lay_out(&program, &liveness);
    let module = relocate::relocate(&program, &layout, options);
    let map = options.map.then(|| map::map(&program, &liveness));
    Some(Linked { module, map, why })
}
