//! What a path has learnt about its variables and its choice points, with a log for going back to a fork.

use super::tree::{Expr, Term, Test, Var};
use crate::ir::relation_mask;
use crate::store::{Functor, Tag};
use wam_object::instr::TermType;

/// A stretch of a path in which something stays true.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Epoch(u32);

#[derive(Clone, Debug, Default)]
pub enum State {
    /// Nothing has made it yet.
    #[default]
    Absent,
    Present,
    /// It stands for another variable or an immediate.
    Alias(Term),
    /// Dereferenced and unbound, until anything is bound.
    Unbound(Epoch),
    /// A compound whose arguments these variables hold, until something that could assign to them runs.
    Opened(Functor, Vec<Var>, Epoch),
    /// The level at which the path had pushed `depth` choice points, until code elsewhere pushes or cuts.
    Level {
        depth: u32,
        epoch: Epoch,
        is_made: bool,
    },
}

/// What tests ask. Each possible answer is a bit of a mask.
#[derive(Clone, PartialEq)]
enum Question {
    Number(Expr, Expr),
    Order(Term, Term),
    Type(Term),
}

const LESS: u8 = 1;
const EQUAL: u8 = 2;
const GREATER: u8 = 4;
const VARIABLE: u8 = 1;
const ATOM: u8 = 2;
const INTEGER: u8 = 4;
const FLOAT: u8 = 8;
const COMPOUND: u8 = 16;

fn order_mask(order: std::cmp::Ordering) -> u8 {
    1 << (order as i8 + 1)
}

/// The question that a test asks, the answers that pass it, and all answers.
fn question(test: &Test) -> Option<(Question, u8, u8)> {
    const ORDERS: u8 = LESS | EQUAL | GREATER;
    Some(match test {
        Test::Number(relation, left, right, _) => {
            (Question::Number(left.clone(), right.clone()), relation_mask(*relation), ORDERS)
        }
        Test::Order(relation, left, right) => {
            (Question::Order(left.clone(), right.clone()), relation_mask(*relation), ORDERS)
        }
        Test::Type(class, term) => {
            let passing = match class {
                TermType::Var => VARIABLE,
                TermType::Nonvar => ATOM | INTEGER | FLOAT | COMPOUND,
                TermType::Atom => ATOM,
                TermType::Integer => INTEGER,
                TermType::Float => FLOAT,
                TermType::Number => INTEGER | FLOAT,
                TermType::Atomic => ATOM | INTEGER | FLOAT,
                TermType::Compound => COMPOUND,
                TermType::Callable => ATOM | COMPOUND,
            };
            (Question::Type(term.clone()), passing, VARIABLE | ATOM | INTEGER | FLOAT | COMPOUND)
        }
        Test::MayUnify(..) => return None,
    })
}

/// The part of the knowledge that is copied at a fork.
#[derive(Clone, Copy, Default)]
pub struct Now {
    /// The choice points that this path has pushed and not popped.
    pub depth: u32,
    pub unbound: Epoch,
    pub unassigned: Epoch,
    pub control: Epoch,
    /// The levels before this one in the list have been made.
    pub first_pending: usize,
}

#[derive(Clone, Copy)]
pub struct Fork {
    now: Now,
    log: usize,
    answers: usize,
    levels: usize,
}

#[derive(Default)]
pub struct Knowledge {
    pub now: Now,
    /// The levels that the path has marked, in order.
    pub levels: Vec<Var>,
    states: Vec<State>,
    log: Vec<(Var, State)>,
    answers: Vec<(Question, u8, Now)>,
    last_epoch: u32,
}

impl Knowledge {
    pub fn fork(&self) -> Fork {
        Fork { now: self.now, log: self.log.len(), answers: self.answers.len(), levels: self.levels.len() }
    }

    pub fn return_to(&mut self, fork: Fork) {
        for (var, state) in self.log.drain(fork.log..).rev() {
            self.states[var.index()] = state;
        }
        self.now = fork.now;
        self.answers.truncate(fork.answers);
        self.levels.truncate(fork.levels);
    }

    /// What still holds of a variable.
    pub fn state(&self, var: Var) -> &State {
        match self.states.get(var.index()) {
            Some(State::Unbound(epoch)) if *epoch != self.now.unbound => &State::Present,
            Some(State::Opened(_, _, epoch)) if *epoch != self.now.unassigned => &State::Present,
            Some(State::Level { epoch, .. }) if *epoch != self.now.control => &State::Present,
            Some(state) => state,
            None => &State::Absent,
        }
    }

    pub fn is_absent(&self, var: Var) -> bool {
        matches!(self.state(var), State::Absent)
    }

    pub fn set(&mut self, var: Var, state: State) {
        if self.states.len() <= var.index() {
            self.states.resize(var.index() + 1, State::Absent);
        }
        self.log.push((var, std::mem::replace(&mut self.states[var.index()], state)));
    }

    fn new_epoch(&mut self) -> Epoch {
        self.last_epoch += 1;
        Epoch(self.last_epoch)
    }

    pub fn note_binding(&mut self) {
        self.now.unbound = self.new_epoch();
    }

    /// A built-in or a predicate has run.
    pub fn note_side_effects(&mut self) {
        self.now.unbound = self.new_epoch();
        self.now.unassigned = self.new_epoch();
    }

    /// Choice points may have come or gone unseen. The levels must have been made.
    pub fn note_unknown_control(&mut self) {
        self.note_side_effects();
        self.now.control = self.new_epoch();
    }

    pub fn assume(&mut self, test: &Test, holds: bool) {
        if let Some((question, passing, all)) = question(test) {
            self.answers.push((question, if holds { passing } else { all & !passing }, self.now));
        }
    }

    /// Whether a test, whose aliases are resolved, is sure to pass or to fail.
    pub fn outcome(&self, test: &Test) -> Option<bool> {
        let (asked, passing, all) = question(test)?;
        let mut possible = self.evident(&asked).unwrap_or(all);
        for (answered, mask, then) in &self.answers {
            let mirrored = mask & EQUAL | (mask & LESS) << 2 | (mask & GREATER) >> 2;
            let holds = if matches!(asked, Question::Number(..)) {
                then.unassigned == self.now.unassigned
            } else {
                then.unbound == self.now.unbound
            };
            possible &= match (&asked, answered) {
                _ if !holds => all,
                _ if asked == *answered => *mask,
                (Question::Number(left, right), Question::Number(one, other)) if (left, right) == (other, one) => {
                    mirrored
                }
                (Question::Order(left, right), Question::Order(one, other)) if (left, right) == (other, one) => {
                    mirrored
                }
                _ => all,
            };
        }
        (possible & passing == 0 || possible & !passing == 0).then_some(possible & passing != 0)
    }

    /// The answers that the operands themselves leave possible.
    fn evident(&self, question: &Question) -> Option<u8> {
        use crate::store::Number::Int;
        Some(match question {
            Question::Number(Expr::Number(Int(left)), Expr::Number(Int(right))) => order_mask(left.cmp(right)),
            Question::Order(left, right) if left == right => EQUAL,
            Question::Order(Term::Immediate(_), Term::Immediate(_)) => LESS | GREATER,
            Question::Type(Term::Immediate(cell)) if cell.tag() == Tag::Atom => ATOM,
            Question::Type(Term::Immediate(_)) => INTEGER,
            Question::Type(Term::Compound(..)) => COMPOUND,
            Question::Type(Term::Var(var)) => match self.state(*var) {
                State::Absent | State::Unbound(_) => VARIABLE,
                State::Opened(..) => COMPOUND,
                _ => return None,
            },
            _ => return None,
        })
    }
}
