//! One answer to a query, and its written form.

use std::fmt;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use wam_syntax::{ARGUMENT_PRIORITY, Ops, WriteOptions};

use super::Term;
use super::convert::Crossing;
use crate::store;
use crate::store::{Cell, Store};

/// The values of a query's named variables.
///
/// It displays as `X = a, R = [b]`, or as `true` if it binds nothing. Names that start with `_` are not displayed,
/// and are left out if their values are too large to copy within the memory limit.
/// Where a cyclic value would contain itself it has a variable, and displays as `X = f(X)`.
#[derive(Clone)]
pub struct Answer {
    /// What a `query:` block shows beside its variables.
    goals: Vec<Term>,
    bindings: Vec<(Arc<str>, Term)>,
    cycles: Vec<Cycle>,
    /// The variables in the displayed values are numbered from 0 up to this.
    variable_count: usize,
    ops: Arc<Ops>,
}

/// A variable that stands for a term around it.
#[derive(Clone)]
struct Cycle {
    variable: u64,
    /// The displayed variable of the query whose value that term is.
    name: Option<Arc<str>>,
    term: Term,
}

impl Answer {
    pub(super) fn new(
        ops: Arc<Ops>,
        store: &Store,
        goals: &[Cell],
        values: Vec<(Arc<str>, Cell)>,
    ) -> store::Result<Answer> {
        let mut crossing = Crossing::default();
        let goals = goals.iter().map(|&goal| crossing.export(store, goal)).collect::<store::Result<_>>()?;
        let shown: FxHashMap<_, _> =
            values.iter().rev().filter(|(name, _)| !is_hidden(name)).map(|(name, cell)| (cell.deref(), name)).collect();
        // Only the variables and cycles of displayed values need names, so those values cross first.
        for (_, cell) in values.iter().filter(|(name, _)| !is_hidden(name)) {
            crossing.export(store, *cell)?;
        }
        let cycle = |(variable, cell, term): (usize, Cell, &Term)| Cycle {
            variable: variable as u64,
            name: shown.get(&cell).map(|&name| name.clone()),
            term: term.clone(),
        };
        let (cycles, variable_count) = (crossing.cycles().map(cycle).collect(), crossing.variable_count());
        let binding = |(name, cell)| Some((name, crossing.export(store, cell).ok()?));
        Ok(Answer { goals, bindings: values.into_iter().filter_map(binding).collect(), cycles, variable_count, ops })
    }

    /// The terms of `show_goal` and `show_term`. One of the form `'$VARNAME'(Name) = Value` is a binding.
    pub(super) fn of_shown(ops: Arc<Ops>, store: &Store, terms: &[Cell]) -> store::Result<Answer> {
        let unpack = |cell: Cell, name, arity| {
            cell.as_compound().filter(|term| term.arity() == arity && &**store.atoms.text(term.name()) == name)
        };
        let binding = |cell| {
            let equation = unpack(cell, "=", 2)?;
            let name = unpack(equation.arg(0), "$VARNAME", 1)?.arg(0).as_atom()?;
            Some((Arc::from(&**store.atoms.text(name)), equation.arg(1)))
        };
        let goals: Vec<_> = terms.iter().copied().filter(|&term| binding(term).is_none()).collect();
        Answer::new(ops, store, &goals, terms.iter().copied().filter_map(binding).collect())
    }

    pub fn get(&self, variable: &str) -> Option<&Term> {
        self.bindings().find(|&(name, _)| name == variable).map(|(_, value)| value)
    }

    /// In the order in which the variables first occur in the query.
    pub fn bindings(&self) -> impl Iterator<Item = (&str, &Term)> {
        self.bindings.iter().map(|(name, value)| (&**name, value))
    }

    fn displayed(&self) -> impl Iterator<Item = (&str, &Term)> {
        self.bindings().filter(|(name, _)| !is_hidden(name))
    }

    /// An unbound variable goes by its last name in the query, or else by `_A`, `_B` and so on.
    fn variable_names(&self) -> FxHashMap<u64, String> {
        let mut names = FxHashMap::default();
        for (name, value) in self.bindings().filter(|(name, _)| is_hidden(name)).chain(self.displayed()) {
            if let Term::Variable(number) = *value {
                names.insert(number as u64, name.to_owned());
            }
        }
        names.extend(self.cycles.iter().filter_map(|cycle| Some((cycle.variable, cycle.name.as_deref()?.to_owned()))));
        let taken: FxHashSet<_> = self.bindings().map(|(name, _)| name).collect();
        let mut fresh = (0..).map(fresh_name).filter(|name| !taken.contains(&**name));
        for number in 0..self.variable_count as u64 {
            names.entry(number).or_insert_with(|| fresh.next().unwrap_or_default());
        }
        names
    }
}

fn is_hidden(name: &str) -> bool {
    name.starts_with('_')
}

fn fresh_name(index: usize) -> String {
    let letter = char::from(b'A' + (index % 26) as u8);
    if index < 26 { format!("_{letter}") } else { format!("_{letter}{}", index / 26) }
}

impl fmt::Display for Answer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names = self.variable_names();
        let options = WriteOptions { quoted: true, priority: 699, variable_names: Some(&names), ..Default::default() };
        let is_itself =
            |name, value: &Term| matches!(*value, Term::Variable(number) if names[&(number as u64)] == name);
        let unnamed_cycles = self.cycles.iter().filter(|cycle| cycle.name.is_none());
        let equations = (self.displayed().filter(|&(name, value)| !is_itself(name, value)))
            .chain(unnamed_cycles.map(|cycle| (&*names[&cycle.variable], &cycle.term)));
        let mut separator = "";
        for goal in &self.goals {
            f.write_str(separator)?;
            goal.write(f, &self.ops, &WriteOptions { priority: ARGUMENT_PRIORITY, ..options })?;
            separator = ", ";
        }
        for (name, value) in equations {
            write!(f, "{separator}{name} = ")?;
            value.write(f, &self.ops, &options)?;
            separator = ", ";
        }
        if separator.is_empty() { f.write_str("true") } else { Ok(()) }
    }
}

impl fmt::Debug for Answer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.bindings()).finish()
    }
}
