//! Puts terms and expressions back together, where a temporary only carried one part to another.

use super::meta_calls::is_control;
use super::tree::{Block, Expr, Goal, Term, Test, Tree, Var};
use rustc_hash::FxHashMap;

/// Larger terms stay in pieces. That bounds their depth, the code for building each part of one, and the scratch
/// registers that an expression needs.
pub const LARGEST_TERM: usize = 30;
/// A goal may be larger: in one piece it can be compiled in place of a meta-call.
const LARGEST_GOAL: usize = 150;
const LARGEST_EXPRESSION: usize = 40;

#[derive(Default)]
struct Nester {
    mentions: FxHashMap<Var, Mentions>,
    /// Terms that wait for the one later mention of their temporary.
    waiting: FxHashMap<Var, Term>,
    /// The temporaries that the path has put there.
    deferred: Vec<Var>,
}

#[derive(Default)]
struct Mentions {
    total: u32,
    passed: u32,
}

fn largest(term: &Term) -> usize {
    if matches!(term, Term::Compound(functor, _) if is_control(*functor)) { LARGEST_GOAL } else { LARGEST_TERM }
}

pub fn nest(block: &mut Block) {
    let mut nester = Nester::default();
    block.tree.each_var(&mut |var| nester.mentions.entry(var).or_default().total += 1);
    // A parameter is never a temporary.
    block.parameters.iter().for_each(|parameter| _ = nester.mentions.remove(parameter));
    nester.tree(&mut block.tree);
}

impl Nester {
    fn is_temporary(&self, var: Var) -> bool {
        self.mentions.get(&var).is_some_and(|mentions| mentions.total == 2)
    }

    fn tree(&mut self, tree: &mut Tree) {
        let earlier = self.deferred.len();
        let mut goals: Vec<Option<Goal>> = std::mem::take(&mut tree.goals).into_iter().map(Some).collect();
        let is_pure = |goal: &Option<Goal>| {
            goal.as_ref().is_some_and(|goal| matches!(goal, Goal::Unify(..)) || goal.is_literal())
        };
        goals.split_mut(|goal| !is_pure(goal)).filter(|run| run.len() > 1).for_each(|run| self.nest_matches(run));
        goals.into_iter().flatten().for_each(|goal| self.add(goal, &mut tree.goals));
        tree.end.each_term_mut(&mut |term| self.fill(term));
        // What the end itself sets, such as a ball, is no temporary.
        tree.end.each_var(&mut |var| _ = self.mentions.entry(var).and_modify(|mentions| mentions.passed += 1));
        tree.branches.iter_mut().for_each(|branch| self.tree(branch));
        // The other mention may be in another branch, where the variable is still unbound.
        self.deferred.drain(earlier..).for_each(|var| _ = self.waiting.remove(&var));
    }

    /// In a run of unifications, whose order cannot matter, moves a term up into the term that it is an argument of.
    fn nest_matches(&mut self, run: &mut [Option<Goal>]) {
        let (mut holders, mut literals) = (FxHashMap::default(), FxHashMap::default());
        for (position, goal) in run.iter().enumerate() {
            match goal {
                Some(Goal::Unify(_, Term::Compound(_, arguments))) => {
                    let vars = arguments.iter().enumerate().filter_map(|(index, argument)| match argument {
                        Term::Var(var) if self.is_temporary(*var) => Some((*var, (position, index))),
                        _ => None,
                    });
                    holders.extend(vars);
                }
                Some(Goal::Eval(var, ..)) => _ = literals.insert(*var, position),
                _ => {}
            }
        }
        for position in (0..run.len()).rev() {
            let (earlier, [slot, ..]) = run.split_at_mut(position) else { continue };
            let Some(Goal::Unify(Term::Var(var), inner @ Term::Compound(..))) = slot else { continue };
            let Some(&(holder, index)) = holders.get(var) else { continue };
            let Some(Some(Goal::Unify(_, outer))) = earlier.get_mut(holder) else { continue };
            // A number must be made before the term that holds it.
            let mut is_ready = true;
            inner.each_var(&mut |var| is_ready &= literals.get(&var).is_none_or(|&made| made < holder));
            if let Term::Compound(functor, _) = outer
                && is_ready
                && functor.arity() < LARGEST_TERM
                && outer.cells() + inner.cells() <= largest(outer)
                && let Term::Compound(_, arguments) = outer
            {
                std::mem::swap(&mut arguments[index], inner);
                *slot = None;
            }
        }
    }

    fn fill(&mut self, term: &mut Term) {
        match term {
            Term::Var(var) => {
                self.mentions.entry(*var).and_modify(|mentions| mentions.passed += 1);
                self.waiting.remove(var).into_iter().for_each(|whole| *term = whole);
            }
            Term::Compound(_, arguments) => arguments.iter_mut().for_each(|argument| self.fill(argument)),
            Term::Immediate(_) => {}
        }
    }

    fn add(&mut self, mut goal: Goal, goals: &mut Vec<Goal>) {
        goal.subject()
            .into_iter()
            .for_each(|var| _ = self.mentions.entry(var).and_modify(|mentions| mentions.passed += 1));
        goal.each_term_mut(&mut |term| self.fill(term));
        match goal {
            Goal::Unify(Term::Var(var), term @ Term::Compound(..))
                if self.is_temporary(var) && self.mentions[&var].passed == 1 && term.cells() <= largest(&term) =>
            {
                self.waiting.insert(var, term);
                self.deferred.push(var);
                return;
            }
            Goal::Eval(_, ref mut expr, _) => while self.absorb(&mut [&mut *expr], goals) {},
            Goal::Test(Test::Number(_, ref mut left, ref mut right, _)) => {
                while self.absorb(&mut [&mut *left, &mut *right], goals) {}
            }
            _ => {}
        }
        goals.push(goal);
    }

    /// Moves the last of `goals` into one of `exprs`, if it evaluates an operand for that alone.
    fn absorb(&self, exprs: &mut [&mut Expr], goals: &mut Vec<Goal>) -> bool {
        let Some(Goal::Eval(var, inner, _)) = goals.last_mut() else { return false };
        let size = inner.size() + exprs.iter().map(|expr| expr.size()).sum::<usize>();
        let operand = exprs.iter_mut().find_map(|expr| operand_mut(expr, *var));
        let Some(operand) = operand.filter(|_| self.is_temporary(*var) && size <= LARGEST_EXPRESSION) else {
            return false;
        };
        std::mem::swap(operand, inner);
        goals.pop();
        true
    }
}

fn operand_mut(expr: &mut Expr, var: Var) -> Option<&mut Expr> {
    match expr {
        Expr::Value(Term::Var(other)) if *other == var => Some(expr),
        Expr::Apply(_, operands) => operands.iter_mut().find_map(|operand| operand_mut(operand, var)),
        _ => None,
    }
}
