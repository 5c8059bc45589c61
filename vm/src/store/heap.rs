//! Making terms on the heap, and walking lists. Nothing here collects: a full heap is a resource error.

use super::{Atom, Cell, Error, ErrorKind, Functor, Number, Result, Store, Tag};
use dashu_int::{IBig, Sign};
use wam_object::limits::MAX_FUNCTOR_ARITY;

/// A cell at the bottom of the heap, which the collector keeps and backtracking restores. Each starts as `[]`.
#[derive(Clone, Copy, Debug)]
pub enum Shared {
    /// The goals that `show_goal` and `show_term` have noted, newest first.
    Shown,
    /// The backtrackable global variables.
    Globals,
}

pub(super) const SHARED_CELLS: usize = Shared::Globals as usize + 1;

impl Store {
    pub(super) fn make_shared_cells(&mut self) {
        for _ in 0..SHARED_CELLS {
            // SAFETY: the heap's area is never this small.
            unsafe {
                *self.h = Cell::NIL;
                self.h = self.h.add(1);
            }
        }
    }

    pub fn shared(&self, which: Shared) -> Cell {
        // SAFETY: `make_shared_cells` set it.
        unsafe { *self.heap.base().add(which as usize) }
    }

    pub fn set_shared(&mut self, which: Shared, value: Cell) -> Result<()> {
        self.assign(self.heap.base().wrapping_add(which as usize), self.shared(which), value)
    }

    /// Takes `cells` cells, which the caller fills before anything points to them.
    #[inline(always)]
    pub(super) fn claim(&mut self, cells: usize) -> Result<*mut Cell> {
        let start = self.h;
        if (start as usize).saturating_add(cells.saturating_mul(size_of::<Cell>())) > self.heap_end as usize {
            self.find_room(cells)?;
        }
        self.h = start.wrapping_add(cells);
        Ok(start)
    }

    /// The stack or the database may have shrunk since the heap's end was set.
    #[cold]
    fn find_room(&mut self, cells: usize) -> Result<()> {
        self.shrink_stack();
        let room = (self.heap_end as usize).saturating_sub(self.h as usize) / size_of::<Cell>();
        if cells <= room { Ok(()) } else { Err(Error::memory()) }
    }

    /// The atom may be freed by a collection that finds it in no term.
    pub fn atom(&mut self, text: &str) -> Atom {
        let atom = self.atoms.intern(text);
        self.note_new_atom();
        atom
    }

    pub fn atom_cell(&mut self, text: &str) -> Cell {
        Cell::atom(self.atom(text))
    }

    #[inline]
    pub fn variable(&mut self) -> Result<Cell> {
        let address = self.claim(1)?;
        // SAFETY: the cell was just claimed.
        unsafe {
            *address = Cell::pointer(Tag::Ref, address);
            Ok(*address)
        }
    }

    /// A number for a variable, which rises with its place in the standard order. Collections change it.
    pub fn variable_number(&self, var: Cell) -> usize {
        (var.deref().address() as usize - self.heap.base() as usize) / size_of::<Cell>()
    }

    #[inline]
    pub fn float(&mut self, value: f64) -> Result<Cell> {
        self.boxed(Tag::Float, Cell::FLOAT_HEADER, &[value.to_bits()])
    }

    #[inline]
    pub fn integer(&mut self, value: i64) -> Result<Cell> {
        Cell::try_int(value).map_or_else(|| self.big_integer(&value.into()), Ok)
    }

    pub fn big_integer(&mut self, value: &IBig) -> Result<Cell> {
        if let Some(small) = i64::try_from(value).ok().and_then(Cell::try_int) {
            return Ok(small);
        }
        let (sign, words) = value.as_sign_words();
        u32::try_from(words.len()).map_err(|_| Error::memory())?;
        self.boxed(Tag::Big, Cell::blob_header(words.len(), sign == Sign::Negative), words)
    }

    #[inline]
    pub fn number(&mut self, number: &Number) -> Result<Cell> {
        match number {
            Number::Int(value) => self.integer(*value),
            Number::Float(value) => self.float(*value),
            Number::Big(value) => self.big_integer(value),
        }
    }

    #[inline(always)]
    fn boxed(&mut self, tag: Tag, header: Cell, words: &[u64]) -> Result<Cell> {
        let address = self.claim(1 + words.len())?;
        // SAFETY: the cells were just claimed.
        unsafe {
            *address = header;
            address.add(1).cast::<u64>().copy_from_nonoverlapping(words.as_ptr(), words.len());
            Ok(Cell::pointer(tag, address))
        }
    }

    /// An atom if there are no arguments, and a list cell for `'.'/2`.
    #[inline]
    pub fn compound(&mut self, name: Atom, arguments: &[Cell]) -> Result<Cell> {
        self.compound_with(name, arguments.len(), |index| Some(arguments[index]))
    }

    /// The same, asking for each argument by its index. None stands for a new variable.
    #[inline]
    pub fn compound_with(
        &mut self,
        name: Atom,
        arity: usize,
        mut argument: impl FnMut(usize) -> Option<Cell>,
    ) -> Result<Cell> {
        if arity == 0 {
            return Ok(Cell::atom(name));
        }
        if arity > MAX_FUNCTOR_ARITY as usize {
            return Err(ErrorKind::Representation("max_arity").into());
        }
        let functor = Functor::new(name, arity);
        let (tag, header) = if functor == Functor::LIST { (Tag::List, 0) } else { (Tag::Struct, 1) };
        let start = self.claim(header + arity)?;
        // SAFETY: the cells were just claimed. A list's head overwrites the functor.
        unsafe {
            *start = functor.cell();
            for index in 0..arity {
                let address = start.add(header + index);
                *address = argument(index).unwrap_or(Cell::pointer(Tag::Ref, address));
            }
            Ok(Cell::pointer(tag, start))
        }
    }

    /// A compound whose name is not among the known atoms.
    pub fn named(&mut self, name: &str, arguments: &[Cell]) -> Result<Cell> {
        let name = self.atom(name);
        self.compound(name, arguments)
    }

    /// `Name/Arity`.
    pub fn indicator(&mut self, functor: Functor) -> Result<Cell> {
        self.compound(Atom::SLASH, &[Cell::atom(functor.name()), Cell::int(functor.arity() as i64)])
    }

    /// The list of `items`, ending in `tail`.
    #[inline]
    pub fn list(&mut self, items: impl IntoIterator<Item = Cell>, tail: Cell) -> Result<Cell> {
        let start = self.h;
        // SAFETY: each pair is claimed right after the one before, as `items` has no access to the store.
        unsafe {
            for item in items {
                let pair = self.claim(2)?;
                *pair = item;
                *pair.add(1) = Cell::pointer(Tag::List, pair.add(2));
            }
            if self.h == start {
                return Ok(tail);
            }
            *self.h.sub(1) = tail;
            Ok(Cell::pointer(Tag::List, start))
        }
    }
}

/// Yields a list's elements, not dereferenced. On a cyclic list it stops, with a list cell as the tail.
#[derive(Clone, Debug)]
pub struct ListWalk {
    rest: Cell,
    /// Brent's cycle detection: a cell passed earlier, replaced whenever `steps` is a power of two.
    landmark: Cell,
    steps: usize,
}

impl ListWalk {
    pub fn new(list: Cell) -> ListWalk {
        ListWalk { rest: list.deref(), landmark: Cell::NIL, steps: 0 }
    }

    /// What has not been yielded, dereferenced: at the end, `[]` for a list and a variable for a partial list.
    pub fn tail(&self) -> Cell {
        self.rest
    }
}

impl Iterator for ListWalk {
    type Item = Cell;

    #[inline]
    fn next(&mut self) -> Option<Cell> {
        if self.rest.tag() != Tag::List || self.rest == self.landmark {
            return None;
        }
        self.steps += 1;
        if self.steps.is_power_of_two() {
            self.landmark = self.rest;
        }
        let [head, tail] = self.rest.unpack(Atom::DOT)?;
        self.rest = tail.deref();
        Some(head)
    }
}
