//! Bags: the solutions of the `findall/3` calls under way, kept outside the heap while it is backtracked over.

use super::record::relocate;
use super::{Cell, Choice, Result, Store, Tag};

/// Bags are charged for this many cells at a time.
const CHARGED_CELLS: usize = 1 << 9;
/// Room that stays allocated between calls.
const KEPT_CELLS: usize = 1 << 16;

struct Bag {
    /// The newest choice point when the bag was opened.
    base: Choice,
    start: usize,
    /// Where the tail of its last list cell is, if it has one.
    tail: Option<usize>,
}

/// Only the innermost bag grows, so all lie in one buffer. Each is a list whose pointers count from its start.
#[derive(Default)]
pub(super) struct Bags {
    open: Vec<Bag>,
    cells: Vec<Cell>,
    charged_cells: usize,
}

impl Store {
    pub fn open_bag(&mut self) -> Result<()> {
        self.charge(size_of::<Bag>())?;
        let bag = Bag { base: self.newest_choice(), start: self.bags.cells.len(), tail: None };
        self.bags.open.push(bag);
        Ok(())
    }

    /// Adds a copy of `term` to the innermost bag. False if none is open.
    #[inline]
    pub fn add_to_bag(&mut self, term: Cell) -> Result<bool> {
        let pair = [term.deref(), Cell::NIL];
        if !pair[0].is_pointer() {
            return self.append_solution(&pair);
        }
        let start = self.copy_roots(&pair)?;
        // SAFETY: the copy fills the heap from `start`, and appending it does not touch the heap.
        let added =
            self.append_solution(unsafe { std::slice::from_raw_parts(start, self.h.offset_from_unsigned(start)) });
        self.h = start;
        added
    }

    /// `copy` is a list cell, followed by all that it points to.
    #[inline(always)]
    fn append_solution(&mut self, copy: &[Cell]) -> Result<bool> {
        let end = self.bags.cells.len();
        if end + copy.len() > self.bags.charged_cells {
            let more = copy.len() + CHARGED_CELLS;
            self.charge(more * size_of::<Cell>())?;
            self.bags.charged_cells += more;
        }
        let Bags { open, cells, .. } = &mut self.bags;
        let Some(bag) = open.last_mut() else { return Ok(false) };
        let offset = ((end - bag.start) * size_of::<Cell>()) as u64;
        if let Some(tail) = bag.tail.replace(end + 1) {
            cells[tail] = Cell(offset + Tag::List as u64);
        }
        cells.reserve(copy.len());
        // SAFETY: `relocate` sets the cells that were just reserved.
        unsafe {
            relocate(copy, cells.as_mut_ptr().add(end), offset.wrapping_sub(copy.as_ptr() as u64));
            cells.set_len(end + copy.len());
        }
        Ok(true)
    }

    /// Moves the contents of the innermost bag to a list that ends in `rest`. The bag stays open.
    pub fn empty_bag(&mut self, rest: Cell) -> Result<Cell> {
        let Some(&Bag { start, tail: Some(tail), .. }) = self.bags.open.last() else { return Ok(rest) };
        let list = self.claim(self.bags.cells.len() - start)?;
        // SAFETY: the cells were just claimed, and the bag starts with a list cell.
        let list = unsafe {
            relocate(&self.bags.cells[start..], list, list as u64);
            *list.add(tail - start) = rest;
            Cell::pointer(Tag::List, list)
        };
        self.bags.cells.truncate(start);
        self.bags.open.last_mut().into_iter().for_each(|bag| bag.tail = None);
        Ok(list)
    }

    pub fn close_bag(&mut self) {
        let Some(Bag { start, .. }) = self.bags.open.pop() else { return };
        let Bags { cells, charged_cells, .. } = &mut self.bags;
        cells.truncate(start);
        if cells.capacity() > 4 * start + KEPT_CELLS {
            cells.shrink_to(2 * start + KEPT_CELLS);
        }
        let spare = charged_cells.saturating_sub(start + CHARGED_CELLS);
        *charged_cells -= spare;
        self.refund(size_of::<Bag>() + spare * size_of::<Cell>());
    }

    /// Closes the bags that were opened since `choice` was pushed, when control leaves for there.
    pub fn close_bags_since(&mut self, choice: Choice) {
        while self.bags.open.last().is_some_and(|bag| bag.base >= choice) {
            self.close_bag();
        }
    }

    pub fn mark_atoms_in_bags(&mut self) {
        super::record::mark_atoms(&self.bags.cells, &mut self.atoms);
    }
}
