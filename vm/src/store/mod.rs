//! Terms and the machine's memory: cells, heap, stack and trail, unification and the collector.
//!
//! Its functions are safe to call on valid cells, and while `e` and `cp` are as the running code's site says. The
//! types do not enforce that: the rest of this crate must, and no cell leaves the crate.

mod abbreviate;
mod annotations;
mod area;
mod atoms;
mod bag;
mod budget;
mod cell;
mod collect;
mod compare;
mod convert;
mod error;
mod frames;
mod heap;
pub mod host;
mod inspect;
mod number;
mod record;
mod site;
mod trail;
mod unify;
pub mod walk;

pub use abbreviate::Abbreviator;
pub use annotations::{FIRST_ANNOTATION, Registers};
pub use area::Area;
pub use atoms::{Atom, Atoms};
pub use budget::{Interrupt, UNPOLLED_CELLS};
pub use cell::{Cell, Compound, Functor, Key, TAG_BITS, Tag, View};
pub use error::{Error, ErrorKind, Result, Stop};
pub use frames::{Choice, choice, frame};
pub use heap::{ListWalk, Shared};
pub use inspect::Frame;
pub use number::Number;
pub use record::Record;
pub use site::{Code, Origin, Site, SiteKind, Slots, UnitId};

use std::mem::MaybeUninit;
use std::sync::atomic::AtomicUsize;
use wam_object::limits::{MAX_FRAME_SLOTS, MAX_REGISTERS};

/// Lowered code may hold every register and slot of the source in registers, and copies of them beside.
pub const REGISTER_COUNT: usize = 2 * (MAX_REGISTERS + MAX_FRAME_SLOTS) as usize;
/// After those, a tier has this many for its own use.
pub const SCRATCH_REGISTERS: usize = 64;

/// The WAM's registers and areas. While a tier runs, it holds the first few in its own registers.
#[repr(C)]
pub struct Store {
    /// The first free heap cell.
    pub h: *mut Cell,
    /// The top of the current environment, and of the newest choice point. They share one stack, which grows upward.
    pub e: *mut Cell,
    pub b: *mut Cell,
    /// The first free trail entry.
    pub tr: *mut Cell,
    pub cp: Code,
    /// Code polls the engine once `h` reaches this. Zero asks for a poll at once.
    pub heap_limit: AtomicUsize,
    /// Code asks for more once a frame ends past this.
    pub stack_limit: *mut Cell,
    /// The newest choice point that a cut must not pass unnoticed: a barrier, or one with a clean-up goal.
    pub floor: *mut Cell,
    /// The X registers.
    pub x: *mut Cell,
    /// The heap never grows past this, but for `UNPOLLED_CELLS`.
    heap_end: *mut Cell,
    heap: Area,
    stack: Area,
    trail: Area,
    pub atoms: Atoms,
    budget: budget::Budget,
    /// The states that nested runs will return to.
    suspended: Vec<frames::Suspended>,
    bags: bag::Bags,
    /// Work space, kept to spare allocations.
    pending: Vec<unify::Span>,
}

/// A value with the X registers behind it, so that native code reaches both from one pointer.
#[repr(C)]
pub struct Housed<T> {
    pub value: T,
    bank: [MaybeUninit<Cell>; REGISTER_COUNT + SCRATCH_REGISTERS],
}

impl<T> Housed<T> {
    /// In bytes from the value.
    pub const REGISTERS_OFFSET: usize = std::mem::offset_of!(Self, bank);

    pub fn new(value: T, store: impl FnOnce(&mut T) -> &mut Store) -> Box<Housed<T>> {
        let mut housed = Box::<Housed<T>>::new_uninit();
        // SAFETY: `value` is written in place, and the bank needs no initial value. Its pages stay untouched.
        let mut housed = unsafe {
            (&raw mut (*housed.as_mut_ptr()).value).write(value);
            housed.assume_init()
        };
        let store = store(&mut housed.value);
        store.x = housed.bank.as_mut_ptr().cast();
        store.budget.interrupt.attach(&store.heap_limit);
        housed
    }
}

impl Store {
    /// The store is usable once it is [`Housed`] and has a bottom choice point.
    pub fn new(memory: usize, collect_always: bool) -> std::io::Result<Store> {
        let (memory, [heap, stack, trail]) = budget::reserve_areas(memory)?;
        let mut store = Store {
            h: heap.base(),
            e: stack.base(),
            b: stack.base(),
            tr: trail.base(),
            cp: Code::NONE,
            heap_limit: AtomicUsize::new(0),
            stack_limit: stack.base(),
            floor: stack.base(),
            x: std::ptr::null_mut(),
            heap_end: heap.base(),
            heap,
            stack,
            trail,
            atoms: Atoms::new(),
            budget: budget::Budget::new(memory, collect_always),
            suspended: Vec::new(),
            bags: bag::Bags::default(),
            pending: Vec::new(),
        };
        store.set_limits();
        store.make_shared_cells();
        Ok(store)
    }

    /// An X register that has been set.
    #[inline(always)]
    pub fn register(&self, index: usize) -> Cell {
        assert!(index < REGISTER_COUNT);
        // SAFETY: the bank has `REGISTER_COUNT` cells.
        unsafe { *self.x.add(index) }
    }

    #[inline(always)]
    pub fn set_register(&mut self, index: usize, value: Cell) {
        assert!(index < REGISTER_COUNT);
        // SAFETY: as in `register`.
        unsafe { *self.x.add(index) = value }
    }

    /// Puts a goal's arguments in the first registers, followed by the `extra` ones that stood from register 1 on.
    #[inline(always)]
    pub fn load_arguments(&mut self, goal: Compound, extra: usize) {
        let own = goal.arity();
        assert!(own + extra < REGISTER_COUNT);
        // SAFETY: the bank has room, as just checked. Volatile writes keep these short loops from becoming calls.
        unsafe {
            let shift = |index| self.x.add(own + index).write_volatile(*self.x.add(1 + index));
            if own == 0 {
                (0..extra).for_each(shift)
            } else {
                (0..extra).rev().for_each(shift)
            }
            (0..own).for_each(|index| self.x.add(index).write_volatile(*goal.arguments.add(index)));
        }
    }

    /// The first `count` X registers, which have been set.
    #[inline(always)]
    pub fn registers(&self, count: usize) -> &[Cell] {
        assert!(count <= REGISTER_COUNT);
        // SAFETY: as in `register`.
        unsafe { std::slice::from_raw_parts(self.x, count) }
    }
}

impl Drop for Store {
    fn drop(&mut self) {
        self.budget.interrupt.detach();
    }
}
