//! What runs at start-up: the initialization goals, and then the entry.

use super::{Program, Row, SymbolId};
use crate::options::default_entry;
use crate::{Options, PredicateName, codes, undefined};
use wam_object::{Diagnostic, Linkage, Phase};

/// All declarations and then all goals, each in link order.
pub fn inits(program: &Program) -> Vec<(Phase, Row)> {
    let mut inits = Vec::new();
    for (object, module) in program.objects.iter().map(|object| object.module).enumerate() {
        inits.extend(module.inits.iter().map(|init| (init.phase, Row { object, id: init.goal })));
    }
    inits.sort_by_key(|&(phase, _)| phase);
    inits
}

pub fn entry(program: &Program, options: &Options) -> Result<Option<SymbolId>, Diagnostic> {
    if let Some(wanted) = options.named_entry() {
        return named_entry(program, &wanted).map(Some);
    }
    let declared = program.objects.iter().enumerate();
    let mut declared = declared.filter_map(|(object, input)| Some(Row { object, id: input.module.entry? }));
    let Some(first) = declared.next() else {
        let wants_default = !options.relocatable && program.inits.iter().all(|&(phase, _)| phase != Phase::Goal);
        return Ok(wants_default.then(|| named_entry(program, &default_entry()).ok()).flatten());
    };
    match declared.find(|&row| program.symbol_of(row) != program.symbol_of(first)) {
        None => Ok(Some(program.symbol_of(first))),
        Some(second) => Err(two_entries(program, first, second, "the inputs declare two entries")),
    }
}

/// An exported predicate comes first. A private or local one will do if it is the only one of its name.
fn named_entry(program: &Program, wanted: &PredicateName) -> Result<SymbolId, Diagnostic> {
    if wanted.arity != Some(0) {
        let fault = Diagnostic::new(codes::BAD_ENTRY, format!("the entry `{wanted}` takes arguments"));
        return Err(fault.help("name a predicate of arity 0 that calls it"));
    }
    let matching = program.definitions_matching(wanted);
    for linkage in [Linkage::Exported, Linkage::Private, Linkage::Local] {
        let mut found = matching.iter().filter(|&&id| program[id].linkage == linkage);
        match (found.next(), found.next()) {
            (None, _) => {}
            (Some(&only), None) => return Ok(only),
            (Some(&one), Some(&other)) => {
                let message = format!("the entry `{wanted}` could be either of two predicates");
                return Err(two_entries(program, program[one].rows[0], program[other].rows[0], &message));
            }
        }
    }
    let fault = Diagnostic::new(codes::BAD_ENTRY, format!("the entry `{wanted}` is not defined"));
    Err(undefined::suggest_definition(program, wanted, fault))
}

fn two_entries(program: &Program, first: Row, second: Row, message: &str) -> Diagnostic {
    let (one, other) = (program.indicator(first), program.indicator(second));
    Diagnostic::new(codes::BAD_ENTRY, format!("{message}: `{one}` and `{other}`"))
        .at(program.location(second))
        .also(program.location(first), "the other one")
        .help("choose one with `-e module:name`")
}
