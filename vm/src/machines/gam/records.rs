//! Premises, continuations and choices, as heap terms: so they are collected, limited and undone like any other.
//!
//! A program can reach none of these terms, so each is read back as what it was stored as.

use super::unit::{Position, UnitId};
use crate::load::PredicateId;
use crate::store::{Atom, Cell, Functor, Result, Store};
use smallvec::SmallVec;
use wam_object::instr::Label;

type Cells = SmallVec<[Cell; 12]>;

/// A value that takes some cells of a record.
pub trait Field: Sized {
    fn put(self, cells: &mut Cells);

    fn take(cells: &mut impl Iterator<Item = Cell>) -> Option<Self>;

    fn store(self, store: &mut Store) -> Result<Cell> {
        let mut cells = Cells::new();
        self.put(&mut cells);
        store.compound(Atom::NIL, &cells)
    }

    /// None for `[]`, which ends each chain of records.
    fn load(record: Cell) -> Option<Self> {
        Self::take(&mut record.as_compound()?.args())
    }
}

/// Declares the types that fit one cell, with the ways there and back.
macro_rules! cells {
    ($($type:ty: |$value:pat_param| $put:expr, |$cell:ident| $take:expr;)*) => {$(
        impl Field for $type {
            #[inline]
            fn put(self, cells: &mut Cells) {
                let $value = self;
                cells.push($put);
            }

            #[inline]
            fn take(cells: &mut impl Iterator<Item = Cell>) -> Option<Self> {
                let $cell = cells.next()?;
                $take
            }
        }
    )*};
}

cells! {
    Cell: |cell| cell, |cell| Some(cell);
    Atom: |atom| Cell::atom(atom), |cell| cell.as_atom();
    usize: |count| Cell::int(count as i64), |cell| Some(cell.small_value() as usize);
    bool: |truth| Cell::int(truth.into()), |cell| Some(cell.small_value() != 0);
    Uses: |Uses(count)| Cell::int(count), |cell| Some(Uses(cell.small_value()));
    Label: |Label(number)| Cell::int(number.into()), |cell| Some(Label(cell.small_value() as u32));
    UnitId: |UnitId(number)| Cell::int(number.into()), |cell| Some(UnitId(cell.small_value() as u32));
    Option<PredicateId>:
        |id| id.map_or(Cell::NIL, |id| Cell::int(id.0.into())),
        |cell| Some(cell.as_int().map(|number| PredicateId(number as u32)));
}

/// Lays the fields of a struct out in order, and those of an enum after the number of the variant.
macro_rules! record {
    ($(#[$doc:meta])* struct $name:ident { $($(#[$field_doc:meta])* $field:ident: $type:ty,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy)]
        pub struct $name { $($(#[$field_doc])* pub $field: $type,)* }

        record!(impl $name { $($field),* });
    };
    (impl $name:ident { $($field:ident),* }) => {
        impl Field for $name {
            #[inline]
            fn put(self, cells: &mut Cells) {
                $(self.$field.put(cells);)*
            }

            #[inline]
            fn take(cells: &mut impl Iterator<Item = Cell>) -> Option<Self> {
                Some($name { $($field: Field::take(cells)?,)* })
            }
        }
    };
    ($(#[$doc:meta])* enum $name:ident {
        $($(#[$variant_doc:meta])* $variant:ident { $($field:ident: $type:ty),* } = $tag:literal,)*
    }) => {
        $(#[$doc])*
        pub enum $name { $($(#[$variant_doc])* $variant { $($field: $type),* },)* }

        impl Field for $name {
            #[inline]
            fn put(self, cells: &mut Cells) {
                match self {
                    $($name::$variant { $($field),* } => {
                        cells.push(Cell::int($tag));
                        $($field.put(cells);)*
                    })*
                }
            }

            #[inline]
            fn take(cells: &mut impl Iterator<Item = Cell>) -> Option<Self> {
                match cells.next()?.small_value() {
                    $($tag => Some($name::$variant { $($field: Field::take(cells)?),* }),)*
                    _ => None,
                }
            }
        }
    };
}

record!(impl Position { unit, label });

/// How often the left rule may still use a premise.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Uses(pub i64);

impl Uses {
    /// No rule sees a premise that has been counted down. One that starts at 0 is for the axiom.
    pub const SPENT: Uses = Uses(-1);

    pub fn after_one(self) -> Uses {
        if self.0 == 1 { Uses::SPENT } else { Uses(self.0 - 1) }
    }
}

record! {
    /// An assumption. It holds no arguments: its code builds or matches them.
    struct Premise {
        uses: Uses,
        name: Atom,
        arity: usize,
        code: Position,
        environment: Cell,
        /// The assumptions to its right.
        parent: Cell,
    }
}

impl Premise {
    pub fn functor(&self) -> Functor {
        Functor::new(self.name, self.arity)
    }

    /// Until backtracking.
    pub fn set_uses(store: &mut Store, record: Cell, Uses(count): Uses) -> Result<()> {
        record.as_compound().map_or(Ok(()), |record| store.assign_argument(record, 0, Cell::int(count)))
    }

    /// Each premise from `first` rightward, with its record.
    pub fn chain(first: Cell) -> impl Iterator<Item = (Cell, Premise)> {
        let load = |record| Some((record, Premise::load(record)?));
        std::iter::successors(load(first), move |(_, premise)| load(premise.parent))
    }
}

record! {
    /// A conclusion, or an assumption that is being unfolded.
    struct Goal {
        term: Cell,
        /// Where the code that states it belongs.
        module: Atom,
        /// None if the term was a variable in that code, so that its name must be looked up.
        predicate: Option<PredicateId>,
    }
}

record! {
    /// What is being proved, and what is to be done then.
    struct Sequent {
        premises: Cell,
        conclusion: Goal,
        /// A [`Continuation`], or `[]` to return to the caller of the GAM.
        next: Cell,
    }
}

record! {
    enum Continuation {
        /// The rest of a body.
        Right { code: Position, environment: Cell, premises: Cell, next: Cell } = 0,
        /// The rest of an assumed arrow.
        Left { code: Position, environment: Cell, sequent: Sequent } = 1,
        /// Another branch of the left rule.
        Rule { sequent: Sequent } = 2,
        /// Gives a premise back the use that the left rule took.
        Restore { premise: Cell, uses: Uses, next: Cell } = 3,
    }
}

record! {
    /// How far the left rule has come through the orders of a predicate.
    struct Unfolding {
        /// Whether an order of this plane has matched.
        has_matched: bool,
        unit: UnitId,
        plane: usize,
        order: usize,
        assumption: Cell,
    }
}

record! {
    /// What to try after a failure.
    enum Choice {
        /// Further clauses for the right rule.
        Clauses { alternative: Position, arguments: Cell, premises: Cell, next: Cell } = 0,
        /// The axiom on the premises from `cursor` on, and then the other rules.
        Axiom { cursor: Cell, sequent: Sequent } = 1,
        /// The left rule on the premises from `cursor` on.
        Left { cursor: Cell, sequent: Sequent } = 2,
        /// Further orders for one assumption.
        Orders { unfolding: Unfolding, sequent: Sequent } = 3,
    }
}

impl Choice {
    /// Sets `has_matched` in a record of `Orders`, so that backtracking leaves it set.
    pub fn note_match(store: &mut Store, record: Cell) {
        record.as_compound().into_iter().for_each(|record| store.overwrite_argument(record, 1, Cell::int(1)));
    }
}
