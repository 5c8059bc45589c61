//! Unification, without recursion and without the occurs check. It ends on cyclic terms too.

use super::{Cell, Store, Tag};
use rustc_hash::FxHashMap;

/// Arguments of two terms that have yet to be paired.
#[derive(Clone, Copy)]
pub(super) struct Span {
    pub left: *const Cell,
    pub right: *const Cell,
    pub count: usize,
}

/// A walk over two terms that has met this many compounds starts to remember them, in case the terms are cyclic.
const TRUSTED_COMPOUNDS: usize = 1 << 16;

/// Notices when a walk over two terms comes back to a pair of compounds.
pub(super) struct CycleGuard {
    countdown: usize,
    /// Classes of compounds that have been paired, as trees. A set of pairs could grow as the square of the terms.
    seen: Option<FxHashMap<Cell, Cell>>,
}

impl CycleGuard {
    #[inline(always)]
    pub fn new() -> CycleGuard {
        CycleGuard { countdown: TRUSTED_COMPOUNDS, seen: None }
    }

    #[inline(always)]
    pub fn is_new(&mut self, left: Cell, right: Cell, store: &Store) -> bool {
        self.countdown -= 1;
        self.countdown > 0 || self.remember(left, right, store)
    }

    /// Large terms are mostly plain trees, so remembering waits until the walk is longer than two that fill the heap.
    #[cold]
    fn remember(&mut self, left: Cell, right: Cell, store: &Store) -> bool {
        let Some(seen) = &mut self.seen else {
            self.seen = Some(FxHashMap::default());
            self.countdown = store.heap_bytes() / size_of::<[Cell; 4]>() + 1;
            return true;
        };
        self.countdown = 1;
        let (left, right) = (root(seen, left), root(seen, right));
        left != right && seen.insert(left, right).is_none()
    }
}

/// Halves the path on its way.
fn root(parents: &mut FxHashMap<Cell, Cell>, mut member: Cell) -> Cell {
    while let Some(&parent) = parents.get(&member) {
        let Some(&above) = parents.get(&parent) else { return parent };
        parents.insert(member, above);
        member = above;
    }
    member
}

impl Store {
    /// On failure some bindings may remain, for backtracking to undo.
    #[inline]
    pub fn unify(&mut self, left: Cell, right: Cell) -> bool {
        self.unify_trailing(left, right, self.boundary())
    }

    /// On failure no binding remains.
    pub fn try_unify(&mut self, left: Cell, right: Cell) -> bool {
        let mark = self.tr;
        let unified = self.unify_trailing(left, right, self.h);
        if unified {
            // SAFETY: unification only binds.
            self.tr = unsafe { Store::tidy(self.tr, mark, self.boundary()) };
        } else {
            self.undo_to(mark);
        }
        unified
    }

    /// Runs `test`, which may bind variables and build terms, and then undoes all of that.
    pub fn tentatively<T>(&mut self, test: impl FnOnce(&mut Store) -> T) -> T {
        let (newest, boundary, mark, top) = (self.newest_choice(), self.boundary(), self.tr, self.h);
        newest.set(super::choice::HEAP, top);
        let outcome = test(self);
        self.undo_to(mark);
        self.h = top;
        newest.set(super::choice::HEAP, boundary);
        outcome
    }

    /// Unifies, trailing the variables below `boundary`.
    #[inline(always)]
    pub fn unify_trailing(&mut self, left: Cell, right: Cell, boundary: *mut Cell) -> bool {
        let (left, right) = (left.deref(), right.deref());
        self.unify_shallow(left, right, boundary).unwrap_or_else(|| self.unify_deep(left, right, boundary))
    }

    /// Settles every case of two dereferenced cells but that of two pointers of one kind.
    #[inline(always)]
    fn unify_shallow(&mut self, left: Cell, right: Cell, boundary: *mut Cell) -> Option<bool> {
        match (left.tag(), right.tag()) {
            _ if left == right => {}
            // The newer variable points to the older, which keeps their order.
            (Tag::Ref, Tag::Ref) if left.0 < right.0 => self.bind(right, left, boundary),
            (Tag::Ref, _) => self.bind(left, right, boundary),
            (_, Tag::Ref) => self.bind(right, left, boundary),
            (one, other) if one == other && left.is_pointer() => return None,
            _ => return Some(false),
        }
        Some(true)
    }

    /// Unifies two different dereferenced pointers with one tag, which is not `Ref`.
    #[inline(never)]
    pub fn unify_deep(&mut self, mut left: Cell, mut right: Cell, boundary: *mut Cell) -> bool {
        self.pending.clear();
        let mut guard = CycleGuard::new();
        let mut span = Span { left: std::ptr::null(), right: std::ptr::null(), count: 0 };
        // SAFETY: spans cover arguments of compounds on the heap.
        unsafe {
            loop {
                let inner = match left.tag() {
                    Tag::List => Span { left: left.untagged(Tag::List), right: right.untagged(Tag::List), count: 2 },
                    Tag::Struct => {
                        let (one, other) = (left.untagged(Tag::Struct), right.untagged(Tag::Struct));
                        if *one != *other {
                            return false;
                        }
                        Span { left: one.add(1), right: other.add(1), count: (*one).header_functor().arity() }
                    }
                    _ if left.blob() == right.blob() => Span { count: 0, ..span },
                    _ => return false,
                };
                if guard.is_new(left, right, self) {
                    if span.count > 0 {
                        self.pending.push(span);
                    }
                    span = inner;
                }
                loop {
                    if span.count == 0 {
                        let Some(outer) = self.pending.pop() else { return true };
                        span = outer;
                    }
                    (left, right) = ((*span.left).deref(), (*span.right).deref());
                    span = Span { left: span.left.add(1), right: span.right.add(1), count: span.count - 1 };
                    match self.unify_shallow(left, right, boundary) {
                        Some(true) => {}
                        Some(false) => return false,
                        None => break,
                    }
                }
            }
        }
    }
}
