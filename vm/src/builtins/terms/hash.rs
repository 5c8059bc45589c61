//! Hashing terms by their text and values, so that a term has the same hash in every run.

use crate::builtins::arguments::{integer, natural, optional};
use crate::builtins::{Runtime, builtins};
use crate::store::{Cell, Result, Store, View, walk};
use rustc_hash::FxHasher;
use smallvec::{SmallVec, smallvec};
use std::hash::{Hash, Hasher};

builtins! {
    /// `term_hash(?Term, -Hash)` gives a ground term's hash, below 2^28. For other terms it leaves `Hash` unbound.
    "term_hash" / 2 => |runtime, [term, hash]| term_hash(runtime, [term, Cell::int(-1), Cell::int(0), hash]);
    /// `term_hash(?Term, +Depth, +Range, -Hash)` looks only so deep (-1 for all), and gives a hash below `Range`.
    "term_hash" / 4 => term_hash;
}

const DEFAULT_RANGE: u64 = 1 << 28;
/// Only so many nodes count, which ends the walk over a cyclic term.
const MOST_NODES: usize = 1 << 16;

fn term_hash(Runtime { store, .. }: &mut Runtime, [term, depth, range, hash]: [Cell; 4]) -> Result<bool> {
    let depth = usize::try_from(integer(depth)?).ok();
    let range = Some(natural(range)? as u64).filter(|range| (1..DEFAULT_RANGE).contains(range));
    optional(hash, integer)?;
    if depth.is_none() && !walk::is_ground(store, term)? {
        return Ok(true);
    }
    let Some(value) = hash_to_depth(store, term, depth.unwrap_or(usize::MAX)) else { return Ok(true) };
    Ok(store.unify(hash, Cell::int((value % range.unwrap_or(DEFAULT_RANGE)) as i64)))
}

/// None if a variable is met.
fn hash_to_depth(store: &Store, term: Cell, depth: usize) -> Option<u64> {
    let mut hasher = FxHasher::default();
    let mut pending: SmallVec<[_; 16]> = smallvec![(term, depth)];
    let mut nodes_left = MOST_NODES;
    while let Some((term, depth)) = pending.pop() {
        match term.view() {
            _ if depth == 0 => {}
            View::Var => return None,
            View::Atom(atom) => store.atoms.text(atom).hash(&mut hasher),
            View::Int(value) => value.hash(&mut hasher),
            View::Big(big) => big.value().hash(&mut hasher),
            View::Float(value) => value.to_bits().hash(&mut hasher),
            View::Compound(compound) => {
                (store.atoms.text(compound.name()), compound.arity()).hash(&mut hasher);
                let taken = compound.arity().min(nodes_left);
                nodes_left -= taken;
                pending.extend((0..taken).rev().map(|index| (compound.arg(index), depth - 1)));
            }
        }
    }
    Some(hasher.finish())
}
