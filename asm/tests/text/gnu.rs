//! GNU Prolog's notation, in text written after the manner of `pl2wam`.

use crate::*;

fn predicate(name: &str, scope: &str, code: &str) -> String {
    format!("predicate({name},1,static,private,monofile,{scope},[{code}]).\n")
}

#[test]
fn instructions() {
    for (gnu, plain) in [
        ("pragma_arity(2),get_current_choice(x(1)),cut(x(1))", "get_choice X2 | cut X2"),
        (
            "put_void(1),get_nil(0),put_float(-inf,2)",
            "put_variable X2, A2 | get_constant [], A1 | put_constant -1.0Inf, A3",
        ),
        ("get_atom('a\\xc3\\\\xb1\\',0),get_structure(table/1,0)", "get_constant 'añ', A1 | get_structure table/1, A1"),
        (
            "switch_on_term(1,fail,2,fail,1),label(2),switch_on_integer([(-1,1)]),label(1)",
            "switch_on_type L, fail, M, fail, fail, L | M: switch_on_constant {-1: L} | L:",
        ),
        ("call_c('Pl_Set_Bip_Name_Untagged_2',[by_value],[>,2]),math_load_value(y(0),1)", "eval X2, Y1"),
        ("call_c('Pl_Fct_Fast_Dec',[fast_call,x(1)],[x(0)])", "sub X2, X1, 1"),
        ("call_c('Pl_Fct_Div',[fast_call,x(0)],[x(0),x(1)])", "compute X1, '//'/2, X1, X2"),
        ("call_c('Pl_Fct_Integer_Div2',[fast_call,y(0)],[x(0),x(1)])", "compute Y1, div/2, X1, X2"),
        ("call_c('Pl_Blt_Lte',[fast_call,boolean],[x(0),x(1)])", "test_number le, X1, X2, fail"),
        ("call_c('Pl_Blt_Term_Neq',[fast_call,boolean],[x(0),x(1)])", "test_order ne, X1, X2, fail"),
        ("call_c('Pl_Blt_Non_Var',[fast_call,boolean],[x(0)])", "test_type nonvar, X1, fail"),
        ("call_c('Pl_Blt_G_Inc_2',[fast_call,boolean],[x(0),x(1)])", "invoke system:g_inc/2, X1, X2"),
        ("call_c('Pl_Un_Integer_Check',[boolean],[8,x(0)])", "invoke system:'='/2, 8, X1"),
        ("put_atom(p,1),put_integer(1,2),put_atom(true,3),call('$call'/4)", "call system:call/1"),
        ("put_meta_term(m,0),put_meta_term(m,1,0),call(m:q/1)", "put_value X2, A1 | call m:q/1"),
    ] {
        assert_means(&predicate("p/1", "global", &format!("{gnu},proceed")), &format!("p/1: {plain} | proceed"));
    }
}

#[test]
fn a_call_means_the_next_auxiliary_of_its_name() {
    let name = "'$$exe_user/0_$aux1'/0";
    let directive = |code| format!("directive(1,user,[execute({name})]).\n{}", predicate(name, "local", code));
    let plain = |n, code| {
        let (goal, branch) = (format!("'$exe_user'/0@{n}"), format!("{name}@{n}"));
        format!(".init {goal} | .auxiliary {goal}, {branch} | {goal}: execute {branch} | {branch}: {code}")
    };
    assert_means(
        &(directive("proceed") + &directive("fail")),
        &format!("{} | {}", plain(1, "proceed"), plain(2, "fail")),
    );
}

#[test]
fn stubs_wrappers_and_their_directives_become_stored_clauses() {
    let text = predicate("'$d/1_$aux1'/1", "local", "execute(gone/1)")
        + "predicate(d/1,1,static,private,multifile,local,[execute('$call'/4)]).
           directive(1,system,[call_c('Pl_Emit_BC_Execute_Wrapper',[],[d,1,&('$d/1_$aux1'/1)]),
             put_structure(d/1,1),unify_list,unify_variable(x(2)),unify_void(1),
             put_structure((:-)/2,0),unify_value(x(1)),unify_structure(gone/1),unify_value(x(2)),
             put_atom('t.pl',1),execute('$add_clause_term'/2)]).";
    assert_means(&text, ".multifile d/1 | .clause d([X|_]) :- gone(X).");
}

#[test]
fn byte_code_clauses_are_chained() {
    let text = "predicate(p/1,1,static,private,monofile,global,2).
                clause(:-(p(a),!),[get_atom(a,0),cut(x(1)),proceed]).
                clause(p(_),[proceed]).
                predicate(d/1,3,dynamic,public,monofile,global,1).
                clause(d('.'(A,A)),[proceed]).";
    let plain = "p/1: get_choice X2 | try_me_else L | get_constant a, A1 | cut X2 | proceed | L: trust_me | proceed";
    assert_means(text, &format!("{plain} | .dynamic d/1 | .clause d([A|A])."));
    assert_verifies(&format!("{text}\ndirective(4,user,p(_))."));
}

#[test]
fn places_are_in_the_prolog_source_and_faults_in_both_files() {
    let text = |code| format!("file_name('a.pl').\npredicate(p/0,7,static,private,monofile,global,[\n{code}]).");
    let module = module(&text("execute(q/0)"));
    assert_eq!(module.location(module.predicates[1].place.unwrap()).unwrap().to_string(), "a.pl:7");
    assert_reports(
        &text("foreign_call_c(f,boolean,p/0,-1,[]),\ncall_c(g,[],[]),try(9)"),
        &["A009 3:16 a.pl:7", "A009 4:8 a.pl:7", "A004 4:21 a.pl:7"],
    );
    let source = Source::new("t.wam", text("get_nil(4),proceed"));
    let faults = wam_asm::locate_faults(&source, &Options::default(), &mut MemoryFiles::default(), verify::check);
    assert_eq!(summary(&faults), ["V030 3:1 a.pl:7"]);
}

#[test]
fn a_directive_cannot_build_an_endless_clause() {
    let text = "predicate(d/1,1,dynamic,public,monofile,global,[]).
                directive(1,system,[put_structure(d/1,0),unify_value(x(0)),execute('$add_clause_term'/2)]).";
    assert_reports(text, &["A010 2:36"]);
}
