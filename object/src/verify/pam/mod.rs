//! The rules of the PAM: the WAM's for structures, environments and values, and its own for alternatives and guards.

mod control;

use super::code::Proof;
use super::flow::{Accesses, Bank, Budget, Dataflow, Effects, Exhausted};
use super::report::{CodeReport, counted, over_limit, predicate_name};
use super::wam::{Wam, counts, frames, structures, too_complex, values};
use crate::instr::{Flow, Instr, Var};
use crate::limits::MAX_PREDICATE_ARITY;
use crate::{Diagnostic, Module, codes, pam};

/// There is an instruction, each is of this machine, and all operands are in range.
pub(super) fn verify(instrs: &[Instr], report: &mut CodeReport) -> Option<Proof> {
    counts::check(instrs, report)?;
    for (at, instr) in (0..).zip(instrs) {
        if let Some(fault) = wrong_count(instr, report.module) {
            report.add(at, fault);
        }
    }
    report.is_sound().then_some(())?;
    let graph = control::graph(instrs, report);
    control::check_guards(instrs, &graph, report);
    structures::check(instrs, &graph, report);
    let accesses = Accesses::new::<Pam>(instrs, &graph, report.module);
    let contexts = frames::check(instrs, &graph, &accesses, report);
    let mut budget = Budget::for_graph(&graph);
    let checked = Dataflow::new(graph, accesses, &mut budget).and_then(|flow| {
        values::check_reads(values::Analysed { instrs, flow: &flow, contexts: &contexts }, &mut budget, report)?;
        Ok(flow)
    });
    let flow = checked.map_err(|Exhausted| report.add(0, too_complex())).ok()?;
    check_registers_across_calls(instrs, &flow, report);
    Some(Proof { flow, contexts })
}

fn wrong_count(instr: &Instr, module: &Module) -> Option<Diagnostic> {
    let mnemonic = instr.opcode().spec().mnemonic;
    match *instr {
        Instr::PamCallApply { arguments, .. }
        | Instr::PamExecuteApply { arguments, .. }
        | Instr::PamSuspendFlat { arguments, .. } => {
            over_limit(|| format!("`{mnemonic}`"), "argument", arguments.into(), MAX_PREDICATE_ARITY)
        }
        Instr::PamGetAbstraction { code, captured, .. } | Instr::PamPutAbstraction { code, captured, .. } => {
            (captured > module.indicator(code).arity).then(|| {
                let (values, name) = (counted(captured, "value"), predicate_name(module, code));
                Diagnostic::new(codes::TOO_MANY_CAPTURED, format!("`{mnemonic}` captures {values} for {name}"))
                    .help("an abstraction's arity counts its captured values too")
            })
        }
        _ => None,
    }
}

/// Compilers keep registers across a built-in. An import may yet prove to be one; any other callee is a slip.
fn check_registers_across_calls(instrs: &[Instr], flow: &Dataflow, report: &mut CodeReport) {
    let module = report.module;
    for (at, instr) in flow.graph.reachable(instrs).filter(|&(at, _)| (at as usize) + 1 < instrs.len()) {
        let Instr::Call { callee, .. } = *instr else { continue };
        let name = module.indicator(callee);
        if module[callee].machine == crate::Machine::Pam
            && !module[callee].linkage.is_import()
            && let Some(Var::X(register)) = flow.live_before(at + 1).find(|var| matches!(var, Var::X(_)))
            && !pam::is_predefined(name.name, name.arity)
        {
            let message = format!("X{} is read after this call of {name}, which destroys it", register + 1);
            let help = "keep a value that must outlast a call in a Y slot";
            report.add(at, Diagnostic::new(codes::LOST_IN_CALL, message).help(help));
        }
    }
}

struct Pam;

impl Effects for Pam {
    fn arguments_read(instr: &Instr, module: &Module) -> u32 {
        match *instr {
            Instr::PamCallApply { arguments, .. }
            | Instr::PamExecuteApply { arguments, .. }
            | Instr::PamSuspendFlat { arguments, .. } => arguments,
            Instr::PamSend3 => 3,
            Instr::PamSwitchOnTerm { .. } => 1,
            _ => Wam::arguments_read(instr, module),
        }
    }

    /// The VM keeps whatever is live across a call.
    fn unsets(instr: &Instr) -> Option<Bank> {
        Wam::unsets(instr).filter(|_| instr.opcode().spec().flow != Flow::Call)
    }

    fn sets_for_alternative(_: &Instr) -> Option<Var> {
        None
    }
}
