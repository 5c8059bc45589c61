//! What happens when code stops to ask: interrupts, the step limit, and collection.

use super::Machine;
use crate::store::{ErrorKind, Result, Site, Stop};
use std::time::Instant;

impl Machine {
    /// What a routine does on arrival, as lowered code does at each entry. Afterwards it reads its registers anew.
    #[inline(always)]
    pub fn poll_at(&mut self, site: &Site) -> Result<()> {
        if self.store.wants_poll() { self.poll(site, 0) } else { Ok(()) }
    }

    /// Counts a call, a retry or a backward jump against the limit.
    #[inline(always)]
    pub fn count_step(&mut self) -> Result<()> {
        self.steps_left -= 1;
        if self.steps_left < 0 { Err(ErrorKind::Stop(Stop::StepLimit).into()) } else { Ok(()) }
    }

    /// The steps so far. Lowered code counts its own only if the options ask for that.
    pub fn steps(&self) -> u64 {
        self.options.step_budget().abs_diff(self.steps_left)
    }

    /// Serves a poll at `site`, and makes room for `cells` on the heap.
    #[cold]
    pub fn poll(&mut self, site: &Site, cells: usize) -> Result<()> {
        let interrupted = self.store.interrupt().take();
        self.store.set_limits();
        if interrupted {
            return Err(ErrorKind::Stop(Stop::Interrupted).into());
        }
        if self.store.collection_is_due(cells) { self.collect(site, cells) } else { Ok(()) }
    }

    pub fn note_peak(&mut self) {
        self.statistics.peak_bytes = self.statistics.peak_bytes.max(self.store.used_bytes());
    }

    pub fn collect(&mut self, site: &Site, cells: usize) -> Result<()> {
        let started = Instant::now();
        self.note_peak();
        self.runtime.database.sweep(&mut self.runtime.store);
        let sweep_atoms = self.store.atoms_are_due();
        if sweep_atoms {
            self.runtime.mark_atoms();
            self.units.mark_atoms(&mut self.runtime.store.atoms);
            self.extensions.mark_atoms(&mut self.runtime.store.atoms);
            self.ball
                .iter()
                .chain(&self.held_balls)
                .for_each(|ball| ball.term.mark_atoms(&mut self.runtime.store.atoms));
        }
        let (running, room) = self.store.collect(site, sweep_atoms, cells);
        self.release_units(&running);
        self.statistics.collections += 1;
        self.statistics.collection_time += started.elapsed();
        room
    }
}
