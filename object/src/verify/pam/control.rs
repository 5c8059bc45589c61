//! Where control may go: alternatives stand in a row, and each passes exactly one guard instruction.

use super::Pam;
use crate::instr::{Flow, Instr};
use crate::verify::flow::{BlockId, EdgeKind, Graph, Transfer};
use crate::verify::report::CodeReport;
use crate::{Diagnostic, codes};
use rustc_hash::FxHashSet;

fn mnemonic(instr: &Instr) -> &'static str {
    instr.opcode().spec().mnemonic
}

fn continues_a_row(instr: &Instr) -> bool {
    matches!(instr, Instr::PamRetry { .. } | Instr::PamTrust { .. })
}

fn starts_a_guard(instr: &Instr) -> bool {
    continues_a_row(instr) || matches!(instr, Instr::PamTry { .. } | Instr::PamTrySingle { .. })
}

fn ends_a_guard(instr: &Instr) -> bool {
    use Instr::*;
    matches!(instr, PamGuardWait | PamGuardCond | PamGuardCommit | PamGuardCut)
        || matches!(instr, PamGuardOrder { .. } | PamGuardUnorder { .. } | PamGuardUnit { .. })
}

/// The graph leaves out the ways that are refused here, so that they cause no further errors.
pub(super) fn graph(instrs: &[Instr], report: &mut CodeReport) -> Graph {
    let stray = |instr: &Instr| {
        let message = format!("control reaches a `{}` that continues no `try`", mnemonic(instr));
        Diagnostic::new(codes::RETRY_WITHOUT_BACKTRACKING, message)
            .help("`try`, each `retry` and `trust` stand in a row, and each names the clause to run")
    };
    if continues_a_row(&instrs[0]) {
        report.add(0, stray(&instrs[0]));
    }
    let mut refused = FxHashSet::default();
    let is_boundary = |at: usize| instrs.get(at + 1).is_some_and(continues_a_row);
    Graph::new::<Pam>(instrs, is_boundary, |Transfer { from, to, kind }| {
        let source = &instrs[from as usize];
        let is_in_row = kind == EdgeKind::Alternative && source.opcode().spec().flow == Flow::Retry;
        let fault = match instrs.get(to as usize) {
            Some(target) if continues_a_row(target) == is_in_row => return true,
            _ if is_in_row => {
                let message = format!("`{}` is followed by neither `retry` nor `trust`", mnemonic(source));
                Diagnostic::new(codes::BAD_ALTERNATIVE, message)
                    .help("its label names the clause to run now, not the next; a lone clause takes `try_single`")
            }
            Some(target) => stray(target),
            None => {
                let message = format!("control runs off the end of the predicate after `{}`", mnemonic(source));
                Diagnostic::new(codes::RUNS_OFF_THE_END, message)
                    .help("end the clause with `dealloc_proceed`, or its last goal with `dealloc_execute`")
            }
        };
        if refused.insert((from, to)) {
            report.add(from, fault);
        }
        false
    })
}

/// Each block is visited at most twice: inside a guard and outside.
pub(super) fn check_guards(instrs: &[Instr], graph: &Graph, report: &mut CodeReport) {
    let mut seen = vec![[false; 2]; graph.block_count()];
    let mut unexplored = vec![(BlockId::ENTRY, false)];
    'blocks: while let Some((block, mut in_guard)) = unexplored.pop() {
        if std::mem::replace(&mut seen[block.index()][usize::from(in_guard)], true) {
            continue;
        }
        for at in graph.instrs(block) {
            let instr = &instrs[at as usize];
            if let Some(fault) = misplaced(instr, in_guard) {
                report.add(at, fault);
                continue 'blocks;
            }
            in_guard &= !ends_a_guard(instr);
        }
        let opens = starts_a_guard(&instrs[graph.last(block) as usize]);
        let exits = graph.exits(block).iter();
        unexplored.extend(exits.map(|edge| (edge.to, in_guard || (opens && edge.kind == EdgeKind::Jump))));
    }
}

fn misplaced(instr: &Instr, in_guard: bool) -> Option<Diagnostic> {
    use Instr::*;
    let name = mnemonic(instr);
    let leaves = matches!(instr, Proceed | Execute { .. } | PamExecuteApply { .. } | PamSuspendFlat { .. });
    if in_guard && (leaves || starts_a_guard(instr)) {
        let message = format!("`{name}` comes before the clause's guard instruction");
        let help = "a clause that `try` names ends its guard with `guard_wait` or the like, even an empty guard";
        return Some(Diagnostic::new(codes::GUARD_LEFT_OPEN, message).help(help));
    }
    (!in_guard && ends_a_guard(instr)).then(|| {
        Diagnostic::new(codes::NO_OPEN_GUARD, format!("`{name}` is reached outside a guard"))
            .help("enter the clause by `try_single` or `try`, and give it one guard instruction")
    })
}
