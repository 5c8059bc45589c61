//! Binding and assignment, and the trail that undoes them.
//!
//! An entry is the address of a bound variable; or a cell's old value and then its address plus `ASSIGNED`.

use super::{Cell, Compound, Result, Store, Tag, choice};

pub(super) const ASSIGNED: u64 = 1;

impl Store {
    /// Heap cells below this are older than the newest choice point, so changes to them are trailed.
    #[inline(always)]
    pub(super) fn boundary(&self) -> *mut Cell {
        self.newest_choice().get(choice::HEAP)
    }

    /// Whether a compound was built since the newest choice point, so that no backtracking can return to it.
    pub fn is_newer_than_choices(&self, compound: Cell) -> bool {
        compound.address() >= self.boundary()
    }

    #[inline(always)]
    fn push_trail(&mut self, entry: Cell) {
        // SAFETY: the area is twice the heap's. A cell is bound once until that is undone, and assignments are checked.
        unsafe {
            *self.tr = entry;
            self.tr = self.tr.add(1);
        }
    }

    /// `var` is dereferenced and unbound.
    #[inline(always)]
    pub(super) fn bind(&mut self, var: Cell, value: Cell, boundary: *mut Cell) {
        let address = var.untagged(Tag::Ref);
        // SAFETY: a reference points to a heap cell.
        unsafe { *address = value };
        if address < boundary {
            self.push_trail(var);
        }
    }

    /// Replaces an argument, counted from 0, until backtracking.
    pub fn assign_argument(&mut self, term: Compound, index: usize, value: Cell) -> Result<()> {
        let old = term.arg(index);
        self.assign(term.arguments.wrapping_add(index), old, value)
    }

    /// Replaces an argument for good. Only an atom or a small integer can outlast backtracking.
    /// A variable that a choice point keeps is only bound.
    pub fn overwrite_argument(&mut self, term: Compound, index: usize, value: Cell) {
        assert!(index < term.arity() && !value.is_pointer());
        let (address, old) = (term.arguments.wrapping_add(index), term.arg(index));
        // SAFETY: the argument lies in the compound.
        unsafe { *address = value };
        // An alternative that keeps an unbound variable may bind it without a test, so it must find it unbound.
        if old.0 == address as u64 {
            let mut newer = self.choices().take_while(|choice| choice.get::<*mut Cell>(choice::HEAP) > address);
            if newer.any(|choice| choice.keeps(old)) {
                self.push_trail(old);
            }
        }
    }

    pub(super) fn assign(&mut self, address: *mut Cell, old: Cell, value: Cell) -> Result<()> {
        if address < self.boundary() {
            self.note_assignment()?;
            self.push_trail(old);
            self.push_trail(Cell(address as u64 + ASSIGNED));
        }
        // SAFETY: callers pass a heap cell. Dereferencing first keeps references from forming a ring.
        unsafe { *address = value.deref() };
        Ok(())
    }

    /// Undoes the entries above `mark`, an earlier value of `tr`.
    #[inline(always)]
    pub fn undo_to(&mut self, mark: *mut Cell) {
        // SAFETY: `mark` is an earlier top of the trail.
        self.tr = unsafe { Store::undo(self.tr, mark) };
    }

    /// # Safety
    /// `top` and `mark` are the present and an earlier top of the trail.
    #[inline(always)]
    pub unsafe fn undo(mut top: *mut Cell, mark: *mut Cell) -> *mut Cell {
        // SAFETY: entries name heap cells.
        unsafe {
            while top != mark {
                top = top.sub(1);
                let entry = *top;
                if entry.0 & ASSIGNED == 0 {
                    *entry.untagged(Tag::Ref) = entry;
                } else {
                    top = top.sub(1);
                    *entry.address() = *top;
                }
            }
        }
        mark
    }

    /// Drops the entries above `mark` that only a tentative unification needed, and returns the new top.
    ///
    /// # Safety
    /// As for `undo`; and the entries are all bindings.
    #[inline(always)]
    pub unsafe fn tidy(top: *mut Cell, mark: *mut Cell, boundary: *mut Cell) -> *mut Cell {
        let (mut next, mut kept) = (mark, mark);
        // SAFETY: both pointers stay between `mark` and `top`.
        unsafe {
            while next != top {
                *kept = *next;
                kept = kept.add(usize::from((*next).address() < boundary));
                next = next.add(1);
            }
        }
        kept
    }
}
