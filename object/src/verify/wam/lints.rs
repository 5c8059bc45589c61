//! Warnings about code that is safe here, but almost surely wrong.

use super::mnemonic;
use super::values::name;
use crate::instr::{Flow, Instr, Var, X};
use crate::verify::flow::{Bank, BlockId, Budget, Dataflow, Graph, Onward, Scratch, Seed, Transfer, Use, VarSet};
use crate::verify::report::{CodeReport, counted};
use crate::{Diagnostic, codes};
use rustc_hash::FxHashSet;

/// The code has no errors.
pub(super) fn check(instrs: &[Instr], flow: &Dataflow, budget: &mut Budget, report: &mut CodeReport) {
    unreachable_code(instrs, &flow.graph, report);
    unread_arguments(instrs, flow, budget, report);
    if flow.accesses().touch_slots() {
        trimmed_slots(instrs, flow, report);
        unsafe_variables(instrs, flow, report);
    }
}

fn unreachable_code(instrs: &[Instr], graph: &Graph, report: &mut CodeReport) {
    if (0..graph.instruction_count()).all(|at| graph.is_reachable(at)) {
        return;
    }
    let mut is_excused: Vec<bool> = (0..graph.instruction_count()).map(|at| graph.is_reachable(at)).collect();
    // Compilers finish a clause as usual after a goal that never succeeds.
    let dead_ends = (1..).zip(instrs).filter(|(_, instr)| matches!(instr, Instr::Fail | Instr::Throw | Instr::Halt));
    let mut unexplored: Vec<u32> = dead_ends.map(|(next, _)| next).collect();
    while let Some(at) = unexplored.pop() {
        if let Some(excused @ false) = is_excused.get_mut(at as usize) {
            *excused = true;
            Transfer::each(&instrs[at as usize], at, |transfer| unexplored.push(transfer.to));
        }
    }
    let mut unexcused = (0..).zip(instrs).filter(|&(at, _)| !is_excused[at as usize]);
    if let Some((at, instr)) = unexcused.find(|(_, instr)| !matches!(instr, Instr::Noop)) {
        let diagnostic = Diagnostic::new(codes::UNREACHABLE, format!("nothing leads to this `{}`", mnemonic(instr)))
            .help("remove it; or, if it starts a clause, chain the clauses with `try_me_else` and `trust_me`");
        report.add(at, diagnostic);
    }
}

fn unread_arguments(instrs: &[Instr], flow: &Dataflow, budget: &mut Budget, report: &mut CodeReport) {
    let seeds = VarSet::arguments(report.arity()).map(|vars| Seed { block: BlockId::ENTRY, vars, cause: () });
    let mut overwrites = Vec::new();
    // What was found before the budget ran out is still true, and a warning is no reason to refuse code.
    let _ = flow.spread(seeds.collect::<Scratch<_>>(), budget, |access, ()| {
        if access.kind == Use::Write {
            overwrites.extend(access.vars.vars().map(|var| (access.at, var)));
        }
        Onward::Ends
    });
    overwrites.sort_unstable();
    let reads_input = flow.live_in(BlockId::ENTRY).next().is_some();
    for (at, var) in overwrites {
        let (Var::X(register) | Var::Y(register)) = var;
        let (writer, number) = (mnemonic(&instrs[at as usize]), register + 1);
        if !reads_input {
            let message = format!("this predicate never reads its input, and `{writer}` overwrites argument {number}");
            let help = "match arguments with `get_` and `unify_` instructions; `put_` and `set_` only build terms";
            return report.add(at, Diagnostic::new(codes::INPUT_IGNORED, message).help(help));
        }
        let message = format!("`{writer}` overwrites argument {number} before this clause has read it");
        let help = format!(
            "A{number} and X{number} are one register: read it first, or use another. \
             `get_variable X{number}, A{number}` marks the argument as unused"
        );
        report.add(at, Diagnostic::new(codes::ARGUMENT_OVERWRITTEN, message).help(help));
    }
}

/// The slots that instruction `at` reads or writes.
fn slots_used(flow: &Dataflow, at: u32) -> impl Iterator<Item = u16> {
    let accesses = flow.accesses().within(at..at + 1).iter().filter(|access| access.vars.bank() == Bank::Slots);
    accesses.flat_map(|access| access.vars.vars()).map(|(Var::X(slot) | Var::Y(slot))| slot)
}

/// The last two warnings follow a clause as it is written, down to an instruction like this.
fn ends_clause(instr: &Instr) -> bool {
    matches!(instr, Instr::Deallocate) || matches!(instr.opcode().spec().flow, Flow::End | Flow::Retry)
}

fn trimmed_slots(instrs: &[Instr], flow: &Dataflow, report: &mut CodeReport) {
    // The fewest slots kept so far, and by which instruction.
    let mut trimmed: Option<(u32, u32)> = None;
    for (at, instr) in flow.graph.reachable(instrs) {
        if let Some((kept, trimmed_at)) = trimmed
            && let Some(slot) = slots_used(flow, at).find(|&slot| u32::from(slot) >= kept)
        {
            let slot_name = name(Var::Y(slot), instr, report.module);
            let message = format!("{slot_name} is used after the environment was trimmed to {}", counted(kept, "slot"));
            let diagnostic = Diagnostic::new(codes::SLOT_TRIMMED, message)
                .also(report.locate(trimmed_at), "trimmed here")
                .help(format!("keep at least {} there, or give longer-lived slots lower numbers", slot + 1));
            report.add(at, diagnostic);
            trimmed = None;
        }
        match *instr {
            Instr::Trim { slots } | Instr::Call { slots: Some(slots), .. } => {
                trimmed = trimmed.filter(|&(kept, _)| kept <= slots).or(Some((slots, at)));
            }
            _ if ends_clause(instr) => trimmed = None,
            _ => {}
        }
    }
}

/// In the classic WAM, `put_variable Yn` makes a variable inside the environment, which the last goal outlives.
fn unsafe_variables(instrs: &[Instr], flow: &Dataflow, report: &mut CodeReport) {
    let mut in_frame = FxHashSet::default();
    for (at, instr) in flow.graph.reachable(instrs) {
        match *instr {
            Instr::PutVariable { var: Var::Y(slot), .. } => {
                in_frame.insert(slot);
            }
            Instr::PutValue { var: var @ Var::Y(slot), arg } => {
                if in_frame.contains(&slot) && is_for_last_goal(instrs, &flow.graph, at, arg, report) {
                    in_frame.remove(&slot);
                    let slot = name(var, instr, report.module);
                    let message =
                        format!("{slot} may be an unbound variable of the environment that the last goal pops");
                    let help = "use `put_unsafe_value`: this VM does not need it, but other WAMs do";
                    report.add(at, Diagnostic::new(codes::UNSAFE_VARIABLE, message).help(help));
                }
            }
            _ if in_frame.is_empty() => {}
            _ if ends_clause(instr) => in_frame = FxHashSet::default(),
            // Any other use may have bound the variable or moved it to the heap.
            _ => slots_used(flow, at).for_each(|slot| _ = in_frame.remove(&slot)),
        }
    }
}

fn is_for_last_goal(instrs: &[Instr], graph: &Graph, at: u32, X(register): X, report: &CodeReport) -> bool {
    match instrs[graph.last(graph.block_of(at)) as usize] {
        Instr::Execute { callee } => u32::from(register) < report.module.indicator(callee).arity,
        _ => false,
    }
}
