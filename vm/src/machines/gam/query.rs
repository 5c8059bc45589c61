//! Queries: a sequent, or a plain goal, is compiled to GAM code and run like a clause.

use super::unit::{Unit, UnitId};
use super::{Gam, prover};
use crate::engine::{Machine, Routine};
use crate::load::{Image, ImageKind};
use crate::store::{Atom, Cell, Code, ErrorKind, Result};
use std::rc::Rc;
use wam_compile::gcla::{self, Query};
use wam_object::verify::Tables;
use wam_syntax::{Diagnostic, ReadTerm, Source, Terms};

/// Runs the latest query on the list of its variables.
const RUN_QUERY: &str = "$gam_query";

pub(super) fn install(machine: &mut Machine) {
    machine.add_native(Atom::SYSTEM, RUN_QUERY, 1, run_query, 0);
}

fn run_query(machine: &mut Machine, routine: &Routine) -> Result<Code> {
    let has_query = machine.extension::<Gam>().units.borrow().contains_key(&UnitId::QUERY);
    if has_query { prover::enter_unit(machine, routine, UnitId::QUERY) } else { Ok(machine.fail()) }
}

/// None unless the program has GAM code and the text is a sequent.
pub fn read_query(
    machine: &Machine,
    image: &Image,
    source: &Source,
    terms: &mut Terms,
) -> Option<Result<ReadTerm, Diagnostic>> {
    let is_gam = super::super::has_code_for(image, wam_object::Machine::Gam);
    is_gam.then(|| gcla::read_sequent(source, terms, &machine.ops, &machine.flags.read))?
}

/// A goal that is no GCLA, such as one with a cut, is left to Prolog.
pub fn query_goal(machine: &mut Machine, goal: Cell) -> Result<Cell> {
    let mut terms = Terms::new();
    let (term, variables) = machine.store.export(goal, &mut terms)?;
    let query = Query { term, variable_count: variables.len() };
    let Ok(module) = gcla::compile_query(&mut terms, query) else { return Ok(goal) };
    let tables = Tables::check(module).map_err(|_| ErrorKind::Resource("query_size"))?;
    let runtime = &mut machine.runtime;
    let image = Image::bind(tables, ImageKind::Clause, &mut runtime.store, &mut runtime.program);
    let unit = Rc::new(Unit::new(UnitId::QUERY, image)?);
    machine.extension::<Gam>().units.borrow_mut().insert(UnitId::QUERY, unit);
    let variables = machine.store.list(variables, Cell::NIL)?;
    machine.store.named(RUN_QUERY, &[variables])
}
