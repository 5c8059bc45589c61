//! Cuts that do more than drop choice points: those that pass a clean-up goal, and soft cuts.

use super::{Ending, Machine, Routine};
use crate::store::{Cell, Code, Error, ErrorKind, Result, Site, SiteKind};

impl Machine {
    /// Cuts back to `level` at `site`, running the clean-up goals on the way. It stops at the bottom of the run.
    pub fn cut(&mut self, level: Cell, site: &Site) -> Result<()> {
        let level = cut_level(level)?;
        while !self.store.cut_above_floor(level) && self.store.newest_choice().site().kind == SiteKind::Cleanup {
            self.run_cleanup(site).or_else(|ending| self.pass_on(ending))?;
        }
        Ok(())
    }

    pub fn soft_cut(&mut self, level: Cell) -> Result<()> {
        let level = cut_level(level)?;
        let found = self.store.choices().find(|choice| choice.level().small_value() <= level);
        match found.filter(|choice| choice.level().small_value() == level && choice.site().kind == SiteKind::Plain) {
            Some(choice) if choice == self.store.newest_choice() => self.store.pop_choice(),
            Some(choice) => choice.set_alternative(self.stubs.spent),
            None => {}
        }
        Ok(())
    }

    /// Pops the floor, a clean-up choice point, and runs its goal once.
    pub(super) fn run_cleanup(&mut self, site: &Site) -> Result<(), Ending> {
        let goal = self.store.pop_floor();
        self.run_nested(goal, site).map(drop)
    }

    /// Carries the ending of a nested run on into this one.
    pub fn pass_on<T>(&mut self, ending: Ending) -> Result<T> {
        Err(match ending {
            Ending::Stop(stop) => ErrorKind::Stop(stop).into(),
            Ending::Uncaught(ball) => ErrorKind::Ball(self.store.instantiate(&ball.term)?(0)).into(),
        })
    }
}

fn cut_level(level: Cell) -> Result<i64> {
    level.as_int().ok_or_else(|| Error::from(ErrorKind::Type("cut_level", level)))
}

/// `'$on_exit'(Goal)`: pushes a choice point that runs `Goal` when it is cut, backtracked into or unwound.
pub(super) fn on_exit(machine: &mut Machine, routine: &Routine) -> Result<Code> {
    machine.poll_at(&routine.site)?;
    let (alternative, goal) = (machine.stubs.cleanup, machine.store.register(0));
    machine.store.push_floor(alternative, goal)?;
    Ok(machine.store.cp)
}

pub(super) fn clean_up_and_fail(machine: &mut Machine, _: &Routine) -> Result<Code> {
    machine.store.restore_choice(0, 0);
    machine.run_cleanup(&Site::default()).or_else(|ending| machine.pass_on(ending))?;
    Ok(machine.fail())
}

pub(super) fn pop_and_fail(machine: &mut Machine, _: &Routine) -> Result<Code> {
    machine.store.pop_choice();
    Ok(machine.fail())
}
