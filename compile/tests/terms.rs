//! What the VM asks for at run time: one clause's code, and the translation of grammar rules.

use wam_compile::{Error, compile_clause, grammar};
use wam_object::instr::Instr;
use wam_object::{Linkage, PredicateId};
use wam_syntax::{Ops, ReadOptions, Reader, Span, Term, TermId, Terms, VarId};

fn read(text: &str) -> (Terms, TermId) {
    let mut terms = Terms::new();
    let read = Reader::new(text).read(&mut terms, &Ops::new(), &ReadOptions::goal()).unwrap().unwrap();
    (terms, read.term)
}

/// The symbols of a term in prefix order, with variables numbered by first occurrence.
fn outline(terms: &Terms, term: TermId) -> Vec<String> {
    let (mut symbols, mut variables, mut pending) = (Vec::new(), Vec::new(), vec![term]);
    while let Some(term) = pending.pop() {
        symbols.push(match terms.get(term) {
            Term::Compound(name, arguments) => {
                pending.extend(arguments.iter().rev());
                format!("{name}/{}", arguments.len())
            }
            Term::Var(var) => {
                variables.push(var);
                format!("{:?}", variables.iter().position(|&known| known == var))
            }
            constant => format!("{constant:?}"),
        });
    }
    symbols
}

#[test]
fn a_clause_imports_even_its_own_predicate() {
    let (terms, clause) = read("p(X) :- !, p(X)");
    let module = compile_clause(&terms, clause, "m").unwrap();
    let code = module.predicates[0].code.as_ref().unwrap().decode().unwrap();
    assert_eq!(code, [Instr::NeckCut, Instr::Execute { callee: PredicateId(1) }]);
    assert_eq!(module.predicates[1].linkage, Linkage::Import);
    assert_eq!(module.indicator(PredicateId(1)).to_string(), "m:p/1");
}

#[test]
fn a_clause_needs_a_head_and_a_body() {
    let error = |text| {
        let (terms, clause) = read(text);
        compile_clause(&terms, clause, "user").unwrap_err()
    };
    assert!(matches!(error("_ :- true"), Error::Unbound(_)));
    assert!(matches!(error("p :- q ; 1"), Error::NotCallable(_)));
    assert!(matches!(error(&format!("p({}a)", "a,".repeat(1024))), Error::TooManyArguments(_)));
}

#[test]
fn grammar_rules_translate_as_the_standard_says() {
    for (rule, clause) in [
        ("a --> []", "a(S0, S) :- S0 = S"),
        ("a(X) --> [x, X], b", "a(X, S0, S) :- S0 = [x, X|S1], b(S1, S)"),
        ("a --> \"h\" | X", "a(S0, S) :- S0 = [104|S] ; phrase(X, S0, S)"),
        ("a --> !, {g}", "a(S0, S) :- (!, S0 = S1), g, S1 = S"),
        ("a --> b -> c ; call(d, e)", "a(S0, S) :- b(S0, S1) -> c(S1, S) ; call(d, e, S0, S)"),
        ("a --> \\+ b", "a(S0, S) :- \\+ b(S0, _), S0 = S"),
        ("a, [x] --> m:b", "a(S0, S) :- m:b(S0, S1), S = [x|S1]"),
    ] {
        let ((mut terms, rule), (expected_terms, expected)) = (read(rule), read(clause));
        let translated = grammar::translate(&mut terms, rule).unwrap();
        assert_eq!(outline(&terms, translated), outline(&expected_terms, expected), "{clause}");
    }
}

#[test]
fn grammar_errors_have_types() {
    let error = |text| {
        let (mut terms, body) = read(text);
        let list = terms.var(VarId(9), Span::default());
        grammar::translate_body(&mut terms, body, list, list).unwrap_err()
    };
    assert!(matches!(error("_"), Error::Unbound(_)));
    assert!(matches!(error("[a|_]"), Error::Unbound(_)));
    assert!(matches!(error("[a|b]"), Error::NotList(_)));
    assert!(matches!(error("a, 1"), Error::NotCallable(_)));
}
