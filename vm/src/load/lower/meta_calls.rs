//! `call/1` of a goal that is written out in the code, as the calls and branches that it stands for.

use super::tree::{At, End, Goal, Term, Tree, Vars};
use super::{Context, calls};
use crate::load::PredicateId;
use crate::store::{Atom, Functor};

pub fn is_control(functor: Functor) -> bool {
    functor.arity() == 2 && matches!(functor.name(), Atom::COMMA | Atom::SEMICOLON | Atom::ARROW | Atom::COLON)
}

/// None unless `callee` is `call/1`, and every part of its goal is a defined predicate or a construct without a cut.
pub fn known_goal(context: Context, vars: &mut Vars, callee: PredicateId, arguments: &[Term], at: &At) -> Option<Tree> {
    let ([goal], true) = (arguments, context.program.own(Atom::SYSTEM, Functor::new(Atom::CALL, 1)) == Some(callee))
    else {
        return None;
    };
    // The goal belongs to the code that wrote it, which may have passed it through the library.
    let at = std::iter::successors(Some(at), |origin| origin.caller.as_ref())
        .find(|origin| origin.module != Atom::SYSTEM)?;
    let (mut module, mut goal) = (Atom::USER, goal);
    while let Some((Atom::COLON, [Term::Immediate(qualifier), inner])) = parts(goal) {
        (module, goal) = (qualifier.as_atom()?, inner);
    }
    let mut expander = Expander { context, vars, call: callee, at };
    (module == at.module && expander.is_plain(goal)).then(|| expander.tree(goal))
}

fn parts(goal: &Term) -> Option<(Atom, &[Term])> {
    match goal {
        Term::Immediate(cell) => Some((cell.as_atom()?, &[])),
        Term::Compound(functor, arguments) => Some((functor.name(), arguments)),
        Term::Var(_) => None,
    }
}

struct Expander<'a> {
    context: Context<'a>,
    vars: &'a mut Vars,
    call: PredicateId,
    at: &'a At,
}

impl Expander<'_> {
    fn callee(&self, goal: &Term) -> Option<PredicateId> {
        let (name, arguments) = parts(goal)?;
        self.context.program.resolve(self.at.module, Functor::new(name, arguments.len()))
    }

    fn is_plain(&self, goal: &Term) -> bool {
        match parts(goal) {
            Some((Atom::COMMA | Atom::SEMICOLON | Atom::ARROW, [first, second])) => {
                self.is_plain(first) && self.is_plain(second)
            }
            Some((Atom::CUT | Atom::SOFT_ARROW | Atom::COLON, _)) => false,
            _ => self.callee(goal).is_some(),
        }
    }

    fn tree(&mut self, goal: &Term) -> Tree {
        match parts(goal) {
            Some((Atom::SEMICOLON, [either, or])) => match (parts(either), self.tree(or)) {
                (Some((Atom::ARROW, [condition, then])), otherwise) => self.conditional(condition, then, otherwise),
                (_, or) => Tree::fork(End::Or, vec![self.tree(either), or]),
            },
            Some((Atom::ARROW, [condition, then])) => self.conditional(condition, then, Tree::default()),
            _ => Tree::leaf(self.goals(goal), End::Proceed),
        }
    }

    fn conditional(&mut self, condition: &Term, then: &Term, otherwise: Tree) -> Tree {
        let case = (self.goals(condition), self.tree(then));
        Tree::first_of(self.vars, vec![case], otherwise, self.at)
    }

    /// A branching part stays a meta-call, for the inliner to weigh on its own.
    fn goals(&mut self, goal: &Term) -> Vec<Goal> {
        let mut goals = Vec::new();
        let (callee, arguments) = match parts(goal) {
            Some((Atom::COMMA, [first, second])) => return [self.goals(first), self.goals(second)].concat(),
            Some((Atom::SEMICOLON | Atom::ARROW, [_, _])) | None => (self.call, std::slice::from_ref(goal)),
            Some((_, arguments)) => (self.callee(goal).unwrap_or(self.call), arguments),
        };
        calls::call(self.context, self.vars, callee, arguments.to_vec(), self.at.clone(), &mut goals);
        goals
    }
}
