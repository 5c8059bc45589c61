//! The heap collector: it marks from the live registers and slots, then slides cells down, which keeps their order.

use super::frames::field;
use super::heap::SHARED_CELLS;
use super::site::set_bits;
use super::trail::ASSIGNED;
use super::{Cell, Choice, Code, Result, Site, SiteKind, Store, Tag, UnitId, choice, frame};
use rustc_hash::FxHashSet;

/// A reference to an address that is never mapped.
const POISON: u64 = 0xde8;

/// One bit for each cell of an area.
struct Marks {
    base: *mut Cell,
    end: *mut Cell,
    words: Vec<u64>,
}

impl Marks {
    fn new(base: *mut Cell, bytes: usize) -> Marks {
        Marks { base, end: base.wrapping_byte_add(bytes), words: vec![0; bytes / size_of::<Cell>() / 64 + 1] }
    }

    #[inline(always)]
    fn position(&self, address: *mut Cell) -> (usize, u64) {
        let index = (address as usize - self.base as usize) / size_of::<Cell>();
        (index / 64, 1 << (index % 64))
    }

    /// Returns whether the cell was unmarked.
    #[inline(always)]
    fn mark(&mut self, address: *mut Cell) -> bool {
        let (word, bit) = self.position(address);
        let was_clear = self.words[word] & bit == 0;
        self.words[word] |= bit;
        was_clear
    }

    /// Whether a pointer leads into the area, and to what its tag says. Debug builds ask it of each live one.
    fn is_sound(&self, pointer: Cell) -> bool {
        // SAFETY: the address is read only once it is known to lie in the area.
        let target = || unsafe { *pointer.address() };
        (self.base..self.end).contains(&pointer.address())
            && match pointer.tag() {
                Tag::Struct => target().tag() == Tag::Header && target().raw_words().is_none(),
                Tag::Float => target() == Cell::FLOAT_HEADER,
                Tag::Big => target().raw_words().is_some(),
                _ => {
                    target().raw_words().is_none()
                        && (target().tag() != Tag::Header || target().header_functor().arity() == 0)
                }
            }
    }

    fn has(&self, address: *mut Cell) -> bool {
        let (word, bit) = self.position(address);
        self.words[word] & bit != 0
    }

    fn marked(&self) -> impl Iterator<Item = *mut Cell> {
        let cells =
            self.words.iter().enumerate().flat_map(|(index, &word)| set_bits(word).map(move |bit| index * 64 + bit));
        cells.map(|cell| self.base.wrapping_add(cell))
    }
}

/// Where each marked cell goes: to the place of its rank among them.
struct Forwarding {
    marks: Marks,
    ranks: Vec<usize>,
}

impl Forwarding {
    fn new(marks: Marks) -> Forwarding {
        let count = |total: &mut usize, word: &u64| Some(std::mem::replace(total, *total + word.count_ones() as usize));
        Forwarding { ranks: marks.words.iter().scan(0, count).collect(), marks }
    }

    #[inline(always)]
    fn address(&self, old: *mut Cell) -> *mut Cell {
        let (word, bit) = self.marks.position(old);
        self.marks.base.wrapping_add(self.ranks[word] + (self.marks.words[word] & (bit - 1)).count_ones() as usize)
    }

    #[inline(always)]
    fn cell(&self, old: Cell) -> Cell {
        if old.is_pointer() { Cell(self.address(old.address()) as u64 + old.tag() as u64) } else { old }
    }
}

struct Marker {
    heap: Marks,
    /// The stack cells that hold live terms.
    roots: Marks,
    /// The environments whose callers have been visited.
    frames: Marks,
    pending: Vec<Cell>,
    units: FxHashSet<UnitId>,
}

impl Marker {
    /// # Safety
    /// `term` is valid.
    unsafe fn mark(&mut self, term: Cell) {
        let mut next = Some(term).filter(|term| term.is_pointer());
        while let Some(cell) = next.take().or_else(|| self.pending.pop()) {
            let target = cell.address();
            debug_assert!(self.heap.is_sound(cell), "{cell:x?} does not point to a term of its kind");
            // SAFETY: a pointer's tag says what lies at its target.
            unsafe {
                let cells = match cell.tag() {
                    Tag::Ref => 0..1,
                    Tag::List => 0..2,
                    _ if !self.heap.mark(target) => continue,
                    Tag::Struct => 1..1 + (*target).header_functor().arity(),
                    _ => {
                        (1..cell.blob().len()).for_each(|word| _ = self.heap.mark(target.add(word)));
                        continue;
                    }
                };
                // The first argument goes first, so that a long list leaves one cell pending.
                for address in cells.rev().map(|index| target.add(index)) {
                    if self.heap.mark(address) && (*address).is_pointer() {
                        self.pending.extend(next.replace(*address));
                    }
                }
            }
        }
    }

    /// # Safety
    /// `address` is a stack cell that holds a valid term.
    unsafe fn mark_root(&mut self, address: *mut Cell) {
        if self.roots.mark(address) {
            // SAFETY: the caller's promise.
            unsafe { self.mark(*address) }
        }
    }

    /// # Safety
    /// `site` describes the state that `e` and `cp` belong to.
    unsafe fn mark_callers(&mut self, site: &Site, e: *mut Cell, cp: Code) {
        for (site, e) in Store::chain(site, e, cp) {
            if site.unit != UnitId::default() {
                self.units.insert(site.unit);
            }
            if let Some(slots) = &site.frame {
                // SAFETY: a site's slots were set before it was reached (V033), and are not written again (V034).
                slots.iter().for_each(|slot| unsafe { self.mark_root(field(e, frame::slot(slot))) });
                if !self.frames.mark(e) {
                    break;
                }
            }
        }
    }
}

impl Store {
    /// Collects the heap at `site`, to make room for `cells`. Returns the units of code that the stack refers to.
    ///
    /// With `sweep_atoms`, it also frees the atoms that neither a live term mentions nor the caller has marked.
    pub fn collect(&mut self, site: &Site, sweep_atoms: bool, cells: usize) -> (FxHashSet<UnitId>, Result<()>) {
        let before = self.heap_bytes();
        let mut choices: Vec<Choice> = self.choices().collect();
        choices.reverse();
        self.suspend(site);
        // SAFETY: sites name exactly the cells that hold terms.
        let units = unsafe {
            let Marker { heap, roots, units, .. } = self.mark_live(&choices);
            let forwarding = Forwarding::new(heap);
            self.compact_trail(&choices, &forwarding, sweep_atoms);
            let held = self.suspended.iter_mut().flat_map(|state| &mut state.registers).map(std::ptr::from_mut);
            for root in roots.marked().chain(held) {
                *root = forwarding.cell(*root);
                (*root).mentioned_atom().filter(|_| sweep_atoms).into_iter().for_each(|atom| self.atoms.mark(atom));
            }
            choices.iter().for_each(|choice| choice.set(choice::HEAP, forwarding.address(choice.get(choice::HEAP))));
            self.slide(&forwarding, sweep_atoms);
            units
        };
        self.resume();
        if sweep_atoms {
            self.atoms.sweep();
        }
        (units, self.plan_after_collection(before - self.heap_bytes(), sweep_atoms, cells))
    }

    /// # Safety
    /// The sites on the stack name exactly the cells that hold terms.
    unsafe fn mark_live(&mut self, choices: &[Choice]) -> Marker {
        let stack = || Marks::new(self.stack.base(), self.stack_bytes());
        let heap = Marks::new(self.heap.base(), self.heap_bytes());
        let mut marker =
            Marker { heap, roots: stack(), frames: stack(), pending: Vec::new(), units: Default::default() };
        // SAFETY: as in `collect`.
        unsafe {
            (0..SHARED_CELLS).for_each(|index| marker.mark(Cell::pointer(Tag::Ref, self.heap.base().add(index))));
            for state in &self.suspended {
                state.registers.iter().for_each(|&cell| marker.mark(cell));
                marker.mark_callers(&*state.site, state.e, state.cp);
            }
            for choice in choices.iter().filter(|choice| choice.site().kind != SiteKind::Spent) {
                let site = choice.site();
                (0..site.registers.len()).for_each(|index| marker.mark_root(field(choice.0, choice::saved(index))));
                marker.mark_callers(site, choice.get(choice::FRAME), choice.get(choice::RETURN));
            }
            for (index, choice) in choices.iter().enumerate() {
                let entries = needed_entries(*choice, self.trail_end(choices, index));
                entries.into_iter().filter_map(|(_, old)| old).for_each(|old| marker.mark(old));
            }
        }
        marker
    }

    /// Where the trail entries of `choices[index]` end.
    fn trail_end(&self, choices: &[Choice], index: usize) -> *mut Cell {
        choices.get(index + 1).map_or(self.tr, |newer| newer.get(choice::TRAIL))
    }

    /// # Safety
    /// `choices` are all the choice points, oldest first, and `forwarding` comes from marking them.
    unsafe fn compact_trail(&mut self, choices: &[Choice], forwarding: &Forwarding, mark_atoms: bool) {
        let mut top = self.trail.base();
        for (index, choice) in choices.iter().enumerate() {
            // SAFETY: entries are read before any is written, and fewer are written than read.
            unsafe {
                let entries = needed_entries(*choice, self.trail_end(choices, index));
                choice.set(choice::TRAIL, top);
                for (address, old) in entries.into_iter().filter(|&(address, _)| forwarding.marks.has(address)) {
                    if let Some(old) = old {
                        old.mentioned_atom().filter(|_| mark_atoms).into_iter().for_each(|atom| self.atoms.mark(atom));
                        *top = forwarding.cell(old);
                        top = top.add(1);
                    }
                    *top = Cell(forwarding.address(address) as u64 + if old.is_some() { ASSIGNED } else { 0 });
                    top = top.add(1);
                }
            }
        }
        self.tr = top;
    }

    /// # Safety
    /// `forwarding` has a mark for every cell that a marked one points to.
    unsafe fn slide(&mut self, forwarding: &Forwarding, mark_atoms: bool) {
        let (mut top, mut raw) = (self.heap.base(), 0);
        // SAFETY: marked cells are on the heap, and none moves up.
        forwarding.marks.marked().for_each(|address| unsafe {
            let cell = *address;
            *top = if raw > 0 {
                raw -= 1;
                cell
            } else {
                raw = cell.raw_words().unwrap_or(0);
                if mark_atoms && let Some(atom) = cell.mentioned_atom() {
                    self.atoms.mark(atom);
                }
                forwarding.cell(cell)
            };
            top = top.add(1);
        });
        if cfg!(debug_assertions) {
            // SAFETY: these cells were below the top. Whatever still uses one now faults at once.
            unsafe { std::slice::from_raw_parts_mut(top, self.h.offset_from_unsigned(top)) }.fill(Cell(POISON));
        }
        self.h = top;
    }
}

/// The entries from `choice`'s mark up to `end` that backtracking to it needs, oldest first: those for cells older
/// than it, and of several assignments to one cell only the first.
///
/// # Safety
/// `end` is the next choice point's mark, or the top of the trail.
unsafe fn needed_entries(choice: Choice, end: *mut Cell) -> Vec<(*mut Cell, Option<Cell>)> {
    let (start, boundary): (*mut Cell, *mut Cell) = (choice.get(choice::TRAIL), choice.get(choice::HEAP));
    let (mut entries, mut top) = (Vec::new(), end);
    // SAFETY: the range holds whole entries.
    unsafe {
        while top != start {
            let entry = *top.sub(1);
            let old = (entry.0 & ASSIGNED != 0).then(|| *top.sub(2));
            top = top.sub(1 + usize::from(old.is_some()));
            if entry.address() < boundary {
                entries.push((entry.address(), old));
            }
        }
    }
    entries.reverse();
    let mut assigned = FxHashSet::default();
    entries.retain(|&(address, old)| old.is_none() || assigned.insert(address));
    entries
}
