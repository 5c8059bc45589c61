//! Nondeterminate steps: finding a candidate in a stable box, and splitting it off.
//!
//! A guard is split by copying. The top box needs no copy: its other half is a WAM choice point.

use super::{Field, Kind, Node};
use crate::machines::pam::code::Guard;
use crate::machines::pam::{Next, Worker};
use crate::store::{Cell, Result};

/// An alternative, or a goal whose first clause stands for one.
fn is_candidate(node: Node) -> bool {
    match (node.kind(), node.guard()) {
        (Kind::Clauses, guard) => guard.is_some(),
        (Kind::And, Some(Guard::Wait)) => node.is_solved(),
        (Kind::And, Some(Guard::Cut)) => node.is_solved() && node.is_empty(Field::PREVIOUS),
        _ => false,
    }
}

/// The and-box that holds a candidate's call.
fn holder(candidate: Node) -> Option<Node> {
    if candidate.kind() == Kind::And { candidate.parent() } else { candidate.owner() }
}

impl Worker<'_> {
    /// The leftmost candidate below the current box, or under the innermost rule a deeper one beside it.
    pub(super) fn candidate(&self) -> Option<Node> {
        let mut best = self.current.subtree().skip(1).find(|&node| is_candidate(node))?;
        if best.guard() == Some(Guard::Cut) || self.pam.splits_leftmost.get() {
            return Some(best);
        }
        while let Some(holder) = holder(best).filter(|holder| holder.number(Field::CHOICES) > 0) {
            let next = |node: &Node| node.node(Field::FIRST).or_else(|| node.after(holder));
            let is_deeper = |&node: &Node| {
                is_candidate(node) && node.guard() == Some(Guard::Wait) && self::holder(node) != Some(holder)
            };
            let Some(deeper) = std::iter::successors(best.after(holder), next).find(is_deeper) else { break };
            best = deeper;
        }
        Some(best)
    }

    pub(super) fn split(&mut self, candidate: Node) -> Result<Next> {
        self.note("split", candidate)?;
        let holder = holder(candidate).unwrap_or(self.top);
        if candidate.guard() == Some(Guard::Cut) {
            return self.keep_only(candidate).map(|()| Next::Idle);
        }
        if holder == self.top {
            self.machine.store.push_choice(self.routines.other_half, &[holder.cell(), candidate.cell()], 0)?;
            return self.keep_only(candidate).map(|()| Next::Idle);
        }
        let next = if holder == self.current { self.leave()? } else { Next::Idle };
        let copy = self.copy_beside(holder, candidate)?;
        // The copy is woken last, and so runs first.
        self.discard(candidate)?;
        self.keep_only(copy).map(|()| next)
    }

    fn keep_only(&mut self, candidate: Node) -> Result<()> {
        if candidate.kind() == Kind::And {
            self.cut_right_of(candidate)?;
            while let Some(sibling) = candidate.node(Field::PREVIOUS) {
                self.remove(sibling)?;
            }
        } else {
            self.put(candidate, Field::TO, Cell::int((candidate.number(Field::FROM) + 1).into()))?;
        }
        self.wake(candidate)
    }

    pub(in crate::machines::pam) fn discard(&mut self, candidate: Node) -> Result<()> {
        if let Some(choice) = candidate.owner().filter(|_| candidate.kind() == Kind::And) {
            self.remove(candidate)?;
            return self.wake(choice);
        }
        self.put(candidate, Field::FROM, Cell::int((candidate.number(Field::FROM) + 1).into()))?;
        self.wake(candidate)
    }
}
