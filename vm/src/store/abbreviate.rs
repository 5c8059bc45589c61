//! Abbreviates terms to one word each, so that a sort settles most comparisons without following a pointer.

use super::{Cell, Functor, Store, View};
use smallvec::SmallVec;
use std::cmp::Ordering;

/// How many functors of the sample are followed.
const DEPTH: usize = 4;
/// The bits below those that tell the kind of term.
const VALUE_BITS: u32 = 61;

/// Terms that are sorted together mostly start alike, as `key(7, a)` and `key(3, b)` do. This skips what a sample of
/// them starts with, and abbreviates the first thing after that.
pub struct Abbreviator<'a> {
    store: &'a Store,
    /// The sample's functor, that of its first argument, and so on.
    start: SmallVec<[Functor; DEPTH]>,
}

impl<'a> Abbreviator<'a> {
    pub fn new(store: &'a Store, sample: Cell) -> Self {
        let compounds = std::iter::successors(sample.as_compound(), |compound| compound.arg(0).as_compound());
        Abbreviator { store, start: compounds.take(DEPTH).map(|compound| compound.functor).collect() }
    }

    /// A term with a lower word comes earlier in the standard order. Equal words tell nothing.
    #[inline]
    pub fn word(&self, mut term: Cell) -> u64 {
        for &functor in &self.start {
            let Some(compound) = term.as_compound() else { return u64::MIN };
            match self.store.compare_functors(compound.functor, functor) {
                Ordering::Less => return u64::MIN,
                Ordering::Equal => term = compound.arg(0),
                Ordering::Greater => return u64::MAX,
            }
        }
        let (view, half) = (term.view(), 1 << (VALUE_BITS - 1));
        let value = match view {
            View::Var | View::Compound(_) => 0,
            View::Float(value) => {
                let bits = value.to_bits();
                (if value.is_sign_negative() { !bits } else { bits | 1 << 63 }) >> (64 - VALUE_BITS)
            }
            View::Int(value) => (value.clamp(-half, half - 1) + half) as u64,
            View::Big(big) if big.is_negative() => 0,
            View::Big(_) => (1 << VALUE_BITS) - 1,
            View::Atom(atom) => {
                let bytes = self.store.atoms.text(atom).bytes().chain([0; 8]).take(8);
                bytes.fold(0, |word, byte| word << 8 | u64::from(byte)) >> (64 - VALUE_BITS)
            }
        };
        u64::from(super::compare::rank(view)) << VALUE_BITS | value
    }
}
