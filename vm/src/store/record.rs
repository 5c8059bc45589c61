//! Copying terms: within the heap, and into records, which outlast backtracking and collection.

use super::{Atoms, Cell, Error, Key, Result, Store, Tag, walk};

/// The cells that copying moves at once.
const SHORT: usize = 4;

/// One or more terms, with the variables that they share, as a block of cells whose pointers count from its start.
#[derive(Clone, Debug, Default)]
pub struct Record {
    /// The roots come first.
    cells: Box<[Cell]>,
}

/// Copies cells from `source` to `target`, adding `shift` to each pointer.
///
/// # Safety
/// `source` holds whole terms, and `target` has room for them.
#[inline]
pub(super) unsafe fn relocate(source: &[Cell], target: *mut Cell, shift: u64) {
    let mut raw = 0;
    for (index, &cell) in source.iter().enumerate() {
        let moved = if raw > 0 {
            raw -= 1;
            cell
        } else {
            raw = cell.raw_words().unwrap_or(0);
            Cell(cell.0.wrapping_add(if cell.is_pointer() { shift } else { 0 }))
        };
        // SAFETY: the caller's promise.
        unsafe { *target.add(index) = moved };
    }
}

impl Record {
    pub fn of_atom(atom: super::Atom) -> Record {
        Record { cells: Box::new([Cell::atom(atom)]) }
    }

    /// The memory that it holds.
    pub fn bytes(&self) -> usize {
        size_of_val(&*self.cells) + size_of::<Record>()
    }

    /// The index key of a root.
    #[inline]
    pub fn key(&self, root: usize) -> Option<Key> {
        let cell = self.cells[root];
        // SAFETY: a pointer in a record is an offset into it.
        unsafe { Key::of(cell, self.cells.as_ptr().wrapping_byte_add(cell.address() as usize)) }
    }

    /// As [`Cell::deep_key`], for a root.
    pub fn deep_key(&self, root: usize) -> Option<Key> {
        // SAFETY: as in `key`. A reference in a record is an unbound variable.
        unsafe { Key::deep(self.cells[root], self.cells.as_ptr() as usize, |cell| cell) }
    }

    /// A root that is an atom or a small integer, and so needs no copy.
    #[inline]
    pub fn immediate(&self, root: usize) -> Option<Cell> {
        Some(self.cells[root]).filter(|cell| !cell.is_pointer())
    }

    pub fn mark_atoms(&self, atoms: &mut Atoms) {
        mark_atoms(&self.cells, atoms);
    }
}

pub(super) fn mark_atoms(cells: &[Cell], atoms: &mut Atoms) {
    let mut cells = cells.iter();
    while let Some(cell) = cells.next() {
        if let Some(words) = cell.raw_words() {
            cells.nth(words - 1);
        }
        cell.mentioned_atom().into_iter().for_each(|atom| atoms.mark(atom));
    }
}

impl Store {
    /// A copy with new variables.
    pub fn copy(&mut self, term: Cell) -> Result<Cell> {
        let term = term.deref();
        // SAFETY: the root is the first cell of the copy.
        if term.is_pointer() { self.copy_roots(&[term]).map(|start| unsafe { *start }) } else { Ok(term) }
    }

    /// The caller charges for the record, if it keeps it.
    pub fn record(&mut self, roots: &[Cell]) -> Result<Record> {
        let start = self.copy_roots(roots)?;
        // SAFETY: the copy fills the heap from `start`, and `relocate` sets every cell of the box.
        let cells = unsafe {
            let copy = std::slice::from_raw_parts(start, self.h.offset_from_unsigned(start));
            let mut cells = Box::<[Cell]>::new_uninit_slice(copy.len());
            relocate(copy, cells.as_mut_ptr().cast(), (start as u64).wrapping_neg());
            cells.assume_init()
        };
        self.h = start;
        Ok(Record { cells })
    }

    /// Copies a record to the heap. The function gives the copy of each root.
    #[inline]
    pub fn instantiate(&mut self, record: &Record) -> Result<impl Fn(usize) -> Cell + use<>> {
        let length = record.cells.len();
        let start = self.claim(length)?;
        // SAFETY: the cells were just claimed.
        unsafe { relocate(&record.cells, start, start as u64) };
        Ok(move |root| {
            assert!(root < length);
            // SAFETY: the cell lies in the copy.
            unsafe { *start.add(root) }
        })
    }

    /// Puts copies of `roots` at the top of the heap, followed by all that they point to.
    #[inline]
    pub(super) fn copy_roots(&mut self, roots: &[Cell]) -> Result<*mut Cell> {
        let (start, mark) = (self.claim(roots.len())?, self.tr);
        // SAFETY: the cells were just claimed.
        let copied = unsafe {
            roots.iter().enumerate().for_each(|(index, &root)| *start.add(index) = root);
            self.copy_reachable(start, roots)
        };
        self.undo_to(mark);
        copied.inspect_err(|_| self.h = start).map(|()| start)
    }

    /// Cheney's scan. Each variable met is bound to its copy and trailed.
    ///
    /// Only shared parts and cycles can make a copy outgrow the heap below it, so cycles are looked for just then.
    ///
    /// # Safety
    /// The cells from `start` to `h` hold terms, and nothing points to them.
    unsafe fn copy_reachable(&mut self, start: *mut Cell, roots: &[Cell]) -> Result<()> {
        let (mut scan, mut top) = (start, self.h);
        let mut limit = self.heap_end.min(top.wrapping_byte_add(self.heap_bytes()));
        // SAFETY: `scan` trails `top`, and cells are written only below the heap's end, or a few into its margin.
        unsafe {
            while scan < top {
                let (here, mut cell) = (scan, *scan);
                scan = scan.add(1);
                if cell.tag() == Tag::Ref {
                    cell = cell.deref();
                    if cell.tag() == Tag::Ref && cell.untagged(Tag::Ref) < start {
                        let copy = Cell::pointer(Tag::Ref, here);
                        self.bind(cell, copy, start);
                        cell = copy;
                    }
                    *here = cell;
                    if cell.tag() == Tag::Ref {
                        continue;
                    }
                }
                if !cell.is_pointer() {
                    if let Some(words) = cell.raw_words() {
                        std::hint::cold_path();
                        scan = scan.add(words);
                    }
                    continue;
                }
                let source = cell.address();
                let length = match cell.tag() {
                    Tag::Struct => 1 + (*source).header_functor().arity(),
                    Tag::List => 2,
                    _ => cell.blob().len(),
                };
                if top.wrapping_add(length) > limit {
                    std::hint::cold_path();
                    limit = self.room_for_large_copy(roots, top, length)?;
                }
                // Most things are this short. The heap has a margin, so a few cells too many do no harm.
                top.cast::<[Cell; SHORT]>().write(source.cast::<[Cell; SHORT]>().read());
                if length > SHORT {
                    top.add(SHORT).copy_from_nonoverlapping(source.add(SHORT), length - SHORT);
                }
                *here = Cell::pointer(cell.tag(), top);
                top = top.add(length);
            }
        }
        self.h = top;
        Ok(())
    }

    /// The end of the heap, if `roots` have no cycle and `length` more cells fit at `top`.
    #[inline(never)]
    fn room_for_large_copy(&mut self, roots: &[Cell], top: *mut Cell, length: usize) -> Result<*mut Cell> {
        for &root in roots {
            if !walk::is_acyclic(self, root)? {
                return Err(Error::cyclic());
            }
        }
        self.h = top;
        self.claim(length).map(|_| self.heap_end)
    }
}
