//! One property for each invariant that ends the specification.

use crate::model::{Bindings, Term};
use crate::{Ending, assemble, run, run_with};
use proptest::prelude::*;
use wam_object::instr::{Operand, X};
use wam_object::verify::Verified;
use wam_object::{Code, limits::MAX_LAM_REGISTERS};

/// Each way to use a register, which stands for `@`.
const USES: &[&str] = &[
    "PUT_CONST @, 1",
    "GET_CONST @, 1",
    "PUT_STR @, a",
    "GET_STR @, a",
    "PUT_VAR @, 0, X",
    "GET_VAR @, 0, X",
    "GET_STRUCTURE @, f, 1",
    "BUILD_COMPOUND R0, f, @",
    "MOVE @, R0",
    "MOVE R0, @",
    "ARITHMETIC_IS R0, @ + 1",
    "SET_LOCAL 0, @",
    "GET_LOCAL 0, @",
    "INDEXED_CALL p, @",
    "MULTI_INDEXED_CALL p, R0, @",
];

fn terms() -> impl Strategy<Value = Term> {
    let leaf = prop_oneof![1 => (0..2).prop_map(Term::Int), 3 => (0..5u8).prop_map(|id| Term::Var(0, id))];
    leaf.prop_recursive(3, 12, 2, |inner| prop::collection::vec(inner, 1..3).prop_map(Term::Compound))
}

/// Code that puts `term` in `register`, and uses only higher ones.
fn load(term: &Term, register: usize) -> String {
    match term {
        Term::Var(_, id) => format!("PUT_VAR R{register}, {id}, V{id}\n"),
        Term::Int(value) => format!("PUT_CONST R{register}, {value}\n"),
        Term::Compound(arguments) => {
            let loads: String = (register..).zip(arguments).map(|(at, argument)| load(argument, at)).collect();
            let registers: String = (register..register + arguments.len()).map(|at| format!(", R{at}")).collect();
            format!("{loads}BUILD_COMPOUND R{register}, f{registers}\n")
        }
    }
}

/// Code that changes registers, bindings, environments and the control stack, and may fail on the way.
fn changes() -> impl Strategy<Value = String> {
    let change = (0..6, terms(), 0..4usize).prop_map(|(kind, term, register)| match kind {
        0 => load(&term, register),
        1 => load(&term, 9) + &format!("GET_VAR R9, {register}, V\n"),
        2 => load(&term, 9) + "SET_LOCAL 0, R9\n",
        3 => "ALLOCATE 1\n".into(),
        4 => "DEALLOCATE\nALLOCATE 1\n".into(),
        _ => "CALL deep\n".into(),
    });
    prop::collection::vec(change, 0..8).prop_map(|changes| changes.concat())
}

proptest! {
    #![proptest_config(ProptestConfig { cases: ProptestConfig::default().cases / 4, ..ProptestConfig::default() })]

    /// Text and objects are refused beyond the bound. Within it, each register is a place of its own.
    #[test]
    fn register_bound(usage in prop::sample::select(USES), number in prop_oneof![1..1024u16, 1020..1028u16, 1024..0x8000u16]) {
        let text = |number| format!("{}\n.clause p\nPROCEED", usage.replace('@', &format!("R{number}")));
        let is_within = u32::from(number) < MAX_LAM_REGISTERS;
        prop_assert_eq!(assemble(&text(number)).value.is_some(), is_within);

        let mut module = assemble(&text(7)).value.unwrap();
        let code = module.predicates[0].code.as_mut().unwrap();
        let renumber = |operand: &mut Operand| match operand {
            Operand::ReadArg(register @ X(7)) | Operand::WriteArg(register @ X(7)) => *register = X(number),
            Operand::Input(value @ wam_object::instr::Value::Var(_)) => *value = wam_object::instr::Value::Var(X(number).into()),
            _ => {}
        };
        let instrs: Vec<_> = code.decode().unwrap().iter().map(|instr| instr.rewritten(renumber)).collect();
        *code = Code::encode(instrs.iter().map(|instr| (instr, None)));
        prop_assert_eq!(Verified::new(module).value.is_some(), is_within);

        if is_within {
            let text = format!("PUT_CONST R{number}, 5\nPUT_CONST R0, 6\nCHOICE 4\nFAIL\nMOVE R{number}, R0\nCALL write");
            prop_assert_eq!(run(&text), (Ending::Succeeded, "5".into()));
        }
    }

    /// It succeeds just when there is a unifier, and then the two terms are the same.
    #[test]
    fn unification(left in terms(), right in terms()) {
        let Some(unifies) = Bindings::default().unify(&left, &right) else { return Ok(()) };
        let (ending, output) = run(&(load(&left, 0) + &load(&right, 1) + "CALL =\nCALL write\nCALL nl\nMOVE R1, R0\nCALL write"));
        prop_assert_eq!(ending, if unifies { Ending::Succeeded } else { Ending::Failed });
        prop_assert_eq!(output.split_once('\n').is_some_and(|(left, right)| left == right), unifies, "{}", output);
    }

    /// The registers, bindings and slot print the same as at the choice point, and the clause returns to its caller.
    #[test]
    fn backtracking(first in terms(), second in terms(), changes in changes()) {
        let show = "CALL print\nCALL print_subst\nPUT_VAR R0, 9, Slot\nGET_LOCAL 0, R0\nCALL write\nPUT_STR R0, |\nCALL write\n";
        let (ending, output) = run(&format!(
            "CALL p\nPUT_STR R0, back\nCALL write\nHALT\n\
             .clause deep\nPUT_CONST R1, 7\nCALL deeper\nPROCEED\n\
             .clause deeper\nPROCEED\n.clause deeper\nPUT_CONST R2, 8\nFAIL\n\
             .clause p\nALLOCATE 1\n{}SET_LOCAL 0, R0\n{}CHOICE after\nCHOICE change\n{show}FAIL\n\
             change: {changes}FAIL\nafter: {show}PROCEED",
            load(&first, 0), load(&second, 1),
        ));
        let parts: Vec<_> = output.split('|').collect();
        prop_assert_eq!((ending, &parts[1..]), (Ending::Succeeded, &[parts[0], "back"][..]));
    }

    /// After any chain of tail calls, control is back at the first caller, and that one's environment is on top.
    #[test]
    fn tail_call(sizes in prop::collection::vec(1..6u32, 1..12), last in prop::sample::select(&["end", "nl", "true/0"][..])) {
        let mut text = String::from("ALLOCATE 1\nSET_LOCAL 0, 99\nCALL p0\nGET_LOCAL 0, R0\nCALL write\nDEALLOCATE\nDEALLOCATE\n");
        for (number, size) in sizes.iter().enumerate() {
            let next = if number + 1 == sizes.len() { last.into() } else { format!("p{}", number + 1) };
            text += &format!(".clause p{number}\nALLOCATE {size}\nSET_LOCAL 0, {number}\nTAIL_CALL {next}\nFAIL\n");
        }
        let (ending, output) = run(&(text + ".clause end\nPROCEED"));
        // The second `DEALLOCATE` finds no environment left.
        prop_assert_eq!((ending, output.trim()), (Ending::Threw, "99"));
    }

    /// After each change, a plain call and a call with each key find just the clauses that are there, in order.
    #[test]
    fn dynamic_clauses(changes in prop::collection::vec((any::<bool>(), 0..6usize), 1..16)) {
        let (mut text, mut expected, mut clauses) = (String::new(), String::new(), Vec::new());
        for (step, (retracts, clause)) in changes.into_iter().enumerate() {
            let position = clauses.iter().position(|&it| it == clause).filter(|_| retracts);
            position.map(|position| clauses.remove(position)).is_none().then(|| clauses.push(clause));
            text += &format!("{}_CLAUSE p, c{clause}\n", if position.is_some() { "RETRACT" } else { "ASSERT" });
            for (turn, key) in [None, Some(0), Some(1), Some(2)].into_iter().enumerate() {
                let call = key.map_or("CALL p".into(), |key| format!("PUT_CONST R0, {key}\nCALL find"));
                text += &format!("CHOICE l{step}_{turn}\n{call}\nFAIL\nl{step}_{turn}: CALL nl\n");
                let found = clauses.iter().filter(|&clause| key.is_none_or(|key| clause % 3 == key));
                expected.extend(found.map(usize::to_string).chain(["\n".into()]));
            }
        }
        text += "HALT\n.clause find\nINDEXED_CALL p, R0\n";
        for clause in 0..6 {
            let key = if text.contains(&format!("c{clause}\n")) { format!(".key {}", clause % 3) } else { String::new() };
            text += &format!("{key}\nc{clause}: PUT_CONST R0, {clause}\nCALL write\nPROCEED\n");
        }
        prop_assert_eq!(run(&text), (Ending::Succeeded, expected));
    }
}

/// Counts down from 50,000 in half a MiB, running `body` in each round.
fn count_down(body: &str, call: &str) -> Ending {
    let text = format!(
        "PUT_CONST R0, 50000\nCALL loop\nHALT\n\
         .clause loop\nGET_CONST R0, 0\nCUT\nPROCEED\n\
         .clause loop\nALLOCATE 1\nGET_VAR R0, 0, N\nSET_LOCAL 0, R0\nARITHMETIC_IS R0, R0 - 1\n{body}\n{call} loop\nend: PROCEED"
    );
    run_with(&text, |options| options.memory = 1 << 19).0
}

#[test]
fn tail_calls_run_in_constant_space_and_plain_calls_do_not() {
    assert_eq!(count_down("", "TAIL_CALL"), Ending::Succeeded);
    assert_eq!(count_down("", "CALL"), Ending::Threw);
}

#[test]
fn retracted_clauses_are_freed_and_asserted_ones_count_against_the_limit() {
    assert_eq!(count_down("ASSERT_CLAUSE q, end\nRETRACT_CLAUSE q, end", "TAIL_CALL"), Ending::Succeeded);
    assert_eq!(count_down("ASSERT_CLAUSE q, end", "TAIL_CALL"), Ending::Threw);
}
