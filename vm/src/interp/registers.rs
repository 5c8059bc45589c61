//! The interpreter's hot registers, which live in locals, and the steps that its instructions are made of.
//!
//! They check nothing of this:
//!
//! - A register or slot is set before it is read. The verifier proves that of the instructions (V030 to V033), and
//!   `allocate` gives a value its home before any use.
//! - A register lies in the bank, since `allocate` refuses code that needs more, and a slot in its frame, whose size it sets.
//! - A jump lands on an instruction, as the encoder places every label.
//! - `b` is a choice point: a cut stops at the floor, and `Pop` removes only what its own path pushed.
//! - Code takes about `UNPOLLED_CELLS` between polls at most, unless a poll has found room for more. The heap has a margin for those.

use super::instr::{Instr, Jump, Moves, Reg, Saved};
use crate::engine::{Machine, Slot};
use crate::ir::Loc;
use crate::store::{Cell, Code, Functor, Housed, Store, Tag, choice, frame};
use std::hint::{cold_path, select_unpredictable};
use std::sync::atomic::Ordering::Relaxed;

pub type Pc = *const Instr;

pub struct Registers {
    /// The first X register. The machine lies at a fixed distance before it.
    pub x: *mut Cell,
    pub h: *mut Cell,
    pub e: *mut Cell,
    pub b: *mut Cell,
    /// The structure being read or written.
    pub s: *mut Cell,
}

/// The field at `offset` of an environment or a choice point.
#[inline(always)]
pub fn field<T>(top: *mut Cell, offset: isize) -> *mut T {
    top.wrapping_offset(offset).cast()
}

// SAFETY, for each of these: the module's comment.
#[allow(unsafe_op_in_unsafe_fn)]
impl Registers {
    #[inline(always)]
    pub unsafe fn store<'a>(&self) -> &'a mut Store {
        &mut self.machine().runtime.store
    }

    /// Runs `call` with the registers in the store.
    #[inline(always)]
    pub unsafe fn outside<T>(&mut self, call: impl FnOnce(&mut Machine) -> T) -> T {
        let store = self.store();
        (store.h, store.e, store.b) = (self.h, self.e, self.b);
        let result = call(self.machine());
        let store = self.store();
        (self.h, self.e, self.b) = (store.h, store.e, store.b);
        result
    }

    #[inline(always)]
    pub unsafe fn machine<'a>(&self) -> &'a mut Machine {
        &mut *self.x.byte_sub(Housed::<Machine>::REGISTERS_OFFSET).cast()
    }

    #[inline(always)]
    pub unsafe fn at(&self, reg: Reg) -> *mut Cell {
        self.x.byte_add(reg.0 as usize)
    }

    #[inline(always)]
    pub unsafe fn get(&self, reg: Reg) -> Cell {
        *self.at(reg)
    }

    #[inline(always)]
    pub unsafe fn set(&self, reg: Reg, value: Cell) {
        *self.at(reg) = value;
    }

    #[inline(always)]
    pub unsafe fn place(&self, loc: Loc) -> *mut Cell {
        if let Loc::Y(slot) = loc { field(self.e, frame::slot(slot as usize)) } else { self.at(loc.into()) }
    }

    #[inline(always)]
    pub unsafe fn copy<const N: usize>(&self, moves: &Moves<N>) {
        each_move(moves, |to, from| *self.x.offset(to) = *self.x.offset(from));
    }

    #[inline(always)]
    pub unsafe fn save<const N: usize>(&self, moves: &Moves<N>) {
        each_move(moves, |to, from| *self.e.offset(to) = *self.x.offset(from));
    }

    /// A slot often refers to a call's result, so one reference is followed on the way, without a branch.
    #[inline(always)]
    pub unsafe fn fetch<const N: usize>(&self, moves: &Moves<N>) {
        each_move(moves, |to, from| {
            let (slot, cell) = (self.e.offset(from), *self.e.offset(from));
            *self.x.offset(to) = *select_unpredictable(cell.tag() == Tag::Ref, cell.untagged(Tag::Ref), slot);
        });
    }

    /// Takes a jump that may be `BACKTRACK`.
    #[inline(always)]
    pub unsafe fn exit(&self, pc: Pc, jump: Jump) -> Pc {
        if jump == Jump::BACKTRACK { *field(self.b, choice::ALTERNATIVE) } else { pc.byte_offset(jump.0 as isize) }
    }

    #[inline(always)]
    pub unsafe fn is_below_limit(&self) -> bool {
        (self.h as usize) < self.store().heap_limit.load(Relaxed)
    }

    #[inline(always)]
    pub unsafe fn enter(&self, entry: Pc) -> Pc {
        if self.is_below_limit() {
            return entry.add(1);
        }
        cold_path();
        entry
    }

    #[inline(always)]
    pub unsafe fn call(&mut self, callee: *const Slot) -> Pc {
        let code = (*callee).code.get();
        if code == Code::NONE {
            cold_path();
            return self.outside(|machine| machine.enter((*callee).predicate)).address() as Pc;
        }
        self.enter(code.address() as Pc)
    }

    /// Inside a guard every binding is trailed.
    #[inline(always)]
    pub unsafe fn boundary(&self) -> *mut Cell {
        (*field::<usize>(self.b, choice::HEAP) | self.machine().guard_mask) as *mut Cell
    }

    #[inline(always)]
    pub unsafe fn bind(&self, var: Cell, value: Cell) {
        *var.untagged(Tag::Ref) = value;
        if var.untagged(Tag::Ref) < self.boundary() {
            let store = self.store();
            *store.tr = var;
            store.tr = store.tr.add(1);
        }
    }

    #[inline(always)]
    pub unsafe fn fresh(&self, address: *mut Cell) -> Cell {
        *address = Cell::pointer(Tag::Ref, address);
        *address
    }

    /// Takes `cells` cells as `s`.
    #[inline(always)]
    pub unsafe fn reserve(&mut self, cells: u32) {
        (self.s, self.h) = (self.h, self.h.add(cells as usize));
    }

    #[inline(always)]
    pub unsafe fn unify_constant(&self, term: Cell, constant: Cell) -> bool {
        let term = term.deref();
        if term.tag() == Tag::Ref {
            self.bind(term, constant);
            return true;
        }
        term == constant
    }

    #[inline(always)]
    pub unsafe fn unify(&mut self, left: Cell, right: Cell, exit: Jump) -> bool {
        let (left, right) = (left.deref(), right.deref());
        if left.tag() == Tag::Ref {
            if right.tag() == Tag::Ref && right.bits() > left.bits() {
                self.bind(right, left);
            } else if right != left {
                self.bind(left, right);
            }
        } else if right.tag() == Tag::Ref {
            self.bind(right, left);
        } else if left != right {
            let (boundary, store) = (self.boundary(), self.store());
            (store.h, store.b) = (self.h, self.b);
            // Nothing else would undo a half-done unification that fails to a label outside a guard.
            let is_atomic = exit != Jump::BACKTRACK && self.machine().guard_mask == 0;
            let may_unify = left.tag() == right.tag() && left.is_pointer();
            return may_unify
                && if is_atomic { store.try_unify(left, right) } else { store.unify_deep(left, right, boundary) };
        }
        true
    }

    #[inline(always)]
    pub unsafe fn get_list<const HEAD_GIVEN: bool, const TAIL_GIVEN: bool>(
        &mut self,
        subject: Reg,
        head: Reg,
        tail: Reg,
        exit: Jump,
    ) -> bool {
        let term = self.get(subject).deref();
        let parts = [(0, head, HEAD_GIVEN), (1, tail, TAIL_GIVEN)];
        if term.tag() == Tag::Ref {
            let pair = self.h;
            self.h = pair.add(2);
            self.bind(term, Cell::pointer(Tag::List, pair));
            for (at, reg, is_given) in parts {
                if is_given { *pair.add(at) = self.get(reg) } else { self.set(reg, self.fresh(pair.add(at))) }
            }
            return true;
        }
        term.tag() == Tag::List
            && self.read_part::<HEAD_GIVEN>(*term.untagged(Tag::List), head, exit)
            && self.read_part::<TAIL_GIVEN>(*term.untagged(Tag::List).add(1), tail, exit)
    }

    #[inline(always)]
    pub unsafe fn read_part<const IS_GIVEN: bool>(&mut self, part: Cell, reg: Reg, exit: Jump) -> bool {
        if !IS_GIVEN {
            self.set(reg, part);
        }
        !IS_GIVEN || self.unify(part, self.get(reg), exit)
    }

    /// The cell of a small integer.
    #[inline(always)]
    pub unsafe fn integer(&self, reg: Reg) -> Option<Cell> {
        let cell = self.get(reg);
        if cell.tag() == Tag::Int {
            return Some(cell);
        }
        cold_path();
        let value = cell.deref();
        // A guard may yet undo a binding that led here.
        if self.machine().guard_mask == 0 {
            self.set(reg, value);
        }
        Some(value).filter(|value| value.tag() == Tag::Int)
    }

    #[inline(always)]
    pub unsafe fn integers(&self, left: Reg, right: Reg) -> Option<(i64, i64)> {
        Some((self.integer(left)?.bits() as i64, self.integer(right)?.bits() as i64))
    }

    /// The top of a new frame of `cells` cells, if the stack has room.
    #[inline(always)]
    pub unsafe fn claim(&self, cells: usize) -> Option<*mut Cell> {
        Some(self.e.max(self.b).add(cells)).filter(|&top| top <= self.store().stack_limit)
    }

    #[inline(always)]
    pub unsafe fn allocate(&mut self, cells: u32) -> bool {
        let Some(top) = self.claim(cells as usize) else { return false };
        *field(top, frame::PREVIOUS) = self.e;
        *field(top, frame::RETURN) = self.store().cp;
        self.e = top;
        true
    }

    #[inline(always)]
    pub unsafe fn deallocate(&mut self) {
        self.store().cp = *field(self.e, frame::RETURN);
        self.e = *field(self.e, frame::PREVIOUS);
    }

    #[inline(always)]
    pub unsafe fn push_choice(&mut self, alternative: Pc, count: usize, register: impl Fn(usize) -> usize) -> bool {
        let Some(top) = self.claim(choice::HEADER_CELLS + count) else { return false };
        *field(top, choice::ALTERNATIVE) = alternative;
        *field(top, choice::PREVIOUS) = self.b;
        *field(top, choice::HEAP) = self.h;
        *field(top, choice::TRAIL) = self.store().tr;
        *field(top, choice::FRAME) = self.e;
        *field(top, choice::RETURN) = self.store().cp;
        each_index(count, |index| *field(top, choice::saved(index)) = *self.x.add(register(index)));
        self.b = top;
        true
    }

    #[inline(always)]
    pub unsafe fn resume(&mut self, count: usize, register: impl Fn(usize) -> usize) {
        let store = self.store();
        store.tr = Store::undo(store.tr, *field(self.b, choice::TRAIL));
        store.cp = *field(self.b, choice::RETURN);
        (self.h, self.e) = (*field(self.b, choice::HEAP), *field(self.b, choice::FRAME));
        each_index(count, |index| *self.x.add(register(index)) = *field(self.b, choice::saved(index)));
    }

    #[inline(always)]
    pub unsafe fn resume_saved(&mut self, saved: &Saved) {
        self.resume(saved.count.into(), |index| (*saved.registers.get_unchecked(index)).into());
    }

    #[inline(always)]
    pub unsafe fn pop(&mut self) {
        self.b = *field(self.b, choice::PREVIOUS);
    }
}

#[inline(always)]
fn each_move<const N: usize>(moves: &Moves<N>, mut visit: impl FnMut(isize, isize)) {
    for (index, &[target, source]) in moves.pairs.iter().enumerate() {
        if index == moves.count.into() {
            return;
        }
        visit(target.into(), source.into());
    }
}

/// A loop whose first rounds are unrolled, since most choice points keep few registers.
#[inline(always)]
fn each_index(count: usize, mut visit: impl FnMut(usize)) {
    for index in 0..6 {
        if index == count {
            return;
        }
        visit(index);
    }
    (6..count).for_each(|index| visit(std::hint::black_box(index)));
}

/// The key of a dereferenced term that is not a variable.
#[inline(always)]
pub unsafe fn key(term: Cell) -> Cell {
    match term.tag() {
        // SAFETY: a structure starts with its functor.
        Tag::Struct => unsafe { *term.untagged(Tag::Struct) },
        Tag::List => Functor::LIST.cell(),
        _ => term,
    }
}
