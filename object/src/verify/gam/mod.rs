//! The rules of the GAM.
//!
//! Inside a clause every label leads forward, so one pass in order finds each mode that an instruction can run in,
//! and what holds there. It also follows that no code loops without applying a rule or pushing a choice point.

mod state;
mod step;

use super::code::Proof;
use super::report::CodeReport;
use crate::gam::Heading;
use crate::instr::{Instr, Label};
use crate::{Diagnostic, codes};
use rustc_hash::FxHashMap;
use state::{Mode, State};
use wam_syntax::Code;

/// There is an instruction, each is of this machine, and all operands are in range.
pub(super) fn verify(instrs: &[Instr], report: &mut CodeReport) -> Option<Proof> {
    let mut walk = Walk { instrs, report, at: 0, arriving: FxHashMap::default(), starts: vec![false; instrs.len()] };
    match Heading::of(instrs) {
        Some((heading, length)) => walk.predicate(&heading, length as u32),
        None => walk.fault(codes::MISPLACED_HEADING, "the code does not start with `planes`", "put `planes []` first"),
    }
    None
}

struct Walk<'a, 'r, 'm> {
    instrs: &'a [Instr],
    report: &'a mut CodeReport<'r, 'm>,
    at: u32,
    /// What earlier instructions pass to later ones, for each mode.
    arriving: FxHashMap<u32, [Option<State>; 4]>,
    /// Where a choice or a switch leads.
    starts: Vec<bool>,
}

impl Walk<'_, '_, '_> {
    fn fault(&mut self, code: Code, message: impl Into<String>, help: &str) {
        self.report.add(self.at, Diagnostic::new(code, message).help(help));
    }

    fn mnemonic(&self) -> &'static str {
        self.instrs[self.at as usize].opcode().spec().mnemonic
    }

    fn predicate(&mut self, heading: &Heading, first: u32) {
        let (arity, end) = (self.report.arity(), self.instrs.len() as u32);
        for &head in heading.planes.iter().flatten().flatten() {
            self.send(head, Mode::Head, State::new(arity, None));
        }
        self.at = first - 1;
        self.fall_through(Mode::Right, State::at_entry(arity));
        for at in first..end {
            self.at = at;
            self.note_starts(first);
        }
        for at in first..end {
            self.at = at;
            let is_alternative = self.instrs[at as usize].is_alternative();
            if is_alternative && (self.starts[at as usize] || self.arriving.contains_key(&at)) {
                let message = format!("`{}` is reached without backtracking", self.mnemonic());
                self.fault(codes::RETRY_WITHOUT_BACKTRACKING, message, "end the clause before it, or lead past it");
                self.arriving.remove(&at);
            }
            if is_alternative || self.starts[at as usize] {
                self.arrive(at, Mode::Right, State::at_entry(arity));
            }
            for (mode, state) in Mode::ALL.into_iter().zip(self.arriving.remove(&at).unwrap_or_default()) {
                if let Some(next) = state.and_then(|state| self.step(mode, state)) {
                    self.fall_through(mode, next);
                }
            }
        }
    }

    /// Checks the labels of a choice or a switch, and notes where they lead.
    fn note_starts(&mut self, first: u32) {
        let (instrs, at) = (self.instrs, self.at);
        let alternative = match &instrs[at as usize] {
            Instr::TryMeElse { alternative } | Instr::RetryMeElse { alternative } => Some(alternative.0),
            Instr::Try { .. } | Instr::Retry { .. } => Some(at + 1),
            _ => None,
        };
        if alternative.is_some_and(|label| !instrs.get(label as usize).is_some_and(Instr::is_alternative)) {
            let message = format!("the alternative of `{}` is no retry or trust instruction", self.mnemonic());
            self.fault(codes::BAD_ALTERNATIVE, message, "start it with one that updates or pops the choice point");
        }
        let instr = &instrs[at as usize];
        if instr.selects_clauses() && !matches!(instr, Instr::TryMeElse { .. } | Instr::RetryMeElse { .. }) {
            instr.each_operand(|mut operand| {
                operand.each_label(&mut |&mut Label(label)| {
                    if label < first || (label <= at && instrs[label as usize].is_switch()) {
                        self.leads_backward();
                    }
                    self.starts[label as usize] = true;
                });
            });
        }
    }

    fn leads_backward(&mut self) {
        let message = format!("a label of `{}` leads backward", self.mnemonic());
        self.fault(codes::BACKWARD_LABEL, message, "put the code that it names further down");
    }

    fn fall_through(&mut self, mode: Mode, state: State) {
        if self.at as usize + 1 == self.instrs.len() {
            let message = format!("control runs off the end after `{}`, {mode}", self.mnemonic());
            return self.fault(codes::RUNS_OFF_THE_END, message, "end the code with `end_of_clause` or `fail`");
        }
        self.arrive(self.at + 1, mode, state);
    }

    fn send(&mut self, Label(label): Label, mode: Mode, state: State) {
        if label <= self.at { self.leads_backward() } else { self.arrive(label, mode, state) }
    }

    fn arrive(&mut self, at: u32, mode: Mode, mut state: State) {
        if let Some(earlier) = self.arriving.entry(at).or_default()[mode as usize].take() {
            let mut report = |code, message, help| self.report.add(at, Diagnostic::new(code, message).help(help));
            if earlier.slots != state.slots {
                let message = "paths meet here with different environments";
                report(codes::FRAMES_DIFFER, message, "give each clause code of its own");
            } else if earlier.lacking.max(state.lacking) > Some(0) {
                let message = "a label stands among the arguments of a structure";
                report(codes::STRUCTURE_INTERRUPTED, message, "put it before the structure or after it");
            }
            state = state.meet(earlier);
        }
        self.arriving.entry(at).or_default()[mode as usize] = Some(state);
    }
}
