//! Tables, and predicates that several objects add to.

use crate::fixture::*;
use wam_object::instr::{Instr, Label};
use wam_object::{Linkage, Module, PredicateId};

#[test]
fn equal_table_rows_are_merged() {
    let user = |file, head| unit(file).define(head, &["&pair/2", "write/1"]).object();
    let image = image([user("a", "p/0"), user("b", "q/0")]);
    let mut atoms: Vec<&str> = image.atoms.iter().collect();
    atoms.sort_unstable();
    assert_eq!(atoms, ["p", "pair", "q", "system", "user", "write"]);
    assert_eq!((image.functors.len(), image.constants.len(), image.predicates.len()), (4, 1, 3));
}

#[test]
fn stored_clauses_join_in_link_order() {
    for flags in [DYNAMIC, MULTIFILE] {
        let part = |file, facts| unit(file).store("h/1", flags, facts).object();
        let image = image([part("c", &["c1", "c2"]), part("none", &[]), part("a", &["a"])]);
        assert_eq!(defined(&image), ["h/1"]);
        assert_eq!(facts(&image, find(&image, "h/1")), ["c1", "c2", "a"]);
    }
}

fn coded(file: &str) -> wam_link::Input {
    unit(file).define("h/1", &[]).flags(MULTIFILE).object()
}

fn stored(file: &str) -> wam_link::Input {
    unit(file).store("h/1", MULTIFILE, &[file]).object()
}

/// What a call tries, in order: the file of each piece of code, and each stored fact.
fn alternatives(module: &Module, id: PredicateId) -> Vec<String> {
    if module[id].code.is_none() {
        return facts(module, id).into_iter().map(String::from).collect();
    }
    match &callee_ids(module, id)[..] {
        [] => vec![module.location(module[id].place.unwrap()).unwrap().file.to_string()],
        pieces => pieces.iter().flat_map(|&piece| alternatives(module, piece)).collect(),
    }
}

#[test]
fn pieces_of_code_and_stored_clauses_are_chained() {
    let image = image([coded("a"), stored("b"), stored("c"), coded("d")]);
    let whole = find(&image, "h/1");
    assert_eq!(alternatives(&image, whole), ["a.pl", "b", "c", "d.pl"]);
    let [one, two, three] = callee_ids(&image, whole)[..] else { panic!("b and c should share a piece") };
    assert!([one, two, three].iter().all(|&piece| image[piece].linkage == Linkage::Local));
    let expected = [
        Instr::TryMeElse { alternative: Label(2) },
        Instr::Execute { callee: one },
        Instr::RetryMeElse { alternative: Label(4) },
        Instr::Execute { callee: two },
        Instr::TrustMe,
        Instr::Execute { callee: three },
    ];
    assert_eq!(image[whole].code.as_ref().unwrap().decode().unwrap(), expected);
}

#[test]
fn one_piece_of_code_needs_no_chain() {
    let image = image([unit("a").store("h/1", MULTIFILE, &[]).object(), coded("b")]);
    assert_eq!(defined(&image), ["h/1"]);
    assert_eq!(alternatives(&image, find(&image, "h/1")), ["b.pl"]);
}

#[test]
fn a_partial_link_can_be_added_to() {
    let image = image([stored("a"), partial_link([coded("b"), stored("c")]), coded("d")]);
    assert_eq!(alternatives(&image, find(&image, "h/1")), ["a", "b.pl", "c", "d.pl"]);
}

#[test]
fn clauses_stored_for_an_import_go_to_its_definition() {
    let adding = || unit("a").store("h/1", Default::default(), &["a"]).linkage(Linkage::Import).object();
    for first in [adding(), partial_link([adding()])] {
        let image = image([first, stored("b")]);
        assert_eq!(facts(&image, find(&image, "h/1")), ["a", "b"]);
    }
    let fault = error([adding(), unit("b").define("h/1", &[]).object()], &Default::default());
    assert_eq!((fault.code, places(&fault)), (wam_link::codes::INCONSISTENT, vec!["a.pl:1".into(), "b.pl:1".into()]));
}
