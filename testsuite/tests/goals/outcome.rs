//! From what the driver wrote to one line for each goal, in which variables and floats have one spelling.

use std::collections::BTreeMap;

use wam_syntax::{Ops, ReadOptions, Reader, Term, TermId, Terms, WriteOptions, display};

use crate::table::Table;

/// What each goal did, by its line: its output, answers and ball, joined by ` ; `.
pub type Outcomes = BTreeMap<usize, String>;

pub fn outcomes(table: &Table, output: &str) -> Result<Outcomes, String> {
    let (mut outcomes, ops) = (Outcomes::new(), Ops::new());
    let (mut goal, mut events) = (None, Vec::new());
    for piece in output.split("\n@@ ").skip(1) {
        let (event, written) = piece.split_once('\n').unwrap_or((piece, ""));
        let mut terms = Terms::new();
        let read = Reader::new(event).read(&mut terms, &ops, &ReadOptions::default());
        let Ok(Some(read)) = read else { return Err(format!("cannot read {event}")) };
        let Term::Compound(kind, &[content]) = terms.get(read.term) else { return Err(format!("no event: {event}")) };
        let show = |term| display(&terms, term, &ops, WriteOptions { numbervars: false, ..WriteOptions::WRITEQ });
        match (kind, terms.get(content), goal) {
            ("goal", Term::Integer(next), _) => {
                let outcome = if events.is_empty() { "false".into() } else { events.join(" ; ") };
                outcomes.extend(goal.map(|goal: &crate::table::Goal| (goal.line, outcome)));
                events.clear();
                goal = table.goals.iter().find(|goal| goal.line as i64 == next);
            }
            ("answer", _, Some(goal)) => {
                let bindings = goal.variables.iter().zip(elements(&terms, content));
                let bindings: Vec<_> = bindings.map(|(name, value)| format!("{name} = {}", show(value))).collect();
                events.push(if bindings.is_empty() { "true".into() } else { bindings.join(", ") });
            }
            _ => events.push(format!("{kind} {}", show(content))),
        }
        if !written.is_empty() {
            events.push(format!("writes {written:?}"));
        }
    }
    match goal {
        Some(goal) => Err(format!("it stopped at line {}: {}", goal.line, goal.text)),
        None if outcomes.is_empty() => Err("it asked no goal".into()),
        None => Ok(outcomes),
    }
}

fn elements(terms: &Terms, mut list: TermId) -> impl Iterator<Item = TermId> {
    std::iter::from_fn(move || {
        let Term::Compound(".", &[head, tail]) = terms.get(list) else { return None };
        list = tail;
        Some(head)
    })
}
