//! A machine with a program in it: starting it, running its own goals, and its streams.

use std::cell::RefCell;
use std::io::{Read, Write};
use std::rc::Rc;
use std::sync::Arc;
use std::time::Instant;

use wam_object::Phase;
use wam_syntax::Ops;

use super::{Answer, Answers, Error, Exception, Frame, Image, Options, Statistics};
use crate::debug::{self, Observer, Snapshot, Watch};
use crate::engine::{self, Ending, Tier};
use crate::interp::Interpreter;
use crate::jit::Jit;
use crate::load;
use crate::store::{self, Atom, Housed, Interrupt, Stop};

/// It stays on the thread that made it, and shares nothing with any other machine.
pub struct Machine {
    engine: Box<Housed<engine::Machine>>,
    pub(super) image: Rc<load::Image>,
    /// The operators as the latest answer saw them.
    ops: Option<Arc<Ops>>,
    started: Instant,
}

/// Stops a machine's run from any thread. The run ends with [`Error::Interrupted`], which no `catch/3` sees.
#[derive(Clone, Debug)]
pub struct Interrupter(Arc<Interrupt>);

impl Interrupter {
    /// If nothing is running, the next run is stopped.
    pub fn interrupt(&self) {
        self.0.request();
    }

    /// Takes back a request that has stopped nothing yet.
    pub fn withdraw(&self) {
        self.0.take();
    }
}

/// Native code if it is wanted and can be had, and else the interpreter.
fn tier(options: &Options) -> Box<dyn Tier> {
    let perf_map = || std::fs::File::create(format!("/tmp/perf-{}.map", std::process::id())).ok();
    match options.jit.then(|| Jit::new(options.perf_map.then(perf_map).flatten())).flatten() {
        Some(jit) => Box::new(jit),
        None => Box::new(Interpreter::default()),
    }
}

impl Machine {
    /// Installs the image's predicates and clauses, and runs nothing.
    pub fn new(image: impl Into<Image>, options: Options) -> Result<Machine, Error> {
        let is_literal = options.literal;
        let started = Instant::now();
        let tier = tier(&options);
        let engine = engine::Machine::new(options.into(), tier);
        let mut engine = engine.map_err(|_| Error::Exception(Box::new(Exception::out_of_memory())))?;
        engine.value.program.is_literal = is_literal;
        debug::install(&mut engine.value);
        match engine
            .value
            .load(image.into().0)
            .and_then(|image| crate::machines::install(&mut engine.value, &image).map(|()| image))
        {
            Ok(image) => Ok(Machine { engine, image, ops: None, started }),
            Err(error) => {
                let ending = engine.value.ending_of(error);
                Err(error_of(&mut engine.value, ending))
            }
        }
    }

    /// Reads and verifies the bytes of an image file first. Diagnostics call it `name`.
    pub fn from_bytes(name: &str, bytes: &[u8], options: Options) -> Result<Machine, Error> {
        Machine::new(Image::from_bytes(name, bytes)?, options)
    }

    /// Runs the image's declarations and then its initialization goals, up to the first that does not succeed.
    pub fn initialize(&mut self) -> Result<(), Error> {
        let mut inits = self.image.tables.inits.clone();
        inits.sort_by_key(|init| init.phase);
        inits.into_iter().try_for_each(|init| self.run_once(init.goal).map(drop))
    }

    /// Whether the image has an entry or an initialization goal.
    #[doc(hidden)]
    pub fn has_something_to_run(&self) -> bool {
        let tables = &self.image.tables;
        tables.entry.is_some() || tables.inits.iter().any(|init| init.phase == Phase::Goal)
    }

    /// Runs the entry once, if there is one. An entry that is a `query:` block gives an answer to show.
    pub fn run_entry(&mut self) -> Result<Option<Answer>, Error> {
        self.image.tables.entry.map_or(Ok(None), |entry| self.run_once(entry))
    }

    fn run_once(&mut self, goal: wam_object::PredicateId) -> Result<Option<Answer>, Error> {
        let predicate = self.image.predicate(goal).expect("a lasting image binds every predicate");
        let run = self.engine_mut().open_predicate(predicate).map_err(|error| self.error(error))?;
        match Answers::new(self, run, Vec::new()).shown() {
            Ok(shown) => shown.ok_or_else(|| Error::Failed(self.frame_of(goal))),
            // Last calls all the way leave only the goal itself to point at.
            Err(Error::Exception(mut exception)) if exception.backtrace.is_empty() => {
                exception.backtrace.push(self.frame_of(goal));
                Err(Error::Exception(exception))
            }
            Err(error) => Err(error),
        }
    }

    fn frame_of(&self, goal: wam_object::PredicateId) -> Frame {
        let (tables, row) = (&self.image.tables, &self.image.tables[goal]);
        let predicate = if row.flags.auxiliary { Frame::GOAL.to_owned() } else { tables.indicator(goal).to_string() };
        Frame { predicate, location: row.place.and_then(|place| tables.location(place)) }
    }

    /// The names of the predicates that a query can call, sorted, each once.
    #[doc(hidden)]
    pub fn predicate_names(&self) -> Vec<String> {
        let (program, atoms) = (&self.engine().program, &self.engine().store.atoms);
        let visible = program.ids().filter(|&id| program.resolve(Atom::USER, program[id].functor) == Some(id));
        let names = visible.map(|id| atoms.text(program[id].functor.name()).to_string());
        let mut names: Vec<_> = names.filter(|name| !name.starts_with('$')).collect();
        names.sort();
        names.dedup();
        names
    }

    /// Replaces the process's standard input as the source of `user_input`.
    pub fn set_input(&mut self, reader: impl Read + 'static) {
        self.engine_mut().streams.replace_input(Box::new(reader));
    }

    /// Replaces the process's standard output as the sink of `user_output`.
    pub fn set_output(&mut self, writer: impl Write + 'static) {
        self.engine_mut().streams.replace_output(Box::new(writer));
    }

    /// Replaces the process's standard error as the sink of `user_error`.
    pub fn set_error_output(&mut self, writer: impl Write + 'static) {
        self.engine_mut().streams.replace_error(Box::new(writer));
    }

    /// Writes out what the program's streams still hold.
    pub fn flush(&mut self) -> Result<(), Error> {
        self.engine_mut().streams.flush_all().map_err(Error::Output)
    }

    /// Adds an observer, which makes the program run as it was written. Code that has already run goes unobserved.
    #[doc(hidden)]
    pub fn observe(&mut self, observer: Rc<RefCell<dyn Observer>>) {
        debug::attach(self.engine_mut(), observer);
    }

    /// The latest states that `dbg_snap` has recorded, oldest first.
    #[doc(hidden)]
    pub fn snapshots(&mut self) -> Vec<Snapshot> {
        self.engine_mut().extension::<Watch>().snapshots()
    }

    /// The tables and code of the program.
    #[doc(hidden)]
    pub fn image(&self) -> &wam_object::Module {
        &self.image.tables
    }

    /// A handle by which any thread can stop a run.
    pub fn interrupter(&self) -> Interrupter {
        Interrupter(self.engine().store.interrupt().clone())
    }

    /// What the machine has used so far.
    pub fn statistics(&self) -> Statistics {
        let engine = self.engine();
        let counted = engine.statistics;
        Statistics {
            elapsed: self.started.elapsed(),
            inferences: (engine.options.count_steps || engine.options.max_steps.is_some()).then(|| engine.steps()),
            peak_bytes: counted.peak_bytes.max(engine.store.used_bytes()),
            collections: counted.collections,
            collection_time: counted.collection_time,
            compiled_predicates: counted.compiled_predicates,
            compile_time: counted.compile_time,
        }
    }

    pub(super) fn engine(&self) -> &engine::Machine {
        &self.engine.value
    }

    pub(super) fn engine_mut(&mut self) -> &mut engine::Machine {
        &mut self.engine.value
    }

    /// The current operators, copied only when they have changed.
    pub(super) fn ops(&mut self) -> Arc<Ops> {
        let current = &self.engine.value.ops;
        self.ops.take_if(|known| **known != *current);
        self.ops.get_or_insert_with(|| Arc::new(current.clone())).clone()
    }

    /// An error that arose outside any run.
    pub(super) fn error(&mut self, error: store::Error) -> Error {
        let ending = self.engine_mut().ending_of(error);
        error_of(self.engine_mut(), ending)
    }
}

pub(super) fn error_of(engine: &mut engine::Machine, ending: Ending) -> Error {
    engine.streams.reset_current();
    match ending {
        Ending::Stop(Stop::Halt(status)) => Error::Halt(status),
        Ending::Stop(Stop::Abort) => Error::Aborted,
        Ending::Stop(Stop::StepLimit) => Error::StepLimit,
        Ending::Stop(Stop::Interrupted) => Error::Interrupted,
        Ending::Uncaught(ball) => Error::Exception(Box::new(Exception::of(engine, &ball))),
    }
}
