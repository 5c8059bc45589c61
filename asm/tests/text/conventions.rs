//! What the assembler concludes from a whole file, and what it supplies.

use crate::*;

const QUERY: &str = ".local '$query'/0 | .auxiliary '$query'/0 | .entry '$query'/0 | '$query'/0:";

#[test]
fn registers_count_as_the_file_shows_or_says() {
    let plain = "p/2: get_value X1, A2 | proceed";
    for text in
        ["get_value X0, A1\n.registers A0=X0", "get_value A0, X1", "get_value 0 1", "get_value X0, A2", "get_value 1 2"]
    {
        assert_means(&format!("p/2: {text}\nproceed"), plain);
    }
    assert_reports("p/2: get_value X0, A2\nproceed", &["A016 1:16 1:20"]);
    assert_reports(".registers A1 = X0\np/2: get_value X0, A2\nproceed", &[]);
    assert_reports(".registers A1=X1\np/2: get_value X0, A2\nproceed", &["A008 2:16"]);
}

#[test]
fn separate_banks_are_never_guessed_in_silence() {
    let swap = "p/2: get_variable X1, A2\n put_value A1, A2\n put_value X1, A1\n execute q/2";
    assert_reports(swap, &["A017 2:12 1:19"]);
    assert_means(
        &format!(".registers separate\n{swap}"),
        "p/2: get_variable X3, A2 | put_value A1, A2 | put_value X3, A1 | execute q/2",
    );
    assert_reports("p/2: get_variable X1, A1\n get_value X1, A2\n get_list A1\n unify_void 2\n proceed", &[]);
}

#[test]
fn placeholders_are_never_guessed_in_silence() {
    let nested = "p/0: put_structure f/1, A1\n set_variable X2\n put_structure g/1, X2\n set_constant a\n execute q/1";
    assert_reports(nested, &["A018 3:2 2:2"]);
    assert_reports(&format!(".placeholders overwrite\n{nested}"), &[]);
    let bound = "p/0: put_structure f/1, A1 | set_variable X2 | get_structure g/1, X2 | unify_constant a | execute q/1";
    assert_means(&format!(".placeholders bind\n{nested}"), bound);
}

#[test]
fn numeric_targets_need_a_directive() {
    let text = |target| format!("q/0: halt\np/0: try_me_else {target}\n proceed\n trust_me\n proceed");
    assert_reports(&text(2), &["A014 2:18"]);
    for (directive, target) in [("relative", 2), ("absolute 0", 3), ("absolute 1", 4)] {
        let plain = "q/0: halt | p/0: try_me_else L | proceed | L: trust_me | proceed";
        assert_means(&format!(".targets {directive}\n{}", text(target)), plain);
    }
}

#[test]
fn slots_count_from_what_fits() {
    let rule = |size: &str, first: u32, count: &str| {
        format!(
            "p/2: allocate {size}\n get_variable Y{first}, A1\n get_variable Y{}, A2\n call p/2{count}\n deallocate\n proceed",
            first + 1
        )
    };
    for text in [rule("2", 0, ""), rule("", 0, ""), rule("", 1, ""), rule("", 1, ", 2")] {
        assert_means(&text, &rule("2", 1, ""));
    }
    assert_means(&rule("", 1, ", 1"), &rule("2", 1, ", 1"));
}

#[test]
fn early_listings_return_without_proceed() {
    let text = "p/1 : try_me_else L\n get_structure a/0, A1\nL : trust_me\n allocate 0\n call q/1\n deallocate\nq/1 : get_structure b/0, A1";
    assert_means(
        text,
        "p/1: try_me_else L | get_structure a/0, A1 | proceed | L: trust_me | allocate 0 | call q/1 | deallocate | proceed | q/1: get_structure b/0, A1 | proceed",
    );
    assert_reports(text, &["A020 2:2", "A020 6:2", "A020 7:7"]);
    assert_verifies(text);
    assert_reports("p/0: try_me_else L\n proceed\nL: noop\n trust_me\n proceed", &[]);
    assert_means("p/0: allocate 0\n call p/0", "p/0: allocate 0 | call p/0");
}

#[test]
fn a_query_gets_a_frame_an_ending_and_its_goals() {
    let goals = "put_variable Y1, A1 | show_goal p/1 | call p/1 | put_value Y1, A1 | show_goal q/1 | call q/1";
    let plain = format!("{QUERY} allocate 1 | {goals} | deallocate | proceed");
    let body = "put_variable Y1, A1\n call p/1\n put_value Y1, A1\n call q/1";
    for text in [
        "query: BODY",
        "BODY",
        "?/1: BODY\n proceed",
        "query: allocate\n BODY",
        "query: allocate 1\n BODY\n deallocate",
    ] {
        assert_means(&text.replace("BODY", body), &plain);
    }
    assert_verifies("query: put_variable Y1, A1\n .answer X, Y1\n call p/1");
    assert_reports("halt\nquery: halt", &["A019 1:1 2:1"]);
}

#[test]
fn m0_passes_the_whole_goal_in_register_0() {
    let plain = "allocate 0 | put_structure f/3, X1 | set_variable X2 | set_void 2 | put_variable X3, A3 | show_term X1 | call f/3";
    assert_means(
        "query:\n set_structure f/3 0\n set_variable 1\n set_void 2\n call f/3",
        &format!("{QUERY} {plain} | deallocate | proceed"),
    );
    let plain = "put_structure f/1, A1 | set_void 1 | show_goal f/1 | execute f/1";
    assert_means("query: put_structure f/1, A1\n set_void 1\n execute f/1", &format!("{QUERY} {plain}"));
}

#[test]
fn m0_makes_variables_outside_structures_and_matches_a_goal_without_arguments() {
    let text = "f/0: set_variable 1\n set_structure g/1 0\n set_variable 2\n set_variable 3\n proceed";
    assert_means(
        text,
        "f/0: put_variable X2, A2 | put_structure g/1, X1 | set_variable X3 | put_variable X4, A4 | proceed",
    );
    assert_verifies("predicate a/0: get_structure a/0 0\nquery: set_structure a/0 0\n call a/0");
}

#[test]
fn l0_code_stands_alone() {
    let (query, program) = ("put_structure p/1, X1 | set_variable X2", "get_structure p/1, X1 | unify_variable X2");
    assert_means(&query.replace('|', "\n"), &format!("{QUERY} {query} | show_term X1 | proceed"));
    assert_means(
        &program.replace('|', "\n"),
        &format!("{QUERY} put_variable X1, A1 | {program} | show_term X1 | proceed"),
    );
}

#[test]
fn a_call_without_an_arity_takes_the_only_one_possible() {
    assert_reports("p/1: execute p\np/2: proceed", &["A015 1:14"]);
    let options = Options { system_arities: Some(|_| vec![2, 1]), ..Options::default() };
    let assemble = |text| wam_asm::assemble(&Source::new("t.wam", text), &options, &mut MemoryFiles::default());
    let module = assemble("p/0: put_constant a, A1\n execute write").value.unwrap();
    assert_eq!(module.indicator(wam_object::PredicateId(1)).to_string(), "write/1");
    assert_eq!(summary(&assemble("p/0: put_nil A1\n put_nil A2\n execute write").diagnostics), ["A015 3:10"]);
}
