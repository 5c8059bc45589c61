//! The goals for a call: a built-in runs in place, and the commonest become operations of their own.

use super::Context;
use super::tree::{At, Expr, Goal, Term, Test, Vars};
use crate::load::{Definition, PredicateId};
use crate::store::{Atom, Cell, Functor};
use wam_object::instr::{Relation, TermType};

/// A goal that fails.
pub fn failure() -> Goal {
    Goal::Test(Test::Type(TermType::Var, Term::Immediate(Cell::NIL)))
}

/// A goal that does nothing, but keeps a call before it from being the last.
pub fn success() -> Goal {
    Goal::Unify(Term::Immediate(Cell::NIL), Term::Immediate(Cell::NIL))
}

/// Adds the goals that call `callee` from the code at `at`.
pub fn call(
    context: Context,
    vars: &mut Vars,
    callee: PredicateId,
    mut arguments: Vec<Term>,
    at: At,
    goals: &mut Vec<Goal>,
) {
    let predicate = &context.program[callee];
    for index in context.program.arguments_to_qualify(at.module, callee) {
        let parts = vec![Term::Immediate(Cell::atom(at.module)), arguments[index].clone()];
        arguments[index] = Term::Compound(Functor::new(Atom::COLON, 2), parts);
    }
    let name = context.atoms.text(predicate.functor.name());
    if predicate.module == Atom::SYSTEM && intrinsic(name, &arguments, vars, &at, goals) {
        return;
    }
    goals.push(match predicate.definition {
        Definition::Builtin(id) => Goal::Builtin(id, predicate.functor, arguments, at),
        _ => Goal::Call(callee, arguments, at),
    });
}

/// The same for a system predicate that an instruction stands for.
pub fn call_system(context: Context, vars: &mut Vars, name: &str, arguments: Vec<Term>, at: At, goals: &mut Vec<Goal>) {
    match context.system_predicate(name, arguments.len()) {
        Some(callee) => call(context, vars, callee, arguments, at, goals),
        None => goals.push(failure()),
    }
}

/// Adds the operations that the system predicate `name` amounts to, if there are such.
fn intrinsic(name: &str, arguments: &[Term], vars: &mut Vars, at: &At, goals: &mut Vec<Goal>) -> bool {
    let relation =
        |spelling: fn(Relation) -> &'static str| Relation::ALL.iter().copied().find(|&one| spelling(one) == name);
    let goal = match (name, arguments) {
        ("true", []) => Some(success()),
        ("is", [target, expression]) => {
            let result = vars.fresh();
            goals.push(Goal::Eval(result, Expr::Value(expression.clone()), at.clone()));
            Some(Goal::Unify(target.clone(), Term::Var(result)))
        }
        ("fail" | "false", []) => Some(failure()),
        ("=", [left, right]) => Some(Goal::Unify(left.clone(), right.clone())),
        (_, [term]) => TermType::from_keyword(name).map(|class| Goal::Test(Test::Type(class, term.clone()))),
        (_, [left, right]) => {
            let (one, other) = (Expr::Value(left.clone()), Expr::Value(right.clone()));
            let numbers =
                relation(Relation::arithmetic_name).map(|relation| Test::Number(relation, one, other, at.clone()));
            let terms =
                || relation(Relation::order_name).map(|relation| Test::Order(relation, left.clone(), right.clone()));
            numbers.or_else(terms).map(Goal::Test)
        }
        _ => None,
    };
    goal.map(|goal| goals.push(goal)).is_some()
}
