//! Opens and closes two-armed branches, and makes the variables of both arms agree where they meet.

use super::emitter::Emitter;
use super::step::{Action, Arg, Chunk, Class, MOVE, Mark, Step, Virtual};
use super::tree::Node;
use smallvec::smallvec;
use std::collections::BTreeMap;
use wam_object::Place;
use wam_object::instr::Opcode;
use wam_syntax::VarId;

/// A construct of more nodes than this gets its variables before it starts. Setting each of them in every arm that
/// lacks it would make the code quadratic in size.
const LARGE_BRANCH: usize = 2048;

/// How control gets to the second arm.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Resume {
    Jump,
    Backtrack,
    Catch,
}

/// An open branch, with the state that both of its arms start in.
pub struct Fork {
    pub alternative: Mark,
    construct: Node,
    resume: Resume,
    chunk: Chunk,
    at_neck: bool,
    place: Option<Place>,
    bound_count: usize,
    /// Registers from this one on are set inside the branch.
    first_inside: Virtual,
    /// The first arm and the label that it jumps to, if control leaves it at its end.
    first: Option<(ArmEnd, Mark)>,
}

struct ArmEnd {
    /// The number of the step that follows the arm's own.
    position: usize,
    chunk: Chunk,
    at_neck: bool,
    place: Option<Place>,
    /// What the arm has set that the code after the branch may need.
    values: BTreeMap<VarId, Virtual>,
}

impl Emitter<'_> {
    pub fn prepare_branch(&mut self, construct: Node, last: bool) {
        let tree = self.tree;
        if last || tree.size(construct) <= LARGE_BRANCH || self.prepared_until.is_some_and(|end| construct < end) {
            return;
        }
        self.prepared_until = Some(tree.end(construct));
        for (node, var) in tree.variables(construct) {
            if self.is_unset(var) && tree.occurs_after(var, node) {
                self.variable(var);
            }
        }
    }

    pub fn fork(&mut self, construct: Node, resume: Resume) -> Fork {
        self.at_neck &= resume == Resume::Jump;
        Fork {
            alternative: self.mark(),
            construct,
            resume,
            chunk: self.chunk,
            at_neck: self.at_neck,
            place: self.place,
            bound_count: self.bound_count(),
            first_inside: self.next_virtual(),
            first: None,
        }
    }

    /// Reuses a choice point that has only just been popped.
    pub fn push_choice(&mut self, alternative: Arg) {
        let popped = self.draft.steps.pop_if(|step| step.is(Opcode::TrustMe));
        self.emit(if popped.is_some() { Opcode::RetryMeElse } else { Opcode::TryMeElse }, [alternative]);
    }

    fn end_arm(&mut self, fork: &Fork) -> Option<ArmEnd> {
        let tree = self.tree;
        let values = self.unbind(fork.bound_count).filter(|&(var, _)| tree.occurs_after(var, fork.construct)).collect();
        let Emitter { chunk, at_neck, place, .. } = *self;
        self.reachable.then_some(ArmEnd { position: self.draft.steps.len(), chunk, at_neck, place, values })
    }

    pub fn second_arm(&mut self, fork: &mut Fork) {
        if let Some(end) = self.end_arm(fork) {
            let join = self.mark();
            self.emit(Opcode::Jump, [Arg::Mark(join)]);
            fork.first = Some((end, join));
        }
        (self.chunk, self.at_neck, self.place) = (fork.chunk, fork.at_neck, fork.place);
        self.label(fork.alternative);
        if fork.resume == Resume::Backtrack {
            self.emit(Opcode::TrustMe, []);
        }
    }

    pub fn join(&mut self, mut fork: Fork) {
        let second = self.end_arm(&fork);
        let first = fork.first.take().map(|(end, join)| {
            self.label(join);
            end
        });
        match (first, second) {
            (Some(first), Some(second)) => self.merge([first, second], fork.first_inside),
            (Some(only), None) | (None, Some(only)) => {
                (self.chunk, self.at_neck) = (only.chunk, only.at_neck);
                only.values.into_iter().for_each(|(var, value)| self.bind(var, value));
            }
            (None, None) => {}
        }
    }

    /// Ends each arm by putting every variable that either has set in one register that they share.
    fn merge(&mut self, arms: [ArmEnd; 2], first_inside: Virtual) {
        self.at_neck = arms.iter().all(|arm| arm.at_neck);
        if arms[0].chunk != arms[1].chunk {
            self.start_chunk();
        }
        for &var in arms.iter().flat_map(|arm| arm.values.keys()) {
            if !self.is_unset(var) {
                continue;
            }
            let merged = self.fresh(Class::Merged);
            self.bind(var, merged);
            for arm in &arms {
                let (opcode, from, to) = match arm.values.get(&var) {
                    Some(&value) => (MOVE, value, merged),
                    None => (Opcode::PutVariable, merged, self.fresh(Class::Register)),
                };
                if opcode == MOVE && from >= first_inside {
                    self.draft.facts[from].heir.get_or_insert(merged);
                }
                let args = smallvec![Arg::Virtual(from), Arg::Virtual(to)];
                let step = Step { action: Action::Do(opcode), args, chunk: arm.chunk, place: arm.place };
                self.insertions.push((arm.position, step));
            }
        }
    }
}
