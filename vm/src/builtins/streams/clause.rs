//! Writing a clause the way people lay it out.

use super::access::Named;
use super::write::check_acyclic;
use crate::builtins::{Runtime, builtins};
use crate::store::{Atom, Cell, Result, Store, View};
use indexmap::IndexMap;
use rustc_hash::FxHashMap;
use wam_syntax::{ARGUMENT_PRIORITY, MAX_PRIORITY, WriteOptions, chars};

builtins! {
    /// `portray_clause(+Clause)` writes a clause with one goal a line, named variables and a full stop.
    "portray_clause" / 1 => |runtime, [clause]| portray_clause(runtime, None, clause);
    /// `portray_clause(+Stream, +Clause)` does so on a stream.
    "portray_clause" / 2 => |runtime, [stream, clause]| portray_clause(runtime, Some(stream), clause);
}

/// What naming a variable costs.
const NAME_BYTES: usize = 96;

/// What is left to write. A depth counts the parentheses around a goal.
enum Step {
    Goal(Cell, usize),
    /// A part of a disjunction or a conditional, which needs no parentheses of its own.
    Branches(Cell, usize),
    Branch(Cell, usize),
    Text(&'static str),
    Line(usize),
}

fn portray_clause(runtime: &mut Runtime, stream: Named, clause: Cell) -> Result<bool> {
    let id = runtime.text_output(stream)?;
    check_acyclic(&runtime.store, clause)?;
    let names = name_variables(&runtime.store, clause)?;
    let options = WriteOptions {
        quoted: true,
        space_after_comma: true,
        space_around_operators: true,
        variable_names: Some(&names),
        ..WriteOptions::default()
    };
    let grammar_arrow = runtime.store.atom("-->");
    let (head, neck, body) = match (clause.unpack(Atom::NECK), clause.unpack(grammar_arrow), clause.unpack(Atom::NECK))
    {
        (Some([head, body]), ..) if body.as_atom() == Some(Atom::TRUE) => (Some(head), "", None),
        (Some([head, body]), ..) => (Some(head), " :-\n\t", Some(body)),
        (_, Some([head, body]), _) => (Some(head), " -->\n\t", Some(body)),
        (.., Some([body])) => (None, ":-\t", Some(body)),
        _ => (Some(clause), "", None),
    };
    runtime.with_scratch(|runtime, text| {
        if let Some(head) = head {
            let priority = MAX_PRIORITY - u16::from(head != clause);
            runtime.render(text, head, &WriteOptions { priority, ..options })?;
        }
        text.push_str(neck);
        if let Some(body) = body {
            write_body(runtime, text, body, &WriteOptions { priority: ARGUMENT_PRIORITY, ..options })?;
        }
        text.push_str(if text.ends_with(chars::is_symbol) { " .\n" } else { ".\n" });
        runtime.emit(id, text.as_bytes())
    })
}

/// `A`, `B` and so on in order of appearance, and `_` for a variable that appears once.
fn name_variables(store: &Store, clause: Cell) -> Result<FxHashMap<u64, String>> {
    let (mut repeated, mut pending, mut visits) = (IndexMap::new(), vec![clause], 0);
    while let Some(term) = pending.pop() {
        // Each visit stands for at least a byte of text.
        visits += 1;
        store.check_room(visits + repeated.len() * NAME_BYTES)?;
        match term.view() {
            View::Var => _ = repeated.entry(store.variable_number(term)).and_modify(|it| *it = true).or_insert(false),
            View::Compound(compound) => pending.extend(compound.args().rev()),
            _ => {}
        }
    }
    let mut names = (0..).map(|index: usize| match (char::from(b'A' + (index % 26) as u8), index / 26) {
        (letter, 0) => letter.to_string(),
        (letter, round) => format!("{letter}{round}"),
    });
    let mut name = |repeated: bool| repeated.then(|| names.next()).flatten().unwrap_or_else(|| "_".into());
    Ok(repeated.into_iter().map(|(number, repeated)| (number as u64, name(repeated))).collect())
}

fn conditional(goal: Cell) -> Option<(&'static str, [Cell; 2])> {
    let arrows = [(" ->", Atom::ARROW), (" *->", Atom::SOFT_ARROW)];
    arrows.into_iter().find_map(|(text, arrow)| Some((text, goal.unpack(arrow)?)))
}

fn write_body(runtime: &Runtime, text: &mut String, body: Cell, options: &WriteOptions) -> Result<()> {
    use Step::*;
    let mut steps = vec![Goal(body, 0)];
    while let Some(step) = steps.pop() {
        let mut then = |next: &mut dyn DoubleEndedIterator<Item = Step>| steps.extend(next.rev());
        match step {
            Goal(goal, depth) => {
                if let Some([first, rest]) = goal.unpack(Atom::COMMA) {
                    then(&mut [Goal(first, depth), Text(","), Line(depth), Goal(rest, depth)].into_iter());
                } else if goal.unpack::<2>(Atom::SEMICOLON).is_some() || conditional(goal).is_some() {
                    then(&mut [Text("(   "), Branches(goal, depth), Line(depth), Text(")")].into_iter());
                } else {
                    runtime.render(text, goal, options)?;
                }
            }
            Branches(goal, depth) => match goal.unpack(Atom::SEMICOLON) {
                Some([first, rest]) => {
                    then(&mut [Branch(first, depth), Line(depth), Text(";   "), Branches(rest, depth)].into_iter());
                }
                None => steps.push(Branch(goal, depth)),
            },
            Branch(goal, depth) => match (conditional(goal), depth + 1) {
                (Some((arrow, [test, rest])), inner) => {
                    then(&mut [Goal(test, inner), Text(arrow), Line(inner), Goal(rest, inner)].into_iter());
                }
                (None, inner) => steps.push(Goal(goal, inner)),
            },
            Text(piece) => text.push_str(piece),
            Line(depth) => {
                text.push_str("\n\t");
                text.extend(std::iter::repeat_n("    ", depth));
                runtime.store.check_room(text.len())?;
            }
        }
    }
    Ok(())
}
