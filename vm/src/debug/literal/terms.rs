//! The get, put, set and unify instructions, and the switches.
//!
//! A new structure starts with a variable for each argument, so writing an argument is binding it.

use super::{Executor, Step};
use crate::store::{Cell, Functor, Result, Tag};
use wam_object::instr::{Instr, Target, X};

impl Executor<'_> {
    /// None for any other instruction.
    pub(super) fn unification(&mut self, instr: &Instr) -> Result<Option<Step>> {
        use Instr::*;
        let image = &self.at.unit.image;
        let functor = match *instr {
            GetStructure { functor, .. } | PutStructure { functor, .. } | UnifyStructure { functor } => {
                image.functor(functor)
            }
            _ => Functor::LIST,
        };
        let constant = match *instr {
            GetConstant { constant, .. } | PutConstant { constant, .. } => Some(constant),
            SetConstant { constant } | UnifyConstant { constant } => Some(constant),
            _ => None,
        };
        let constant = constant.map_or(Ok(Cell::NIL), |id| image.constant(id, &mut self.machine.store))?;
        match *instr {
            GetVariable { var, arg } => self.set(var, self.get(arg)),
            GetValue { var, arg } => return Ok(Some(self.unify(self.get(arg), self.get(var)))),
            GetConstant { arg, .. } => return Ok(Some(self.unify(self.get(arg), constant))),
            GetStructure { arg, .. } | GetList { arg } => return self.open(self.get(arg), functor, true).map(Some),
            PutVariable { var, arg } => {
                let variable = self.machine.store.variable()?;
                self.set(var, variable);
                self.set(arg, variable);
            }
            PutValue { var, arg } | PutUnsafeValue { var, arg } => self.set(arg, self.get(var)),
            PutConstant { arg, .. } => self.set(arg, constant),
            PutStructure { arg, .. } | PutList { arg } => {
                let structure = self.build(functor)?;
                self.set(arg, structure);
            }
            SetVariable { var } | UnifyVariable { var } => {
                let (argument, _) = self.next_argument();
                self.set(var, argument);
            }
            SetValue { var } | SetLocalValue { var } | UnifyValue { var } | UnifyLocalValue { var } => {
                return Ok(Some(self.unify_argument(self.get(var))));
            }
            SetConstant { .. } | UnifyConstant { .. } => return Ok(Some(self.unify_argument(constant))),
            SetVoid { count } | UnifyVoid { count } => (0..count).for_each(|_| _ = self.next_argument()),
            UnifyStructure { .. } | UnifyList => {
                let (argument, is_writing) = self.next_argument();
                return self.open(argument, functor, !is_writing).map(Some);
            }
            _ => return self.switch(instr),
        }
        Ok(Some(Step::Next))
    }

    fn unify(&mut self, left: Cell, right: Cell) -> Step {
        self.may_bind(&[left, right]);
        // A cause shows the terms as they were, without the bindings of the attempt.
        let keeps_terms = self.wants_causes();
        let store = &mut self.machine.store;
        if if keeps_terms { store.try_unify(left, right) } else { store.unify(left, right) } {
            return Step::Next;
        }
        self.fail(|machine| format!("{} does not unify with {}", machine.describe(left), machine.describe(right)))
    }

    fn unify_argument(&mut self, value: Cell) -> Step {
        let (argument, is_writing) = self.next_argument();
        let step = self.unify(argument, value);
        if is_writing {
            self.candidates.clear();
        }
        step
    }

    fn build(&mut self, functor: Functor) -> Result<Cell> {
        let structure = self.machine.store.compound_with(functor.name(), functor.arity(), |_| None)?;
        self.at.structure = structure.as_compound().map(|compound| (compound, 0, true));
        Ok(structure)
    }

    fn open(&mut self, subject: Cell, functor: Functor, reports_binding: bool) -> Result<Step> {
        if subject.is_var() {
            if reports_binding {
                self.may_bind(&[subject]);
            }
            let structure = self.build(functor)?;
            self.machine.store.unify(subject, structure);
            return Ok(Step::Next);
        }
        if subject.as_callable().is_some_and(|found| found.functor == functor) {
            self.at.structure = subject.as_compound().map(|compound| (compound, 0, false));
            return Ok(Step::Next);
        }
        Ok(self.fail(|machine| match functor {
            Functor::LIST => format!("{} is not a list cell", machine.describe(subject)),
            _ => {
                format!("{} does not have the functor {}", machine.describe(subject), machine.describe_functor(functor))
            }
        }))
    }

    /// Also whether it is being written. The verifier has counted the arguments.
    fn next_argument(&mut self) -> (Cell, bool) {
        let Some((compound, index, is_writing)) = self.at.structure else { return (Cell::NIL, false) };
        self.at.structure = (index + 1 < compound.arity()).then_some((compound, index + 1, is_writing));
        (compound.arg(index), is_writing)
    }

    fn switch(&mut self, instr: &Instr) -> Result<Option<Step>> {
        let subject = || self.get(X(0)).deref();
        let image = self.at.unit.image.clone();
        let target = match *instr {
            Instr::SwitchOnTerm { variable, constant, list, structure } => {
                by_tag(subject(), [variable, constant, constant, constant, list, structure])
            }
            Instr::SwitchOnType { variable, atom, integer, float, list, structure } => {
                by_tag(subject(), [variable, atom, integer, float, list, structure])
            }
            Instr::SwitchOnStructure { ref cases, default } => {
                let keys = cases.iter().map(|&(id, target)| (image.functor(id).key(), target));
                let key = subject().as_callable().map(|callable| callable.functor.key());
                key.and_then(|key| self.at.unit.case(self.at.here, key, keys)).unwrap_or(default)
            }
            Instr::SwitchOnConstant { ref cases, default } if matches!(subject().tag(), Tag::Float | Tag::Big) => {
                let (subject, store) = (subject(), &mut self.machine.store);
                let mut is_subject = |id| {
                    store.tentatively(|store| image.constant(id, store).is_ok_and(|key| store.unify(key, subject)))
                };
                cases.iter().find(|case| is_subject(case.0)).map_or(default, |case| case.1)
            }
            Instr::SwitchOnConstant { ref cases, default } => {
                let keys = cases.iter().filter_map(|&(id, target)| Some((image.immediate(id)?, target)));
                self.at.unit.case(self.at.here, subject(), keys).unwrap_or(default)
            }
            _ => return Ok(None),
        };
        let subject = self.get(X(0));
        Ok(Some(self.branch(target, |machine| format!("no clause has a case for {}", machine.describe(subject)))))
    }
}

fn by_tag(subject: Cell, [variable, atom, integer, float, list, structure]: [Target; 6]) -> Target {
    match subject.tag() {
        Tag::Ref => variable,
        Tag::Atom => atom,
        Tag::Int | Tag::Big | Tag::Header => integer,
        Tag::Float => float,
        Tag::List => list,
        Tag::Struct => structure,
    }
}
