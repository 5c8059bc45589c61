//! The outline of a file: definitions, their labels, and the `wam` directive.

use super::{Body, Reader};
use crate::codes::{BAD_OPERAND, CONFLICT, DUPLICATE_LABEL, DUPLICATE_PREDICATE, UNDEFINED_LABEL, UNKNOWN_DIRECTIVE};
use crate::fault::{Fault, Parsed};
use wam_object::instr::{Instr, Label, Operand, Target, Var, X};
use wam_object::limits::MAX_PREDICATE_ARITY;
use wam_object::pam::WAITING_PREFIX;
use wam_object::{Code, Linkage, Machine, PredicateId};

impl Reader<'_, '_> {
    pub(super) fn file(&mut self) {
        while !self.diagnostics.has_overflowed() {
            self.skip_lines();
            if self.cursor.rest().is_empty() {
                break;
            }
            (self.start, self.brackets, self.has_operand) = (self.cursor.offset, 0, false);
            if let Err(fault) = self.item() {
                self.report(*fault);
                self.recover();
            }
        }
        self.close_unfinished();
        for body in std::mem::take(&mut self.bodies) {
            self.encode(body);
        }
    }

    fn report(&mut self, fault: Fault) {
        self.diagnostics.push(fault.located(self.cursor.source));
    }

    /// Skips the rest of a faulty item: its brackets, or else its line.
    fn recover(&mut self) {
        self.cursor.offset = self.start;
        let word = self.cursor.word();
        if word == Some("predicate") || !self.cursor.rest().starts_with('(') {
            self.cursor.skip_faulty_line();
            // Without a definition to belong to, each of its instructions would be a further error.
            while word == Some("predicate") && !self.cursor.rest().is_empty() && !self.at_definition() {
                self.cursor.skip_faulty_line();
            }
            return;
        }
        let (mut depth, mut is_quoted) = (0, false);
        let closes = |c: char| {
            is_quoted ^= c == '\'';
            depth += if is_quoted { 0 } else { i64::from(c == '(') - i64::from(c == ')') };
            depth == 0
        };
        let rest = self.cursor.rest();
        self.cursor.offset += rest.find(closes).map_or(rest.len(), |end| end + 1);
    }

    fn at_definition(&self) -> bool {
        let mut ahead = self.cursor;
        ahead.word() == Some("predicate")
    }

    fn item(&mut self) -> Parsed<()> {
        if self.body.as_ref().is_some_and(|body| body.is_bracketed) && self.cursor.eat(')') {
            self.bodies.extend(self.body.take());
            return Ok(());
        }
        if self.at_heading() {
            self.heading(false)?;
            return self.cursor.expect(':');
        }
        let word = self.cursor.word().ok_or_else(|| self.cursor.expected("an instruction or a definition"))?;
        if self.body.is_some() && self.cursor.eat(':') {
            return self.define_label(word);
        }
        self.brackets = u32::from(self.cursor.eat('('));
        let mnemonic = word.to_ascii_lowercase();
        match &*mnemonic {
            "predicate" if self.brackets == 1 => return self.heading(true),
            "wam" => self.directive()?,
            _ if self.body.is_none() => {
                let fault = Fault::new(UNKNOWN_DIRECTIVE, self.span(), format!("`{word}` stands outside a definition"));
                return Err(fault.help("start one with `predicate('name'/2`, or with a line `name/2:`"));
            }
            "label" => {
                let name = self.label_name()?;
                self.define_label(name)?;
            }
            _ => self.instruction(&mnemonic)?,
        }
        if self.brackets > 0 {
            self.close(')')
        } else if self.cursor.peek() == Some(',') {
            Err(Fault::new(BAD_OPERAND, self.span(), format!("`{word}` takes no more operands")))
        } else {
            Ok(())
        }
    }

    /// Whether a name and `/` come next.
    fn at_heading(&mut self) -> bool {
        let before = self.cursor;
        let is_named = self.cursor.word().is_some() || self.atom().is_ok();
        let is_heading = is_named && self.cursor.eat('/');
        self.cursor = before;
        is_heading
    }

    fn heading(&mut self, is_bracketed: bool) -> Parsed<()> {
        self.close_unfinished();
        self.skip();
        let predicate = if self.cursor.at_digit() { self.abstraction_heading()? } else { self.named_heading()? };
        self.open_body(predicate, is_bracketed);
        Ok(())
    }

    fn abstraction_heading(&mut self) -> Parsed<PredicateId> {
        let number = self.cursor.count(u32::MAX, "an abstraction's number")?;
        let arity = self.arity(MAX_PREDICATE_ARITY)?;
        let captured = self.arity(arity)?;
        let functor = self.functor_row(&format!("$abstraction{}", self.bodies.len()), arity);
        let row = self.add_row(functor, Linkage::Local);
        self.abstractions.insert(number, (row, captured));
        Ok(row)
    }

    fn named_heading(&mut self) -> Parsed<PredicateId> {
        let (name, arity) = (self.atom()?, self.arity(MAX_PREDICATE_ARITY)?);
        let row = self.named_row(&name, arity);
        let name = wam_syntax::indicator(&name, arity as usize);
        if self.waiting.contains_key(&row) {
            return Err(Fault::new(CONFLICT, self.span(), format!("{name} is declared to be a WAM predicate")));
        }
        let place = self.place();
        let predicate = self.builder.predicate(row);
        if predicate.linkage != Linkage::Import {
            return Err(Fault::new(DUPLICATE_PREDICATE, self.span(), format!("{name} is defined twice")));
        }
        (predicate.linkage, predicate.place) = (Linkage::Exported, Some(place));
        Ok(row)
    }

    fn open_body(&mut self, predicate: PredicateId, is_bracketed: bool) {
        self.builder.predicate(predicate).machine = Machine::Pam;
        let (instrs, label_rows, labels) = Default::default();
        self.body = Some(Body { predicate, is_bracketed, heading: self.span(), instrs, label_rows, labels });
    }

    fn close_unfinished(&mut self) {
        let Some(body) = self.body.take() else { return };
        if body.is_bracketed {
            self.report(*Fault::new(BAD_OPERAND, body.heading, "this definition lacks its closing `)`"));
        }
        self.bodies.push(body);
    }

    /// The row of the open definition's labels that has this name.
    pub(super) fn label_row(&mut self, name: &str, span: wam_syntax::Span) -> Label {
        let Some(Body { label_rows, labels, .. }) = &mut self.body else { return Label(0) };
        *label_rows.entry(name.to_owned()).or_insert_with(|| {
            labels.push((span, None));
            Label(labels.len() as u32 - 1)
        })
    }

    fn define_label(&mut self, name: &str) -> Parsed<()> {
        let span = self.span();
        let Label(row) = self.label_row(name, span);
        let Some(body) = &mut self.body else { return Ok(()) };
        match body.labels[row as usize].1.replace(Label(body.instrs.len() as u32)) {
            Some(_) => Err(Fault::new(DUPLICATE_LABEL, span, format!("label `{name}` is defined twice"))),
            None => Ok(()),
        }
    }

    /// `wam(f/n, [Mode, ...])` makes a predicate that waits for the marked arguments and then calls `f/n`.
    fn directive(&mut self) -> Parsed<()> {
        self.close_unfinished();
        self.comma()?;
        let (name, arity) = (self.atom()?, self.arity(MAX_PREDICATE_ARITY)?);
        let tests = self.list(|reader| {
            reader.comma()?;
            match &*reader.atom()? {
                "bound" => Ok(Some("data")),
                "ground" => Ok(Some("$ground")),
                "any" => Ok(None),
                _ => Err(Fault::new(BAD_OPERAND, reader.span(), "a mode is `bound`, `ground` or `any`")),
            }
        })?;
        if tests.len() != arity as usize {
            return Err(Fault::new(BAD_OPERAND, self.span(), "give one mode for each argument"));
        }
        let callee = self.named_row(&name, arity);
        if self.builder.predicate(callee).linkage != Linkage::Import || self.waiting.contains_key(&callee) {
            return Err(Fault::new(CONFLICT, self.span(), "the file has already defined or declared this predicate"));
        }
        let functor = self.functor_row(&format!("{WAITING_PREFIX}{name}"), arity);
        let waiter = self.add_row(functor, Linkage::Local);
        self.waiting.insert(callee, waiter);
        self.open_body(waiter, false);
        self.wait_and_call(&tests, callee)?;
        self.bodies.extend(self.body.take());
        Ok(())
    }

    fn wait_and_call(&mut self, tests: &[Option<&str>], callee: PredicateId) -> Parsed<()> {
        let positions = || 0..tests.len() as u16;
        let clause = self.label_row("", self.span());
        self.emit(Instr::PamTrySingle { clause });
        self.define_label("")?;
        self.emit(Instr::Allocate { slots: tests.len() as u32 });
        positions().for_each(|index| self.emit(Instr::GetVariable { var: Var::Y(index), arg: X(index) }));
        for (index, test) in positions().zip(tests).filter_map(|(index, test)| Some((index, (*test)?))) {
            self.emit(Instr::PutValue { var: Var::Y(index), arg: X(0) });
            let callee = self.named_row(test, 1);
            self.emit(Instr::Call { callee, slots: None });
        }
        self.emit(Instr::PamGuardCond);
        positions().for_each(|index| self.emit(Instr::PutValue { var: Var::Y(index), arg: X(index) }));
        self.emit(Instr::Deallocate);
        self.emit(Instr::Execute { callee });
        Ok(())
    }

    fn encode(&mut self, body: Body) {
        for &(span, _) in body.labels.iter().filter(|(_, found)| found.is_none()) {
            let name = &self.cursor.source.text[span.start as usize..span.end as usize];
            self.report(*Fault::new(UNDEFINED_LABEL, span, format!("this definition has no label `{name}`")));
        }
        let place = |label: &mut Label| *label = body.labels[label.0 as usize].1.unwrap_or(Label(0));
        let aim = |target: &mut Target| {
            if let Target::Label(label) = target {
                place(label);
            }
        };
        let resolve = |operand: &mut Operand| match operand {
            Operand::Goto(label) | Operand::Alternative(label) => place(label),
            Operand::Branch(target) | Operand::Otherwise(target) => aim(target),
            Operand::ConstantCases(cases) => cases.iter_mut().for_each(|case| aim(&mut case.1)),
            Operand::FunctorCases(cases) => cases.iter_mut().for_each(|case| aim(&mut case.1)),
            Operand::Predicate(callee) => {
                *callee = self.waiting.get(callee).copied().filter(|&row| row != body.predicate).unwrap_or(*callee);
            }
            _ => {}
        };
        let instrs: Vec<_> = body.instrs.iter().map(|(instr, place)| (instr.rewritten(resolve), *place)).collect();
        let code = Code::encode(instrs.iter().map(|(instr, place)| (instr, Some(*place))));
        self.builder.predicate(body.predicate).code = Some(code);
    }
}
