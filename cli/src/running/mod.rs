//! Starts a machine on an image and runs it, for every command that does.

mod console;
mod debugging;
mod faults;
mod options;
mod program;
mod top_level;
mod watching;

use std::num::NonZeroU64;
use std::process::ExitCode;
use std::sync::Arc;

use wam_object::verify::Verified;
use wam_object::{Module, ModuleKind, elf};
use wam_syntax::{Diagnostic, Location, Source};
use wam_vm::{Error, Machine, codes};

use crate::report::Format;
use crate::{Context, Outcome, Status, Stop};
pub use options::MachineOptions;
pub use program::Program;
use watching::Watchers;

const REPORTED_SNAPSHOTS: usize = 3;

/// A module to run, and the name by which it and its reports know it.
pub struct Image {
    pub name: Arc<str>,
    pub module: Module,
}

/// What to run after the initialization goals.
#[derive(clap::Args, Default)]
#[command(next_help_heading = "What to run")]
pub struct Goals {
    /// Run GOAL once instead of the entry; may be repeated
    #[arg(short, long, value_name = "GOAL", allow_hyphen_values = true)]
    goal: Vec<String>,
    /// Print each answer to QUERY instead of running the entry
    #[arg(short, long, value_name = "QUERY", allow_hyphen_values = true)]
    query: Option<String>,
    /// Stop after N answers
    #[arg(long, value_name = "N", requires = "query")]
    limit: Option<NonZeroU64>,
    /// Verify and load the program, and run nothing
    #[arg(long, conflicts_with_all = ["goal", "query"])]
    check: bool,
}

/// A machine with its image loaded.
pub struct Run<'a> {
    context: &'a mut Context,
    name: Arc<str>,
    machine: Machine,
    shows_statistics: bool,
    watchers: Watchers,
    /// What a profile or a recording is headed with.
    title: String,
}

impl Image {
    pub fn read(name: Arc<str>, bytes: &[u8]) -> Outcome<Image> {
        let module = elf::read(&name, bytes)?;
        if module.kind != ModuleKind::Image {
            let fault = Diagnostic::new(crate::codes::WRONG_KIND_OF_INPUT, "this is an object, not an image");
            return Err(fault.at(Location::file(name)).help("link it with `wam-ld`, or use `wam run`").into());
        }
        Ok(Image { name, module })
    }
}

impl Goals {
    pub fn is_empty(&self) -> bool {
        self.goal.is_empty() && self.query.is_none()
    }
}

impl<'a> Run<'a> {
    pub fn start(context: &'a mut Context, Image { name, module }: Image, options: &MachineOptions) -> Outcome<Self> {
        let (shows_statistics, watching) = (options.stats, &options.watching);
        let options = options.for_machine(&name);
        context.reporter.sources.only_remembered = options.sandbox;
        let mut verified = Verified::new(module);
        for fault in &mut verified.diagnostics {
            fault.location.get_or_insert_with(|| Location::file(name.clone()));
        }
        let mut machine =
            Machine::new(context.accept(verified)?, options).map_err(|e| faults::report(context, &name, e))?;
        let watchers = watching.attach(context, &mut machine)?;
        let title = name.rsplit('/').next().unwrap_or_default().to_owned();
        Ok(Run { context, name, machine, shows_statistics, watchers, title })
    }

    pub fn goals(mut self, goals: &Goals) -> Outcome {
        if self.watchers.have_files() {
            // Ctrl-C must leave the files too. The debugger may have set its own handler.
            let interrupter = self.machine.interrupter();
            let _ = ctrlc::set_handler(move || interrupter.interrupt());
            self.title.extend(goals.goal.iter().chain(&goals.query).map(|goal| format!("  ?- {goal}")));
        }
        let outcome = if goals.check { Ok(()) } else { self.all(goals) };
        self.finish(outcome)
    }

    fn all(&mut self, goals: &Goals) -> Outcome {
        self.attempt(Machine::initialize)?;
        if goals.is_empty() {
            return self.entry();
        }
        for goal in &goals.goal {
            let source = self.source("<goal>", goal);
            let succeeded = self.attempt(|machine| {
                let mut answers = machine.query_source(&source, [])?;
                let succeeded = answers.advance()?;
                answers.close().map(|()| succeeded)
            })?;
            if !succeeded {
                let whole = source.location(wam_syntax::Span::new(0, source.text.len()));
                let _ = self.flush();
                let related = self.snapshots();
                self.context.report(&Diagnostic {
                    related,
                    ..Diagnostic::new(codes::GOAL_FAILED, "the goal failed").at(whole)
                });
                return Err(Stop::Exit(Status::Failed));
            }
        }
        goals.query.as_ref().map_or(Ok(()), |query| self.query(query, goals.limit))
    }

    fn entry(&mut self) -> Outcome {
        if self.machine.has_something_to_run() {
            return self.attempt(|machine| {
                machine.run_entry()?.map_or(Ok(()), |shown| machine.print(format_args!("{shown}\n")))
            });
        }
        let fault =
            Diagnostic::new(codes::NOTHING_TO_RUN, "there is nothing to run").at(Location::file(self.name.clone()));
        Err(fault.help("give `-g GOAL` or `-q QUERY`, or define `main/0`, an entry or an initialization goal").into())
    }

    fn query(&mut self, query: &str, limit: Option<NonZeroU64>) -> Outcome {
        let source = self.source("<query>", query);
        let mut deadlocks = Vec::new();
        let succeeded = self.attempt(|machine| {
            let (mut answers, mut count) = (machine.query_source(&source, [])?, 0);
            while limit.is_none_or(|limit| count < limit.get())
                && let Some(answer) = answers.next()
            {
                match answer {
                    Err(deadlock @ Error::Suspended(_)) => {
                        answers.print("suspended\n")?;
                        deadlocks.push(deadlock);
                    }
                    answer => answers.print(format_args!("{}\n", answer?))?,
                }
                count += 1;
            }
            if count == 0 {
                answers.print("false\n")?;
            }
            answers.close().map(|()| count > deadlocks.len() as u64)
        });
        deadlocks.into_iter().for_each(|deadlock| drop(faults::report(self.context, &self.name, deadlock)));
        if succeeded? { Ok(()) } else { Err(Stop::Exit(Status::Failed)) }
    }

    /// Text from the user, kept so that reports can show it.
    fn source(&mut self, name: &str, text: &str) -> Source {
        let source = Source::new(name, text);
        self.context.reporter.sources.remember(&source);
        source
    }

    /// Reports whatever keeps `work` from succeeding, after all that the program has printed.
    fn attempt<T>(&mut self, work: impl FnOnce(&mut Machine) -> Result<T, Error>) -> Outcome<T> {
        work(&mut self.machine).map_err(|error| {
            let lost = self.flush().err().filter(|_| matches!(error, Error::Halt(0)));
            let snapshots = self.snapshots();
            let names = if let Error::Exception(_) = error { self.machine.predicate_names() } else { Vec::new() };
            lost.unwrap_or_else(|| faults::report_with(self.context, &self.name, error, snapshots, &names))
        })
    }

    /// The latest few that `dbg_snap` has recorded, newest first, as notes for a report.
    fn snapshots(&mut self) -> Vec<(Location, String)> {
        let snapshots = self.machine.snapshots();
        let Some(listing) = (!snapshots.is_empty()).then(|| watching::listing(self.context, &self.machine)) else {
            return Vec::new();
        };
        let place = |known: &Option<Location>| known.clone().unwrap_or_else(|| Location::file(self.name.clone()));
        snapshots
            .iter()
            .rev()
            .take(REPORTED_SNAPSHOTS)
            .map(|one| (place(&one.location), listing.describe(one)))
            .collect()
    }

    /// Reports lost output at once, so that it is mentioned even when another fault decides the status.
    fn flush(&mut self) -> Outcome {
        self.machine.flush().map_err(|error| {
            let stop = faults::report(self.context, &self.name, error);
            Stop::Exit(self.context.finish(Err(stop)))
        })
    }

    fn finish(mut self, outcome: Outcome) -> Outcome {
        let flushed = self.flush();
        if self.shows_statistics {
            self.context.reporter.statistics(&self.machine.statistics());
        }
        let written = self.watchers.write(self.context, &self.title);
        // The process is about to end, which frees a large machine faster than dropping it would.
        std::mem::forget(self.machine);
        match outcome {
            Err(Stop::Exit(Status::Halted(0))) => flushed.and(written),
            outcome => outcome.and(flushed).and(written),
        }
    }
}

/// The whole of a standalone executable's `main`.
pub fn standalone(image: Result<Vec<u8>, Diagnostic>) -> ExitCode {
    let mut arguments = std::env::args_os();
    let name: Arc<str> = arguments.next().unwrap_or_default().to_string_lossy().into();
    let mut context = Context::new(&name, Format::Human);
    let options = MachineOptions { arguments: arguments.collect(), ..MachineOptions::default() };
    let image = image.map_err(Stop::from).and_then(|bytes| Image::read(name, &bytes));
    let outcome = image.and_then(|image| Run::start(&mut context, image, &options)?.goals(&Goals::default()));
    context.finish(outcome).into()
}
