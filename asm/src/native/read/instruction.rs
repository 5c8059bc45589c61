//! Reads an instruction by trying each of its forms.

use super::Reader;
use super::forms::{Form, Slot};
use crate::codes::{AMBIGUOUS_TARGET, BAD_OPERAND};
use crate::cursor::Cursor;
use crate::fault::{Fault, Parsed};
use crate::native::program::{Bank, Register, Statement};
use crate::stored;
use wam_object::instr::{Instr, Opcode, Operand, OperandKind, X};
use wam_syntax::Span;

impl Reader<'_, '_> {
    /// Leaves `cursor` at the end of the line, or at the next of several bracketed instructions.
    pub(super) fn instruction(&mut self, word: &str, span: Span, forms: &[Form], cursor: &mut Cursor) -> Parsed<()> {
        self.current_block(span);
        let (registers, labels) = (self.program.registers.len(), self.program.label_uses.len());
        let mut furthest: Option<(Box<Fault>, usize)> = None;
        for form in forms {
            let mut ahead = *cursor;
            let Err(fault) = self.form(form, span, &mut ahead) else {
                *cursor = ahead;
                return Ok(());
            };
            self.program.registers.truncate(registers);
            self.program.label_uses.truncate(labels);
            let rank = |fault: &Fault| (fault.diagnostic.code == AMBIGUOUS_TARGET, fault.span.start);
            if furthest.as_ref().is_none_or(|(other, _)| rank(&fault) > rank(other)) {
                furthest = Some((fault, ahead.offset));
            }
        }
        let Some((mut fault, offset)) = furthest else { return Ok(()) };
        cursor.offset = offset;
        if fault.diagnostic.code == BAD_OPERAND && fault.diagnostic.help.is_none() {
            fault = fault.help(format!("write `{}`", forms[0].usage(word)));
        }
        Err(fault)
    }

    fn form(&mut self, form: &Form, mnemonic: Span, cursor: &mut Cursor) -> Parsed<()> {
        let (first_register, specs) = (self.program.registers.len(), form.opcode.spec().operands);
        let bracketed = opens_operands(form, *cursor) && cursor.eat('(');
        let is_five_way = matches!(form.slots.last(), Some(Slot::Ignored(OperandKind::Branch)));
        if is_five_way && bracketed && has_five_operands(*cursor) {
            return Err(five_way_switch(mnemonic));
        }
        self.operands.clear();
        let (mut started, mut then) = (false, None);
        for &slot in &form.slots {
            if matches!(slot, Slot::Given(_) | Slot::Ignored(_)) && std::mem::replace(&mut started, true) {
                cursor.eat(',');
            }
            let operand = match slot {
                Slot::Given(position) => (position, self.operand(form.opcode, specs[position].kind, cursor)?),
                Slot::Nil(position) => (position, Operand::Constant(stored::atom_constant(self.builder, "[]"))),
                Slot::Fixed(position, count) => (position, Operand::Count(count)),
                Slot::FirstArgument(position) => {
                    self.program.registers.push(Register { bank: Bank::Argument, number: 0, at: self.at(mnemonic) });
                    (position, Operand::WriteArg(X(0)))
                }
                Slot::Ignored(OperandKind::Branch) if bracketed && cursor.peek() != Some(')') && !cursor.at_end() => {
                    return Err(five_way_switch(mnemonic));
                }
                Slot::Ignored(kind) => {
                    self.operand(form.opcode, kind, cursor)?;
                    continue;
                }
                Slot::Noise(word) => {
                    cursor.keyword(word);
                    continue;
                }
                Slot::Then(opcode) => {
                    then = Instr::from_operands(opcode, []);
                    continue;
                }
            };
            self.operands.push(operand);
        }
        if bracketed {
            cursor.expect(')')?;
        }
        let site = self.site(cursor.span_from(mnemonic.start as usize));
        let continues = cursor.eat(',') && (bracketed || !started);
        if !continues && !cursor.at_end() {
            return Err(cursor.expected("no more operands"));
        }
        self.program.five_way_switches.extend(is_five_way.then_some(site));
        self.operands.sort_unstable_by_key(|&(position, _)| position);
        let instr = Instr::from_operands(form.opcode, self.operands.drain(..).map(|(_, operand)| operand));
        let instr = instr.map(|instr| if self.is_cut(&instr) { Instr::NeckCut } else { instr });
        self.program.statements.extend(instr.map(|instr| Statement { instr, site, first_register }));
        let first_register = self.program.registers.len();
        self.program.statements.extend(then.map(|instr| Statement { instr, site, first_register }));
        Ok(())
    }

    /// Some compilers write a cut as the built-in `!/0`, which as a real call would cut nothing.
    fn is_cut(&self, instr: &Instr) -> bool {
        let Instr::CallBuiltin { callee } = instr else { return false };
        let (name, _) = self.program.references[callee.index()];
        self.builder.atom_name(name.name) == "!" && name.arity.unwrap_or(0) == 0 && !name.qualified
    }
}

/// Whether a parenthesis comes next that encloses all operands, unlike that of `(is)/2`.
fn opens_operands(form: &Form, mut cursor: Cursor) -> bool {
    if cursor.peek() != Some('(') {
        return false;
    }
    let first = form.slots.first().and_then(|slot| match slot {
        Slot::Given(position) => Some(form.opcode.spec().operands[*position].kind),
        _ => None,
    });
    if matches!(first, Some(OperandKind::Pair(_))) {
        return false;
    }
    if matches!(form.opcode, Opcode::SwitchOnConstant | Opcode::SwitchOnStructure) {
        return !super::tables::starts_with_pair(cursor);
    }
    let encloses_atom = matches!(cursor.atom(), Ok(Some(_)));
    let names_something = matches!(cursor.peek(), Some('/' | ':')) && !cursor.at_end();
    !(encloses_atom && (names_something || first == Some(OperandKind::Constant)))
}

/// Whatever they are, since Scryer's are terms.
fn has_five_operands(mut cursor: Cursor) -> bool {
    cursor.take_while(|c| c != '\n' && c != '%').trim_end().trim_end_matches(',').matches(',').count() == 4
}

fn five_way_switch(span: Span) -> Box<Fault> {
    Fault::new(AMBIGUOUS_TARGET, span, "GNU Prolog, Scryer and PyLog each order these five targets differently").help(
        "write `switch_on_type VARIABLE, ATOM, INTEGER, FLOAT, LIST, STRUCTURE`; \
         for PyLog's order, leave out the parentheses",
    )
}
