//! The rules of the WAM.

mod control;
pub(super) mod counts;
pub(super) mod frames;
mod lints;
pub(super) mod structures;
pub(super) mod values;

use super::code::Proof;
use super::flow::{Accesses, Bank, Budget, Dataflow, Effects, Exhausted};
use super::report::CodeReport;
use crate::instr::{Flow, Instr, Var};
use crate::{Diagnostic, Module, codes};

/// None if an error stopped the checks. There is an instruction, and all operands are in range.
pub(super) fn verify(instrs: &[Instr], report: &mut CodeReport) -> Option<Proof> {
    counts::check(instrs, report)?;
    let graph = control::graph(instrs, report);
    control::check_cut_levels(instrs, &graph, report);
    structures::check(instrs, &graph, report);
    let accesses = Accesses::new::<Wam>(instrs, &graph, report.module);
    let contexts = frames::check(instrs, &graph, &accesses, report);
    let mut budget = Budget::for_graph(&graph);
    let checked = Dataflow::new(graph, accesses, &mut budget).and_then(|flow| {
        let code = values::Analysed { instrs, flow: &flow, contexts: &contexts };
        values::check_reads(code, &mut budget, report)?;
        values::check_overwrites(code, &mut budget, report)?;
        Ok(flow)
    });
    let flow = checked.map_err(|Exhausted| report.add(0, too_complex())).ok()?;
    if report.wants_warnings() && report.is_sound() {
        lints::check(instrs, &flow, &mut budget, report);
    }
    Some(Proof { flow, contexts })
}

pub(super) fn too_complex() -> Diagnostic {
    Diagnostic::new(codes::TOO_COMPLEX, "too many values stay live across too many calls and branches")
        .help("split the predicate, or keep the values in one structure")
}

pub(super) struct Wam;

impl Effects for Wam {
    fn arguments_read(instr: &Instr, module: &Module) -> u32 {
        match *instr {
            Instr::Call { callee, .. } | Instr::Execute { callee } | Instr::CallBuiltin { callee } => {
                module[module[callee].functor].arity
            }
            Instr::ShowGoal { functor } => module[functor].arity,
            Instr::SwitchOnTerm { .. } | Instr::SwitchOnType { .. } => 1,
            Instr::SwitchOnConstant { .. } | Instr::SwitchOnStructure { .. } => 1,
            Instr::Throw => 1,
            _ => 0,
        }
    }

    #[inline]
    fn unsets(instr: &Instr) -> Option<Bank> {
        match instr {
            Instr::Allocate { .. } => Some(Bank::Slots),
            _ => (instr.opcode().spec().flow == Flow::Call).then_some(Bank::Registers),
        }
    }

    fn sets_for_alternative(instr: &Instr) -> Option<Var> {
        matches!(instr, Instr::CatchSetup { .. }).then_some(Var::X(0))
    }
}

/// Whether `instr` comes back from a predicate, which may have left choice points.
fn runs_a_predicate(instr: &Instr) -> bool {
    matches!(instr, Instr::Call { .. } | Instr::CallBuiltin { .. } | Instr::Invoke { .. })
}

fn mnemonic(instr: &Instr) -> &'static str {
    instr.opcode().spec().mnemonic
}
