//! A predicate's code, and the routines by which control comes into it. Their sites come from the verifier's liveness.

use super::{CUT_LEVEL, Executor, REGIONS};
use crate::debug::watch::Role;
use crate::debug::{Position, Watch};
use crate::engine::{Extension, Machine, Routine};
use crate::load::{Image, PredicateId};
use crate::store::{Atom, Cell, Code, ErrorKind, Functor, Origin, Result, Site, SiteKind};
use rustc_hash::FxHashMap;
use std::cell::RefCell;
use std::rc::Rc;
use wam_object::Place;
use wam_object::instr::{Label, Target, Var};
use wam_object::verify::VerifiedCode;

pub struct Unit {
    pub image: Rc<Image>,
    pub row: wam_object::PredicateId,
    pub module: Atom,
    pub functor: Functor,
    pub code: VerifiedCode,
    pub takes_snapshots: bool,
    routines: RefCell<FxHashMap<(Label, Way), Code>>,
    /// The table of each switch that has run.
    switches: RefCell<FxHashMap<Label, FxHashMap<Cell, Target>>>,
}

/// How control arrives at a label.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Way {
    Entry,
    /// From a call that leaves only the environment.
    Return,
    /// From a call across which a hidden environment has kept the registers.
    ReturnWithRegisters,
    Alternative,
    /// Its choice point keeps the region's flag and a catcher before the registers.
    Handler {
        has_catcher: bool,
    },
}

pub const HANDLER_CELLS: usize = 2;

/// What each routine's `data` stands for.
#[derive(Default)]
struct Arrivals(RefCell<Vec<(Rc<Unit>, Label, Way)>>);

impl Extension for Arrivals {}

/// Takes over the predicates that must run as they were written.
pub fn entry(
    machine: &mut Machine,
    id: PredicateId,
    image: &Rc<Image>,
    row: wam_object::PredicateId,
) -> Result<Option<Code>> {
    if image.tables[row].machine != wam_object::Machine::Wam || !machine.program.runs_literally(id) {
        return Ok(None);
    }
    let code = image.tables.code(row);
    let code = code.map_err(|faults| ErrorKind::System(faults.iter().map(ToString::to_string).collect()))?;
    let (module, functor) = (machine.program[id].module, machine.program[id].functor);
    let (takes_snapshots, (routines, switches)) = (image.takes_snapshots(row), Default::default());
    let unit = Rc::new(Unit { image: image.clone(), row, module, functor, code, takes_snapshots, routines, switches });
    unit.routine(machine, Label(0), Way::Entry).map(Some)
}

impl Unit {
    pub fn position(&self, label: Label) -> Position {
        Position { predicate: self.row, index: label.0 }
    }

    pub fn place(&self, label: Label) -> Option<Place> {
        self.image.tables[self.row].code.as_ref()?.place_of(label.0)
    }

    /// The first of the `cases` of the switch at `label` that has this key.
    pub fn case(
        &self,
        label: Label,
        key: Cell,
        cases: impl DoubleEndedIterator<Item = (Cell, Target)>,
    ) -> Option<Target> {
        self.switches.borrow_mut().entry(label).or_insert_with(|| cases.rev().collect()).get(&key).copied()
    }

    fn origin(&self, label: Label) -> Option<Rc<Origin>> {
        let place = self.place(label).map(|place| self.image.place(place));
        Some(Rc::new(Origin { module: self.module, predicate: self.functor, place, caller: None }))
    }

    /// The state before the instruction at `label`.
    pub fn site(&self, label: Label) -> Site {
        self.site_holding(label, self.code.live_at(label))
    }

    pub fn site_holding(&self, label: Label, vars: impl Iterator<Item = Var>) -> Site {
        let (mut site, mut slots) = (Site { origin: self.origin(label), ..Site::default() }, Vec::new());
        for var in vars {
            match var {
                Var::X(number) => site.registers.push(number.into()),
                Var::Y(number) => slots.push(number.into()),
            }
        }
        site.registers.push(CUT_LEVEL);
        site.registers.extend((self.code.catch_depth(label) > 0).then_some(REGIONS));
        site.frame = self.code.frame_size(label).map(|_| slots.into_iter().collect());
        site
    }

    pub fn routine(self: &Rc<Self>, machine: &mut Machine, label: Label, way: Way) -> Result<Code> {
        if let Some(&code) = self.routines.borrow().get(&(label, way)) {
            return Ok(code);
        }
        let arrivals = machine.extension::<Arrivals>();
        let number = arrivals.0.borrow().len();
        let code = machine.routine(self.arrival_site(label, way), arrive, number)?;
        arrivals.0.borrow_mut().push((self.clone(), label, way));
        self.routines.borrow_mut().insert((label, way), code);
        let role = match way {
            Way::ReturnWithRegisters => Role::Hidden,
            _ => Role::Written(self.position(label), self.code.frame_size(label)),
        };
        machine.extension::<Watch>().set_role(code, role);
        Ok(code)
    }

    fn arrival_site(&self, label: Label, way: Way) -> Site {
        let mut site = self.site(label);
        match way {
            Way::Entry => {
                site = Site { origin: site.origin, ..Site::with_registers(SiteKind::Plain, self.functor.arity()) }
            }
            Way::Alternative => {}
            Way::Return => site.origin = self.origin(Label(label.0 - 1)),
            Way::ReturnWithRegisters => {
                // The predicate's own environment, if it has one, has a return address that names the call.
                site.origin = self.origin(Label(label.0 - 1)).filter(|_| site.frame.is_none());
                site.frame = Some((0..site.registers.len()).collect());
            }
            Way::Handler { .. } => {
                site.kind = SiteKind::Catch;
                site.registers.retain(|register| *register != 0);
                site.registers.insert_from_slice(0, &[REGIONS; HANDLER_CELLS]);
            }
        }
        site
    }
}

fn arrive(machine: &mut Machine, routine: &Routine) -> Result<Code> {
    let (unit, label, way) = machine.extension::<Arrivals>().0.borrow()[routine.data].clone();
    Ok(Executor::new(machine, unit, label).run(|executor| executor.arrive(way, &routine.site)))
}

impl Executor<'_> {
    /// Restores the state at the label. Returns where to go instead, if control is only passing through.
    fn arrive(&mut self, way: Way, site: &Site) -> Result<Option<Code>> {
        let store = &mut self.machine.store;
        match way {
            Way::Entry => {
                store.set_register(CUT_LEVEL as usize, store.newest_choice().level());
                self.machine.count_step()?;
                self.machine.poll_at(site)?;
                if let Some(known) = &mut self.at.known {
                    known.extend((0..site.registers.len() as u16).map(Var::X));
                }
                return Ok(None);
            }
            Way::Return => store.set_register(CUT_LEVEL as usize, Cell::NIL),
            Way::ReturnWithRegisters => {
                for (slot, &register) in site.registers.iter().enumerate() {
                    store.set_register(register as usize, store.slot(slot));
                }
                store.pop_frame();
            }
            Way::Alternative => {
                self.restore(site, 0);
                self.machine.count_step()?;
                // The choice point is about to be replaced, so this is no place for a collection.
                return self.resumed(site).map(|()| None);
            }
            Way::Handler { has_catcher } => return self.handle(site, has_catcher),
        }
        self.poll().map(|()| None)
    }

    fn restore(&mut self, site: &Site, own: usize) {
        let choice = self.machine.store.restore_choice(0, 0);
        for (index, &register) in site.registers.iter().enumerate().skip(own) {
            self.machine.store.set_register(register as usize, choice.saved(index));
        }
    }

    fn resumed(&mut self, site: &Site) -> Result<()> {
        self.watch.as_ref().map_or(Ok(()), |watch| watch.resumed(self.machine, site))
    }

    fn handle(&mut self, site: &Site, has_catcher: bool) -> Result<Option<Code>> {
        self.restore(site, HANDLER_CELLS);
        let catcher = self.machine.store.newest_choice().saved(1);
        self.machine.store.pop_choice();
        // Until there is a ball, an error here finds nothing valid in the first register.
        self.set(Var::X(0), Cell::NIL);
        let Some(ball) = self.machine.copy_ball()? else { return Ok(Some(self.machine.fail())) };
        if has_catcher && !self.machine.store.try_unify(ball, catcher) {
            return Ok(Some(self.machine.rethrow()));
        }
        self.machine.drop_ball();
        self.set(Var::X(0), ball);
        self.resumed(site).map(|()| None)
    }
}
