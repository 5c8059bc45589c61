//! No text makes the assembler panic, and each refusal says where.

use crate::*;
use proptest::prelude::*;
use proptest::sample::{Index, select};

const NATIVE: &str = r#".module m
.export p/2, 'é'/0
.dynamic d/1
.meta p/2, 1
.clause d([X|_]) :- p(X, 1.5).
.macro m a, b
L: test_type var, \a, L
   jump \b
.endm
.file "a.pl"
.loc 1, 2
p/2: switch_on_term L, C, fail, Far
C:  switch_on_constant 2, {a: L,
      -1: L}, fail
L:  m X1, C
    get-structure((+)/2, A1), unify-void(2),
    allocate
    invoke system:arg/3, [1, Y0, x(2)]
    call p, 1 /* c */
    deallocate
'é'/0: .include "i"
Far: set_variable 3
    put_list X3
query: put_variable Y1, A1
    .answer X, Y1
    call d/1
"#;

const GNU: &str = r"file_name('a.pl').
predicate(p/1,1,static,private,monofile,global,[switch_on_term(1,2,fail,fail,1),
label(2),switch_on_atom([(a,1)]),label(1),call_c('Pl_Fct_Add',[x(0)],[x(0),y(1)]),put_atom(p,1),execute('$call'/4)]).
predicate(d/1,2,dynamic,public,monofile,global,[proceed]).
directive(2,system,[put_structure(d/1,0),unify_list,unify_void(2),execute('$add_clause_term'/2)]).
predicate('$p/1_$aux1'/0,1,static,private,monofile,local,2).
clause(a,[cut(x(0)),proceed]).
clause(b,[execute('$p/1_$aux1'/0)]).
directive(3,user,p(_)).
ensure_linked([q/0]).
";

#[rustfmt::skip]
const PIECES: &[&str] = &[
    "", "\n", " ", ",", ":", "/", "(", ")", "[", "]", "{", "}", "'", "\"", "\\", ".", ";", "%", "@", "-", "0", "é", "’", "\0",
    "32768", "4294967295", "99999999999999999999", "/*", "query:", "p/2:", "A0", "\n.endm\n", "\n.registers separate\n",
    "\n.targets relative\n", "\n.placeholders bind\n", "\n.verbatim\n", "\njump -1\n",
];

proptest! {
    #![proptest_config(ProptestConfig { cases: 2000, failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn mutated_text_is_assembled_or_refused(
        seed in select(&[NATIVE, GNU][..]),
        edits in prop::collection::vec((any::<Index>(), 0..12usize, select(PIECES)), 1..5),
    ) {
        let mut text = seed.to_owned();
        for (at, length, piece) in edits {
            let start = text.floor_char_boundary(at.index(text.len()));
            text.replace_range(start..text.floor_char_boundary(start + length), piece);
        }
        let source = Source::new("t.wam", text);
        let mut files = MemoryFiles::default().with("i", "halt");
        for diagnostic in wam_asm::locate_faults(&source, &Options::default(), &mut files, verify::check) {
            prop_assert!(diagnostic.location.is_some_and(|it| it.line > 0), "{}", diagnostic.message);
        }
    }
}

#[test]
fn the_seeds_assemble() {
    for seed in [NATIVE, GNU] {
        let assembled = assemble_with(seed, &mut MemoryFiles::default().with("i", "halt"));
        assert!(assembled.value.is_some(), "{:#?}", assembled.diagnostics);
    }
}
