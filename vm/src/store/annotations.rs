//! What a machine with suspension needs of the heap: variables that carry a record, and bindings that come and go.
//!
//! An annotated variable is an ordinary one with its record in the next cells. The record starts with two functor
//! cells, as no term does. The collector keeps the order of cells, so the two stay together while the record is live.

use super::frames::choice;
use super::trail::ASSIGNED;
use super::{Atom, Cell, Compound, Functor, Result, Store, Tag};

/// The first field of a record that is the owner's to use. The one before it is the variable.
pub const FIRST_ANNOTATION: usize = 2;
const ANNOTATIONS: usize = 4;
const RECORD: Cell = Functor::new(Atom::BOX, FIRST_ANNOTATION + ANNOTATIONS).cell();

/// The X registers, by a handle that a loop can keep in a machine register. It is valid as long as the store.
#[derive(Clone, Copy)]
pub struct Registers(*mut Cell);

const _: () = assert!(super::REGISTER_COUNT > u16::MAX as usize);

impl Registers {
    /// A register that has been set.
    #[inline(always)]
    pub fn get(self, index: u16) -> Cell {
        // SAFETY: the bank has a cell for each `u16`.
        unsafe { *self.0.add(index.into()) }
    }

    #[inline(always)]
    pub fn set(self, index: u16, value: Cell) {
        // SAFETY: as in `get`.
        unsafe { *self.0.add(index.into()) = value }
    }
}

impl Cell {
    /// The head and tail of a dereferenced list cell.
    #[inline(always)]
    pub fn as_pair(self) -> Option<[Cell; 2]> {
        // SAFETY: a list pointer points to two cells.
        (self.tag() == Tag::List).then(|| unsafe { *self.untagged(Tag::List).cast() })
    }

    /// A dereferenced compound other than a list cell.
    #[inline(always)]
    pub fn as_structure(self) -> Option<Compound> {
        let header = self.untagged(Tag::Struct);
        // SAFETY: a structure pointer points to a functor and its arguments.
        (self.tag() == Tag::Struct)
            .then(|| unsafe { Compound { functor: (*header).header_functor(), arguments: header.add(1) } })
    }
}

impl Store {
    pub fn register_bank(&self) -> Registers {
        Registers(self.x)
    }

    /// The bits of any pointer to what is made from now on are at least this, until the next collection.
    #[inline(always)]
    pub fn next_address(&self) -> u64 {
        self.h as u64
    }

    /// A structure with two arguments and then the values of `rest`. Its name is not that of a list cell.
    #[inline(always)]
    pub fn headed<T>(&mut self, name: Atom, head: [Cell; 2], rest: &[T], value: impl Fn(&T) -> Cell) -> Result<Cell> {
        let start = self.claim(3 + rest.len())?;
        // SAFETY: the cells were just claimed.
        unsafe {
            *start.cast() = [Functor::new(name, 2 + rest.len()).cell(), head[0], head[1]];
            rest.iter().enumerate().for_each(|(index, from)| *start.add(3 + index) = value(from));
            Ok(Cell::pointer(Tag::Struct, start))
        }
    }

    /// The record of a new variable. It lasts only while something refers to it, which the variable does not.
    pub fn annotated_variable(&mut self, annotations: [Cell; ANNOTATIONS]) -> Result<Cell> {
        let start = self.claim(2 + FIRST_ANNOTATION + ANNOTATIONS)?;
        // SAFETY: the cells were just claimed.
        unsafe {
            let variable = Cell::pointer(Tag::Ref, start);
            *start.cast() = [variable, RECORD, RECORD, variable];
            *start.add(2 + FIRST_ANNOTATION).cast() = annotations;
            Ok(Cell::pointer(Tag::Struct, start.add(1)))
        }
    }

    /// The record of the cell that a reference points to, bound or not.
    #[inline(always)]
    pub fn annotation(&self, variable: Cell) -> Option<Cell> {
        assert!(variable.tag() == Tag::Ref);
        let next = variable.untagged(Tag::Ref).wrapping_add(1);
        // SAFETY: the area goes on past its top, and below the top a cell after a variable is no raw word.
        unsafe {
            (*next == RECORD && next < self.h && *next.add(1) == RECORD).then(|| Cell::pointer(Tag::Struct, next))
        }
    }

    /// `variable` is dereferenced and unbound, and `value` is dereferenced and something else.
    #[inline(always)]
    pub fn bind_variable(&mut self, variable: Cell, value: Cell) {
        assert!(variable.tag() == Tag::Ref);
        self.bind(variable, value, self.boundary());
    }

    /// The same, for a binding that may be taken back by [`unbind`](Self::unbind).
    pub fn bind_revocably(&mut self, variable: Cell, value: Cell) -> Result<()> {
        assert!(variable.tag() == Tag::Ref);
        self.assign(variable.address(), variable, value)
    }

    /// Makes the cell that a reference points to an unbound variable, until backtracking.
    pub fn unbind(&mut self, variable: Cell) -> Result<()> {
        assert!(variable.tag() == Tag::Ref);
        let address = variable.address();
        // SAFETY: a reference points to a heap cell.
        unsafe {
            self.assign(address, *address, Cell::NIL)?;
            *address = variable;
        }
        Ok(())
    }

    /// The unbound variables that were made after a structure, whether or not anything still refers to them.
    pub fn variables_after(&self, structure: Cell) -> Vec<Cell> {
        assert!(structure.tag() == Tag::Struct);
        let (mut address, mut found) = (structure.address(), Vec::new());
        while address < self.h {
            // SAFETY: every cell below the top has been written.
            let cell = unsafe { *address };
            found.extend((cell.0 == address as u64).then_some(cell));
            address = address.wrapping_add(1 + cell.raw_words().unwrap_or(0));
        }
        found
    }

    /// Pops the newest choice point and keeps all that was done since, except the bindings of older variables.
    /// Those are undone and returned, oldest first.
    pub fn withdraw_bindings(&mut self) -> Result<Vec<(Cell, Cell)>> {
        let (mark, boundary): (*mut Cell, _) = (self.newest_choice().get(choice::TRAIL), self.boundary());
        let (mut changes, mut seen) = (Vec::new(), rustc_hash::FxHashSet::default());
        // SAFETY: the trail above the mark holds whole entries, which name heap cells.
        unsafe {
            while self.tr != mark {
                let entry = *self.tr.sub(1);
                let (address, is_assigned) = (entry.address(), entry.0 & ASSIGNED != 0);
                self.tr = self.tr.sub(1 + usize::from(is_assigned));
                if address < boundary {
                    changes.extend(seen.insert(address).then_some((address, *address)));
                    *address = if is_assigned { *self.tr } else { entry };
                }
            }
        }
        self.pop_choice();
        let mut bindings = Vec::new();
        for (address, value) in changes.into_iter().rev() {
            // SAFETY: as above.
            match unsafe { *address } {
                old if old.0 == address as u64 => bindings.push((old, value)),
                old => self.assign(address, old, value)?,
            }
        }
        Ok(bindings)
    }
}
