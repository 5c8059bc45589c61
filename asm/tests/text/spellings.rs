//! The ways in which people write one instruction, label or comment.

use crate::*;
use wam_object::instr::{Instr, Label, Target, Var, X};
use wam_object::{Constant, Float, Linkage, Place, TermNode};

#[test]
fn plain_text_gives_the_instructions_of_the_table() {
    let module =
        module("p/2: switch_on_term L, fail, fail, L\nL:  get_variable Y2, A1\n    put_constant -0.0, X3\n proceed\n");
    let code = module.predicates[0].code.as_ref().unwrap();
    let (instrs, next) = (code.decode().unwrap(), Target::Label(Label(1)));
    assert_eq!(
        instrs[0],
        Instr::SwitchOnTerm { variable: next, constant: Target::Fail, list: Target::Fail, structure: next }
    );
    assert_eq!(instrs[1], Instr::GetVariable { var: Var::Y(1), arg: X(0) });
    let Instr::PutConstant { constant, arg: X(2) } = instrs[2] else { panic!("{instrs:?}") };
    assert_eq!(module[constant], Constant::Float(Float(-0.0)));
    let places: Vec<_> = code.places.iter().map(|(_, Place { line, column, .. })| (*line, *column)).collect();
    assert_eq!(places, [(1, 6), (2, 5), (3, 5), (4, 2)]);
}

#[test]
fn instructions() {
    let table: &[(&str, &[&str])] = &[
        (
            "get_list A1",
            &[
                "get-list(A1),",
                "GET_LIST a1",
                "get_list x(1).",
                "get_list 1;",
                "get_list (X1) % c",
                "get_list A1 # c",
                "get_list A1 ; c",
                "get_list A1 // 2 c",
                "get_list /* c */ A1",
                "get_list\u{a0}A1,",
                "get_list A1. % c",
            ],
        ),
        ("get_list A1 | unify_void 1 | unify_constant '[]'", &["get-list(A1), unify-void(1), unify-nil,"]),
        (
            "get_constant 'a1', A1",
            &["get_constant a1, A1", "get_const a1 A1", "get_atom(a1, 1)", "get_constant a1/0, A1"],
        ),
        ("get_constant '[]', A2", &["get_nil A2", "get_constant [], A2", "get-nil(2)"]),
        ("get_constant '+', A1", &["get_constant +, A1", "get_constant (+), A1", "get_constant(+, A1)"]),
        ("unify_constant ';'", &["unify_constant ;", "unify_constant ; ; c", "unify_constant(;)"]),
        ("put_constant 255, A1", &["put_integer 0xff, A1", "put_constant +255 A1"]),
        ("put_structure '.'/2, A1", &["put_structure ./2, A1", "set_structure '.' / 2 1"]),
        ("put_structure '//'/2, A1", &["put_structure ///2, A1", "put_structure (//)/2, A1", "put_structure // /2 A1"]),
        ("put_structure ':-'/2, A1", &["put_structure :-/2, A1", "put_structure((:-)/2, A1)"]),
        ("put_structure ';'/2, A1", &["put_structure ;/2, A1 ; c"]),
        ("put_structure '/'/2, A1", &["put_structure //2, A1", "put_structure / /2, A1"]),
        ("call_builtin system:'=:='/2", &["call_builtin system:=:=/2", "builtin_call system:(=:=)/2, 2"]),
        ("call_builtin '>='/2", &["built_in >=/2", "call_builtin(>=/2)"]),
        ("neck_cut", &["cut", "builtin_call !/0, 0"]),
        ("call p/2", &["call user:p/2", "call p", "call(p / 2)", "call p/2,"]),
        ("call p/2, 1", &["call p/2,1", "call p/2 1.", "call(p/2, 1)"]),
        (
            "trust_me",
            &["trust_me_else fail", "trust_me_else_fail", "trust_me_or_fail", "trust-me-else(fail)", "trust_me()"],
        ),
        ("noop", &["nop"]),
        ("put_value X3, A1 | throw", &["throw X3"]),
        ("invoke q/3, X1, 'x1', 1", &["invoke q/3, [x1, 'x1', 1]", "invoke(q/3, x(1), 'x1', 1)", "invoke q A1 'x1' 1"]),
        ("switch_on_term L, fail, M, N", &["switch_on_term L, fail, N, M, L", "switch_on_type L FAIL M N"]),
        (
            "switch_on_constant {a: L, '[]': M, -1: N, '+': L}",
            &[
                "switch_on_constant 4, {a: L, % c\n []: M,\n -1: N, +: L\n}",
                "switch_on_constant 4,\n [a: L, []: M, -1: N, (+): L]",
                "switch_on_atom([(a,L),([],M),(-1,N),((+),L)])",
                "switch_on_constant a:L []:M -1:N +:L",
                "switch_on_constant 4, a: L, []: M,\n -1: N, '+': L",
                "switch_on_constant (a, L), ([], M), (-1, N), (+, L), fail",
            ],
        ),
        ("switch_on_constant {1: L}, M", &["switch_on_constant 1: L, M", "switch_on_constant 1, {1: L} M"]),
        (
            "switch_on_structure {f/1: Next, ';'/2: M} | Next:",
            &["switch_on_structure f/1:default, ;/2:M", "switch_on_structure {f/1: default,\n;/2: M}"],
        ),
    ];
    let within = |text: &str| format!(".verbatim\np/2:\n{text}\nL: fail\nM: halt\nN: proceed");
    for (plain, spellings) in table {
        spellings.iter().for_each(|spelling| assert_means(&within(spelling), &within(plain)));
    }
}

#[test]
fn headings_and_labels() {
    for heading in
        ["p/0:", "p/0 :", "p / 0:", "user:p/0:", "label user:p/0:", "predicate p/0:", "'p'/0:", "module m.\np/0:"]
    {
        for (definition, name) in [
            ("L:", "L"),
            ("label L1:", "L1"),
            ("$1:", "$1"),
            ("7 :", "7"),
            ("a: b:\n", "a"),
            (".L-2:", ".L-2"),
            ("L:fail\n", "L"),
        ] {
            let text = format!("{heading} jump {name}\n{definition} fail");
            let extra = if definition.contains("fail") { " | fail" } else { "" };
            assert_means(&text, &format!("p/0: jump L | L: fail{extra}"));
        }
    }
    assert_means(
        "call/1: fail\nhalt / 0 : fail\n;/2: fail\n./2: fail\n!/0: fail",
        "'call'/1: fail | 'halt'/0: fail | ';'/2: fail | '.'/2: fail | '!'/0: fail",
    );
    assert_means("p/1: q/1: proceed", "p/1: execute q/1 | q/1: proceed");
}

#[test]
fn a_label_is_found_in_its_predicate_and_then_in_the_file() {
    assert_means("p/0: jump L\nL: fail\nq/0: jump L\nL: halt", "p/0: jump M | M: fail | q/0: jump N | N: halt");
    assert_means(
        "p/0: try_me_else P2\n proceed\nq/0: fail\nP2: trust_me\n halt",
        "p/0: try_me_else L | proceed | L: trust_me | halt | q/0: fail",
    );
    assert_means("p/0: jump Shared\nq/0: noop\nShared: halt", "p/0: jump L | L: halt | q/0: noop | halt");
}

#[test]
fn directives_describe_predicates() {
    let module = module(
        ".module m\n.export a/1\n.weak a/1\n.meta a/1, 1\n.dynamic d/2\n.setup b/0@1\n.init q/0\n.entry b/0@2\n\
         a/1: execute n:a/1\nb/0@1: execute b/0@2\nb/0@2: execute a/1@import\n.clause d(X, f(_, X)) :-\n  a(X).\n",
    );
    let rows: Vec<_> =
        module.predicate_ids().map(|id| (module.indicator(id).to_string(), module[id].linkage)).collect();
    use Linkage::*;
    let expected = [
        ("m:d/2", Private),
        ("m:a/1", Exported),
        ("m:b/0", Local),
        ("m:b/0", Local),
        ("n:a/1", QualifiedImport),
        ("m:a/1", Import),
        ("m:q/0", Import),
    ];
    assert_eq!(rows, expected.map(|(name, linkage)| (name.to_owned(), linkage)));
    assert!(module.predicates[0].flags.dynamic && module.predicates[1].flags.weak);
    assert_eq!(module.predicates[1].meta_arguments, 1);
    assert_eq!(module.inits.iter().map(|init| init.goal.0).collect::<Vec<_>>(), [2, 6]);
    assert_eq!(module.entry.map(|entry| entry.0), Some(3));
    use TermNode::{Compound as C, Variable as V};
    assert!(matches!(module.clauses[0].nodes[..], [C(_), V(0), C(_), V(1), V(0), C(_), V(0)]));
}

#[test]
fn loc_gives_the_places_of_another_source() {
    let module = module(".file \"a.pl\"\n.loc 3, 7\np/0: noop\n.file 2 \"b.pl\"\n.loc 2 9\n noop\n.file\n proceed\n");
    let places = &module.predicates[0].code.as_ref().unwrap().places;
    let places: Vec<_> = places.iter().map(|&(_, place)| module.location(place).unwrap().to_string()).collect();
    assert_eq!(places, ["a.pl:3:7", "b.pl:9", "t.wam:8:2"]);
}
