//! Runs a goal on each executor, sandboxed and limited, and compares what they print.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::io::{self, Write};
use std::ops::ControlFlow;
use std::rc::Rc;

use wam_object::instr::Relation;
use wam_vm::debug::{Event, Interests, Observer, Position, Scene};
use wam_vm::{Error, Machine, Options, Verified};

use super::{Mutant, Stage};

const MOST_STEPS: u64 = 1500;
const MEMORY: usize = 2 << 20;
const MOST_ANSWERS: usize = 12;
const MOST_OUTPUT: usize = 1 << 16;

/// A query, or else the entry.
pub type Goal = Option<String>;

#[derive(Clone, Copy, Debug)]
struct Way {
    jit: bool,
    optimise: bool,
    collects: bool,
    counts_steps: bool,
}

const NATIVE: Way = Way { jit: true, optimise: true, collects: true, counts_steps: true };

#[derive(Clone, Default)]
struct Output(Rc<RefCell<Vec<u8>>>);

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let mut output = self.0.borrow_mut();
        if output.len() > MOST_OUTPUT { Err(io::ErrorKind::BrokenPipe.into()) } else { output.write(bytes) }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Makes the code run as it was written, and notes what of it runs.
#[derive(Default)]
struct Tracer {
    ran: BTreeSet<Position>,
    /// It also asks for all that a debugger would show.
    is_curious: bool,
}

impl Observer for Tracer {
    fn interests(&self) -> Interests {
        if self.is_curious { Interests::ALL } else { Interests { instructions: true, ..Interests::default() } }
    }

    fn observe(&mut self, event: &Event, scene: &mut Scene) -> ControlFlow<()> {
        let is_new = matches!(*event, Event::Instruction(position) if self.ran.insert(position));
        if self.is_curious && (is_new || matches!(event, Event::Throw(_))) {
            _ = (scene.registers(), scene.parts(), scene.stack(8), scene.trail(8), scene.calls(8), scene.heap(0..64));
        }
        ControlFlow::Continue(())
    }
}

struct Outcome {
    /// None if it met a limit, which each executor reaches at a point of its own.
    printed: Option<String>,
    /// While this lives, no other machine gets the same addresses.
    _machine: Option<Machine>,
}

fn run(image: &Verified, goal: &Goal, way: Way, tracer: Option<Rc<RefCell<Tracer>>>) -> Outcome {
    let mut options = Options::default();
    (options.jit, options.optimise, options.collect_always) = (way.jit, way.optimise, way.collects);
    (options.max_steps, options.memory, options.sandbox) = (way.counts_steps.then_some(MOST_STEPS), MEMORY, true);
    let Ok(mut machine) = Machine::new(image.clone(), options) else {
        return Outcome { printed: None, _machine: None };
    };
    let mut output = Output::default();
    machine.set_input(&b"foo(X, \"text\").\n"[..]);
    machine.set_output(output.clone());
    machine.set_error_output(Output::default());
    tracer.into_iter().for_each(|tracer| machine.observe(tracer));
    let ending = solve(&mut machine, goal).and_then(|()| machine.flush());
    _ = machine.flush();
    _ = match &ending {
        // Which of two faults in one expression is reported is not fixed.
        Err(Error::Exception(exception)) if exception.sentence().is_some() => write!(output, "an error"),
        Err(error) => write!(output, "{error}"),
        Ok(()) => Ok(()),
    };
    let text = String::from_utf8_lossy(&output.0.borrow()).into_owned();
    let is_limited = matches!(ending, Err(Error::StepLimit))
        || format!("{text}{ending:?}").contains("resource_error")
        || text.len() > MOST_OUTPUT
        || machine.statistics().peak_bytes > MEMORY / 2;
    Outcome { printed: (!is_limited).then(|| without_addresses(&text)), _machine: Some(machine) }
}

fn solve(machine: &mut Machine, goal: &Goal) -> Result<(), Error> {
    machine.initialize()?;
    let Some(query) = goal else { return machine.run_entry()?.map_or(Ok(()), |shown| machine.print(shown)) };
    let mut answers = machine.query(query)?;
    for _ in 0..MOST_ANSWERS {
        match answers.next() {
            Some(Err(Error::Suspended(_))) => answers.print("suspended\n")?,
            Some(answer) => answers.print(format_args!("{}\n", answer?))?,
            None => break,
        }
    }
    answers.close()
}

/// Drops the numbers of variables, which are heap addresses.
fn without_addresses(text: &str) -> String {
    let mut is_name = false;
    let keeps = |&character: &char| {
        is_name = character == '_' || (is_name && (character.is_ascii_digit() || character == 'G'));
        !is_name || character == '_'
    };
    text.chars().filter(keeps).collect()
}

/// Only the kind of an error is fixed, and not the built-in that it names.
fn before_errors(text: &str) -> String {
    let start = text.split_inclusive("error(").next().unwrap_or_default().to_owned();
    // A program may print that name alone.
    let comparisons = Relation::ALL.iter().map(|relation| format!("({})/2", relation.arithmetic_name()));
    comparisons.fold(start, |text, comparison| text.replace(&comparison, "(is)/2"))
}

/// The instructions that a goal runs.
pub fn trace(image: &Verified, goal: &Goal) -> Vec<Position> {
    let tracer = Rc::new(RefCell::new(Tracer::default()));
    run(image, goal, Way { collects: false, ..NATIVE }, Some(tracer.clone()));
    tracer.take().ran.into_iter().collect()
}

/// An error says how two executors differ.
pub fn in_every_way(image: &Verified, mutant: &Mutant) -> Result<Stage, String> {
    let (goal, bit) = (&mutant.goal, |number: u32| mutant.variant >> number & 1 == 1);
    let tracer = Rc::new(RefCell::new(Tracer { is_curious: bit(0) && bit(1), ..Tracer::default() }));
    let literal = run(image, goal, Way { jit: bit(2), collects: bit(3), ..NATIVE }, Some(tracer.clone()));
    let is_reached = tracer.borrow().ran.contains(&mutant.changed);

    let native = run(image, goal, NATIVE, None);
    let mut ways = vec![Way { jit: false, ..NATIVE }, Way { jit: bit(4), optimise: false, collects: bit(5), ..NATIVE }];
    // Code that counts no steps is other code, with quicker loops and meta-calls.
    if native.printed.is_some() {
        ways.extend([true, false].map(|jit| Way { jit, optimise: true, collects: jit == bit(6), counts_steps: false }));
    }
    let outcomes = ways.into_iter().map(|way| (format!("{way:?}"), way.optimise, run(image, goal, way, None)));
    // Boxes and flat guards may commit to different clauses.
    let has_agents = mutant.module.predicates.iter().any(|row| row.machine == wam_object::Machine::Pam);
    for (way, is_optimised, other) in
        (!has_agents).then(|| ("literal".to_owned(), false, literal)).into_iter().chain(outcomes)
    {
        if let (Some(expected), Some(found)) = (&native.printed, &other.printed)
            && expected != found && (is_optimised || !(mutant.may_misplace_soft_cut || before_errors(expected) == before_errors(found)))
            // A program can print the time, or a cut level, which is an address.
            && run(image, goal, NATIVE, None).printed == native.printed
        {
            return Err(format!("native code prints\n{expected}\nbut {way} prints\n{found}"));
        }
    }
    Ok(match native.printed {
        _ if !is_reached => Stage::Accepted,
        None => Stage::Reached,
        Some(_) => Stage::Compared,
    })
}
