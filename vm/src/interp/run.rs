//! The dispatch loop. The hot registers live in locals, and go to the store only around calls out of the loop.
//!
//! It checks nothing that the verifier has proved and lowering has kept: registers and slots are set before they are
//! read, slots lie in their frame, and jumps land on instructions. Polls keep heap writes within `UNPOLLED_CELLS`.

use super::arithmetic::on_integers;
use super::instr::{Instr, Jump, Move, Reg, Saved, Table};
use crate::engine::{Continuation, Machine, Slot, satisfies};
use crate::store::{Cell, Code, Functor, Housed, Store, TAG_MASK, Tag, choice, frame};
use std::hint::{cold_path, select_unpredictable};
use std::sync::atomic::Ordering::Relaxed;
use wam_object::instr::TermType;

type Pc = *const Instr;

struct Registers {
    machine: *mut Machine,
    h: *mut Cell,
    e: *mut Cell,
    b: *mut Cell,
    /// The structure being read or written.
    s: *mut Cell,
}

/// The field at `offset` of an environment or a choice point.
#[inline(always)]
fn field<T>(top: *mut Cell, offset: isize) -> *mut T {
    top.wrapping_offset(offset).cast()
}

// SAFETY, for each of these: the module's comment.
#[allow(unsafe_op_in_unsafe_fn)]
impl Registers {
    #[inline(always)]
    unsafe fn store<'a>(&self) -> &'a mut Store {
        &mut (*self.machine).runtime.store
    }

    /// Runs `call` with the registers in the store.
    #[inline(always)]
    unsafe fn outside<T>(&mut self, call: impl FnOnce(&mut Machine) -> T) -> T {
        let store = self.store();
        (store.h, store.e, store.b) = (self.h, self.e, self.b);
        let result = call(&mut *self.machine);
        let store = self.store();
        (self.h, self.e, self.b) = (store.h, store.e, store.b);
        result
    }

    #[inline(always)]
    unsafe fn x(&self) -> *mut Cell {
        self.machine.byte_add(Housed::<Machine>::REGISTERS_OFFSET).cast()
    }

    #[inline(always)]
    unsafe fn at(&self, reg: Reg) -> *mut Cell {
        select_unpredictable(reg.0 < 0, self.e, self.x()).byte_offset(reg.0 as isize)
    }

    #[inline(always)]
    unsafe fn get(&self, reg: Reg) -> Cell {
        *self.at(reg)
    }

    #[inline(always)]
    unsafe fn set(&self, reg: Reg, value: Cell) {
        *self.at(reg) = value;
    }

    #[inline(always)]
    unsafe fn step(&self, step: Move) {
        self.set(step.to, self.get(step.from));
    }

    /// Takes a jump that may be `BACKTRACK`.
    #[inline(always)]
    unsafe fn exit(&self, pc: Pc, jump: Jump) -> Pc {
        if jump == Jump::BACKTRACK { *field(self.b, choice::ALTERNATIVE) } else { pc.byte_offset(jump.0 as isize) }
    }

    #[inline(always)]
    unsafe fn is_below_limit(&self) -> bool {
        (self.h as usize) < self.store().heap_limit.load(Relaxed)
    }

    #[inline(always)]
    unsafe fn enter(&self, entry: Pc) -> Pc {
        if self.is_below_limit() {
            return entry.add(1);
        }
        cold_path();
        entry
    }

    #[inline(always)]
    unsafe fn call(&mut self, callee: *const Slot) -> Pc {
        let code = (*callee).code.get();
        if code == Code::NONE {
            cold_path();
            return self.outside(|machine| machine.enter((*callee).predicate)).address() as Pc;
        }
        self.enter(code.address() as Pc)
    }

    /// Inside a guard every binding is trailed.
    #[inline(always)]
    unsafe fn boundary(&self) -> *mut Cell {
        (*field::<usize>(self.b, choice::HEAP) | (*self.machine).guard_mask) as *mut Cell
    }

    #[inline(always)]
    unsafe fn bind(&self, var: Cell, value: Cell) {
        *var.untagged(Tag::Ref) = value;
        if var.untagged(Tag::Ref) < self.boundary() {
            let store = self.store();
            *store.tr = var;
            store.tr = store.tr.add(1);
        }
    }

    #[inline(always)]
    unsafe fn fresh(&self, address: *mut Cell) -> Cell {
        *address = Cell::pointer(Tag::Ref, address);
        *address
    }

    /// Takes `cells` cells as `s`.
    #[inline(always)]
    unsafe fn reserve(&mut self, cells: u32) {
        (self.s, self.h) = (self.h, self.h.add(cells as usize));
    }

    #[inline(always)]
    unsafe fn unify_constant(&self, term: Cell, constant: Cell) -> bool {
        let term = term.deref();
        if term.tag() == Tag::Ref {
            self.bind(term, constant);
            return true;
        }
        term == constant
    }

    #[inline(always)]
    unsafe fn unify(&mut self, left: Cell, right: Cell, exit: Jump) -> bool {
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
            let is_atomic = exit != Jump::BACKTRACK && (*self.machine).guard_mask == 0;
            let may_unify = left.tag() == right.tag() && left.is_pointer();
            return may_unify
                && if is_atomic { store.try_unify(left, right) } else { store.unify_deep(left, right, boundary) };
        }
        true
    }

    #[inline(always)]
    unsafe fn get_list<const HEAD_GIVEN: bool, const TAIL_GIVEN: bool>(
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
    unsafe fn read_part<const IS_GIVEN: bool>(&mut self, part: Cell, reg: Reg, exit: Jump) -> bool {
        if !IS_GIVEN {
            self.set(reg, part);
        }
        !IS_GIVEN || self.unify(part, self.get(reg), exit)
    }

    /// The cell of a small integer.
    #[inline(always)]
    unsafe fn integer(&self, reg: Reg) -> Option<Cell> {
        let cell = self.get(reg);
        if cell.tag() == Tag::Int { Some(cell) } else { Some(cell.deref()).filter(|cell| cell.tag() == Tag::Int) }
    }

    #[inline(always)]
    unsafe fn integers(&self, left: Reg, right: Reg) -> Option<(i64, i64)> {
        Some((self.integer(left)?.bits() as i64, self.integer(right)?.bits() as i64))
    }

    /// The top of a new frame of `cells` cells, if the stack has room.
    #[inline(always)]
    unsafe fn claim(&self, cells: usize) -> Option<*mut Cell> {
        Some(self.e.max(self.b).add(cells)).filter(|&top| top <= self.store().stack_limit)
    }

    #[inline(always)]
    unsafe fn allocate(&mut self, cells: u32) -> bool {
        let Some(top) = self.claim(cells as usize) else { return false };
        *field(top, frame::PREVIOUS) = self.e;
        *field(top, frame::RETURN) = self.store().cp;
        self.e = top;
        true
    }

    #[inline(always)]
    unsafe fn deallocate(&mut self) {
        self.store().cp = *field(self.e, frame::RETURN);
        self.e = *field(self.e, frame::PREVIOUS);
    }

    #[inline(always)]
    unsafe fn push_choice(&mut self, alternative: Pc, count: usize, register: impl Fn(usize) -> usize) -> bool {
        let Some(top) = self.claim(choice::HEADER_CELLS + count) else { return false };
        *field(top, choice::ALTERNATIVE) = alternative;
        *field(top, choice::PREVIOUS) = self.b;
        *field(top, choice::HEAP) = self.h;
        *field(top, choice::TRAIL) = self.store().tr;
        *field(top, choice::FRAME) = self.e;
        *field(top, choice::RETURN) = self.store().cp;
        each_index(count, |index| *field(top, choice::saved(index)) = *self.x().add(register(index)));
        self.b = top;
        true
    }

    #[inline(always)]
    unsafe fn resume(&mut self, count: usize, register: impl Fn(usize) -> usize) {
        let store = self.store();
        store.tr = Store::undo(store.tr, *field(self.b, choice::TRAIL));
        store.cp = *field(self.b, choice::RETURN);
        (self.h, self.e) = (*field(self.b, choice::HEAP), *field(self.b, choice::FRAME));
        each_index(count, |index| *self.x().add(register(index)) = *field(self.b, choice::saved(index)));
    }

    #[inline(always)]
    unsafe fn resume_saved(&mut self, saved: &Saved) {
        self.resume(saved.count.into(), |index| (*saved.registers.get_unchecked(index)).into());
    }

    #[inline(always)]
    unsafe fn pop(&mut self) {
        self.b = *field(self.b, choice::PREVIOUS);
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
unsafe fn key(term: Cell) -> Cell {
    match term.tag() {
        // SAFETY: a structure starts with its functor.
        Tag::Struct => unsafe { *term.untagged(Tag::Struct) },
        Tag::List => Functor::LIST.cell(),
        _ => term,
    }
}

pub extern "C" fn run(machine: &mut Machine, start: Code) {
    let store = &machine.store;
    let mut r = Registers { h: store.h, e: store.e, b: store.b, s: store.h, machine };
    let mut pc = start.address() as Pc;
    // SAFETY: the module's comment.
    unsafe {
        loop {
            macro_rules! go {
                ($target:expr) => {{
                    pc = $target;
                    continue;
                }};
            }
            macro_rules! jump {
                ($jump:expr) => {
                    pc.byte_offset($jump.0 as isize)
                };
            }
            macro_rules! require {
                ($condition:expr, $exit:expr) => {
                    if !$condition {
                        go!(r.exit(pc, $exit))
                    }
                };
            }
            /// The value, or else the general case.
            macro_rules! plain {
                ($value:expr, $slow:expr) => {
                    match $value {
                        Some(value) => value,
                        None => {
                            cold_path();
                            go!(jump!($slow))
                        }
                    }
                };
            }
            let tagged = |bits: i64| Cell::from_bits(bits as u64);
            const INT: i64 = Tag::Int as i64;
            match *pc {
                Instr::Move(step) => r.step(step),
                Instr::Move2(ref steps) => steps.iter().for_each(|&step| r.step(step)),
                Instr::Move3(ref steps) => steps.iter().for_each(|&step| r.step(step)),
                Instr::Load { to, cell } => r.set(to, cell),
                Instr::NewVariable { to } => {
                    r.set(to, r.fresh(r.h));
                    r.h = r.h.add(1);
                }
                Instr::NewVariableTwice { to, also } => {
                    let var = r.fresh(r.h);
                    r.set(to, var);
                    r.set(also, var);
                    r.h = r.h.add(1);
                }

                Instr::GetStruct { subject, functor, cells, write, exit } => {
                    let term = r.get(subject).deref();
                    if term.tag() == Tag::Ref {
                        r.reserve(cells);
                        *r.s = functor;
                        r.bind(term, Cell::pointer(Tag::Struct, r.s));
                        go!(jump!(write));
                    }
                    r.s = term.untagged(Tag::Struct);
                    require!(term.tag() == Tag::Struct && *r.s == functor, exit);
                }
                Instr::GetList { subject, cells, write, exit } => {
                    let term = r.get(subject).deref();
                    if term.tag() == Tag::Ref {
                        r.reserve(cells);
                        r.bind(term, Cell::pointer(Tag::List, r.s));
                        go!(jump!(write));
                    }
                    r.s = term.untagged(Tag::List);
                    require!(term.tag() == Tag::List, exit);
                }
                Instr::Open { subject } => r.s = r.get(subject).address(),
                Instr::OpenRead2 { subject, ref to, ref at } => {
                    r.s = r.get(subject).address();
                    (0..2).for_each(|index| r.set(to[index], *r.s.add(at[index] as usize)));
                }
                Instr::Read { to, at } => r.set(to, *r.s.add(at as usize)),
                Instr::Read2 { ref to, ref at } => {
                    (0..2).for_each(|index| r.set(to[index], *r.s.add(at[index] as usize)))
                }
                Instr::Read3 { ref to, ref at } => {
                    (0..3).for_each(|index| r.set(to[index], *r.s.add(at[index] as usize)))
                }
                Instr::ReadValue { from, at, exit } => {
                    require!(r.unify(*r.s.add(at as usize), r.get(from), exit), exit)
                }
                Instr::ReadConstant { at, cell, exit } => require!(r.unify_constant(*r.s.add(at as usize), cell), exit),
                Instr::GetListFreshFresh { subject, head, tail, exit } => {
                    require!(r.get_list::<false, false>(subject, head, tail, exit), exit)
                }
                Instr::GetListValueFresh { subject, head, tail, exit } => {
                    require!(r.get_list::<true, false>(subject, head, tail, exit), exit)
                }
                Instr::GetListFreshValue { subject, head, tail, exit } => {
                    require!(r.get_list::<false, true>(subject, head, tail, exit), exit)
                }
                Instr::GetListValueValue { subject, head, tail, exit } => {
                    require!(r.get_list::<true, true>(subject, head, tail, exit), exit)
                }

                Instr::Reserve { cells, first } => {
                    r.reserve(cells);
                    *r.s = first;
                }
                Instr::WriteFresh { to, at } => r.set(to, r.fresh(r.s.add(at as usize))),
                Instr::WriteValue { from, at } => *r.s.add(at as usize) = r.get(from),
                Instr::WriteValue2 { ref from, ref at } => {
                    (0..2).for_each(|index| *r.s.add(at[index] as usize) = r.get(from[index]))
                }
                Instr::WriteValue3 { ref from, ref at } => {
                    (0..3).for_each(|index| *r.s.add(at[index] as usize) = r.get(from[index]))
                }
                Instr::WriteConstant { at, cell } => *r.s.add(at as usize) = cell,
                Instr::WritePointer { at, pointer } => {
                    *r.s.add(at as usize) = Cell::from_bits(r.s as u64 + u64::from(pointer))
                }
                Instr::WriteConstantPointer { at, pointer, cell } => {
                    *r.s.add(at[0] as usize) = cell;
                    *r.s.add(at[1] as usize) = Cell::from_bits(r.s as u64 + u64::from(pointer));
                }
                Instr::Finish { to, tag } => r.set(to, Cell::from_bits(r.s as u64 + u64::from(tag))),
                Instr::PutList { to, head, tail } => {
                    (*r.h, *r.h.add(1)) = (r.get(head), r.get(tail));
                    r.set(to, Cell::pointer(Tag::List, r.h));
                    r.h = r.h.add(2);
                }

                Instr::Unify { left, right, exit } => require!(r.unify(r.get(left), r.get(right), exit), exit),
                Instr::UnifyConstant { subject, cell, exit } => require!(r.unify_constant(r.get(subject), cell), exit),
                Instr::Type { class, subject, exit } => {
                    require!(Tag::set_of(class) >> r.get(subject).deref().tag() as u8 & 1 == 1, exit)
                }
                Instr::MayUnifyValues { left, right, exit } => {
                    let (left, right) = (r.get(left).deref(), r.get(right).deref());
                    require!(left == right || left.is_pointer() || right.is_pointer(), exit);
                }
                Instr::MayUnify { subject, key: wanted, exit } => {
                    let term = r.get(subject).deref();
                    require!(term.tag() == Tag::Ref || key(term) == wanted, exit);
                }
                Instr::SwitchList { subject, head, tail, unbound, other } => {
                    let term = r.get(subject).deref();
                    r.set(subject, term);
                    require!(term.tag() == Tag::List, if term.tag() == Tag::Ref { unbound } else { other });
                    r.set(head, *term.untagged(Tag::List));
                    r.set(tail, *term.untagged(Tag::List).add(1));
                }
                Instr::LoopList { subject, head, tail, body, entry } => {
                    let term = r.get(subject);
                    if term.tag() != Tag::List || !r.is_below_limit() {
                        go!(r.enter(jump!(entry)));
                    }
                    r.set(head, *term.untagged(Tag::List));
                    r.set(tail, *term.untagged(Tag::List).add(1));
                    go!(jump!(body));
                }
                Instr::SwitchKey { subject, key: wanted, found, unbound, other } => {
                    let term = r.get(subject).deref();
                    r.set(subject, term);
                    require!(term.tag() != Tag::Ref, unbound);
                    require!(key(term) == wanted, other);
                    go!(r.exit(pc, found));
                }
                Instr::SwitchTable { subject, unbound, table } => {
                    let term = r.get(subject).deref();
                    r.set(subject, term);
                    require!(term.tag() != Tag::Ref, unbound);
                    let (table, key) = (&*table, key(term));
                    let mut row = table.rows.as_ptr().add(Table::first_row(key, table.shift));
                    while (*row).0 != key.bits() && (*row).0 != Table::VACANT {
                        row = row.add(1);
                    }
                    go!(r.exit(pc, (*row).1));
                }

                Instr::Integer { to, from, slow } => r.set(to, plain!(r.integer(from), slow)),
                Instr::Add { to, left, right, slow } => {
                    r.set(
                        to,
                        tagged(plain!(
                            r.integers(left, right).and_then(|(left, right)| left.checked_add(right - INT)),
                            slow
                        )),
                    );
                }
                Instr::Sub { to, left, right, slow } => {
                    r.set(
                        to,
                        tagged(plain!(
                            r.integers(left, right).and_then(|(left, right)| left.checked_sub(right - INT)),
                            slow
                        )),
                    );
                }
                Instr::Mul { to, left, right, slow } => {
                    let (left, right) = plain!(r.integers(left, right), slow);
                    r.set(to, tagged(plain!(tagged(left).small_value().checked_mul(right - INT), slow) + INT));
                }
                Instr::AddConstant { to, left, slow, amount } => {
                    r.set(
                        to,
                        tagged(plain!(r.integer(left).and_then(|left| (left.bits() as i64).checked_add(amount)), slow)),
                    );
                }
                Instr::Binary { function, to, left, right, slow } => {
                    let (left, right) = plain!(r.integers(left, right), slow);
                    let result = on_integers(function, tagged(left).small_value(), tagged(right).small_value());
                    r.set(to, plain!(result.and_then(Cell::try_int), slow));
                }
                Instr::BinaryConstant { function, to, left, slow, right } => {
                    let result = on_integers(function, plain!(r.integer(left), slow).small_value(), right);
                    r.set(to, plain!(result.and_then(Cell::try_int), slow));
                }
                Instr::Compare { mask, left, right, exit, slow } => {
                    let (left, right) = plain!(r.integers(left, right), slow);
                    require!(satisfies(mask, left.cmp(&right)), exit);
                }
                Instr::CompareConstant { mask, left, right, exit, slow } => {
                    require!(
                        satisfies(mask, (plain!(r.integer(left), slow).bits() as i64).cmp(&(right.bits() as i64))),
                        exit
                    );
                }
                Instr::Order { mask, left, right, exit } => {
                    r.store().h = r.h;
                    require!(satisfies(mask, r.store().compare(r.get(left), r.get(right))), exit);
                }
                Instr::OrderAtom { to, left, right } => {
                    r.store().h = r.h;
                    r.set(to, Cell::of_order(r.store().compare(r.get(left), r.get(right))));
                }
                Instr::Functor { wants_name, to, term, slow } => {
                    let (name, arity) = plain!(r.get(term).name_and_arity(), slow);
                    r.set(to, if wants_name { name } else { arity });
                }
                Instr::Arg { to, index, term, slow } => {
                    let (index, term) = (
                        plain!(r.integer(index), slow).small_value().wrapping_sub(1) as usize,
                        r.get(term).as_compound(),
                    );
                    r.set(to, plain!(term.filter(|term| index < term.arity()), slow).arg(index));
                }

                Instr::Jump { target } => go!(r.exit(pc, target)),
                Instr::Loop { entry } => go!(r.enter(jump!(entry))),
                Instr::MoveLoop { step, entry } => {
                    r.step(step);
                    go!(r.enter(jump!(entry)));
                }
                Instr::Poll { assist } => {
                    if !r.is_below_limit() {
                        cold_path();
                        let next = r.outside(|machine| machine.assist(&*assist));
                        if next != Continuation::NEXT {
                            go!(next.0 as Pc);
                        }
                    }
                }
                Instr::Allocate { cells, slow } => plain!(r.allocate(cells).then_some(()), slow),
                Instr::AllocateMove2 { cells, slow, ref moves } => {
                    plain!(r.allocate(cells).then_some(()), slow);
                    moves.iter().for_each(|&step| r.step(step));
                }
                Instr::Deallocate => r.deallocate(),
                Instr::Call { step, callee, .. } => {
                    r.step(step);
                    r.store().cp = Code::at(pc.add(1) as usize);
                    go!(r.call(callee));
                }
                Instr::Execute { callee } => go!(r.call(callee)),
                Instr::DeallocateExecute { callee } => {
                    r.deallocate();
                    go!(r.call(callee));
                }
                Instr::Proceed => go!(r.store().cp.address() as Pc),
                Instr::DeallocateProceed => {
                    r.deallocate();
                    go!(r.store().cp.address() as Pc);
                }

                Instr::Try { ref saved, alternative, slow } => {
                    let register = |index| (*saved.registers.get_unchecked::<usize>(index)).into();
                    plain!(r.push_choice(jump!(alternative), saved.count.into(), register).then_some(()), slow);
                }
                Instr::TryAny { alternative, slow, site } => {
                    let registers = &(*site).registers;
                    plain!(
                        r.push_choice(jump!(alternative), registers.len(), |index| registers[index] as usize)
                            .then_some(()),
                        slow
                    );
                }
                Instr::Resume { ref saved } => r.resume_saved(saved),
                Instr::ResumeAny { site } => {
                    let registers = &(*site).registers;
                    r.resume(registers.len(), |index| registers[index] as usize);
                }
                Instr::ResumeRetry { ref saved, alternative } => {
                    r.resume_saved(saved);
                    *field(r.b, choice::ALTERNATIVE) = jump!(alternative);
                }
                Instr::ResumePop { ref saved } => {
                    r.resume_saved(saved);
                    r.pop();
                }
                Instr::Retry { alternative } => *field(r.b, choice::ALTERNATIVE) = jump!(alternative),
                Instr::Pop => r.pop(),
                Instr::Mark { to, depth } => {
                    let level = (0..depth).fold(r.b, |newer, _| *field(newer, choice::PREVIOUS));
                    r.set(to, tagged(level as i64 + INT));
                }
                Instr::Cut { level, slow } => {
                    let level = plain!(
                        r.integer(level)
                            .map(|level| level.bits() as i64 - INT)
                            .filter(|&level| level >= r.store().floor as i64),
                        slow
                    );
                    while r.b as i64 > level {
                        r.pop();
                    }
                }
                Instr::BeginGuard => ((*r.machine).guard_mark, (*r.machine).guard_mask) = (r.store().tr, usize::MAX),
                Instr::CommitGuard => {
                    (*r.machine).guard_mask = 0;
                    r.store().tr = Store::tidy(r.store().tr, (*r.machine).guard_mark, r.boundary());
                }
                Instr::UndoGuard => {
                    (*r.machine).guard_mask = 0;
                    r.store().undo_to((*r.machine).guard_mark);
                }

                Instr::Assist { next, exit, doubt, assist } => {
                    go!(match r.outside(|machine| machine.assist(&*assist)) {
                        Continuation::NEXT => jump!(next),
                        Continuation::EXIT => r.exit(pc, exit),
                        Continuation::DOUBT => jump!(doubt),
                        Continuation(code) => code as Pc,
                    })
                }
                Instr::Routine { routine } => go!(r.outside(|machine| machine.run_routine(&*routine)).address() as Pc),
                Instr::Site { .. } | Instr::Exit => return r.outside(|_| ()),
            }
            pc = pc.add(1);
        }
    }
}
