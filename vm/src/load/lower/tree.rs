//! The form in which code is optimised: a tree of goals over logic variables, without registers or frames.
//!
//! A variable comes into being where a path first mentions it. Paths never join, but by a jump to a block.

use crate::ir::{self, Known, Primitive};
use crate::load::{BuiltinId, PredicateId};
use crate::store::{Cell, Functor, Origin};
use std::ops::Range;
use std::rc::Rc;
use wam_object::instr::{Relation, TermType};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Var(pub u32);

/// Hands out variables.
#[derive(Default)]
pub struct Vars(u32);

impl Vars {
    pub fn fresh(&mut self) -> Var {
        self.0 += 1;
        Var(self.0 - 1)
    }

    pub fn count(&self) -> usize {
        self.0 as usize
    }
}

impl Var {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Its depth is bounded, so walks over it may recurse.
#[derive(Clone, Debug, PartialEq)]
pub enum Term {
    Var(Var),
    /// An atom or a small integer. Other numbers come from `Goal::Eval`.
    Immediate(Cell),
    Compound(Functor, Vec<Term>),
}

pub type Expr = ir::Expr<Term>;
pub type At = Rc<Origin>;

#[derive(Clone, Debug)]
pub enum Test {
    Number(Relation, Expr, Expr, At),
    Order(Relation, Term, Term),
    Type(TermType, Term),
    /// As in the IR: the second term may be a functor's cell.
    MayUnify(Term, Term),
}

#[derive(Clone, Debug)]
pub enum Goal {
    /// Simplification turns it into the next two.
    Unify(Term, Term),
    /// Builds the variable's value. Given the variable itself, it makes it.
    Define(Var, Term),
    /// Unifies a variable that exists with a term.
    Bind(Var, Known, Term),
    Eval(Var, Expr, At),
    Inspect(Primitive, Var, [Term; 2], At),
    Test(Test),
    Builtin(BuiltinId, Functor, Vec<Term>, At),
    Call(PredicateId, Vec<Term>, At),
    /// Takes the level of the choice point this far below the newest.
    Mark(Var, u32),
    Cut(Term, At),
    SoftCut(Term, At),
    /// A cut that is known to remove just the newest choice point.
    Pop,
    LeaveCatch(Term),
    DropBall,
    Step,
}

#[derive(Clone, Debug, Default)]
#[rustfmt::skip]
pub enum End {
    Proceed,
    #[default]
    Fail,
    Execute(PredicateId, Vec<Term>),
    /// Goes to the block with this index.
    Jump(usize, Vec<Term>),
    Throw(Term, At),
    Rethrow,
    /// Its trees are the region and the handler.
    Catch { flag: Var, ball: Var, at: At },
    /// Its trees are alternatives. Selection turns it into the kinds below.
    Or,
    /// The same, each with tests that spare it a choice point when they fail.
    Choice(Vec<Vec<Test>>),
    /// If the first so many goals of its first tree fail, its second tree runs instead.
    Guard(usize),
    /// Its trees run if the test holds, if it does not, and (for numbers) if that is not plain.
    Decide(Test),
    /// Its trees are for a variable, for any other key, and then one for each of these keys.
    Switch(Var, Vec<Cell>),
}

#[derive(Clone, Debug, Default)]
pub struct Tree {
    pub goals: Vec<Goal>,
    pub end: End,
    pub branches: Vec<Tree>,
    /// The positions of its goals, its end and its branches, once they are numbered.
    pub span: Range<u32>,
}

/// A tree that is entered without an environment, with its parameters in the first registers.
#[derive(Debug, Default)]
pub struct Block {
    pub parameters: Vec<Var>,
    pub tree: Tree,
}

/// The block at index 0 is the entry.
pub type Blocks = Vec<Block>;

impl Term {
    /// An atom if there are no arguments.
    pub fn compound(functor: Functor, arguments: Vec<Term>) -> Term {
        if arguments.is_empty() {
            Term::Immediate(Cell::atom(functor.name()))
        } else {
            Term::Compound(functor, arguments)
        }
    }

    /// What a switch would know it by.
    pub fn key(&self) -> Option<Cell> {
        match self {
            Term::Var(_) => None,
            Term::Immediate(cell) => Some(*cell),
            Term::Compound(functor, _) => Some(functor.cell()),
        }
    }

    /// About the heap cells that building it takes.
    pub fn cells(&self) -> usize {
        match self {
            Term::Compound(_, arguments) => 1 + arguments.iter().map(|argument| 1 + argument.cells()).sum::<usize>(),
            _ => 0,
        }
    }

    pub fn each_var(&self, visit: &mut impl FnMut(Var)) {
        match self {
            Term::Var(var) => visit(*var),
            Term::Immediate(_) => {}
            Term::Compound(_, arguments) => arguments.iter().for_each(|argument| argument.each_var(visit)),
        }
    }

    /// Whether they have different keys at some place.
    pub fn clashes_with(&self, other: &Term) -> bool {
        match (self, other) {
            (Term::Compound(one, ones), Term::Compound(other, others)) if one == other => {
                ones.iter().zip(others).any(|(one, other)| one.clashes_with(other))
            }
            _ => self.key().zip(other.key()).is_some_and(|(one, other)| one != other),
        }
    }

    pub fn mentions(&self, wanted: Var) -> bool {
        let mut found = false;
        self.each_var(&mut |var| found |= var == wanted);
        found
    }
}

/// Defines a walk over the terms of expressions, tests, goals and ends, once for `&` and once for `&mut`.
macro_rules! term_walks {
    ($walk:ident, $iter:ident $(, $mutable:tt)?) => {
        impl Expr {
            pub fn $walk(&$($mutable)? self, visit: &mut impl FnMut(&$($mutable)? Term)) {
                match self {
                    Expr::Value(term) => visit(term),
                    Expr::Number(_) => {}
                    Expr::Apply(_, operands) => operands.$iter().for_each(|operand| operand.$walk(visit)),
                }
            }
        }

        impl Test {
            pub fn $walk(&$($mutable)? self, visit: &mut impl FnMut(&$($mutable)? Term)) {
                match self {
                    Test::Number(_, left, right, _) => [left, right].into_iter().for_each(|side| side.$walk(visit)),
                    Test::Order(_, left, right) | Test::MayUnify(left, right) => [left, right].into_iter().for_each(visit),
                    Test::Type(_, term) => visit(term),
                }
            }
        }

        impl Goal {
            pub fn $walk(&$($mutable)? self, visit: &mut impl FnMut(&$($mutable)? Term)) {
                match self {
                    Goal::Unify(left, right) => [left, right].into_iter().for_each(visit),
                    Goal::Inspect(_, _, operands, _) => operands.$iter().for_each(visit),
                    Goal::Define(_, term) | Goal::Bind(_, _, term) | Goal::LeaveCatch(term) => visit(term),
                    Goal::Cut(term, _) | Goal::SoftCut(term, _) => visit(term),
                    Goal::Eval(_, expr, _) => expr.$walk(visit),
                    Goal::Test(test) => test.$walk(visit),
                    Goal::Builtin(_, _, arguments, _) | Goal::Call(_, arguments, _) => arguments.$iter().for_each(visit),
                    Goal::Mark(..) | Goal::Pop | Goal::DropBall | Goal::Step => {}
                }
            }
        }

        impl End {
            pub fn $walk(&$($mutable)? self, visit: &mut impl FnMut(&$($mutable)? Term)) {
                match self {
                    End::Execute(_, arguments) | End::Jump(_, arguments) => arguments.$iter().for_each(visit),
                    End::Throw(ball, _) => visit(ball),
                    End::Decide(test) => test.$walk(visit),
                    End::Choice(tests) => tests.$iter().flatten().for_each(|test| test.$walk(visit)),
                    _ => {}
                }
            }
        }
    };
}

term_walks!(each_term, iter);
term_walks!(each_term_mut, iter_mut, mut);

impl Expr {
    pub fn size(&self) -> usize {
        match self {
            Expr::Apply(_, operands) => 1 + operands.iter().map(Expr::size).sum::<usize>(),
            _ => 1,
        }
    }
}

impl Goal {
    /// The variable that it sets or matches, which is not among its terms.
    pub fn subject(&self) -> Option<Var> {
        match self {
            Goal::Define(var, _) | Goal::Bind(var, ..) | Goal::Eval(var, ..) | Goal::Mark(var, _) => Some(*var),
            Goal::Inspect(_, var, ..) => Some(*var),
            _ => None,
        }
    }

    pub fn each_var(&self, visit: &mut impl FnMut(Var)) {
        self.subject().into_iter().for_each(&mut *visit);
        self.each_term(&mut |term| term.each_var(visit));
    }

    /// It only makes a number that is written in the code.
    pub fn is_literal(&self) -> bool {
        matches!(self, Goal::Eval(_, Expr::Number(_), _))
    }

    /// Of the goals without side effects, whether this one can raise an error.
    pub fn may_raise(&self) -> bool {
        match self {
            Goal::Inspect(primitive, ..) => *primitive != Primitive::Order,
            _ => matches!(self, Goal::Eval(..) | Goal::Test(Test::Number(..))) && !self.is_literal(),
        }
    }

    pub fn cannot_fail(&self) -> bool {
        matches!(self, Goal::Define(..) | Goal::Bind(_, Known::Unbound, _) | Goal::Step) || self.is_literal()
    }

    pub fn may_bind(&self) -> bool {
        matches!(self, Goal::Bind(_, Known::Nothing | Known::Unbound, _))
    }
}

impl End {
    pub fn each_var(&self, visit: &mut impl FnMut(Var)) {
        match self {
            End::Catch { flag, ball, .. } => [*flag, *ball].into_iter().for_each(visit),
            End::Switch(subject, _) => visit(*subject),
            _ => self.each_term(&mut |term| term.each_var(visit)),
        }
    }
}

impl Tree {
    pub fn leaf(goals: Vec<Goal>, end: End) -> Tree {
        Tree { goals, end, ..Tree::default() }
    }

    pub fn fork(end: End, branches: Vec<Tree>) -> Tree {
        Tree { end, branches, ..Tree::default() }
    }

    /// This tree, run after `goals`.
    pub fn after(mut self, mut goals: Vec<Goal>) -> Tree {
        if !goals.is_empty() {
            goals.append(&mut self.goals);
            self.goals = goals;
        }
        self
    }

    /// Runs the tree of the first case whose goals succeed.
    pub fn first_of(vars: &mut Vars, cases: Vec<(Vec<Goal>, Tree)>, otherwise: Tree, at: &At) -> Tree {
        let level = vars.fresh();
        let committed = cases.into_iter().map(|(mut goals, tree)| {
            goals.push(Goal::Cut(Term::Var(level), at.clone()));
            tree.after(goals)
        });
        Tree::fork(End::Or, committed.chain([otherwise]).collect()).after(vec![Goal::Mark(level, 0)])
    }

    /// A measure of the code that it makes.
    pub fn size(&self) -> usize {
        const TERMS_PER_GOAL: usize = 16;
        let mut size = 1 + self.goals.len();
        let mut add = |terms: &mut usize, term: &Term| {
            *terms += 1;
            size += term.cells() / 3 + usize::from(terms.is_multiple_of(TERMS_PER_GOAL));
        };
        for goal in &self.goals {
            let mut terms = 0;
            goal.each_term(&mut |term| add(&mut terms, term));
        }
        let mut terms = 0;
        self.end.each_term(&mut |term| add(&mut terms, term));
        size + self.branches.iter().map(Tree::size).sum::<usize>()
    }

    pub fn each_var(&self, visit: &mut impl FnMut(Var)) {
        self.goals.iter().for_each(|goal| goal.each_var(visit));
        self.end.each_var(visit);
        self.branches.iter().for_each(|branch| branch.each_var(visit));
    }
}
