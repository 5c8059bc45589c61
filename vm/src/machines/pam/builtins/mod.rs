//! AKL's built-ins. Each succeeds, fails or waits; an error prints a message and fails.

pub(super) mod arithmetic;
mod calls;
mod objects;
mod terms;

use super::tree::Kind as NodeKind;
use super::{Next, Worker};
use crate::arith::Function;
use crate::builtins::StreamId;
use crate::store::{Cell, Error, ErrorKind, Functor, Result, Tag};
use smallvec::SmallVec;
use wam_object::instr::{Relation, TermType};

/// What translation may do with a call.
#[derive(Clone, Copy)]
pub enum Kind {
    Is,
    /// The last argument is this function of the others, or of the other and 1.
    Function(Function),
    Comparison(Relation),
    /// It only unifies and tests, and so may stand in a flat guard.
    Pure,
    Effect,
    /// It calls a goal.
    Control,
}

pub(super) enum Outcome {
    Next(Next),
    /// For the awaited variables. The arguments may have been replaced, to keep what has been done.
    Wait,
}

impl From<bool> for Outcome {
    fn from(succeeded: bool) -> Outcome {
        Outcome::Next(if succeeded { Next::Proceed } else { Next::Fail })
    }
}

pub struct Builtin {
    pub name: &'static str,
    pub arity: usize,
    pub kind: Kind,
    /// Its arguments are dereferenced.
    run: Run,
}

type Run = fn(&mut Worker, &mut [Cell], Kind) -> Result<Outcome>;

#[derive(Clone, Copy)]
pub struct BuiltinId(u8);

const fn row(name: &'static str, arity: usize, kind: Kind, run: Run) -> Builtin {
    Builtin { name, arity, kind, run }
}

const fn comparison(name: &'static str, relation: Relation) -> Builtin {
    row(name, 2, Kind::Comparison(relation), arithmetic::compare)
}

/// The rows that instructions use, which come first. The comparisons follow in the order of `Relation`.
pub const SEND: BuiltinId = BuiltinId(0);
pub const CALL: BuiltinId = BuiltinId(1);
const APPLY: BuiltinId = BuiltinId(2);
const IS: BuiltinId = BuiltinId(3);
const FIRST_COMPARISON: u8 = 4;

#[rustfmt::skip]
const TABLE: &[Builtin] = {
    use Kind::{Control, Effect, Pure};
    use Relation::{Eq, Ge, Gt, Le, Lt, Ne};
    &[
        row("send", 3, Effect, objects::send),
        row("call", 1, Control, calls::call),
        row("apply", 2, Control, calls::apply),
        row("is", 2, Kind::Is, arithmetic::compute),
        comparison("=:=", Eq), comparison("=\\=", Ne), comparison("<", Lt),
        comparison("=<", Le), comparison(">", Gt), comparison(">=", Ge),
        comparison("equal", Eq), comparison("not_equal", Ne), comparison("less", Lt),
        comparison("not_greater", Le), comparison("greater", Gt), comparison("not_less", Ge),
        row("inc", 2, Kind::Function(Function::Add), arithmetic::compute),
        row("dec", 2, Kind::Function(Function::Sub), arithmetic::compute),
        row("add", 3, Kind::Function(Function::Add), arithmetic::compute),
        row("sub", 3, Kind::Function(Function::Sub), arithmetic::compute),
        row("mul", 3, Kind::Function(Function::Mul), arithmetic::compute),
        row("true", 0, Pure, |_, _, _| Ok(true.into())),
        row("fail", 0, Pure, |_, _, _| Ok(false.into())),
        row("=", 2, Pure, |worker, terms, _| worker.unify(terms[0], terms[1]).map(Into::into)),
        row("==", 2, Pure, terms::identical),
        row("dif", 2, Pure, terms::dif),
        row("data", 1, Pure, |worker, terms, _| Ok(worker.test_type(terms[0], TermType::Nonvar))),
        row("atom", 1, Pure, |worker, terms, _| Ok(worker.test_type(terms[0], TermType::Atom))),
        row("integer", 1, Pure, |worker, terms, _| Ok(worker.test_type(terms[0], TermType::Integer))),
        row("float", 1, Pure, |worker, terms, _| Ok(worker.test_type(terms[0], TermType::Float))),
        row("number", 1, Pure, |worker, terms, _| Ok(worker.test_type(terms[0], TermType::Number))),
        row("atomic", 1, Pure, |worker, terms, _| Ok(worker.test_type(terms[0], TermType::Atomic))),
        row("compound", 1, Pure, |worker, terms, _| Ok(worker.test_type(terms[0], TermType::Compound))),
        row("port", 1, Pure, objects::is_port),
        row("$ground", 1, Pure, terms::ground),
        row("arg", 3, Pure, terms::arg),
        row("functor", 3, Pure, terms::functor),
        row("functor_to_term", 3, Pure, terms::functor_to_term),
        row("term_to_functor", 3, Pure, terms::term_to_functor),
        row("=..", 2, Pure, terms::univ),
        row("$length", 3, Pure, terms::length),
        row("open_port", 2, Effect, objects::open_port),
        row("send", 2, Effect, objects::send),
        row("close_port", 1, Effect, objects::close_port),
        row("COLLECTOR", 2, Effect, objects::new_collector),
        row("innermost", 0, Effect, |worker, _, _| Ok(worker.set_rule(false))),
        row("leftmost", 0, Effect, |worker, _, _| Ok(worker.set_rule(true))),
    ]
};

pub fn all() -> impl Iterator<Item = (BuiltinId, &'static Builtin)> {
    (0..).map(BuiltinId).zip(TABLE)
}

impl BuiltinId {
    pub fn new(number: u32) -> BuiltinId {
        BuiltinId(number as u8)
    }

    pub fn row(self) -> &'static Builtin {
        &TABLE[usize::from(self.0)]
    }
}

impl Worker<'_> {
    /// A built-in that waits is left as a goal, and its caller goes on.
    pub(super) fn call_builtin(&mut self, id: BuiltinId, arguments: &mut [Cell]) -> Result<Next> {
        let (builtin, earlier) = (id.row(), self.awaited.len());
        arguments.iter_mut().for_each(|argument| *argument = argument.deref());
        let next = match (builtin.run)(self, arguments, builtin.kind) {
            Ok(Outcome::Next(next)) => next,
            Ok(Outcome::Wait) if self.probe.is_running => {
                self.probe.is_unsolved = true;
                return Ok(Next::Proceed);
            }
            Ok(Outcome::Wait) => {
                let goal = self.machine.store.compound(crate::store::Atom::BOX, arguments)?;
                let goal = self.add_goal(NodeKind::Builtin, goal, [id.0.into(), 0])?;
                self.wait(goal)?;
                return self.note("suspend", goal).map(|()| Next::Proceed);
            }
            Err(error) => {
                let functor = Functor::new(self.machine.store.atoms.permanent(builtin.name), builtin.arity);
                self.warn(error, functor)?
            }
        };
        self.awaited.truncate(earlier);
        Ok(next)
    }

    /// Calls a built-in on the argument registers.
    pub(super) fn invoke(&mut self, id: BuiltinId) -> Result<Next> {
        let arity = id.row().arity;
        self.step(arity as u16)?;
        self.call_builtin(id, &mut SmallVec::<[Cell; 3]>::from_slice(self.machine.store.registers(arity)))
    }

    pub(super) fn retry_builtin(&mut self, id: BuiltinId, goal: Cell) -> Result<Next> {
        let arguments = goal.as_compound().into_iter().flat_map(|goal| goal.args());
        self.call_builtin(id, &mut arguments.collect::<SmallVec<[Cell; 3]>>())
    }

    /// Prints an error and fails. One that concerns the whole run is passed on.
    pub(super) fn warn(&mut self, error: Error, culprit: Functor) -> Result<Next> {
        if matches!(*error.0, ErrorKind::Resource(_) | ErrorKind::Stop(_)) {
            return Err(error);
        }
        let term = self.machine.store.error_term(*error.0, None)?;
        let formal = term.as_compound().map_or(term, |term| term.arg(0));
        let name = wam_syntax::indicator(self.machine.store.atoms.text(culprit.name()), culprit.arity()).to_string();
        let message = format!("warning: {name} fails with {}\n", self.machine.describe(formal));
        self.machine.emit(StreamId::ERROR, message.as_bytes()).map(|_| Next::Fail)
    }

    /// Awaits the first of these dereferenced terms that is unbound, if any is.
    fn lacks(&mut self, inputs: &[Cell]) -> bool {
        let unbound = inputs.iter().find(|input| input.tag() == Tag::Ref);
        self.awaited.extend(unbound);
        unbound.is_some()
    }

    fn set_rule(&self, splits_leftmost: bool) -> Outcome {
        self.pam.splits_leftmost.set(splits_leftmost);
        true.into()
    }
}
