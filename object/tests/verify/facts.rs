//! What verified code tells the VM.

use crate::fixture::{ATOM, call, verified};
use wam_object::PredicateId;
use wam_object::instr::Instr::*;
use wam_object::instr::Var::{X as R, Y};
use wam_object::instr::{Label, Var, X};
use wam_object::verify::VerifiedCode;

fn live(code: &VerifiedCode, at: u32) -> Vec<Var> {
    code.live_at(Label(at)).collect()
}

#[test]
fn only_slots_that_are_read_later_are_live_after_a_call() {
    let code = verified(
        2,
        &[
            Allocate { slots: 70 },
            GetVariable { var: Y(69), arg: X(0) },
            GetVariable { var: Y(0), arg: X(1) },
            call(0),
            PutValue { var: Y(0), arg: X(0) },
            call(1),
            PutValue { var: Y(69), arg: X(0) },
            Deallocate,
            Execute { callee: PredicateId(1) },
        ],
    );
    assert_eq!(live(&code, 0), [R(0), R(1)]);
    assert_eq!(live(&code, 2), [R(1), Y(69)]);
    assert_eq!(live(&code, 4), [Y(0), Y(69)]);
    assert_eq!(live(&code, 6), [Y(69)]);
    assert_eq!([0, 1, 7, 8].map(|at| code.frame_size(Label(at))), [None, Some(70), Some(70), None]);
}

#[test]
fn a_choice_point_keeps_what_all_later_alternatives_read() {
    let code = verified(
        1,
        &[
            GetLevel { level: R(200) },
            Try { clause: Label(4) },
            Retry { clause: Label(5) },
            Trust { clause: Label(6) },
            Proceed,
            Throw,
            Cut { level: R(200) },
            Proceed,
            Proceed,
        ],
    );
    assert_eq!(live(&code, 1), [R(0), R(200)]);
    assert_eq!(live(&code, 2), [R(0), R(200)]);
    assert_eq!(live(&code, 3), [R(200)]);
    assert_eq!(live(&code, 4), []);
    assert!(code.is_reachable(Label(7)) && !code.is_reachable(Label(8)));
}

#[test]
fn a_handler_gets_the_ball_and_the_other_registers() {
    let code = verified(
        0,
        &[
            PutConstant { constant: ATOM, arg: X(1) },
            CatchSetup { handler: Label(5), catcher: None },
            CallBuiltin { callee: PredicateId(0) },
            CatchCleanup,
            Proceed,
            Execute { callee: PredicateId(2) },
        ],
    );
    assert_eq!(live(&code, 5), [R(0), R(1)]);
    assert_eq!(live(&code, 1), [R(1)]);
    assert_eq!([1, 2, 3, 4, 5].map(|at| code.catch_depth(Label(at))), [0, 1, 1, 0, 0]);
}
