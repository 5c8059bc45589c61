//! Code that all units share: the ways in and out of Rust, general unification, and the common case of `call/N`.

use super::emitter::*;
use crate::engine::{CACHE_ROWS, Continuation, Routine};
use crate::ir::Loc;
use crate::jit::{Assembled, helpers};
use crate::store::{Atom, Code, Functor, TAG_BITS, Tag};
use dynasmrt::{DynamicLabel, DynasmApi, DynasmLabelApi};

/// Unification hands over to Rust, which can take any depth and notices cycles, after this many compounds,
/// or this many bytes of native stack.
const MOST_COMPOUNDS: i32 = 1 << 16;
const MOST_STACK: i32 = 16 << 10;
/// `call/N` hands over goals with more arguments of their own.
const MOST_OWN_ARGUMENTS: usize = 7;

/// The address of each.
#[derive(Default)]
pub struct Stubs {
    /// A function of the machine and the code to run.
    pub enter: usize,
    pub exit: usize,
    /// Called with an `Assist` in `rax`. It returns with the flags of comparing the answer with `Continuation::EXIT`.
    pub assist: usize,
    /// The same, with a site in `rsi` and a built-in's row in `rdx`. It does not keep the X registers.
    pub builtin: usize,
    /// Jumped to with a `Routine` in `rax`.
    pub routine: usize,
    /// Jumped to with an empty `Slot` in `rax`.
    pub first_call: usize,
    /// Called to unify `rax` with `rcx`, for each kind of `Binding`. They set the zero flag on success, and keep `rdx`.
    pub unify: usize,
    pub unify_atomically: usize,
    pub unify_guarded: usize,
    /// Called with an earlier top of the trail in `rcx`. They keep `rdx`.
    pub undo: usize,
    pub commit_guard: usize,
    /// Calls the function at `rax`, keeping `rdx` and the X registers.
    pub call_keeping_registers: usize,
}

const STORED: [(Gpr, i32); 5] = [
    (HEAP, field!(runtime.store.h)),
    (TRAIL, field!(runtime.store.tr)),
    (ENV, field!(runtime.store.e)),
    (CHOICE, field!(runtime.store.b)),
    (RETURN, field!(runtime.store.cp)),
];

impl Stubs {
    /// The stubs' code, which goes at `base`.
    pub fn assemble(base: usize) -> Option<(Vec<u8>, Stubs)> {
        let none = Stubs::default();
        let mut emitter = Emitter::new(&none, &[], 0);
        let [undo, commit, general] = [(); 3].map(|()| emitter.label());
        let mut stub = |emit: &dyn Fn(&mut Emitter)| {
            asm!(emitter; .align 16);
            let address = base + emitter.ops.offset().0;
            emit(&mut emitter);
            address
        };
        let stubs = Stubs {
            enter: stub(&|emitter| {
                asm!(emitter; push rbx; push rbp; push r12; push r13; push r14; push r15; push rax; mov machine, rdi; mov rax, rsi);
                emitter.load_state(true);
                asm!(emitter; jmp rax);
            }),
            exit: stub(&|emitter| {
                emitter.store_state(false);
                asm!(emitter; pop rax; pop r15; pop r14; pop r13; pop r12; pop rbp; pop rbx; ret);
            }),
            assist: stub(&|emitter| {
                emitter.store_state(true);
                asm!(emitter; mov rsi, rax);
                emitter.answer(helpers::assist as *const () as usize, true);
            }),
            builtin: stub(&|emitter| {
                emitter.store_state(false);
                emitter.answer(helpers::builtin as *const () as usize, false);
            }),
            routine: stub(&|emitter| emitter.go_where(helpers::routine as *const () as usize)),
            first_call: stub(&|emitter| emitter.go_where(helpers::enter as *const () as usize)),
            undo: stub(&|emitter| emitter.undo_stub(undo)),
            commit_guard: stub(&|emitter| emitter.commit_stub(commit)),
            call_keeping_registers: stub(&|emitter| {
                let kept = || PINNED.into_iter().chain([RDX]);
                kept().for_each(|register| asm!(emitter; push Rq(register)));
                asm!(emitter; call rax);
                kept().rev().for_each(|register| asm!(emitter; pop Rq(register)));
                asm!(emitter; ret);
            }),
            unify_atomically: stub(&|emitter| {
                let failed = emitter.label();
                asm!(emitter
                    ; push trail
                    ; push rax
                    ; call =>general
                    ; pop rax
                    ; pop rcx
                    ; jnz BYTE =>failed
                    ; call =>commit
                    ; cmp eax, eax
                    ; ret
                    ; =>failed
                    ; call =>undo
                    ; test rsp, rsp
                    ; ret
                );
            }),
            unify_guarded: stub(&|emitter| {
                asm!(emitter; =>general; push rdx; mov rdx, -1);
                emitter.unify_stub();
            }),
            unify: stub(&|emitter| {
                asm!(emitter; push rdx; mov rdx, [BYTE choice + HEAP_BOUNDARY]);
                emitter.unify_stub();
            }),
        };
        Some((emitter.finish()?.bytes, stubs))
    }
}

impl Emitter<'_> {
    fn store_state(&mut self, with_registers: bool) {
        STORED.into_iter().for_each(|(register, offset)| self.store(Place::Memory(MACHINE, offset), register));
        (0..)
            .zip(PINNED)
            .filter(|_| with_registers)
            .for_each(|(index, register)| self.store(Place::in_bank(index), register));
    }

    fn load_state(&mut self, with_registers: bool) {
        STORED.into_iter().for_each(|(register, offset)| self.load(register, Place::Memory(MACHINE, offset)));
        (0..)
            .zip(PINNED)
            .filter(|_| with_registers)
            .for_each(|(index, register)| self.load(register, Place::in_bank(index)));
    }

    /// The stack is aligned for a call between operations.
    fn call_rust(&mut self, function: usize) {
        asm!(self; mov rdi, machine; mov rax, QWORD function as i64; call rax);
    }

    /// Jumps to the code that `function` returns for the machine and `rax`.
    fn go_where(&mut self, function: usize) {
        self.store_state(true);
        asm!(self; mov rsi, rax);
        self.call_rust(function);
        self.load_state(true);
        asm!(self; jmp rax);
    }

    /// Calls `function` and follows the `Continuation` that it returns.
    fn answer(&mut self, function: usize, with_registers: bool) {
        let elsewhere = self.label();
        asm!(self; push rax);
        self.call_rust(function);
        asm!(self; pop rcx);
        self.load_state(with_registers);
        asm!(self
            ; cmp rax, Continuation::DOUBT.0 as i32
            ; ja BYTE =>elsewhere
            ; cmp eax, Continuation::EXIT.0 as i32
            ; ret
            ; =>elsewhere
            ; pop rcx
            ; jmp rax
        );
    }

    fn undo_stub(&mut self, start: DynamicLabel) {
        let [assigned, done] = [(); 2].map(|()| self.label());
        asm!(self
            ; =>start
            ; cmp trail, rcx
            ; je BYTE =>done
            ; sub trail, 8
            ; mov rax, [trail]
            ; test al, 1
            ; jnz BYTE =>assigned
            ; mov [rax], rax
            ; jmp BYTE =>start
            ; =>assigned
            ; sub trail, 8
            ; push QWORD [trail]
            ; pop QWORD [rax - 1]
            ; jmp BYTE =>start
            ; =>done
            ; ret
        );
    }

    /// Keeps the entries for variables older than the newest choice point. Their order does not matter.
    fn commit_stub(&mut self, start: DynamicLabel) {
        let [keep, done] = [(); 2].map(|()| self.label());
        asm!(self
            ; =>start
            ; cmp rcx, trail
            ; je BYTE =>done
            ; mov rax, [rcx]
            ; cmp rax, [BYTE choice + HEAP_BOUNDARY]
            ; jb BYTE =>keep
            ; sub trail, 8
            ; mov rax, [trail]
            ; mov [rcx], rax
            ; jmp BYTE =>start
            ; =>keep
            ; add rcx, 8
            ; jmp BYTE =>start
            ; =>done
            ; ret
        );
    }

    /// Unifies `rax` and `rcx`, trailing below `rdx`; the old `rdx` has been pushed.
    ///
    /// `rsi` and `rdi` walk two compounds' arguments, `r8` counts those left, and the walks around them are on the
    /// native stack, above `r10`. `r9` counts compounds.
    fn unify_stub(&mut self) {
        let [pair, left_bound, left_unbound, right_chain, bind_left, bind_right, next, more] =
            [(); 8].map(|()| self.label());
        let [shallow, list, open, success, failure, in_rust] = [(); 6].map(|()| self.label());
        asm!(self
            ; push rsi; push rdi; push r8; push r9; push r10; push rax; push rcx
            ; mov r10, rsp
            ; xor r8d, r8d
            ; mov r9d, MOST_COMPOUNDS
            ; jmp =>pair

            ; =>left_unbound
            ; test cl, 7
            ; jnz BYTE =>bind_left
            ; cmp rcx, [rcx]
            ; mov rcx, [rcx]
            ; jne BYTE =>left_unbound
            ; cmp rax, rcx
            ; je BYTE =>next
            ; ja BYTE =>bind_left
            ; =>bind_right
            ; xchg rax, rcx
            ; =>bind_left
            ; mov [rax], rcx
            ; mov [trail], rax
            ; cmp rax, rdx
            ; lea rcx, [trail + 8]
            ; cmovb trail, rcx

            ; =>next
            ; test r8d, r8d
            ; jz =>success
            ; =>more
            ; mov rax, [rsi]
            ; mov rcx, [rdi]
            ; add rsi, 8
            ; add rdi, 8
            ; dec r8d
            ; =>pair
            ; test al, 7
            ; jnz BYTE =>left_bound
            ; cmp rax, [rax]
            ; je BYTE =>left_unbound
            ; mov rax, [rax]
            ; jmp BYTE =>pair
            ; =>right_chain
            ; cmp rcx, [rcx]
            ; je BYTE =>bind_right
            ; mov rcx, [rcx]
            ; =>left_bound
            ; test cl, 7
            ; jz BYTE =>right_chain
            ; cmp rax, rcx
            ; je BYTE =>next

            ; sub rcx, rax
            ; test cl, 7
            ; jnz =>failure
            ; add rcx, rax
            ; test r8d, r8d
            ; jz BYTE =>shallow
            ; push rsi; push rdi; push r8
            ; lea rsi, [rsp + MOST_STACK]
            ; cmp rsi, r10
            ; jb =>in_rust
            ; =>shallow
            ; lea rsi, [rax - Tag::Struct as i32]
            ; test sil, 7
            ; jnz BYTE =>list
            ; mov r8, [rsi]
            ; cmp r8, [rcx - Tag::Struct as i32]
            ; jne =>failure
            ; shr r8d, 4
            ; add rsi, 8
            ; lea rdi, [rcx + CELL - Tag::Struct as i32]
            ; =>open
            ; dec r9d
            ; jnz =>more
            ; jmp =>in_rust
            ; =>list
            ; lea rsi, [rax - Tag::List as i32]
            ; lea rdi, [rcx - Tag::List as i32]
            ; mov r8d, 2
            ; test sil, 7
            ; jz BYTE =>open
            ; and eax, 7
            ; cmp eax, Tag::Big as i32
            ; jbe =>in_rust

            ; =>failure
            ; lea rsp, [r10 + 16]
            ; test rsp, rsp
            ; pop r10; pop r9; pop r8; pop rdi; pop rsi; pop rdx
            ; ret

            ; =>success
            ; cmp rsp, r10
            ; je BYTE >finished
            ; pop r8; pop rdi; pop rsi
            ; jmp =>more
            ; finished:
            ; lea rsp, [r10 + 16]
            ; pop r10; pop r9; pop r8; pop rdi; pop rsi; pop rdx
            ; ret

            ; =>in_rust
            ; mov rsp, r10
            ; push r11
            ; and rsp, -16
            ; push r10; push r10
        );
        self.store_state(false);
        asm!(self; mov rcx, rdx; mov rsi, [r10 + 8]; mov rdx, [r10]);
        self.call_rust(helpers::unify as *const () as usize);
        self.load_state(false);
        asm!(self; mov r10, [rsp]; mov r11, [r10 - 8]; mov rsp, r10; test al, al; jnz =>success; jmp =>failure);
    }
}

pub fn routine(routine: Routine, stubs: &Stubs) -> Option<Assembled> {
    let routine = Box::new(routine);
    let mut emitter = Emitter::new(stubs, &[], 0);
    emitter.site_pointer(&routine.site);
    emitter.out.entry = emitter.ops.offset().0;
    emitter.constant(RAX, &raw const *routine as u64);
    emitter.jump_away(stubs.routine);
    emitter.out.held.push(routine);
    emitter.finish()
}

/// `call/N` with `extra` more arguments, for a goal that the engine's cache has. `general` takes the rest.
pub fn meta_call(extra: usize, general: Code, stubs: &Stubs) -> Option<Assembled> {
    let mut emitter = Emitter::new(stubs, &[], 0);
    let [other, look_up] = [(); 2].map(|()| emitter.label());
    let goal = PINNED[0];
    let added = Functor::new(Atom::NIL, extra).cell().bits() - Functor::new(Atom::NIL, 0).cell().bits();
    emitter.compare_memory(HEAP, MACHINE, field!(runtime.store.heap_limit));
    asm!(emitter; jae =>other; mov rax, [machine + field!(calls.version)]; cmp rax, [machine + field!(runtime.program.version)]; jne =>other);
    let atom = emitter.rarely(move |emitter| {
        emitter.test_tag(goal, Tag::Atom, RAX);
        asm!(emitter; jnz =>other; shl rax, 32 - TAG_BITS as i8; or rax, Tag::Header as i32; jmp =>look_up);
    });
    emitter.expect_tag(goal, Tag::Struct, RAX, other, atom);
    asm!(emitter
        ; mov rax, [rax]
        ; =>look_up
        ; cmp eax, Functor::new(Atom::NIL, MOST_OWN_ARGUMENTS).cell().bits() as i32
        ; ja =>other
        ; lea rcx, [rax + added as i32]
        ; mov rdx, rcx
        ; shr rdx, 32
        ; add edx, ecx
        ; and edx, CACHE_ROWS as i32 - 1
        ; shl edx, 4
        ; cmp rcx, [machine + rdx + field!(calls.rows)]
        ; jne =>other
        ; mov rdx, [machine + rdx + field!(calls.rows) + 8]
    );
    for own in 0..=MOST_OWN_ARGUMENTS {
        let next = emitter.label();
        asm!(emitter; cmp eax, Functor::new(Atom::NIL, own).cell().bits() as i32; jne =>next; mov rax, Rq(goal));
        let mut shifts: Vec<u32> = (0..extra as u32).collect();
        if own > 0 {
            shifts.reverse();
        }
        shifts.into_iter().for_each(|index| emitter.copy(Loc::X(own as u32 + index), Loc::X(1 + index), RCX));
        (0..own as i32).for_each(|index| {
            emitter.copy(Loc::X(index as u32), Place::Memory(RAX, (1 + index) * CELL - Tag::Struct as i32), RCX)
        });
        asm!(emitter; jmp rdx; =>next);
    }
    emitter.place(other);
    emitter.jump_away(general.address());
    emitter.finish()
}
