//! Tables for what an image brings: its stored clauses, and its static predicates that are long lists of facts.

use crate::builtins::Runtime;
use crate::database::{End, Source, TableId, to_body};
use crate::engine::{Machine, Routine};
use crate::load::lower::Facts;
use crate::load::{Image, PredicateId};
use crate::store::{Atom, Cell, Code, Error, ErrorKind, Result, Store};
use wam_object::TermNode;

/// Puts a static predicate's many facts in a table, and returns an entry that tries them.
pub fn fact_table(machine: &mut Machine, predicate: PredicateId, facts: &Facts) -> Result<Code> {
    let site = machine.entry_site(predicate);
    let Runtime { store, database, program, .. } = &mut machine.runtime;
    let table = database.new_table(store, program[predicate].module, program[predicate].functor)?;
    let mut roots = Vec::new();
    let filled = facts.each(store, |store, arguments| {
        roots.splice(.., arguments.iter().copied().chain([Cell::atom(Atom::TRUE)]));
        database.add(store, table, &roots, End::Back).map(drop)
    });
    filled.inspect_err(|_| database.erase_where(store, table, |_| true))?;
    machine.routine(site, call_facts, table.0 as usize)
}

fn call_facts(machine: &mut Machine, routine: &Routine) -> Result<Code> {
    machine.count_step()?;
    machine.poll_at(&routine.site)?;
    super::call(machine, TableId(routine.data as u32))
}

/// Gives an image's dynamic, multifile and public predicates their clauses.
pub fn load_clauses(machine: &mut Machine, image: &Image) -> Result<()> {
    let mut sources = vec![None; image.tables.files.len()];
    for clause in &image.tables.clauses {
        let refusal = |why: &str| -> Error {
            ErrorKind::System(format!("a stored clause of {} {why}", image.tables.indicator(clause.predicate))).into()
        };
        let predicate = image.predicate(clause.predicate).filter(|&predicate| {
            !image.tables[clause.predicate].linkage.is_import() || machine.takes_clauses(predicate)
        });
        let predicate = predicate.ok_or_else(|| refusal("belongs to a predicate that is not dynamic or multifile"))?;
        let table = machine.table_of(predicate)?;
        let Runtime { store, database, .. } = &mut machine.runtime;
        let source = clause.place.map_or(Source::Unknown, |place| {
            let name = &image.tables.files[place.file as usize];
            Source::Built(*sources[place.file as usize].get_or_insert_with(|| store.atoms.permanent(name)))
        });
        store.tentatively(|store| {
            let &[body, head] = &build(store, image, &clause.nodes)?[..] else { return Err(refusal("is malformed")) };
            let module = database[table].module;
            let body = to_body(store, body, module, module).map_err(|error| match *error.0 {
                ErrorKind::Type(..) => refusal("has a goal that is not callable"),
                _ => error,
            })?;
            let roots: Vec<_> = head.as_compound().into_iter().flat_map(|head| head.args()).chain([body]).collect();
            database.add(store, table, &roots, End::Back).map(|id| database[table][id].source = source)
        })?;
    }
    Ok(())
}

/// Builds terms that are given in prefix order, and returns them last first.
fn build(store: &mut Store, image: &Image, nodes: &[TermNode]) -> Result<Vec<Cell>> {
    let (mut variables, mut built) = (Vec::new(), Vec::new());
    for &node in nodes.iter().rev() {
        let term = match node {
            TermNode::Constant(constant) => image.constant(constant, store)?,
            TermNode::Variable(number) => {
                while variables.len() <= number as usize {
                    variables.push(store.variable()?);
                }
                variables[number as usize]
            }
            TermNode::Compound(functor) => {
                let functor = image.functor(functor);
                store.compound_with(functor.name(), functor.arity(), |_| built.pop())?
            }
        };
        built.push(term);
    }
    Ok(built)
}
