//! `--profile`: counts each predicate's ports, and charges the time between two ports to the calls that were open.

mod output;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::ops::ControlFlow;
use std::rc::Rc;
use std::time::{Duration, Instant};
use wam_vm::debug::{Callee, Event, Interests, Observer, Passage, Port, Scene};

/// Past this many, a call with a new path is charged as if it came from outside the program.
const MOST_PATHS: usize = 1 << 18;

#[derive(Default)]
pub struct Profile {
    /// By the callee's number.
    rows: IndexMap<usize, Row, FxBuildHasher>,
    /// A parent comes before its children.
    paths: Vec<Path>,
    /// Where a call of a row leads from a path.
    steps: FxHashMap<(Option<usize>, usize), usize>,
    /// The path of each open call.
    open: Vec<usize>,
    since: Option<Instant>,
}

struct Row {
    callee: Rc<Callee>,
    /// By port.
    passages: [u64; 5],
    /// The exits that left a choice point.
    undetermined: u64,
}

/// A chain of calls in which no predicate comes twice: a recursive call goes back to the first.
struct Path {
    parent: Option<usize>,
    row: usize,
    time: Duration,
}

impl Profile {
    fn pass(&mut self, passage: &Passage) {
        let now = Instant::now();
        if let (Some(since), Some(&path)) = (self.since.replace(now), self.open.last()) {
            self.paths[path].time += now - since;
        }
        let entry = self.rows.entry(passage.callee.number);
        let index = entry.index();
        let row = entry.or_insert_with(|| Row { callee: passage.callee.clone(), passages: [0; 5], undetermined: 0 });
        row.passages[passage.port as usize] += passage.times;
        row.undetermined += if passage.leaves_choice { passage.times } else { 0 };
        // A merged call takes the level of its caller.
        let caller = self.open.last().copied();
        self.open.truncate(passage.level);
        if matches!(passage.port, Port::Call | Port::Redo) {
            let path = self.step(caller, index);
            self.open.push(path);
        }
    }

    fn step(&mut self, from: Option<usize>, row: usize) -> usize {
        if let Some(&known) = self.steps.get(&(from, row)) {
            return known;
        }
        if from.is_some() && self.paths.len() >= MOST_PATHS {
            return self.step(None, row);
        }
        let earlier = self.ancestry(from).find(|&path| self.paths[path].row == row);
        let path = earlier.unwrap_or_else(|| {
            self.paths.push(Path { parent: from, row, time: Duration::ZERO });
            self.paths.len() - 1
        });
        self.steps.insert((from, row), path);
        path
    }

    fn ancestry(&self, path: Option<usize>) -> impl Iterator<Item = usize> {
        std::iter::successors(path, |&path| self.paths[path].parent)
    }
}

impl Observer for Profile {
    fn interests(&self) -> Interests {
        Interests { ports: true, ..Interests::default() }
    }

    fn observe(&mut self, event: &Event, _: &mut Scene) -> ControlFlow<()> {
        if let Event::Port(passage) = event {
            self.pass(passage);
        }
        ControlFlow::Continue(())
    }
}
