//! Calls between WAM code and PAM code.
//!
//! Each call from WAM code gets a top box of its own. A WAM predicate that PAM code calls runs above a choice point;
//! the bindings of its first solution are then taken back and made again as the current box's, which wakes waiters.

use super::builtins::CALL;
use super::tree::{Field, Kind, Node, State};
use super::{Next, Pam, Worker};
use crate::engine::{Machine, Routine};
use crate::load::{Definition, PredicateId};
use crate::store::{Atom, Cell, Code, Error, ErrorKind, Result, Site, SiteKind, Slots};

pub(super) struct Routines {
    /// The alternative after a split of the top box. It keeps that box and the candidate.
    pub other_half: Code,
    /// The alternative below a WAM goal. It keeps the worker's state.
    goal_failed: Code,
    /// Where a WAM goal returns. Its environment holds the level of that choice point.
    goal_succeeded: Code,
}

impl Routines {
    pub fn new(machine: &mut Machine) -> Result<Routines> {
        let with_frame = Site { frame: Some(Slots::default()), ..Site::default() };
        Ok(Routines {
            other_half: machine.routine(Site::with_registers(SiteKind::Plain, 2), other_half, 0)?,
            goal_failed: machine.routine(Site::with_registers(SiteKind::Plain, 1), goal_failed, 0)?,
            goal_succeeded: machine.routine(with_frame, goal_succeeded, 0)?,
        })
    }
}

fn work(machine: &mut Machine, top: Node, start: impl FnOnce(&mut Worker) -> Result<Next>) -> Result<Code> {
    let pam = machine.extension::<Pam>();
    let (program, routines) = pam.ready(machine)?;
    let (x, continuation) = (machine.store.register_bank(), Cell::NIL);
    let (before, mark, probe, awaited, pairs) = Default::default();
    #[rustfmt::skip]
    let mut worker = Worker {
        machine, pam: &pam, program, routines, x, top, current: top, before, continuation, mark, probe, awaited, pairs,
    };
    let next = start(&mut worker)?;
    worker.drive(next)
}

/// The top box keeps the arguments, since a port that they lead to must stay open.
fn work_in_new_box(machine: &mut Machine, site: &Site, start: impl FnOnce(&mut Worker) -> Next) -> Result<Code> {
    machine.count_step()?;
    machine.poll_at(site)?;
    let (store, arity) = (&mut machine.store, site.registers.len());
    let x = store.register_bank();
    let arguments = store.compound_with(Atom::BOX, arity, |index| Some(x.get(index as u16)))?;
    let top = Node::make(store, Kind::And, arguments, [0; 2], 0)?;
    work(machine, top, |worker| worker.put(top, Field::STATE, Cell::int(State::Running as i64)).map(|()| start(worker)))
}

/// `data` is the predicate.
pub(super) fn call_predicate(machine: &mut Machine, routine: &Routine) -> Result<Code> {
    work_in_new_box(machine, &routine.site, |worker| {
        worker.program.entries.get(&PredicateId(routine.data as u32)).map_or(Next::Fail, |&entry| Next::Run(entry))
    })
}

pub(super) fn call_goal(machine: &mut Machine, routine: &Routine) -> Result<Code> {
    work_in_new_box(machine, &routine.site, |_| Next::Invoke(CALL))
}

fn other_half(machine: &mut Machine, _: &Routine) -> Result<Code> {
    let choice = machine.store.restore_choice(2, 0);
    let [top, candidate] = [0, 1].map(|index| Node::new(choice.saved(index)));
    machine.store.pop_choice();
    work(machine, top, |worker| worker.discard(candidate).map(|()| Next::Idle))
}

fn resume(machine: &mut Machine, packed: Cell, start: impl FnOnce(&mut Worker) -> Result<Next>) -> Result<Code> {
    work(machine, Node::new(packed), |worker| {
        worker.unpack(packed);
        start(worker)
    })
}

fn goal_failed(machine: &mut Machine, _: &Routine) -> Result<Code> {
    let packed = machine.store.restore_choice(1, 0).saved(0);
    machine.store.pop_choice();
    resume(machine, packed, |_| Ok(Next::Fail))
}

fn goal_succeeded(machine: &mut Machine, routine: &Routine) -> Result<Code> {
    let (level, pam) = (machine.store.slot(0), machine.extension::<Pam>());
    let cut = machine.cut(level, &routine.site);
    machine.store.pop_frame();
    cut?;
    let choice = machine.store.newest_choice();
    if choice.level() != level || choice.alternative() != pam.ready(machine)?.1.goal_failed {
        return Err(ErrorKind::System("a WAM predicate cut past the PAM code that called it".into()).into());
    }
    let packed = choice.saved(0);
    let bindings = machine.store.withdraw_bindings()?;
    resume(machine, packed, |worker| {
        for (variable, value) in bindings {
            if !worker.unify(variable, value)? {
                return Ok(Next::Fail);
            }
        }
        Ok(Next::Proceed)
    })
}

impl Worker<'_> {
    /// The arguments are in the registers.
    pub(super) fn call_foreign(&mut self, id: PredicateId) -> Result<Next> {
        let (program, predicate) = (&self.machine.program, &self.machine.program[id]);
        let functor = predicate.functor;
        if matches!(predicate.definition, Definition::Undefined) && program.resolve(predicate.module, functor).is_none()
        {
            let error = Error::from(ErrorKind::Existence("procedure", self.machine.store.indicator(functor)?));
            return self.warn(error, functor);
        }
        let (entry, packed) = (self.machine.entry(id)?, self.pack()?);
        let store = &mut self.machine.store;
        let level = store.push_choice(self.routines.goal_failed, &[packed], 0)?.level();
        store.push_frame(1)?;
        store.set_slot(0, level);
        store.cp = self.routines.goal_succeeded;
        Ok(Next::Exit(entry))
    }

    /// Ends the run's search for this answer. The next answer is sought as after any other.
    pub(super) fn deadlock(&mut self) -> Result<Next> {
        self.note("deadlock", self.top)?;
        self.pam.deadlock.replace(Some(self.view().waiting_goals(self.machine)));
        Ok(Next::Exit(self.machine.end_run(Ok(true))))
    }
}
