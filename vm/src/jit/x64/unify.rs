//! Templates that build and unify terms. A match has a stream for reading and one for writing; the likelier is in line.

use super::emitter::*;
use crate::ir::{Argument, Binding, Known, Loc, Operand, Pattern};
use crate::store::{Cell, Functor, Tag};
use dynasmrt::{DynamicLabel, DynasmApi, DynasmLabelApi};

impl<'a> Emitter<'a> {
    /// Trails the variable in `var` if it needs that. It may change `rcx`.
    pub fn trail(&mut self, var: Gpr, binding: Binding) {
        asm!(self; mov [trail], Rq(var));
        if binding == Binding::Guarded {
            return asm!(self; add trail, 8);
        }
        asm!(self; cmp Rq(var), [BYTE choice + HEAP_BOUNDARY]; lea rcx, [trail + 8]; cmovb trail, rcx);
    }

    pub fn build(&mut self, to: Loc, pattern: &Pattern) {
        self.write(pattern, 0);
        self.set_with(to, RAX, |emitter, register| emitter.address(register, HEAP, pattern.tag() as i32));
        self.take_heap(pattern.cells());
    }

    /// Writes a compound at `start` bytes from the top of the heap.
    fn write(&mut self, pattern: &Pattern, start: i32) {
        if pattern.functor != Functor::LIST {
            self.set_constant(Place::Memory(HEAP, start), pattern.functor.cell(), RCX);
        }
        let first = start + pattern.header_cells() as i32 * CELL;
        let end = first + pattern.arguments.len() as i32 * CELL;
        let mut next = end;
        for (offset, argument) in (first..).step_by(CELL as usize).zip(&pattern.arguments) {
            let cell = Place::Memory(HEAP, offset);
            let mut point = |also: Place, target: i32| {
                self.set_with(also, RCX, |emitter, register| {
                    emitter.address(register, HEAP, target);
                    if also != cell {
                        emitter.store(cell, register);
                    }
                })
            };
            match *argument {
                Argument::Void => point(cell, offset),
                Argument::Fresh(to) => point(to.into(), offset),
                Argument::Nested(_, ref nested) => {
                    point(cell, next + nested.tag() as i32);
                    next += nested.cells() as i32 * CELL;
                }
                Argument::Value(value) => self.set(cell, value, RCX),
            }
        }
        pattern.nested().fold(end, |start, (_, nested)| {
            self.write(nested, start);
            start + nested.cells() as i32 * CELL
        });
    }

    /// Binds the variable in `var` to a new compound.
    fn write_stream(&mut self, var: Gpr, pattern: &Pattern, binding: Binding) {
        self.address(RCX, HEAP, pattern.tag() as i32);
        self.store(Place::Memory(var, 0), RCX);
        self.trail(var, binding);
        self.write(pattern, 0);
        self.take_heap(pattern.cells());
    }

    pub fn matching(&mut self, subject: Loc, known: Known, pattern: &'a Pattern, binding: Binding, exit: DynamicLabel) {
        if known != Known::Nothing {
            let term = self.readable(subject, RDX);
            return if known == Known::Unbound {
                self.write_stream(term, pattern, binding)
            } else {
                self.read(term, pattern.tag() as i32, pattern, binding, exit)
            };
        }
        let (term, done) = (self.changeable(subject, RAX), self.label());
        let gives_values = pattern.arguments.iter().any(|argument| matches!(argument, Argument::Value(Operand::At(_))));
        if self.mode.has_switched && gives_values {
            let bound = self.rarely(move |emitter| {
                emitter.test_tag(term, pattern.tag(), RDX);
                asm!(emitter; jnz =>exit);
                emitter.read_stream(pattern, binding, exit);
                emitter.jump(done);
            });
            self.expect_unbound(term, bound);
            self.write_stream(term, pattern, binding);
        } else {
            let again = self.here();
            let other = self.rarely(move |emitter| {
                let unbound = emitter.label();
                asm!(emitter
                    ; test Rb(term), 7
                    ; jnz =>exit
                    ; cmp Rq(term), [Rq(term)]
                    ; je BYTE =>unbound
                    ; mov Rq(term), [Rq(term)]
                    ; jmp =>again
                    ; =>unbound
                );
                emitter.write_stream(term, pattern, binding);
                emitter.jump(done);
            });
            self.test_tag(term, pattern.tag(), RDX);
            asm!(self; jnz =>other);
            self.read_stream(pattern, binding, exit);
        }
        self.place(done);
    }

    /// Matches the compound at the address in `rdx`.
    fn read_stream(&mut self, pattern: &'a Pattern, binding: Binding, exit: DynamicLabel) {
        if pattern.functor != Functor::LIST {
            self.constant(RCX, pattern.functor.cell().bits());
            asm!(self; cmp rcx, [rdx]; jne =>exit);
        }
        self.read(RDX, 0, pattern, binding, exit);
    }

    /// Reads the arguments of the compound whose address plus `tag` is in `base`.
    fn read(&mut self, mut base: Gpr, tag: i32, pattern: &'a Pattern, binding: Binding, exit: DynamicLabel) {
        let first = pattern.header_cells() as i32 * CELL - tag;
        let last = pattern.arguments.iter().rposition(|argument| !matches!(argument, Argument::Void));
        for (index, argument) in pattern.arguments.iter().enumerate() {
            let to = match *argument {
                Argument::Void => continue,
                Argument::Fresh(to) => Place::from(to),
                Argument::Nested(register, _) => Loc::X(register).into(),
                Argument::Value(value) => {
                    self.unify(Place::Memory(base, first + index as i32 * CELL), Known::Nothing, value, binding, exit);
                    continue;
                }
            };
            if to == Place::Register(base) && Some(index) != last {
                self.load(RDX, to);
                base = RDX;
            }
            self.copy(to, Place::Memory(base, first + index as i32 * CELL), RAX);
        }
        for (register, nested) in pattern.nested() {
            let has_switched = std::mem::take(&mut self.mode.has_switched);
            self.matching(Loc::X(register), Known::Nothing, nested, binding, exit);
            self.mode.has_switched = has_switched;
        }
    }

    /// It keeps `rdx`.
    pub fn unify(&mut self, subject: Place, known: Known, other: Operand, binding: Binding, exit: DynamicLabel) {
        match other {
            Operand::Immediate(cell) => self.unify_constant(subject, known, cell, binding, exit),
            Operand::At(other) => self.unify_values(subject, known, other, binding, exit),
        }
    }

    fn unify_constant(&mut self, subject: Place, known: Known, cell: Cell, binding: Binding, exit: DynamicLabel) {
        let term = self.changeable(subject, RAX);
        let bind = move |emitter: &mut Self| {
            emitter.set_constant(Place::Memory(term, 0), cell, RCX);
            emitter.trail(term, binding);
        };
        if known == Known::Unbound {
            return bind(self);
        }
        let (again, done) = (self.here(), self.label());
        self.compare_constant(term, cell.bits(), RCX);
        let chain = self.rarely(move |emitter| asm!(emitter; mov Rq(term), [Rq(term)]; jmp =>again));
        asm!(self; je BYTE =>done; test Rb(term), 7; jnz =>exit; cmp Rq(term), [Rq(term)]; jne =>chain);
        bind(self);
        self.place(done);
    }

    /// In line it binds a variable to a value, and compares atomic terms. The rest is the stub's.
    fn unify_values(&mut self, subject: Place, known: Known, other: Loc, binding: Binding, exit: DynamicLabel) {
        let (left, done) = (self.changeable(subject, RAX), self.label());
        let right = self.changeable(other, RCX);
        let stub = match binding {
            Binding::Usual => self.stubs.unify,
            Binding::Atomic => self.stubs.unify_atomically,
            Binding::Guarded => self.stubs.unify_guarded,
        };
        let general = self.rarely(move |emitter| {
            emitter.load(RAX, Place::Register(left));
            emitter.load(RCX, Place::Register(right));
            emitter.call(stub);
            asm!(emitter; jnz =>exit; jmp =>done);
        });
        let bind = move |emitter: &mut Self, var: Gpr, value: Gpr| {
            emitter.store(Place::Memory(var, 0), value);
            if var == RCX {
                asm!(emitter; mov rax, rcx);
            }
            emitter.trail(if var == RCX { RAX } else { var }, binding);
        };
        if known != Known::Unbound {
            let bound = self.rarely(move |emitter| {
                let (again, both_bound, chain) = (emitter.here(), emitter.label(), emitter.label());
                asm!(emitter
                    ; cmp Rq(left), Rq(right)
                    ; je =>done
                    ; test Rb(right), 7
                    ; jnz BYTE =>both_bound
                    ; cmp Rq(right), [Rq(right)]
                    ; jne BYTE =>chain
                );
                bind(emitter, right, left);
                asm!(emitter; jmp =>done; =>chain; mov Rq(right), [Rq(right)]; jmp BYTE =>again; =>both_bound);
                // Of the tags that a bound cell can have, only those of atoms and small integers have both these bits.
                const _: () = assert!(Tag::Atom as u8 == 0b101 && Tag::Int as u8 == 0b111);
                asm!(emitter; test Rb(left), 4; jz =>general; test Rb(left), 1; jnz =>exit; jmp =>general);
            });
            self.expect_unbound(left, bound);
        }
        self.dereference(right, general);
        bind(self, left, right);
        self.place(done);
    }
}
