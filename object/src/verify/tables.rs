//! Checks everything outside code. It allocates nothing for a sound module, as it runs at every start.

use super::clauses;
use super::report::{DAMAGED, Report, missing_row, over_limit, predicate_name};
use crate::limits::{MAX_FILE_NAME, MAX_FUNCTOR_ARITY, MAX_PREDICATE_ARITY, MAX_TABLE_ROWS};
use crate::{Constant, Diagnostic, Module, Place, PredicateId, TermNode, codes};

/// None if some row refers to one that is missing, so that the module cannot be indexed.
pub(super) fn check(report: &mut Report) -> Option<()> {
    let module = report.module;
    check_references(module, |predicate, fault| {
        if let Some(diagnostic) = fault {
            report.add(predicate, None, diagnostic);
        }
    });
    if report.error_count() > 0 {
        return None;
    }
    module.predicate_ids().for_each(|id| check_predicate(id, report));
    module.clauses.iter().for_each(|clause| clauses::check(clause, report));
    module.inits.iter().for_each(|init| check_goal(init.goal, "an initialization goal", report));
    module.entry.iter().for_each(|&entry| check_goal(entry, "the entry", report));
    Some(())
}

/// Checks what the other checks and their messages rely on.
fn check_references(module: &Module, mut found: impl FnMut(Option<PredicateId>, Option<Diagnostic>)) {
    let Module { atoms, functors, constants, predicates, files, clauses, inits, entry, kind: _ } = module;
    let sizes = [atoms.len(), functors.len(), constants.len(), predicates.len(), files.len(), clauses.len()];
    let longest = sizes.into_iter().fold(inits.len() + entry.iter().len(), usize::max);
    found(None, over_limit(|| "a table of the module".into(), "row", longest as u64, MAX_TABLE_ROWS));
    for (row, file) in files.iter().enumerate() {
        found(None, over_limit(|| format!("the name of file {row}"), "byte", file.len() as u64, MAX_FILE_NAME));
    }
    for (row, functor) in functors.iter().enumerate() {
        let owner = || format!("functor {row}");
        found(None, missing_row(owner, "atom", functor.name.0, atoms.len()));
        found(None, over_limit(owner, "argument", functor.arity.into(), MAX_FUNCTOR_ARITY));
    }
    for (row, constant) in constants.iter().enumerate() {
        if let Constant::Atom(atom) = constant {
            found(None, missing_row(|| format!("constant {row}"), "atom", atom.0, atoms.len()));
        }
    }
    let is_astray = |place: &Place| place.file as usize >= files.len();
    for (id, predicate) in module.predicate_ids().zip(predicates) {
        let owner = || format!("predicate {}", id.0);
        found(Some(id), missing_row(owner, "atom", predicate.module.0, atoms.len()));
        found(Some(id), missing_row(owner, "functor", predicate.functor.0, functors.len()));
        let in_code = predicate.code.iter().flat_map(|code| &code.places).map(|&(_, place)| place);
        if let Some(place) = predicate.place.into_iter().chain(in_code).find(is_astray) {
            found(Some(id), missing_row(owner, "file", place.file, files.len()));
        }
    }
    for (row, clause) in clauses.iter().enumerate() {
        let owner = || format!("stored clause {row}");
        found(None, missing_row(owner, "predicate", clause.predicate.0, predicates.len()));
        found(None, clause.place.and_then(|place| missing_row(owner, "file", place.file, files.len())));
        let in_terms = clause.nodes.iter().find_map(|node| match node {
            TermNode::Variable(_) => None,
            TermNode::Constant(id) => missing_row(owner, "constant", id.0, constants.len()),
            TermNode::Compound(id) => missing_row(owner, "functor", id.0, functors.len()),
        });
        found(None, in_terms);
    }
    for (row, init) in inits.iter().enumerate() {
        found(None, missing_row(|| format!("initialization goal {row}"), "predicate", init.goal.0, predicates.len()));
    }
    found(None, entry.and_then(|id| missing_row(|| "the entry".into(), "predicate", id.0, predicates.len())));
}

fn check_predicate(id: PredicateId, report: &mut Report) {
    let module = report.module;
    let predicate = &module[id];
    let arity = module[predicate.functor].arity;
    let name = || predicate_name(module, id);
    if let Some(diagnostic) = over_limit(name, "argument", arity.into(), MAX_PREDICATE_ARITY) {
        report.about_predicate(id, diagnostic.help("pass related arguments together, in one structure"));
    }
    if predicate.meta_arguments.checked_shr(arity).is_some_and(|beyond| beyond != 0) {
        let message = format!("{} marks argument {} as a goal", name(), predicate.meta_arguments.ilog2() + 1);
        let help = "mark only arguments that the predicate has";
        report.about_predicate(id, Diagnostic::new(codes::BAD_META_ARGUMENT, message).help(help));
    }
    let is_import = predicate.linkage.is_import();
    match &predicate.code {
        Some(_) if is_import => {
            let message = format!("{} is imported, but has code", name());
            report.about_predicate(id, Diagnostic::new(codes::IMPORT_WITH_CODE, message).help(DAMAGED));
        }
        Some(code) if !code.places.is_sorted_by(|earlier, later| earlier.0 < later.0) => {
            let message = format!("the source lines of {} are not in the order of its instructions", name());
            report.about_predicate(id, Diagnostic::new(codes::PLACES_OUT_OF_ORDER, message).help(DAMAGED));
        }
        None if !(is_import || predicate.flags.dynamic || predicate.flags.multifile) => {
            report.about_predicate(id, no_code(module, id));
        }
        _ => {}
    }
}

pub(super) fn no_code(module: &Module, id: PredicateId) -> Diagnostic {
    Diagnostic::new(codes::NO_CODE, format!("{} has no code", predicate_name(module, id)))
        .help("give it at least `proceed` or `fail`, or declare it dynamic")
}

fn check_goal(id: PredicateId, role: &str, report: &mut Report) {
    if report.module.indicator(id).arity != 0 {
        let message = format!("{} takes arguments, so it cannot be {role}", predicate_name(report.module, id));
        let help = "name a predicate of arity 0 that loads the arguments and calls it";
        report.about_predicate(id, Diagnostic::new(codes::GOAL_WITH_ARGUMENTS, message).help(help));
    }
}
