//! Environments and catch regions: opened before use, closed before returning, and the same on all paths.

use super::mnemonic;
use crate::instr::{Instr, Var};
use crate::limits::MAX_CATCH_DEPTH;
use crate::verify::code::Context;
use crate::verify::flow::{Access, Accesses, Bank, BlockId, EdgeKind, Graph, Queue, Scratch};
use crate::verify::report::{CodeReport, counted, over_limit};
use crate::{Diagnostic, codes};
use rustc_hash::FxHashSet;
use std::cmp::Reverse;

#[derive(Clone, Copy)]
enum Frame {
    Absent,
    /// Absent since the `deallocate` with this number.
    Popped(u32),
    Present {
        slots: u32,
        allocated_at: u32,
    },
    /// After an error. It suits every instruction, so that one slip gets one message.
    Unknown,
}

#[derive(Clone, Copy)]
struct State {
    frame: Frame,
    /// None after an error.
    catch_depth: Option<u32>,
}

/// Returns what is open before each instruction.
pub fn check(instrs: &[Instr], graph: &Graph, accesses: &Accesses, report: &mut CodeReport) -> Vec<Context> {
    let mut checker = Checker { report, missing_slots: FxHashSet::default(), bad_joins: FxHashSet::default() };
    let mut contexts = vec![Context::default(); instrs.len()];
    // The state in which each block was first reached, and from which instruction.
    let arrivals: &mut [Option<(State, Option<u32>)>] = &mut Scratch::from_elem(None, graph.block_count());
    arrivals[0] = Some((State { frame: Frame::Absent, catch_depth: Some(0) }, None));
    let mut unexplored = Queue::new();
    unexplored.push(Reverse(BlockId::ENTRY));
    while let Some(Reverse(block)) = unexplored.pop() {
        let Some((mut state, _)) = arrivals[block.index()] else { continue };
        let mut before_last = state;
        let mut uses = if accesses.touch_slots() { accesses.within(graph.instrs(block)) } else { &[] };
        for at in graph.instrs(block) {
            while let Some((access, later)) = uses.split_first().filter(|(access, _)| access.at == at) {
                if access.vars.bank() == Bank::Slots {
                    checker.use_slot(access, &mut state.frame);
                }
                uses = later;
            }
            contexts[at as usize] =
                Context { frame_size: state.frame.size(), catch_depth: state.catch_depth.unwrap_or(0) };
            before_last = state;
            state.frame = checker.step_frame(at, &instrs[at as usize], state.frame);
            state.catch_depth = state.catch_depth.and_then(|depth| checker.step_catch(at, &instrs[at as usize], depth));
        }
        let last = graph.last(block);
        for edge in graph.exits(block) {
            let state = if edge.kind == EdgeKind::Alternative { before_last } else { state };
            match arrivals[edge.to.index()] {
                Some(first) => checker.join(graph.first(edge.to), first, (state, last)),
                None => {
                    arrivals[edge.to.index()] = Some((state, Some(last)));
                    unexplored.push(Reverse(edge.to));
                }
            }
        }
    }
    contexts
}

impl Frame {
    fn size(self) -> Option<u32> {
        match self {
            Frame::Present { slots, .. } => Some(slots),
            Frame::Absent | Frame::Popped(_) | Frame::Unknown => None,
        }
    }

    fn describe(self) -> String {
        self.size().map_or("no environment".into(), |slots| format!("an environment of {}", counted(slots, "slot")))
    }
}

struct Checker<'a, 'r, 'm> {
    report: &'a mut CodeReport<'r, 'm>,
    /// What has been reported: each `allocate` with a slot that it lacks, and each join.
    missing_slots: FxHashSet<(u32, u16)>,
    bad_joins: FxHashSet<u32>,
}

impl Checker<'_, '_, '_> {
    fn use_slot(&mut self, access: &Access, frame: &mut Frame) {
        let Some(Var::Y(slot)) = access.vars.vars().next() else { return };
        let number = u32::from(slot) + 1;
        match *frame {
            Frame::Present { slots, allocated_at } => {
                if number > slots && self.missing_slots.insert((allocated_at, slot)) {
                    let message =
                        format!("Y{number} lies outside the environment, which has {}", counted(slots, "slot"));
                    let diagnostic = Diagnostic::new(codes::SLOT_OUTSIDE_FRAME, message)
                        .also(self.report.locate(allocated_at), "the environment is made here")
                        .help(format!("allocate at least {}", counted(number, "slot")));
                    self.report.add(access.at, diagnostic);
                }
            }
            Frame::Absent | Frame::Popped(_) => {
                let message = format!("Y{number} is a slot of the environment, but there is none");
                *frame = self.no_frame(access.at, *frame, Diagnostic::new(codes::NO_FRAME, message));
            }
            Frame::Unknown => {}
        }
    }

    fn no_frame(&mut self, at: u32, frame: Frame, diagnostic: Diagnostic) -> Frame {
        let (related, advice) = match frame {
            Frame::Popped(popped_at) => {
                (self.report.locate(popped_at), "`deallocate` once, after the environment's last use")
            }
            _ => (None, "start the clause with `allocate`"),
        };
        let help = match diagnostic.code {
            codes::CALL_WITHOUT_FRAME => format!("{advice}; or use `execute`, if this is the last goal"),
            _ => advice.into(),
        };
        self.report.add(at, diagnostic.also(related, "the environment is popped here").help(help));
        Frame::Unknown
    }

    fn step_frame(&mut self, at: u32, instr: &Instr, frame: Frame) -> Frame {
        let mut still_open = |code, message: String, allocated_at, help| {
            let made = self.report.locate(allocated_at);
            self.report.add(at, Diagnostic::new(code, message).also(made, "the environment is made here").help(help));
            Frame::Unknown
        };
        match (instr, frame) {
            (_, Frame::Unknown) => frame,
            (Instr::Allocate { .. }, Frame::Present { allocated_at, .. }) => {
                let message = "`allocate` while an environment is already open".into();
                still_open(codes::NESTED_FRAME, message, allocated_at, "make one environment with room for all slots")
            }
            (
                Instr::Proceed | Instr::Execute { .. } | Instr::PamExecuteApply { .. },
                Frame::Present { allocated_at, .. },
            ) => {
                let message = format!("`{}` leaves the clause with its environment still open", mnemonic(instr));
                still_open(codes::FRAME_LEFT_OPEN, message, allocated_at, "put `deallocate` before it")
            }
            (&Instr::Allocate { slots }, _) => Frame::Present { slots, allocated_at: at },
            (Instr::Deallocate, Frame::Present { .. }) => Frame::Popped(at),
            (_, Frame::Present { .. }) => frame,
            (Instr::Deallocate | Instr::Trim { .. }, _) => {
                let message = format!("`{}` needs an environment, but there is none", mnemonic(instr));
                self.no_frame(at, frame, Diagnostic::new(codes::NO_FRAME, message))
            }
            (Instr::Call { .. } | Instr::PamCallApply { .. } | Instr::PamMetaCall { .. }, _) => {
                let message = "`call` without an environment would lose this clause's return address";
                self.no_frame(at, frame, Diagnostic::new(codes::CALL_WITHOUT_FRAME, message))
            }
            _ => frame,
        }
    }

    fn step_catch(&mut self, at: u32, instr: &Instr, depth: u32) -> Option<u32> {
        let fault = match (instr, depth) {
            (Instr::CatchSetup { .. }, _) => {
                match over_limit(|| "the clause".into(), "open catch region", u64::from(depth) + 1, MAX_CATCH_DEPTH) {
                    Some(fault) => fault,
                    None => return Some(depth + 1),
                }
            }
            (Instr::CatchCleanup, 1..) => return Some(depth - 1),
            (Instr::CatchCleanup, 0) => {
                Diagnostic::new(codes::NO_CATCH_REGION, "`catch_cleanup` has no region to close")
                    .help("pair it with a `catch_setup`; a handler starts with its region already closed")
            }
            (Instr::Proceed | Instr::Execute { .. }, 1..) => {
                let message = format!("`{}` leaves the clause with a catch region still open", mnemonic(instr));
                Diagnostic::new(codes::CATCH_LEFT_OPEN, message)
                    .help("`call` the guarded goal, then close the region with `catch_cleanup`")
            }
            (Instr::NeckCut, 1..) => {
                Diagnostic::new(codes::CUT_IN_CATCH, "`neck_cut` would cut away the open catch region")
                    .help("cut before `catch_setup` or after `catch_cleanup`; inside, use `get_choice` and `cut`")
            }
            _ => return Some(depth),
        };
        self.report.add(at, fault);
        None
    }

    /// Compares a way into instruction `at` with the first. Each is a state and the instruction that it comes from.
    fn join(&mut self, at: u32, (first, first_from): (State, Option<u32>), (other, other_from): (State, u32)) {
        let is_known = |state: State| !matches!(state.frame, Frame::Unknown);
        let (code, one, another, help) = match (first.catch_depth, other.catch_depth) {
            _ if is_known(first) && is_known(other) && first.frame.size() != other.frame.size() => {
                let help = "`allocate` before the paths part, or `deallocate` before they meet";
                (codes::FRAMES_DIFFER, first.frame.describe(), other.frame.describe(), help)
            }
            (Some(one), Some(another)) if one != another => {
                let describe = |depth| counted(depth, "open catch region");
                (codes::CATCH_DEPTHS_DIFFER, describe(one), describe(another), "close the region before the paths meet")
            }
            _ => return,
        };
        if self.bad_joins.insert(at) {
            let diagnostic =
                Diagnostic::new(code, format!("one path comes here with {one}, and another with {another}"))
                    .also(first_from.and_then(|from| self.report.locate(from)), format!("from here with {one}"))
                    .also(self.report.locate(other_from), format!("from here with {another}"))
                    .help(help);
            self.report.add(at, diagnostic);
        }
    }
}
