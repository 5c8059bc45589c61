//! Clauses of every large shape compile on a small stack, within the machine's limits, to code of linear size.

mod support;

/// Above the number of registers and of slots.
const N: usize = 33_000;

fn series(separator: &str, item: impl Fn(usize) -> String) -> String {
    (0..N).map(item).collect::<Vec<_>>().join(separator)
}

#[track_caller]
fn check(text: &str, instructions_per_item: usize) {
    let module = support::module(text);
    let codes = module.predicates.iter().filter_map(|predicate| predicate.code.as_ref());
    let count: usize = codes.map(|code| code.instructions().count()).sum();
    assert!((N / 2..instructions_per_item * N + 1000).contains(&count), "{count} instructions");
}

#[test]
fn long_lists() {
    check(&format!("p([{}]).", series(",", |i| i.to_string())), 2);
    check(&format!("p :- q([{}]).", series(",", |i| format!("f({i})"))), 5);
}

#[test]
fn deep_and_wide_terms() {
    check(&format!("p(X) :- X is {}.", series("+", |i| format!("abs({i})"))), 5);
    check(&format!("p(w({})).", series(",", |i| format!("f({i})"))), 3);
}

#[test]
fn long_bodies() {
    check(&format!("p(X) :- {}.", series(",", |_| "q(X)".into())), 2);
    check(&format!("p(X) :- ( {} ), q.", series(";", |i| format!("X = {i}"))), 3);
}

#[test]
fn more_variables_than_slots() {
    check(&format!("p --> {}.", series(",", |_| "q".into())), 50);
}

#[test]
fn more_catch_regions_than_a_clause_can_open() {
    check(&format!("p :- {}q{}.", "catch(".repeat(N), ", _, true)".repeat(N)), 8);
}

#[test]
fn many_clauses_with_and_without_keys() {
    check(&series("\n", |i| format!("p({i}).")), 3);
    check(&series("\n", |i| if i % 2 == 0 { format!("p({i}).") } else { "p(_).".into() }), 5);
}

#[test]
fn a_clause_that_spills_without_end_is_refused() {
    let text = format!("p(X) :- {}a{}.", "(a(X) -> ".repeat(4 * N), " ; b)".repeat(4 * N));
    let source = wam_syntax::Source::new("deep.pl", text);
    let compiled = wam_compile::compile(&source, &Default::default(), &mut wam_syntax::MemoryFiles::default());
    assert_eq!(compiled.diagnostics.iter().map(|fault| fault.code.id).collect::<Vec<_>>(), ["C003"]);
}
