//! The general case of each operation. A tier runs the common cases itself, and hands the rest to this.

use super::Machine;
use crate::arith;
use crate::builtins;
use crate::ir::{Doubt, Expr, Loc, Op, Operand, Primitive};
use crate::ir::{relation_mask, satisfies};
use crate::store::{Cell, Code, Error, ErrorKind, Result, Site, choice, frame};
use wam_object::instr::Relation;

/// No built-in has more arguments.
const MOST_BUILTIN_ARGUMENTS: usize = 8;

/// An operation that a tier may hand over, with its site.
pub struct Assist {
    pub op: Op,
    pub site: Site,
}

/// How the tier goes on: one of the three constants, or else at a code address.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(transparent)]
pub struct Continuation(pub usize);

impl Continuation {
    /// After the operation; or for one that only lacked room on the stack, with the operation again.
    pub const NEXT: Continuation = Continuation(0);
    pub const EXIT: Continuation = Continuation(1);
    pub const DOUBT: Continuation = Continuation(2);

    pub fn next_if(succeeded: bool) -> Continuation {
        if succeeded { Continuation::NEXT } else { Continuation::EXIT }
    }
}

impl From<Code> for Continuation {
    fn from(code: Code) -> Continuation {
        Continuation(code.address())
    }
}

impl Assist {
    pub fn new(op: &Op, sites: &[Site]) -> Assist {
        Assist { op: op.clone(), site: op.site().map(|site| sites[site.0 as usize].clone()).unwrap_or_default() }
    }
}

impl Machine {
    /// All the machine's registers are in the store, before and after.
    #[inline]
    pub fn assist(&mut self, assist: &Assist) -> Continuation {
        self.perform(&assist.op, &assist.site).unwrap_or_else(|error| self.raise(error, &assist.site).into())
    }

    #[inline(always)]
    fn perform(&mut self, op: &Op, site: &Site) -> Result<Continuation> {
        match *op {
            Op::Builtin { id, ref arguments, .. } => {
                let mut cells = [Cell::NIL; MOST_BUILTIN_ARGUMENTS];
                cells.iter_mut().zip(arguments).for_each(|(cell, &argument)| *cell = self.operand(argument));
                let run = self.builtins[id.0 as usize].run;
                return run(self, &cells).map(Continuation::next_if);
            }
            Op::Eval { to, ref expr, .. } => {
                let number = self.evaluate(expr)?;
                let value = self.store.number(&number)?;
                self.write(to, value);
            }
            Op::Compare { relation, ref left, ref right, doubt, .. } => {
                return self.compare_numbers(relation, left, right, doubt);
            }
            Op::Order { relation, left, right, .. } => {
                let order = self.store.compare(self.operand(left), self.operand(right));
                return Ok(Continuation::next_if(satisfies(relation_mask(relation), order)));
            }
            Op::Inspect { primitive, to, operands, .. } => {
                let Some(value) = self.inspect(primitive, operands.map(|operand| self.operand(operand).deref()))?
                else {
                    return Ok(Continuation::EXIT);
                };
                self.write(to, value);
            }
            Op::LeaveCatch { flag } => self.leave_catch(self.read(flag)),
            _ => return self.perform_rare(op, site),
        }
        Ok(Continuation::NEXT)
    }

    #[inline(never)]
    fn perform_rare(&mut self, op: &Op, site: &Site) -> Result<Continuation> {
        match *op {
            Op::Poll { cells, .. } => self.poll(site, cells)?,
            Op::Step => self.count_step()?,
            Op::Allocate { slots, .. } => _ = self.store.claim_stack(frame::HEADER_CELLS + slots)?,
            Op::Try { .. } => _ = self.store.claim_stack(choice::HEADER_CELLS + site.registers.len())?,
            Op::Cut { level, .. } => self.cut(self.operand(level), site)?,
            Op::SoftCut { level, .. } => self.soft_cut(self.operand(level))?,
            Op::CopyBall { to, .. } => {
                let Some(ball) = self.copy_ball()? else { return Ok(Continuation::EXIT) };
                self.write(to, ball);
            }
            Op::DropBall => self.drop_ball(),
            Op::Rethrow => return Ok(self.rethrow().into()),
            Op::Throw { ball, .. } => return Err(ErrorKind::Ball(self.read(ball)).into()),
            _ => unreachable!("both tiers run every case of {op:?} themselves"),
        }
        Ok(Continuation::NEXT)
    }

    #[inline(always)]
    fn inspect(&mut self, primitive: Primitive, [first, second]: [Cell; 2]) -> Result<Option<Cell>> {
        Ok(Some(match primitive {
            Primitive::Argument => return builtins::argument(first, second),
            Primitive::Order => Cell::of_order(self.store.compare(first, second)),
            Primitive::Name => first.name_and_arity().ok_or_else(Error::instantiation)?.0,
            Primitive::Arity => first.name_and_arity().ok_or_else(Error::instantiation)?.1,
            Primitive::Skeleton => builtins::skeleton(&mut self.runtime.store, first, second)?,
        }))
    }

    #[inline(always)]
    pub(super) fn read(&self, loc: Loc) -> Cell {
        match loc {
            Loc::X(register) => self.store.register(register as usize),
            Loc::Y(slot) => self.store.slot(slot as usize),
        }
    }

    #[inline(always)]
    fn write(&mut self, loc: Loc, value: Cell) {
        match loc {
            Loc::X(register) => self.store.set_register(register as usize, value),
            Loc::Y(slot) => self.store.set_slot(slot as usize, value),
        }
    }

    #[inline(always)]
    fn operand(&self, operand: Operand) -> Cell {
        match operand {
            Operand::At(loc) => self.read(loc),
            Operand::Immediate(cell) => cell,
        }
    }

    fn compare_numbers(&mut self, relation: Relation, left: &Expr, right: &Expr, doubt: Doubt) -> Result<Continuation> {
        let is_unbound = |expr: &Expr| matches!(*expr, Expr::Value(loc) if self.read(loc).is_var());
        if matches!(doubt, Doubt::Goto(_)) && (is_unbound(left) || is_unbound(right)) {
            return Ok(Continuation::DOUBT);
        }
        let order = self.evaluate(left).and_then(|left| Ok(arith::compare(&left, &self.evaluate(right)?)));
        Ok(match (order, doubt) {
            (Ok(Some(order)), _) => Continuation::next_if(satisfies(relation_mask(relation), order)),
            (_, Doubt::Goto(_)) => Continuation::DOUBT,
            (unordered, Doubt::Evaluate(_)) => Continuation::next_if(unordered.map(|_| relation == Relation::Ne)?),
        })
    }
}
