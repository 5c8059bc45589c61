//! Templates that inspect terms: type tests, the standard order, and `arg/3`.

use super::emitter::*;
use super::integers::condition;
use crate::ir::{Exit, Loc, Op, Operand};
use crate::store::{Atom, Cell, Functor, Tag};
use dynasmrt::{DynamicLabel, DynasmApi, DynasmLabelApi};
use wam_object::instr::{Relation, TermType};

impl<'a> Emitter<'a> {
    pub fn type_test(&mut self, class: TermType, subject: Loc, exit: Exit) {
        let (term, exit) = (self.changeable(subject, RAX), self.exit(exit));
        match class {
            TermType::Var => self.expect_unbound(term, exit),
            TermType::Nonvar => self.dereference(term, exit),
            _ => {
                self.dereference(term, exit);
                // `bt` takes its bit number modulo 32, so the set of tags is repeated for the two bits above them.
                let tags = u32::from_le_bytes([Tag::set_of(class); 4]);
                asm!(self; mov ecx, tags as i32; bt ecx, Rd(term); jnc =>exit);
            }
        }
    }

    pub fn may_unify(&mut self, subject: Loc, key: Cell, exit: Exit) {
        let (term, exit, done) = (self.changeable(subject, RAX), self.exit(exit), self.label());
        self.dereference(term, done);
        match Functor::of_key(key) {
            None => self.compare_constant(term, key.bits(), RCX),
            Some(Functor::LIST) => self.test_tag(term, Tag::List, RCX),
            Some(_) => {
                self.test_tag(term, Tag::Struct, RDX);
                self.constant(RCX, key.bits());
                asm!(self; jnz =>exit; cmp rcx, [rdx]);
            }
        }
        asm!(self; jne =>exit; =>done);
    }

    /// The register that holds an operand, dereferenced.
    fn dereferenced(&mut self, operand: Operand, spare: Gpr) -> Gpr {
        let Operand::At(loc) = operand else {
            self.set(Place::Register(spare), operand, spare);
            return spare;
        };
        let (term, done) = (self.changeable(loc, spare), self.label());
        self.dereference(term, done);
        self.place(done);
        term
    }

    /// Compares two dereferenced cells as small integers, or goes to `other`.
    fn compare_integers(&mut self, left: Gpr, right: Gpr, other: DynamicLabel) {
        asm!(self; mov edx, Rd(left); and edx, Rd(right); inc edx; test dl, 7; jnz =>other; cmp Rq(left), Rq(right));
    }

    pub fn order(&mut self, op: &'a Op, relation: Relation, left: Operand, right: Operand) {
        let (exit, next) = (self.exit(op.exit()), self.label());
        let has_immediate = [left, right].iter().any(|operand| matches!(operand, Operand::Immediate(_)));
        let (left, right) = (self.dereferenced(left, RAX), self.dereferenced(right, RCX));
        if !matches!(relation, Relation::Eq | Relation::Ne) {
            let slow = self.slow_path(op, next);
            self.compare_integers(left, right, slow);
        } else if has_immediate {
            asm!(self; cmp Rq(left), Rq(right));
        } else {
            // Different cells may still be equal terms, if both are compounds or boxed numbers.
            let (slow, settled) = (self.slow_path(op, next), self.label());
            let boxed =
                u32::from_le_bytes([Tag::set_of(TermType::Compound) | 1 << Tag::Float as u8 | 1 << Tag::Big as u8; 4]);
            asm!(self
                ; cmp Rq(left), Rq(right)
                ; je BYTE =>settled
                ; mov edx, boxed as i32
                ; bt edx, Rd(left)
                ; jnc BYTE =>settled
                ; bt edx, Rd(right)
                ; jc =>slow
                ; =>settled
                ; cmp Rq(left), Rq(right)
            );
        }
        self.jump_if(condition(relation).negated(), exit);
        self.place(next);
    }

    pub fn order_atom(&mut self, op: &'a Op, to: Loc, left: Operand, right: Operand) {
        self.with_slow_path(op, |emitter, slow| {
            let (left, right) = (emitter.dereferenced(left, RAX), emitter.dereferenced(right, RCX));
            emitter.compare_integers(left, right, slow);
            [(RAX, Atom::EQUAL), (RCX, Atom::LESS), (RDX, Atom::GREATER)]
                .into_iter()
                .for_each(|(register, atom)| emitter.constant(register, Cell::atom(atom).bits()));
            asm!(emitter; cmovl eax, ecx; cmovg eax, edx);
            emitter.store(to, RAX);
        });
    }

    pub fn argument(&mut self, op: &'a Op, to: Loc, index: Operand, term: Loc) {
        self.with_slow_path(op, |emitter, slow| {
            let term = emitter.changeable(term, RAX);
            emitter.expect_tag(term, Tag::Struct, RDX, slow, slow);
            let index = match index {
                Operand::At(loc) => emitter.changeable(loc, RAX),
                Operand::Immediate(_) => emitter.dereferenced(index, RAX),
            };
            // `rcx` gets eight times the index, and `rax` eight times the arity.
            emitter.expect_tag(index, Tag::Int, RCX, slow, slow);
            asm!(emitter; mov eax, [rdx]; shr eax, 1; and eax, -8; sub rcx, 8; cmp rcx, rax; jae =>slow);
            emitter.set_with(to, RAX, |emitter, register| asm!(emitter; mov Rq(register), [rdx + rcx + 8]));
        });
    }
}
