//! Properties of the encoding and the verifier on random code.

use crate::arbitrary::{Bounds, Dice};
use crate::fixture::{ARITIES, ATOM, SUBJECT, SUBJECT_FUNCTOR, call, module};
use crate::model;
use proptest::prelude::*;
use proptest::test_runner::TestRng;
use wam_object::instr::Instr::{self, *};
use wam_object::instr::{Label, Mention, Opcode, TableRef, Target, TermType, Var, X};
use wam_object::limits::MAX_REGISTERS;
use wam_object::verify::{self, Tables, Verified};
use wam_object::*;

const ARITY: u16 = 2;

/// Sound code with something of every rule, and room for more instructions in each `noop`.
fn sound_code() -> Vec<Instr> {
    let (y1, y2, a1, a2) = (Var::Y(0), Var::Y(1), X(0), X(1));
    let clauses = [
        vec![TestType { class: TermType::Var, term: a1.into(), otherwise: Target::Label(Label(4)) }, Noop],
        vec![TryMeElse { alternative: Label(20) }, Noop],
        vec![Allocate { slots: 3 }, GetLevel { level: y1 }, GetList { arg: a1 }, UnifyVariable { var: y2 }, Noop],
        vec![UnifyVoid { count: 1 }, Noop, CatchSetup { handler: Label(15), catcher: Some(y2) }, call(2), Noop],
        vec![CatchCleanup, Noop, Cut { level: y1 }, Deallocate, Noop, Proceed],
        vec![Noop, TrustMe, Try { clause: Label(25) }, Noop, Trust { clause: Label(28) }],
        vec![NeckCut, Noop, Jump { label: Label(0) }],
        vec![PutStructure { functor: FunctorId(1), arg: a2 }, SetConstant { constant: ATOM }, Noop],
        vec![Execute { callee: PredicateId(2) }],
    ];
    clauses.concat()
}

fn mutate(instrs: &mut [Instr], dice: &mut Dice) {
    let at = dice.below(instrs.len() as u32) as usize;
    let opcode = if dice.below(3) == 0 {
        instrs[at].opcode()
    } else {
        dice.pick(&Vec::from_iter(Opcode::of(wam_object::Machine::Wam)))
    };
    instrs[at] = dice.instr(opcode);
}

/// The verifier must agree with the model, both ways. Returns the verdict.
fn compare_with_model(instrs: &[Instr]) -> Result<bool, TestCaseError> {
    let tables = Tables::check(module(ARITY.into(), instrs)).unwrap();
    let verdict = tables.code(SUBJECT);
    prop_assert_eq!(verdict.is_ok(), model::is_sound(ARITY, instrs), "{:?} {:?}", instrs, verdict.err());
    prop_assert_eq!(verify::check(&tables).iter().any(Diagnostic::is_error), verdict.is_err());
    let Ok(code) = verdict else { return Ok(false) };
    let expected = model::liveness(instrs);
    for label in (0..instrs.len() as u32).map(Label).filter(|&label| code.is_reachable(label)) {
        prop_assert!(code.live_at(label).eq(expected[label.0 as usize].iter().copied()), "{:?} {:?}", label, instrs);
    }
    Ok(true)
}

fn damage(module: &mut Module, dice: &mut Dice) {
    let number = if dice.below(4) == 0 { dice.below(u32::MAX) } else { dice.below(8) };
    let row = dice.below(ARITIES + 1) as usize;
    let code = module.predicates[SUBJECT.index()].code.as_mut().unwrap();
    let offset = dice.below(code.bytes.len() as u32 + 1) as usize;
    match dice.below(12) {
        0 => code.bytes.truncate(offset),
        1 => code.bytes.insert(offset, number as u8),
        2 => code.places.push((number, Place { file: dice.below(2), line: number, column: 0 })),
        3 => module.functors[row].arity = number,
        4 => module.functors[row].name = AtomId(number),
        5 => module.predicates[row].functor = FunctorId(number),
        6 => module.predicates[row].meta_arguments = number,
        7 => module.entry = Some(PredicateId(number)),
        8 => {
            let nodes = [TermNode::Variable(number), TermNode::Compound(FunctorId(number)), TermNode::Constant(ATOM)];
            module.clauses[0].nodes[row % 4] = dice.pick(&nodes);
        }
        _ => code.bytes.iter_mut().skip(offset).take(1).for_each(|byte| *byte = number as u8),
    }
}

fn rng() -> impl Strategy<Value = TestRng> {
    Just(()).prop_perturb(|(), rng| rng)
}

const ANYTHING: Bounds = Bounds { registers: MAX_REGISTERS, constants: u32::MAX, rows: u32::MAX, labels: u32::MAX };

proptest! {
    #[test]
    fn every_opcode_decodes_as_it_was_encoded(rng in rng()) {
        let mut dice = Dice { rng, bounds: ANYTHING };
        let instrs: Vec<_> = Opcode::ALL.iter().map(|&opcode| dice.instr(opcode)).collect();
        prop_assert_eq!(Code::encode(instrs.iter().map(|instr| (instr, None))).decode(), Ok(instrs));
    }

    #[test]
    fn relocations_point_at_the_rows_that_operands_name(rng in rng()) {
        let mut dice = Dice { rng, bounds: ANYTHING };
        let instrs: Vec<_> = Opcode::ALL.iter().map(|&opcode| dice.instr(opcode)).collect();
        let mut named = Vec::new();
        for (at, instr) in (0..).zip(&instrs) {
            instr.each_mention(|mention| if let Mention::Row(row) = mention { named.push((at, row)) });
        }
        let mut code = Code::encode(instrs.iter().map(|instr| (instr, None)));
        let relocations = code.relocations().unwrap();
        prop_assert_eq!(Vec::from_iter(relocations.iter().map(|site| (site.instruction, site.target))), named);
        for Relocation { offset, target, .. } in relocations {
            let (TableRef::Constant(ConstantId(row)) | TableRef::Functor(FunctorId(row)) | TableRef::Predicate(PredicateId(row))) = target;
            prop_assert_eq!(&code.bytes[offset..][..4], row.to_le_bytes());
        }
        let damaged = dice.below(code.bytes.len() as u32) as usize;
        code.bytes[damaged] = dice.below(256) as u8;
        prop_assert_eq!(code.relocations().err(), code.decode().err());
    }

    /// Each mutation that is sound stays, so the code drifts far from where it began.
    #[test]
    fn the_verifier_agrees_with_the_model(rng in rng()) {
        let mut instrs = sound_code();
        let mut dice = Dice { rng, bounds: Bounds { registers: 3, constants: 1, rows: ARITIES, labels: instrs.len() as u32 } };
        for _ in 0..24 {
            let mut mutant = instrs.clone();
            (0..dice.pick(&[1, 1, 2])).for_each(|_| mutate(&mut mutant, &mut dice));
            if compare_with_model(&mutant)? {
                instrs = mutant;
            }
        }
    }

    #[test]
    fn damaged_modules_get_the_same_verdict_by_every_way_in(rng in rng()) {
        let mut dice = Dice { rng, bounds: ANYTHING };
        for _ in 0..16 {
            let mut module = module(ARITY.into(), &sound_code());
            module.files.push("a.wam");
            module.predicates[SUBJECT.index()].flags.public = true;
            let nodes = [vec![TermNode::Compound(SUBJECT_FUNCTOR)], vec![TermNode::Variable(0); 3]].concat();
            module.clauses.push(Clause { predicate: SUBJECT, place: None, nodes });
            (0..=dice.below(3)).for_each(|_| damage(&mut module, &mut dice));
            let is_sound = !verify::check(&module).iter().any(Diagnostic::is_error);
            prop_assert_eq!(Tables::check(module.clone()).and_then(|tables| tables.code(SUBJECT)).is_ok(), is_sound);
            prop_assert_eq!(Verified::new(module).value.is_some(), is_sound);
        }
    }
}

#[test]
fn the_code_that_is_mutated_is_sound() {
    assert!(compare_with_model(&sound_code()).unwrap());
}
