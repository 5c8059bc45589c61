//! The instructions that compute and compare.

use super::{Executor, Step};
use crate::arith::{self, Function};
use crate::ir::{relation_mask, satisfies};
use crate::store::{Atom, Functor, Number, Result, Tag};
use wam_object::instr::{Instr, Label, Relation, Value, Var};

impl Executor<'_> {
    /// None for any other instruction.
    pub(super) fn computation(&mut self, instr: &Instr) -> Result<Option<Step>> {
        use Instr::*;
        let step = match *instr {
            Eval { result, expression } => self.compute(result, |executor| executor.evaluate(expression))?,
            Add { result, left, right } => self.apply(result, Function::Add, &[left, right])?,
            Sub { result, left, right } => self.apply(result, Function::Sub, &[left, right])?,
            Mul { result, left, right } => self.apply(result, Function::Mul, &[left, right])?,
            Compute { result, function, ref arguments } => {
                let functor = self.at.unit.image.functor(function);
                match Function::of(functor) {
                    Some(function) => self.apply(result, function, arguments)?,
                    None => self.compute(result, |executor| {
                        let arguments = executor.inputs(arguments)?;
                        let expression = executor.machine.store.compound(functor.name(), &arguments)?;
                        arith::evaluate(&mut executor.machine.store, expression)
                    })?,
                }
            }
            TestNumber { relation, left, right, otherwise } | TestOrder { relation, left, right, otherwise } => {
                let (left, right) = (self.input(left)?, self.input(right)?);
                let store = &mut self.machine.store;
                let (name, order) = if matches!(instr, TestNumber { .. }) {
                    let name = relation.arithmetic_name();
                    self.blamed = store.atoms.find(name).map(|name| Functor::new(name, 2));
                    (name, arith::compare(&arith::evaluate(store, left)?, &arith::evaluate(store, right)?))
                } else {
                    (relation.order_name(), Some(store.compare(left, right)))
                };
                if order.map_or(relation == Relation::Ne, |order| satisfies(relation_mask(relation), order)) {
                    return Ok(Some(Step::Next));
                }
                self.branch(otherwise, |machine| {
                    format!("{} {name} {} is false", machine.describe(left), machine.describe(right))
                })
            }
            TestType { class, term, otherwise } => {
                let term = self.get(term).deref();
                if Tag::set_of(class) >> term.tag() as u8 & 1 == 1 {
                    return Ok(Some(Step::Next));
                }
                self.branch(otherwise, |machine| format!("{}({}) is false", class.keyword(), machine.describe(term)))
            }
            _ => return Ok(None),
        };
        Ok(Some(step))
    }

    fn evaluate(&mut self, value: Value) -> Result<Number> {
        let term = self.input(value)?;
        arith::evaluate(&mut self.machine.store, term)
    }

    fn apply(&mut self, result: Var, function: Function, inputs: &[Value]) -> Result<Step> {
        self.compute(result, |executor| {
            let operands = inputs.iter().map(|&input| executor.evaluate(input)).collect::<Result<Vec<_>>>()?;
            function.apply(&mut executor.machine.store, &operands)
        })
    }

    /// The comparison that `result` is computed for, if arithmetic leads straight to one and nothing else needs it.
    fn comparison_of(&self, mut result: Var) -> Option<Relation> {
        use Instr::*;
        let code = &self.at.unit.code;
        for (next, instr) in (1..).map(Label).zip(code.instrs()).skip(self.at.here.0 as usize + 1) {
            let (target, inputs) = match *instr {
                Eval { result, expression } => (Some(result), vec![expression]),
                Add { result, left, right } | Sub { result, left, right } | Mul { result, left, right } => {
                    (Some(result), vec![left, right])
                }
                Compute { result, ref arguments, .. } => (Some(result), arguments.to_vec()),
                TestNumber { left, right, .. } => (None, vec![left, right]),
                PutConstant { .. } => continue,
                _ => return None,
            };
            let reads = inputs.contains(&Value::Var(result));
            if reads && target != Some(result) && code.live_at(next).any(|var| var == result) {
                return None;
            }
            match *instr {
                TestNumber { relation, .. } => return reads.then_some(relation),
                _ => result = target.filter(|_| reads).unwrap_or(result),
            }
        }
        None
    }

    fn compute(&mut self, result: Var, value: impl FnOnce(&mut Self) -> Result<Number>) -> Result<Step> {
        let number = value(self).inspect_err(|_| {
            let comparison = self.comparison_of(result).map(Relation::arithmetic_name);
            let name = comparison.and_then(|name| self.machine.store.atoms.find(name));
            self.blamed = Some(Functor::new(name.unwrap_or(Atom::IS), 2));
        })?;
        let cell = self.machine.store.number(&number)?;
        self.set(result, cell);
        Ok(Step::Next)
    }
}
