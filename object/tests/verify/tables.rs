//! Faults that only a damaged file or a faulty tool can have.

use crate::fixture::{ATOM, SUBJECT, SUBJECT_FUNCTOR, codes, module};
use wam_object::TermNode::{Compound, Variable};
use wam_object::instr::{Instr, Label, Target, Value, Var, X};
use wam_object::limits::*;
use wam_object::verify::{self, Tables, Verified};
use wam_object::*;

const TRUE: TermNode = TermNode::Constant(ATOM);
const HEAD: TermNode = Compound(SUBJECT_FUNCTOR);
const NO_SUCH_FILE: Place = Place { file: 9, line: 1, column: 1 };

fn subject(module: &mut Module) -> &mut Predicate {
    &mut module.predicates[SUBJECT.index()]
}

fn places(module: &mut Module) -> &mut Vec<(u32, Place)> {
    &mut subject(module).code.as_mut().unwrap().places
}

fn store(module: &mut Module, nodes: &[TermNode]) {
    subject(module).flags.public = true;
    module.clauses.push(Clause { predicate: SUBJECT, place: None, nodes: nodes.into() });
}

/// Each way in must refuse the damaged `p/1`, with just this code.
#[track_caller]
fn assert_refused(code: &str, damage: impl FnOnce(&mut Module)) {
    let mut module = module(1, &[Instr::Proceed]);
    damage(&mut module);
    assert_eq!(codes(&module), [code]);
    assert_eq!(Tables::check(module.clone()).unwrap_err(), verify::check(&module));
    assert!(Verified::new(module).value.is_none());
}

#[test]
fn every_reference_outside_code_is_in_range() {
    let damages: [fn(&mut Module); 12] = [
        |m| m.functors[0].name = AtomId(3),
        |m| m.constants[0] = Constant::Atom(AtomId(u32::MAX)),
        |m| subject(m).module = AtomId(3),
        |m| subject(m).functor = FunctorId(5),
        |m| subject(m).place = Some(NO_SUCH_FILE),
        |m| places(m).push((0, NO_SUCH_FILE)),
        |m| m.entry = Some(PredicateId(5)),
        |m| m.inits.push(Init { phase: Phase::Goal, goal: PredicateId(5) }),
        |m| m.clauses.push(Clause { predicate: PredicateId(5), place: None, nodes: vec![] }),
        |m| m.clauses.push(Clause { predicate: SUBJECT, place: Some(NO_SUCH_FILE), nodes: vec![] }),
        |m| store(m, &[HEAD, TermNode::Constant(ConstantId(1)), TRUE]),
        |m| store(m, &[Compound(FunctorId(5)), TRUE, TRUE]),
    ];
    damages.into_iter().for_each(|damage| assert_refused("V002", damage));
}

#[test]
fn sizes_are_limited() {
    assert_refused("V003", |m| m.functors.push(Functor { name: AtomId(0), arity: MAX_FUNCTOR_ARITY + 1 }));
    assert_refused("V003", |m| m.functors[SUBJECT_FUNCTOR.index()].arity = MAX_PREDICATE_ARITY + 1);
    assert_refused("V003", |m| m.files.push(&"a".repeat(MAX_FILE_NAME as usize + 1)));
    assert_eq!(codes(&module(MAX_PREDICATE_ARITY, &[Instr::Proceed])), [""; 0]);
}

#[test]
fn predicates_are_consistent() {
    assert_refused("V004", |m| subject(m).code = None);
    assert_refused("V005", |m| subject(m).linkage = Linkage::QualifiedImport);
    assert_refused("V006", |m| m.entry = Some(SUBJECT));
    assert_refused("V006", |m| m.inits.push(Init { phase: Phase::Declaration, goal: SUBJECT }));
    assert_refused("V007", |m| subject(m).meta_arguments = 0b10);
    assert_refused("V008", |m| {
        m.files.push("a.wam");
        *places(m) = vec![(0, Place::default()); 2];
    });
}

#[test]
fn every_meta_bit_fits_a_wide_predicate() {
    let mut module = module(32, &[Instr::Proceed]);
    subject(&mut module).meta_arguments = u32::MAX;
    assert_eq!(codes(&module), [""; 0]);
}

#[test]
fn a_stored_clause_is_a_head_and_a_body() {
    assert_refused("V009", |m| store(m, &[]));
    assert_refused("V009", |m| store(m, &[HEAD, TRUE]));
    assert_refused("V009", |m| store(m, &[HEAD, TRUE, TRUE, TRUE]));
    assert_refused("V009", |m| store(m, &[HEAD, Variable(1), TRUE]));
    assert_refused("V009", |m| store(m, &[HEAD, Compound(FunctorId(0)), TRUE]));
    assert_refused("V010", |m| store(m, &[Compound(FunctorId(1)), TRUE, TRUE]));
    assert_refused("V010", |m| store(m, &[Variable(0), TRUE]));
    assert_refused("V010", |m| store(m, &[TRUE, TRUE]));
    assert_refused("V011", |m| {
        store(m, &[HEAD, TRUE, TRUE]);
        subject(m).flags.public = false;
    });
}

#[test]
fn sound_stored_clauses_pass() {
    let mut module = module(1, &[]);
    subject(&mut module).code = None;
    subject(&mut module).flags.dynamic = true;
    store(&mut module, &[HEAD, Variable(0), Compound(FunctorId(2)), Variable(1), Variable(0)]);
    module.clauses.push(Clause { predicate: PredicateId(0), place: None, nodes: vec![TRUE, TRUE] });
    let tables = Verified::new(module).value.unwrap().into_tables();
    assert_eq!(tables.code(SUBJECT).unwrap_err()[0].code.id, "V004");
}

#[test]
fn operands_are_in_range_even_where_unreachable() {
    let (constant, far) = (ConstantId(1), Target::Label(Label(2)));
    let faults = [
        ("V002", Instr::GetConstant { constant, arg: X(0) }),
        ("V002", Instr::PutStructure { functor: FunctorId(5), arg: X(0) }),
        ("V002", Instr::Execute { callee: PredicateId(5) }),
        ("V002", Instr::Eval { result: Var::X(0), expression: Value::Constant(constant) }),
        ("V002", Instr::Invoke { callee: PredicateId(1), arguments: [Value::Constant(constant)].into() }),
        ("V002", Instr::SwitchOnConstant { cases: [(constant, Target::Fail)].into(), default: Target::Fail }),
        ("V002", Instr::SwitchOnStructure { cases: [(FunctorId(5), Target::Fail)].into(), default: Target::Fail }),
        ("V013", Instr::Jump { label: Label(2) }),
        ("V013", Instr::TryMeElse { alternative: Label(u32::MAX) }),
        ("V013", Instr::SwitchOnConstant { cases: [(ATOM, far)].into(), default: Target::Fail }),
        ("V013", Instr::SwitchOnStructure { cases: [].into(), default: far }),
        ("V003", Instr::Allocate { slots: MAX_FRAME_SLOTS + 1 }),
        ("V003", Instr::UnifyVoid { count: u32::MAX }),
    ];
    for (code, instr) in faults {
        let faults = verify::faults(&module(1, &[Instr::Proceed, instr.clone()]));
        let found: Vec<_> = faults.iter().map(|f| (f.diagnostic.code.id, f.predicate, f.instruction)).collect();
        assert_eq!(found, [(code, Some(SUBJECT), Some(1))], "{instr:?}");
    }
}

#[test]
fn code_decodes() {
    for (bytes, code) in [(&[0xff][..], "V001"), (&[0x25, 0x20, 1], "V001"), (&[], "V004")] {
        let mut module = module(0, &[]);
        subject(&mut module).code = Some(Code { bytes: bytes.into(), places: vec![] });
        assert_eq!(codes(&module), [code]);
    }
}

#[test]
fn without_lines_a_message_numbers_the_instruction() {
    let errors = verify::check(&module(0, &[Instr::Noop, Instr::Throw]));
    assert_eq!(errors[0].message, "in p/0, instruction 1: `throw` reads A1, but it is not set on every path to here");
}
