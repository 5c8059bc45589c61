//! Where control may go: never off the end, into `retry` and `trust` only by backtracking, and to no late `neck_cut`.

use super::{Wam, mnemonic, runs_a_predicate};
use crate::instr::{Flow, Instr};
use crate::verify::flow::{EdgeKind, Graph, Scratch, Transfer};
use crate::verify::report::CodeReport;
use crate::{Diagnostic, codes};
use rustc_hash::FxHashSet;

/// The graph leaves out the ways that are refused here, so that they cause no further errors.
pub(super) fn graph(instrs: &[Instr], report: &mut CodeReport) -> Graph {
    let resumptions = &resumptions(instrs)[..];
    if let Some(resumption) = resumptions[0] {
        let message = format!("the predicate starts with `{}`", mnemonic(&instrs[resumption as usize]));
        let help = "the first clause takes `try_me_else` or `try`; a single clause takes none";
        report.add(resumption, Diagnostic::new(codes::RETRY_WITHOUT_BACKTRACKING, message).help(help));
    }
    let mut refused = FxHashSet::default();
    // The VM asks what is live after each call, and every way into a resumption must be judged.
    let is_boundary = |at: usize| runs_a_predicate(&instrs[at]) || resumptions.get(at + 1).is_some_and(Option::is_some);
    Graph::new::<Wam>(instrs, is_boundary, |transfer| {
        let Transfer { from, to, kind } = transfer;
        let source = &instrs[from as usize];
        let backtracks = kind == EdgeKind::Alternative && !matches!(source, Instr::CatchSetup { .. });
        let fault = match resumptions.get(to as usize) {
            None => off_the_end(source, kind),
            // Whatever led to the `noop` has been judged by the instruction after it.
            Some(_) if matches!(source, Instr::Noop) => return true,
            Some(None) if backtracks => not_an_alternative(source, to, report),
            Some(&Some(resumption)) if !backtracks => stray_entry(instrs, transfer, resumption, report),
            Some(_) => return true,
        };
        if refused.insert((from, to)) {
            report.add(from, fault);
        }
        backtracks
    })
}

/// For each instruction, the `retry` or `trust` that it is, or that only `noop`s part it from.
fn resumptions(instrs: &[Instr]) -> Scratch<Option<u32>> {
    let mut found = Scratch::from_elem(None, instrs.len());
    let mut following = None;
    for (at, (instr, found)) in instrs.iter().zip(&mut found).enumerate().rev() {
        following = match instr {
            Instr::RetryMeElse { .. } | Instr::TrustMe | Instr::Retry { .. } | Instr::Trust { .. } => Some(at as u32),
            Instr::Noop => following,
            _ => None,
        };
        *found = following;
    }
    found
}

#[cold]
fn off_the_end(last: &Instr, kind: EdgeKind) -> Diagnostic {
    let message = format!("control runs off the end of the predicate after `{}`", mnemonic(last));
    Diagnostic::new(codes::RUNS_OFF_THE_END, message).help(match kind {
        EdgeKind::Alternative => "end the list of clauses with `trust`",
        EdgeKind::Next | EdgeKind::Jump => "end the clause with `proceed`, or its last goal with `execute`",
    })
}

#[cold]
fn not_an_alternative(source: &Instr, target: u32, report: &CodeReport) -> Diagnostic {
    let message = format!("the alternative of `{}` neither updates nor pops its choice point", mnemonic(source));
    let help = match source.opcode().spec().flow {
        Flow::Retry => "follow it with `retry`, or with `trust` for the last clause",
        _ => "start the alternative with `retry_me_else`, or with `trust_me` if it is the last",
    };
    Diagnostic::new(codes::BAD_ALTERNATIVE, message).also(report.locate(target), "backtracking resumes here").help(help)
}

#[cold]
fn stray_entry(instrs: &[Instr], transfer: Transfer, resumption: u32, report: &CodeReport) -> Diagnostic {
    let (source, target) = (mnemonic(&instrs[transfer.from as usize]), mnemonic(&instrs[resumption as usize]));
    let (way, help) = match transfer.kind {
        EdgeKind::Next => ("runs on into", "end the clause with `proceed` or `execute`"),
        EdgeKind::Jump => ("leads to", "put the label after that instruction, on the clause's own code"),
        EdgeKind::Alternative => ("has a handler that starts with", "remove it: a throw leaves no choice point to pop"),
    };
    let message = format!("`{source}` {way} `{target}`, which only backtracking may reach");
    Diagnostic::new(codes::RETRY_WITHOUT_BACKTRACKING, message)
        .also(report.locate(resumption), "this needs a choice point that was made for it")
        .help(help)
}

/// Refuses `neck_cut` and `get_level` wherever a `call` may have come first.
pub(super) fn check_cut_levels(instrs: &[Instr], graph: &Graph, report: &mut CodeReport) {
    let needs_level = |instr: &Instr| matches!(instr, Instr::NeckCut | Instr::GetLevel { .. });
    if !instrs.iter().any(needs_level) {
        return;
    }
    let mut earlier_call = vec![None; graph.block_count()];
    let calls = graph.reachable(instrs).filter(|(_, instr)| instr.opcode().spec().flow == Flow::Call);
    let mut unexplored: Vec<_> = calls.map(|(at, _)| (graph.block_of(at), at)).collect();
    while let Some((block, call)) = unexplored.pop() {
        for edge in graph.exits(block) {
            if earlier_call[edge.to.index()].is_none() {
                earlier_call[edge.to.index()] = Some(call);
                unexplored.push((edge.to, call));
            }
        }
    }
    for (at, instr) in graph.reachable(instrs).filter(|(_, instr)| needs_level(instr)) {
        if let Some(call) = earlier_call[graph.block_of(at).index()] {
            let message = format!("`{}` comes after a call, which loses the cut level", mnemonic(instr));
            let diagnostic = Diagnostic::new(codes::CUT_LEVEL_LOST, message)
                .also(report.locate(call), "the call")
                .help("save the level with `get_level Yn` before the first call, and cut with `cut Yn`");
            report.add(at, diagnostic);
        }
    }
}
