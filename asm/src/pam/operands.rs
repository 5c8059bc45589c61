//! Operands. Each reader takes the comma before its operand, if one is due.

use super::Reader;
use crate::codes::{BAD_OPERAND, UNDEFINED_ABSTRACTION};
use crate::fault::{Fault, Parsed, at_most};
use wam_object::instr::{Label, Target, Var, X};
use wam_object::limits::{MAX_FRAME_SLOTS, MAX_FUNCTOR_ARITY, MAX_PREDICATE_ARITY, MAX_REGISTERS};
use wam_object::{Constant, ConstantId, Float, FunctorId, PredicateId};
use wam_syntax::Number;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Bank {
    X,
    Y,
}

impl<'s> Reader<'s, '_> {
    pub(super) fn skip_lines(&mut self) {
        while self.cursor.at_line_end() && !self.cursor.rest().is_empty() {
            self.cursor.next_line();
        }
    }

    pub(super) fn skip(&mut self) {
        if self.brackets > 0 {
            self.skip_lines();
        }
        self.cursor.start();
    }

    fn eat(&mut self, mark: char) -> bool {
        self.skip();
        self.cursor.eat(mark)
    }

    pub(super) fn comma(&mut self) -> Parsed<()> {
        if std::mem::replace(&mut self.has_operand, true) {
            self.skip();
            self.cursor.expect(',')?;
        }
        self.skip();
        Ok(())
    }

    pub(super) fn open(&mut self, bracket: char) -> Parsed<()> {
        self.comma()?;
        (self.brackets, self.has_operand) = (self.brackets + 1, false);
        self.cursor.expect(bracket)
    }

    pub(super) fn close(&mut self, bracket: char) -> Parsed<()> {
        self.skip();
        (self.brackets, self.has_operand) = (self.brackets - 1, true);
        self.cursor.expect(bracket)
    }

    pub(super) fn list<T>(&mut self, mut item: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        self.open('[')?;
        let mut items = Vec::new();
        loop {
            self.skip();
            if self.cursor.peek() == Some(']') {
                return self.close(']').map(|()| items);
            }
            items.push(item(self)?);
        }
    }

    /// A backslash in quotes is an ordinary character.
    pub(super) fn atom(&mut self) -> Parsed<String> {
        let start = self.cursor.start();
        if !self.cursor.rest().starts_with('\'') {
            return self.cursor.atom()?.map(Into::into).ok_or_else(|| self.cursor.expected("an atom"));
        }
        let mut name = String::new();
        while self.cursor.eat_adjacent('\'') {
            name += if self.cursor.offset > start + 1 { "'" } else { "" };
            name += self.cursor.take_while(|c| c != '\'');
            if !self.cursor.eat_adjacent('\'') {
                return Err(Fault::new(BAD_OPERAND, wam_syntax::Span::new(start, start + 1), "this quote never ends"));
            }
        }
        Ok(name)
    }

    pub(super) fn arity(&mut self, max: u32) -> Parsed<u32> {
        self.skip();
        self.cursor.expect('/')?;
        self.skip();
        self.cursor.count(max, "an arity")
    }

    pub(super) fn count(&mut self) -> Parsed<u32> {
        self.comma()?;
        self.cursor.count(u32::MAX, "a count")
    }

    /// Whether the next operand is spelt as an argument register, such as `A0`.
    pub(super) fn at_argument(&mut self) -> bool {
        matches!(self.cursor.peek(), Some('A' | 'a'))
    }

    fn numbered(&mut self, letters: &str, limit: u32, what: &str) -> Parsed<u16> {
        self.comma()?;
        let (start, mut before) = (self.cursor.offset, self.cursor);
        let word = self.cursor.word().unwrap_or_default();
        let digits = word.strip_prefix(|c| letters.contains(c)).unwrap_or(word);
        if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
            return Err(before.expected(what));
        }
        Ok(at_most(digits.parse().unwrap_or(i64::MAX), limit - 1, what, self.cursor.span_from(start))? as u16)
    }

    pub(super) fn register(&mut self) -> Parsed<X> {
        self.numbered("AaXx", MAX_REGISTERS, "a register").map(X)
    }

    pub(super) fn var(&mut self, bank: Bank) -> Parsed<Var> {
        match bank {
            Bank::X => self.register().map(Var::from),
            Bank::Y => self.numbered("Yy", MAX_FRAME_SLOTS, "a slot").map(Var::Y),
        }
    }

    pub(super) fn atom_constant(&mut self, name: &str) -> ConstantId {
        let atom = self.builder.atom(name);
        self.builder.constant(Constant::Atom(atom))
    }

    pub(super) fn constant(&mut self) -> Parsed<ConstantId> {
        self.comma()?;
        Ok(match self.cursor.number()? {
            Some(Number::Integer(value)) => self.builder.constant(Constant::Integer(value.into())),
            Some(Number::BigInteger(value)) => self.builder.constant(Constant::Integer(value)),
            Some(Number::Float(value)) => self.builder.constant(Constant::Float(Float(value))),
            None => self.atom().map(|name| self.atom_constant(&name))?,
        })
    }

    /// `f/n`, or a record's `name, n, [feature, ...]`, which stands for a structure named `name{feature,...}`.
    pub(super) fn functor(&mut self) -> Parsed<FunctorId> {
        self.comma()?;
        let name = self.atom()?;
        self.skip();
        if self.cursor.peek() != Some(',') {
            return self.arity(MAX_FUNCTOR_ARITY).map(|arity| self.functor_row(&name, arity));
        }
        let features = self.counted_list(|reader| {
            reader.comma()?;
            if reader.cursor.at_digit() { Ok(reader.cursor.word().unwrap_or_default().into()) } else { reader.atom() }
        })?;
        Ok(self.functor_row(&format!("{name}{{{}}}", features.join(",")), features.len() as u32))
    }

    fn counted_list<T>(&mut self, item: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let count = self.count()?;
        // The tables of the BAM have `-` in place of the comma.
        self.has_operand = !self.eat('-');
        let items = self.list(item)?;
        if items.len() != count as usize {
            let message = format!("the count is {count}, but the list has {}", items.len());
            return Err(Fault::new(BAD_OPERAND, self.span(), message));
        }
        Ok(items)
    }

    /// `n, [(key, L), ...]`. The inner brackets may be left out.
    pub(super) fn cases<K>(&mut self, key: fn(&mut Self) -> Parsed<K>) -> Parsed<Box<[(K, Target)]>> {
        let cases = self.counted_list(|reader| {
            let (before, had_operand) = (reader.cursor, reader.has_operand);
            reader.comma()?;
            let is_bracketed = reader.cursor.peek() == Some('(');
            (reader.cursor, reader.has_operand) = (before, had_operand);
            if !is_bracketed {
                return Ok((key(reader)?, reader.target()?));
            }
            reader.open('(')?;
            let case = (key(reader)?, reader.target()?);
            reader.close(')').map(|()| case)
        });
        cases.map(Into::into)
    }

    pub(super) fn abstraction(&mut self) -> Parsed<(PredicateId, u32)> {
        self.comma()?;
        let start = self.cursor.offset;
        let number = self.cursor.count(u32::MAX, "an abstraction's number")?;
        self.abstractions.get(&number).copied().ok_or_else(|| {
            let message = format!("no earlier definition has the number {number}");
            Fault::new(UNDEFINED_ABSTRACTION, self.cursor.span_from(start), message)
                .help("put the abstraction's definition before the code that uses it")
        })
    }

    /// `f/n` or an abstraction's `id/n`. The line spelling may put the arity first.
    pub(super) fn callee(&mut self) -> Parsed<PredicateId> {
        self.skip();
        self.cursor.attempt(|ahead| (ahead.at_digit() && ahead.word().is_some() && ahead.eat(',')).then_some(()));
        self.skip();
        if self.cursor.at_digit() {
            let (row, _) = self.abstraction()?;
            let functor = self.builder.predicate(row).functor;
            if self.arity(MAX_PREDICATE_ARITY)? != self.builder.functor_parts(functor).arity {
                return Err(Fault::new(BAD_OPERAND, self.span(), "the abstraction has another arity"));
            }
            return Ok(row);
        }
        self.comma()?;
        let (name, arity) = (self.atom()?, self.arity(MAX_PREDICATE_ARITY)?);
        Ok(self.named_row(&name, arity))
    }

    pub(super) fn label_name(&mut self) -> Parsed<&'s str> {
        self.comma()?;
        self.cursor.word().ok_or_else(|| self.cursor.expected("a label"))
    }

    /// The label whose name has just been read.
    fn mention(&mut self, name: &str) -> Label {
        self.label_row(name, self.cursor.span_from(self.cursor.offset - name.len()))
    }

    pub(super) fn label(&mut self) -> Parsed<Label> {
        self.label_name().map(|name| self.mention(name))
    }

    /// A label, the BAM's `l(N)`, or `fail` or `fail_dec`.
    pub(super) fn target(&mut self) -> Parsed<Target> {
        match self.label_name()? {
            name if ["fail", "fail_dec"].iter().any(|word| name.eq_ignore_ascii_case(word)) => Ok(Target::Fail),
            "l" if self.cursor.rest().starts_with('(') => {
                self.has_operand = false;
                self.open('(')?;
                let label = self.label()?;
                self.close(')').map(|()| Target::Label(label))
            }
            name => Ok(Target::Label(self.mention(name))),
        }
    }
}
