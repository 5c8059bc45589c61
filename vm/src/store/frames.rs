//! Environments and choice points. Each is known by its top, and a new one starts above both current ones.

use super::{Cell, Code, Result, Site, SiteKind, Store, TAG_BITS};
use smallvec::SmallVec;

/// The cells of an environment, as offsets from its top.
pub mod frame {
    pub const PREVIOUS: isize = -1;
    pub const RETURN: isize = -2;
    pub const HEADER_CELLS: usize = 2;

    pub const fn slot(index: usize) -> isize {
        -1 - (HEADER_CELLS + index) as isize
    }
}

/// The cells of a choice point, as offsets from its top.
pub mod choice {
    pub const ALTERNATIVE: isize = -1;
    pub const PREVIOUS: isize = -2;
    pub const HEAP: isize = -3;
    pub const TRAIL: isize = -4;
    pub const FRAME: isize = -5;
    pub const RETURN: isize = -6;
    pub const HEADER_CELLS: usize = 6;

    pub const fn saved(index: usize) -> isize {
        -1 - (HEADER_CELLS + index) as isize
    }
}

/// The cell at `offset` of a frame, seen as one of the word-sized things that frames hold.
#[inline(always)]
pub(super) fn field<T>(top: *mut Cell, offset: isize) -> *mut T {
    top.wrapping_offset(offset).cast()
}

/// A choice point. It is valid until it is cut or popped; newer ones compare greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Choice(pub(super) *mut Cell);

impl Choice {
    #[inline(always)]
    pub(super) fn get<T: Copy>(self, offset: isize) -> T {
        // SAFETY: callers name a field of the header, with its type.
        unsafe { *field(self.0, offset) }
    }

    #[inline(always)]
    pub(super) fn set<T>(self, offset: isize, value: T) {
        // SAFETY: as in `get`.
        unsafe { *field(self.0, offset) = value }
    }

    #[inline]
    pub fn alternative(self) -> Code {
        self.get(choice::ALTERNATIVE)
    }

    /// The new alternative's site must keep the same cells as the old one's, or be `Spent`.
    pub fn set_alternative(self, code: Code) {
        self.set(choice::ALTERNATIVE, code);
    }

    #[inline]
    pub fn site<'a>(self) -> &'a Site {
        self.alternative().site()
    }

    /// One of the cells that its site says it keeps.
    #[inline]
    pub fn saved(self, index: usize) -> Cell {
        debug_assert!(index < self.site().registers.len());
        self.get(choice::saved(index))
    }

    /// Replaces a kept cell with an atom or a small integer.
    #[inline]
    pub fn set_saved(self, index: usize, value: Cell) {
        debug_assert!(index < self.site().registers.len() && !value.is_pointer());
        self.set(choice::saved(index), value);
    }

    /// Whether its alternative starts with this very cell in a register, or in a slot of its own environment.
    pub(super) fn keeps(self, cell: Cell) -> bool {
        let site = self.site();
        // SAFETY: the site says that the choice point's environment has these slots.
        let slot = |index| unsafe { *field::<Cell>(self.get(choice::FRAME), frame::slot(index)) };
        let slots = site.frame.iter().flat_map(|slots| slots.iter()).map(slot);
        (0..site.registers.len()).map(|index| self.saved(index)).chain(slots).any(|kept| kept == cell)
    }

    /// The integer that cuts back to this choice point.
    pub fn level(self) -> Cell {
        Cell::int(self.0 as i64 >> TAG_BITS)
    }
}

/// What a nested run must give back to the code that it interrupted.
pub(super) struct Suspended {
    pub site: *const Site,
    pub e: *mut Cell,
    pub cp: Code,
    pub registers: SmallVec<[Cell; 4]>,
}

impl Store {
    #[inline(always)]
    pub(super) fn stack_top(&self) -> *mut Cell {
        self.e.max(self.b)
    }

    /// The top of a new frame of `cells` cells.
    #[inline(always)]
    pub fn claim_stack(&mut self, cells: usize) -> Result<*mut Cell> {
        let top = self.stack_top().wrapping_add(cells);
        if top > self.stack_limit {
            self.grow_stack(top)?;
        }
        Ok(top)
    }

    #[inline]
    pub fn newest_choice(&self) -> Choice {
        Choice(self.b)
    }

    /// From the newest to the oldest.
    pub fn choices(&self) -> impl Iterator<Item = Choice> + use<> {
        let bottom = self.stack.base();
        // The bottom is no choice point: its fields would lie below the stack's mapping.
        let existing = move |top: *mut Cell| (top != bottom).then_some(Choice(top));
        std::iter::successors(existing(self.b), move |choice| existing(choice.get(choice::PREVIOUS)))
    }

    /// Pushes a choice point that keeps `own` and then the first `registers` X registers, as its site must say.
    #[inline]
    pub fn push_choice(&mut self, alternative: Code, own: &[Cell], registers: usize) -> Result<Choice> {
        debug_assert_eq!(alternative.site().registers.len(), own.len() + registers);
        let new = Choice(self.claim_stack(choice::HEADER_CELLS + own.len() + registers)?);
        new.set(choice::ALTERNATIVE, alternative);
        new.set(choice::PREVIOUS, self.b);
        new.set(choice::HEAP, self.h);
        new.set(choice::TRAIL, self.tr);
        new.set(choice::FRAME, self.e);
        new.set(choice::RETURN, self.cp);
        for (index, &cell) in own.iter().chain(self.registers(registers)).enumerate() {
            new.set(choice::saved(index), cell);
        }
        self.b = new.0;
        Ok(new)
    }

    /// Goes back to the state of the newest choice point, which stays. The arguments mirror `push_choice`'s.
    #[inline]
    pub fn restore_choice(&mut self, own: usize, registers: usize) -> Choice {
        let newest = self.newest_choice();
        self.undo_to(newest.get(choice::TRAIL));
        self.h = newest.get(choice::HEAP);
        self.e = newest.get(choice::FRAME);
        self.cp = newest.get(choice::RETURN);
        for index in 0..registers {
            self.set_register(index, newest.saved(own + index));
        }
        newest
    }

    #[inline]
    pub fn pop_choice(&mut self) {
        self.b = self.newest_choice().get(choice::PREVIOUS);
    }

    /// Drops the choice points newer than `level`, which may be any integer, but none at or below the floor.
    /// Returns whether it got that far.
    #[inline]
    pub fn cut_above_floor(&mut self, level: i64) -> bool {
        while self.b > self.floor && self.newest_choice().level().small_value() > level {
            self.pop_choice();
        }
        self.newest_choice().level().small_value() <= level
    }

    /// Pushes a `Barrier` or `Cleanup` choice point that keeps `cell`, and makes it the floor.
    pub fn push_floor(&mut self, alternative: Code, cell: Cell) -> Result<Choice> {
        let new = self.push_choice(alternative, &[Choice(self.floor).level(), cell], 0)?;
        self.floor = new.0;
        Ok(new)
    }

    /// Drops the floor and all that is newer, and returns the cell that it kept.
    pub fn pop_floor(&mut self) -> Cell {
        let floor = Choice(self.floor);
        self.floor = (floor.saved(0).small_value() << TAG_BITS) as *mut Cell;
        self.b = floor.get(choice::PREVIOUS);
        floor.saved(1)
    }

    /// Drops all that is newer than `barrier`, whatever it is, and makes that the floor again.
    pub fn abandon_to(&mut self, barrier: Choice) {
        (self.b, self.floor) = (barrier.0, barrier.0);
        self.close_bags_since(barrier);
    }

    /// Pushes an environment that keeps `cp`. The site of each return address into it says which slots are set.
    pub fn push_frame(&mut self, slots: usize) -> Result<()> {
        let top = self.claim_stack(frame::HEADER_CELLS + slots)?;
        // SAFETY: the cells below `top` were just claimed.
        unsafe {
            *field(top, frame::PREVIOUS) = self.e;
            *field(top, frame::RETURN) = self.cp;
        }
        self.e = top;
        Ok(())
    }

    /// Pops the environment that the running code pushed.
    pub fn pop_frame(&mut self) {
        // SAFETY: `e` is the top of an environment: code pops only what it pushed (V040, V045).
        unsafe { (self.e, self.cp) = (*field(self.e, frame::PREVIOUS), *field(self.e, frame::RETURN)) }
    }

    /// A slot, which has been set, of the environment that the running code pushed.
    pub fn slot(&self, index: usize) -> Cell {
        // SAFETY: lowering sizes each frame for its slots. Code that runs as written has rules V040 and V042.
        unsafe { *field(self.e, frame::slot(index)) }
    }

    pub fn set_slot(&mut self, index: usize, value: Cell) {
        // SAFETY: as in `slot`.
        unsafe { *field(self.e, frame::slot(index)) = value }
    }

    /// `site`, then the site of each caller that has yet to be returned to, each with its environment if it has one.
    pub(super) fn chain(site: &Site, e: *mut Cell, cp: Code) -> impl Iterator<Item = (&Site, *mut Cell)> {
        let mut state = Some((site, e, cp));
        std::iter::from_fn(move || {
            let (site, e, cp) = state?;
            state = match site.frame {
                _ if matches!(site.kind, SiteKind::Barrier | SiteKind::Spent) => None,
                Some(_) => {
                    // SAFETY: the site says that `e` is its environment.
                    let (previous, cp): (_, Code) = unsafe { (*field(e, frame::PREVIOUS), *field(e, frame::RETURN)) };
                    Some((cp.site(), previous, cp))
                }
                None => Some((cp.site(), e, cp)),
            };
            Some((site, e))
        })
    }

    /// `site`, where the machine now is, and then the sites that it will return to.
    pub fn callers<'a>(&self, site: &'a Site) -> impl Iterator<Item = &'a Site> + use<'a> {
        Store::chain(site, self.e, self.cp).map(|(site, _)| site)
    }

    /// Sets aside the state at `site`, in the collector's sight, until [`resume`](Self::resume). The site must last.
    pub fn suspend(&mut self, site: &Site) {
        let registers = site.registers.iter().map(|&index| self.register(index as usize)).collect();
        self.suspended.push(Suspended { site, e: self.e, cp: self.cp, registers });
    }

    pub fn resume(&mut self) {
        let Some(Suspended { site, e, cp, registers }) = self.suspended.pop() else { return };
        (self.e, self.cp) = (e, cp);
        // SAFETY: the collector has kept the site's code, as a root.
        for (&index, value) in unsafe { &*site }.registers.iter().zip(registers) {
            self.set_register(index as usize, value);
        }
    }
}
