//! What `dbg_snap` records: the latest few states, as text.

use super::{Position, Scene, State, Watch};
use crate::engine::Machine;
use std::cell::RefCell;
use std::collections::VecDeque;
use wam_object::instr::Var;
use wam_syntax::Location;

const MOST_SNAPSHOTS: usize = 16;

#[derive(Clone, Debug)]
pub struct Snapshot {
    /// Counted from 1 over the machine's life.
    pub number: u64,
    pub position: Position,
    pub location: Option<Location>,
    pub registers: Vec<(Var, String)>,
    /// The top of the heap.
    pub heap: usize,
}

pub(super) type Snapshots = RefCell<VecDeque<Snapshot>>;

impl Watch {
    /// It needs no observer: `machine.extension::<Watch>()` will do.
    pub fn snap(&self, machine: &mut Machine, state: &dyn State, position: Position, location: Option<Location>) {
        let scene = Scene { machine, watch: self, state };
        let registers = scene.registers().into_iter().map(|(var, value)| (var, value.text)).collect();
        let mut ring = self.snapshots.borrow_mut();
        let number = ring.back().map_or(1, |latest| latest.number + 1);
        if ring.len() == MOST_SNAPSHOTS {
            ring.pop_front();
        }
        ring.push_back(Snapshot { number, position, location, registers, heap: scene.heap_extent().end });
    }

    pub fn snapshots(&self) -> Vec<Snapshot> {
        self.snapshots.borrow().iter().cloned().collect()
    }
}
