//! Decides what the numbers of registers and slots count from.

use super::Builder;
use crate::Registers;
use crate::codes::{CONFLICT, MIXED_NUMBERING, OUT_OF_RANGE};
use crate::native::program::{Bank, Heading, Register};
use crate::native::texts::{Loc, Site};
use crate::origins::Naming;
use wam_object::instr::{Instr, Var};
use wam_object::limits::{MAX_FRAME_SLOTS, MAX_REGISTERS};
use wam_syntax::Diagnostic;

/// What holds for the whole file.
#[derive(Clone, Copy)]
pub(super) struct Numbering {
    pub registers: Registers,
    /// Neither a directive nor an option chose `registers`.
    pub is_guess: bool,
    uses_a0: bool,
    uses_x0: bool,
    uses_y0: bool,
}

fn find(registers: &[Register], bank: Bank, number: u32) -> Option<&Register> {
    registers.iter().find(|register| (register.bank, register.number) == (bank, number))
}

fn highest(registers: &[Register], bank: Bank) -> Option<&Register> {
    registers.iter().filter(|register| register.bank == bank).max_by_key(|register| register.number)
}

impl Builder<'_, '_> {
    fn report_register(&mut self, register: &Register, diagnostic: Diagnostic) {
        self.texts.report(Site { at: register.at, loc: Loc::Own }, diagnostic);
    }

    pub(super) fn numbering(&mut self) -> Numbering {
        let written = &self.program.registers;
        let (a0, x0) = (find(written, Bank::A, 0), find(written, Bank::X, 0));
        let directive = self.program.settings.registers;
        if let (Some((stated, at)), Some(option)) = (directive, self.options.registers)
            && stated != option
        {
            let message = format!("the file says `{}`, but --registers says `{}`", stated.name(), option.name());
            self.texts
                .report(Site { at, loc: Loc::Own }, Diagnostic::new(CONFLICT, message).help("leave out the option"));
        }
        let stated = directive.map(|(stated, _)| stated).or(self.options.registers);
        let registers = stated.unwrap_or_else(|| match (a0, x0, written.iter().find(|it| it.bank == Bank::A)) {
            (None, Some(x0), Some(argument)) => {
                let warning = Diagnostic::new(MIXED_NUMBERING, "this file uses X0 but not A0, so X0 is taken to be A1")
                    .also(self.texts.location(argument.at), "an A register is used here")
                    .help("say which is meant: `.registers A1=X0`, or `.registers separate` if no X is an A");
                self.report_register(x0, warning);
                Registers::Offset
            }
            (None, None, _) => Registers::FromOne,
            _ => Registers::FromZero,
        });
        let uses_y0 = find(written, Bank::Y, 0).is_some();
        Numbering { registers, is_guess: stated.is_none(), uses_a0: a0.is_some(), uses_x0: x0.is_some(), uses_y0 }
    }

    pub(super) fn naming(&mut self, numbering: Numbering, block: usize) -> Naming {
        let (first_a, first_x) = match numbering.registers {
            Registers::FromOne => (1, 1),
            Registers::FromZero => (0, 0),
            Registers::Offset => (1, 0),
            Registers::Separate => (u32::from(!numbering.uses_a0), u32::from(!numbering.uses_x0)),
        };
        let x_offset = if numbering.registers == Registers::Separate { self.argument_count(block, first_a) } else { 0 };
        Naming { first_a, first_x, first_y: self.first_slot(numbering, block), x_offset }
    }

    /// How many registers a block may need for arguments. Exceptions pass through the first.
    fn argument_count(&self, block: usize, first_a: u32) -> u32 {
        let program = self.program;
        let named = highest(program.registers_of(program.extent(block)), Bank::A);
        let own = if let Heading::Predicate(name) = program.blocks[block].heading { name.arity } else { None };
        let passed = program.statements[program.extent(block)].iter().filter_map(|statement| match statement.instr {
            Instr::Call { callee, .. } | Instr::Execute { callee } | Instr::CallBuiltin { callee } => {
                program.references[callee.index()].0.arity
            }
            _ => None,
        });
        passed.chain(own).chain(named.map(|register| (register.number + 1).saturating_sub(first_a))).fold(1, u32::max)
    }

    /// `allocate 2` comes with Y0 and Y1, and with Y1 and Y2. Each predicate is read in the way that fits it.
    fn first_slot(&mut self, numbering: Numbering, block: usize) -> u32 {
        let program = self.program;
        let written = program.registers_of(program.extent(block));
        let Some(last) = highest(written, Bank::Y).filter(|_| numbering.uses_y0) else { return 1 };
        let sizes = program.statements[program.extent(block)].iter().filter_map(|statement| match statement.instr {
            Instr::Allocate { slots } => Some(slots),
            _ => None,
        });
        u32::from(sizes.max().is_some_and(|size| last.number >= size) && find(written, Bank::Y, 0).is_none())
    }

    pub(super) fn registers(&mut self, written: &[Register], naming: Naming) -> Vec<Var> {
        let index = |register: &Register| match register.bank {
            Bank::A => register.number.checked_sub(naming.first_a),
            Bank::X => register.number.checked_sub(naming.first_x).map(|number| number + naming.x_offset),
            Bank::Y => register.number.checked_sub(naming.first_y),
            Bank::Argument | Bank::Spare => Some(register.number),
        };
        let is_used = |register: &&Register| !matches!(register.bank, Bank::Y | Bank::Spare);
        let first_spare = written.iter().filter(is_used).filter_map(index).max().map_or(0, |last| last + 1);
        let settle = |register: &Register| {
            let limit = if register.bank == Bank::Y { MAX_FRAME_SLOTS } else { MAX_REGISTERS };
            let index = index(register).map(|index| index + if register.bank == Bank::Spare { first_spare } else { 0 });
            let fault = match index {
                Some(index) if index < limit && register.bank == Bank::Y => return Var::Y(index as u16),
                Some(index) if index < limit => return Var::X(index as u16),
                Some(_) => Diagnostic::new(OUT_OF_RANGE, format!("there are only {limit} of these registers")),
                None => Diagnostic::new(OUT_OF_RANGE, "these registers count from 1 in this file")
                    .help("to count from 0, write `.registers A0=X0`"),
            };
            self.report_register(register, fault);
            Var::X(0)
        };
        written.iter().map(settle).collect()
    }
}
