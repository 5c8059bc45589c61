//! Encodes matching and building. A match has a stream for reading and, out of the way, one for writing.

use super::encode::{Encoder, scratch};
use super::instr::{Instr, Jump, Reg};
use crate::ir::{Argument, Known, Loc, Operand, Pattern};
use crate::store::{Cell, Functor};

impl Encoder<'_> {
    pub fn build(&mut self, to: Reg, pattern: &Pattern) {
        if let (Functor::LIST, [Argument::Value(head), Argument::Value(tail)]) =
            (pattern.functor, &pattern.arguments[..])
        {
            let (head, tail) = (self.register(*head, 0), self.register(*tail, 1));
            return self.emit(Instr::PutList { to, head, tail });
        }
        self.emit(Instr::Reserve { cells: pattern.cells() as u32, first: pattern.functor.cell() });
        self.write(pattern, 0);
        self.emit(Instr::Finish { to, tag: pattern.tag() as u32 });
    }

    /// Fills in a compound that starts `start` cells from `s`, but for its functor.
    fn write(&mut self, pattern: &Pattern, start: usize) {
        let first = start + pattern.header_cells();
        let mut next = first + pattern.arguments.len();
        let mut starts = Vec::new();
        for (at, argument) in (first as u32..).zip(&pattern.arguments) {
            self.emit(match *argument {
                Argument::Void => Instr::WriteFresh { to: scratch(0), at },
                Argument::Fresh(to) => Instr::WriteFresh { to: to.into(), at },
                Argument::Value(Operand::At(from)) => Instr::WriteValue { from: from.into(), at },
                Argument::Value(Operand::Immediate(cell)) => Instr::WriteConstant { at, cell },
                Argument::Nested(_, ref nested) => {
                    starts.push(next);
                    let pointer = (next * size_of::<Cell>()) as u32 + nested.tag() as u32;
                    next += nested.cells();
                    Instr::WritePointer { at, pointer }
                }
            });
        }
        for ((_, nested), start) in pattern.nested().zip(starts) {
            if nested.functor != Functor::LIST {
                self.emit(Instr::WriteConstant { at: start as u32, cell: nested.functor.cell() });
            }
            self.write(nested, start);
        }
    }

    pub fn matching(&mut self, subject: Reg, known: Known, pattern: &Pattern, exit: Jump) {
        if known == Known::Matching {
            self.emit(Instr::Open { subject });
            return self.read(pattern, exit);
        }
        if self.flat_list(subject, pattern, exit) {
            return;
        }
        let (cells, done) = (pattern.cells() as u32, self.label());
        let write_all = |encoder: &mut Self| encoder.write(pattern, 0);
        let write = if known == Known::Unbound {
            self.label()
        } else {
            self.rarely(|encoder| {
                write_all(encoder);
                encoder.emit(Instr::Jump { target: done });
            })
        };
        self.emit(match pattern.functor {
            Functor::LIST => Instr::GetList { subject, cells, write, exit },
            functor => Instr::GetStruct { subject, functor: functor.cell(), cells, write, exit },
        });
        if known == Known::Unbound {
            self.place(write);
            write_all(self);
        } else {
            self.read(pattern, exit);
            self.place(done);
        }
    }

    /// Encodes a list cell without nested terms as one instruction, if it is one.
    fn flat_list(&mut self, subject: Reg, pattern: &Pattern, exit: Jump) -> bool {
        let (Functor::LIST, [head, tail], None) = (pattern.functor, &pattern.arguments[..], pattern.nested().next())
        else {
            return false;
        };
        let mut part = |argument: &Argument, spare| match *argument {
            Argument::Value(operand) => (self.register(operand, spare), true),
            Argument::Fresh(to) => (to.into(), false),
            _ => (scratch(spare), false),
        };
        let ((head, is_head_given), (tail, is_tail_given)) = (part(head, 0), part(tail, 1));
        self.emit(match (is_head_given, is_tail_given) {
            (false, false) => Instr::GetListFreshFresh { subject, head, tail, exit },
            (true, false) => Instr::GetListValueFresh { subject, head, tail, exit },
            (false, true) => Instr::GetListFreshValue { subject, head, tail, exit },
            (true, true) => Instr::GetListValueValue { subject, head, tail, exit },
        });
        true
    }

    fn read(&mut self, pattern: &Pattern, exit: Jump) {
        for (at, argument) in (pattern.header_cells() as u32..).zip(&pattern.arguments) {
            self.emit(match *argument {
                Argument::Void => continue,
                Argument::Fresh(to) => Instr::Read { to: to.into(), at },
                Argument::Nested(register, _) => Instr::Read { to: Loc::X(register).into(), at },
                Argument::Value(Operand::At(from)) => Instr::ReadValue { from: from.into(), at, exit },
                Argument::Value(Operand::Immediate(cell)) => Instr::ReadConstant { at, cell, exit },
            });
        }
        for (register, nested) in pattern.nested() {
            self.matching(Loc::X(register).into(), Known::Nothing, nested, exit);
        }
    }
}
