//! The PAM: AKL's tree of and-boxes and choice-boxes, kept on the WAM's heap.
//!
//! `code` translates the instructions, and `execute` runs the result. `probe` decides flat guards without boxes;
//! `tree` has the boxes and their scheduling. `bind` knows whose a variable is and who waits for it. `crossing` leads
//! to and from WAM code. Since all state is terms, it is collected, limited and restored as any term is.

mod bind;
mod builtins;
mod code;
mod crossing;
mod execute;
mod probe;
mod query;
mod report;
mod tree;

pub use query::query_goal;

use crate::engine::{Extension, Machine};
use crate::load::{Image, PredicateId};
use crate::store::Error;
use crate::store::{Atom, Cell, Code, ErrorKind, Registers, Result, Site};
use code::{Pc, Program};
use probe::Probe;
use std::cell::{OnceCell, RefCell};
use std::rc::Rc;
use tree::Node;

/// What outlasts a call of PAM code.
#[derive(Default)]
struct Pam {
    image: OnceCell<Rc<Image>>,
    /// Made at the first call, when it is known whether the run is watched.
    ready: OnceCell<(Program, crossing::Routines)>,
    is_attempted: std::cell::Cell<bool>,
    deadlock: RefCell<Option<String>>,
    splits_leftmost: std::cell::Cell<bool>,
    /// The ports opened since unreachable ones were last looked for, and the terms that that search visited.
    new_ports: std::cell::Cell<usize>,
    searched_terms: std::cell::Cell<usize>,
}

impl Extension for Pam {}

impl Pam {
    fn ready(&self, machine: &mut Machine) -> Result<&(Program, crossing::Routines)> {
        if let Some(ready) = self.ready.get() {
            return Ok(ready);
        }
        let image = self.image.get().ok_or_else(|| ErrorKind::System("the program has no PAM code".into()))?;
        // Each attempt loads the library, so there is only one.
        if self.is_attempted.replace(true) {
            return Err(Error::memory());
        }
        let ready = (Program::new(machine, image)?, crossing::Routines::new(machine)?);
        Ok(self.ready.get_or_init(|| ready))
    }
}

/// The machine while it runs PAM code.
struct Worker<'a> {
    machine: &'a mut Machine,
    pam: &'a Pam,
    program: &'a Program,
    routines: &'a crossing::Routines,
    x: Registers,
    /// The and-box of the call from WAM code.
    top: Node,
    /// The and-box that is running. Its conditional bindings, and those of the boxes above it, are in force.
    current: Node,
    /// New goals go before this one, or else last.
    before: Option<Node>,
    /// The frames still to run in the current box, or `[]`.
    continuation: Cell,
    /// A variable without a record is local if its bits are at least this.
    mark: u64,
    probe: Probe,
    /// The variables that the goal about to suspend waits for.
    awaited: Vec<Cell>,
    /// Work space for unification.
    pairs: Vec<(Cell, Cell)>,
}

/// What the worker does next.
#[derive(Clone, Copy)]
enum Next {
    Run(Pc),
    /// Calls a built-in on the argument registers.
    Invoke(builtins::BuiltinId),
    /// Returns to the continuation.
    Proceed,
    /// The current box has failed.
    Fail,
    /// The current box has run its goals, and turns to its woken ones and its guard instruction.
    Idle,
    /// Control is in this choice-box of the current box, between alternatives.
    Settle(Node),
    /// Back to the engine.
    Exit(Code),
}

impl Worker<'_> {
    fn drive(&mut self, mut next: Next) -> Result<Code> {
        loop {
            next = match next {
                Next::Run(pc) => self.execute(pc)?,
                Next::Invoke(builtin) => self.invoke(builtin)?,
                Next::Proceed => code::resume_point(self.continuation).map_or(Next::Idle, Next::Run),
                Next::Fail => self.fail()?,
                Next::Idle => self.idle()?,
                Next::Settle(choice) => self.settle(choice)?,
                Next::Exit(code) => return Ok(code),
            }
        }
    }

    /// All that the worker refers to, as one term.
    fn pack(&mut self) -> Result<Cell> {
        let before = self.before.map_or(Cell::NIL, Node::cell);
        self.machine.store.compound(Atom::BOX, &[self.top.cell(), self.current.cell(), before, self.continuation])
    }

    fn unpack(&mut self, packed: Cell) {
        let Some([top, current, before, continuation]) = packed.unpack(Atom::BOX) else { return };
        (self.top, self.before) = (Node::of(top).unwrap_or(self.top), Node::of(before));
        self.continuation = continuation;
        self.move_to(Node::of(current).unwrap_or(self.top));
    }

    /// Counts a step, and lets the engine collect or stop the run. The first `registers` registers hold terms.
    #[inline(always)]
    fn step(&mut self, registers: u16) -> Result<()> {
        self.machine.count_step()?;
        if self.machine.store.wants_poll() { self.poll(registers) } else { Ok(()) }
    }

    #[cold]
    fn poll(&mut self, registers: u16) -> Result<()> {
        let packed = self.pack()?;
        self.x.set(registers, packed);
        self.machine.poll(&Site::with_registers(Default::default(), usize::from(registers) + 1), 0)?;
        self.unpack(self.x.get(registers));
        Ok(())
    }
}

pub fn install(machine: &mut Machine, image: &Rc<Image>) -> Result<()> {
    machine.extension::<Pam>().image.get_or_init(|| image.clone());
    machine.add_native(Atom::SYSTEM, query::RUNNER, 1, crossing::call_goal, 0);
    Ok(())
}

pub fn entry(machine: &mut Machine, id: PredicateId, _: &Rc<Image>, _: wam_object::PredicateId) -> Result<Code> {
    machine.routine(machine.entry_site(id), crossing::call_predicate, id.0 as usize)
}

/// What waits on what, if the solution just found is a deadlock.
pub fn deadlock(machine: &mut Machine) -> Option<String> {
    machine.extension::<Pam>().deadlock.take()
}
