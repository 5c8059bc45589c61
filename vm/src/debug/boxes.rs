//! The ports of calls.
//!
//! Each call gets a hidden environment, its box, whose return address is the exit port. So the store keeps the chain
//! of open calls through collections, cuts and backtracking. A mirror of that chain is kept here, and wherever watched
//! code resumes, the difference between the two is what has failed and what is being redone.

use super::watch::Role;
use super::{Event, Passage, Port, State, Watch};
use crate::engine::{Machine, Routine};
use crate::load::{Definition, PredicateId};
use crate::store::{Atom, Cell, Code, Frame, Result, Site, SiteKind};
use rustc_hash::FxHashMap;
use std::cell::RefCell;
use std::rc::Rc;

/// Deeper calls do not keep their goals, so that they can be merged.
const DEEPEST_GOAL: usize = 10_000;
/// The most predicates in a cycle of last calls that is merged.
const LONGEST_CYCLE: usize = 64;

/// The slots of a box. The arguments follow them, if it keeps its goal.
mod slot {
    pub const NUMBER: usize = 0;
    pub const PREDICATE: usize = 1;
    pub const TIMES: usize = 2;
    /// The newest choice point at the call.
    pub const LEVEL: usize = 3;
    /// The text of the goal as it was called, as an atom; or else an integer.
    pub const GOAL: usize = 4;
    pub const COUNT: usize = 5;
}

#[derive(Clone)]
struct Activation {
    /// Later calls have higher numbers.
    number: i64,
    predicate: PredicateId,
    times: u64,
    depth: u64,
    level: Cell,
    goal: Option<Rc<str>>,
    /// It returns straight into the box below.
    is_last_call: bool,
    /// A nested run sees only its own boxes.
    run: usize,
}

#[derive(Default)]
pub(super) struct Boxes {
    open: RefCell<Vec<Activation>>,
    last_number: std::cell::Cell<i64>,
    /// The runs in which a ball is on its way, by their nesting.
    unwinding: RefCell<Vec<usize>>,
    /// Each wrapped predicate, and its own code.
    wrapped: RefCell<Vec<(PredicateId, Code)>>,
    /// The exit and the redo routine, by the number of arguments kept.
    routines: RefCell<FxHashMap<usize, [Code; 2]>>,
}

impl Boxes {
    pub fn note_throw(&self, run: usize) {
        let mut unwinding = self.unwinding.borrow_mut();
        unwinding.retain(|&outer| outer < run);
        unwinding.push(run);
    }

    pub fn depth(&self) -> u64 {
        self.open.borrow().last().map_or(0, |top| top.depth)
    }

    /// The innermost open calls, each with its depth and its goal if that is kept.
    pub fn innermost(&self, limit: usize) -> Vec<(u64, PredicateId, Option<Rc<str>>)> {
        self.open
            .borrow()
            .iter()
            .rev()
            .take(limit)
            .map(|call| (call.depth, call.predicate, call.goal.clone()))
            .collect()
    }

    fn push(&self, mut call: Activation) -> Activation {
        call.depth = self.depth() + call.times;
        self.open.borrow_mut().push(call.clone());
        call
    }
}

/// Puts a box around each call of one of the program's predicates.
pub(super) fn wrap(machine: &mut Machine, id: PredicateId, code: Code) -> Result<Code> {
    if machine.program[id].module == Atom::SYSTEM {
        return Ok(code);
    }
    let watch = machine.extension::<Watch>();
    let mut wrapped = watch.boxes.wrapped.borrow_mut();
    wrapped.push((id, code));
    machine.routine(Site { context: None, ..machine.entry_site(id) }, call, wrapped.len() - 1)
}

fn call(machine: &mut Machine, routine: &Routine) -> Result<Code> {
    let watch = machine.extension::<Watch>();
    let (id, code) = watch.boxes.wrapped.borrow()[routine.data];
    // An undefined name may lead to another predicate, which has a box of its own.
    if !matches!(machine.program[id].definition, Definition::Undefined) {
        watch.open_box(machine, id)?;
    }
    Ok(code)
}

/// `data` is the number of arguments kept.
fn exit(machine: &mut Machine, routine: &Routine) -> Result<Code> {
    let watch = machine.extension::<Watch>();
    let outcome = watch.close_box(machine, routine);
    machine.store.pop_frame();
    outcome.map(|()| machine.store.cp)
}

fn redo(machine: &mut Machine, routine: &Routine) -> Result<Code> {
    machine.store.restore_choice(0, 0);
    machine.store.pop_choice();
    machine.extension::<Watch>().resumed(machine, &routine.site)?;
    Ok(machine.fail())
}

impl Watch {
    /// Call this where backtracking or a handler has restored the state at `site`, to report the ports passed.
    pub fn resumed(&self, machine: &mut Machine, site: &Site) -> Result<()> {
        if !self.interests().ports {
            return Ok(());
        }
        let (mut redone, mut kept) = (Vec::new(), 0);
        for frame in machine.store.frames(site).filter(|frame| self.role(frame.site) == Some(Role::Box)) {
            let number = frame.slot(slot::NUMBER).small_value();
            if self.boxes.open.borrow().binary_search_by_key(&number, |call| call.number).is_ok() {
                kept = number;
                break;
            }
            redone.push(self.activation(machine, frame));
        }
        self.abandon_after(machine, kept)?;
        redone.into_iter().rev().try_for_each(|call| self.pass(machine, &(), Port::Redo, &self.boxes.push(call), false))
    }

    /// Call this when a run has come back to the embedding program. A run that was stopped passes no ports.
    pub fn run_ended(&self, machine: &mut Machine, was_stopped: bool) {
        if was_stopped || self.abandon_after(machine, 0).is_err() {
            self.boxes.open.borrow_mut().clear();
        }
    }

    /// Reports the ports of a deterministic call that `run` makes in place, such as that of a built-in.
    pub fn call_in_place(
        &self,
        machine: &mut Machine,
        state: &dyn State,
        (id, arguments): (PredicateId, &[Cell]),
        run: impl FnOnce(&mut Machine) -> Result<bool>,
    ) -> Result<bool> {
        if !self.interests().ports {
            return run(machine);
        }
        let goal = |machine: &Machine| self.interests().terms.then(|| machine.describe_goal(id, arguments).into());
        let mut call = self.boxes.push(self.new_activation(machine, id, goal(machine)));
        self.pass(machine, state, Port::Call, &call, false)?;
        let succeeded = run(machine)?;
        self.boxes.open.borrow_mut().pop();
        if succeeded {
            call.goal = goal(machine);
        }
        self.pass(machine, state, if succeeded { Port::Exit } else { Port::Fail }, &call, false).map(|()| succeeded)
    }

    /// The arguments and the return address are loaded.
    pub(super) fn open_box(&self, machine: &mut Machine, id: PredicateId) -> Result<()> {
        let site = machine.entry_site(id);
        self.resumed(machine, &site)?;
        let keeps_goal = self.interests().terms && self.boxes.open.borrow().len() < DEEPEST_GOAL;
        let arguments = machine.store.registers(if keeps_goal { site.registers.len() } else { 0 }).to_vec();
        let mut call =
            self.new_activation(machine, id, keeps_goal.then(|| machine.describe_goal(id, &arguments).into()));
        if !keeps_goal {
            call.times += self.remove_from_cycle(machine, &call)?;
        }
        let call = self.push_box(machine, call, &arguments)?;
        self.pass(machine, &(), Port::Call, &call, false)
    }

    fn close_box(&self, machine: &mut Machine, routine: &Routine) -> Result<()> {
        self.resumed(machine, &routine.site)?;
        let Some(mut call) = self.boxes.open.borrow_mut().pop() else { return Ok(()) };
        if call.goal.is_some() {
            let arguments: Vec<_> = (0..routine.data).map(|index| machine.store.slot(slot::COUNT + index)).collect();
            call.goal = Some(machine.describe_goal(call.predicate, &arguments).into());
        }
        let newest = machine.store.newest_choice();
        let leaves_choice = newest.level().small_value() > call.level.small_value();
        // Code that is not watched would be backtracked into without notice.
        if leaves_choice && self.role(newest.site()).is_none() {
            let [_, redo] = self.routines(machine, routine.data)?;
            machine.store.push_choice(redo, &[], 0)?;
        }
        self.pass(machine, &(), Port::Exit, &call, leaves_choice)
    }

    /// If `call` is the latest of a cycle of last calls that left no choice point, takes the earlier box of its
    /// predicate out, and returns how many calls that stood for. They can only leave together.
    fn remove_from_cycle(&self, machine: &mut Machine, call: &Activation) -> Result<u64> {
        let (mut is_linked, mut open) = (self.returns_to_box(machine), self.boxes.open.borrow_mut());
        let mut cycle = open.iter().rev().take(LONGEST_CYCLE).take_while(|earlier| {
            std::mem::replace(&mut is_linked, earlier.is_last_call)
                && (earlier.level, &earlier.goal) == (call.level, &None)
        });
        let Some(between) = cycle.position(|earlier| earlier.predicate == call.predicate) else { return Ok(0) };
        let start = open.len() - between - 1;
        let cycle = open.split_off(start);
        drop(open);
        cycle.iter().for_each(|_| machine.store.pop_frame());
        cycle[1..].iter().try_for_each(|other| self.push_box(machine, other.clone(), &[]).map(drop))?;
        Ok(cycle[0].times)
    }

    /// The predicate of the first box among `frames`.
    pub(super) fn innermost_call<'a>(&self, mut frames: impl Iterator<Item = Frame<'a>>) -> Option<PredicateId> {
        let frame = frames.find(|frame| self.role(frame.site) == Some(Role::Box))?;
        Some(PredicateId(frame.slot(slot::PREDICATE).small_value() as u32))
    }

    fn returns_to_box(&self, machine: &Machine) -> bool {
        self.role(machine.store.return_site()) == Some(Role::Box)
    }

    fn push_box(&self, machine: &mut Machine, mut call: Activation, arguments: &[Cell]) -> Result<Activation> {
        let [exit, _] = self.routines(machine, arguments.len())?;
        (call.number, call.is_last_call) = (self.next_number(), self.returns_to_box(machine));
        let store = &mut machine.store;
        store.push_frame(slot::COUNT + arguments.len())?;
        let goal = call.goal.as_ref().map_or(Cell::int(0), |goal| store.atom_cell(goal));
        store.set_slot(slot::NUMBER, Cell::int(call.number));
        store.set_slot(slot::PREDICATE, Cell::int(call.predicate.0.into()));
        store.set_slot(slot::TIMES, Cell::int(call.times as i64));
        store.set_slot(slot::LEVEL, call.level);
        store.set_slot(slot::GOAL, goal);
        (slot::COUNT..).zip(arguments).for_each(|(index, &argument)| store.set_slot(index, argument));
        store.cp = exit;
        Ok(self.boxes.push(call))
    }

    fn next_number(&self) -> i64 {
        self.boxes.last_number.update(|number| number + 1);
        self.boxes.last_number.get()
    }

    fn new_activation(&self, machine: &Machine, predicate: PredicateId, goal: Option<Rc<str>>) -> Activation {
        let (number, level, run) = (self.next_number(), machine.store.newest_choice().level(), machine.nested_runs());
        Activation { number, predicate, times: 1, depth: 0, level, goal, is_last_call: false, run }
    }

    fn activation(&self, machine: &Machine, frame: Frame) -> Activation {
        let number = |index| frame.slot(index).small_value();
        let goal = frame.slot(slot::GOAL).as_atom().map(|text| machine.store.atoms.text(text).clone());
        Activation {
            number: number(slot::NUMBER),
            times: number(slot::TIMES) as u64,
            level: frame.slot(slot::LEVEL),
            is_last_call: self.role(frame.return_site()) == Some(Role::Box),
            ..self.new_activation(machine, PredicateId(number(slot::PREDICATE) as u32), goal)
        }
    }

    fn routines(&self, machine: &mut Machine, arguments: usize) -> Result<[Code; 2]> {
        if let Some(&known) = self.boxes.routines.borrow().get(&arguments) {
            return Ok(known);
        }
        let frame = Some((0..slot::COUNT + arguments).collect());
        let site = Site { frame, ..Site::with_registers(SiteKind::Plain, 0) };
        let made = [machine.routine(site.clone(), exit, arguments)?, machine.routine(site, redo, 0)?];
        made.iter().for_each(|&code| self.set_role(code, Role::Box));
        self.boxes.routines.borrow_mut().insert(arguments, made);
        Ok(made)
    }

    /// The calls of this run that came after call `number` have failed, or have been unwound.
    fn abandon_after(&self, machine: &mut Machine, number: i64) -> Result<()> {
        let run = machine.nested_runs();
        let balls = self.boxes.unwinding.borrow_mut().extract_if(.., |thrown_in| *thrown_in >= run).count();
        let port = if balls > 0 { Port::Exception } else { Port::Fail };
        loop {
            let gone = self.boxes.open.borrow_mut().pop_if(|call| call.number > number && call.run >= run);
            let Some(call) = gone else { return Ok(()) };
            self.pass(machine, &(), port, &call, false)?;
        }
    }

    /// `call` is open if control is entering it, and closed otherwise.
    fn pass(
        &self,
        machine: &mut Machine,
        state: &dyn State,
        port: Port,
        call: &Activation,
        leaves_choice: bool,
    ) -> Result<()> {
        let callee = &self.callee(machine, call.predicate);
        let level = self.boxes.open.borrow().len() - usize::from(matches!(port, Port::Call | Port::Redo));
        let (goal, times) =
            (call.goal.as_deref().unwrap_or(&callee.name), if port == Port::Call { 1 } else { call.times });
        let passage = Passage { port, callee, goal, depth: call.depth, times, level, leaves_choice };
        self.report(machine, state, Event::Port(passage))
    }
}
