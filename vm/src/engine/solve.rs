//! Runs: solving a goal from outside, one solution at a time, above a barrier that nothing inside can pass.

use super::{Ball, Ending, Machine, Routine};
use crate::load::PredicateId;
use crate::store::{Cell, Choice, Code, Error, ErrorKind, Result, Site, SiteKind};

/// Runs inside runs use the native stack.
const MOST_NESTED_RUNS: usize = 64;

/// A goal being solved. Runs must be closed in the reverse of the order in which they were opened.
pub struct Run {
    barrier: Choice,
    next: Next,
}

#[derive(Clone, Copy)]
enum Next {
    CallGoal,
    Enter(PredicateId),
    Backtrack,
    Finished,
}

impl Run {
    /// The goal, with the bindings of the latest solution. It is valid until the machine runs again.
    pub fn goal(&self) -> Cell {
        self.barrier.saved(1)
    }
}

impl Machine {
    pub fn open(&mut self, goal: Cell) -> Result<Run> {
        let alternative = self.stubs.no_solution;
        Ok(Run { barrier: self.store.push_floor(alternative, goal)?, next: Next::CallGoal })
    }

    /// For a predicate of arity 0, which need not have a name that a goal could reach.
    pub fn open_predicate(&mut self, predicate: PredicateId) -> Result<Run> {
        Ok(Run { next: Next::Enter(predicate), ..self.open(Cell::NIL)? })
    }

    /// Finds the next solution, if there is one.
    pub fn solve(&mut self, run: &mut Run) -> Result<bool, Ending> {
        self.store.cp = self.stubs.solution;
        let start = match std::mem::replace(&mut run.next, Next::Finished) {
            Next::Finished => return Ok(false),
            Next::Backtrack => self.fail(),
            Next::Enter(predicate) => self.entry(predicate).unwrap_or_else(|error| self.raise(error, &Site::default())),
            Next::CallGoal => {
                self.store.set_register(0, run.goal());
                self.stubs.call
            }
        };
        self.tier.runner()(self, start);
        let outcome = std::mem::replace(&mut self.outcome, Ok(false));
        match outcome {
            Ok(true) => run.next = Next::Backtrack,
            // A stop runs no clean-up goals.
            _ => self.store.abandon_to(run.barrier),
        }
        outcome
    }

    /// Whether backtracking could find another solution.
    pub fn has_alternatives(&self, run: &Run) -> bool {
        self.store.newest_choice() != run.barrier
    }

    /// Cuts the run, which may run clean-up goals, and undoes all that it did.
    pub fn close(&mut self, run: Run) -> Result<(), Ending> {
        let mut outcome = Ok(());
        while !self.store.cut_above_floor(run.barrier.level().small_value()) {
            let cleaned = self.run_cleanup(&Site::with_registers(SiteKind::Barrier, 0));
            outcome = outcome.and(cleaned);
        }
        self.store.restore_choice(0, 0);
        self.store.pop_floor();
        outcome
    }

    /// Runs `goal` to its first solution from the middle of other code, which is at `site`, and undoes its bindings.
    pub fn run_nested(&mut self, goal: Cell, site: &Site) -> Result<bool, Ending> {
        if self.nested_runs == MOST_NESTED_RUNS {
            return Err(self.ending_of(ErrorKind::Resource("nested_runs").into()));
        }
        self.nested_runs += 1;
        self.store.suspend(site);
        let held = self.ball.take().map(|ball| self.held_balls.push(ball));
        let outcome = self.open(goal).map_err(|error| self.ending_of(error)).and_then(|mut run| {
            let solved = self.solve(&mut run);
            let closed = self.close(run);
            solved.and_then(|solved| closed.map(|()| solved))
        });
        self.ball = held.and_then(|()| self.held_balls.pop());
        self.store.resume();
        self.nested_runs -= 1;
        outcome
    }

    /// How many runs surround the innermost.
    pub fn nested_runs(&self) -> usize {
        self.nested_runs
    }

    /// An error that arose outside any run.
    pub fn ending_of(&mut self, error: Error) -> Ending {
        match *error.0 {
            ErrorKind::Stop(stop) => Ending::Stop(stop),
            error => Ending::Uncaught(Ball { term: self.store.record_error(error, None), backtrace: Vec::new() }),
        }
    }

    pub fn end_run(&mut self, outcome: Result<bool, Ending>) -> Code {
        (self.outcome, self.ball) = (outcome, None);
        self.stubs.exit
    }
}

/// Ends the run with the truth value in `data`.
pub(super) fn finish(machine: &mut Machine, routine: &Routine) -> Result<Code> {
    Ok(machine.end_run(Ok(routine.data != 0)))
}
