//! Checks the numbers that an instruction states, whether or not it is reachable.

use super::mnemonic;
use crate::instr::{Instr, Value};
use crate::limits::{MAX_FRAME_SLOTS, MAX_FUNCTOR_ARITY, MAX_PREDICATE_ARITY};
use crate::verify::report::{CodeReport, counted, functor_name, over_limit};
use crate::{Diagnostic, FunctorId, Module, codes};

/// None if a count passes a limit, which the other checks rely on.
pub fn check(instrs: &[Instr], report: &mut CodeReport) -> Option<()> {
    let module = report.module;
    let mut within_limits = true;
    for (at, instr) in (0..).zip(instrs) {
        if let Some(diagnostic) = fault(instr, module) {
            within_limits &= diagnostic.code != codes::OVER_LIMIT;
            report.add(at, diagnostic);
        }
    }
    within_limits.then_some(())
}

fn fault(instr: &Instr, module: &Module) -> Option<Diagnostic> {
    let limit = |noun, count: u32, limit| over_limit(|| format!("`{}`", mnemonic(instr)), noun, count.into(), limit);
    let goal = |functor: FunctorId| limit("argument", module[functor].arity, MAX_PREDICATE_ARITY);
    let inputs = |functor: FunctorId, inputs: &[Value]| {
        let mismatch = (inputs.len() != module[functor].arity as usize).then(|| {
            let given = counted(inputs.len() as u64, "input");
            let message = format!("`{}` gives {} {given}", mnemonic(instr), functor_name(module, functor));
            Diagnostic::new(codes::WRONG_INPUT_COUNT, message).help("give one register or constant for each argument")
        });
        limit("input", inputs.len() as u32, MAX_PREDICATE_ARITY).or(mismatch)
    };
    match instr {
        Instr::Allocate { slots } => limit("slot", *slots, MAX_FRAME_SLOTS),
        Instr::UnifyVoid { count } | Instr::SetVoid { count } => limit("argument", *count, MAX_FUNCTOR_ARITY),
        Instr::Call { callee, .. } | Instr::Execute { callee } | Instr::CallBuiltin { callee } => {
            goal(module[*callee].functor)
        }
        Instr::ShowGoal { functor } => goal(*functor),
        Instr::Invoke { callee, arguments } => inputs(module[*callee].functor, arguments),
        Instr::Compute { function, arguments, .. } => inputs(*function, arguments),
        _ => None,
    }
}
