//! Code addresses, and what is known about the machine at each: the collector's and the backtrace's map.

use super::{Atom, Functor};
use smallvec::SmallVec;
use std::rc::Rc;
use wam_object::Place;

/// An address in the running tier's code. Before every return address and alternative stands a pointer to its [`Site`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(transparent)]
pub struct Code(usize);

impl Code {
    pub const NONE: Code = Code(0);

    /// # Safety
    /// The running tier can jump to `address`.
    pub unsafe fn at(address: usize) -> Code {
        Code(address)
    }

    pub fn address(self) -> usize {
        self.0
    }

    /// The site of a return address or an alternative.
    #[inline]
    pub(super) fn site<'a>(self) -> &'a Site {
        // SAFETY: each tier puts the pointer there, and frees no code that the stack still refers to.
        unsafe { &*(self.0 as *const *const Site).sub(1).read_unaligned() }
    }
}

/// Code that is freed together.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct UnitId(pub u32);

/// What a choice point is for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(u8)]
pub enum SiteKind {
    /// Other clauses or branches. Also any site that is not an alternative.
    #[default]
    Plain,
    /// Other stored clauses. Its first cells are the database's cursor.
    Cursor,
    /// A catch region. Its first cell is a variable, bound while control has left the region.
    Catch,
    /// Its cells are the previous floor and a goal to run when it goes.
    Cleanup,
    /// The bottom of a run, and the end of a chain of return addresses. Its first cell is the previous floor.
    Barrier,
    /// Emptied by a soft cut: it keeps nothing.
    Spent,
}

/// A set of environment slots.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Slots(SmallVec<[u64; 1]>);

impl Slots {
    pub fn iter(&self) -> impl Iterator<Item = usize> {
        self.0.iter().enumerate().flat_map(|(index, &word)| set_bits(word).map(move |bit| index * 64 + bit))
    }
}

impl FromIterator<usize> for Slots {
    fn from_iter<I: IntoIterator<Item = usize>>(slots: I) -> Slots {
        let mut words = SmallVec::new();
        for slot in slots {
            if words.len() <= slot / 64 {
                words.resize(slot / 64 + 1, 0);
            }
            words[slot / 64] |= 1 << (slot % 64);
        }
        Slots(words)
    }
}

#[inline]
pub(super) fn set_bits(mut word: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let bit = (word != 0).then(|| word.trailing_zeros() as usize);
        word &= word.wrapping_sub(1);
        bit
    })
}

/// Where a piece of code came from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Origin {
    pub module: Atom,
    pub predicate: Functor,
    /// Its file is one of the program's, not of a module.
    pub place: Option<Place>,
    /// The call that this code was compiled into.
    pub caller: Option<Rc<Origin>>,
}

#[derive(Clone, Debug, Default)]
pub struct Site {
    pub kind: SiteKind,
    /// The X registers that hold terms. A choice point keeps their values in this order.
    pub registers: SmallVec<[u32; 4]>,
    /// The slots that hold terms, if the code has an environment. Otherwise `cp` is its return address.
    pub frame: Option<Slots>,
    pub origin: Option<Rc<Origin>>,
    /// The built-in that an error raised here is blamed on.
    pub context: Option<Functor>,
    pub unit: UnitId,
}

impl Site {
    /// The memory that it holds.
    pub fn bytes(&self) -> usize {
        size_of::<Site>()
            + size_of_val(&*self.registers)
            + self.frame.as_ref().map_or(0, |slots| size_of_val(&*slots.0))
    }

    /// A site without an environment, at which the first `count` registers hold terms.
    pub fn with_registers(kind: SiteKind, count: usize) -> Site {
        Site { kind, registers: (0..count as u32).collect(), ..Site::default() }
    }
}
