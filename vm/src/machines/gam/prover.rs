//! The GAM's registers and main loop, and the ways in and out: entries, returns, backtracking and calls of other code.

use super::Gam;
use super::records::{Choice, Field, Goal, Sequent};
use super::unit::{Position, UnitId};
use crate::debug::Watch;
use crate::engine::{Machine, Routine};
use crate::load::PredicateId;
use crate::store::{Atom, Cell, Code, Result, Site, SiteKind};
use smallvec::SmallVec;
use std::rc::Rc;
use wam_object::instr::Label;

pub struct Routines {
    /// Its choice point keeps a [`Choice`].
    alternative: Code,
    /// Its environment keeps the continuation.
    return_address: Code,
    /// Where one register holds all the state.
    pause: Site,
}

impl Routines {
    pub fn new(machine: &mut Machine) -> Result<Routines> {
        let pause = Site::with_registers(SiteKind::Plain, 1);
        let waiting = Site { frame: Some([0].into_iter().collect()), ..Site::default() };
        let alternative = machine.routine(pause.clone(), backtrack, 0)?;
        Ok(Routines { alternative, return_address: machine.routine(waiting, resume, 0)?, pause })
    }
}

/// The rule that code runs for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    Right,
    Left,
    Axiom,
}

/// What the machine does next.
pub enum Step {
    Execute(Mode, Position),
    /// Tries the rules on the sequent.
    Cycle,
    /// The head of a clause has matched an assumption, and its body has been assumed.
    TakeNextClause,
    Proceed,
    Fail,
    Leave(Code),
}

/// The store's `e` and `cp` stay those of the code that called the GAM.
pub struct Prover<'a> {
    pub machine: &'a mut Machine,
    pub gam: Rc<Gam>,
    pub watch: Option<Rc<Watch>>,
    pub sequent: Sequent,
    /// The running code's registers. While they serve an assumption, the conclusion's are the arguments of its term.
    pub bank: SmallVec<[Cell; 16]>,
    /// The assumptions at `allocate`, and then the slots.
    pub environment: Cell,
    /// The latest instruction, for errors.
    pub position: Option<Position>,
}

/// The entry of the predicate or query whose unit is `data`.
pub fn enter(machine: &mut Machine, routine: &Routine) -> Result<Code> {
    enter_unit(machine, routine, UnitId(routine.data as u32))
}

pub fn enter_unit(machine: &mut Machine, routine: &Routine, unit: UnitId) -> Result<Code> {
    machine.count_step()?;
    machine.poll_at(&routine.site)?;
    let mut prover = Prover::new(machine);
    prover.bank.extend_from_slice(prover.machine.store.registers(routine.site.registers.len()));
    Ok(prover.run(Ok(Step::Execute(Mode::Right, Position { unit, label: Label(0) }))))
}

/// Proves `conclusion` from no assumptions.
pub fn prove(machine: &mut Machine, conclusion: Goal) -> Code {
    let mut prover = Prover::new(machine);
    prover.sequent.conclusion = conclusion;
    prover.run(Ok(Step::Cycle))
}

fn resume(machine: &mut Machine, _: &Routine) -> Result<Code> {
    let mut prover = Prover::new(machine);
    prover.sequent.next = prover.machine.store.slot(0);
    prover.machine.store.pop_frame();
    Ok(prover.run(Ok(Step::Proceed)))
}

fn backtrack(machine: &mut Machine, routine: &Routine) -> Result<Code> {
    machine.store.restore_choice(0, 1);
    machine.store.pop_choice();
    machine.count_step()?;
    machine.poll_at(&routine.site)?;
    let mut prover = Prover::new(machine);
    if let Some(watch) = &prover.watch {
        watch.resumed(prover.machine, &routine.site)?;
    }
    let step = Choice::load(prover.machine.store.register(0)).map_or(Ok(Step::Fail), |choice| prover.retry(choice));
    Ok(prover.run(step))
}

impl<'a> Prover<'a> {
    fn new(machine: &'a mut Machine) -> Self {
        let conclusion = Goal { term: Cell::NIL, module: Atom::USER, predicate: None };
        Prover {
            gam: machine.extension(),
            watch: machine.watch(),
            machine,
            sequent: Sequent { premises: Cell::NIL, conclusion, next: Cell::NIL },
            bank: SmallVec::new(),
            environment: Cell::NIL,
            position: None,
        }
    }

    fn run(&mut self, mut step: Result<Step>) -> Code {
        loop {
            step = match step {
                Ok(Step::Execute(mode, position)) => self.execute(mode, position),
                Ok(Step::Cycle) => self.pause().and_then(|()| self.cycle()),
                Ok(Step::Proceed) => self.proceed(),
                // The verifier leaves `take_next_clause` to the left rule.
                Ok(Step::Fail | Step::TakeNextClause) => return self.machine.fail(),
                Ok(Step::Leave(code)) => return code,
                Err(error) => {
                    let origin = self
                        .position
                        .filter(|at| at.unit != UnitId::QUERY)
                        .and_then(|at| self.gam.unit(at.unit).ok().map(|unit| Rc::new(unit.origin(at.label))));
                    return self.machine.raise(error, &Site { origin, ..Site::default() });
                }
            };
        }
    }

    /// Counts a step, and lets the engine stop or collect. Only the sequent is kept.
    fn pause(&mut self) -> Result<()> {
        self.bank.clear();
        self.environment = Cell::NIL;
        self.machine.count_step()?;
        if self.machine.store.wants_poll() {
            let record = self.machine.store.with_reserve(|store| self.sequent.store(store))?;
            self.machine.store.set_register(0, record);
            self.machine.poll(&self.gam.program().routines.pause, 0)?;
            self.sequent = Sequent::load(self.machine.store.register(0)).expect("the collector keeps a record whole");
        }
        Ok(())
    }

    /// Returns the choice's record.
    pub fn push_choice(&mut self, choice: Choice) -> Result<Cell> {
        let record = choice.store(&mut self.machine.store)?;
        self.machine.store.push_choice(self.gam.program().routines.alternative, &[record], 0)?;
        Ok(record)
    }

    /// Calls a predicate on the bank, as WAM code would. It sees no assumptions.
    pub fn call_out(&mut self, module: Atom, callee: PredicateId) -> Result<Step> {
        let (code, store) = (self.machine.entry(callee)?, &mut self.machine.runtime.store);
        for index in self.machine.runtime.program.arguments_to_qualify(module, callee) {
            self.bank[index] = store.compound(Atom::COLON, &[Cell::atom(module), self.bank[index]])?;
        }
        self.bank.iter().enumerate().for_each(|(index, &argument)| store.set_register(index, argument));
        if self.sequent.next != Cell::NIL {
            store.push_frame(1)?;
            store.set_slot(0, self.sequent.next);
            store.cp = self.gam.program().routines.return_address;
        }
        Ok(Step::Leave(code))
    }

    /// Makes the arguments of `term` the only registers.
    pub fn load_arguments(&mut self, term: Cell) {
        self.bank.clear();
        self.bank.extend(term.as_compound().into_iter().flat_map(|compound| compound.args()));
    }
}
