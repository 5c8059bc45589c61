//! The form of a built-in: a deterministic Rust function of the runtime and its dereferenced arguments.

use super::Runtime;
use crate::store::{Cell, Result};

pub struct Builtin {
    pub name: &'static str,
    pub arity: usize,
    /// As in `wam_object::Predicate`.
    pub meta_arguments: u32,
    /// For the manual: a sample call in backquotes, then what it does. Empty for the library's own helpers.
    #[cfg_attr(not(test), expect(dead_code, reason = "a test makes the manual"))]
    pub summary: &'static str,
    /// Returns whether it succeeded. It may leave bindings when it fails, and never collects or calls a goal.
    pub run: fn(&mut Runtime, &[Cell]) -> Result<bool>,
}

/// Lists a file's built-ins as `TABLE`. Each function takes its arguments as an array.
///
/// ```text
/// builtins! {
///     /// `assertz(+Clause)` adds a clause after the others.
///     "assertz" / 1, meta [1] => assertz;
/// }
/// ```
macro_rules! builtins {
    ($($(#[doc = $summary:literal])* $name:literal / $arity:literal $(, meta [$($position:literal),*])? => $run:expr;)*) => {
        pub const TABLE: &[$crate::builtins::Builtin] = &[$($crate::builtins::Builtin {
            name: $name,
            arity: $arity,
            meta_arguments: 0 $($(| 1 << ($position - 1))*)?,
            summary: concat!($($summary),*),
            run: |runtime, arguments| {
                let run: fn(&mut $crate::builtins::Runtime, [$crate::store::Cell; $arity]) -> _ = $run;
                run(runtime, std::array::from_fn(|index| arguments[index].deref()))
            },
        }),*];
    };
}

pub(crate) use builtins;
