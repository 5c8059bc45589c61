//! Reads a line: labels, then an instruction or a directive.

use super::operands::{count, is_over, list, name, register, separator};
use super::{Address, Assembler, Name};
use crate::codes::{BAD_OPERAND, DUPLICATE_LABEL, UNKNOWN_DIRECTIVE, UNKNOWN_INSTRUCTION};
use crate::cursor::Cursor;
use crate::fault::{Fault, Parsed};
use wam_object::Machine;
use wam_object::instr::{Instr, Opcode};
use wam_object::limits::MAX_FRAME_SLOTS;
use wam_syntax::{Span, near_miss};

const DIRECTIVES: [&str; 5] = [".clause", ".key", ".export", ".import", ".setup"];

/// The instructions of the specification. Directives and calls give rise to the rest.
fn written_opcodes() -> impl Iterator<Item = Opcode> {
    Opcode::of(Machine::Lam).take_while(|&opcode| opcode != Opcode::LamCallExternal)
}

fn letters(word: &str) -> impl Iterator<Item = u8> {
    word.bytes().filter(|&byte| byte != b'_').map(|byte| byte.to_ascii_lowercase())
}

impl<'s> Assembler<'s> {
    pub(super) fn line(&mut self, cursor: &mut Cursor<'s>) -> Parsed<()> {
        while !is_over(cursor) {
            let start = cursor.start();
            let word = cursor.word().ok_or_else(|| cursor.expected("an instruction, a label or a directive"))?;
            let span = cursor.span_from(start);
            if cursor.eat_adjacent(':') {
                self.label(word, span);
                continue;
            }
            if word.starts_with('.') {
                self.directive(word, span, cursor)?;
            } else {
                // A faulty instruction still takes up its address.
                self.code.push((Instr::LamFail, span));
                let instr = self.instruction(word, span, cursor)?;
                self.code.pop();
                self.code.push((instr, span));
            }
            if !is_over(cursor) {
                return Err(cursor.expected("the end of the line"));
            }
        }
        Ok(())
    }

    fn label(&mut self, word: &'s str, span: Span) {
        let here = self.code.len() as u32;
        let (_, first) = *self.labels.entry(word).or_insert((here, span));
        if first != span {
            let mut fault = Fault::new(DUPLICATE_LABEL, span, format!("this file already has a label `{word}`"));
            fault.diagnostic.related.push((self.source.location(first), "first defined here".into()));
            self.report(*fault);
        } else if word.parse::<u32>().is_ok_and(|number| number != here) {
            let message = format!("this instruction's address is {here}, not {word}");
            self.report(*Fault::new(BAD_OPERAND, span, message).help("correct the number, or use a name"));
        }
    }

    fn instruction(&mut self, word: &str, span: Span, cursor: &mut Cursor<'s>) -> Parsed<Instr> {
        let Some(opcode) = written_opcodes().find(|opcode| letters(opcode.spec().mnemonic).eq(letters(word))) else {
            let near = near_miss(&word.to_lowercase(), written_opcodes().map(|opcode| opcode.spec().mnemonic));
            let fault = Fault::new(UNKNOWN_INSTRUCTION, span, format!("`{word}` is not an instruction of the LAM"));
            return Err(fault.suggest(near.map(str::to_uppercase)));
        };
        self.operands(opcode, cursor).map_err(|fault| match fault.diagnostic.help {
            None if fault.diagnostic.code == BAD_OPERAND => {
                let operands: Vec<_> = opcode.spec().operands.iter().map(|operand| operand.name).collect();
                fault.help(format!("write `{word} {}`", operands.join(", ")))
            }
            _ => fault,
        })
    }

    fn operands(&mut self, opcode: Opcode, c: &mut Cursor<'s>) -> Parsed<Instr> {
        let id = |c: &mut Cursor| count(c, u32::MAX, "the number of a variable");
        let slot = |c: &mut Cursor| count(c, MAX_FRAME_SLOTS - 1, "the number of a slot");
        Ok(match opcode {
            Opcode::LamPutConst => Instr::LamPutConst { register: register(c)?, value: self.integer(c)? },
            Opcode::LamGetConst => Instr::LamGetConst { register: register(c)?, value: self.integer(c)? },
            Opcode::LamPutStr => Instr::LamPutStr { register: register(c)?, text: self.atom(c)? },
            Opcode::LamGetStr => Instr::LamGetStr { register: register(c)?, text: self.atom(c)? },
            Opcode::LamPutVar => Instr::LamPutVar { register: register(c)?, id: id(c)?, name: self.atom(c)? },
            Opcode::LamGetVar => Instr::LamGetVar { register: register(c)?, id: id(c)?, name: self.atom(c)? },
            Opcode::LamGetStructure => Instr::LamGetStructure { register: register(c)?, functor: self.functor(c)? },
            Opcode::LamBuildCompound => {
                Instr::LamBuildCompound { target: register(c)?, name: self.atom(c)?, arguments: list(c, register)? }
            }
            Opcode::LamMove => Instr::LamMove { source: register(c)?, target: register(c)? },
            Opcode::LamArithmeticIs => Instr::LamArithmeticIs { target: register(c)?, expression: self.expression(c)? },
            Opcode::LamAllocate => Instr::LamAllocate { slots: count(c, MAX_FRAME_SLOTS, "a number of slots")? },
            Opcode::LamSetLocal => Instr::LamSetLocal { slot: slot(c)?, value: self.value(c)? },
            Opcode::LamGetLocal => Instr::LamGetLocal { slot: slot(c)?, register: register(c)? },
            Opcode::LamCall | Opcode::LamTailCall => {
                let callee = name(c)?;
                let name = self.constant(&callee.name);
                self.calls.push((self.code.len() - 1, callee));
                if opcode == Opcode::LamCall { Instr::LamCall { name } } else { Instr::LamTailCall { name } }
            }
            Opcode::LamIndexedCall => Instr::LamIndexedCall { name: self.own_name(c)?, register: register(c)? },
            Opcode::LamMultiIndexedCall => {
                Instr::LamMultiIndexedCall { name: self.own_name(c)?, registers: list(c, register)? }
            }
            Opcode::LamChoice => Instr::LamChoice { alternative: self.address(c)? },
            Opcode::LamAssertClause => Instr::LamAssertClause { name: self.own_name(c)?, address: self.address(c)? },
            Opcode::LamRetractClause => Instr::LamRetractClause { name: self.own_name(c)?, address: self.address(c)? },
            _ => Instr::from_operands(opcode, []).expect("the other instructions have no operands"),
        })
    }

    fn directive(&mut self, word: &str, span: Span, cursor: &mut Cursor<'s>) -> Parsed<()> {
        let here = Address::Number(self.code.len() as u32);
        match &*word.to_lowercase() {
            ".clause" => {
                let name = self.own_name(cursor)?;
                separator(cursor);
                let address = if is_over(cursor) { self.note_address(here, span) } else { self.address(cursor)? };
                self.declarations.push((Instr::LamClause { name, address }, span));
            }
            ".key" => {
                let parts = list(cursor, |cursor| self.key_part(cursor))?;
                let address = self.note_address(here, span);
                self.declarations.push((Instr::LamKey { address, parts }, span));
            }
            ".export" => self.exports.extend(list(cursor, name_with_arity)?),
            ".import" => self.imports.extend(list(cursor, name_with_arity)?),
            ".setup" => self.is_setup = true,
            _ => {
                return Err(Fault::new(UNKNOWN_DIRECTIVE, span, format!("`{word}` is not a directive of LAM text"))
                    .help(format!("the directives are {}", DIRECTIVES.join(", ")))
                    .suggest(near_miss(word, DIRECTIVES)));
            }
        }
        Ok(())
    }
}

fn name_with_arity<'s>(cursor: &mut Cursor<'s>) -> Parsed<Name<'s>> {
    Some(name(cursor)?).filter(|name| name.arity.is_some()).ok_or_else(|| cursor.expected("`/` and an arity"))
}
