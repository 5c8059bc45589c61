//! The operations for each goal.

use super::super::tree::{At, Expr, Goal, Term, Test, Var};
use super::Allocator;
use crate::ir::{self, Argument, Doubt, Exit, Label, Loc, Op, Operand, Pattern, Primitive};
use crate::store::{Atom, Functor, Site, Slots};
use rustc_hash::FxHashMap;

/// A boxed float. Larger numbers find their own room.
const NUMBER_CELLS: usize = 2;

/// The heap that a goal's own operations may take. A built-in counts as some, so that a poll follows it.
pub fn cells(goal: &Goal) -> usize {
    let mut cells = match goal {
        Goal::Eval(..) | Goal::Builtin(..) => NUMBER_CELLS,
        Goal::Inspect(Primitive::Skeleton, ..) => 1 + Primitive::WIDEST_SKELETON,
        _ => 0,
    };
    goal.each_term(&mut |term| cells += term.cells());
    cells
}

/// How often each variable has yet to appear in the pattern in hand.
type Remaining = FxHashMap<Var, u32>;

impl Allocator<'_> {
    /// The variables that the goal would have to make.
    pub(super) fn absent_in(&self, goal: &Goal) -> usize {
        let mut count = usize::from(matches!(goal, Goal::Bind(var, ..) if self.homes.get(*var).is_none()));
        goal.each_term(&mut |term| {
            count += usize::from(matches!(term, Term::Var(var) if self.homes.get(*var).is_none()))
        });
        count
    }

    pub(super) fn goal(&mut self, goal: &Goal) {
        if !matches!(goal, Goal::Call(..)) {
            self.spend(cells(goal) + self.absent_in(goal));
        }
        let (exit, binding) = (self.exit, self.binding);
        match goal {
            Goal::Define(var, _) | Goal::Mark(var, _)
                if !self.is_needed_later(*var) && !matches!(goal, Goal::Define(_, Term::Compound(..))) => {}
            Goal::Define(var, Term::Compound(functor, arguments)) => {
                let pattern = self.pattern(*functor, arguments, None);
                self.yielding(*var, goal, |to| Op::Build { to, pattern });
            }
            Goal::Define(var, term) => {
                let from = self.operand(term);
                self.yielding(*var, goal, |to| Op::Move { to, from });
            }
            Goal::Bind(var, known, Term::Compound(functor, arguments)) => {
                let subject = self.home_of(*var);
                let pattern = self.pattern(*functor, arguments, Some(*var));
                self.emit(Op::Match { subject, known: *known, pattern, binding, exit });
            }
            Goal::Bind(var, known, term) => {
                let (subject, other) = (self.home_of(*var), self.operand(term));
                self.emit(Op::Unify { subject, known: *known, other, binding, exit });
            }
            Goal::Eval(var, expr, at) => {
                let (expr, site) = (self.expr(expr), self.error_site(Some(at), Some(Functor::new(Atom::IS, 2))));
                self.yielding(*var, goal, |to| Op::Eval { to, expr, site });
            }
            Goal::Inspect(primitive, var, operands, at) => {
                let (primitive, operands) = (*primitive, operands.each_ref().map(|operand| self.operand(operand)));
                let site = self.error_site(Some(at), self.system_functor(primitive.builtin(), 3));
                self.yielding(*var, goal, |to| Op::Inspect { primitive, to, operands, exit, site });
            }
            Goal::Test(test) => self.test(test, exit, None),
            Goal::Builtin(id, functor, arguments, at) => {
                let arguments = arguments.iter().map(|argument| self.operand(argument)).collect();
                goal.each_var(&mut |var| self.release_if_dead(var));
                self.count_values();
                let (registers, frame) = (self.homes.registers(), self.homes.frame.map(|_| Slots::default()));
                let site = self.add_site(Site {
                    registers,
                    frame,
                    origin: Some(at.clone()),
                    context: Some(*functor),
                    ..Site::default()
                });
                self.emit(Op::Builtin { id: *id, arguments, site });
            }
            Goal::Call(callee, arguments, at) => self.call(*callee, arguments, at),
            Goal::Mark(var, depth) => self.yielding(*var, goal, |to| Op::Mark { to, depth: *depth }),
            Goal::Cut(level, at) => self.cut(level, at),
            Goal::SoftCut(level, at) => {
                let (level, site) = (self.operand(level), self.error_site(Some(at), None));
                self.emit(Op::SoftCut { level, site });
            }
            Goal::LeaveCatch(flag) => {
                let flag = self.loc(flag);
                self.emit(Op::LeaveCatch { flag });
            }
            Goal::Pop => self.emit(Op::Pop),
            Goal::DropBall => self.emit(Op::DropBall),
            Goal::Step => self.emit(Op::Step),
            Goal::Unify(..) => unreachable!("simplification replaces it"),
        }
        goal.each_var(&mut |var| self.release_if_dead(var));
    }

    /// Emits an operation that sets `result` after reading all else, so that it may reuse an operand's register.
    fn yielding(&mut self, result: Var, goal: &Goal, op: impl FnOnce(Loc) -> Op) {
        goal.each_term(&mut |term| term.each_var(&mut |var| self.release_if_dead(var)));
        let to = self.settle(result);
        self.emit(op(to));
    }

    /// A clean-up goal may run here, and with it the collector.
    fn cut(&mut self, level: &Term, at: &At) {
        let operand = self.operand(level);
        level.each_var(&mut |var| self.release_if_dead(var));
        let site = self.full_site(Some(at));
        self.emit(Op::Cut { level: operand, site });
    }

    fn expr(&mut self, expr: &Expr) -> ir::Expr {
        match expr {
            Expr::Value(term) => ir::Expr::Value(self.loc(term)),
            Expr::Number(number) => ir::Expr::Number(number.clone()),
            Expr::Apply(function, operands) => {
                ir::Expr::Apply(*function, operands.iter().map(|operand| self.expr(operand)).collect())
            }
        }
    }

    /// With `doubt`, a comparison goes there instead of evaluating terms or raising errors.
    pub(super) fn test(&mut self, test: &Test, exit: Exit, doubt: Option<Label>) {
        let op = match test {
            Test::Number(relation, left, right, at) => {
                let (left, right) = (self.expr(left), self.expr(right));
                let context = self.system_functor(relation.arithmetic_name(), 2);
                let doubt = doubt.map_or_else(|| Doubt::Evaluate(self.error_site(Some(at), context)), Doubt::Goto);
                Op::Compare { relation: *relation, left, right, exit, doubt }
            }
            Test::Order(relation, left, right) => {
                Op::Order { relation: *relation, left: self.operand(left), right: self.operand(right), exit }
            }
            Test::Type(class, term) => Op::Type { class: *class, subject: self.loc(term), exit },
            Test::MayUnify(term, key) => Op::MayUnify { subject: self.loc(term), other: self.operand(key), exit },
        };
        self.emit(op);
    }

    /// Registers are freed and taken in the order in which the pattern takes effect, after the subject is read.
    fn pattern(&mut self, functor: Functor, arguments: &[Term], subject: Option<Var>) -> Pattern {
        let mut remaining = Remaining::default();
        arguments.iter().for_each(|argument| argument.each_var(&mut |var| self.fetch(var)));
        arguments.iter().for_each(|argument| argument.each_var(&mut |var| *remaining.entry(var).or_default() += 1));
        subject.filter(|var| !remaining.contains_key(var)).into_iter().for_each(|var| self.release_if_dead(var));
        self.arguments(functor, arguments, subject.is_some(), &mut remaining)
    }

    fn arguments(&mut self, functor: Functor, terms: &[Term], is_match: bool, remaining: &mut Remaining) -> Pattern {
        let empty = |functor| Pattern { functor, arguments: Vec::new() };
        let plain = terms.iter().map(|term| match term {
            Term::Immediate(cell) => Argument::Value(Operand::Immediate(*cell)),
            Term::Var(var) => self.argument(*var, remaining),
            Term::Compound(functor, _) if is_match => {
                let register = self.spare_register();
                self.homes.take(register);
                Argument::Nested(register, empty(*functor))
            }
            Term::Compound(functor, _) => Argument::Nested(0, empty(*functor)),
        });
        let mut arguments: Vec<Argument> = plain.collect();
        for (argument, term) in arguments.iter_mut().zip(terms) {
            if let (Argument::Nested(register, pattern), Term::Compound(functor, terms)) = (argument, term) {
                if is_match {
                    self.homes.free(*register);
                }
                *pattern = self.arguments(*functor, terms, is_match, remaining);
            }
        }
        Pattern { functor, arguments }
    }

    fn argument(&mut self, var: Var, remaining: &mut Remaining) -> Argument {
        let is_last = remaining.get_mut(&var).is_none_or(|count| {
            *count -= 1;
            *count == 0
        });
        let is_dead = is_last && !self.is_needed_later(var);
        match self.homes.loc(var) {
            Some(loc) if is_dead => {
                self.homes.remove(var);
                Argument::Value(Operand::At(loc))
            }
            Some(loc) => Argument::Value(Operand::At(loc)),
            None if is_dead => Argument::Void,
            None => Argument::Fresh(self.settle(var)),
        }
    }
}
