//! What the system defines, for the linker.

use crate::builtins::TOPICS;
use crate::engine::PRIMITIVES;
use crate::load::is_protected;

/// The name and arity of each predicate of the library, listed by the build script.
const LIBRARY: &[(&str, usize)] = include!(concat!(env!("OUT_DIR"), "/library_predicates.rs"));

/// The name and arity of each system predicate, and whether programs may not define it.
pub fn system_predicates() -> impl Iterator<Item = (&'static str, u32, bool)> {
    let builtins = TOPICS.iter().flat_map(|(_, builtins)| *builtins).map(|builtin| (builtin.name, builtin.arity));
    let primitives = PRIMITIVES.iter().flat_map(|row| row.arities.clone().map(|arity| (row.name, arity)));
    let all = builtins.chain(primitives).chain(LIBRARY.iter().copied());
    all.map(|(name, arity)| (name, arity as u32, is_protected(name, arity)))
}
