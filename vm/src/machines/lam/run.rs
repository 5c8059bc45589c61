//! The interpreter's loop, and the instructions that do not transfer control.

use super::clauses::{Cursor, Joins, Predicate};
use super::program::{Op, Program};
use super::state::UNSET;
use crate::debug::Watch;
use crate::engine::Machine;
use crate::store::{Atom, Cell, Code, Error, ErrorKind, Result, Site};
use smallvec::SmallVec;
use std::rc::Rc;
use wam_object::instr::X;

/// How many waiting LAM calls an error reports.
const BACKTRACE_DEPTH: usize = 24;

pub struct Run<'a> {
    pub machine: &'a mut Machine,
    pub program: &'a Program,
    pub watch: Option<Rc<Watch>>,
    /// Of the running instruction. None until there is one, and so an activation.
    pub address: Option<u32>,
}

/// Where control goes after an instruction.
pub enum Next {
    Address(u32),
    /// Out of the interpreter.
    Leave(Code),
}

impl Run<'_> {
    pub fn go_on(&mut self, mut next: Result<Next>) -> Code {
        loop {
            next = match next {
                Ok(Next::Address(address)) => {
                    self.address = Some(address);
                    if self.watch.is_some() { self.watched_step(address) } else { self.step(address) }
                }
                Ok(Next::Leave(code)) => return code,
                Err(error) => return self.raise(error),
            };
        }
    }

    #[cold]
    fn raise(&mut self, error: Error) -> Code {
        let origin = self.address.and_then(|address| {
            let callers = self.activation().callers().map(|(call, _)| call);
            let addresses: Vec<u32> = [address].into_iter().chain(callers).take(BACKTRACE_DEPTH).collect();
            addresses.into_iter().rfold(None, |caller, address| Some(self.program.origin(address, caller)))
        });
        self.machine.raise(error, &Site { origin, ..Site::default() })
    }

    #[inline]
    pub fn step(&mut self, address: u32) -> Result<Next> {
        let program = self.program;
        match program.ops[address as usize] {
            Op::Put(register, source) => self.term(source).map(|term| self.set(register, term))?,
            Op::GetConstant(register, constant) => {
                return self.register(register).and_then(|term| self.unify(term, constant, address));
            }
            Op::GetVariable(register, position) => {
                return self.load_or_unify(register, self.activation().variable(position), address);
            }
            Op::GetStructure(register, functor) => {
                let term = self.register(register)?;
                if term.as_callable().is_none_or(|term| term.functor != functor) {
                    return self.fail(|it| format!("{} is not of {}", it.describe(term), it.describe_functor(functor)));
                }
            }
            Op::Build(target, name, ref registers) => {
                let arguments = self.registers(registers.iter().copied())?;
                self.machine.store.compound(name, &arguments).map(|term| self.set(target, term))?;
            }
            Op::Move { source, target } => self.set(target, self.content(source)),
            Op::Evaluate(target, ref items) => self.evaluate(items).map(|value| self.set(target, value))?,
            Op::Allocate(slots) => self.push_environment(slots)?,
            Op::Deallocate => self.pop_environment("deallocate")?,
            Op::SetLocal(slot, source) => self.term(source).and_then(|term| self.set_local(slot, term))?,
            Op::GetLocal(slot, register) => {
                return self.local(slot).and_then(|term| self.load_or_unify(register, term, address));
            }
            Op::Call(ref callee) => return self.call(callee, address),
            Op::TailCall(ref callee) => return self.tail_call(callee, address),
            Op::IndexedCall(predicate, ref registers) => return self.indexed_call(predicate, registers),
            Op::Proceed => return self.proceed(),
            Op::Choice(alternative) => self.push_choice(alternative)?,
            Op::Fail => return self.fail(|_| "fail".into()),
            Op::Cut => self.machine.cut(self.activation().level(), &program.site)?,
            Op::Halt => return self.halt(),
            Op::Assert(predicate, clause) => {
                program.clauses.borrow_mut().add(&mut self.machine.store, predicate, clause, Joins::KnownKeys)?
            }
            Op::Retract(predicate, clause) => self.retract(predicate, clause)?,
        }
        Ok(Next::Address(address + 1))
    }

    pub fn registers(&mut self, registers: impl Iterator<Item = X>) -> Result<SmallVec<[Cell; 8]>> {
        registers.map(|register| self.register(register)).collect()
    }

    fn load_or_unify(&mut self, register: X, term: Cell, address: u32) -> Result<Next> {
        if self.content(register) != UNSET {
            return self.unify(term, self.content(register), address);
        }
        self.set(register, term);
        Ok(Next::Address(address + 1))
    }

    fn retract(&mut self, predicate: Predicate, address: u32) -> Result<()> {
        let (store, mut clauses) = (&mut self.machine.store, self.program.clauses.borrow_mut());
        if !clauses.retract(predicate, address) {
            let clause =
                store.compound(Atom::MINUS, &[Cell::atom(clauses.name(predicate)), Cell::int(address.into())])?;
            return Err(ErrorKind::Existence("clause", clause).into());
        }
        if clauses.wants_sweep() {
            let calls = store.choices().map(|choice| {
                let is_call = choice.alternative() == self.program.next_clause;
                is_call.then(|| Cursor::of(std::array::from_fn(|index| choice.saved(index))).began)
            });
            clauses.sweep(store, calls);
        }
        Ok(())
    }
}
