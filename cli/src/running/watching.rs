//! The options that watch a run, and the files that they leave.

use std::cell::RefCell;
use std::io;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use wam_debug::{Coverage, Listing, Profile, Recorder, Tracer};
use wam_syntax::Diagnostic;
use wam_vm::Machine;
use wam_vm::debug::Observer;

use crate::{Context, Outcome, Stop, codes};

#[derive(clap::Args, Default)]
#[command(next_help_heading = "Watching the run")]
pub struct WatchOptions {
    /// Show each step on standard error, or only: instructions, ports, call, exit, redo, fail, exception, NAME/ARITY
    #[arg(long, value_name = "WHAT,...", num_args = 0..=1, require_equals = true, value_delimiter = ',')]
    trace: Option<Vec<String>>,
    /// Write calls, redos, choice points and time by predicate: FILE.json, FILE.svg, or a table (`-` prints it)
    #[arg(long, value_name = "FILE")]
    profile: Vec<PathBuf>,
    /// Write how often each source line ran, in lcov's format
    #[arg(long, value_name = "FILE")]
    coverage: Option<PathBuf>,
    /// Write a web page that steps forwards and backwards through the run
    #[arg(long, value_name = "FILE")]
    record: Option<PathBuf>,
}

/// The observers that have something to write when the run ends.
#[derive(Default)]
pub struct Watchers {
    profile: Option<(Vec<PathBuf>, Rc<RefCell<Profile>>)>,
    coverage: Option<(PathBuf, Rc<RefCell<Coverage>>)>,
    record: Option<(PathBuf, Rc<RefCell<Recorder>>)>,
}

pub fn listing(context: &mut Context, machine: &Machine) -> Rc<Listing> {
    let sources = &mut context.reporter.sources;
    Rc::new(Listing::new(machine.image(), |file, number| sources.line(file, number).map(String::from)))
}

pub fn attach<T: Observer + 'static>(machine: &mut Machine, observer: T) -> Rc<RefCell<T>> {
    let observer = Rc::new(RefCell::new(observer));
    machine.observe(observer.clone());
    observer
}

impl WatchOptions {
    pub fn attach(&self, context: &mut Context, machine: &mut Machine) -> Outcome<Watchers> {
        let outputs: Vec<_> =
            self.profile.iter().chain(&self.coverage).chain(&self.record).map(PathBuf::as_path).collect();
        if outputs.is_empty() && self.trace.is_none() {
            return Ok(Watchers::default());
        }
        // A long run should not end in the news that its results have nowhere to go.
        context.check_outputs(outputs)?;
        let listing = listing(context, machine);
        if self.coverage.is_some() && !listing.has_places() {
            let fault = Diagnostic::new(codes::USAGE, "the program has no source lines to measure coverage by");
            return Err(fault.help("link it without `--strip`").into());
        }
        if let Some(filters) = &self.trace {
            let help =
                "`--trace=` takes predicates, `instructions`, `ports`, `call`, `exit`, `redo`, `fail` and `exception`";
            let tracer = Tracer::new(listing.clone(), filters, io::stderr());
            attach(machine, tracer.map_err(|fault| Diagnostic::new(codes::USAGE, fault).help(help))?);
        }
        Ok(Watchers {
            profile: (!self.profile.is_empty()).then(|| (self.profile.clone(), attach(machine, Profile::default()))),
            coverage: self.coverage.clone().map(|path| (path, attach(machine, Coverage::new(listing.clone())))),
            record: self.record.clone().map(|path| (path, attach(machine, Recorder::new(listing)))),
        })
    }
}

impl Watchers {
    pub fn have_files(&self) -> bool {
        self.profile.is_some() || self.coverage.is_some() || self.record.is_some()
    }

    /// Writes every file, even after one has failed.
    pub fn write(&self, context: &mut Context, title: &str) -> Outcome {
        let mut files: Vec<(&Path, io::Result<Vec<u8>>)> = Vec::new();
        if let Some((paths, profile)) = &self.profile {
            files.extend(paths.iter().map(|path| (&**path, profile_for(path, &profile.borrow(), title))));
        }
        files.extend(self.coverage.iter().map(|(path, coverage)| (&**path, Ok(coverage.borrow().lcov().into()))));
        files.extend(self.record.iter().map(|(path, recorder)| (&**path, Ok(recorder.borrow().page(title).into()))));
        let written = context.for_all(files, |context, (path, bytes)| {
            context.write(path, bytes.map_err(|error| Stop::unwritable(path.display(), &error))?)
        });
        written.map(drop)
    }
}

fn profile_for(path: &Path, profile: &Profile, title: &str) -> io::Result<Vec<u8>> {
    match path.extension().and_then(|suffix| suffix.to_str()) {
        Some("json") => Ok(profile.json().into()),
        Some("svg") => profile.flame_graph(title),
        _ => Ok(profile.table().into()),
    }
}
