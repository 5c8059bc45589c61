//! Meta-calls: from a goal term to the code of its predicate.

use super::{Machine, Routine};
use crate::builtins::{StreamId, Unknown};
use crate::database::strip_module;
use crate::store::{Atom, Cell, Code, Compound, Error, ErrorKind, Functor, Result};
use wam_object::limits::MAX_PREDICATE_ARITY;

pub const CACHE_ROWS: usize = 256;

/// The code of the predicates that `user` has meta-called lately. Native code reads it too.
#[repr(C)]
pub struct Cache {
    pub rows: [Row; CACHE_ROWS],
    /// The program's version when the rows were filled.
    pub version: u64,
}

#[derive(Clone, Copy)]
#[repr(C)]
pub struct Row(Functor, Code);

impl Cache {
    /// A functor that no predicate has.
    const VACANT: Row = Row(Functor::new(Atom::NIL, MAX_PREDICATE_ARITY as usize + 1), Code::NONE);

    pub(super) fn new(version: u64) -> Cache {
        Cache { rows: [Cache::VACANT; CACHE_ROWS], version }
    }

    /// The name's number plus the low half of the functor, which holds the arity.
    fn row(functor: Functor) -> usize {
        let bits = functor.cell().bits();
        ((bits >> 32).wrapping_add(bits)) as usize % CACHE_ROWS
    }
}

/// `call/N`, where `data` is N.
pub(super) fn call(machine: &mut Machine, routine: &Routine) -> Result<Code> {
    machine.count_step()?;
    machine.poll_at(&routine.site)?;
    machine.call_goal(Atom::USER, machine.store.register(0), routine.data - 1)
}

impl Machine {
    /// Loads the arguments of `goal`, followed by the `extra` ones that stand in registers 1 and up.
    #[inline(always)]
    pub fn call_goal(&mut self, module: Atom, goal: Cell, extra: usize) -> Result<Code> {
        let (module, callable) = match goal.as_callable() {
            Some(callable) if callable.name() != Atom::COLON => (module, callable),
            _ => {
                let (module, goal) = strip_module(module, goal)?;
                (module, goal.as_callable().ok_or_else(|| Error::expected("callable", goal))?)
            }
        };
        if callable.arity() + extra > MAX_PREDICATE_ARITY as usize {
            return self.call_oversized(module, callable, extra);
        }
        let functor = Functor::new(callable.name(), callable.arity() + extra);
        self.store.load_arguments(callable, extra);
        match self.calls.rows[Cache::row(functor)] {
            Row(cached, code)
                if cached == functor && module == Atom::USER && self.calls.version == self.program.version =>
            {
                Ok(code)
            }
            _ => self.call_by_name(module, functor),
        }
    }

    #[cold]
    fn call_oversized(&mut self, module: Atom, callable: Compound, extra: usize) -> Result<Code> {
        if extra > 0 {
            return Err(ErrorKind::Representation("max_arity").into());
        }
        self.call_unknown(module, callable.functor)
    }

    /// Goes to the predicate that `functor` names in `module`, whose arguments are loaded.
    pub fn call_by_name(&mut self, module: Atom, functor: Functor) -> Result<Code> {
        let Some(predicate) = self.program.resolve(module, functor) else { return self.call_unknown(module, functor) };
        let code = self.entry(predicate)?;
        // Native code would take a qualified closure for a goal of that name.
        let mut is_plain = module == Atom::USER && functor.name() != Atom::COLON;
        for index in self.program.arguments_to_qualify(module, predicate) {
            let parts = [Cell::atom(module), self.store.register(index)];
            let qualified = self.store.compound(Atom::COLON, &parts)?;
            self.store.set_register(index, qualified);
            is_plain = false;
        }
        if is_plain {
            if self.calls.version != self.program.version {
                self.calls = Cache::new(self.program.version);
            }
            self.calls.rows[Cache::row(functor)] = Row(functor, code);
        }
        Ok(code)
    }

    #[cold]
    pub fn call_unknown(&mut self, _module: Atom, functor: Functor) -> Result<Code> {
        match self.flags.unknown {
            Unknown::Error => return Err(ErrorKind::Existence("procedure", self.store.indicator(functor)?).into()),
            Unknown::Warning => {
                let name = wam_syntax::indicator(self.store.atoms.text(functor.name()), functor.arity()).to_string();
                let warning = format!("warning: unknown procedure {name}\n");
                self.emit(StreamId::ERROR, warning.as_bytes())?;
            }
            Unknown::Fail => {}
        }
        Ok(self.fail())
    }
}
