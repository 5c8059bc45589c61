//! What directives do to a module's tables, and what the compiler reports.

mod support;

use support::{compile_in, module};
use wam_object::{Linkage, Module, Phase, Predicate, TermNode};
use wam_syntax::MemoryFiles;

fn predicate<'a>(module: &'a Module, name: &str) -> Option<&'a Predicate> {
    module.predicate_ids().find(|&id| module.indicator(id).to_string() == name).map(|id| &module[id])
}

/// Each diagnostic's code, with its line and column and those of its related places.
fn reports(text: &str) -> Vec<String> {
    let diagnostics = compile_in("user", text, MemoryFiles::default().with("main.pl", text)).diagnostics;
    let describe = |diagnostic: wam_syntax::Diagnostic| {
        let places = diagnostic.location.into_iter().chain(diagnostic.related.into_iter().map(|(place, _)| place));
        places.fold(diagnostic.code.id.to_owned(), |text, place| format!("{text} {}:{}", place.line, place.column))
    };
    diagnostics.into_iter().map(describe).collect()
}

#[test]
fn a_module_exports_only_its_list() {
    let module = module(":- module(m, [a/0, g//0]). a :- m:b, c, n:d. b. g --> []. user:hook.");
    let linkages =
        ["m:a/0", "m:g/2", "m:b/0", "m:c/0", "n:d/0", "hook/0"].map(|name| predicate(&module, name).unwrap().linkage);
    use Linkage::*;
    assert_eq!(linkages, [Exported, Exported, Private, Import, Import, Exported]);
}

#[test]
fn declarations_decide_between_code_and_terms() {
    let module = module(":- dynamic a/1, b/0. :- multifile([c/0]). :- public d/0. a(G) :- G. c. d.");
    let has_code = ["a/1", "b/0", "c/0", "d/0"].map(|name| predicate(&module, name).unwrap().code.is_some());
    assert_eq!(has_code, [false, false, false, true]);
    assert_eq!(module.clauses.len(), 3);
    use TermNode::{Compound, Variable};
    assert!(matches!(module.clauses[0].nodes[..], [Compound(_), Variable(0), Compound(_), Variable(0)]));
}

#[test]
fn meta_predicate_marks_goals() {
    let module = module(":- meta_predicate m(0, +, :, //). m(_, _, _, _).");
    assert_eq!(predicate(&module, "m/4").unwrap().meta_arguments, 0b1101);
}

#[test]
fn initialization_goals_follow_the_other_directives() {
    let module = module(":- initialization(a).\n:- b.\n:- op(700, xfx, ===).\n:- initialization(c, main).\nx === y.");
    let inits: Vec<_> = module.inits.iter().map(|init| (init.phase, module[init.goal].place.unwrap().line)).collect();
    assert_eq!(inits, [(Phase::Goal, 2), (Phase::Declaration, 3), (Phase::Goal, 1)]);
    assert_eq!(module[module.entry.unwrap()].place.unwrap().line, 4);
}

#[test]
fn flags_change_how_the_rest_is_read() {
    let module = module(
        ":- set_prolog_flag(double_quotes, atom). :- char_conversion(x, y). \"a\". x(1).
         :- set_prolog_flag(char_conversion, on). x.",
    );
    assert!(["a/0", "x/1", "y/0"].iter().all(|name| predicate(&module, name).is_some()));
}

#[test]
fn one_part_of_a_conditional_is_compiled() {
    let module = module(
        ":- if(current_prolog_flag(bounded, true)). a. ) junk. :- if(unknown). b. :- else. c. :- endif.
         :- elif((1 < 2, \\+ current_predicate(a/0))). d. :- elif(true). e. :- else. f. :- endif.",
    );
    assert_eq!(module.predicates.len(), 1);
    assert!(predicate(&module, "d/0").is_some());
}

#[test]
fn a_used_file_gives_its_operators_and_an_included_one_its_clauses() {
    let files = MemoryFiles::default()
        .with("m.pl", ":- module(m, [op(700, xfx, same), (same)/2]). :- op(200, xfy, hidden). X same X.")
        .with("sub/more.pl", "b.");
    let text = ":- use_module([m, library(lists)]). :- ensure_loaded('m.pl'). :- include(sub/more). a :- 1 same 1.";
    let compiled = compile_in("user", text, files.clone()).value.unwrap();
    assert_eq!(compiled.needs.iter().map(|need| &*need.name).collect::<Vec<_>>(), ["m.pl"]);
    assert_eq!(predicate(&compiled.module, "same/2").unwrap().linkage, Linkage::Import);
    assert_eq!(
        &*compiled.module.location(predicate(&compiled.module, "b/0").unwrap().place.unwrap()).unwrap().file,
        "sub/more.pl"
    );
    assert!(compile_in("user", ":- use_module(m). a(1 hidden 2).", files).value.is_none());
}

#[test]
fn each_call_has_the_place_of_its_goal() {
    let module = module("a :-\n  b,\n    c.");
    let places = &predicate(&module, "a/0").unwrap().code.as_ref().unwrap().places;
    let positions: Vec<_> = places.iter().map(|(number, place)| (*number, place.line, place.column)).collect();
    assert_eq!(positions, [(0, 1, 1), (1, 2, 3), (2, 3, 5)]);
}

#[test]
fn every_fault_is_reported_at_its_place() {
    assert_eq!(reports("a :- b, 1.\n_ --> a.\n(a, b).\n! :- a."), ["C001 1:9", "C001 2:1", "C002 3:2", "C002 4:1"]);
    assert_eq!(reports(":- dynamic a/b, c/2000.\n:- op(1300, xfx, a)."), ["C004 1:12", "C003 1:17", "C004 2:18"]);
    assert_eq!(reports("a.\n:- dynamic(a/0).\n:- module(m, [])."), ["C005 2:12 1:1", "C005 3:4"]);
    assert_eq!(
        reports(":- endif.\n:- if(a).\n:- else.\n:- else."),
        ["C006 1:4", "C007 2:7", "C006 4:4 2:4", "C006 2:4"]
    );
    assert_eq!(reports(":- include(main)."), ["C008 1:12"]);
    assert_eq!(reports(":- module(m, [a/1]).\n:- use_module(library(clpfd))."), ["C012 2:15", "C009 1:15"]);
    assert_eq!(reports("c(a).\nd(X, _Y, _).\nc(b)."), ["C010 2:3", "C011 3:1 1:1"]);
    assert_eq!(reports(":- discontiguous c/1.\nc(a).\nd.\nc(b)."), [""; 0]);
}
