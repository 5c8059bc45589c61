//! Pseudo-random numbers. Each machine has its own sequence, which starts from the same seed.

use super::real;
use crate::builtins::arguments::{exact, integer, natural};
use crate::builtins::{Runtime, builtins};
use crate::store::{Cell, ErrorKind, Number, Result};
use dashu_int::UBig;
use std::hash::{BuildHasher, RandomState};

builtins! {
    /// `random(-Float)` gives a number from 0.0 up to, but not including, 1.0.
    "random" / 1 => random_fraction;
    /// `random(+Low, +High, -Number)` gives a number from `Low` and below `High`: an integer if both are.
    "random" / 3 => |runtime, arguments| random(runtime, arguments, 0);
    /// `random_between(+Low, +High, -Integer)` gives an integer from `Low` to `High`.
    "random_between" / 3 => |runtime, arguments @ [low, high, _]| {
        integer(low).and(integer(high)).and_then(|_| random(runtime, arguments, 1))
    };
    /// `set_seed(+Seed)` starts the sequence that belongs to a natural number.
    "set_seed" / 1 => set_seed;
    /// `get_seed(?Seed)` gives the seed that was set last.
    "get_seed" / 1 => |runtime, [seed]| runtime.unify_integer(seed, runtime.random.seed);
    /// `randomize` sets a seed that differs from run to run.
    "randomize" / 0 => |runtime, []| set_seed(runtime, [Cell::int((entropy() >> 8) as i64)]);
}

/// SplitMix64, by Steele, Lea and Flood.
pub struct Random {
    seed: i64,
    state: u64,
}

impl Default for Random {
    fn default() -> Random {
        Random { seed: 1, state: 1 }
    }
}

impl Random {
    fn word(&mut self) -> u64 {
        self.state = self.state.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.state ^ self.state >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ mixed >> 31
    }

    pub fn fraction(&mut self) -> f64 {
        (self.word() >> (u64::BITS - f64::MANTISSA_DIGITS)) as f64 / (1u64 << f64::MANTISSA_DIGITS) as f64
    }

    /// The extra word makes the remainder's bias too small to see.
    fn below(&mut self, bound: &UBig) -> UBig {
        let words: smallvec::SmallVec<[u64; 2]> = (0..=bound.as_words().len()).map(|_| self.word()).collect();
        UBig::from_words(&words) % bound
    }
}

/// Bits that differ at each call and in each run.
pub(super) fn entropy() -> u64 {
    RandomState::new().hash_one(())
}

fn give(runtime: &mut Runtime, result: Cell, draw: impl FnOnce(&mut Random) -> Option<Number>) -> Result<bool> {
    if !result.is_var() {
        return Err(ErrorKind::Uninstantiation(result).into());
    }
    let Some(number) = draw(&mut runtime.random) else { return Ok(false) };
    let number = runtime.store.number(&number)?;
    Ok(runtime.store.unify(result, number))
}

fn random_fraction(runtime: &mut Runtime, [result]: [Cell; 1]) -> Result<bool> {
    give(runtime, result, |random| Some(Number::Float(random.fraction())))
}

/// Fails if the range is empty. `beyond` widens a range of integers.
fn random(runtime: &mut Runtime, [low, high, result]: [Cell; 3], beyond: u8) -> Result<bool> {
    if let Some((low, high)) = exact(low).zip(exact(high)) {
        let width = UBig::try_from(high - &low + beyond).ok().filter(|width| !width.is_zero());
        return give(runtime, result, |random| Some((low + random.below(&width?)).into()));
    }
    let (low, high) = (real(low)?, real(high)?);
    give(runtime, result, |random| {
        let share = random.fraction();
        (low < high).then(|| Number::Float((low * (1.0 - share) + high * share).max(low).min(high.next_down())))
    })
}

fn set_seed(runtime: &mut Runtime, [term]: [Cell; 1]) -> Result<bool> {
    let seed = natural(term)?;
    runtime.random = Random { seed: seed as i64, state: seed as u64 };
    Ok(true)
}
