//! The standard order of terms: variables by age, then floats, integers, atoms, and compounds by arity and name.

use super::unify::{CycleGuard, Span};
use super::{Atom, Cell, Store, Tag, View};
use smallvec::SmallVec;
use std::cmp::Ordering;

fn rank(view: View) -> u8 {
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
        self.compare_any(left, right)
    }

    fn compare_atoms(&self, left: Atom, right: Atom) -> Ordering {
        if left == right { Ordering::Equal } else { self.atoms.text(left).cmp(self.atoms.text(right)) }
    }

    fn compare_any(&self, mut left: Cell, mut right: Cell) -> Ordering {
        let mut pending = SmallVec::<[Span; 8]>::new();
        let mut guard = CycleGuard::new();
        loop {
            let order = match (left.view(), right.view()) {
                _ if left == right => Ordering::Equal,
                (View::Var, View::Var) => left.0.cmp(&right.0),
                (View::Int(one), View::Int(other)) => one.cmp(&other),
                (View::Float(one), View::Float(other)) => one.total_cmp(&other),
                (View::Big(one), View::Big(other)) => one.value().cmp(&other.value()),
                (View::Big(big), View::Int(_)) => true.cmp(&big.is_negative()).then(Ordering::Less),
                (View::Int(_), View::Big(big)) => big.is_negative().cmp(&true).then(Ordering::Greater),
                (View::Atom(one), View::Atom(other)) => self.compare_atoms(one, other),
                (View::Compound(one), View::Compound(other)) => {
                    if one.functor == other.functor && guard.is_new(left, right, self) {
                        pending.push(Span { left: one.arguments, right: other.arguments, count: one.arity() });
                    }
                    one.arity().cmp(&other.arity()).then_with(|| self.compare_atoms(one.name(), other.name()))
                }
                (one, other) => rank(one).cmp(&rank(other)),
            };
            let Some(span) = pending.last_mut().filter(|_| order.is_eq()) else { return order };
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
