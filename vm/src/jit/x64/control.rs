//! The template for each operation, and those for frames, calls and choice points in particular.

use super::emitter::*;
use crate::engine::Callees;
use crate::ir::{Exit, Label, Loc, Op, Operand};
use crate::jit::helpers::FIRST_ARGUMENT;
use crate::load::{BuiltinId, PredicateId};
use crate::store::{Code, Site, SiteKind, Tag, choice, frame};
use dynasmrt::{DynasmApi, DynasmLabelApi};

impl<'a> Emitter<'a> {
    pub fn op(&mut self, op: &'a Op, next: Option<&'a Op>, callees: &mut dyn Callees) {
        let site = |id: crate::ir::SiteId| &self.sites[id.0 as usize];
        match *op {
            Op::Label(label) if matches!(next, Some(Op::Poll { .. })) => {
                self.arrive(label);
                self.mode = Mode::default();
            }
            Op::Label(label) => self.arrive(label),
            Op::Jump(Exit::Backtrack) if self.mode.alternative.is_none() => self.backtrack(),
            Op::Jump(exit) => {
                let target = self.exit(exit);
                self.jump(target);
            }
            Op::Enter(label) => {
                let target = self.target(label);
                self.jump(target);
            }
            Op::Move { to, from } => self.set(to, from, RAX),
            Op::Follow { to, slot } => self.set_with(Loc::X(to), RAX, |emitter, register| {
                emitter.load(register, Loc::Y(slot));
                emitter.load(register, Place::Memory(register, 0));
            }),
            Op::NewVariable { to } => {
                self.store(Place::Memory(HEAP, 0), HEAP);
                self.store(to, HEAP);
                self.take_heap(1);
            }
            Op::Build { to, ref pattern } => self.build(to, pattern),
            Op::Match { subject, known, ref pattern, binding, exit } => {
                let exit = self.exit(exit);
                self.matching(subject, known, pattern, binding, exit);
            }
            Op::Unify { subject, known, other, binding, exit } => {
                let exit = self.exit(exit);
                self.unify(subject.into(), known, other, binding, exit);
            }
            Op::Eval { to, ref expr, .. } => self.evaluate(op, to, expr),
            Op::Compare { relation, ref left, ref right, .. } => self.compare(op, relation, left, right),
            Op::Inspect { primitive, to, operands, .. } => self.inspect(op, primitive, to, operands),
            Op::Order { relation, left, right, .. } => self.order(op, relation, left, right),
            Op::Type { class, subject, exit } => self.type_test(class, subject, exit),
            Op::MayUnify { subject, other, exit } => self.may_unify(subject, other, exit),
            Op::Switch { subject, unbound, ref cases, default } => {
                self.switch(Loc::X(subject), unbound, cases, default, next)
            }
            Op::Builtin { id, ref arguments, site: at } => self.builtin(id, arguments, site(at)),

            Op::Poll { cells: 0, .. } => self.with_slow_path(op, |emitter, slow| {
                emitter.compare_memory(HEAP, MACHINE, field!(runtime.store.heap_limit));
                asm!(emitter; jae =>slow);
            }),
            Op::Step => self.with_slow_path(
                op,
                |emitter, slow| asm!(emitter; sub QWORD [machine + field!(steps_left)], 1; js =>slow),
            ),
            Op::Allocate { slots, .. } => {
                self.claim_stack(op, frame::HEADER_CELLS + slots);
                self.store(Place::in_frame(RAX, frame::PREVIOUS), ENV);
                self.store(Place::in_frame(RAX, frame::RETURN), RETURN);
                asm!(self; mov env, rax);
            }
            Op::Deallocate => {
                self.load(RETURN, Place::in_frame(ENV, frame::RETURN));
                self.load(ENV, Place::in_frame(ENV, frame::PREVIOUS));
            }
            Op::Call { callee, site: at } => {
                let back = self.label();
                asm!(self; lea ret_to, [=>back]);
                self.execute(callee, callees);
                self.site_pointer(site(at));
                self.place(back);
                self.mode = Mode::default();
            }
            Op::Execute { callee } => self.execute(callee, callees),
            Op::Proceed => asm!(self; jmp ret_to),

            Op::Try { alternative, site: at } => self.push_choice(op, alternative, site(at)),
            Op::Resume { label, site: at } => self.resume(label, site(at)),
            Op::Retry { alternative } => self.set_alternative(CHOICE, alternative),
            Op::Pop => {
                self.load(CHOICE, Place::in_frame(CHOICE, choice::PREVIOUS));
                self.mode.alternative = None;
            }
            Op::Mark { to, depth } => self.set_with(to, RAX, |emitter, register| {
                let level = (0..depth).fold(CHOICE, |newer, _| {
                    emitter.load(register, Place::in_frame(newer, choice::PREVIOUS));
                    register
                });
                emitter.address(register, level, Tag::Int as i32);
            }),
            Op::Cut { level: Operand::At(level), .. } => self.cut(op, level),
            Op::BeginGuard => {
                self.store(Place::Memory(MACHINE, field!(guard_mark)), TRAIL);
                self.mode.is_guarded = true;
            }
            Op::CommitGuard => {
                self.end_guard(self.stubs.commit_guard);
                self.mode.is_guarded = false;
            }
            Op::UndoGuard => {
                self.end_guard(self.stubs.undo);
                self.mode.is_guarded = false;
            }
            Op::LeaveCatch { flag } => self.leave_catch(op, flag),
            Op::DropBall | Op::Poll { .. } | Op::Rethrow | Op::Throw { .. } => self.assist(op),
            Op::Cut { .. } | Op::SoftCut { .. } | Op::CopyBall { .. } => {
                self.mode.alternative = None;
                self.assist(op);
                let exit = self.exit(Exit::Backtrack);
                self.follow_answer(op, exit);
            }
        }
        // Control runs on into a label only after an operation that can go on.
        let stops = matches!(
            op,
            Op::Jump(_)
                | Op::Enter(_)
                | Op::Execute { .. }
                | Op::Proceed
                | Op::Switch { .. }
                | Op::Rethrow
                | Op::Throw { .. }
        );
        if let (Some(Op::Label(label)), false) = (next, stops) {
            self.target(*label);
        }
    }

    pub fn take_heap(&mut self, cells: usize) {
        self.address(HEAP, HEAP, cells as i32 * CELL);
    }

    pub fn site_pointer(&mut self, site: &Site) {
        self.ops.push_u64(std::ptr::from_ref(site) as u64);
    }

    /// Leaves in `rax` the top of a new frame of `cells` cells.
    fn claim_stack(&mut self, op: &'a Op, cells: usize) {
        let again = self.here();
        let grow = self.slow_path(op, again);
        asm!(self; mov rax, env; cmp env, choice; cmovb rax, choice);
        self.address(RAX, RAX, cells as i32 * CELL);
        self.compare_memory(RAX, MACHINE, field!(runtime.store.stack_limit));
        asm!(self; ja =>grow);
    }

    /// A callee that has no lasting code yet is reached through its slot, until the jump is patched.
    fn execute(&mut self, callee: PredicateId, callees: &mut dyn Callees) {
        let slot = callees.slot(callee);
        if slot.is_final && slot.code.get() != Code::NONE {
            return self.jump_away(slot.code.get().address());
        }
        let (address, is_final) = (std::rc::Rc::as_ptr(&slot) as u64, slot.is_final);
        self.hold(slot);
        let through_slot = move |emitter: &mut Self| {
            let empty = emitter.label();
            emitter.constant(RAX, address);
            asm!(emitter; mov rcx, [rax]; test rcx, rcx; jz BYTE =>empty; jmp rcx; =>empty);
            emitter.jump_away(emitter.stubs.first_call);
        };
        if is_final {
            let thunk = self.rarely(through_slot);
            self.jump(thunk);
            self.out.calls.push((self.ops.offset().0 - 4, callee));
        } else {
            through_slot(self);
        }
    }

    fn builtin(&mut self, id: BuiltinId, arguments: &[Operand], site: &Site) {
        (FIRST_ARGUMENT..).zip(arguments).for_each(|(index, &argument)| self.set(Place::in_bank(index), argument, RAX));
        let pinned = || {
            site.registers
                .iter()
                .filter_map(|&index| Some((Place::in_bank(index as usize), *PINNED.get(index as usize)?)))
        };
        pinned().for_each(|(home, register)| self.store(home, register));
        asm!(self; mov rsi, QWORD std::ptr::from_ref(site) as i64; mov edx, id.0 as i32);
        self.call(self.stubs.builtin);
        let exit = self.exit(Exit::Backtrack);
        asm!(self; je =>exit);
        pinned().for_each(|(home, register)| self.load(register, home));
    }

    fn set_alternative(&mut self, top: Gpr, alternative: Label) {
        let label = self.target(alternative);
        asm!(self; lea rcx, [=>label]);
        self.store(Place::in_frame(top, choice::ALTERNATIVE), RCX);
        self.mode.alternative = Some(alternative);
    }

    /// The fields that a choice point restores. With an environment, the return address is safe in that.
    fn restored(site: &Site) -> impl Iterator<Item = (isize, Place)> {
        let own = [(choice::HEAP, HEAP), (choice::FRAME, ENV)]
            .into_iter()
            .chain(site.frame.is_none().then_some((choice::RETURN, RETURN)));
        let saved =
            site.registers.iter().enumerate().map(|(index, &register)| (choice::saved(index), Loc::X(register).into()));
        own.map(|(offset, register)| (offset, Place::Register(register))).chain(saved)
    }

    fn push_choice(&mut self, op: &'a Op, alternative: Label, site: &Site) {
        self.claim_stack(op, choice::HEADER_CELLS + site.registers.len());
        self.set_alternative(RAX, alternative);
        self.store(Place::in_frame(RAX, choice::PREVIOUS), CHOICE);
        self.store(Place::in_frame(RAX, choice::TRAIL), TRAIL);
        Emitter::restored(site).for_each(|(offset, place)| self.copy(Place::in_frame(RAX, offset), place, RCX));
        asm!(self; mov choice, rax);
    }

    fn resume(&mut self, label: Label, site: &Site) {
        self.site_pointer(site);
        self.arrive(label);
        self.mode = Mode { has_switched: self.mode.has_switched, ..Mode::default() };
        let (next, done) = (self.label(), self.label());
        let assigned = self.rarely(move |emitter| {
            emitter.call(emitter.stubs.undo);
            emitter.jump(done);
        });
        self.load(RCX, Place::in_frame(CHOICE, choice::TRAIL));
        asm!(self
            ; cmp trail, rcx
            ; je BYTE =>done
            ; =>next
            ; mov rax, [trail - 8]
            ; test al, 1
            ; jnz =>assigned
            ; mov [rax], rax
            ; sub trail, 8
            ; cmp trail, rcx
            ; jne BYTE =>next
            ; =>done
        );
        Emitter::restored(site).for_each(|(offset, place)| self.copy(place, Place::in_frame(CHOICE, offset), RCX));
    }

    /// Popping one at a time is safe whatever integer the level is.
    fn cut(&mut self, op: &'a Op, level: Loc) {
        self.mode.alternative = None;
        self.with_slow_path(op, |emitter, slow| {
            let (level, next, done) = (emitter.readable(level, RAX), emitter.label(), emitter.label());
            emitter.test_tag(level, Tag::Int, RAX);
            asm!(emitter; jnz =>slow);
            emitter.compare_memory(RAX, MACHINE, field!(runtime.store.floor));
            asm!(emitter; jl =>slow; cmp choice, rax; jle BYTE =>done; =>next);
            emitter.load(CHOICE, Place::in_frame(CHOICE, choice::PREVIOUS));
            asm!(emitter; cmp choice, rax; jg BYTE =>next; =>done);
        });
    }

    /// A region that left no choice point of its own just pops the one that it pushed.
    fn leave_catch(&mut self, op: &'a Op, flag: Loc) {
        self.mode.alternative = None;
        self.with_slow_path(op, |emitter, slow| {
            emitter.load(RAX, Place::in_frame(CHOICE, choice::ALTERNATIVE));
            let kind = std::mem::offset_of!(Site, kind) as i32;
            asm!(emitter; mov rax, [rax - CELL]; cmp BYTE [rax + kind], SiteKind::Catch as i8; jne =>slow);
            let flag = emitter.readable(flag, RAX);
            emitter.compare_memory(flag, CHOICE, choice::saved(0) as i32 * CELL);
            asm!(emitter; jne =>slow);
            emitter.load(CHOICE, Place::in_frame(CHOICE, choice::PREVIOUS));
        });
    }

    /// Calls `stub` if the guard has bound anything.
    fn end_guard(&mut self, stub: usize) {
        let done = self.label();
        self.load(RCX, Place::Memory(MACHINE, field!(guard_mark)));
        asm!(self; cmp trail, rcx; je BYTE =>done);
        self.call(stub);
        self.place(done);
    }
}
