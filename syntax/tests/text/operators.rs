//! The rules of `op/3`.

use wam_syntax::Specifier::*;
use wam_syntax::*;

#[test]
fn forbidden_definitions_are_refused() {
    let cases = [
        (1201, Xfx, "a", OpError::Priority),
        (-1, Xfx, "a", OpError::Priority),
        (1000, Xfy, ",", OpError::Modify),
        (200, Xfy, "[]", OpError::Create),
        (200, Xfy, "{}", OpError::Create),
        (1000, Xfy, "|", OpError::Create),
        (1100, Fy, "|", OpError::Create),
        (200, Xf, "+", OpError::Create),
        (200, Xfx, "yf", OpError::Create),
    ];
    for (priority, specifier, name, error) in cases {
        assert_eq!(crate::ops().define(priority, specifier, name), Err(error), "{name}");
    }
}

#[test]
fn priority_zero_removes_one_class() {
    let mut ops = Ops::new();
    ops.define(0, Xfx, "-").unwrap();
    assert!(ops.iter().filter(|&(name, _)| name == "-").eq([("-", Op { priority: 200, specifier: Fy })]));
}

#[test]
fn a_declaration_becomes_an_ordinary_operator_once_defined() {
    let (terms, clause) = crate::read("dynamic a.", &ReadOptions::default()).unwrap();
    let mut ops = Ops::new();
    ops.define(1150, Fx, "dynamic").unwrap();
    assert_eq!(display(&terms, clause.term, &ops, WriteOptions::WRITEQ).to_string(), "dynamic a");
}
