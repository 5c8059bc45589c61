//! A file of goals, and the programs that ask them.

use std::fmt::Write;

use wam_syntax::{Ops, ReadOptions, Reader, Terms};

/// Prints the answers of every `differential_goal/1`, by way of `differential_ask/2`.
const DRIVER: &str = include_str!("driver.pl");

#[derive(Clone, Copy, PartialEq)]
pub enum Way {
    /// The goal is the body of a clause.
    Compiled,
    /// The goal is a term, given to `call/1`.
    Called,
}

pub struct Goal {
    pub line: usize,
    pub text: String,
    /// The variables whose values are compared: those whose names do not start with `_`.
    pub variables: Vec<String>,
    /// A compiler would refuse it, or may report it otherwise.
    only_called: bool,
    pub difference: Option<Difference>,
}

/// Where we mean to differ from GNU Prolog.
pub struct Difference {
    /// Its name in docs/prolog.md.
    pub name: String,
    pub outcome: String,
}

#[derive(Default)]
pub struct Table {
    clauses: String,
    pub goals: Vec<Goal>,
}

impl Table {
    pub fn parse(text: &str) -> Result<Table, String> {
        let mut table = Table::default();
        for (line, text) in (1..).zip(text.lines()) {
            table.add(line, text).map_err(|error| format!("line {line}: {error}"))?;
        }
        Ok(table)
    }

    fn add(&mut self, line: usize, text: &str) -> Result<(), String> {
        match text.split_once(' ') {
            Some((mark @ ("?-" | "??"), goal)) => {
                let text = goal.strip_suffix('.').ok_or("a goal is one line that ends in a full stop")?.into();
                let variables = variables(goal)?;
                self.goals.push(Goal { line, text, variables, only_called: mark == "??", difference: None });
            }
            Some(("%=", rest)) => {
                let (name, outcome) = rest.split_once(": ").ok_or("expected `%= NAME: OUTCOME`")?;
                let goal = self.goals.last_mut().ok_or("a difference follows its goal")?;
                goal.difference = Some(Difference { name: name.into(), outcome: outcome.into() });
            }
            _ => self.clauses.extend([text, "\n"]),
        }
        Ok(())
    }

    pub fn asked(&self, way: Way) -> impl Iterator<Item = &Goal> {
        self.goals.iter().filter(move |goal| way == Way::Called || !goal.only_called)
    }

    pub fn program<'a>(&self, goals: impl Iterator<Item = &'a Goal>, way: Way) -> String {
        let (mut lines, mut askers) = (String::new(), String::new());
        for Goal { line, text, variables, .. } in goals {
            let head = format!("differential_ask({line}, [{}])", variables.join(", "));
            _ = writeln!(lines, "differential_goal({line}).");
            _ = match way {
                Way::Compiled => writeln!(askers, "{head} :- ({text} ), differential_return."),
                Way::Called => writeln!(askers, "{head} :- differential_call(({text} ))."),
            };
        }
        [&self.clauses, DRIVER, &lines, &askers].concat()
    }
}

fn variables(goal: &str) -> Result<Vec<String>, String> {
    let read = Reader::new(goal).read(&mut Terms::new(), &Ops::new(), &ReadOptions::default());
    let variables = read.map_err(|error| error.to_string())?.ok_or("no goal")?.variables;
    Ok(variables.into_iter().map(|variable| variable.name).filter(|name| !name.starts_with('_')).collect())
}
