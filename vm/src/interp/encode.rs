//! From the IR to instructions: control, choice points and switches. Rare paths go after all the common ones.

use super::instr::{Instr, Jump, Moves, Reg, Saved, Table};
use crate::engine::{Assist, Callees, Routine};
use crate::ir::relation_mask;
use crate::ir::{Argument, Doubt, Exit, Known, Label, Loc, Op, Operand, Primitive, Unit};
use crate::store::{Cell, Functor, REGISTER_COUNT, SCRATCH_REGISTERS, Site, frame};
use std::any::Any;

/// With more keys than this, a switch hashes.
const MOST_KEYS_IN_TURN: usize = 2;

/// Instructions, and all that they point to.
pub struct Encoded {
    pub instrs: Box<[Instr]>,
    held: Vec<Box<dyn Any>>,
}

impl Encoded {
    pub fn bytes(&self) -> usize {
        size_of_val(&*self.instrs) + self.held.len() * size_of::<Assist>()
    }
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Section {
    #[default]
    Common,
    Rare,
}

#[derive(Default)]
struct Stream {
    instrs: Vec<Instr>,
    /// No label stands between the last instruction and the next.
    may_fuse: bool,
}

pub struct Encoder<'a> {
    sites: &'a [Site],
    section: Section,
    streams: [Stream; 2],
    labels: Vec<(Section, usize)>,
    held: Vec<Box<dyn Any>>,
    /// Each block that starts by taking a list cell apart, with the instruction that does the same from a loop's end.
    list_loops: Vec<Option<Instr>>,
}

/// A register that no operation of the IR names.
pub fn scratch(index: usize) -> Reg {
    assert!(index < SCRATCH_REGISTERS);
    Loc::X((REGISTER_COUNT + index) as u32).into()
}

fn copy(to: Loc, from: Loc) -> Instr {
    let offset = |loc| match loc {
        Loc::X(register) => i16::try_from(register).ok(),
        Loc::Y(slot) => i16::try_from(frame::slot(slot as usize)).ok(),
    };
    let Some((target, source)) = offset(to).zip(offset(from)) else { return Instr::Move { to, from } };
    let moves = Moves { count: 1, pairs: [[target, source]; 6] };
    match (to, from) {
        (Loc::X(_), Loc::X(_)) => Instr::Copy(moves),
        (Loc::Y(_), Loc::X(_)) => Instr::Save(moves),
        (Loc::X(_), Loc::Y(_)) => Instr::Fetch(moves),
        (Loc::Y(_), Loc::Y(_)) => Instr::Move { to, from },
    }
}

pub fn routine(routine: Routine) -> Encoded {
    let routine = Box::new(routine);
    // A call steps over the first instruction.
    let run = Instr::Routine { routine: &*routine };
    Encoded { instrs: Box::new([Instr::Site { padding: [0; 2], site: &routine.site }, run, run]), held: vec![routine] }
}

pub fn unit(unit: Unit, callees: &mut dyn Callees) -> Encoded {
    let mut encoder = Encoder {
        sites: &unit.sites,
        section: Section::Common,
        streams: Default::default(),
        labels: vec![Default::default(); unit.label_count],
        held: Vec::new(),
        list_loops: vec![None; unit.label_count],
    };
    let mut index = 0;
    while index < unit.ops.len() {
        index += encoder.list_switch(&unit.ops, index).unwrap_or_else(|| {
            encoder.op(&unit.ops, index, callees);
            1
        });
    }
    let mut encoded = encoder.finish();
    encoded.held.push(Box::new(unit.sites));
    encoded
}

impl From<Label> for Jump {
    fn from(label: Label) -> Jump {
        Jump(label.0 as i32)
    }
}

impl From<Exit> for Jump {
    fn from(exit: Exit) -> Jump {
        if let Exit::Goto(label) = exit { label.into() } else { Jump::BACKTRACK }
    }
}

impl Encoder<'_> {
    pub fn emit(&mut self, instr: Instr) {
        let stream = &mut self.streams[self.section as usize];
        match stream.instrs.last_mut().filter(|_| stream.may_fuse).and_then(|last| Some((last.fused(instr)?, last))) {
            Some((fused, last)) => *last = fused,
            None => stream.instrs.push(instr),
        }
        stream.may_fuse = true;
    }

    pub fn label(&mut self) -> Jump {
        self.labels.push(Default::default());
        Jump(self.labels.len() as i32 - 1)
    }

    pub fn place(&mut self, label: Jump) {
        let stream = &mut self.streams[self.section as usize];
        stream.may_fuse = false;
        self.labels[label.0 as usize] = (self.section, stream.instrs.len());
    }

    fn here(&mut self) -> Jump {
        let label = self.label();
        self.place(label);
        label
    }

    /// Emits code out of the way, and returns its label.
    pub fn rarely(&mut self, emit: impl FnOnce(&mut Self)) -> Jump {
        self.section = Section::Rare;
        let label = self.here();
        emit(self);
        self.section = Section::Common;
        label
    }

    fn hold<T: Any>(&mut self, value: T) -> *mut T {
        let mut boxed = Box::new(value);
        let pointer = &raw mut *boxed;
        self.held.push(boxed);
        pointer
    }

    fn assistance(&mut self, op: &Op, next: Jump) -> Instr {
        let doubt =
            if let Op::Compare { doubt: Doubt::Goto(label), .. } = op { (*label).into() } else { Jump::BACKTRACK };
        Instr::Assist { next, exit: op.exit().into(), doubt, assist: self.hold(Assist::new(op, self.sites)) }
    }

    /// Emits the common case of `op`, given the label of its general case.
    pub fn with_slow_path(&mut self, op: &Op, emit: impl FnOnce(&mut Self, Jump)) {
        let next = self.label();
        let assistance = self.assistance(op, next);
        let slow = self.rarely(|encoder| encoder.emit(assistance));
        emit(self, slow);
        self.place(next);
    }

    pub fn assisted(&mut self, op: &Op) {
        let next = self.label();
        let assistance = self.assistance(op, next);
        self.emit(assistance);
        self.place(next);
    }

    /// The label at which the next instruction gets more stack, and then starts again.
    fn stack_growth(&mut self, op: &Op) -> Jump {
        let again = self.here();
        let assistance = self.assistance(op, again);
        self.rarely(|encoder| encoder.emit(assistance))
    }

    /// `spare` numbers the scratch register that an immediate goes to.
    pub fn register(&mut self, operand: Operand, spare: usize) -> Reg {
        match operand {
            Operand::At(loc) => loc.into(),
            Operand::Immediate(cell) => {
                self.emit(Instr::Load { to: scratch(spare), cell });
                scratch(spare)
            }
        }
    }

    fn saved(site: &Site) -> Option<Saved> {
        let mut saved = Saved { count: site.registers.len() as u8, registers: [0; 14] };
        for (index, &register) in site.registers.iter().enumerate() {
            *saved.registers.get_mut(index)? = register.try_into().ok()?;
        }
        Some(saved)
    }

    fn op(&mut self, ops: &[Op], index: usize, callees: &mut dyn Callees) {
        let op = &ops[index];
        let site = op.site().map(|site| &self.sites[site.0 as usize]);
        let site_pointer = site.map_or(std::ptr::null(), std::ptr::from_ref);
        let mut slot = |encoder: &mut Self, callee| {
            let slot = callees.slot(callee);
            let pointer = std::rc::Rc::as_ptr(&slot);
            encoder.hold(slot);
            pointer
        };
        let instr = match *op {
            Op::Label(label) => return self.place(label.into()),
            Op::Jump(exit) => Instr::Jump { target: exit.into() },
            Op::Enter(label) => self.list_loops[label.0 as usize].unwrap_or(Instr::Loop { entry: label.into() }),
            Op::Move { to, from: Operand::At(from) } => copy(to, from),
            Op::Move { to, from: Operand::Immediate(cell) } => Instr::Load { to: to.into(), cell },
            Op::Follow { to, slot } => copy(Loc::X(to), Loc::Y(slot)),
            Op::NewVariable { to } => Instr::NewVariable { to: to.into() },
            Op::Build { to, ref pattern } => return self.build(to.into(), pattern),
            Op::Match { subject, known, ref pattern, exit, .. } => {
                return self.matching(subject.into(), known, pattern, exit.into());
            }
            Op::Unify { subject, other: Operand::At(other), exit, .. } => {
                Instr::Unify { left: subject.into(), right: other.into(), exit: exit.into() }
            }
            Op::Unify { subject, other: Operand::Immediate(cell), exit, .. } => {
                Instr::UnifyConstant { subject: subject.into(), cell, exit: exit.into() }
            }
            Op::Eval { .. } | Op::Compare { .. } => return self.arithmetic(op),
            Op::Inspect { primitive, to, operands: [first, second], .. } if primitive != Primitive::Skeleton => {
                let (to, first, second) = (to.into(), self.register(first, 0), self.register(second, 1));
                return self.with_slow_path(op, |encoder, slow| {
                    encoder.emit(match primitive {
                        Primitive::Argument => Instr::Arg { to, index: first, term: second, slow },
                        Primitive::Order => Instr::OrderAtom { to, left: first, right: second },
                        _ => Instr::Functor { wants_name: primitive == Primitive::Name, to, term: first, slow },
                    })
                });
            }
            Op::Order { relation, left, right, exit } => Instr::Order {
                mask: relation_mask(relation),
                left: self.register(left, 0),
                right: self.register(right, 1),
                exit: exit.into(),
            },
            Op::Type { class, subject, exit } => Instr::Type { class, subject: subject.into(), exit: exit.into() },
            Op::MayUnify { subject, other: Operand::Immediate(key), exit } => {
                Instr::MayUnify { subject: subject.into(), key, exit: exit.into() }
            }
            Op::MayUnify { subject, other: Operand::At(other), exit } => {
                Instr::MayUnifyValues { left: subject.into(), right: other.into(), exit: exit.into() }
            }
            Op::Switch { subject, unbound, ref cases, default } => {
                return self.switch(Loc::X(subject).into(), unbound, cases, default);
            }
            Op::Poll { cells: 0, .. } => {
                if let (Some(Op::Proceed), false) = (ops.get(index + 1), matches!(ops[index - 1], Op::Label(_))) {
                    self.emit(Instr::PollProceed);
                }
                let assist = self.hold(Assist::new(op, self.sites));
                self.emit(Instr::Poll { assist });
                self.here();
                return;
            }
            Op::Allocate { slots, .. } => Instr::AllocateSave {
                moves: Moves::NONE,
                cells: (frame::HEADER_CELLS + slots) as u32,
                slow: self.stack_growth(op),
            },
            Op::Deallocate => Instr::FetchDeallocate(Moves::NONE),
            Op::Call { callee, .. } => {
                Instr::Call { fetched: Moves::NONE, callee: slot(self, callee), site: site_pointer }
            }
            Op::Execute { callee } => Instr::Execute { callee: slot(self, callee) },
            Op::Proceed => Instr::Proceed,
            Op::Try { alternative, .. } => {
                let (alternative, slow) = (alternative.into(), self.stack_growth(op));
                site.and_then(Encoder::saved).map_or(Instr::TryAny { alternative, slow, site: site_pointer }, |saved| {
                    Instr::Try { saved, alternative, slow }
                })
            }
            Op::Resume { label, .. } => {
                self.emit(Instr::Site { padding: [0; 2], site: site_pointer });
                self.place(label.into());
                site.and_then(Encoder::saved)
                    .map_or(Instr::ResumeAny { site: site_pointer }, |saved| Instr::Resume { saved })
            }
            Op::Retry { alternative } => Instr::Retry { alternative: alternative.into() },
            Op::Pop => Instr::Pop,
            Op::Mark { to, depth } => Instr::Mark { to: to.into(), depth },
            Op::Cut { level: Operand::At(level), .. } => {
                return self.with_slow_path(op, |encoder, slow| encoder.emit(Instr::Cut { level: level.into(), slow }));
            }
            Op::BeginGuard => Instr::BeginGuard,
            Op::CommitGuard => Instr::CommitGuard,
            Op::UndoGuard => Instr::UndoGuard,
            _ => return self.assisted(op),
        };
        self.emit(instr);
    }

    /// Encodes a switch whose first branch takes a list cell apart. Returns how many operations that covered.
    fn list_switch(&mut self, ops: &[Op], index: usize) -> Option<usize> {
        let [
            Op::Switch { subject, unbound, cases, default },
            Op::Label(first),
            Op::Match { known: Known::Matching, pattern, .. },
            ..,
        ] = &ops[index..]
        else {
            return None;
        };
        let is_list = |case: &(Cell, Exit)| *case == (Functor::LIST.cell(), Exit::Goto(*first));
        let receiver =
            |argument: &Argument| if let Argument::Fresh(loc) = argument { Reg::from(*loc) } else { scratch(0) };
        let ([head, tail], true) = (&pattern.arguments[..], cases.iter().any(is_list)) else { return None };
        let (subject, head, tail) = (Loc::X(*subject).into(), receiver(head), receiver(tail));
        let others: Vec<_> = cases.iter().copied().filter(|case| !is_list(case)).collect();
        let other = self.rarely(|encoder| encoder.switch(subject, *unbound, &others, *default));
        self.emit(Instr::SwitchList { subject, head, tail, unbound: (*unbound).into(), other });
        let body = self.here();
        if let [.., Op::Label(block), Op::Poll { cells: 0, .. }] = ops[..index] {
            self.list_loops[block.0 as usize] =
                Some(Instr::LoopList { subject, head, tail, body, entry: block.into() });
        }
        Some(3)
    }

    fn switch(&mut self, subject: Reg, unbound: Exit, cases: &[(Cell, Exit)], default: Exit) {
        let unbound = unbound.into();
        if cases.is_empty() {
            return self.emit(Instr::Jump { target: default.into() });
        }
        if cases.len() <= MOST_KEYS_IN_TURN {
            for (index, &(key, found)) in cases.iter().enumerate() {
                let next = self.label();
                let other = if index + 1 == cases.len() { default.into() } else { next };
                self.emit(Instr::SwitchKey { subject, key, found: found.into(), unbound, other });
                self.place(next);
            }
            return;
        }
        let size = (4 * cases.len()).next_power_of_two();
        let (shift, mut rows) = (u64::BITS - size.ilog2(), vec![(Table::VACANT, default.into()); size + 1]);
        for &(key, target) in cases {
            let first = Table::first_row(key, shift);
            let row = first + rows[first..].iter().take_while(|(key, _)| *key != Table::VACANT).count();
            // Probing never wraps, so the table always ends in a vacant row.
            rows.extend((row + 1 == rows.len()).then_some(rows[row]));
            rows[row] = (key.bits(), target.into());
        }
        let table = self.hold(Table { shift, rows: rows.into() });
        self.emit(Instr::SwitchTable { subject, unbound, table });
    }

    fn finish(self) -> Encoded {
        let [Stream { instrs: mut all, .. }, rare] = self.streams;
        let starts = [0, all.len()];
        all.extend(rare.instrs);
        for (index, instr) in all.iter_mut().enumerate() {
            let mut resolve = |jump: &mut Jump| {
                if let Some(&(section, offset)) = usize::try_from(jump.0).ok().and_then(|label| self.labels.get(label))
                {
                    jump.0 = ((starts[section as usize] + offset) as i32 - index as i32) * size_of::<Instr>() as i32;
                }
            };
            if let Instr::SwitchTable { table, .. } = *instr {
                // SAFETY: the table is held, and only this instruction points to it.
                unsafe { &mut *table.cast_mut() }.rows.iter_mut().for_each(|(_, target)| resolve(target));
            }
            instr.each_jump(&mut resolve);
        }
        Encoded { instrs: all.into(), held: self.held }
    }
}
