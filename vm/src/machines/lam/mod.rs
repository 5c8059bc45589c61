//! The LAM. `docs/lam.md` gives the readings of its specification.
//!
//! `program` readies a file's code, and `clauses` holds its predicate and index tables. `run` interprets the code, with
//! `control`, `arithmetic` and `output`, on the `state` that the collector and backtracking look after. `watching`
//! reports to the debugger.

mod arithmetic;
mod clauses;
mod control;
mod output;
mod program;
mod run;
mod scopes;
mod state;
mod watching;

use crate::engine::{Extension, Machine, Routine};
use crate::load::{Image, PredicateId};
use crate::store::{Code, ErrorKind, Result};
use program::Program;
use run::Run;
use rustc_hash::FxHashMap;
use std::cell::RefCell;
use std::rc::Rc;
use wam_object::instr::Instr;
use wam_object::verify::VerifiedCode;

/// The programs that have been entered, in that order.
#[derive(Default)]
struct Programs {
    loaded: RefCell<Vec<Rc<Program>>>,
    by_row: RefCell<FxHashMap<wam_object::PredicateId, Rc<Program>>>,
}

impl Extension for Programs {}

/// What a routine's `data` holds: the number of a program, and a number that the routine gives a meaning.
fn routine_data(program: usize, detail: u32) -> usize {
    program << u32::BITS | detail as usize
}

/// Runs LAM code from `routine`, after `begin` has set the state up from the routine's detail.
fn resume(
    machine: &mut Machine,
    routine: &Routine,
    begin: impl FnOnce(&mut Run, u32) -> Result<run::Next>,
) -> Result<Code> {
    let program = machine.extension::<Programs>().loaded.borrow()[routine.data >> u32::BITS].clone();
    let mut run = Run { watch: machine.watch(), machine, program: &program, address: None };
    let next = begin(&mut run, routine.data as u32);
    Ok(run.go_on(next))
}

fn verified(image: &Image, row: wam_object::PredicateId) -> Result<VerifiedCode> {
    image.tables.code(row).map_err(|faults| ErrorKind::System(faults.iter().map(ToString::to_string).collect()).into())
}

fn program_of(machine: &mut Machine, image: &Rc<Image>, row: wam_object::PredicateId) -> Result<Rc<Program>> {
    let programs = machine.extension::<Programs>();
    if let Some(program) = programs.by_row.borrow().get(&row) {
        return Ok(program.clone());
    }
    let number = programs.loaded.borrow().len();
    let program = Rc::new(Program::new(machine, number, image, row, verified(image, row)?.instrs())?);
    programs.loaded.borrow_mut().push(program.clone());
    programs.by_row.borrow_mut().insert(row, program.clone());
    Ok(program)
}

/// The code of a LAM program, which starts at address 0, or of a predicate that one exports.
pub fn entry(machine: &mut Machine, id: PredicateId, image: &Rc<Image>, row: wam_object::PredicateId) -> Result<Code> {
    let site = machine.entry_site(id);
    let first = image.tables[row].code.as_ref().and_then(|code| code.instructions().next());
    let Some(Ok((_, Instr::LamEnter { program, name }))) = first else {
        let data = routine_data(program_of(machine, image, row)?.number, 0);
        return machine.routine(site, control::start, data);
    };
    let program = program_of(machine, image, program)?;
    let predicate = program.clauses.borrow_mut().predicate(program::atom(image, name));
    machine.routine(site, control::enter, routine_data(program.number, predicate.0))
}
