//! Rewrites goals by what is known where they stand: unifications become aliases, builds or matches; settled tests
//! vanish; and a cut that can only remove this path's own choice points becomes pops.
//!
//! Afterwards only `Define` and `Bind` hold compound terms.

use super::Context;
use super::knowledge::{Knowledge, State};
use super::nest::LARGEST_TERM;
use super::tree::{At, Expr, Goal, Term, Test, Var, Vars};
use crate::arith::Function;
use crate::ir::{Known, Primitive};
use crate::store::Number;
use smallvec::SmallVec;

pub struct Simplifier<'a> {
    pub context: Context<'a>,
    pub vars: &'a mut Vars,
    pub known: Knowledge,
}

/// Splits goals into runs of unifications, and single other goals.
pub fn unification_runs(goals: &[Goal]) -> impl Iterator<Item = &[Goal]> {
    goals.chunk_by(|one, next| matches!((one, next), (Goal::Unify(..), Goal::Unify(..))))
}

impl Simplifier<'_> {
    /// Follows aliases at the top of a term.
    pub fn shallow<'t>(&'t self, term: &'t Term) -> &'t Term {
        let mut term = term;
        while let Term::Var(var) = term
            && let State::Alias(other) = self.known.state(*var)
        {
            term = other;
        }
        term
    }

    fn resolved(&self, term: &Term) -> Term {
        match term {
            Term::Compound(functor, arguments) => {
                Term::Compound(*functor, arguments.iter().map(|argument| self.resolved(argument)).collect())
            }
            _ => self.shallow(term).clone(),
        }
    }

    /// Notes that the variables of a resolved term exist from now on, the new ones in the state `new`.
    fn realise(&mut self, term: &Term, new: &State, out: &mut Vec<Goal>) {
        term.each_var(&mut |var| match self.known.state(var) {
            State::Absent => self.known.set(var, new.clone()),
            State::Level { .. } => self.make_level(var, out),
            _ => {}
        });
    }

    fn make_level(&mut self, var: Var, out: &mut Vec<Goal>) {
        if let State::Level { depth, epoch, is_made: false } = *self.known.state(var) {
            out.push(Goal::Mark(var, self.known.now.depth - depth));
            self.known.set(var, State::Level { depth, epoch, is_made: true });
        }
    }

    /// Makes the levels while they can still be found by counting. Those that nothing uses are dropped later.
    fn lose_control(&mut self, out: &mut Vec<Goal>) {
        for index in self.known.now.first_pending..self.known.levels.len() {
            self.make_level(self.known.levels[index], out);
        }
        self.known.now.first_pending = self.known.levels.len();
        self.known.note_unknown_control();
    }

    /// A variable or an immediate for any term.
    pub fn operand(&mut self, term: &Term, out: &mut Vec<Goal>) -> Term {
        let term = self.resolved(term);
        if let Term::Compound(..) = term {
            let var = self.vars.fresh();
            self.define(var, term, out);
            return Term::Var(var);
        }
        self.realise(&term, &State::Present, out);
        term
    }

    pub fn operands(&mut self, terms: &[Term], out: &mut Vec<Goal>) -> Vec<Term> {
        // Compounds go first: a new variable costs nothing inside one.
        let built: Vec<_> =
            terms.iter().map(|term| matches!(term, Term::Compound(..)).then(|| self.operand(term, out))).collect();
        terms.iter().zip(built).map(|(term, built)| built.unwrap_or_else(|| self.operand(term, out))).collect()
    }

    /// The same, for an operation that takes no immediate.
    pub fn variable(&mut self, term: &Term, out: &mut Vec<Goal>) -> Term {
        match self.operand(term, out) {
            constant @ Term::Immediate(_) => {
                let var = self.vars.fresh();
                self.define(var, constant, out);
                Term::Var(var)
            }
            var => var,
        }
    }

    fn define(&mut self, var: Var, term: Term, out: &mut Vec<Goal>) {
        self.realise(&term, &State::Unbound(self.known.now.unbound), out);
        self.known.set(var, State::Present);
        out.push(Goal::Define(var, term));
    }

    /// Returns false if the unification must fail.
    fn unify(&mut self, left: &Term, right: &Term, out: &mut Vec<Goal>) -> bool {
        let (left, right) = (self.resolved(left), self.resolved(right));
        let rank = |term: &Term| match term {
            Term::Var(var) => match self.known.state(*var) {
                State::Absent => 0,
                State::Unbound(_) => 1,
                _ => 2,
            },
            _ => 3,
        };
        let (left, right) = if rank(&right) < rank(&left) { (right, left) } else { (left, right) };
        let var = match (&left, &right) {
            _ if left == right => return true,
            (Term::Var(var), _) => *var,
            (Term::Compound(one, ones), Term::Compound(other, others)) if one == other => {
                return ones.iter().zip(others).all(|(one, other)| self.unify(one, other, out));
            }
            _ => return false,
        };
        match (self.known.state(var), &right) {
            (State::Absent, Term::Var(_) | Term::Immediate(_)) => self.known.set(var, State::Alias(right)),
            (State::Absent, _) if !right.mentions(var) => self.define(var, right, out),
            (State::Opened(functor, parts, _), Term::Immediate(_) | Term::Compound(..)) => {
                let opened = Term::Compound(*functor, parts.iter().copied().map(Term::Var).collect());
                return self.unify(&opened, &right, out);
            }
            (state, _) => {
                let known = if matches!(state, State::Unbound(_)) { Known::Unbound } else { Known::Nothing };
                self.realise(&left, &State::Present, out);
                self.known.note_binding();
                let new = if known == Known::Unbound { State::Unbound(self.known.now.unbound) } else { State::Present };
                self.realise(&right, &new, out);
                out.push(Goal::Bind(var, known, right));
            }
        }
        true
    }

    fn expr(&mut self, expr: &Expr, out: &mut Vec<Goal>) -> Expr {
        let term = match expr {
            Expr::Value(term) => self.shallow(term).clone(),
            Expr::Number(_) => return expr.clone(),
            Expr::Apply(function, operands) => {
                return Expr::Apply(*function, operands.iter().map(|operand| self.expr(operand, out)).collect());
            }
        };
        if let Term::Immediate(cell) = term
            && let Some(value) = cell.as_int()
        {
            return Expr::Number(Number::Int(value));
        }
        if let Term::Compound(functor, operands) = &term
            && let Some(function) = Function::of(*functor)
            && term.cells() <= LARGEST_TERM
        {
            return self.expr(&Expr::Apply(function, operands.iter().cloned().map(Expr::Value).collect()), out);
        }
        Expr::Value(self.variable(&term, out))
    }

    /// Returns false if the test must fail.
    fn test(&mut self, test: &Test, out: &mut Vec<Goal>) -> bool {
        let mut test = test.clone();
        match &mut test {
            Test::Number(_, left, right, _) => (*left, *right) = (self.expr(left, out), self.expr(right, out)),
            _ => test.each_term_mut(&mut |term| *term = self.resolved(term)),
        }
        self.known.outcome(&test).unwrap_or_else(|| {
            test.each_term_mut(&mut |term| *term = self.operand(term, out));
            out.push(Goal::Test(test));
            true
        })
    }

    /// How many pops a cut to `level` amounts to, if that is known.
    pub fn pops_to(&self, level: &Term) -> Option<u32> {
        let Term::Var(var) = *self.shallow(level) else { return None };
        let State::Level { depth, .. } = *self.known.state(var) else { return None };
        self.known.now.depth.checked_sub(depth)
    }

    fn cut(&mut self, level: &Term, at: &At, out: &mut Vec<Goal>) {
        let Some(pops) = self.pops_to(level) else {
            let level = self.operand(level, out);
            self.lose_control(out);
            return out.push(Goal::Cut(level, at.clone()));
        };
        let depth = self.known.now.depth - pops;
        // A level that the cut makes stale can no longer be counted from.
        for index in (self.known.now.first_pending..self.known.levels.len()).rev() {
            let var = self.known.levels[index];
            match self.known.state(var) {
                State::Level { depth: marked, .. } if *marked <= depth => break,
                State::Level { .. } => {
                    self.make_level(var, out);
                    self.known.set(var, State::Present);
                }
                _ => {}
            }
        }
        self.known.now.depth = depth;
        out.extend((0..pops).map(|_| Goal::Pop));
    }

    /// The primitives that a built-in amounts to here, each with its operands and the term that takes its result.
    pub fn primitives<'g>(&self, goal: &'g Goal) -> Vec<(Primitive, [&'g Term; 2], &'g Term)> {
        let Goal::Builtin(_, functor, arguments, _) = goal else { return Vec::new() };
        let [first, second, third] = &arguments[..] else { return Vec::new() };
        let is_new = |term| matches!(*self.shallow(term), Term::Var(var) if self.known.is_absent(var));
        match &**self.context.atoms.text(functor.name()) {
            "arg" => vec![(Primitive::Argument, [first, second], third)],
            "compare" if is_new(first) => vec![(Primitive::Order, [second, third], first)],
            "functor" if is_new(first) => vec![(Primitive::Skeleton, [second, third], first)],
            // No term could be made without both a name and an arity.
            "functor" if is_new(second) || is_new(third) => {
                vec![(Primitive::Name, [first, first], second), (Primitive::Arity, [first, first], third)]
            }
            _ => Vec::new(),
        }
    }

    fn inspect(
        &mut self,
        (primitive, operands, target): (Primitive, [&Term; 2], &Term),
        at: &At,
        out: &mut Vec<Goal>,
    ) -> bool {
        let (operands, result) = (operands.map(|operand| self.operand(operand, out)), self.vars.fresh());
        self.yield_in(result, Goal::Inspect(primitive, result, operands, at.clone()), out);
        self.unify(target, &Term::Var(result), out)
    }

    fn yield_in(&mut self, result: Var, goal: Goal, out: &mut Vec<Goal>) {
        self.known.set(result, State::Present);
        out.push(goal);
    }

    /// Adds what is left of `goals` to `out`. Returns false if they must fail.
    pub fn goals(&mut self, goals: &[Goal], out: &mut Vec<Goal>) -> bool {
        unification_runs(goals).all(|run| {
            // Among unifications, those that a switch has opened go first: they only give the others their variables.
            let is_opened = |goal: &Goal| matches!(goal, Goal::Unify(left, _) if matches!(*self.shallow(left), Term::Var(var) if matches!(self.known.state(var), State::Opened(..))));
            let mut run: SmallVec<[&Goal; 8]> = run.iter().collect();
            run.sort_by_key(|goal| !is_opened(goal));
            run.into_iter().all(|goal| self.goal(goal, out))
        })
    }

    fn goal(&mut self, goal: &Goal, out: &mut Vec<Goal>) -> bool {
        match goal {
            Goal::Unify(left, right) => return self.unify(left, right, out),
            Goal::Test(test) => return self.test(test, out),
            Goal::Eval(result, expr, at) => match self.expr(expr, out) {
                Expr::Number(Number::Int(value)) if let Some(cell) = crate::store::Cell::try_int(value) => {
                    self.known.set(*result, State::Alias(Term::Immediate(cell)));
                }
                expr => self.yield_in(*result, Goal::Eval(*result, expr, at.clone()), out),
            },
            Goal::Builtin(id, functor, arguments, at) => {
                let primitives = self.primitives(goal);
                if !primitives.is_empty() {
                    return primitives.into_iter().all(|primitive| self.inspect(primitive, at, out));
                }
                let arguments = self.operands(arguments, out);
                self.known.note_side_effects();
                out.push(Goal::Builtin(*id, *functor, arguments, at.clone()));
            }
            Goal::Call(callee, arguments, at) => {
                let arguments = self.operands(arguments, out);
                self.lose_control(out);
                out.push(Goal::Call(*callee, arguments, at.clone()));
            }
            Goal::Mark(var, _) => {
                self.known.set(
                    *var,
                    State::Level { depth: self.known.now.depth, epoch: self.known.now.control, is_made: false },
                );
                self.known.levels.push(*var);
            }
            Goal::Cut(level, at) => self.cut(level, at, out),
            Goal::SoftCut(level, at) => {
                let level = self.operand(level, out);
                self.lose_control(out);
                out.push(Goal::SoftCut(level, at.clone()));
            }
            Goal::LeaveCatch(flag) => {
                let flag = self.variable(flag, out);
                self.lose_control(out);
                out.push(Goal::LeaveCatch(flag));
            }
            _ => out.push(goal.clone()),
        }
        true
    }
}
