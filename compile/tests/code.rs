//! The exact instructions for small programs, each worked out from the rules of the WAM.

mod support;

use wam_object::Module;
use wam_syntax::MemoryFiles;

/// The instructions and labels of a module, separated by `; `.
fn instructions(module: &Module) -> String {
    let text = wam_objdump::assembly(module);
    let lines = text.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" "));
    let code: Vec<_> =
        lines.filter(|line| !line.is_empty() && !line.starts_with('.') && !line.ends_with(':')).collect();
    code.join("; ").replace("{; ", "{").replace(",; ", ", ").replace(", }", "}").replace("; }", "}")
}

#[track_caller]
fn check(text: &str, expected: &str) {
    assert_eq!(instructions(&support::module(text)), expected.split_whitespace().collect::<Vec<_>>().join(" "));
}

#[test]
fn concatenation_is_the_textbook_code() {
    check(
        "join([], L, L). join([H|T], L, [H|R]) :- join(T, L, R).",
        "switch_on_term L1, L2, L4, fail;
         L1: try_me_else L3; L2: get_constant [], A1; get_value A2, A3; proceed;
         L3: trust_me; L4: get_list A1; unify_variable X4; unify_variable A1;
         get_list A3; unify_value X4; unify_variable A3; execute join/3",
    );
}

#[test]
fn only_what_outlives_a_call_is_permanent() {
    check(
        "p(X, Y) :- q(X, Z), r(Z, Y).",
        "allocate 2; get_variable Y1, A2; put_variable Y2, A2; call q/2;
         put_unsafe_value Y2, A1; put_value Y1, A2; deallocate; execute r/2",
    );
    check(
        "p(X) :- q(X), r(X).",
        "allocate 1; get_variable Y1, A1; call q/1; put_value Y1, A1; deallocate; execute r/1",
    );
}

#[test]
fn arguments_move_as_little_as_they_can() {
    check("p(X, Y) :- q(X, Y).", "execute q/2");
    check("p(X, Y) :- q(a, X, Y).", "put_value A2, A3; put_value A1, A2; put_constant a, A1; execute q/3");
    check("p(X) :- Y = X, q(Y, X).", "put_value A1, A2; execute q/2");
}

#[test]
fn void_arguments_are_skipped_together() {
    check("p(f(_, _, a), _).", "get_structure f/3, A1; unify_void 2; unify_constant a; proceed");
}

#[test]
fn a_cut_after_a_call_needs_its_level() {
    check("p :- !, q.", "neck_cut; execute q/0");
    check("p :- q, !.", "allocate 1; get_level Y1; call q/0; cut Y1; deallocate; proceed");
}

#[test]
fn a_condition_of_tests_makes_no_choice_point() {
    check(
        "down(N) :- ( N =< 0 -> true ; M is N - 1, down(M) ).",
        "test_number le, A1, 0, L1; proceed; L1: sub A1, A1, 1; execute down/1",
    );
}

#[test]
fn arms_that_meet_set_a_variable_in_one_register() {
    check(
        "p(X, Z) :- ( X > 0 -> Y is X * 2 ; Y = 0 ), Z = Y.",
        "test_number gt, A1, 0, L1; mul X3, A1, 2; jump L2; L1: put_constant 0, X3; L2: get_value X3, A2; proceed",
    );
}

#[test]
fn a_disjunction_is_one_chain_of_choices() {
    check(
        "p(X) :- ( q(X) ; r(X) ; X = a ).",
        "try_me_else L1; execute q/1; L1: retry_me_else L2; execute r/1; L2: trust_me; get_constant a, A1; proceed",
    );
}

#[test]
fn negation_cuts_back_and_fails() {
    check("p(X) :- X \\= a.", "get_choice X2; try_me_else L1; get_constant a, A1; cut X2; fail; L1: trust_me; proceed");
}

#[test]
fn a_soft_cut_names_its_own_choice_point() {
    check(
        "p :- ( q *-> r ; s ).",
        "allocate 1; try_me_else L1; get_choice Y1; call q/0; soft_cut Y1; deallocate; execute r/0;
         L1: trust_me; deallocate; execute s/0",
    );
}

#[test]
fn nothing_waits_in_the_register_of_the_ball() {
    check(
        "p(X) :- catch(throw(a), b, q(X)).",
        "get_variable X2, A1; put_constant b, X3; catch_setup L1, X3; put_constant a, A1; throw;
         L1: put_value X2, A1; execute q/1",
    );
}

#[test]
fn a_variable_in_its_own_value_is_unified() {
    check("p :- X = f(X).", "put_structure f/1, X1; set_variable X2; get_value X2, X1; proceed");
}

#[test]
fn what_is_no_body_is_left_to_call() {
    check("p(G) :- G.", "execute call/1");
    check("p :- once(1).", "allocate 1; get_choice Y1; put_constant 1, A1; call call/1; cut Y1; deallocate; proceed");
}

#[test]
fn tables_keep_open_clauses_in_source_order() {
    check(
        "p(a). p(_). p(b).",
        "switch_on_term L4, L1, L7, L7; L1: switch_on_constant {a: L2, b: L3}, L7;
         L2: try L5; trust L7; L3: try L7; trust L9;
         L4: try_me_else L6; L5: get_constant a, A1; proceed; L6: retry_me_else L8; L7: proceed;
         L8: trust_me; L9: get_constant b, A1; proceed",
    );
}

#[test]
fn the_system_defines_what_is_inline_by_itself() {
    let system =
        |text| instructions(&support::compile_in("system", text, MemoryFiles::default()).value.unwrap().module);
    assert_eq!(system("X is Y :- X is Y."), "eval X3, A2; get_value A1, X3; proceed");
    assert_eq!(system("true."), "proceed");
    assert_eq!(system("commit(L) :- '$cut'(L)."), "cut A1; proceed");
    check("commit(L) :- '$cut'(L).", "execute '$cut'/1");
}
