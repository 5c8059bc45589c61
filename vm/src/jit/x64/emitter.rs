//! What every template is made of: registers, operands, labels, and code put out of line.

use super::Stubs;
use crate::engine::{Assist, Machine};
use crate::ir::FAST_REGISTERS;
use crate::ir::{Doubt, Exit, Label, Loc, Op, Operand};
use crate::jit::Assembled;
use crate::store::{Cell, Housed, Site, Tag, choice, frame};
use dynasmrt::x64::X64Relocation;
use dynasmrt::{DynamicLabel, DynasmApi, DynasmLabelApi, VecAssembler};
use std::any::Any;

/// A register of the processor, by its number.
pub type Gpr = u8;

pub const RAX: Gpr = 0;
pub const RCX: Gpr = 1;
pub const RDX: Gpr = 2;
pub const RETURN: Gpr = 3;
pub const TRAIL: Gpr = 5;
pub const CHOICE: Gpr = 12;
pub const ENV: Gpr = 13;
pub const HEAP: Gpr = 14;
pub const MACHINE: Gpr = 15;
pub const PINNED: [Gpr; FAST_REGISTERS as usize] = [6, 7, 8, 9, 10, 11];

pub const CELL: i32 = size_of::<Cell>() as i32;
pub const HEAP_BOUNDARY: i8 = (choice::HEAP as i32 * CELL) as i8;

/// The offset of one of the machine's fields.
macro_rules! field {
    ($($path:tt)+) => { std::mem::offset_of!($crate::engine::Machine, $($path)+) as i32 };
}

pub(super) use field;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Place {
    Register(Gpr),
    Memory(Gpr, i32),
}

impl Place {
    /// The home in memory of an X register or a scratch register.
    pub fn in_bank(register: usize) -> Place {
        Place::Memory(MACHINE, Housed::<Machine>::REGISTERS_OFFSET as i32 + register as i32 * CELL)
    }

    /// A cell of the frame whose top is in `top`.
    pub fn in_frame(top: Gpr, offset: isize) -> Place {
        Place::Memory(top, offset as i32 * CELL)
    }
}

impl From<Loc> for Place {
    fn from(loc: Loc) -> Place {
        match loc {
            Loc::X(register) => {
                PINNED.get(register as usize).map_or(Place::in_bank(register as usize), |&gpr| Place::Register(gpr))
            }
            Loc::Y(slot) => Place::in_frame(ENV, frame::slot(slot as usize)),
        }
    }
}

/// A condition, by its number in a conditional jump.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Condition(u8);

impl Condition {
    pub const BELOW: Condition = Condition(2);
    pub const EQUAL: Condition = Condition(4);
    pub const ABOVE: Condition = Condition(7);
    pub const LESS: Condition = Condition(12);
    pub const GREATER: Condition = Condition(15);

    pub const fn negated(self) -> Condition {
        Condition(self.0 ^ 1)
    }
}

/// What the templates of a stretch of code may assume.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Mode {
    /// Bindings may yet be undone with the registers as they are, so dereferenced values must not be written back.
    pub is_guarded: bool,
    /// The block has switched on an argument, so the others are more likely results.
    pub has_switched: bool,
    /// The alternative of the newest choice point, if this code pushed it.
    pub alternative: Option<Label>,
}

type Deferred<'a> = Box<dyn FnOnce(&mut Emitter<'a>) + 'a>;

pub struct Emitter<'a> {
    pub ops: VecAssembler<X64Relocation>,
    pub stubs: &'a Stubs,
    pub sites: &'a [Site],
    pub mode: Mode,
    pub expects_floats: bool,
    pub out: Assembled,
    /// Each of the IR's labels, with the mode of the jumps to it so far.
    labels: Vec<(DynamicLabel, Option<Mode>)>,
    deferred: Vec<(DynamicLabel, Mode, Deferred<'a>)>,
    tables: Vec<(Box<[usize]>, Vec<DynamicLabel>)>,
    backtrack: Option<DynamicLabel>,
}

/// Defines a method for an instruction with a register and a memory operand, in its shortest form.
macro_rules! with_memory {
    ($name:ident, $register:ident, $base:ident, $offset:ident, {$($short:tt)*}, {$($long:tt)*}) => {
        pub fn $name(&mut self, $register: Gpr, $base: Gpr, $offset: i32) {
            match i8::try_from($offset) {
                Ok($offset) => asm!(self; $($short)*),
                Err(_) => asm!(self; $($long)*),
            }
        }
    };
}

impl<'a> Emitter<'a> {
    pub fn new(stubs: &'a Stubs, sites: &'a [Site], label_count: usize) -> Emitter<'a> {
        let mut ops = VecAssembler::new_with_capacity(0, 2048, 0, 0, 128, 0, 128);
        let labels = (0..label_count).map(|_| (ops.new_dynamic_label(), None)).collect();
        let (mode, out, deferred, tables) = Default::default();
        Emitter { ops, stubs, sites, mode, expects_floats: false, out, labels, deferred, tables, backtrack: None }
    }

    pub fn finish(mut self) -> Option<Assembled> {
        while !self.deferred.is_empty() {
            for (label, mode, emit) in std::mem::take(&mut self.deferred) {
                self.mode = mode;
                self.place(label);
                emit(&mut self);
            }
        }
        if let Some(label) = self.backtrack {
            self.place(label);
            self.backtrack();
        }
        for (mut table, labels) in self.tables {
            for (target, label) in table.iter_mut().zip(labels) {
                *target = self.ops.labels().resolve_dynamic(label).ok()?.0;
            }
            self.out.tables.push(table);
        }
        Some(Assembled { bytes: self.ops.finalize().ok()?, ..self.out })
    }

    pub fn label(&mut self) -> DynamicLabel {
        self.ops.new_dynamic_label()
    }

    pub fn place(&mut self, label: DynamicLabel) {
        asm!(self; =>label);
    }

    pub fn here(&mut self) -> DynamicLabel {
        let label = self.label();
        self.place(label);
        label
    }

    /// The label of code that `emit` will put after all the common paths.
    pub fn rarely(&mut self, emit: impl FnOnce(&mut Emitter<'a>) + 'a) -> DynamicLabel {
        let label = self.label();
        self.deferred.push((label, self.mode, Box::new(emit)));
        label
    }

    /// One of the IR's labels, for a jump from here.
    pub fn target(&mut self, label: Label) -> DynamicLabel {
        let (target, arriving) = &mut self.labels[label.0 as usize];
        let agreed = arriving.is_none_or(|mode| mode.alternative == self.mode.alternative);
        *arriving = Some(Mode { alternative: self.mode.alternative.filter(|_| agreed), ..self.mode });
        *target
    }

    /// Places one of the IR's labels, and goes on in the mode of the jumps to it.
    pub fn arrive(&mut self, label: Label) {
        let (target, arriving) = self.labels[label.0 as usize];
        self.mode = arriving.unwrap_or_default();
        self.place(target);
    }

    pub fn exit(&mut self, exit: Exit) -> DynamicLabel {
        match (exit, self.mode.alternative) {
            (Exit::Goto(label), _) | (Exit::Backtrack, Some(label)) => self.target(label),
            (Exit::Backtrack, None) => *self.backtrack.get_or_insert_with(|| self.ops.new_dynamic_label()),
        }
    }

    pub fn backtrack(&mut self) {
        asm!(self; jmp QWORD [BYTE choice + (choice::ALTERNATIVE as i32 * CELL) as i8]);
    }

    pub fn jump(&mut self, target: DynamicLabel) {
        asm!(self; jmp =>target);
    }

    pub fn jump_if(&mut self, condition: Condition, target: DynamicLabel) {
        let opcode = self.ops.offset();
        asm!(self; jo =>target);
        let mut code = self.ops.alter();
        code.goto(dynasmrt::AssemblyOffset(opcode.0 + 1));
        code.push(0x80 + condition.0);
    }

    /// Jumps to the one of `targets` that `rax` numbers.
    pub fn jump_through(&mut self, targets: Vec<DynamicLabel>) {
        let table: Box<[usize]> = vec![0; targets.len()].into();
        self.constant(RCX, table.as_ptr() as u64);
        asm!(self; jmp QWORD [rcx + rax * 8]);
        self.tables.push((table, targets));
    }

    fn linked(&mut self, opcode: u8, target: usize) {
        self.ops.push(opcode);
        self.out.links.push((self.ops.offset().0, target));
        self.ops.push_u32(0);
    }

    pub fn jump_away(&mut self, target: usize) {
        self.linked(0xe9, target);
    }

    pub fn call(&mut self, stub: usize) {
        self.linked(0xe8, stub);
    }

    /// The address of a value that lasts as long as the code.
    pub fn hold<T: Any>(&mut self, value: T) -> u64 {
        let boxed = Box::new(value);
        let address = &raw const *boxed as u64;
        self.out.held.push(boxed);
        address
    }

    /// Runs the general case of `op`, and goes on unless it fails or is in doubt. The flags then tell which.
    pub fn assist(&mut self, op: &Op) {
        let assist = self.hold(Assist::new(op, self.sites));
        self.constant(RAX, assist);
        self.call(self.stubs.assist);
    }

    /// Leaves for the exit or the doubt of `op`, if that is what a stub has answered.
    pub fn follow_answer(&mut self, op: &Op, exit: DynamicLabel) {
        asm!(self; je =>exit);
        if let Op::Compare { doubt: Doubt::Goto(label), .. } = op {
            let doubt = self.target(*label);
            asm!(self; ja =>doubt);
        }
    }

    /// The label of the general case of `op`, which goes on at `next`.
    pub fn slow_path(&mut self, op: &'a Op, next: DynamicLabel) -> DynamicLabel {
        let exit =
            matches!(op, Op::Compare { .. } | Op::Order { .. } | Op::Inspect { .. }).then(|| self.exit(op.exit()));
        if let Op::Compare { doubt: Doubt::Goto(label), .. } = op {
            self.target(*label);
        }
        self.rarely(move |emitter| {
            emitter.assist(op);
            exit.into_iter().for_each(|exit| emitter.follow_answer(op, exit));
            emitter.jump(next);
        })
    }

    /// Emits the common case of `op`, given the label of the general one.
    pub fn with_slow_path(&mut self, op: &'a Op, emit: impl FnOnce(&mut Self, DynamicLabel)) {
        let next = self.label();
        let slow = self.slow_path(op, next);
        emit(self, slow);
        self.place(next);
    }

    with_memory!(load_memory, to, base, offset, { mov Rq(to), [BYTE Rq(base) + offset] }, { mov Rq(to), [Rq(base) + offset] });
    with_memory!(store_memory, from, base, offset, { mov [BYTE Rq(base) + offset], Rq(from) }, { mov [Rq(base) + offset], Rq(from) });
    with_memory!(address, to, base, offset, { lea Rq(to), [BYTE Rq(base) + offset] }, { lea Rq(to), [Rq(base) + offset] });
    with_memory!(compare_memory, left, base, offset, { cmp Rq(left), [BYTE Rq(base) + offset] }, { cmp Rq(left), [Rq(base) + offset] });

    pub fn load(&mut self, to: Gpr, from: impl Into<Place>) {
        match from.into() {
            Place::Register(from) if from == to => {}
            Place::Register(from) => asm!(self; mov Rq(to), Rq(from)),
            Place::Memory(base, offset) => self.load_memory(to, base, offset),
        }
    }

    pub fn store(&mut self, to: impl Into<Place>, from: Gpr) {
        match to.into() {
            Place::Register(to) => self.load(to, Place::Register(from)),
            Place::Memory(base, offset) => self.store_memory(from, base, offset),
        }
    }

    /// It leaves the flags as they are.
    pub fn constant(&mut self, to: Gpr, bits: u64) {
        match u32::try_from(bits) {
            Ok(bits) => asm!(self; mov Rd(to), bits as i32),
            Err(_) => asm!(self; mov Rq(to), QWORD bits as i64),
        }
    }

    /// The register that holds a value: its own, or else `spare`.
    pub fn readable(&mut self, from: impl Into<Place>, spare: Gpr) -> Gpr {
        match from.into() {
            Place::Register(own) => own,
            from => {
                self.load(spare, from);
                spare
            }
        }
    }

    /// The same, for a value that is to be dereferenced in place.
    pub fn changeable(&mut self, from: impl Into<Place>, spare: Gpr) -> Gpr {
        if self.mode.is_guarded {
            self.load(spare, from);
            return spare;
        }
        self.readable(from, spare)
    }

    /// Sets `to` to what `make` leaves in the register that it is given: that of `to`, or else `spare`.
    pub fn set_with(&mut self, to: impl Into<Place>, spare: Gpr, make: impl FnOnce(&mut Self, Gpr)) {
        let to = to.into();
        let register = if let Place::Register(own) = to { own } else { spare };
        make(self, register);
        self.store(to, register);
    }

    pub fn copy(&mut self, to: impl Into<Place>, from: impl Into<Place>, spare: Gpr) {
        match to.into() {
            Place::Register(to) => self.load(to, from),
            to => {
                let from = self.readable(from, spare);
                self.store(to, from);
            }
        }
    }

    pub fn set_constant(&mut self, to: impl Into<Place>, cell: Cell, spare: Gpr) {
        match (to.into(), i32::try_from(cell.bits() as i64)) {
            (Place::Memory(base, offset), Ok(bits)) => match i8::try_from(offset) {
                Ok(offset) => asm!(self; mov QWORD [BYTE Rq(base) + offset], bits),
                Err(_) => asm!(self; mov QWORD [Rq(base) + offset], bits),
            },
            (to, _) => self.set_with(to, spare, |emitter, register| emitter.constant(register, cell.bits())),
        }
    }

    pub fn set(&mut self, to: impl Into<Place>, from: Operand, spare: Gpr) {
        match from {
            Operand::At(loc) => self.copy(to, loc, spare),
            Operand::Immediate(cell) => self.set_constant(to, cell, spare),
        }
    }

    pub fn compare_constant(&mut self, left: Gpr, bits: u64, spare: Gpr) {
        if let Ok(bits) = i32::try_from(bits as i64) {
            return asm!(self; cmp Rq(left), bits);
        }
        self.constant(spare, bits);
        asm!(self; cmp Rq(left), Rq(spare));
    }

    /// Sets the zero flag if the cell has this tag. Unless that is `Ref`, `spare` gets the cell without it.
    pub fn test_tag(&mut self, cell: Gpr, tag: Tag, spare: Gpr) {
        if tag == Tag::Ref {
            return asm!(self; test Rb(cell), 7);
        }
        self.address(spare, cell, -(tag as i32));
        asm!(self; test Rb(spare), 7);
    }

    /// For a cell that may be a reference: goes to `other` if it is none, to `unbound` if it is unbound, and else to
    /// `again` with what it refers to.
    pub fn follow(&mut self, cell: Gpr, again: DynamicLabel, unbound: DynamicLabel, other: DynamicLabel) {
        asm!(self
            ; test Rb(cell), 7
            ; jnz =>other
            ; cmp Rq(cell), [Rq(cell)]
            ; je =>unbound
            ; mov Rq(cell), [Rq(cell)]
            ; jmp =>again
        );
    }

    /// Dereferences in place, and goes on unless the cell is unbound.
    pub fn dereference(&mut self, cell: Gpr, unbound: DynamicLabel) {
        let bound = self.label();
        let chain = self.rarely(move |emitter| {
            let again = emitter.here();
            asm!(emitter
                ; cmp Rq(cell), [Rq(cell)]
                ; je =>unbound
                ; mov Rq(cell), [Rq(cell)]
                ; test Rb(cell), 7
                ; jnz =>bound
                ; jmp =>again
            );
        });
        asm!(self; test Rb(cell), 7; jz =>chain; =>bound);
    }

    /// Dereferences in place, and goes on only if the cell is unbound.
    pub fn expect_unbound(&mut self, cell: Gpr, bound: DynamicLabel) {
        let again = self.here();
        let chain = self.rarely(move |emitter| asm!(emitter; mov Rq(cell), [Rq(cell)]; jmp =>again));
        asm!(self; test Rb(cell), 7; jnz =>bound; cmp Rq(cell), [Rq(cell)]; jne =>chain);
    }

    /// Dereferences in place, and goes on if the cell has this tag. `spare` is as for `test_tag`.
    pub fn expect_tag(&mut self, cell: Gpr, tag: Tag, spare: Gpr, unbound: DynamicLabel, other: DynamicLabel) {
        let again = self.here();
        let mismatch = self.rarely(move |emitter| emitter.follow(cell, again, unbound, other));
        self.test_tag(cell, tag, spare);
        asm!(self; jnz =>mismatch);
    }
}
