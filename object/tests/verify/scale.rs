//! Large and hostile predicates. The verifier counts its own steps, so acceptance shows that the work was bounded.

use crate::fixture::{ATOM, call, codes, module, verified};
use wam_object::instr::Instr::{self, *};
use wam_object::instr::{Label, Target, TermType, Var, X};
use wam_object::limits::{MAX_CATCH_DEPTH, MAX_REPORTED_FAULTS};

#[test]
fn a_hundred_thousand_clauses() {
    const CLAUSES: u32 = 100_000;
    let start = |clause| Label(1 + 3 * clause);
    let cases = (0..CLAUSES).map(|clause| (ATOM, Target::Label(Label(start(clause).0 + 1)))).collect();
    let mut instrs = vec![SwitchOnConstant { cases, default: Target::Label(start(0)) }];
    for clause in 0..CLAUSES {
        instrs.push(match clause {
            0 => TryMeElse { alternative: start(1) },
            _ if clause + 1 < CLAUSES => RetryMeElse { alternative: start(clause + 1) },
            _ => TrustMe,
        });
        instrs.extend([GetValue { var: Var::X(0), arg: X(1) }, Proceed]);
    }
    assert_eq!(verified(2, &instrs).live_at(start(CLAUSES - 1)).count(), 2);
}

#[test]
fn thirty_thousand_live_registers() {
    let mut instrs: Vec<_> = (0..30_000).map(|n| PutConstant { constant: ATOM, arg: X(n) }).collect();
    instrs.extend((0..30_000).map(|n| ShowTerm { term: Var::X(n) }).chain([Proceed]));
    assert_eq!(verified(0, &instrs).live_at(Label(30_000)).count(), 30_000);
}

/// A clause of `count` calls, each with a slot of its own, which is read at the end or right after the call.
fn long_clause(count: u16, read_at_end: bool) -> Vec<Instr> {
    let read = |slot| ShowTerm { term: Var::Y(slot) };
    let mut instrs = vec![Allocate { slots: count.into() }];
    for slot in 0..count {
        instrs.extend([PutVariable { var: Var::Y(slot), arg: X(0) }, call(1), read(slot)]);
    }
    instrs.extend((0..count).filter(|_| read_at_end).map(read).chain([Deallocate, Proceed]));
    instrs
}

#[test]
fn long_clauses_pass_until_the_product_is_too_large() {
    assert_eq!(codes(&module(0, &long_clause(10_000, false))), [""; 0]);
    assert_eq!(codes(&module(0, &long_clause(3_000, true))), [""; 0]);
    assert_eq!(codes(&module(0, &long_clause(30_000, true))), ["V015"]);
}

#[test]
fn a_ladder_of_backward_branches() {
    // Liveness must climb down every rung, against the order in which blocks are taken.
    let rung = |at: u32| TestType { class: TermType::Var, term: Var::X(0), otherwise: Target::Label(Label(at - 1)) };
    let mut instrs = vec![ShowTerm { term: Var::X(1) }];
    instrs.extend((1..50_000).map(rung).chain([Proceed]));
    assert_eq!(verified(2, &instrs).live_at(Label(49_999)).count(), 2);
}

#[test]
fn catch_regions_nest_up_to_the_limit() {
    let nested = |depth: u32| {
        let setups = (0..depth).map(|at| CatchSetup { handler: Label(depth + 1 + at), catcher: None });
        let instrs: Vec<_> = setups.chain((0..=depth).map(|_| Fail)).collect();
        codes(&module(0, &instrs))
    };
    assert_eq!(nested(MAX_CATCH_DEPTH), [""; 0]);
    assert_eq!(nested(MAX_CATCH_DEPTH + 1), ["V003"]);
}

#[test]
fn the_number_of_messages_is_bounded() {
    let instrs: Vec<_> = (0..5_000).map(|n| ShowTerm { term: Var::X(n) }).chain([Proceed]).collect();
    let codes = codes(&module(0, &instrs));
    assert_eq!((codes.len(), codes.last()), (MAX_REPORTED_FAULTS as usize + 1, Some(&"V016")));
}
