//! `.wbc` files, which give each clause as a term and as code, and leave the choice among clauses to the loader.

use super::Assembler;
use super::instructions::Body;
use super::operands::Operand;
use crate::codes::BAD_CLAUSE;
use crate::fault::{Fault, Parsed};
use crate::registers::reads_first;
use crate::stored::{self, Numbering};
use wam_object::instr::{Instr, Label, Var};
use wam_object::{Clause, Constant, Place, PredicateId, TermNode};
use wam_syntax::Span;

/// A predicate whose `clause` terms are being read.
pub(super) struct OpenPredicate {
    id: PredicateId,
    /// How many clauses are still to come, and where the file says so.
    missing: (u32, Span),
    clauses: Vec<(Vec<Instr>, Vec<Place>)>,
}

impl Assembler<'_> {
    pub(super) fn open_predicate(&mut self, id: PredicateId, count: Operand) -> Parsed<()> {
        let missing = (count.number(u32::MAX, "a number of clauses")?, count.span());
        self.open = Some(OpenPredicate { id, missing, clauses: Vec::new() });
        Ok(())
    }

    pub(super) fn byte_code_clause(&mut self, term: Operand, code: Operand) -> Parsed<()> {
        let Some(open) = self.open.as_mut().filter(|open| open.missing.0 > 0) else {
            return Err(Fault::new(BAD_CLAUSE, term.span(), "no `predicate` term announces this clause"));
        };
        open.missing.0 -= 1;
        let predicate = open.id;
        let flags = self.builder.predicate(predicate).flags;
        if flags.dynamic || flags.multifile || flags.public {
            let (_, nodes) = stored::clause(&mut self.builder, term.terms, term.id)?;
            let place = Some(self.place(term.span()));
            self.builder.module.clauses.push(Clause { predicate, place, nodes });
        }
        if !(flags.dynamic || flags.multifile) {
            self.translate(code);
            if self.body.has_labels() {
                return Err(Fault::new(BAD_CLAUSE, code.span(), "the code of a `clause` term cannot branch"));
            }
            let clause = (self.body.instrs.clone(), self.body.places.clone());
            if let Some(open) = &mut self.open {
                open.clauses.push(clause);
            }
        }
        Ok(())
    }

    /// Chains the clauses of the open predicate, if there is one.
    pub(super) fn close_predicate(&mut self) {
        let Some(OpenPredicate { id, missing: (missing, span), clauses }) = self.open.take() else { return };
        if missing > 0 {
            self.report(*Fault::new(BAD_CLAUSE, span, format!("{missing} of the clauses announced here are missing")));
        }
        let (place, mut body) = (self.place(span), Body::default());
        let row = self.builder.predicate(id);
        if row.flags.dynamic || row.flags.multifile {
            return;
        }
        // A clause that cuts expects the level in the register after its arguments.
        let functor = row.functor;
        let level = Var::X(self.builder.functor_parts(functor).arity as u16);
        if clauses.iter().any(|(instrs, _)| reads_first(instrs, level)) {
            body.push(Instr::GetChoice { level }, place);
        }
        let count = clauses.len();
        for (index, (instrs, places)) in clauses.into_iter().enumerate() {
            let alternative = Label((body.instrs.len() + 1 + instrs.len()) as u32);
            match (index == 0, index + 1 == count) {
                (true, true) => {}
                (true, false) => body.push(Instr::TryMeElse { alternative }, place),
                (false, false) => body.push(Instr::RetryMeElse { alternative }, place),
                (false, true) => body.push(Instr::TrustMe, place),
            }
            body.instrs.extend(instrs);
            body.places.extend(places);
        }
        if count == 0 {
            body.push(Instr::Fail, place);
        }
        self.builder.predicate(id).code = Some(body.encode());
    }

    /// The directive comes as a goal without code, so it becomes the one stored clause of `predicate`.
    pub(super) fn byte_code_directive(&mut self, predicate: PredicateId, goal: Operand) {
        let row = self.builder.predicate(predicate);
        row.flags.dynamic = true;
        let (functor, place) = (row.functor, row.place);
        let name = Constant::Atom(self.builder.functor_parts(functor).name);
        let mut nodes = vec![TermNode::Constant(self.builder.constant(name))];
        stored::flatten(&mut self.builder, goal.terms, goal.id, &mut Numbering::default(), &mut nodes);
        self.builder.module.clauses.push(Clause { predicate, place, nodes });
    }
}
