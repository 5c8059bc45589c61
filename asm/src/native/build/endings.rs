//! Supplies the returns and frame sizes that early listings leave out.

use super::{Builder, Line};
use crate::codes::IMPLIED_RETURN;
use crate::native::program::{Heading, UNSIZED};
use crate::registers::each_access;
use wam_object::PredicateId;
use wam_object::instr::{Flow, Instr, Var};
use wam_syntax::Diagnostic;

/// How many slots `lines` name.
pub(super) fn slots_used(lines: &[Line]) -> u32 {
    let mut slots = 0;
    for line in lines {
        each_access(&line.instr, |_, var| {
            if let Var::Y(slot) = var {
                slots = slots.max(u32::from(slot) + 1);
            }
        });
    }
    slots
}

fn starts_clause(instr: &Instr) -> bool {
    matches!(instr, Instr::RetryMeElse { .. } | Instr::TrustMe)
}

impl Builder<'_, '_> {
    /// A rule may end at `deallocate`, and a fact at its last argument. Other endings are for the verifier to refuse.
    pub(super) fn supply_returns(&mut self, lines: Vec<Line>) -> Vec<Line> {
        let mut complete = Vec::with_capacity(lines.len() + 1);
        let (mut lines, mut is_fact) = (lines.into_iter(), true);
        while let Some(line) = lines.next() {
            let flow = line.instr.opcode().spec().flow;
            is_fact = starts_clause(&line.instr) || flow == Flow::End || (is_fact && is_of_fact(&line.instr));
            // A `noop` before a retry or trust instruction belongs to the clause that these start.
            let mut rest = lines.as_slice().iter().map(|next| &next.instr).filter(|&next| *next != Instr::Noop);
            let starts_next = line.instr != Instr::Noop && rest.next().is_some_and(starts_clause);
            let ends_clause = flow == Flow::Next && (lines.len() == 0 || starts_next);
            let returns = ends_clause && (is_fact || line.instr == Instr::Deallocate);
            let site = line.site;
            complete.push(line);
            if returns {
                let note = Diagnostic::new(IMPLIED_RETURN, "this clause is taken to return after this instruction");
                self.texts.report(site, note.help("to say so, add `proceed`"));
                complete.push(Line { instr: Instr::Proceed, site, mark: None });
            }
        }
        complete
    }

    /// The code of a heading that shares its address with the next one.
    pub(super) fn alias(&mut self, block: usize, rows: &[Option<PredicateId>]) -> Vec<Line> {
        let arity = |block: usize| match self.program.blocks.get(block)?.heading {
            Heading::Predicate(name) => name.arity,
            _ => None,
        };
        let next = rows.get(block + 1).copied().flatten().filter(|_| arity(block) == arity(block + 1));
        let site = self.program.blocks[block].site;
        next.map(|callee| Line { instr: Instr::Execute { callee }, site, mark: None }).into_iter().collect()
    }

    /// Gives each bare `allocate` room for every slot. Beside those, the count of a `call` is the slots still needed
    /// for some authors and the arity for others, so it is kept only where it must be the former.
    pub(super) fn size_frames(&mut self, lines: &mut [Line]) {
        if !lines.iter().any(|line| line.instr == Instr::Allocate { slots: UNSIZED }) {
            return;
        }
        let size = slots_used(lines);
        let counts_slots = lines.iter().any(|line| match line.instr {
            Instr::Call { callee, slots: Some(count) } => count != self.arity(callee),
            _ => false,
        });
        for line in lines {
            match &mut line.instr {
                Instr::Allocate { slots: slots @ UNSIZED } => *slots = size,
                Instr::Call { slots, .. } => *slots = slots.filter(|&count| counts_slots && count <= size),
                _ => {}
            }
        }
    }
}

/// Whether `instr` can be part of a clause that has no body.
fn is_of_fact(instr: &Instr) -> bool {
    !matches!(instr, Instr::Allocate { .. } | Instr::Call { .. } | Instr::CatchSetup { .. })
}
