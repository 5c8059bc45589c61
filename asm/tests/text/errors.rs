//! Where faults are reported, and what is suggested.

use crate::*;

#[test]
fn all_errors_come_in_one_run_and_in_order() {
    let text =
        "p/1: get_lst A1\n jump Nowhere\n get_list Y1\n get_value X1\n proceed now\n.exprot p/1\np/1: put_nil A99999\n";
    assert_reports(
        text,
        &["A001 1:6", "A004 2:7", "A002 3:11", "A002 4:14", "A002 5:10", "A003 6:1", "A006 7:1 1:1", "A008 7:14"],
    );
}

#[test]
fn each_fault_is_reported_once() {
    for (text, expected) in [
        ("p/0: L: noop\nL: proceed", "A005 2:1 1:6"),
        ("p/1: get_constant ‘a’, A1", "S003 1:19"),
        ("p/1: get_constant 'a, A1\n proceed", "S005 1:19"),
        ("p/1: get_constant Foo, A1", "A002 1:19"),
        ("p/1: get_constant f/1, A1", "A002 1:19"),
        ("p/1: get_constant 12ab, A1", "S007 1:19"),
        ("p/1: switch_on_constant {a L,\n b: L}\nL: proceed", "A002 1:28"),
        ("p/1: switch_on_term(L, L, L, L, L)\nL: proceed", "A014 1:6"),
        ("p/0: jump q/0", "A002 1:11"),
        ("p/0: proceed /* never\n closed", "S005 1:14"),
        ("p/2000: proceed", "A008 1:3"),
        (".export p/0\n.local p/0\np/0: proceed", "A013 2:8 1:9"),
        (".registers A1=X1\n.registers separate", "A013 2:12 1:12"),
        (".clause p(1).", "A010 1:1"),
        (".dynamic p/1\n.clause p(1 2).\nq/0: proceed", "S008 2:13"),
        (".loc 3", "A002 1:1"),
        (".file \"a.pl\"\n.loc 3\np/0: bad", "A001 3:6 a.pl:3"),
    ] {
        assert_reports(text, &[expected]);
    }
}

#[test]
fn near_misses_are_suggested() {
    for (text, suggestion) in [
        ("p/1: get-strcture(f/1, A1)", "get_structure"),
        ("p/0: jump Secnd\nSecond: proceed", "Second"),
        ("p/0: jump next\nNEXT: proceed", "NEXT"),
        (".export jion/3\njoin/3: proceed", "join/3"),
        (".export join/2\njoin/3: proceed", "join/3"),
        (".dinamic p/1", ".dynamic"),
        ("export p/1", ".export"),
        ("p/1: test_type integr, X1, fail", "integer"),
        (".macro twice\n.endm\ntwise", "twice"),
        ("predicate(p/0,1,static,private,monofile,global,[procede]).", "proceed"),
    ] {
        assert_eq!(assemble(text).diagnostics[0].help, Some(format!("did you mean `{suggestion}`?")), "{text}");
    }
}

#[test]
fn the_verifier_speaks_of_the_text_as_it_is_written() {
    let source = Source::new("t.wam", ".macro m\n get_value X7, A0\n.endm\np/1: m\n proceed");
    let faults = wam_asm::locate_faults(&source, &Options::default(), &mut MemoryFiles::default(), verify::check);
    assert_eq!(summary(&faults), ["V030 2:2 4:6"]);
    assert!(faults[0].message.contains("X7"), "{faults:?}");
}
