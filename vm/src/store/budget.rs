//! How the areas share one memory limit, and when to collect.

use super::host;
use super::{Area, Cell, Error, Result, Store};
use std::io;
use std::sync::Arc;
use std::sync::atomic::Ordering::{Relaxed, SeqCst};
use std::sync::atomic::{AtomicBool, AtomicPtr, AtomicUsize};

const CELL: usize = size_of::<Cell>();
/// The most heap cells that code may take between two polls without asking.
pub const UNPOLLED_CELLS: usize = 1 << 12;
/// Room past each limit, for those cells and for the frame that crosses it.
const MARGIN: usize = 4 << 20;
const SMALLEST_MEMORY: usize = 256 << 10;
/// The heap that a program may fill before its first collection.
const FIRST_HEAP: usize = 16 << 20;
/// After a collection the heap may grow to this many times what the collection had to visit.
const HEAP_GROWTH: usize = 3;
const FIRST_ATOM_BYTES: usize = 4 << 20;
const FIRST_STACK: usize = 32 << 10;

/// Stops a running machine from another thread or from a signal handler.
#[derive(Debug, Default)]
pub struct Interrupt {
    requested: AtomicBool,
    heap_limit: AtomicPtr<AtomicUsize>,
    writers: AtomicUsize,
}

impl Interrupt {
    pub fn request(&self) {
        self.requested.store(true, SeqCst);
        self.writers.fetch_add(1, SeqCst);
        // SAFETY: `detach` clears the pointer and waits for writers before the store goes away.
        if let Some(limit) = unsafe { self.heap_limit.load(SeqCst).as_ref() } {
            limit.store(0, SeqCst);
        }
        self.writers.fetch_sub(1, SeqCst);
    }

    /// Whether a request was waiting. It is withdrawn.
    pub fn take(&self) -> bool {
        self.requested.swap(false, SeqCst)
    }

    pub(super) fn attach(&self, heap_limit: &AtomicUsize) {
        self.heap_limit.store(std::ptr::from_ref(heap_limit).cast_mut(), SeqCst);
    }

    pub(super) fn detach(&self) {
        self.heap_limit.store(std::ptr::null_mut(), SeqCst);
        while self.writers.load(SeqCst) > 0 {
            std::hint::spin_loop();
        }
    }
}

/// All sizes are in bytes.
pub(super) struct Budget {
    memory: usize,
    /// Clauses, solutions and the like.
    charged: usize,
    charged_at_collection: usize,
    heap_after_collection: usize,
    /// The most room that the heap has had since its pages were last given back.
    heap_reach: usize,
    /// The sizes at which the next collection of the heap, and of atoms, is due.
    heap_goal: usize,
    atom_goal: usize,
    assigned_since_collection: usize,
    collection_requested: bool,
    collect_always: bool,
    pub interrupt: Arc<Interrupt>,
}

impl Budget {
    pub fn new(memory: usize, collect_always: bool) -> Budget {
        Budget {
            memory,
            charged: 0,
            charged_at_collection: 0,
            heap_after_collection: 0,
            heap_reach: 0,
            heap_goal: if collect_always { 0 } else { FIRST_HEAP },
            atom_goal: FIRST_ATOM_BYTES,
            assigned_since_collection: 0,
            collection_requested: false,
            collect_always,
            interrupt: Arc::default(),
        }
    }
}

/// Heap, stack and trail, each able to hold all of `memory`; or of less, where address space is rationed.
pub(super) fn reserve_areas(memory: usize) -> io::Result<(usize, [Area; 3])> {
    let mut memory = memory.clamp(SMALLEST_MEMORY, usize::MAX >> 20);
    loop {
        let reserve = || {
            let area = |bytes| Area::reserve(bytes + MARGIN).inspect(Area::prefer_huge_pages);
            // Binding never checks the trail: a heap cell is on it at most once, and assignments take at most as much again.
            let areas = [area(memory)?, area(memory)?, area(2 * memory + MARGIN)?];
            // Clauses, atoms and work space come from the allocator, which cannot report a failure.
            if host::address_space().is_some() {
                Area::reserve(3 * memory + FIRST_HEAP)?;
            }
            Ok(areas)
        };
        match reserve() {
            Ok(areas) => return Ok((memory, areas)),
            Err(error) if memory <= SMALLEST_MEMORY => return Err(error),
            Err(_) => memory = SMALLEST_MEMORY.max(memory - memory / 8),
        }
    }
}

impl Store {
    pub fn heap_bytes(&self) -> usize {
        self.h as usize - self.heap.base() as usize
    }

    pub fn stack_bytes(&self) -> usize {
        self.stack_top() as usize - self.stack.base() as usize
    }

    pub fn trail_bytes(&self) -> usize {
        self.tr as usize - self.trail.base() as usize
    }

    /// Atoms, and all that has been charged.
    pub fn other_bytes(&self) -> usize {
        self.budget.charged + self.atoms.bytes()
    }

    pub fn used_bytes(&self) -> usize {
        self.work_bytes() + self.other_bytes()
    }

    pub fn free_bytes(&self) -> usize {
        self.budget.memory.saturating_sub(self.used_bytes())
    }

    /// Lets `build` go a little past the limit, so that running out of memory can be reported.
    pub fn with_reserve<T>(&mut self, build: impl FnOnce(&mut Store) -> T) -> T {
        let last = self.heap.base().wrapping_add((self.heap.bytes() - MARGIN / 2) / CELL);
        self.heap_end = self.heap_end.max(self.h.wrapping_add(UNPOLLED_CELLS).min(last));
        let built = build(self);
        self.set_limits();
        built
    }

    /// Fails unless `bytes` more would fit, as before making a huge number or text.
    pub fn check_room(&self, bytes: usize) -> Result<()> {
        if bytes <= self.free_bytes() { Ok(()) } else { Err(Error::memory()) }
    }

    /// Fails once a walk has met more compounds than memory could hold. Only a term that shares its parts has so many.
    pub fn check_tree_size(&self, compounds: usize) -> Result<()> {
        if compounds <= self.budget.memory / (2 * CELL) { Ok(()) } else { Err(Error::memory()) }
    }

    /// What was asked for, unless the address space had no room for that.
    pub fn memory_limit(&self) -> usize {
        self.budget.memory
    }

    /// Counts memory outside the areas against the limit, until it is given to [`refund`](Self::refund).
    #[inline]
    pub fn charge(&mut self, bytes: usize) -> Result<()> {
        // Enough must be left for a collection to succeed, or no handler could run and give the memory back.
        let reserve = self.budget.memory / 16 + FIRST_STACK;
        let garbage = self.heap_bytes().saturating_sub(self.budget.heap_after_collection);
        self.check_room(bytes.saturating_add(reserve.saturating_sub(garbage))).map(|()| self.charge_anyway(bytes))
    }

    /// The same for memory that is in use already.
    #[inline]
    pub fn charge_anyway(&mut self, bytes: usize) {
        self.budget.charged += bytes;
        // Garbage must not be what leaves no room: collect each time that half of what was free has gone.
        if self.budget.charged > self.budget.charged_at_collection + self.free_bytes() {
            self.request_collection();
            self.shrink_stack();
        }
    }

    #[inline]
    pub fn refund(&mut self, bytes: usize) {
        self.budget.charged -= bytes;
    }

    pub fn interrupt(&self) -> &Arc<Interrupt> {
        &self.budget.interrupt
    }

    /// Has the next poll collect.
    pub fn request_collection(&mut self) {
        self.budget.collection_requested = true;
        self.heap_limit.store(0, Relaxed);
    }

    #[inline(always)]
    pub fn wants_poll(&self) -> bool {
        self.h as usize >= self.heap_limit.load(Relaxed)
    }

    /// Whether to collect before taking `cells` more.
    pub fn collection_is_due(&self, cells: usize) -> bool {
        let wanted = self.h.wrapping_add(cells);
        self.budget.collection_requested || wanted >= self.soft_heap_end()
    }

    pub fn atoms_are_due(&self) -> bool {
        self.atoms.bytes() > self.budget.atom_goal || (self.budget.collect_always && self.work_bytes() < FIRST_STACK)
    }

    pub(super) fn note_new_atom(&mut self) {
        if self.atoms.bytes() > self.budget.atom_goal.min(self.budget.memory / 2) {
            self.request_collection();
        }
    }

    pub(super) fn note_assignment(&mut self) -> Result<()> {
        self.budget.assigned_since_collection += 2 * CELL;
        if self.budget.assigned_since_collection > self.budget.heap_goal.min(self.budget.memory / 4) {
            self.request_collection();
        }
        self.check_room(2 * CELL)
    }

    /// Moves `stack_limit` past a frame that ends at `top`.
    pub fn grow_stack(&mut self, top: *mut Cell) -> Result<()> {
        let needed = (top as usize).saturating_sub(self.stack_top() as usize);
        self.check_room(needed + FIRST_STACK)?;
        let step = (self.stack_bytes() / 4).min((self.free_bytes() - needed) / 4).max(FIRST_STACK);
        self.stack_limit = top.wrapping_add(step / CELL);
        self.set_limits();
        // Garbage must not be what leaves the stack without room.
        if self.heap_bytes() > 2 * self.free_bytes() && self.free_bytes() > self.budget.memory / 16 {
            self.request_collection();
        }
        Ok(())
    }

    /// What a collection has to visit.
    fn work_bytes(&self) -> usize {
        self.heap_bytes() + self.stack_bytes() + self.trail_bytes()
    }

    fn soft_heap_end(&self) -> *mut Cell {
        let room = self.heap_end as usize - self.heap.base() as usize;
        // Built-ins cannot collect, so they are left a share of what the last collection left free.
        let latest = room - room.saturating_sub(self.heap_bytes().min(self.budget.heap_after_collection)) / 4;
        self.heap.base().wrapping_add(self.budget.heap_goal.min(latest) / CELL)
    }

    pub fn set_limits(&mut self) {
        let stack = self.stack_limit as usize - self.stack.base() as usize;
        let room = self.budget.memory.saturating_sub(stack + self.trail_bytes() + self.other_bytes());
        self.heap_end = self.heap.base().wrapping_add(room / CELL);
        self.budget.heap_reach = self.budget.heap_reach.max(room);
        if self.budget.heap_reach > room + MARGIN.max(self.budget.memory / 16) {
            // Room that has gone to something else must not stay resident here too.
            self.budget.heap_reach = room;
            self.heap.release_from(room.max(self.heap_bytes()));
            self.trail.release_from(self.trail_bytes());
        }
        self.heap_limit.store(self.soft_heap_end() as usize, SeqCst);
        if self.budget.collection_requested || self.budget.interrupt.requested.load(SeqCst) {
            self.heap_limit.store(0, Relaxed);
        }
    }

    /// Gives back the room of a stack that has shrunk, as after a caught overflow.
    pub fn shrink_stack(&mut self) {
        let spare = (self.stack_limit as usize).saturating_sub(self.stack_top() as usize);
        if spare > self.budget.memory / 8 {
            self.stack_limit = self.stack_top();
            self.stack.release_from(self.stack_bytes() + MARGIN);
        }
        self.set_limits();
    }

    /// Sets the goals for the next collection. It fails if too little is free to make going on worthwhile.
    pub(super) fn plan_after_collection(&mut self, freed: usize, atoms_swept: bool, cells: usize) -> Result<()> {
        let work = self.work_bytes();
        self.budget.heap_goal = if self.budget.collect_always {
            // Every poll collects, until the state is so large that a test would never end.
            if work < FIRST_STACK / 4 { 0 } else { self.heap_bytes() + work / 8 }
        } else {
            // A collection that frees little was a waste, so the next waits longer.
            let growth = if freed < work { 2 * HEAP_GROWTH } else { HEAP_GROWTH };
            FIRST_HEAP.max(self.heap_bytes() + work * (growth - 1))
        };
        if atoms_swept {
            self.budget.atom_goal = 2 * self.atoms.bytes() + FIRST_ATOM_BYTES.max(work + self.budget.charged);
        }
        self.budget.heap_after_collection = self.heap_bytes();
        self.budget.assigned_since_collection = 0;
        self.budget.charged_at_collection = self.budget.charged;
        self.budget.collection_requested = false;
        if self.heap_bytes() + freed > 4 * self.budget.heap_goal.max(FIRST_HEAP) {
            self.heap.release_from(self.budget.heap_goal.max(self.heap_bytes()));
        }
        self.shrink_stack();
        let left = (self.heap_end as usize).saturating_sub(self.h as usize);
        if left < cells * CELL + self.budget.memory / 32 { Err(Error::memory()) } else { Ok(()) }
    }
}
