//! Runs instructions in one mode, up to the first that ends a head or a condition.
//!
//! A slot starts as a new variable and is only ever unified, so the conditions of a body may run in any order. A new
//! structure starts with new variables too, so there is no write mode.

use super::prover::{Mode, Prover, Step};
use super::records::{Choice, Continuation, Field, Goal, Premise, Uses};
use super::rules::{CALL, definition};
use super::unit::{Position, Unit};
use crate::store::walk::is_ground;
use crate::store::{Atom, Cell, Compound, Error, Functor, Result, Tag, View};
use wam_object::FunctorId;
use wam_object::instr::{Instr, Label, Target, Value, Var, X};

/// Where an instruction sends control.
enum Flow {
    Next,
    Jump(Label),
    End(Step),
}

impl From<bool> for Flow {
    fn from(succeeded: bool) -> Flow {
        if succeeded { Flow::Next } else { Flow::End(Step::Fail) }
    }
}

impl From<Target> for Flow {
    fn from(target: Target) -> Flow {
        if let Target::Label(label) = target { Flow::Jump(label) } else { Flow::End(Step::Fail) }
    }
}

struct Execution<'p, 'm> {
    prover: &'p mut Prover<'m>,
    unit: &'p Unit,
    mode: Mode,
    label: Label,
    /// The open structure, and how many of its arguments are done.
    structure: Option<(Compound, usize)>,
}

impl Prover<'_> {
    pub fn execute(&mut self, mode: Mode, start: Position) -> Result<Step> {
        let unit = &*self.gam.unit(start.unit)?;
        let mut execution = Execution { prover: self, unit, mode, label: start.label, structure: None };
        loop {
            let (label, instr) = (execution.label, &unit.code.instrs()[execution.label.0 as usize]);
            execution.prover.position = Some(unit.at(label));
            let variables = execution.prover.before_instruction(mode, unit, label)?;
            let flow = execution.instruction(instr)?;
            if let Some(variables) = variables.filter(|_| matches!(flow, Flow::Next)) {
                execution.prover.after_instruction(mode, unit, label, &variables)?;
            }
            execution.label = match flow {
                Flow::Next => Label(label.0 + 1),
                Flow::Jump(label) => label,
                Flow::End(step) => return Ok(step),
            };
        }
    }

    fn read(&self, var: Var) -> Cell {
        match var {
            Var::X(register) => self.bank[usize::from(register)],
            Var::Y(slot) => self.environment_cell(1 + usize::from(slot)),
        }
    }

    fn environment_cell(&self, index: usize) -> Cell {
        self.environment.as_compound().expect("verified code has allocated").arg(index)
    }

    fn write(&mut self, var: Var, value: Cell) -> bool {
        let Var::X(register) = var else { return self.unify(self.read(var), value) };
        self.bank.resize(self.bank.len().max(usize::from(register) + 1), Cell::NIL);
        self.bank[usize::from(register)] = value;
        true
    }

    fn unify(&mut self, left: Cell, right: Cell) -> bool {
        self.machine.store.unify(left, right)
    }
}

impl Execution<'_, '_> {
    fn instruction(&mut self, instr: &Instr) -> Result<Flow> {
        use Instr::*;
        let (prover, image) = (&mut *self.prover, &self.unit.image);
        Ok(Flow::from(match *instr {
            GetVariable { var, arg } => prover.write(var, prover.read(arg.into())),
            GetValue { var, arg } => prover.unify(prover.read(var), prover.read(arg.into())),
            GetConstant { constant, arg } => {
                let constant = image.constant(constant, &mut prover.machine.store)?;
                prover.unify(constant, prover.read(arg.into()))
            }
            GetStructure { functor, arg } => self.get_structure(image.functor(functor), arg)?,
            GetList { arg } => self.get_structure(Functor::LIST, arg)?,

            PutVariable { var, arg } if self.mode == Mode::Axiom => prover.write(var, prover.read(arg.into())),
            PutVariable { var: var @ Var::X(_), arg } => {
                let variable = prover.machine.store.variable()?;
                prover.write(var, variable) && prover.write(arg.into(), variable)
            }
            PutVariable { var, arg } | PutValue { var, arg } | PutUnsafeValue { var, arg } => {
                let value = prover.read(var);
                self.put(value, arg)
            }
            PutConstant { constant, arg } => {
                let constant = image.constant(constant, &mut prover.machine.store)?;
                self.put(constant, arg)
            }
            PutStructure { functor, arg } => self.put_structure(image.functor(functor), arg)?,
            PutList { arg } => self.put_structure(Functor::LIST, arg)?,

            UnifyVariable { var } => self.next_argument(|prover, argument| prover.write(var, argument)),
            UnifyValue { var } | UnifyLocalValue { var } => {
                self.next_argument(|prover, argument| prover.unify(argument, prover.read(var)))
            }
            UnifyConstant { constant } => {
                let constant = image.constant(constant, &mut prover.machine.store)?;
                self.next_argument(|prover, argument| prover.unify(argument, constant))
            }
            UnifyVoid { count } => {
                self.structure = self.structure.map(|(structure, done)| (structure, done + count as usize));
                true
            }

            GamGuard { class, term } => Tag::set_of(class) >> prover.read(term).deref().tag() as u8 & 1 == 1,
            GamGround { term } => is_ground(&prover.machine.store, prover.read(term))?,
            GamAllocate { slots } => {
                let first = |index| (index == 0).then_some(prover.sequent.premises);
                prover.environment = prover.machine.store.compound_with(Atom::NIL, 1 + slots as usize, first)?;
                true
            }
            GamRestorePremises => {
                prover.sequent.premises = prover.environment_cell(0);
                true
            }
            _ if instr.selects_clauses() => return self.select(instr),
            _ => return self.control(instr),
        }))
    }

    fn put(&mut self, value: Cell, arg: X) -> bool {
        match self.mode {
            Mode::Axiom => self.prover.unify(value, self.prover.read(arg.into())),
            _ => self.prover.write(arg.into(), value),
        }
    }

    fn new_structure(&mut self, functor: Functor) -> Result<Cell> {
        let term = self.prover.machine.store.compound_with(functor.name(), functor.arity(), |_| None)?;
        self.structure = term.as_compound().map(|structure| (structure, 0));
        Ok(term)
    }

    fn put_structure(&mut self, functor: Functor, arg: X) -> Result<bool> {
        if self.mode == Mode::Axiom {
            return self.get_structure(functor, arg);
        }
        self.new_structure(functor).map(|term| self.put(term, arg))
    }

    fn get_structure(&mut self, functor: Functor, arg: X) -> Result<bool> {
        let term = self.prover.read(arg.into());
        if term.is_var() {
            return self.new_structure(functor).map(|structure| self.prover.unify(term, structure));
        }
        self.structure = term.as_callable().filter(|term| term.functor == functor).map(|structure| (structure, 0));
        Ok(self.structure.is_some())
    }

    fn next_argument(&mut self, take: impl FnOnce(&mut Prover, Cell) -> bool) -> bool {
        let (structure, done) = self.structure.as_mut().expect("verified code has opened a structure");
        *done += 1;
        take(self.prover, structure.arg(*done - 1))
    }

    /// Backtracking has popped the choice point, so a retry is another try.
    fn select(&mut self, instr: &Instr) -> Result<Flow> {
        use Instr::*;
        let (subject, case) = (|| self.prover.read(Var::X(0)), |key| self.unit.case(self.label, key));
        Ok(match *instr {
            TryMeElse { alternative } | RetryMeElse { alternative } => {
                self.push_clauses(alternative)?;
                Flow::Next
            }
            Try { clause } | Retry { clause } => {
                self.push_clauses(Label(self.label.0 + 1))?;
                Flow::Jump(clause)
            }
            Trust { clause } => Flow::Jump(clause),
            SwitchOnTerm { variable, constant, list, structure } => Flow::from(match subject().view() {
                View::Var => variable,
                View::Compound(term) if term.functor == Functor::LIST => list,
                View::Compound(_) => structure,
                _ => constant,
            }),
            SwitchOnConstant { ref cases, default } if matches!(subject().view(), View::Big(_) | View::Float(_)) => {
                let number = subject();
                for &(constant, target) in cases {
                    let constant = self.unit.image.constant(constant, &mut self.prover.machine.store)?;
                    if self.prover.unify(constant, number) {
                        return Ok(target.into());
                    }
                }
                default.into()
            }
            SwitchOnConstant { default, .. } => case(subject().deref()).unwrap_or(default).into(),
            SwitchOnStructure { default, .. } => {
                subject().as_callable().and_then(|term| case(term.functor.key())).unwrap_or(default).into()
            }
            _ => Flow::Next,
        })
    }

    fn push_clauses(&mut self, alternative: Label) -> Result<()> {
        let (prover, alternative) = (&mut *self.prover, self.unit.at(alternative));
        let arguments = prover.machine.store.compound(Atom::NIL, &prover.bank)?;
        let (premises, next) = (prover.sequent.premises, prover.sequent.next);
        prover.push_choice(Choice::Clauses { alternative, arguments, premises, next }).map(drop)
    }

    fn control(&mut self, instr: &Instr) -> Result<Flow> {
        use Instr::*;
        let (code, environment, sequent) =
            (self.unit.at(Label(self.label.0 + 1)), self.prover.environment, self.prover.sequent);
        Ok(Flow::End(match (instr, self.mode) {
            (&GamEndOfHead { body }, Mode::Right) => return Ok(Flow::Jump(body)),
            (&GamCreatePremise { name, uses, code }, _) | (&GamPushPremise { name, uses, code }, Mode::Right) => {
                return self.assume(name, uses, code).map(|()| Flow::Next);
            }
            (&GamGoto { code, name, uses }, Mode::Left) => self.assume(name, uses, code).map(|()| Step::Cycle)?,
            // What only the axiom may use cannot be proved.
            (&GamPushPremise { uses, .. } | &GamGoto { uses, .. }, _) if self.is_zero(uses) => Step::Fail,
            (&GamGoto { code, .. }, _) => return Ok(Flow::Jump(code)),
            (&GamPushPremise { code: antecedent, .. }, _) => {
                self.prover.push_continuation(Continuation::Left { code, environment, sequent })?;
                Step::Execute(Mode::Right, self.unit.at(antecedent))
            }
            (GamCall { .. } | GamExecute { .. }, Mode::Axiom) | (GamEndOfClause | GamEndOfPremise, _) => Step::Proceed,
            (&GamCall { callee }, Mode::Right) => {
                let (premises, next) = (sequent.premises, sequent.next);
                self.prover.push_continuation(Continuation::Right { code, environment, premises, next })?;
                self.call(callee)?
            }
            (&GamCall { callee } | &GamExecute { callee }, _) => self.call(callee)?,
            (GamTakeNextClause, _) => Step::TakeNextClause,
            (Fail, _) => Step::Fail,
            _ => return Ok(Flow::Next),
        }))
    }

    fn call(&mut self, row: wam_object::PredicateId) -> Result<Step> {
        let (prover, image, module) = (&mut *self.prover, &self.unit.image, self.unit.module);
        let (functor, predicate) = (image.functor(image.tables[row].functor), image.predicate(row));
        prover.bank.truncate(functor.arity());
        let goal = if functor == CALL {
            Goal { term: prover.bank[0], module, predicate: None }
        } else if self.mode == Mode::Right && prover.sequent.premises == Cell::NIL {
            let callee = predicate.and_then(|id| definition(&prover.machine.program, id));
            return callee.map_or(Ok(Step::Fail), |callee| prover.call_out(module, callee));
        } else {
            Goal { term: prover.machine.store.compound(functor.name(), &prover.bank)?, module, predicate }
        };
        if self.mode == Mode::Left {
            return prover.use_assumption(goal);
        }
        prover.sequent.conclusion = goal;
        Ok(Step::Cycle)
    }

    fn is_zero(&self, uses: Value) -> bool {
        matches!(uses, Value::Constant(count) if self.unit.image.immediate(count) == Some(Cell::int(0)))
    }

    fn assume(&mut self, name: FunctorId, uses: Value, code: Label) -> Result<()> {
        let (prover, image) = (&mut *self.prover, &self.unit.image);
        let (count, least) = match uses {
            Value::Constant(count) => (image.constant(count, &mut prover.machine.store)?, 0),
            Value::Var(var) => (prover.read(var), 1),
        };
        let uses = match count.view() {
            View::Int(count) if count >= least => Uses(count),
            // No search lasts long enough to tell the difference.
            View::Big(count) if !count.is_negative() => Uses(Cell::MAX_INT),
            View::Int(_) | View::Big(_) => return Err(Error::domain("positive_integer", count)),
            _ => return Err(Error::expected("integer", count)),
        };
        let (functor, code, environment) = (image.functor(name), self.unit.at(code), prover.environment);
        let (name, arity, parent) = (functor.name(), functor.arity(), prover.sequent.premises);
        let premise = Premise { uses, name, arity, code, environment, parent };
        prover.sequent.premises = premise.store(&mut prover.machine.store)?;
        Ok(())
    }
}
