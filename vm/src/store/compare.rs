//! The standard order of terms: variables by age, then floats, integers, atoms, and compounds by arity and name.

use super::unify::{CycleGuard, Span};
use super::{Atom, Cell, Compound, Functor, Store, Tag, View};
use std::cmp::Ordering;
use std::ops::ControlFlow;

/// Within this depth and this many compounds, comparing recurses and keeps no list of work.
const NEAR_DEPTH: usize = 24;
const NEAR_COMPOUNDS: usize = 1 << 12;

pub(super) fn rank(view: View) -> u8 {
    match view {
        View::Var => 0,
        View::Float(_) => 1,
        View::Int(_) | View::Big(_) => 2,
        View::Atom(_) => 3,
        View::Compound(_) => 4,
    }
}

impl Store {
    #[inline(always)]
    pub fn compare(&self, left: Cell, right: Cell) -> Ordering {
        let (left, right) = (left.deref(), right.deref());
        if left.tag() == Tag::Int && right.tag() == Tag::Int {
            return left.small_value().cmp(&right.small_value());
        }
        self.compare_near(left, right, NEAR_DEPTH, &mut { NEAR_COMPOUNDS })
            .unwrap_or_else(|| self.compare_far(left, right))
    }

    fn compare_atoms(&self, left: Atom, right: Atom) -> Ordering {
        if left == right { Ordering::Equal } else { self.atoms.text(left).cmp(self.atoms.text(right)) }
    }

    #[inline]
    pub(super) fn compare_functors(&self, left: Functor, right: Functor) -> Ordering {
        left.arity().cmp(&right.arity()).then_with(|| self.compare_atoms(left.name(), right.name()))
    }

    /// Compares two different dereferenced cells that are not both compounds.
    fn compare_simple(&self, left: Cell, right: Cell) -> Ordering {
        match (left.view(), right.view()) {
            (View::Atom(one), View::Atom(other)) => self.compare_atoms(one, other),
            (View::Var, View::Var) => left.0.cmp(&right.0),
            (View::Float(one), View::Float(other)) => one.total_cmp(&other),
            (View::Big(one), View::Big(other)) => one.value().cmp(&other.value()),
            (View::Big(big), View::Int(_)) => true.cmp(&big.is_negative()).then(Ordering::Less),
            (View::Int(_), View::Big(big)) => big.is_negative().cmp(&true).then(Ordering::Greater),
            (one, other) => rank(one).cmp(&rank(other)),
        }
    }

    /// Compares what lies near the top of two terms, where most differ. None if that does not settle it.
    #[inline]
    fn compare_near(&self, mut left: Cell, mut right: Cell, depth: usize, fuel: &mut usize) -> Option<Ordering> {
        loop {
            let (one, other) = match self.compare_tops(left, right) {
                ControlFlow::Break(order) => return Some(order),
                ControlFlow::Continue(compounds) => compounds,
            };
            let (last, depth) = (one.arity() - 1, depth.checked_sub(1)?);
            *fuel = fuel.checked_sub(1)?;
            for index in 0..last {
                let (left, right) = (one.arg(index).deref(), other.arg(index).deref());
                let order = match (left.tag(), right.tag()) {
                    _ if left == right => continue,
                    (Tag::Int, Tag::Int) => left.small_value().cmp(&right.small_value()),
                    _ => self.compare_near(left, right, depth, fuel)?,
                };
                if order.is_ne() {
                    return Some(order);
                }
            }
            (left, right) = (one.arg(last).deref(), other.arg(last).deref());
        }
    }

    /// The order of two dereferenced cells, unless they are different compounds with one functor.
    #[inline(always)]
    fn compare_tops(&self, left: Cell, right: Cell) -> ControlFlow<Ordering, (Compound, Compound)> {
        ControlFlow::Break(match (left.view(), right.view()) {
            _ if left == right => Ordering::Equal,
            (View::Int(one), View::Int(other)) => one.cmp(&other),
            (View::Compound(one), View::Compound(other)) if one.functor == other.functor => {
                return ControlFlow::Continue((one, other));
            }
            (View::Compound(one), View::Compound(other)) => self.compare_functors(one.functor, other.functor),
            _ => self.compare_simple(left, right),
        })
    }

    #[inline(never)]
    fn compare_far(&self, mut left: Cell, mut right: Cell) -> Ordering {
        let mut pending = Vec::<Span>::new();
        let mut guard = CycleGuard::new();
        loop {
            match self.compare_tops(left, right) {
                ControlFlow::Continue((one, other)) if guard.is_new(left, right, self) => {
                    pending.push(Span { left: one.arguments, right: other.arguments, count: one.arity() });
                }
                ControlFlow::Break(order) if order.is_ne() => return order,
                _ => {}
            }
            let Some(span) = pending.last_mut() else { return Ordering::Equal };
            // SAFETY: a pending span covers at least one more argument of two compounds.
            unsafe {
                (left, right) = ((*span.left).deref(), (*span.right).deref());
                *span = Span { left: span.left.add(1), right: span.right.add(1), count: span.count - 1 };
            }
            if span.count == 0 {
                pending.pop();
            }
        }
    }
}
