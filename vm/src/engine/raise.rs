//! Exceptions: from an error to a ball, and from a ball to its handler.

use super::Machine;
use crate::store::{Atom, Cell, Code, Error, ErrorKind, Functor, Origin, Record, Result, Site, SiteKind, Stop, Store};
use std::rc::Rc;

/// The most callers that a ball remembers.
pub const BACKTRACE_DEPTH: usize = 24;

pub struct Ball {
    /// Its one root is the thrown term.
    pub term: Record,
    /// Where it was thrown, then the calls that led there. A last call leaves no trace of its caller.
    pub backtrace: Vec<Rc<Origin>>,
}

/// How a run ends other than by success or failure.
pub enum Ending {
    Uncaught(Ball),
    Stop(Stop),
}

impl Store {
    /// The term that reports `error`, blaming the built-in `context`.
    pub fn error_term(&mut self, error: ErrorKind, context: Option<Functor>) -> Result<Cell> {
        let mut formal = |name: &str, words: &[&str], culprit: Option<Cell>| {
            let arguments: Vec<Cell> = words.iter().map(|word| self.atom_cell(word)).chain(culprit).collect();
            self.named(name, &arguments)
        };
        let formal = match error {
            ErrorKind::Instantiation => formal("instantiation_error", &[], None),
            ErrorKind::Uninstantiation(culprit) => formal("uninstantiation_error", &[], Some(culprit)),
            ErrorKind::Type(class, culprit) => formal("type_error", &[class], Some(culprit)),
            ErrorKind::Domain(domain, culprit) => formal("domain_error", &[domain], Some(culprit)),
            ErrorKind::Existence(class, culprit) => formal("existence_error", &[class], Some(culprit)),
            ErrorKind::Permission(action, class, culprit) => {
                formal("permission_error", &[action, class], Some(culprit))
            }
            ErrorKind::Representation(limit) => formal("representation_error", &[limit], None),
            ErrorKind::Evaluation(fault) => formal("evaluation_error", &[fault], None),
            ErrorKind::Resource(resource) => formal("resource_error", &[resource], None),
            ErrorKind::Syntax(message) => formal("syntax_error", &[&message], None),
            ErrorKind::System(message) => formal("system_error", &[&message], None),
            ErrorKind::Stop(_) => formal("system_error", &[], None),
            ErrorKind::NotEvaluable(functor) => {
                let culprit = self.indicator(functor)?;
                return self.error_term(ErrorKind::Type("evaluable", culprit), context);
            }
            ErrorKind::Ball(ball) if ball.is_var() => return self.error_term(ErrorKind::Instantiation, context),
            ErrorKind::Ball(ball) => return Ok(ball),
        }?;
        let context = match context {
            Some(functor) => self.indicator(functor)?,
            None => self.variable()?,
        };
        self.compound(Atom::ERROR, &[formal, context])
    }

    /// A ball that is cyclic or does not fit becomes an error that says so, for which there is always room.
    pub(super) fn record_error(&mut self, error: ErrorKind, context: Option<Functor>) -> Record {
        let record = |store: &mut Store, error| store.error_term(error, context).and_then(|term| store.record(&[term]));
        record(self, error)
            .or_else(|error| self.with_reserve(|store| record(store, *error.0)))
            .unwrap_or_else(|_| Record::of_atom(Atom::ERROR))
    }
}

impl Machine {
    /// Unwinds from `site`, and returns the code of a handler or the exit.
    #[cold]
    pub fn raise(&mut self, error: Error, site: &Site) -> Code {
        self.guard_mask = 0;
        let error = match *error.0 {
            ErrorKind::Stop(stop) => return self.end_run(Err(Ending::Stop(stop))),
            error => error,
        };
        self.note_peak();
        let mut backtrace = Vec::with_capacity(BACKTRACE_DEPTH);
        backtrace.extend(self.store.callers(site).take(BACKTRACE_DEPTH).filter_map(|site| site.origin.clone()));
        let is_thrown = matches!(error, ErrorKind::Ball(ball) if !ball.is_var());
        let context = if is_thrown { None } else { blamed(site.context, &backtrace, &self.store) };
        self.ball = Some(Ball { term: self.store.record_error(error, context), backtrace });
        match self.extensions.throw_hook.map(|hook| hook(self, site)) {
            Some(Err(stop)) => self.raise(stop, site),
            _ => self.rethrow(),
        }
    }

    /// Sends the pending ball to the innermost catch region that is open.
    pub fn rethrow(&mut self) -> Code {
        loop {
            let newest = self.store.newest_choice();
            self.store.close_bags_since(newest);
            match newest.site().kind {
                SiteKind::Catch if newest.saved(0).is_var() => return newest.alternative(),
                SiteKind::Barrier => {
                    let ending = self.ball.take().map(Ending::Uncaught);
                    return self.end_run(ending.map_or(Ok(false), Err));
                }
                SiteKind::Cleanup => {
                    self.store.restore_choice(0, 0);
                    // The first exception wins over any from the clean-up.
                    if let Err(Ending::Stop(stop)) = self.run_cleanup(&Site::default()) {
                        return self.end_run(Err(Ending::Stop(stop)));
                    }
                }
                _ => self.store.pop_choice(),
            }
        }
    }

    /// At a handler: a copy of the pending ball, or None if the region was merely backtracked out of.
    pub fn copy_ball(&mut self) -> Result<Option<Cell>> {
        let Some(ball) = &self.ball else { return Ok(None) };
        let copy = |store: &mut Store| store.instantiate(&ball.term).map(|root| Some(root(0)));
        copy(&mut self.runtime.store).or_else(|_| self.runtime.store.with_reserve(copy))
    }

    /// The handler has accepted the ball.
    pub fn drop_ball(&mut self) {
        self.ball = None;
    }

    /// Closes the catch region whose choice point keeps `flag`.
    #[inline]
    pub fn leave_catch(&mut self, flag: Cell) {
        let newest = self.store.newest_choice();
        if newest.site().kind == SiteKind::Catch && newest.saved(0) == flag {
            self.store.pop_choice();
        } else {
            self.store.unify(flag, Cell::NIL);
        }
    }
}

/// The built-in to name in an error. A helper's `$` name gives way to the library predicate that called it.
fn blamed(context: Option<Functor>, backtrace: &[Rc<Origin>], store: &Store) -> Option<Functor> {
    let origins =
        backtrace.iter().flat_map(|origin| std::iter::successors(Some(origin), |origin| origin.caller.as_ref()));
    let library = origins.take_while(|origin| origin.module == Atom::SYSTEM).map(|origin| origin.predicate);
    let mut candidates = context.into_iter().chain(library);
    let public = candidates.find(|functor| !store.atoms.text(functor.name()).starts_with('$'));
    public.or(context).or_else(|| backtrace.first().map(|origin| origin.predicate))
}
