//! Compiles one GCLA clause: the head, the code that assumes its body, and the code of each condition.

use super::condition::{Condition, Form, Parts, Uses};
use super::registers::Registers;
use super::{Clause, Refusal};
use crate::clause::Listing;
use crate::symbols::Symbols;
use crate::{Error, shape};
use std::collections::VecDeque;
use wam_object::instr::{Instr, Label, Value, X};
use wam_object::{Constant, FunctorId, Place, gam};
use wam_syntax::{Term, TermId};

pub fn compile(clause: Clause, parts: &Parts, symbols: &mut Symbols) -> Result<Listing, Refusal> {
    let (registers, place) = (Registers::new(clause, parts)?, (clause.locate)(clause.terms.span(clause.head)));
    let mut emitter = Emitter { clause, symbols, registers, place, listing: Vec::new(), labels: Vec::new() };
    emitter.head(parts)?;
    emitter.body(&parts.conditions)?;
    let Emitter { listing, labels, .. } = emitter;
    Ok(listing.iter().map(|(instr, place)| (instr.with_labels(|label| labels[label.0 as usize]), *place)).collect())
}

struct Emitter<'a> {
    clause: Clause<'a>,
    symbols: &'a mut Symbols,
    registers: Registers,
    place: Option<Place>,
    /// Its labels are rows of `labels`.
    listing: Listing,
    labels: Vec<Label>,
}

/// What is left to emit of a body.
enum Task<'a> {
    Code(Label, Condition<'a>),
    Emit(Instr),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Side {
    Head,
    Body,
}

impl<'a> Emitter<'a> {
    fn emit(&mut self, instr: Instr) {
        self.listing.push((instr, self.place));
    }

    fn move_to(&mut self, term: TermId) {
        self.place = (self.clause.locate)(self.clause.terms.span(term));
    }

    fn new_label(&mut self) -> Label {
        self.labels.push(Label(0));
        Label(self.labels.len() as u32 - 1)
    }

    fn put_label(&mut self, label: Label) {
        self.labels[label.0 as usize] = Label(self.listing.len() as u32);
    }

    fn head(&mut self, parts: &Parts) -> Result<(), Error> {
        if !parts.conditions.is_empty() {
            self.emit(Instr::GamAllocate { slots: self.registers.slot_count });
        }
        self.arguments(parts.arguments, Side::Head)?;
        for &(class, subject) in &parts.guards {
            let Term::Var(id) = self.clause.terms.get(subject) else { continue };
            self.move_to(subject);
            let (term, is_new) = self.registers.home(id)?;
            if is_new {
                let arg = self.registers.temporary()?;
                self.emit(Instr::PutVariable { var: term, arg });
            }
            self.emit(class.map_or(Instr::GamGround { term }, |class| Instr::GamGuard { class, term }));
        }
        Ok(())
    }

    fn body(&mut self, conditions: &[TermId]) -> Result<(), Refusal> {
        let (body, mut tasks) = (self.new_label(), Vec::new());
        self.emit(Instr::GamEndOfHead { body });
        for &term in conditions {
            let (condition, name, uses, code) = self.premise(term)?;
            self.emit(Instr::GamCreatePremise { name, uses, code });
            // What only the axiom may use cannot be proved.
            tasks.extend(matches!(condition.uses, Uses::Never).then_some(Task::Emit(Instr::Fail)));
            tasks.push(Task::Code(code, condition));
        }
        self.emit(Instr::GamTakeNextClause);
        self.put_label(body);
        tasks.reverse();
        while let Some(task) = tasks.pop() {
            match task {
                Task::Emit(instr) => self.emit(instr),
                Task::Code(label, condition) => {
                    self.put_label(label);
                    tasks.extend(self.condition(condition)?.into_iter().rev());
                }
            }
        }
        let last = self.listing.len() - 1;
        match self.listing[last].0 {
            Instr::GamCall { callee } => self.listing[last].0 = Instr::GamExecute { callee },
            _ => self.emit(Instr::GamEndOfClause),
        }
        Ok(())
    }

    /// A condition, and the operands of an instruction that assumes it.
    fn premise(&mut self, term: TermId) -> Result<(Condition<'a>, FunctorId, Value, Label), Refusal> {
        let terms = self.clause.terms;
        let condition = Condition::of(terms, term)?;
        self.move_to(term);
        let (name, arity) = match condition.form {
            Form::Arrow { .. } => gam::ARROW,
            Form::Wrapped(_) => gam::CALL,
            Form::Goal { name, arguments, .. } => (name, arguments.len() as u32),
        };
        let count = match condition.uses {
            Uses::Once => Term::Integer(1),
            Uses::Never => Term::Integer(0),
            Uses::Given(count) => terms.get(count),
        };
        let uses = match count {
            Term::Var(id) => Value::Var(self.registers.home(id)?.0),
            Term::Integer(count) => Value::Constant(self.symbols.builder.constant(Constant::Integer(count.into()))),
            _ => return Err(Error::NotCallable(term).into()),
        };
        Ok((condition, self.symbols.functor(name, arity as usize), uses, self.new_label()))
    }

    /// Emits the start of a condition's code, and returns the rest.
    fn condition(&mut self, condition: Condition<'a>) -> Result<Vec<Task<'a>>, Refusal> {
        self.move_to(condition.term);
        match condition.form {
            Form::Goal { module, name, arguments } => self.call(module, name, arguments)?,
            Form::Wrapped(term) => self.call(None, gam::CALL.0, &[term])?,
            Form::Arrow { antecedents, consequent } => return self.arrow(antecedents, consequent),
        }
        Ok(Vec::new())
    }

    fn arrow(&mut self, antecedents: TermId, consequent: TermId) -> Result<Vec<Task<'a>>, Refusal> {
        let mut rest = Vec::new();
        for term in shape::conjuncts(self.clause.terms, antecedents) {
            let (antecedent, name, uses, code) = self.premise(term)?;
            self.emit(Instr::GamPushPremise { name, uses, code });
            rest.extend([Task::Code(code, antecedent), Task::Emit(Instr::GamEndOfPremise)]);
        }
        let (consequent, name, uses, code) = self.premise(consequent)?;
        self.emit(Instr::GamGoto { code, name, uses });
        rest.extend([Task::Code(code, consequent), Task::Emit(Instr::GamRestorePremises)]);
        Ok(rest)
    }

    fn call(&mut self, module: Option<&str>, name: &str, arguments: &[TermId]) -> Result<(), Error> {
        self.arguments(arguments, Side::Body)?;
        let module = module.map_or(self.clause.module, |name| self.symbols.builder.atom(name));
        let functor = self.symbols.functor(name, arguments.len());
        let callee = self.symbols.predicate(module, functor, self.place);
        self.emit(Instr::GamCall { callee });
        Ok(())
    }

    /// Terms are taken from the outside in, even in a body, whose code the axiom runs to match a goal.
    fn arguments(&mut self, arguments: &[TermId], side: Side) -> Result<(), Error> {
        self.registers.start(arguments.len());
        let mut nested = VecDeque::new();
        for (number, &argument) in (0..).zip(arguments) {
            self.argument(argument, X(number), side, side == Side::Body, &mut nested)?;
            while let Some((term, register)) = nested.pop_front() {
                self.registers.release(register);
                self.argument(term, register, side, false, &mut nested)?;
            }
        }
        Ok(())
    }

    fn argument(&mut self, term: TermId, arg: X, side: Side, puts: bool, nested: &mut Nested) -> Result<(), Error> {
        let term = self.clause.terms.get(term);
        let instr = match term {
            Term::Var(id) if self.registers.is_void(id) => return Ok(()),
            Term::Var(id) => match self.registers.home(id)? {
                (var, _) if puts => Instr::PutValue { var, arg },
                (var, true) => Instr::GetVariable { var, arg },
                (var, false) => Instr::GetValue { var, arg },
            },
            Term::Compound(".", [_, _]) if puts => Instr::PutList { arg },
            Term::Compound(".", [_, _]) => Instr::GetList { arg },
            Term::Compound(name, parts) => {
                let functor = self.symbols.functor(name, parts.len());
                if puts { Instr::PutStructure { functor, arg } } else { Instr::GetStructure { functor, arg } }
            }
            _ => {
                let constant = self.symbols.constant(term).expect("any other term is a constant");
                if puts { Instr::PutConstant { constant, arg } } else { Instr::GetConstant { constant, arg } }
            }
        };
        self.emit(instr);
        let Term::Compound(_, parts) = term else { return Ok(()) };
        parts.iter().try_for_each(|&part| self.part(part, side, nested))
    }

    fn part(&mut self, part: TermId, side: Side, nested: &mut Nested) -> Result<(), Error> {
        let term = self.clause.terms.get(part);
        let instr = match (term, self.symbols.constant(term)) {
            (_, Some(constant)) => Instr::UnifyConstant { constant },
            (Term::Var(id), _) if self.registers.is_void(id) => Instr::UnifyVoid { count: 1 },
            (Term::Var(id), _) => match self.registers.home(id)? {
                (var, _) if side == Side::Body => Instr::UnifyLocalValue { var },
                (var, true) => Instr::UnifyVariable { var },
                (var, false) => Instr::UnifyValue { var },
            },
            _ => {
                let register = self.registers.temporary()?;
                nested.push_back((part, register));
                Instr::UnifyVariable { var: register.into() }
            }
        };
        self.emit(instr);
        Ok(())
    }
}

/// The structures that wait in registers to be opened.
type Nested = VecDeque<(TermId, X)>;
