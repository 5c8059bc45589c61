//! The GAM, which proves sequents of GCLA. `docs/gam.md` describes it.
//!
//! `rules` searches for a proof, `left` has the left rule on terms, and `execute` runs instructions. All their state is
//! `records` on the heap, which `prover` hands to and from other code. While nothing is assumed only the right rule
//! applies, so `translate` makes WAM code of the predicates that assume nothing themselves.

mod execute;
mod left;
mod prover;
mod query;
mod records;
mod rules;
mod translate;
mod unit;
mod watch;

pub use query::{query_goal, read_query};

use crate::engine::{Extension, Machine};
use crate::load::{Image, PredicateId};
use crate::store::{Atoms, Code, Result};
use prover::Routines;
use rustc_hash::FxHashMap;
use std::cell::{Cell, OnceCell, RefCell};
use std::rc::Rc;
use unit::{Unit, UnitId};

/// What a machine keeps for its GAM code.
#[derive(Default)]
struct Gam {
    program: OnceCell<Program>,
    /// Those that have been used, and the latest query.
    units: RefCell<FxHashMap<UnitId, Rc<Unit>>>,
    is_translated: Cell<bool>,
}

struct Program {
    image: Rc<Image>,
    /// The GAM's predicates, whether or not they have been translated.
    predicates: FxHashMap<PredicateId, UnitId>,
    routines: Routines,
}

impl Extension for Gam {
    fn mark_atoms(&self, atoms: &mut Atoms) {
        let units = self.units.borrow();
        units.get(&UnitId::QUERY).iter().flat_map(|query| &query.image.atoms).for_each(|&atom| atoms.mark(atom));
    }
}

impl Gam {
    fn program(&self) -> &Program {
        self.program.get().expect("GAM code runs only after `install`")
    }

    fn unit(&self, id: UnitId) -> Result<Rc<Unit>> {
        if let Some(unit) = self.units.borrow().get(&id) {
            return Ok(unit.clone());
        }
        let unit = Rc::new(Unit::new(id, self.program().image.clone())?);
        self.units.borrow_mut().insert(id, unit.clone());
        Ok(unit)
    }
}

pub fn install(machine: &mut Machine, image: &Rc<Image>) -> Result<()> {
    let is_ours = |&row: &wam_object::PredicateId| {
        image.tables[row].machine == wam_object::Machine::Gam && image.tables[row].code.is_some()
    };
    let rows = image.tables.predicate_ids().filter(is_ours);
    let predicates = rows.filter_map(|row| Some((image.predicate(row)?, UnitId(row.0)))).collect();
    let program = Program { image: image.clone(), predicates, routines: Routines::new(machine)? };
    machine.extension::<Gam>().program.get_or_init(|| program);
    query::install(machine);
    Ok(())
}

/// The code that proves a predicate from no assumptions.
pub fn entry(machine: &mut Machine, id: PredicateId, _: &Rc<Image>, row: wam_object::PredicateId) -> Result<Code> {
    let gam = machine.extension::<Gam>();
    if !machine.program.is_literal && !gam.is_translated.replace(true) {
        translate::program(machine, gam.program());
        return machine.entry(id);
    }
    machine.routine(machine.entry_site(id), prover::enter, row.index())
}
