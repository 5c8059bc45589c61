//! Reads an infix expression into postfix order, by the shunting-yard method.

use super::Assembler;
use super::operands::{is_over, lettered_register, separator};
use crate::cursor::Cursor;
use crate::fault::Parsed;
use wam_object::instr::LamOperator::{self, Add, Divide, Multiply, Negate, Subtract};
use wam_object::instr::Value;

/// What waits for the rest of its operands.
#[derive(Clone, Copy)]
enum Pending {
    /// With how tightly it binds.
    Operator(LamOperator, u8),
    /// A parenthesis. In `Add(1, 2)` it has the operator that the comma stands for.
    Open(Option<LamOperator>),
}

const PREFIX_FORMS: [(&str, Option<LamOperator>); 5] =
    [("Add", Some(Add)), ("Sub", Some(Subtract)), ("Mul", Some(Multiply)), ("Div", Some(Divide)), ("Const", None)];

impl Assembler<'_> {
    pub(super) fn expression(&mut self, cursor: &mut Cursor) -> Parsed<Box<[Value]>> {
        separator(cursor);
        let (mut output, mut pending) = (Vec::new(), Vec::new());
        loop {
            pending.extend(std::iter::from_fn(|| prefix(cursor)));
            output.push(match lettered_register(cursor) {
                Some(register) => Value::Var(register?.into()),
                None if cursor.at_digit() || cursor.peek() == Some('-') => Value::Constant(self.integer(cursor)?),
                None => return Err(cursor.expected("an integer or a register")),
            });
            let (operator, strength) = loop {
                let (next, mut before) = (cursor.peek(), *cursor);
                let operator = next.and_then(|c| LamOperator::from_keyword(c.encode_utf8(&mut [0; 4])));
                let strength = operator.map_or(0, |operator| if matches!(operator, Add | Subtract) { 1 } else { 2 });
                while let Some(&Pending::Operator(earlier, other)) = pending.last()
                    && other >= strength
                {
                    pending.pop();
                    output.push(Value::Constant(self.constant(earlier.keyword())));
                }
                match (operator, pending.last_mut()) {
                    (Some(operator), _) => break (operator, strength),
                    (_, Some(Pending::Open(comma))) => match comma.take() {
                        Some(operator) if next == Some(',') => break (operator, 0),
                        Some(_) => return Err(before.expected("`,`")),
                        None => cursor.expect(')').map(|()| pending.pop())?,
                    },
                    _ if is_over(cursor) => return Ok(output.into()),
                    _ => return Err(before.expected("an operator")),
                };
            };
            cursor.offset += 1;
            pending.push(Pending::Operator(operator, strength));
        }
    }
}

/// A parenthesis, or a minus sign that is not part of an integer.
fn prefix(cursor: &mut Cursor) -> Option<Pending> {
    cursor.attempt(|ahead| {
        if ahead.eat('-') {
            return (!ahead.rest().starts_with(|c: char| c.is_ascii_digit())).then_some(Pending::Operator(Negate, 3));
        }
        let form = PREFIX_FORMS.iter().find(|(word, _)| ahead.rest().starts_with(word));
        ahead.offset += form.map_or(0, |(word, _)| word.len());
        ahead.eat('(').then(|| Pending::Open(form.and_then(|&(_, operator)| operator)))
    })
}
