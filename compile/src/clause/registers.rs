//! Gives each virtual register a slot or an X register, by linear scan.
//!
//! A value goes straight to the argument register that a call wants it in, if that is free. Between branches and labels
//! nothing moves, so all paths agree. Only the straight run of steps that ends in a call may take a register from a
//! value, and since no X register outlives the call, that is forgotten afterwards.

use super::Listing;
use super::output::Output;
use super::step::{Action, Arg, Class, Draft, PerVirtual, Step, Virtual};
use smallvec::SmallVec;
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use wam_object::instr::{Instr, Opcode, Var, X};
use wam_object::limits::{MAX_FRAME_SLOTS, MAX_REGISTERS};

/// The X registers above every argument register. The lowest free one is given first.
struct Pool {
    free: BinaryHeap<Reverse<u16>>,
    next: u32,
}

impl Pool {
    fn take(&mut self) -> Option<u16> {
        self.free.pop().map(|Reverse(number)| number).or_else(|| {
            self.next += 1;
            (self.next <= MAX_REGISTERS).then(|| self.next as u16 - 1)
        })
    }

    fn give_back(&mut self, number: u16) {
        self.free.push(Reverse(number));
    }
}

#[derive(Clone, Copy, Default)]
struct State {
    home: Option<Var>,
    /// Its home is from the pool, and goes back after its last step.
    pooled: bool,
    /// The last step that names it, and the last to do so in a run that ends in a call.
    last: usize,
    last_in_run: usize,
    /// The argument register that it will be loaded in.
    wish: Option<u16>,
    /// A slot that `put_variable` sets. In a textbook machine the variable would be in the environment.
    unsafe_slot: bool,
}

#[derive(Clone, Copy, Default)]
struct ArgumentRegister {
    holder: Option<Virtual>,
    /// It is ready for the coming call.
    loaded: bool,
}

struct Allocator<'a> {
    draft: &'a Draft,
    out: Output,
    states: PerVirtual<State>,
    arguments: Vec<ArgumentRegister>,
    pool: Pool,
    /// Registers that hold displaced values until the coming call.
    borrowed: Vec<u16>,
    slots: u32,
    /// The step that ends the present run, if it ends a chunk.
    exit: Option<&'a Step>,
    /// The first `catch_setup`. Its handler finds the ball in `A1`, so no value may wait there.
    first_catch: Option<usize>,
}

/// None if the clause needs more registers or slots than there are.
pub fn allocate(draft: &Draft) -> Option<Listing> {
    let mut allocator = Allocator::new(draft);
    allocator.receive_parameters()?;
    let leaves_run = |step: &Step| step.ends_chunk() || step.args.iter().any(|arg| matches!(arg, Arg::Mark(_)));
    let mut position = 0;
    for run in draft.steps.chunk_by(|step, next| !leaves_run(step) && !matches!(next.action, Action::Label(_))) {
        allocator.run(run, position)?;
        position += run.len();
    }
    Some(allocator.out.finish(allocator.slots))
}

impl<'a> Allocator<'a> {
    fn new(draft: &'a Draft) -> Self {
        let first_catch = draft.steps.iter().position(|step| step.is(Opcode::CatchSetup));
        let mut width = draft.arity.max(first_catch.is_some().into());
        let mut states = draft.table(State::default());
        for (position, step) in draft.steps.iter().enumerate() {
            step.virtuals().for_each(|(_, register)| states[register].last = position);
            width = step.loads().map_or(width, |number| width.max(number + 1));
        }
        note_wishes(&mut states, &draft.steps);
        Allocator {
            draft,
            out: Output::new(draft),
            states,
            arguments: vec![ArgumentRegister::default(); width.into()],
            pool: Pool { free: BinaryHeap::new(), next: width.into() },
            borrowed: Vec::new(),
            slots: 0,
            exit: None,
            first_catch,
        }
    }

    fn receive_parameters(&mut self) -> Option<()> {
        (0..self.draft.arity).for_each(|number| self.hold(number, Virtual(number.into())));
        if self.draft.arity > 0 && self.first_catch.is_some_and(|catch| self.states[Virtual(0)].last > catch) {
            self.arguments[0].holder = None;
            let var = self.take_from_pool(Virtual(0))?;
            self.out.push(Instr::GetVariable { var, arg: X(0) });
        }
        Some(())
    }

    fn hold(&mut self, number: u16, register: Virtual) {
        self.arguments[usize::from(number)].holder = Some(register);
        self.states[register].home = Some(Var::X(number));
    }

    fn take_from_pool(&mut self, register: Virtual) -> Option<Var> {
        let state = &mut self.states[register];
        (state.home, state.pooled) = (Some(Var::X(self.pool.take()?)), true);
        state.home
    }

    /// Allocates steps that have no label and no branch among them.
    fn run(&mut self, run: &'a [Step], start: usize) -> Option<()> {
        self.exit = run.last().filter(|step| step.ends_chunk());
        let before = self.exit.map(|_| SmallVec::<[ArgumentRegister; 8]>::from_slice(&self.arguments));
        if before.is_some() {
            for (position, step) in (start..).zip(run) {
                for (_, register) in step.virtuals() {
                    (self.states[register].last_in_run, self.states[register].wish) = (position, None);
                }
            }
            note_wishes(&mut self.states, run);
        }
        (start..).zip(run).try_for_each(|(position, step)| self.step(step, position))?;
        for (number, argument) in (0..).zip(before.into_iter().flatten()) {
            self.arguments[usize::from(number)] = argument;
            argument.holder.into_iter().for_each(|register| self.hold(number, register));
        }
        self.borrowed.drain(..).for_each(|number| self.pool.give_back(number));
        Some(())
    }

    /// The value in an argument register, if a step from `position` on needs it.
    fn needed_in(&self, number: u16, position: usize) -> Option<Virtual> {
        self.arguments[usize::from(number)].holder.filter(|&register| {
            let state = &self.states[register];
            position <= if self.exit.is_some() { state.last_in_run } else { state.last }
        })
    }

    fn is_loaded(&self, number: u16) -> bool {
        self.arguments[usize::from(number)].loaded
    }

    fn step(&mut self, step: &Step, position: usize) -> Option<()> {
        self.out.place = step.place;
        let opcode = match step.action {
            Action::Label(mark) => {
                self.out.label(mark);
                return Some(());
            }
            Action::Do(opcode) => opcode,
        };
        if let Some(number) = step.loads() {
            let in_place = step.as_move().is_some_and(|(from, _)| self.states[from].home == Some(Var::X(number)));
            if !in_place {
                self.vacate(number, position)?;
            }
            self.arguments[usize::from(number)].loaded = true;
        }
        step.reads().for_each(|register| self.release(register, position));
        for (operand, register) in step.virtuals().filter(|&(operand, _)| step.sets_operand(operand)) {
            match step.args[0] {
                // The second operand of this `put_variable` is there only because the instruction must have one.
                Arg::Virtual(first)
                    if opcode == Opcode::PutVariable && operand == 1 && !self.draft.facts[first].permanent =>
                {
                    self.states[register].home = self.states[first].home;
                }
                _ => self.settle(register, position)?,
            }
            self.states[register].unsafe_slot |= opcode == Opcode::PutVariable && self.draft.facts[register].permanent;
        }
        match step.as_move() {
            Some((from, to)) => self.copy(from, to)?,
            None => self.out.instruction(opcode, &step.args, |arg| home(&self.states, arg))?,
        }
        step.writes().for_each(|register| self.release(register, position));
        Some(())
    }

    fn release(&mut self, register: Virtual, position: usize) {
        if let State { home: Some(Var::X(number)), pooled: pooled @ true, last, .. } = &mut self.states[register]
            && *last == position
        {
            *pooled = false;
            self.pool.give_back(*number);
        }
    }

    /// Finds a home for a value that the step at `position` sets.
    fn settle(&mut self, register: Virtual, position: usize) -> Option<()> {
        let (state, facts) = (self.states[register], self.draft.facts[register]);
        if state.home.is_some() {
            return Some(());
        }
        if facts.permanent {
            self.slots += 1;
            self.states[register].home = Some(Var::Y((self.slots - 1) as u16));
            return (self.slots <= MAX_FRAME_SLOTS).then_some(());
        }
        let granted = state.wish.filter(|&number| {
            let meets_ball = number == 0 && self.first_catch.is_some() && self.exit.is_none();
            let free = !self.is_loaded(number) && self.needed_in(number, position + 1).is_none();
            free && !meets_ball && facts.class != Class::Merged
        });
        match granted {
            Some(number) => self.hold(number, register),
            None => drop(self.take_from_pool(register)?),
        }
        Some(())
    }

    /// Frees an argument register for the step at `position` to load. Its value moves to where the call wants it,
    /// after whatever is there has done the same. The last of such a chain may have to wait in the pool.
    fn vacate(&mut self, number: u16, position: usize) -> Option<()> {
        let mut chain: SmallVec<[(Virtual, u16, u16); 4]> = SmallVec::new();
        let mut next = self.needed_in(number, position + 1).map(|register| (register, number));
        while let Some((register, from)) = next.take() {
            let to = match self.states[register].wish.filter(|&wish| wish != number && wish != from) {
                Some(wish) => {
                    next = self.needed_in(wish, position).filter(|_| !self.is_loaded(wish)).map(|held| (held, wish));
                    wish
                }
                None => {
                    self.borrowed.push(self.pool.take()?);
                    *self.borrowed.last()?
                }
            };
            chain.push((register, from, to));
        }
        for (register, from, to) in chain.into_iter().rev() {
            self.arguments[usize::from(from)].holder = None;
            if usize::from(to) >= self.arguments.len() {
                self.states[register].home = Some(Var::X(to));
                self.out.push(Instr::GetVariable { var: Var::X(to), arg: X(from) });
                continue;
            }
            // Only this value is ever loaded in the register that it wishes for.
            if !self.is_loaded(to) {
                self.out.push(Instr::PutValue { var: Var::X(from), arg: X(to) });
            }
            self.hold(to, register);
        }
        Some(())
    }

    fn copy(&mut self, from: Virtual, to: Arg) -> Option<()> {
        let is_last_call = matches!(to, Arg::Argument(_)) && self.exit.is_some_and(|exit| exit.is(Opcode::Execute));
        match (self.states[from].home?, home(&self.states, to)?) {
            (var, destination) if var == destination => {}
            (var, Var::X(number)) if is_last_call && self.states[from].unsafe_slot => {
                self.out.push(Instr::PutUnsafeValue { var, arg: X(number) });
            }
            (var, Var::X(number)) => self.out.push(Instr::PutValue { var, arg: X(number) }),
            (Var::X(number), var) => self.out.push(Instr::GetVariable { var, arg: X(number) }),
            (source, var) => {
                let scratch = self.pool.take()?;
                self.out.push(Instr::PutValue { var: source, arg: X(scratch) });
                self.out.push(Instr::GetVariable { var, arg: X(scratch) });
                self.pool.give_back(scratch);
            }
        }
        Some(())
    }
}

/// Each value wishes for the first argument register that `steps` load it in.
fn note_wishes(states: &mut PerVirtual<State>, steps: &[Step]) {
    for step in steps.iter().rev() {
        if let Some((register, Arg::Argument(number))) = step.as_move() {
            states[register].wish = Some(number);
        }
    }
}

fn home(states: &PerVirtual<State>, arg: Arg) -> Option<Var> {
    match arg {
        Arg::Virtual(register) => states[register].home,
        Arg::Argument(number) => Some(Var::X(number)),
        _ => None,
    }
}
