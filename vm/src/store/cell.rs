//! The 64-bit tagged cell, and the view that safe code matches on.
//!
//! Every pointer cell points into the heap. A cell is valid until the next collection, or until backtracking frees
//! what it points to; so no code keeps one across a return to the engine, except where the collector finds it.

use super::{Atom, Number};
use dashu_int::{IBig, Sign, UBig};
use std::hash::Hasher;
use wam_object::instr::TermType;

pub const TAG_BITS: u32 = 3;
pub const TAG_MASK: u64 = 7;
const BLOB_BIT: u64 = 8;
const NEGATIVE_BIT: u64 = 16;
const ARITY_SHIFT: u32 = 4;

/// The low three bits of a cell. The pointers come first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[repr(u8)]
pub enum Tag {
    /// Points to another cell, or to itself if unbound.
    Ref = 0,
    /// Points to a head and a tail.
    List = 1,
    /// Points to a functor and its arguments.
    Struct = 2,
    /// Points to a header and one raw word.
    Float = 3,
    /// Points to a header and the raw words of an integer too large for `Int`.
    Big = 4,
    Atom = 5,
    /// Not a term: a functor, or the length of the raw words that follow.
    Header = 6,
    Int = 7,
}

impl Tag {
    /// One bit for each tag that a dereferenced term of this class may have.
    #[inline(always)]
    pub fn set_of(class: TermType) -> u8 {
        const fn bit(tag: Tag) -> u8 {
            1 << tag as u8
        }
        const INTEGER: u8 = bit(Tag::Int) | bit(Tag::Big);
        const COMPOUND: u8 = bit(Tag::List) | bit(Tag::Struct);
        match class {
            TermType::Var => bit(Tag::Ref),
            TermType::Nonvar => !bit(Tag::Ref),
            TermType::Atom => bit(Tag::Atom),
            TermType::Integer => INTEGER,
            TermType::Float => bit(Tag::Float),
            TermType::Number => INTEGER | bit(Tag::Float),
            TermType::Atomic => INTEGER | bit(Tag::Float) | bit(Tag::Atom),
            TermType::Compound => COMPOUND,
            TermType::Callable => COMPOUND | bit(Tag::Atom),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct Cell(pub(super) u64);

/// A name and an arity, in the form of a structure's first cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct Functor(u64);

impl Functor {
    pub const LIST: Functor = Functor::new(Atom::DOT, 2);

    /// `arity` is at most `MAX_FUNCTOR_ARITY`.
    pub const fn new(name: Atom, arity: usize) -> Functor {
        Functor((name.0 as u64) << 32 | ((arity as u32) << ARITY_SHIFT) as u64 | Tag::Header as u64)
    }

    pub const fn name(self) -> Atom {
        Atom((self.0 >> 32) as u32)
    }

    pub const fn arity(self) -> usize {
        (self.0 as u32 >> ARITY_SHIFT) as usize
    }

    pub const fn cell(self) -> Cell {
        Cell(self.0)
    }

    /// What code switches on for a term with this functor: the functor, or for arity 0 the atom.
    pub const fn key(self) -> Cell {
        if self.arity() == 0 { Cell::atom(self.name()) } else { self.cell() }
    }

    /// The functor of a compound's key.
    pub fn of_key(key: Cell) -> Option<Functor> {
        (key.tag() == Tag::Header).then_some(Functor(key.0))
    }
}

/// A dereferenced term. A list cell is the compound `'.'/2`.
#[derive(Clone, Copy, Debug)]
pub enum View {
    Var,
    Atom(Atom),
    Int(i64),
    Big(Big),
    Float(f64),
    Compound(Compound),
}

#[derive(Clone, Copy, Debug)]
pub struct Compound {
    pub functor: Functor,
    pub(super) arguments: *mut Cell,
}

impl Compound {
    pub fn name(self) -> Atom {
        self.functor.name()
    }

    pub fn arity(self) -> usize {
        self.functor.arity()
    }

    /// Counts from 0. The result is not dereferenced.
    #[inline]
    pub fn arg(self, index: usize) -> Cell {
        assert!(index < self.arity());
        // SAFETY: a compound is followed by `arity` cells.
        unsafe { *self.arguments.add(index) }
    }

    pub fn args(self) -> impl DoubleEndedIterator<Item = Cell> + ExactSizeIterator + Clone {
        (0..self.arity()).map(move |index| self.arg(index))
    }
}

/// An integer on the heap.
#[derive(Clone, Copy, Debug)]
pub struct Big(Cell);

impl Big {
    pub fn is_negative(self) -> bool {
        self.0.blob()[0].0 & NEGATIVE_BIT != 0
    }

    pub fn value(self) -> IBig {
        let words = &self.0.blob()[1..];
        // SAFETY: `Cell` is a transparent `u64`.
        let words = unsafe { std::slice::from_raw_parts(words.as_ptr().cast::<u64>(), words.len()) };
        IBig::from_parts(if self.is_negative() { Sign::Negative } else { Sign::Positive }, UBig::from_words(words))
    }
}

impl Cell {
    pub const NIL: Cell = Cell::atom(Atom::NIL);
    pub const MAX_INT: i64 = i64::MAX >> TAG_BITS;
    pub const MIN_INT: i64 = i64::MIN >> TAG_BITS;
    pub const FLOAT_HEADER: Cell = Cell::blob_header(1, false);

    pub const fn atom(atom: Atom) -> Cell {
        Cell((atom.0 as u64) << TAG_BITS | Tag::Atom as u64)
    }

    /// The atom that `compare/3` gives.
    pub const fn of_order(order: std::cmp::Ordering) -> Cell {
        Cell::atom([Atom::LESS, Atom::EQUAL, Atom::GREATER][(order as i8 + 1) as usize])
    }

    /// For values known to fit 61 bits, such as counts. `Store::integer` takes any.
    pub const fn int(value: i64) -> Cell {
        Cell((value << TAG_BITS) as u64 | Tag::Int as u64)
    }

    pub const fn try_int(value: i64) -> Option<Cell> {
        if (value << TAG_BITS) >> TAG_BITS == value { Some(Cell::int(value)) } else { None }
    }

    pub(super) const fn blob_header(words: usize, negative: bool) -> Cell {
        Cell((words as u64) << 32 | if negative { NEGATIVE_BIT } else { 0 } | BLOB_BIT | Tag::Header as u64)
    }

    /// # Safety
    /// `address` is on the heap and holds, or is about to hold, what `tag` says.
    #[inline(always)]
    pub unsafe fn pointer(tag: Tag, address: *mut Cell) -> Cell {
        Cell(address as u64 + tag as u64)
    }

    /// # Safety
    /// `bits` are those of a valid cell, or the cell is stored as a raw word after a header.
    #[inline(always)]
    pub const unsafe fn from_bits(bits: u64) -> Cell {
        Cell(bits)
    }

    pub const fn bits(self) -> u64 {
        self.0
    }

    #[inline(always)]
    pub const fn tag(self) -> Tag {
        // SAFETY: `Tag` has a variant for each value of three bits.
        unsafe { std::mem::transmute((self.0 & TAG_MASK) as u8) }
    }

    #[inline(always)]
    pub fn is_pointer(self) -> bool {
        self.tag() <= Tag::Big
    }

    #[inline(always)]
    pub fn address(self) -> *mut Cell {
        (self.0 & !TAG_MASK) as *mut Cell
    }

    /// The address in a cell whose tag is known; it folds into the access that follows.
    #[inline(always)]
    pub fn untagged(self, tag: Tag) -> *mut Cell {
        self.0.wrapping_sub(tag as u64) as *mut Cell
    }

    /// Follows references to a value or an unbound variable.
    #[inline(always)]
    pub fn deref(mut self) -> Cell {
        while self.tag() == Tag::Ref {
            // SAFETY: a reference points to a heap cell.
            let next = unsafe { *self.untagged(Tag::Ref) };
            if next == self {
                break;
            }
            self = next;
        }
        self
    }

    #[inline(always)]
    pub fn view(self) -> View {
        let cell = self.deref();
        // SAFETY: each tag says what lies at the address.
        unsafe {
            match cell.tag() {
                Tag::Ref => View::Var,
                Tag::List => View::Compound(Compound { functor: Functor::LIST, arguments: cell.untagged(Tag::List) }),
                Tag::Struct => {
                    let header = cell.untagged(Tag::Struct);
                    View::Compound(Compound { functor: (*header).header_functor(), arguments: header.add(1) })
                }
                Tag::Float => View::Float(f64::from_bits((*cell.untagged(Tag::Float).add(1)).0)),
                Tag::Big => View::Big(Big(cell)),
                Tag::Atom => View::Atom(Atom((cell.0 >> TAG_BITS) as u32)),
                Tag::Int | Tag::Header => View::Int(cell.small_value()),
            }
        }
    }

    /// The value of a cell whose tag is `Int`.
    #[inline(always)]
    pub const fn small_value(self) -> i64 {
        self.0 as i64 >> TAG_BITS
    }

    #[inline(always)]
    pub(super) fn header_functor(self) -> Functor {
        Functor(self.0)
    }

    /// How many raw words follow, if this is the header of a number.
    #[inline(always)]
    pub(super) fn raw_words(self) -> Option<usize> {
        (self.0 & (BLOB_BIT | TAG_MASK) == BLOB_BIT | Tag::Header as u64).then_some((self.0 >> 32) as usize)
    }

    /// The atom that this very cell mentions, as a term or as a functor's name.
    pub(super) fn mentioned_atom(self) -> Option<Atom> {
        match self.tag() {
            Tag::Atom => Some(Atom((self.0 >> TAG_BITS) as u32)),
            Tag::Header if self.raw_words().is_none() => Some(self.header_functor().name()),
            _ => None,
        }
    }

    /// The header and words of a `Float` or `Big`.
    pub(super) fn blob<'a>(self) -> &'a [Cell] {
        debug_assert!(matches!(self.tag(), Tag::Float | Tag::Big));
        // SAFETY: the header counts the words after it.
        unsafe { std::slice::from_raw_parts(self.address(), 1 + ((*self.address()).0 >> 32) as usize) }
    }

    #[inline]
    pub fn is_var(self) -> bool {
        self.deref().tag() == Tag::Ref
    }

    #[inline]
    pub fn as_atom(self) -> Option<Atom> {
        if let View::Atom(atom) = self.view() { Some(atom) } else { None }
    }

    /// None for a big integer too.
    #[inline]
    pub fn as_int(self) -> Option<i64> {
        let cell = self.deref();
        (cell.tag() == Tag::Int).then(|| cell.small_value())
    }

    #[inline]
    pub fn as_number(self) -> Option<Number> {
        match self.view() {
            View::Int(value) => Some(Number::Int(value)),
            View::Float(value) => Some(Number::Float(value)),
            View::Big(big) => Some(big.value().into()),
            _ => None,
        }
    }

    #[inline]
    pub fn as_compound(self) -> Option<Compound> {
        if let View::Compound(compound) = self.view() { Some(compound) } else { None }
    }

    /// An atom, as a compound of arity 0, or a compound.
    #[inline]
    pub fn as_callable(self) -> Option<Compound> {
        match self.view() {
            View::Atom(name) => Some(Compound { functor: Functor::new(name, 0), arguments: std::ptr::null_mut() }),
            View::Compound(compound) => Some(compound),
            _ => None,
        }
    }

    /// What `functor/3` says of a term that is not a variable.
    #[inline(always)]
    pub fn name_and_arity(self) -> Option<(Cell, Cell)> {
        match self.view() {
            View::Var => None,
            View::Compound(compound) => Some((Cell::atom(compound.name()), Cell::int(compound.arity() as i64))),
            _ => Some((self, Cell::int(0))),
        }
    }

    /// The arguments of a compound `name/N`.
    #[inline]
    pub fn unpack<const N: usize>(self, name: Atom) -> Option<[Cell; N]> {
        let compound = self.as_compound().filter(|compound| compound.functor == Functor::new(name, N))?;
        Some(std::array::from_fn(|index| compound.arg(index)))
    }

    /// What an index files a term under: terms that unify have equal keys, or one is a variable, which has none.
    #[inline]
    pub fn key(self) -> Option<Key> {
        let cell = self.deref();
        // SAFETY: a dereferenced cell points to what its tag says.
        unsafe { Key::of(cell, cell.address()) }
    }

    /// The same for an index that looks inside: a hash of the term's first nodes, unless one of them is a variable.
    pub fn deep_key(self) -> Option<Key> {
        // SAFETY: heap pointers are absolute.
        unsafe { Key::deep(self, 0, Cell::deref) }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Key(u64);

impl Key {
    const DEEP_NODES: usize = 128;

    /// One key for several terms, if each has one.
    pub fn joint(keys: impl Iterator<Item = Option<Key>>) -> Option<Key> {
        let mut hasher = rustc_hash::FxHasher::default();
        for key in keys {
            hasher.write_u64(key?.0);
        }
        Some(Key(hasher.finish()))
    }

    /// # Safety
    /// The pointers of the term count from `base`, and `deref` follows its references.
    #[inline(always)]
    pub(super) unsafe fn deep(term: Cell, base: usize, deref: impl Fn(Cell) -> Cell) -> Option<Key> {
        let mut pending = smallvec::SmallVec::<[Cell; 32]>::from_slice(&[term]);
        let mut hasher = rustc_hash::FxHasher::default();
        for _ in 0..Key::DEEP_NODES {
            let Some(cell) = pending.pop().map(&deref) else { break };
            let target = cell.address().wrapping_byte_add(base);
            // SAFETY: the caller's promise; and a compound has as many arguments as its functor says.
            unsafe {
                hasher.write_u64(Key::of(cell, target)?.0);
                let (arguments, arity) = match cell.tag() {
                    Tag::List => (target, 2),
                    Tag::Struct => (target.add(1), (*target).header_functor().arity().min(Key::DEEP_NODES)),
                    _ => continue,
                };
                pending.extend((0..arity).rev().map(|index| *arguments.add(index)));
            }
        }
        Some(Key(hasher.finish()))
    }

    /// # Safety
    /// If `cell` is a pointer, `target` is where its target lies.
    #[inline(always)]
    pub(super) unsafe fn of(cell: Cell, target: *const Cell) -> Option<Key> {
        // The commonest case comes first, and is spared a jump table.
        if !cell.is_pointer() {
            return Some(Key(cell.0));
        }
        // SAFETY: a structure has a functor, and a boxed number at least one word.
        Some(Key(unsafe {
            match cell.tag() {
                Tag::Ref => return None,
                Tag::List => Functor::LIST.0,
                Tag::Struct => (*target).0,
                _ => Key::of_number(target),
            }
        }))
    }

    /// A hash of all its words, since powers of two share their low ones. No other kind of key has its tag.
    ///
    /// # Safety
    /// `header` starts a boxed number.
    #[inline(never)]
    unsafe fn of_number(header: *const Cell) -> u64 {
        // SAFETY: the header counts the words after it.
        let words = unsafe { std::slice::from_raw_parts(header.add(1), (*header).raw_words().unwrap_or(0)) };
        let mut hasher = rustc_hash::FxHasher::default();
        words.iter().for_each(|word| hasher.write(&word.0.to_le_bytes()));
        hasher.finish() & !TAG_MASK
    }
}
