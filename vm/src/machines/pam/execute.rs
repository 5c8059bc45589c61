//! The loop that runs operations.

use super::builtins::arithmetic::holds;
use super::code::{Expression, FRAME_HEADER, KeySwitch, Op, Part, Pc, Reg, TypeSwitch, resume_point};
use super::{Next, Worker};
use crate::arith::Function;
use crate::store::{Atom, Cell, Compound, Functor, Registers, Result, Tag};
use smallvec::SmallVec;

/// Translation has made sure that the number fits.
#[inline(always)]
pub(super) fn get(x: Registers, register: Reg) -> Cell {
    x.get(register.0 as u16)
}

#[inline(always)]
pub(super) fn set(x: Registers, register: Reg, value: Cell) {
    x.set(register.0 as u16, value);
}

#[inline(always)]
fn integer(x: Registers, register: Reg) -> Option<i64> {
    let cell = get(x, register);
    if cell.tag() == Tag::Int { Some(cell.small_value()) } else { cell.as_int() }
}

impl TypeSwitch {
    #[inline(always)]
    fn target(&self, term: Cell) -> Pc {
        match term.as_structure().map(Compound::name) {
            Some(Atom::ABSTRACTION) => self.abstraction,
            Some(Atom::PORT) => self.port,
            _ => self.by_tag[term.tag() as usize],
        }
    }
}

impl KeySwitch {
    #[inline]
    fn target(&self, term: Cell) -> Pc {
        let found = match term.tag() {
            Tag::Ref => return self.variable,
            Tag::Float | Tag::Big => {
                let number = term.as_number();
                self.numbers.iter().find(|(key, _)| Some(key) == number.as_ref()).map(|(_, target)| target)
            }
            _ => self.keys.get(&term.as_compound().map_or(term, |compound| compound.functor.cell())),
        };
        *found.unwrap_or(&self.otherwise)
    }
}

impl Worker<'_> {
    pub(super) fn execute(&mut self, start: Pc) -> Result<Next> {
        let (x, ops, mut pc) = (self.x, &*self.program.ops, start as usize);
        macro_rules! follow {
            ($next:expr) => {{
                match $next {
                    Next::Run(target) => pc = target as usize,
                    next => return Ok(next),
                }
                continue;
            }};
        }
        macro_rules! check {
            ($succeeded:expr) => {
                if !$succeeded {
                    follow!(if self.probe.is_running { self.clause_failed()? } else { Next::Fail })
                }
            };
        }
        macro_rules! compute {
            ($to:expr, $quick:expr, $expression:expr) => {
                match $quick.and_then(Cell::try_int) {
                    Some(value) => set(x, $to, value),
                    None => check!(self.compute_slowly($to, $expression)?),
                }
            };
        }
        let register = Expression::Register;
        let apply = |function, operands| Expression::Apply(function, Box::new(operands));
        loop {
            let op = &ops[pc];
            pc += 1;
            match *op {
                Op::Move { to, from } => set(x, to, get(x, from)),
                Op::Moves { to, from } => (0..2).for_each(|index| set(x, to[index], get(x, from[index]))),
                Op::Constant { to, value } => set(x, to, value),
                Op::Number { to, ref value } => set(x, to, self.machine.store.number(value)?),
                Op::Variable { to } => set(x, to, self.machine.store.variable()?),
                Op::Unify { left, right } => check!(self.unify(get(x, left), get(x, right))?),
                Op::UnifyConstant { term, value } => check!(self.unify_constant(get(x, term), value)?),
                Op::Match { term, functor, ref parts } => check!(self.matches(get(x, term).deref(), functor, parts)?),
                Op::Split { term, head, tail } => {
                    let term = get(x, term).deref();
                    if let Some(pair) = term.as_pair() {
                        set(x, head, pair[0]);
                        set(x, tail, pair[1]);
                    } else {
                        check!(self.matches(term, Functor::LIST, &[Part::New(head), Part::New(tail)])?);
                    }
                }
                Op::Extend { term, head, tail } => {
                    let (term, head) = (get(x, term).deref(), get(x, head));
                    if term.tag() == Tag::Ref {
                        let list = self.machine.store.compound_with(Atom::DOT, 2, |at| (at == 0).then_some(head))?;
                        list.as_pair().into_iter().for_each(|pair| set(x, tail, pair[1]));
                        self.bind(term, list)?;
                    } else {
                        let pair = term.as_pair().inspect(|pair| set(x, tail, pair[1]));
                        check!(if let Some([first, _]) = pair { self.unify(first, head)? } else { false });
                    }
                }
                Op::Build { to, functor, ref parts } => set(x, to, self.build(functor, parts)?),
                Op::Cons { to, head, tail } => {
                    set(x, to, self.machine.store.compound(Atom::DOT, &[get(x, head), get(x, tail)])?);
                }
                Op::Argument { to, term, index } => {
                    let argument = get(x, term).as_compound().and_then(|term| term.args().nth(index as usize));
                    check!(argument.inspect(|&argument| set(x, to, argument)).is_some());
                }
                Op::Add { to, left, right } => compute!(
                    to,
                    integer(x, left).zip(integer(x, right)).map(|(left, right)| left + right),
                    &apply(Function::Add, [left, right].map(register))
                ),
                Op::Subtract { to, left, right } => compute!(
                    to,
                    integer(x, left).zip(integer(x, right)).map(|(left, right)| left - right),
                    &apply(Function::Sub, [left, right].map(register))
                ),
                Op::Offset { to, left, by } => compute!(to, integer(x, left).map(|left| left + i64::from(by)), &{
                    let function = if by < 0 { Function::Sub } else { Function::Add };
                    apply(function, [register(left), Expression::Constant(Cell::int(i64::from(by).abs()))])
                }),
                Op::Compute { to, ref expression } => compute!(to, expression.small_value(x), expression),
                Op::Compare { relation, left, right } => check!(match (integer(x, left), integer(x, right)) {
                    (Some(left), Some(right)) => holds(relation, left.cmp(&right)),
                    _ => self.compare_slowly(relation, &[left, right].map(register))?,
                }),
                Op::CompareConstant { relation, left, right } => check!(match integer(x, left) {
                    Some(left) if right.tag() == Tag::Int => holds(relation, left.cmp(&right.small_value())),
                    _ => self.compare_slowly(relation, &[register(left), Expression::Constant(right)])?,
                }),
                Op::Test { relation, ref sides } => check!(match (sides[0].small_value(x), sides[1].small_value(x)) {
                    (Some(left), Some(right)) => holds(relation, left.cmp(&right)),
                    _ => self.compare_slowly(relation, sides)?,
                }),
                Op::Builtin { builtin, ref arguments } => {
                    let mut arguments: SmallVec<[Cell; 3]> = arguments.iter().map(|&from| get(x, from)).collect();
                    check!(!matches!(self.call_builtin(builtin, &mut arguments)?, Next::Fail));
                }
                Op::Collect { collector, old, new } => check!(self.collect(get(x, collector), old, new)?),
                Op::Save { skip, ref registers } => {
                    self.continuation = self.frame(pc as Pc + skip, self.continuation, registers)?;
                }
                Op::Restore { ref registers } => self.continuation = restore(x, self.continuation, registers),
                Op::Guard(guard) if self.probe.is_running => follow!(self.guard_reached(guard, pc as Pc + 1)?),
                Op::Guard(guard) => return self.end_guard(guard, pc as Pc),
                Op::Choose { from, to } => follow!(self.choose(from, to)?),
                Op::Suspend { variable } => follow!(self.suspend_flat(get(x, variable).deref(), pc as Pc)?),
                Op::Poll => {
                    self.continuation = self.capture(pc as Pc, self.continuation)?;
                    self.step(0)?;
                }
                Op::Execute { entry, arity } => {
                    self.step(arity)?;
                    pc = entry as usize;
                    // Most predicates start so, and this spares them a dispatch.
                    if let Op::SwitchOnType { term, ref switch } = ops[pc] {
                        pc = switch.target(get(x, term).deref()) as usize;
                    }
                }
                Op::Invoke(builtin) => follow!(self.invoke(builtin)?),
                Op::Apply { arguments } => follow!(self.apply(arguments)?),
                Op::Foreign(predicate) => return self.call_foreign(predicate),
                Op::Proceed => {
                    let Some(resume) = resume_point(self.continuation) else { return Ok(Next::Idle) };
                    pc = resume as usize;
                    if let Op::Restore { ref registers } = ops[pc] {
                        self.continuation = restore(x, self.continuation, registers);
                        pc += 1;
                    }
                }
                Op::Fail => check!(false),
                Op::Jump(target) => pc = target as usize,
                Op::SwitchOnType { term, ref switch } => pc = switch.target(get(x, term).deref()) as usize,
                Op::SwitchOnKey { term, ref switch } => pc = switch.target(get(x, term).deref()) as usize,
                Op::Gather => return self.gather(),
                Op::Trace { position, ref shown } => self.trace(position, shown)?,
            }
        }
    }

    #[inline(always)]
    fn frame(&mut self, resume: Pc, next: Cell, registers: &[Reg]) -> Result<Cell> {
        let x = self.x;
        self.machine.store.headed(Atom::BOX, [Cell::int(resume.into()), next], registers, |&from| get(x, from))
    }

    /// A frame that resumes at the `Restore` at `pc`, with its registers as they are now.
    pub(super) fn capture(&mut self, pc: Pc, next: Cell) -> Result<Cell> {
        self.frame(pc, next, self.program.restored(pc))
    }

    /// Loads the registers of a frame, and returns where it goes on.
    pub(super) fn reload(&mut self, frame: Cell) -> Pc {
        let pc = resume_point(frame).unwrap_or_default();
        restore(self.x, frame, self.program.restored(pc));
        pc + 1
    }

    #[inline]
    fn build(&mut self, functor: Functor, parts: &[Part]) -> Result<Cell> {
        let x = self.x;
        let term = self.machine.store.compound_with(functor.name(), parts.len(), |index| match parts[index] {
            Part::Old(register) => Some(get(x, register)),
            Part::Constant(cell) => Some(cell),
            Part::New(_) | Part::Void => None,
        })?;
        for (part, argument) in parts.iter().zip(term.as_compound().into_iter().flat_map(Compound::args)) {
            if let Part::New(register) = *part {
                set(x, register, argument);
            }
        }
        Ok(term)
    }

    fn matches(&mut self, term: Cell, functor: Functor, parts: &[Part]) -> Result<bool> {
        if term.tag() == Tag::Ref {
            let built = self.build(functor, parts)?;
            return self.bind(term, built).map(|()| true);
        }
        let Some(compound) = term.as_compound().filter(|compound| compound.functor == functor) else {
            return Ok(false);
        };
        for (&part, argument) in parts.iter().zip(compound.args()) {
            match part {
                Part::New(register) => set(self.x, register, argument),
                Part::Old(register) if !self.unify(argument, get(self.x, register))? => return Ok(false),
                Part::Constant(value) if !self.unify_constant(argument, value)? => return Ok(false),
                _ => {}
            }
        }
        Ok(true)
    }
}

/// Returns the next frame.
#[inline(always)]
fn restore(x: Registers, frame: Cell, registers: &[Reg]) -> Cell {
    let Some(frame) = frame.as_structure() else { return Cell::NIL };
    registers.iter().zip(FRAME_HEADER..frame.arity()).for_each(|(&to, index)| set(x, to, frame.arg(index)));
    frame.arg(1)
}
