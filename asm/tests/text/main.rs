//! Assembles text in memory. Most tests compare a spelling with the plain one that it stands for.

mod conventions;
mod errors;
mod expansion;
mod gnu;
mod spellings;

use wam_asm::Options;
use wam_object::{Diagnostic, Module, Reported, verify};
use wam_syntax::{MemoryFiles, Source};

fn assemble_with(text: &str, files: &mut MemoryFiles) -> Reported<Module> {
    wam_asm::assemble(&Source::new("t.wam", text), &Options::default(), files)
}

fn assemble(text: &str) -> Reported<Module> {
    assemble_with(text, &mut MemoryFiles::default())
}

#[track_caller]
fn module(text: &str) -> Module {
    let assembled = assemble(text);
    assembled.value.unwrap_or_else(|| panic!("{text}\n{:#?}", assembled.diagnostics))
}

/// All that a module says, but for its places.
fn listing(mut module: Module) -> String {
    for predicate in &mut module.predicates {
        predicate.place = None;
        predicate.code.iter_mut().for_each(|code| code.places.clear());
    }
    module.clauses.iter_mut().for_each(|clause| clause.place = None);
    wam_objdump::assembly(&module)
}

/// `plain` has `|` for its line ends.
#[track_caller]
fn assert_means(text: &str, plain: &str) {
    let plain = format!(".registers A1=X1\n.verbatim\n{}", plain.replace(" | ", "\n"));
    let (found, expected) = (listing(module(text)), listing(module(&plain)));
    assert!(found == expected, "{text}\ngives\n{found}\nand not\n{expected}");
}

#[track_caller]
fn assert_verifies(text: &str) {
    let errors: Vec<_> = verify::check(&module(text)).into_iter().filter(Diagnostic::is_error).collect();
    assert!(errors.is_empty(), "{text}\n{errors:#?}");
}

/// Each diagnostic as its code and its places.
fn summary(diagnostics: &[Diagnostic]) -> Vec<String> {
    let summarize = |diagnostic: &Diagnostic| {
        let places = diagnostic.location.iter().chain(diagnostic.related.iter().map(|(location, _)| location));
        let places: Vec<_> = places.map(|place| place.to_string().replace("t.wam:", "")).collect();
        format!("{} {}", diagnostic.code.id, places.join(" "))
    };
    diagnostics.iter().map(summarize).collect()
}

#[track_caller]
fn assert_reports(text: &str, expected: &[&str]) {
    let diagnostics = assemble(text).diagnostics;
    assert_eq!(summary(&diagnostics), expected, "{text}\n{diagnostics:#?}");
}
