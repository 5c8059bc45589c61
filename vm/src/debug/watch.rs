//! Where an abstract machine reports what it does.

use super::boxes::Boxes;
use super::snapshots::Snapshots;
use super::{Callee, Event, Interests, Observer, Position, Scene};
use crate::engine::{Extension, Machine};
use crate::load::PredicateId;
use crate::store::{Atom, Cell, Code, Compound, ErrorKind, Result, Site, Stop, View};
use rustc_hash::{FxHashMap, FxHashSet};
use std::cell::RefCell;
use std::rc::Rc;
use wam_object::instr::Var;
use wam_object::{Indicator, USER_MODULE};

/// How many cells of a term are searched for the variables that an instruction may bind.
const MOST_CELLS_SEARCHED: usize = 2000;

/// What a machine holds outside the store. Nothing is asked until an observer looks.
pub trait State {
    /// The registers and slots that hold terms. Each cell must be valid now.
    fn registers(&self, _machine: &Machine) -> Vec<(Var, Cell)> {
        Vec::new()
    }

    /// Anything else, by name, such as a tree of boxes. A text may have several lines.
    fn parts(&self, _machine: &Machine) -> Vec<(String, String)> {
        Vec::new()
    }

    /// The site that describes `e` and `cp`, if the environments can be shown.
    fn site(&self) -> Option<Site> {
        None
    }

    /// The size of the running code's own environment.
    fn frame_size(&self) -> Option<u32> {
        None
    }

    /// The open structure, its next argument, and whether it is being written.
    fn structure(&self) -> Option<(Compound, usize, bool)> {
        None
    }
}

/// For a report that has nothing to show but the store.
impl State for () {}

/// What a return address or an alternative is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    /// The program's own environment or choice point, with the size of the environment.
    Written(Position, Option<u32>),
    /// It keeps one of the [`Boxes`].
    Box,
    /// It keeps registers across a call.
    Hidden,
}

#[derive(Default)]
pub struct Watch {
    observers: RefCell<Vec<Rc<RefCell<dyn Observer>>>>,
    interests: std::cell::Cell<Interests>,
    pub(super) interests_are_stale: std::cell::Cell<bool>,
    /// By the address of a routine's site.
    roles: RefCell<FxHashMap<*const Site, Role>>,
    callees: RefCell<FxHashMap<PredicateId, Rc<Callee>>>,
    /// The state of the instruction that is raising an error.
    pub(super) thrower: RefCell<Option<Box<dyn State>>>,
    pub(super) boxes: Boxes,
    pub(super) snapshots: Snapshots,
}

impl Extension for Watch {}

impl Machine {
    /// None unless there is an observer.
    #[inline]
    pub fn watch(&mut self) -> Option<Rc<Watch>> {
        self.extensions.is_watched.then(|| self.extension())
    }
}

/// Any report fails with a stop if an observer ends the run.
impl Watch {
    pub(super) fn add(&self, observer: Rc<RefCell<dyn Observer>>) {
        self.interests.set(self.interests() | observer.borrow().interests());
        self.observers.borrow_mut().push(observer);
    }

    pub fn interests(&self) -> Interests {
        self.interests.get()
    }

    pub fn report(&self, machine: &mut Machine, state: &dyn State, event: Event) -> Result<()> {
        let mut scene = Scene { machine, watch: self, state };
        for observer in self.observers.borrow().iter() {
            if observer.borrow_mut().observe(&event, &mut scene).is_break() {
                return Err(ErrorKind::Stop(Stop::Halt(0)).into());
            }
        }
        if self.interests_are_stale.take() {
            // Open boxes must go on being mirrored.
            let least = Interests { ports: self.interests().ports, ..Interests::default() };
            self.interests.set(self.observers.borrow().iter().fold(least, |all, one| all | one.borrow().interests()));
        }
        Ok(())
    }

    /// The unbound variables of `terms`, to pass to [`bindings`](Self::bindings) before any collection or failure.
    pub fn variables(&self, terms: impl IntoIterator<Item = Cell>) -> Vec<Cell> {
        if !self.interests().terms {
            return Vec::new();
        }
        let (mut pending, mut variables, mut seen) = (Vec::from_iter(terms), Vec::new(), FxHashSet::default());
        pending.reverse();
        for _ in 0..MOST_CELLS_SEARCHED {
            let Some(term) = pending.pop().map(Cell::deref) else { break };
            match term.view() {
                View::Var if seen.insert(term) => variables.push(term),
                View::Compound(compound) if seen.insert(term) => {
                    pending.extend(compound.args().take(MOST_CELLS_SEARCHED).rev());
                }
                _ => {}
            }
        }
        variables
    }

    /// Reports those of `variables` that have since been bound.
    pub fn bindings(&self, machine: &mut Machine, state: &dyn State, variables: &[Cell]) -> Result<()> {
        for &variable in variables.iter().filter(|variable| variable.deref() != **variable) {
            let (address, value) = (machine.store.heap_address(variable), machine.describe(variable));
            self.report(machine, state, Event::Binding { address, value: &value })?;
        }
        Ok(())
    }

    pub(super) fn set_role(&self, code: Code, role: Role) {
        self.roles.borrow_mut().insert(code.routine_site(), role);
    }

    pub(super) fn role(&self, site: &Site) -> Option<Role> {
        self.roles.borrow().get(&std::ptr::from_ref(site)).copied()
    }

    pub(super) fn callee(&self, machine: &Machine, id: PredicateId) -> Rc<Callee> {
        let describe = || {
            let (predicate, atoms) = (&machine.program[id], &machine.store.atoms);
            let is_system = predicate.module == Atom::SYSTEM;
            let module = if is_system { USER_MODULE } else { atoms.text(predicate.module) };
            let (name, arity) = (atoms.text(predicate.functor.name()), predicate.functor.arity() as u32);
            Rc::new(Callee { number: id.0 as usize, name: Indicator { module, name, arity }.to_string(), is_system })
        };
        self.callees.borrow_mut().entry(id).or_insert_with(describe).clone()
    }
}

/// Stands for the state of code that is not watched.
struct Elsewhere<'a>(&'a Site);

impl State for Elsewhere<'_> {
    /// A site that only serves errors need not say which slots are set.
    fn site(&self) -> Option<Site> {
        Some(Site { frame: self.0.frame.as_ref().map(|_| Default::default()), ..self.0.clone() })
    }
}

pub(super) fn on_throw(machine: &mut Machine, site: &Site) -> Result<()> {
    let watch = machine.extension::<Watch>();
    let thrower = watch.thrower.take();
    watch.boxes.note_throw(machine.nested_runs());
    let ball = watch.interests().terms.then(|| machine.copy_ball().ok().flatten()).flatten();
    let text = ball.map(|ball| machine.describe(ball)).unwrap_or_default();
    watch.report(machine, thrower.as_deref().unwrap_or(&Elsewhere(site)), Event::Throw(&text))
}
