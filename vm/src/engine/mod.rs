//! The control that both tiers share: entering predicates, meta-calls, exceptions, polls and runs.
//!
//! A tier runs lowered code. Whatever else can be jumped to is a [`Routine`]: a Rust function that finds the
//! machine's registers in the store and returns the code to go on with.

mod assist;
mod call;
mod compile;
mod cut;
mod evaluate;
mod extension;
mod poll;
mod raise;
mod reload;
mod solve;
mod start;
mod stored;
mod tier;

pub use assist::{Assist, Continuation};
pub use call::CACHE_ROWS;
pub use compile::Slot;
pub use extension::{Extension, Extensions};
pub use raise::{BACKTRACE_DEPTH, Ball, Ending};
pub use solve::Run;
pub use start::{Options, PRIMITIVES};
pub use tier::{Callees, Routine, RoutineFn, Runner, Tier};

use crate::builtins::{Builtin, Runtime};
use crate::store::{Cell, Code};
use std::rc::Rc;

/// It lives in a `Housed` box and never moves: compiled code holds its address.
#[repr(C)]
pub struct Machine {
    pub runtime: Runtime,
    /// The top of the trail when the running guard began.
    pub guard_mark: *mut Cell,
    /// All ones while the interpreter is in a guard.
    pub guard_mask: usize,
    /// Calls, retries and backward jumps left before the limit, if they are counted.
    pub steps_left: i64,
    pub options: Options,
    pub builtins: Vec<&'static Builtin>,
    pub calls: call::Cache,
    pub stored: stored::State,
    /// The embedding program's predicates, which find their arguments in the registers.
    pub closures: Vec<Rc<Closure>>,
    pub extensions: Extensions,
    tier: Box<dyn Tier>,
    units: compile::Units,
    natives: Vec<Rc<start::Native>>,
    stubs: Stubs,
    /// The exception on its way to a handler.
    ball: Option<Ball>,
    /// Those that wait for a clean-up goal to end.
    held_balls: Vec<Ball>,
    /// How the innermost run ended, once it has.
    outcome: Result<bool, Ending>,
    nested_runs: usize,
}

pub type Closure = dyn Fn(&mut crate::store::Store) -> crate::store::Result<bool>;

/// The routines that every machine has.
#[derive(Clone, Copy)]
struct Stubs {
    /// Leaves the tier.
    exit: Code,
    solution: Code,
    no_solution: Code,
    cleanup: Code,
    spent: Code,
    /// Calls the goal in the first register.
    call: Code,
}

impl std::ops::Deref for Machine {
    type Target = Runtime;

    #[inline(always)]
    fn deref(&self) -> &Runtime {
        &self.runtime
    }
}

impl std::ops::DerefMut for Machine {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Runtime {
        &mut self.runtime
    }
}

impl Machine {
    /// The code that backtracks.
    #[inline]
    pub fn fail(&self) -> Code {
        self.store.newest_choice().alternative()
    }

    /// The code that returns to the caller, or else backtracks.
    #[inline]
    pub fn proceed_if(&self, succeeded: bool) -> Code {
        if succeeded { self.store.cp } else { self.fail() }
    }
}
