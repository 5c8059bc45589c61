//! Changes a few instructions of compiled code. Whatever the verifier then accepts must run without a panic.

use libtest_mimic::Failed;
use wam_object::instr::{Instr, Label, Operand, Value, Var, X};
use wam_object::{Code, Module};
use wam_testsuite::random::{Dice, gcla, seeds};
use wam_vm::Verified;

const VARIANTS: usize = 24;
const MOST_STEPS: u64 = 300;

pub fn is_refused_or_harmless() -> Result<(), Failed> {
    let (mut accepted, mut refused) = (0, 0);
    for seed in seeds(0..40)? {
        let (program, queries) = gcla::generate(seed, 6);
        let (module, dice) = (super::compile(&super::text(&program)), &mut Dice::new(seed));
        for _ in 0..VARIANTS {
            let Some(verified) = Verified::new(damaged(module.clone(), dice)).value else {
                refused += 1;
                continue;
            };
            accepted += 1;
            let mut machine = super::machine(verified, seed, Some(MOST_STEPS * queries.len() as u64));
            for query in &queries {
                machine.query(&query.to_string())?.take(20).for_each(drop);
            }
        }
    }
    if accepted.min(refused) > VARIANTS { Ok(()) } else { Err(format!("{accepted} ran, {refused} did not").into()) }
}

fn damaged(mut module: Module, dice: &mut Dice) -> Module {
    let mut codes: Vec<&mut Code> = module.predicates.iter_mut().filter_map(|row| row.code.as_mut()).collect();
    let code = codes.swap_remove(dice.below(codes.len()));
    let mut instrs = code.decode().expect("the compiler's code decodes");
    for _ in 0..=dice.below(2) {
        let (at, other) = (dice.below(instrs.len()), dice.below(instrs.len()));
        match dice.below(5) {
            0 => instrs.swap(at, other),
            1 => instrs[at] = instrs[other].clone(),
            2 => instrs[at] = instrs[at].with_labels(|label| dice.pick(&[label, Label(other as u32)])),
            3 => instrs[at] = other_spelling(&instrs[at]),
            _ => instrs[at] = instrs[at].rewritten(|operand| change_register(operand, dice)),
        }
    }
    *code = Code::encode(instrs.iter().map(|instr| (instr, None)));
    module
}

/// Among them are the instructions that the compiler never emits.
fn other_spelling(instr: &Instr) -> Instr {
    match *instr {
        Instr::PutValue { var, arg } => Instr::PutVariable { var, arg },
        Instr::GetValue { var, arg } => Instr::PutUnsafeValue { var, arg },
        Instr::GetStructure { functor, arg } => Instr::PutStructure { functor, arg },
        Instr::PutStructure { arg, .. } => Instr::PutList { arg },
        Instr::UnifyLocalValue { var } => Instr::UnifyVariable { var },
        Instr::GamCall { callee } => Instr::GamExecute { callee },
        Instr::GamPushPremise { name, uses, code } => Instr::GamCreatePremise { name, uses, code },
        Instr::GamGoto { code, name, .. } => Instr::GamGoto { code, name, uses: Value::Var(Var::Y(0)) },
        _ => Instr::Fail,
    }
}

fn change_register(operand: &mut Operand, dice: &mut Dice) {
    let number = dice.below(4) as u16;
    match operand {
        Operand::Read(var) | Operand::Write(var) => *var = dice.pick(&[Var::X(number), Var::Y(number)]),
        Operand::ReadArg(register) | Operand::WriteArg(register) => *register = X(number),
        Operand::Count(count) => *count = number.into(),
        _ => {}
    }
}
