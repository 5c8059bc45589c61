//! Calls, returns and backtracking, within a program and to and from other machines.

use super::clauses::{Cursor, Key, Predicate, key_part};
use super::program::{Callee, Op};
use super::run::{Next, Run};
use super::state::Return;
use super::{resume, routine_data};
use crate::engine::{Machine, Routine};
use crate::load::PredicateId;
use crate::store::{Atom, Cell, Code, ErrorKind, Result, Site, Stop};
use std::cell::OnceCell;
use wam_object::instr::{LamBuiltin, X};

/// What the choice points of `choice` and of a call keep before the state: an address, and a [`Cursor`].
pub const CHOICE_CELLS: usize = 1;
pub const CURSOR_CELLS: usize = 4;

/// The entry of a program.
pub fn start(machine: &mut Machine, routine: &Routine) -> Result<Code> {
    resume(machine, routine, |run, _| {
        run.reset(routine.site.registers.len());
        run.machine.count_step()?;
        let level = run.machine.store.newest_choice().level();
        run.activate(level, Return::End { level }, run.program.scopes.variables(0).len())?;
        run.poll_before(0)
    })
}

/// The entry of an exported predicate.
pub fn enter(machine: &mut Machine, routine: &Routine) -> Result<Code> {
    resume(machine, routine, |run, predicate| {
        run.reset(routine.site.registers.len());
        run.call_own(Predicate(predicate), None, Return::Out)
    })
}

pub fn next_choice(machine: &mut Machine, routine: &Routine) -> Result<Code> {
    resume(machine, routine, |run, _| {
        let [address] = run.backtrack::<CHOICE_CELLS>()?;
        run.poll_before(address.small_value() as u32)
    })
}

pub fn next_clause(machine: &mut Machine, routine: &Routine) -> Result<Code> {
    resume(machine, routine, |run, _| {
        let cursor = Cursor::of(run.backtrack()?);
        run.try_clauses(cursor, run.activation().returns())
    })
}

/// Where an external predicate returns to. The frame holds the state.
fn come_back(machine: &mut Machine, routine: &Routine) -> Result<Code> {
    resume(machine, routine, |run, address| {
        let (size, store) = (run.state_size(), &mut run.machine.store);
        (0..size).for_each(|index| store.set_register(index, store.slot(index)));
        store.pop_frame();
        run.address = Some(address);
        run.after_call(address)
    })
}

impl Run<'_> {
    fn poll_before(&mut self, address: u32) -> Result<Next> {
        self.machine.poll_at(&self.program.site).map(|()| Next::Address(address))
    }

    pub fn push_choice(&mut self, alternative: u32) -> Result<()> {
        let size = self.state_size();
        self.machine.store.push_choice(self.program.next_choice, &[Cell::int(alternative.into())], size).map(drop)
    }

    /// Restores the state from the newest choice point, pops that, and returns its own cells.
    fn backtrack<const OWN: usize>(&mut self) -> Result<[Cell; OWN]> {
        let (size, store) = (self.state_size(), &mut self.machine.store);
        let choice = store.restore_choice(OWN, size);
        let own = std::array::from_fn(|index| choice.saved(index));
        store.pop_choice();
        self.watch.as_ref().map_or(Ok(()), |watch| watch.resumed(self.machine, &self.program.site))?;
        self.machine.count_step().map(|()| own)
    }

    pub fn call(&mut self, callee: &Callee, address: u32) -> Result<Next> {
        match *callee {
            Callee::Builtin(builtin) => self.call_builtin(builtin, address),
            Callee::Own(predicate) => {
                self.call_own(predicate, None, Return::To { address: address + 1, activation: self.activation_cell() })
            }
            Callee::External(id, ref way_back) => {
                let (code, way_back) = (self.prepare_external(id)?, self.way_back(way_back, address)?);
                let (size, store) = (self.state_size(), &mut self.machine.store);
                store.push_frame(size)?;
                (0..size).for_each(|index| store.set_slot(index, store.register(index)));
                store.cp = way_back;
                // The frame is pushed, so an error must be raised from the callee's side.
                Ok(Next::Leave(
                    self.qualify(id).map_or_else(|error| self.machine.raise(error, &Site::default()), |()| code),
                ))
            }
        }
    }

    pub fn tail_call(&mut self, callee: &Callee, address: u32) -> Result<Next> {
        self.pop_environment("tail_call")?;
        match (callee, self.activation().returns()) {
            (&Callee::Own(predicate), returns) => self.call_own(predicate, None, returns),
            (&Callee::External(id, _), Return::Out | Return::End { .. }) => {
                let code = self.prepare_external(id)?;
                self.qualify(id).map(|()| Next::Leave(code))
            }
            _ => self.call(callee, address),
        }
    }

    pub fn indexed_call(&mut self, predicate: Predicate, registers: &[X]) -> Result<Next> {
        let key: Option<Key> = self.registers(registers.iter().copied())?.into_iter().map(key_part).collect();
        self.call_own(predicate, key.as_deref(), self.activation().returns())
    }

    fn call_own(&mut self, predicate: Predicate, key: Option<&[u64]>, returns: Return) -> Result<Next> {
        self.machine.count_step()?;
        let cursor = self.program.clauses.borrow().select(predicate, key);
        self.try_clauses(cursor, returns)
    }

    fn try_clauses(&mut self, cursor: Cursor, returns: Return) -> Result<Next> {
        let clauses = self.program.clauses.borrow();
        let name = |machine: &Machine| machine.describe(Cell::atom(clauses.name(cursor.predicate)));
        let Some((address, rest)) = clauses.next(cursor) else {
            return self.fail(|machine| format!("{} has no clause for this call", name(machine)));
        };
        let level = self.machine.store.newest_choice().level();
        if let Some(rest) = rest {
            // An activation without variables tells the next clause where to return.
            let size = self.state_size();
            self.activate(level, returns, 0)?;
            self.machine.store.push_choice(self.program.next_clause, &rest.cells(), size)?;
        }
        self.activate(level, returns, self.program.scopes.variables(address).len())?;
        self.address = Some(address);
        self.note(|machine| format!("try the clause of {} at {address}", name(machine)))?;
        self.poll_before(address)
    }

    fn call_builtin(&mut self, builtin: LamBuiltin, address: u32) -> Result<Next> {
        match builtin {
            LamBuiltin::Halt => return self.halt(),
            LamBuiltin::Unify => {
                let (left, right) = (self.register(X(0))?, self.register(X(1))?);
                if let failure @ Next::Leave(_) = self.unify(left, right, address)? {
                    return Ok(failure);
                }
            }
            LamBuiltin::Write => self.write(address)?,
            LamBuiltin::Nl => self.emit("\n")?,
            LamBuiltin::Print => self.print_registers(address)?,
            LamBuiltin::PrintSubst => self.print_bindings(address)?,
        }
        self.after_call(address)
    }

    /// Goes on from the call at `address`, whose callee had no activation.
    fn after_call(&mut self, address: u32) -> Result<Next> {
        match self.program.ops[address as usize] {
            Op::TailCall(_) => self.proceed(),
            _ => self.poll_before(address + 1),
        }
    }

    /// The callee's code, once its arguments are known to be set.
    fn prepare_external(&mut self, callee: PredicateId) -> Result<Code> {
        let arity = self.machine.program[callee].functor.arity();
        (0..arity).try_for_each(|index| self.register(X(index as u16)).map(drop))?;
        self.machine.count_step()?;
        self.machine.entry(callee)
    }

    /// Marks the goals among the callee's arguments as this program's.
    fn qualify(&mut self, callee: PredicateId) -> Result<()> {
        let module = self.program.image.atom(self.program.image.tables[self.program.row].module);
        for index in self.machine.program.arguments_to_qualify(module, callee) {
            let store = &mut self.machine.store;
            let goal = store.compound(Atom::COLON, &[Cell::atom(module), store.register(index)])?;
            store.set_register(index, goal);
        }
        Ok(())
    }

    fn way_back(&mut self, known: &OnceCell<Code>, address: u32) -> Result<Code> {
        if let Some(&code) = known.get() {
            return Ok(code);
        }
        let (frame, origin) = (Some((0..self.state_size()).collect()), Some(self.program.origin(address, None)));
        let data = routine_data(self.program.number, address);
        let code = self.machine.routine(Site { frame, origin, ..Site::default() }, come_back, data)?;
        Ok(*known.get_or_init(|| code))
    }

    pub fn proceed(&mut self) -> Result<Next> {
        let Return::To { address, activation } = self.activation().returns() else {
            return Ok(Next::Leave(self.machine.store.cp));
        };
        self.set_activation(activation);
        self.address = Some(address);
        self.poll_before(address)
    }

    /// The program succeeds, once. If it was not started but called, there is nothing to end but the whole run.
    pub fn halt(&mut self) -> Result<Next> {
        let first = self.activation().callers().last().map_or(self.activation(), |(_, first)| first);
        let Return::End { level } = first.returns() else { return Err(ErrorKind::Stop(Stop::Halt(0)).into()) };
        self.machine.cut(level, &self.program.site)?;
        Ok(Next::Leave(self.machine.store.cp))
    }
}
