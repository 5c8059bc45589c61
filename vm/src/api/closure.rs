//! Predicates that the embedding program defines in Rust.

use std::cell::RefCell;
use std::panic::{self, AssertUnwindSafe};
use std::rc::Rc;

use wam_object::limits::MAX_PREDICATE_ARITY;

use super::convert::Crossing;
use super::{Error, Machine, Term};
use crate::engine::{self, Routine};
use crate::store::{self, Atom, Code, ErrorKind, Functor, Store};

/// One call of a predicate that [`Machine::define`] made.
pub struct Call {
    arguments: Vec<Term>,
    results: Vec<(usize, Term)>,
}

impl Call {
    /// Copies of the arguments, as they were at the call.
    pub fn arguments(&self) -> &[Term] {
        &self.arguments
    }

    /// Once the closure has succeeded, unifies the argument at `index`, counted from 0, with `value`.
    /// The call fails if they do not unify. `value` may hold variables of the arguments.
    pub fn unify(&mut self, index: usize, value: impl Into<Term>) {
        assert!(index < self.arguments.len(), "the predicate has no argument {index}");
        self.results.push((index, value.into()));
    }
}

impl Machine {
    /// Defines a deterministic predicate. The closure says whether it succeeds, or gives a ball to throw.
    /// A panic in it becomes a `system_error`.
    ///
    /// An image that calls the predicate must be linked with `--allow-undefined`. A name that is taken is refused.
    pub fn define(
        &mut self,
        name: &str,
        arity: usize,
        closure: impl FnMut(&mut Call) -> Result<bool, Term> + 'static,
    ) -> Result<(), Error> {
        self.check_free(name, arity).map_err(|error| self.error(error))?;
        let (engine, closure) = (self.engine_mut(), RefCell::new(closure));
        engine.closures.push(Rc::new(move |store| run(store, arity, &mut *closure.borrow_mut())));
        engine.add_native(Atom::SYSTEM, name, arity, enter, engine.closures.len() - 1);
        Ok(())
    }

    fn check_free(&mut self, name: &str, arity: usize) -> store::Result<()> {
        if arity > MAX_PREDICATE_ARITY as usize {
            return Err(ErrorKind::Representation("max_arity").into());
        }
        let engine = self.engine_mut();
        let functor = Functor::new(engine.store.atom(name), arity);
        match engine.program.resolve(Atom::USER, functor) {
            None => Ok(()),
            Some(_) => {
                Err(ErrorKind::Permission("modify", "static_procedure", engine.store.indicator(functor)?).into())
            }
        }
    }
}

/// The routine of the closure numbered `data`.
fn enter(engine: &mut engine::Machine, routine: &Routine) -> store::Result<Code> {
    engine.poll_at(&routine.site)?;
    let succeeded = engine.closures[routine.data].clone()(&mut engine.store)?;
    Ok(engine.proceed_if(succeeded))
}

fn run(
    store: &mut Store,
    arity: usize,
    closure: &mut dyn FnMut(&mut Call) -> Result<bool, Term>,
) -> store::Result<bool> {
    let (cells, mut crossing) = (store.registers(arity).to_vec(), Crossing::default());
    let arguments = cells.iter().map(|&cell| crossing.export(store, cell)).collect::<store::Result<_>>()?;
    let mut call = Call { arguments, results: Vec::new() };
    // Unwinding cannot pass through native code.
    match panic::catch_unwind(AssertUnwindSafe(|| closure(&mut call))) {
        Ok(Ok(true)) => {
            for (index, value) in &call.results {
                let value = crossing.import(store, value)?;
                if !store.unify(cells[*index], value) {
                    return Ok(false);
                }
            }
            Ok(true)
        }
        Ok(Ok(false)) => Ok(false),
        Ok(Err(ball)) => Err(ErrorKind::Ball(crossing.import(store, &ball)?).into()),
        Err(_) => Err(ErrorKind::System("a predicate in Rust panicked".into()).into()),
    }
}
