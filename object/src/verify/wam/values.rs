//! A register or slot is set before it is read, and a slot keeps its value while backtracking may need it.

use super::{Wam, mnemonic, runs_a_predicate};
use crate::instr::{Instr, Operand, Var};
use crate::verify::code::Context;
use crate::verify::flow::{Access, Bank, BlockId, Budget, Dataflow, EdgeKind, Effects, Exhausted, Onward, Seed, Use};
use crate::verify::report::{CodeReport, counted, predicate_name};
use crate::{Diagnostic, Module, codes};

/// A message lists at most this many registers.
const LISTED: usize = 4;

/// Code with its liveness, and what is open before each instruction.
#[derive(Clone, Copy)]
pub struct Analysed<'a> {
    pub instrs: &'a [Instr],
    pub flow: &'a Dataflow,
    pub contexts: &'a [Context],
}

/// Since when a register or slot has held nothing.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Unset {
    SinceEntry,
    /// Since the `call` or `allocate` with this number.
    Since(u32),
}

/// A read is of an unset value exactly if the value is live where it becomes unset. Only then are reads searched for.
pub fn check_reads(code: Analysed, budget: &mut Budget, report: &mut CodeReport) -> Result<(), Exhausted> {
    let Analysed { instrs, flow, contexts } = code;
    let live = |block, bank| flow.live_in(block).filter(move |vars| vars.bank() == bank);
    // A slot that is live at the entry, or after a misplaced `allocate`, has had its error from `frames`.
    let mut seeds = Vec::new();
    for vars in live(BlockId::ENTRY, Bank::Registers).map(|vars| vars.without_arguments(report.arity())) {
        if !vars.is_empty() {
            seeds.push(Seed { block: BlockId::ENTRY, vars, cause: Unset::SinceEntry });
        }
    }
    for edge in flow.graph.edges() {
        let at = flow.graph.last(edge.from);
        if let Some(bank) = edge.unsets.filter(|&bank| bank == Bank::Registers || has_frame(contexts, at + 1)) {
            seeds.extend(live(edge.to, bank).map(|vars| Seed { block: edge.to, vars, cause: Unset::Since(at) }));
        }
    }
    let mut reads = Vec::new();
    flow.spread(seeds, budget, |access, since| {
        if access.kind == Use::Read && (access.vars.bank() == Bank::Registers || has_frame(contexts, access.at)) {
            reads.push((access, since));
        }
        Onward::Ends
    })?;
    reads.sort_by_key(|&(access, since)| (access.at, since, access.vars));
    for alike in reads.chunk_by(|a, b| (a.0.at, a.1) == (b.0.at, b.1)).take(report.room()) {
        let (Access { at, .. }, since) = alike[0];
        let vars = alike.iter().flat_map(|(access, _)| access.vars.vars());
        report.add(at, unset_read(instrs, at, vars, since, report));
    }
    Ok(())
}

fn has_frame(contexts: &[Context], at: u32) -> bool {
    contexts[at as usize].frame_size.is_some()
}

fn unset_read(
    instrs: &[Instr],
    at: u32,
    vars: impl Iterator<Item = Var>,
    since: Unset,
    report: &CodeReport,
) -> Diagnostic {
    let (module, instr) = (report.module, &instrs[at as usize]);
    let mut names: Vec<_> = vars.take(LISTED + 1).map(|var| name(var, instr, module)).collect();
    let (they_are, them) = if names.len() == 1 { ("it is", "it") } else { ("they are", "them") };
    if let Some(beyond) = names.get_mut(LISTED) {
        *beyond = "more".into();
    }
    let names = match names.split_last() {
        Some((last, earlier @ [_, ..])) => format!("{} and {last}", earlier.join(", ")),
        _ => names.concat(),
    };
    let (reads, is_call) = match *instr {
        Instr::Call { callee, .. } | Instr::Execute { callee } | Instr::CallBuiltin { callee } => {
            (format!("`{}` passes {names} to {}", mnemonic(instr), predicate_name(module, callee)), true)
        }
        _ => (format!("`{}` reads {names}", mnemonic(instr)), false),
    };
    let not_set = format!("{reads}, but {they_are} not set on every path to here");
    match since {
        Unset::SinceEntry if is_call => {
            Diagnostic::new(codes::ARGUMENT_UNSET, not_set).help(format!("load {them} with a `put_` instruction first"))
        }
        Unset::SinceEntry => Diagnostic::new(codes::REGISTER_UNSET, not_set).help(format!(
            "this predicate receives {}; a variable's first occurrence takes a `_variable` instruction, not `_value`",
            counted(report.arity(), "argument")
        )),
        Unset::Since(cause) if matches!(instrs[cause as usize], Instr::Allocate { .. }) => {
            Diagnostic::new(codes::SLOT_UNSET, not_set)
                .also(report.locate(cause), "slots start unset here")
                .help("a variable's first occurrence takes a `_variable` instruction, not `_value`")
        }
        Unset::Since(call) => {
            Diagnostic::new(codes::LOST_IN_CALL, format!("{reads}, but an earlier call destroyed {them}"))
                .also(report.locate(call), "no register survives this call")
                .help(match is_call {
                    true => "load every argument again after a call, from Y slots if need be",
                    false => "keep a value that must outlast a call in a Y slot",
                })
        }
    }
}

/// The name of `var` in a listing of `instr`.
pub(super) fn name(var: Var, instr: &Instr, module: &Module) -> String {
    match var {
        Var::Y(slot) => format!("Y{}", slot + 1),
        Var::X(register) => {
            let mut is_argument = u32::from(register) < Wam::arguments_read(instr, module);
            instr.each_operand(|operand| {
                is_argument |= matches!(operand, Operand::ReadArg(x) | Operand::WriteArg(x) if x.0 == register);
            });
            format!("{}{}", if is_argument { 'A' } else { 'X' }, register + 1)
        }
    }
}

/// Backtracking does not restore slots. One that a choice point may need would be left pointing at freed heap.
pub(super) fn check_overwrites(code: Analysed, budget: &mut Budget, report: &mut CodeReport) -> Result<(), Exhausted> {
    let Analysed { instrs, flow, contexts } = code;
    if !flow.accesses().touch_slots() {
        return Ok(());
    }
    let mut seeds = Vec::new();
    for edge in flow.graph.edges() {
        if edge.kind == EdgeKind::Alternative || runs_a_predicate(&instrs[flow.graph.last(edge.from) as usize]) {
            for vars in flow.live_in(edge.to).filter(|vars| vars.bank() == Bank::Slots) {
                seeds.extend(flow.graph.exits(edge.from).iter().map(|exit| Seed { block: exit.to, vars, cause: () }));
            }
        }
    }
    flow.spread(seeds, budget, |access, ()| {
        if access.kind == Use::Read {
            return Onward::Holds;
        }
        for var in access.vars.vars().filter(|_| has_frame(contexts, access.at)) {
            let slot = name(var, &instrs[access.at as usize], report.module);
            let message =
                format!("{slot} is overwritten, but backtracking may return to code that reads its old value");
            let help = "put the new value in a slot of its own: backtracking restores registers, but not slots";
            report.add(access.at, Diagnostic::new(codes::SLOT_OVERWRITTEN, message).help(help));
        }
        Onward::Ends
    })
}
