//! Templates that inspect terms: type tests, the standard order, `arg/3` and `functor/3`.

use super::emitter::*;
use super::integers::condition;
use crate::ir::{Exit, Loc, Op, Operand, Primitive};
use crate::store::{Atom, Cell, Functor, TAG_BITS, Tag};
use dynasmrt::{DynamicLabel, DynasmApi, DynasmLabelApi};
use wam_object::instr::{Relation, TermType};

/// The tags of terms that may be equal although their cells differ.
const BOXED_TAGS: u8 = 1 << Tag::List as u8 | 1 << Tag::Struct as u8 | 1 << Tag::Float as u8 | 1 << Tag::Big as u8;

impl<'a> Emitter<'a> {
    /// Sets the carry flag if the cell's tag is in the set.
    pub fn test_tags(&mut self, cell: Gpr, tags: u8, spare: Gpr) {
        // `bt` takes its bit number modulo 32, so the set is repeated for the two bits above the tag.
        asm!(self; mov Rd(spare), i32::from_le_bytes([tags; 4]); bt Rd(spare), Rd(cell));
    }

    pub fn type_test(&mut self, class: TermType, subject: Loc, exit: Exit) {
        let (term, exit) = (self.changeable(subject, RAX), self.exit(exit));
        match class {
            TermType::Var => self.expect_unbound(term, exit),
            TermType::Nonvar => self.dereference(term, exit),
            _ => {
                self.dereference(term, exit);
                self.test_tags(term, Tag::set_of(class), RCX);
                asm!(self; jnc =>exit);
            }
        }
    }

    pub fn may_unify(&mut self, subject: Loc, other: Operand, exit: Exit) {
        let (term, exit, done) = (self.changeable(subject, RAX), self.exit(exit), self.label());
        self.dereference(term, done);
        let key = match other {
            Operand::Immediate(key) => key,
            Operand::At(other) => {
                let other = self.changeable(other, RCX);
                self.dereference(other, done);
                asm!(self; cmp Rq(term), Rq(other); je BYTE =>done);
                self.test_tags(term, BOXED_TAGS, RDX);
                return asm!(self; jnc =>exit; =>done);
            }
        };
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
            asm!(self; cmp Rq(left), Rq(right); je BYTE =>settled);
            self.test_tags(left, BOXED_TAGS, RDX);
            asm!(self; jnc BYTE =>settled; bt edx, Rd(right); jc =>slow; =>settled; cmp Rq(left), Rq(right));
        }
        self.jump_if(condition(relation).negated(), exit);
        self.place(next);
    }

    pub fn inspect(&mut self, op: &'a Op, primitive: Primitive, to: Loc, [first, second]: [Operand; 2]) {
        self.with_slow_path(op, |emitter, slow| {
            match primitive {
                Primitive::Argument => emitter.argument(first, second, slow),
                Primitive::Order => emitter.order_atom(first, second, slow),
                Primitive::Name | Primitive::Arity => emitter.functor_part(primitive, first, slow),
                Primitive::Skeleton => emitter.skeleton(first, second, slow),
            }
            emitter.store(to, RAX);
        });
    }

    /// Dereferences an operand, and goes on if it has this tag, with the cell less the tag in `untagged`.
    fn untag(&mut self, operand: Operand, tag: Tag, untagged: Gpr, other: DynamicLabel) {
        let cell =
            if let Operand::At(loc) = operand { self.changeable(loc, RAX) } else { self.dereferenced(operand, RAX) };
        self.expect_tag(cell, tag, untagged, other, other);
    }

    fn order_atom(&mut self, left: Operand, right: Operand, slow: DynamicLabel) {
        let (left, right) = (self.dereferenced(left, RAX), self.dereferenced(right, RCX));
        self.compare_integers(left, right, slow);
        for (register, atom) in [(RAX, Atom::EQUAL), (RCX, Atom::LESS), (RDX, Atom::GREATER)] {
            self.constant(register, Cell::atom(atom).bits());
        }
        asm!(self; cmovl eax, ecx; cmovg eax, edx);
    }

    fn argument(&mut self, index: Operand, term: Operand, slow: DynamicLabel) {
        self.untag(term, Tag::Struct, RDX, slow);
        self.untag(index, Tag::Int, RCX, slow);
        // Half of a functor's low word is eight times its arity, plus 3.
        asm!(self; mov eax, [rdx]; shr eax, 1; and eax, -8; sub rcx, 8; cmp rcx, rax; jae =>slow; mov rax, [rdx + rcx + 8]);
    }

    fn functor_part(&mut self, part: Primitive, term: Operand, slow: DynamicLabel) {
        let (term, done) = (self.dereferenced(term, RAX), self.label());
        let wants_name = part == Primitive::Name;
        let other = self.rarely(move |emitter| {
            emitter.test_tags(term, Tag::set_of(TermType::Atomic), RCX);
            asm!(emitter; jnc =>slow);
            if wants_name {
                emitter.load(RAX, Place::Register(term))
            } else {
                emitter.constant(RAX, Cell::int(0).bits())
            }
            emitter.jump(done);
        });
        self.test_tag(term, Tag::Struct, RDX);
        asm!(self; jnz =>other);
        if wants_name {
            asm!(self; mov eax, [rdx + 4]; lea rax, [rax * 8 + Tag::Atom as i32]);
        } else {
            asm!(self; mov eax, [rdx]; shr eax, 1; or eax, Tag::Int as i32);
        }
        self.place(done);
    }

    fn skeleton(&mut self, name: Operand, arity: Operand, slow: DynamicLabel) {
        self.untag(name, Tag::Atom, RDX, slow);
        self.untag(arity, Tag::Int, RCX, slow);
        let next = self.label();
        asm!(self
            ; lea rax, [rcx - CELL]
            ; cmp rax, Primitive::WIDEST_SKELETON as i32 * CELL
            ; jae =>slow
            ; cmp rdx, Cell::atom(Atom::DOT).bits() as i32 - Tag::Atom as i32
            ; je =>slow
            ; shl rdx, 32 - TAG_BITS as i8
            ; lea rdx, [rdx + rcx * 2 + Tag::Header as i32]
            ; mov [heap], rdx
            ; lea rax, [heap + Tag::Struct as i32]
            ; add rcx, heap
            ; =>next
            ; add heap, CELL
            ; mov [heap], heap
            ; cmp heap, rcx
            ; jne BYTE =>next
            ; add heap, CELL
        );
    }
}
