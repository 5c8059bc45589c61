//! Verifies one predicate, and keeps what that proved for the VM.

use super::flow::Dataflow;
use super::report::{CodeReport, DAMAGED, Report, over_limit};
use super::{gam, lam, operands, pam, tables, wam};
use crate::instr::{Instr, Label, Var};
use crate::limits::MAX_INSTRUCTIONS;
use crate::{Code, Diagnostic, Machine, PredicateId, codes};

/// A predicate's instructions, and what holds before each on every path. A label must be one of the predicate's.
#[derive(Debug)]
pub struct VerifiedCode {
    instrs: Vec<Instr>,
    /// None for a machine whose rules need no data flow. Then only the instructions may be asked for.
    proof: Option<Proof>,
}

/// What a machine's rules find out.
#[derive(Debug)]
pub(super) struct Proof {
    pub flow: Dataflow,
    /// One for each instruction.
    pub contexts: Vec<Context>,
}

/// What is open before an instruction.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Context {
    pub frame_size: Option<u32>,
    pub catch_depth: u32,
}

impl VerifiedCode {
    fn proof(&self) -> &Proof {
        self.proof.as_ref().expect("this machine's rules analyse data flow")
    }

    pub fn instrs(&self) -> &[Instr] {
        &self.instrs
    }

    /// The registers and slots that may be read from `label` on, in order. Each is set on every path to it.
    ///
    /// This is a look-up at the entry, at a label's target, and after a branch, a choice instruction, `allocate` and
    /// each kind of call. Elsewhere it walks back from the next such place.
    pub fn live_at(&self, label: Label) -> impl Iterator<Item = Var> + use<> {
        self.proof().flow.live_before(label.0)
    }

    /// How many catch regions this predicate has open before `label`.
    pub fn catch_depth(&self, label: Label) -> u32 {
        self.proof().contexts[label.0 as usize].catch_depth
    }

    /// The slots of this predicate's environment, if it has one before `label`. Trimming does not change it.
    pub fn frame_size(&self, label: Label) -> Option<u32> {
        self.proof().contexts[label.0 as usize].frame_size
    }

    /// Of an unreachable instruction it is known only that its table rows and labels exist.
    pub fn is_reachable(&self, label: Label) -> bool {
        self.proof().flow.graph.is_reachable(label.0)
    }
}

/// None if, and only if, it reports an error. The module's tables are known to be in range.
pub(super) fn verify(id: PredicateId, report: &mut Report) -> Option<VerifiedCode> {
    let predicate = &report.module[id];
    let Some(code) = predicate.code.as_ref().filter(|code| !code.bytes.is_empty()) else {
        report.about_predicate(id, tables::no_code(report.module, id));
        return None;
    };
    let report = &mut CodeReport::new(id, report);
    let instrs = decode(code).map_err(|(at, fault)| report.add(at, fault)).ok()?;
    operands::check(&instrs, report);
    if !report.is_sound() {
        return None;
    }
    let proof = match predicate.machine {
        Machine::Wam => wam::verify(&instrs, report),
        Machine::Lam => lam::verify(&instrs, report),
        Machine::Gam => gam::verify(&instrs, report),
        Machine::Pam => pam::verify(&instrs, report),
    };
    report.is_sound().then_some(VerifiedCode { instrs, proof })
}

fn decode(code: &Code) -> Result<Vec<Instr>, (u32, Diagnostic)> {
    // An instruction takes at least a byte, so only long code needs counting before memory is spent on it.
    if code.bytes.len() > MAX_INSTRUCTIONS as usize {
        let count = code.instructions().count() as u64;
        if let Some(diagnostic) = over_limit(|| "the code".into(), "instruction", count, MAX_INSTRUCTIONS) {
            return Err((0, diagnostic));
        }
    }
    code.decode()
        .map_err(|error| (error.instruction, Diagnostic::new(codes::BAD_ENCODING, error.to_string()).help(DAMAGED)))
}
