//! Looking at the areas from outside, for a debugger. Addresses count cells from the bottom of an area.

use super::frames::field;
use super::heap::SHARED_CELLS;
use super::trail::ASSIGNED;
use super::{Cell, Choice, Code, Compound, Site, Store, TAG_BITS, choice, frame};
use std::ops::Range;

/// An environment, and the site that says which of its slots are set. It is valid until the machine runs again.
#[derive(Clone, Copy)]
pub struct Frame<'a> {
    pub site: &'a Site,
    top: *mut Cell,
}

impl<'a> Frame<'a> {
    fn chain(site: &'a Site, e: *mut Cell, cp: Code) -> impl Iterator<Item = Frame<'a>> {
        Store::chain(site, e, cp).filter(|(site, _)| site.frame.is_some()).map(|(site, top)| Frame { site, top })
    }

    /// Newer environments have greater ones.
    pub fn address(self) -> usize {
        self.top as usize
    }

    /// One of the slots that its site names.
    pub fn slot(self, index: usize) -> Cell {
        // SAFETY: a site's slots lie in the frame and are set.
        unsafe { *field(self.top, frame::slot(index)) }
    }

    /// The sites that its code will return to.
    pub fn callers(self) -> impl Iterator<Item = &'a Site> {
        Store::chain(self.site, self.top, Code::NONE).skip(1).map(|(site, _)| site)
    }

    pub fn return_site(self) -> &'a Site {
        self.callers().next().unwrap_or(self.site)
    }
}

impl Choice {
    /// The environments that it keeps, innermost first.
    pub fn frames<'a>(self) -> impl Iterator<Item = Frame<'a>> {
        Frame::chain(self.site(), self.get(choice::FRAME), self.get(choice::RETURN))
    }
}

impl Code {
    /// The site of a routine. Both last as long as the machine.
    pub fn routine_site<'a>(self) -> &'a Site {
        self.site()
    }
}

fn cells_between(base: *mut Cell, address: *mut Cell) -> usize {
    (address as usize).wrapping_sub(base as usize) / size_of::<Cell>()
}

impl Store {
    /// The environments of the code at `site`, where the machine now is, and of its callers.
    pub fn frames<'a>(&self, site: &'a Site) -> impl Iterator<Item = Frame<'a>> + use<'a> {
        Frame::chain(site, self.e, self.cp)
    }

    /// The site that `cp` leads to, in code that has no environment.
    pub fn return_site(&self) -> &Site {
        self.cp.site()
    }

    /// Where a pointer points. It is not followed.
    pub fn heap_address(&self, pointer: Cell) -> usize {
        cells_between(self.heap.base(), pointer.address())
    }

    pub fn argument_address(&self, compound: Compound, index: usize) -> usize {
        cells_between(self.heap.base(), compound.arguments) + index
    }

    /// The part of the heap that holds the program's terms.
    pub fn heap_extent(&self) -> Range<usize> {
        SHARED_CELLS..cells_between(self.heap.base(), self.h)
    }

    /// Its cells, with None for the header and the bits of a number. Garbage may point anywhere.
    pub fn heap_cells(&self) -> impl Iterator<Item = (usize, Option<Cell>)> {
        let mut raw = 0usize;
        self.heap_extent().map(move |address| {
            // SAFETY: the address is below `h`.
            let cell = unsafe { *self.heap.base().add(address) };
            raw = if raw > 1 { raw - 1 } else { cell.raw_words().map_or(0, |words| words + 1) };
            (address, (raw == 0).then_some(cell))
        })
    }

    /// Whether the cell, which may be garbage, is an atom or a functor that has a name.
    pub fn names_an_atom(&self, cell: Cell) -> bool {
        cell.mentioned_atom().is_some_and(|atom| self.atoms.has(atom))
    }

    /// Whether a small integer looks like the level of a choice point.
    pub fn is_level(&self, integer: Cell) -> bool {
        let base = self.stack.base() as i64 >> TAG_BITS;
        (base..base + (self.stack.bytes() / size_of::<Cell>()) as i64).contains(&integer.small_value())
    }

    /// The tops of the heap and the trail that a choice point goes back to.
    pub fn tops_at(&self, point: Choice) -> (usize, usize) {
        let (heap, trail) = (point.get(choice::HEAP), point.get(choice::TRAIL));
        (cells_between(self.heap.base(), heap), cells_between(self.trail.base(), trail))
    }

    /// From the newest: each entry's place, the address that it resets, and the old value if it was assigned.
    pub fn trail_entries(&self) -> impl Iterator<Item = (usize, usize, Option<Cell>)> {
        let mut top = cells_between(self.trail.base(), self.tr);
        let mut pop = move || {
            top = top.checked_sub(1)?;
            // SAFETY: the entry is below `tr`.
            Some((top, unsafe { *self.trail.base().add(top) }))
        };
        std::iter::from_fn(move || {
            let (offset, entry) = pop()?;
            let old = if entry.0 & ASSIGNED == 0 { None } else { pop() };
            Some((old.map_or(offset, |old| old.0), self.heap_address(entry), old.map(|old| old.1)))
        })
    }
}
