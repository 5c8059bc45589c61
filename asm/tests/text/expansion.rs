//! Macros and includes.

use crate::*;

#[test]
fn parameters_stand_for_any_part_of_a_line() {
    let text = ".macro fact name, n, value\n\\name\\()_of/1: get_constant \\value, A\\n\n put_constant '\\n', X2\n proceed\n.endm\n\
                fact a, 1, 'x, y' % c\nfact(b 1 [])";
    let fact = |name, value| format!("{name}/1: get_constant {value}, A1 | put_constant '\\n', X2 | proceed");
    assert_means(text, &format!("{} | {}", fact("a_of", "'x, y'"), fact("b_of", "[]")));
    assert_means(".macro m\nq\\@/0: halt\n.endm\nm\nm", "q1/0: halt | q2/0: halt");
}

#[test]
fn labels_are_local_to_each_expansion_and_capture_no_argument() {
    let text = ".macro unless_var exit\n test_type nonvar, A1, Done\n jump \\exit\nDone:\n.endm\n\
                p/1: unless_var Done\n unless_var Done\n fail\nDone: proceed";
    assert_means(
        text,
        "p/1: test_type nonvar, A1, B | jump E | B: test_type nonvar, A1, C | jump E | C: fail | E: proceed",
    );
}

#[test]
fn faults_show_the_body_and_the_use() {
    assert_reports(".macro m r\n get_value \\r, 1.5\n.endm\np/1: m X1000", &["A002 2:16 4:6"]);
    assert_reports(".macro m r\n get_list \\r\n.endm\np/1: m Y1", &["A002 4:8 2:11"]);
    assert_reports(".macro m\n bad\n.endm\nm\nm", &["A001 2:2 4:1"]);
    assert_reports(".macro m r\n.endm\nm", &["A011 3:1 1:8"]);
    assert_reports(".macro m\n noop", &["A011 1:1"]);
    let mut files = MemoryFiles::default().with("a.inc", "\n bad\n.include \"t.wam\"").with("t.wam", "");
    let diagnostics = assemble_with(".include \"a.inc\"\n.include \"b.inc\"", &mut files).diagnostics;
    assert_eq!(summary(&diagnostics), ["A001 a.inc:2:2 1:10", "A012 a.inc:3:10 1:10", "S002 2:10"]);
}

#[test]
fn runaway_macros_stop_with_one_error() {
    assert_reports(".macro m\n m\n m\n.endm\nm\np/0: bad", &["A012 2:2 5:1", "A001 6:6"]);
    let doubling = assemble(".macro m a\n m \\a\\a\n.endm\nm x").diagnostics;
    assert_eq!(doubling.iter().map(|it| it.code.id).collect::<Vec<_>>(), ["A012"]);
}
