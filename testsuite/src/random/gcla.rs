//! Random GCLA programs and sequents, as trees and as text.

use super::Dice;
use std::fmt::{self, Display};

/// The last has no clauses.
const PREDICATES: [(&str, usize); 5] = [("p", 1), ("q", 1), ("r", 2), ("s", 0), ("u", 0)];
const GUARDS: [&str; 6] = ["var", "nonvar", "number", "atom", "atomic", "ground"];
/// Each clause and each query numbers its variables below this.
pub const VARIABLES: usize = 3;
/// The one number.
pub const NUMBER: &str = "1";

#[derive(Clone, Debug, PartialEq)]
pub enum Term {
    Variable(usize),
    Apply(&'static str, Vec<Term>),
}

#[derive(Clone)]
pub enum Form {
    Term(Term),
    Arrow(Vec<Condition>, Box<Condition>),
}

#[derive(Clone)]
pub struct Condition {
    pub uses: usize,
    pub form: Form,
}

pub struct Clause {
    pub head: Term,
    pub guards: Vec<(&'static str, Term)>,
    pub body: Vec<Condition>,
}

pub struct Predicate {
    pub name: &'static str,
    pub arity: usize,
    pub declaration: Option<&'static str>,
    pub clauses: Vec<Clause>,
}

#[derive(Clone)]
pub struct Sequent {
    pub assumptions: Vec<Condition>,
    pub conclusion: Condition,
}

/// A program, and `count` queries for it.
pub fn generate(seed: u64, count: usize) -> (Vec<Predicate>, Vec<Sequent>) {
    let dice = &mut Dice::new(seed);
    let program = (0..PREDICATES.len() - 1).map(|rank| predicate(dice, rank)).collect();
    let sequent = |_| Sequent { assumptions: conditions(dice, 0..3, 0, 1), conclusion: condition(dice, 0, 1) };
    (program, (0..count).map(sequent).collect())
}

fn predicate(dice: &mut Dice, rank: usize) -> Predicate {
    let (name, arity) = PREDICATES[rank];
    let clause = |dice: &mut Dice| {
        let guard = (dice.below(6) == 0).then(|| (dice.pick(&GUARDS), Term::Variable(dice.below(VARIABLES))));
        // Few clauses are recursive, so that most searches end.
        let lowest = if dice.below(12) == 0 { 0 } else { rank + 1 };
        let body = conditions(dice, 0..3, lowest, 2);
        Clause { head: application(dice, (name, arity), 2), guards: guard.into_iter().collect(), body }
    };
    let clauses = (0..1 + dice.below(4)).map(|_| clause(dice)).collect();
    Predicate { name, arity, declaration: dice.pick(&[None, None, None, Some("total"), Some("otherwise")]), clauses }
}

fn conditions(dice: &mut Dice, count: std::ops::Range<usize>, lowest: usize, depth: usize) -> Vec<Condition> {
    (0..count.start + dice.below(count.len())).map(|_| condition(dice, lowest, depth)).collect()
}

/// It names predicates from rank `lowest` on.
fn condition(dice: &mut Dice, lowest: usize, depth: usize) -> Condition {
    let form = match dice.below(16) {
        0 => Form::Term(term(dice, 0)),
        1..4 if depth > 0 => {
            Form::Arrow(conditions(dice, 1..3, lowest, depth - 1), Box::new(condition(dice, lowest, depth - 1)))
        }
        _ => {
            let callee = dice.pick(&PREDICATES[lowest..]);
            Form::Term(application(dice, callee, 2))
        }
    };
    Condition { uses: dice.pick(&[1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 0, 2]), form }
}

fn application(dice: &mut Dice, (name, arity): (&'static str, usize), depth: usize) -> Term {
    Term::Apply(name, (0..arity).map(|_| term(dice, depth - 1)).collect())
}

fn term(dice: &mut Dice, depth: usize) -> Term {
    match dice.below(8) {
        0..4 => Term::Variable(dice.below(VARIABLES)),
        4 if depth > 0 => {
            let functor = dice.pick(&[("f", 1), ("g", 2), ("q", 1)]);
            let inner = depth + dice.below(2);
            application(dice, functor, inner)
        }
        _ => Term::Apply(dice.pick(&["a", "a", "b", "s", NUMBER]), Vec::new()),
    }
}

fn joined(items: impl IntoIterator<Item = impl Display>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}

impl Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Term::Variable(number) => write!(f, "V{number}"),
            Term::Apply(name, arguments) if arguments.is_empty() => f.write_str(name),
            Term::Apply(name, arguments) => write!(f, "{name}({})", joined(arguments)),
        }
    }
}

impl Display for Condition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let form = match &self.form {
            Form::Term(term) => term.to_string(),
            Form::Arrow(antecedents, consequent) => format!("(({}) -> {consequent})", joined(antecedents)),
        };
        match self.uses {
            0 => write!(f, "axiom({form})"),
            1 => f.write_str(&form),
            uses => write!(f, "con({uses}, {form})"),
        }
    }
}

impl Display for Predicate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(word) = self.declaration {
            writeln!(f, ":- {word}({}/{}).", self.name, self.arity)?;
        }
        self.clauses.iter().try_for_each(|Clause { head, guards, body }| {
            let guards = guards.iter().map(|(test, subject)| format!("[{test}({subject})]"));
            let body = joined(guards.chain(body.iter().map(Condition::to_string)));
            writeln!(f, "{head}{}{body} .", if body.is_empty() { "" } else { " :- " })
        })
    }
}

impl Display for Sequent {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} |- {}", joined(&self.assumptions), self.conclusion)
    }
}
