//! Variables: whose they are, binding them for good or on condition, and who waits for them.
//!
//! A variable gets a record once something waits for it, or once its box is left. Any other belongs to the deepest
//! running box that was entered before the variable was made.

use super::Worker;
use super::tree::{Field, Kind, Node, State};
use crate::store::{Atom, Cell, FIRST_ANNOTATION, ListWalk, Result, Tag};
use rustc_hash::FxHashSet;

/// The fields of a record.
pub(super) const VARIABLE: Field = Field(FIRST_ANNOTATION - 1);
/// Records outlive a call from WAM code, and mean nothing under another top box.
const TOP: Field = Field(FIRST_ANNOTATION);
/// `[]` once the variable is bound for good.
pub(super) const HOME: Field = Field(FIRST_ANNOTATION + 1);
/// A bag.
const WAITERS: Field = Field(FIRST_ANNOTATION + 2);

impl Worker<'_> {
    pub(super) fn record(&self, variable: Cell) -> Option<Node> {
        self.machine.store.annotation(variable).and_then(Node::of).filter(|record| record.get(TOP) == self.top.cell())
    }

    pub(super) fn home(&self, variable: Cell) -> Node {
        self.record(variable).and_then(|record| record.node(HOME)).unwrap_or_else(|| {
            let mut running = std::iter::successors(Some(self.current), |inner| inner.parent());
            running.find(|candidate| candidate.mark() <= variable.bits()).unwrap_or(self.top)
        })
    }

    /// The record of a new variable.
    pub(super) fn new_record(&mut self, home: Node) -> Result<Node> {
        let fields = [self.top.cell(), home.cell(), Cell::NIL, Node::EMPTY_BAG_ALLOWANCE];
        Ok(Node::new(self.machine.store.annotated_variable(fields)?))
    }

    /// Keeps a record from the collector for as long as its variable could be mistaken for another box's.
    pub(super) fn keep_record(&mut self, record: Node, home: Node) -> Result<()> {
        let running = std::iter::successors(Some(self.current), |inner| inner.parent());
        let keeper = if home == self.top { running.take_while(|&inner| inner != self.top).last() } else { Some(home) };
        keeper.map_or(Ok(()), |keeper| self.add_to_bag(keeper, Field::LOCALS, record, |old| old.node(HOME).is_some()))
    }

    /// The record of an unbound variable, which moves next to a new one if it has none.
    pub(super) fn ensure_record(&mut self, variable: Cell) -> Result<Node> {
        if let Some(record) = self.record(variable) {
            return Ok(record);
        }
        let home = self.home(variable);
        let record = self.new_record(home)?;
        self.machine.store.bind_variable(variable, record.get(VARIABLE));
        self.keep_record(record, home).map(|()| record)
    }

    pub(super) fn add_waiter(&mut self, record: Node, waiter: Node) -> Result<()> {
        self.add_to_bag(record, WAITERS, waiter, |old| old.state() != State::Dead)
    }

    /// Makes `waiter` wait for the awaited variables. The boxes between it and their homes are no longer stable.
    pub(super) fn wait(&mut self, waiter: Node) -> Result<()> {
        // An and-box that is left again is still among the waiters of the variables that it waited for before.
        let earlier: FxHashSet<Cell> = ListWalk::new(waiter.get(Field::WAITS)).collect();
        let mut awaited = std::mem::take(&mut self.awaited);
        awaited.sort_unstable_by_key(|variable| variable.bits());
        awaited.dedup();
        let mut records = Cell::NIL;
        for variable in awaited.drain(..).rev().map(Cell::deref).filter(|variable| variable.tag() == Tag::Ref) {
            let record = self.ensure_record(variable)?;
            if !earlier.contains(&record.cell()) {
                self.add_waiter(record, waiter)?;
            }
            records = self.machine.store.compound(Atom::DOT, &[record.cell(), records])?;
            let depth = record.node(HOME).map_or(0, Node::depth);
            let mut inner = if waiter.kind() == Kind::And { waiter } else { self.current };
            while inner.depth() > depth {
                self.put(inner, Field::IS_UNSTABLE, Cell::int(1))?;
                inner = inner.parent().unwrap_or(self.top);
            }
        }
        self.awaited = awaited;
        self.put(waiter, Field::WAITS, records)
    }

    /// `variable` is dereferenced and unbound, and `value` is dereferenced and something else.
    #[inline(always)]
    pub(super) fn bind(&mut self, variable: Cell, value: Cell) -> Result<()> {
        if variable.bits() >= self.mark && self.machine.store.annotation(variable).is_none() {
            self.machine.store.bind_variable(variable, value);
            return Ok(());
        }
        self.bind_watched(variable, value)
    }

    #[inline(never)]
    fn bind_watched(&mut self, variable: Cell, value: Cell) -> Result<()> {
        self.machine.store.bind_revocably(variable, value)?;
        if self.probe.is_running {
            self.probe.bound.push(variable);
            return Ok(());
        }
        self.adopt_binding(variable)
    }

    /// Makes the binding that `variable` has a binding of the current box, and wakes those who can see it.
    pub(super) fn adopt_binding(&mut self, variable: Cell) -> Result<()> {
        let (current, record) = (self.current, self.record(variable));
        let is_final = self.home(variable) == current;
        if !is_final {
            self.push(current, Field::BINDINGS, variable)?;
        }
        let Some(record) = record.filter(|_| is_final || !current.is_solved()) else { return Ok(()) };
        // The newest waiter is first, so the oldest ends up on top.
        for waiter in record.list(WAITERS) {
            if is_final || std::iter::successors(waiter.owner(), |node| node.owner()).any(|node| node == current) {
                self.wake(waiter)?;
            }
        }
        if is_final {
            self.put(record, WAITERS, Cell::NIL)?;
            self.put(record, HOME, Cell::NIL)?;
        }
        Ok(())
    }

    /// The more local variable is bound, and of two with one home, one that nothing waits for.
    fn bind_variables(&mut self, left: Cell, right: Cell) -> Result<()> {
        let rank = |variable: Cell| match self.machine.store.annotation(variable) {
            None if variable.bits() >= self.mark => (i64::MAX, true, variable.bits()),
            record => (self.home(variable).depth(), record.is_none(), variable.bits()),
        };
        if rank(left) > rank(right) { self.bind(left, right) } else { self.bind(right, left) }
    }

    #[inline(always)]
    pub(super) fn unify_constant(&mut self, term: Cell, value: Cell) -> Result<bool> {
        let term = term.deref();
        if term.tag() == Tag::Ref { self.bind(term, value).map(|()| true) } else { Ok(term == value) }
    }

    #[inline(always)]
    pub(super) fn unify(&mut self, left: Cell, right: Cell) -> Result<bool> {
        let (left, right) = (left.deref(), right.deref());
        match (left.tag(), right.tag()) {
            _ if left == right => {}
            (Tag::Ref, Tag::Ref) => self.bind_variables(left, right)?,
            (Tag::Ref, _) => self.bind(left, right)?,
            (_, Tag::Ref) => self.bind(right, left)?,
            (one, other) if one != other || !left.is_pointer() => return Ok(false),
            _ => return self.walk_pairs(left, right, |worker, left, right| worker.unify(left, right)),
        }
        Ok(true)
    }

    /// Walks two terms in step, even cyclic ones, while they agree. `on_variable` judges where either is a variable.
    #[inline(never)]
    pub(super) fn walk_pairs(
        &mut self,
        left: Cell,
        right: Cell,
        on_variable: fn(&mut Self, Cell, Cell) -> Result<bool>,
    ) -> Result<bool> {
        // A walk that is longer than the heap has met some term twice, and starts to remember.
        let (mut trusted, mut seen) = (self.machine.store.heap_bytes() / size_of::<Cell>(), FxHashSet::default());
        self.pairs.clear();
        self.pairs.push((left, right));
        while let Some((left, right)) = self.pairs.pop() {
            let (left, right) = (left.deref(), right.deref());
            let agree = match (left.as_compound(), right.as_compound()) {
                _ if left.tag() == Tag::Ref || right.tag() == Tag::Ref => on_variable(self, left, right)?,
                _ if left == right => true,
                (Some(one), Some(other)) if one.functor == other.functor && !is_object(one.name()) => {
                    trusted = trusted.saturating_sub(one.arity());
                    if trusted > 0 || seen.insert((left, right)) {
                        self.machine.store.check_room(size_of::<(Cell, Cell)>() * seen.len())?;
                        self.pairs.extend(one.args().zip(other.args()).rev());
                    }
                    true
                }
                (None, None) => self.machine.store.compare(left, right).is_eq(),
                _ => false,
            };
            if !agree {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// A port or a collector equals only itself. Its arguments are a variable that tells its home, and its state.
pub(super) fn is_object(name: Atom) -> bool {
    name == Atom::PORT || name == Atom::COLLECTOR
}
