//! What a global variable or an array element holds, and how an assignment can be undone.
//!
//! Values lie outside the heap, and are charged while they last. An assignment that backtracking undoes is a term on
//! the heap, which hides the value for as long as it is there: see [`Link`].

use crate::store::{Atom, Atoms, Cell, Compound, Record, Result, Shared, Store};

#[derive(Default)]
pub enum Value {
    #[default]
    Unset,
    /// An atom or a small integer.
    Immediate(Cell),
    Term(Record),
    Array(Box<Array>),
    Linked(Box<Link>),
}

#[derive(Default)]
pub struct Array {
    pub elements: Vec<Value>,
    /// For an array that grows by itself, the term that describes a new element.
    pub filler: Option<Record>,
}

/// A place that has had an undoable assignment. Its row in the table at `Shared::Globals` is `Kind(Stamp, Height, Term)`.
pub struct Link {
    row: usize,
    /// Tells this place's assignments from those of earlier users of the row.
    stamp: Cell,
    /// What shows when they are all undone.
    hidden: Value,
    /// The arrays that they assigned. Only the first `Height` are still in force.
    arrays: Vec<Value>,
}

/// The kinds of row: a term that is read as it is, one that is read as a copy, and the last array in force.
pub const SHARED: Atom = Atom::EQUAL;
pub const COPIED: Atom = Atom::MINUS;
const ARRAY: Atom = Atom::STAR;

/// What a place holds at this moment.
pub enum Content<'a> {
    Value(&'a mut Value),
    Row(Compound),
}

/// Hands out the rows of the table.
#[derive(Default)]
pub struct Rows {
    count: usize,
    free: Vec<usize>,
    stamps: i64,
}

impl Link {
    fn assignment(&self, store: &Store) -> Option<Cell> {
        let table = store.shared(Shared::Globals).as_compound().filter(|table| self.row < table.arity())?;
        Some(table.arg(self.row)).filter(|row| row.as_compound().is_some_and(|row| row.arg(0) == self.stamp))
    }
}

fn height(row: Compound) -> usize {
    row.arg(1).small_value() as usize
}

impl Value {
    #[inline]
    pub fn of(store: &mut Store, term: Cell) -> Result<Value> {
        if !term.deref().is_pointer() {
            return Ok(Value::Immediate(term.deref()));
        }
        charged_record(store, term).map(Value::Term)
    }

    #[inline]
    pub fn content(&mut self, store: &Store) -> Content<'_> {
        let Value::Linked(link) = self else { return Content::Value(self) };
        match link.assignment(store).and_then(Cell::as_compound) {
            None => Content::Value(&mut link.hidden),
            Some(row) if row.name() == ARRAY => Content::Value(&mut link.arrays[height(row) - 1]),
            Some(row) => Content::Row(row),
        }
    }

    #[inline]
    pub fn array(&mut self, store: &Store) -> Option<&mut Array> {
        if let Content::Value(Value::Array(array)) = self.content(store) { Some(array) } else { None }
    }

    /// The value as a term, or None if it is unset. An array reads as `g_array(Elements)`.
    #[inline]
    pub fn read(&mut self, store: &mut Store) -> Result<Option<Cell>> {
        Ok(Some(match self.content(store) {
            Content::Value(Value::Immediate(cell)) => *cell,
            Content::Value(Value::Term(record)) => store.instantiate(record)?(0),
            Content::Value(Value::Array(array)) => array.read(store)?,
            Content::Value(Value::Unset | Value::Linked(_)) => return Ok(None),
            Content::Row(row) if row.name() == COPIED => store.copy(row.arg(2))?,
            Content::Row(row) => row.arg(2),
        }))
    }

    pub fn mark_atoms(&self, atoms: &mut Atoms) {
        match self {
            Value::Unset => {}
            Value::Immediate(cell) => cell.as_atom().into_iter().for_each(|atom| atoms.mark(atom)),
            Value::Term(record) => record.mark_atoms(atoms),
            Value::Array(array) => {
                array.filler.iter().for_each(|filler| filler.mark_atoms(atoms));
                array.elements.iter().for_each(|element| element.mark_atoms(atoms));
            }
            Value::Linked(link) => link.arrays.iter().chain([&link.hidden]).for_each(|value| value.mark_atoms(atoms)),
        }
    }
}

impl Array {
    fn read(&mut self, store: &mut Store) -> Result<Cell> {
        let elements = self.elements.iter_mut().map(|element| Ok(element.read(store)?.unwrap_or(Cell::int(0))));
        let elements = elements.collect::<Result<Vec<_>>>()?;
        let list = store.list(elements, Cell::NIL)?;
        store.compound(Atom::G_ARRAY, &[list])
    }
}

pub fn charged_record(store: &mut Store, term: Cell) -> Result<Record> {
    let record = store.record(&[term])?;
    store.charge(record.bytes()).map(|()| record)
}

impl Rows {
    /// Assigns for good.
    #[inline]
    pub fn replace(&mut self, store: &mut Store, place: &mut Value, value: Value) {
        match std::mem::replace(place, value) {
            Value::Unset | Value::Immediate(_) => {}
            old => self.release(store, old),
        }
    }

    pub fn release(&mut self, store: &mut Store, value: Value) {
        match value {
            Value::Unset | Value::Immediate(_) => {}
            Value::Term(record) => store.refund(record.bytes()),
            Value::Array(array) => {
                let filler = array.filler.map_or(0, |filler| filler.bytes());
                store.refund(size_of::<Array>() + filler + size_of_val(&*array.elements));
                array.elements.into_iter().for_each(|element| self.release(store, element));
            }
            Value::Linked(link) => {
                store.refund(size_of::<Link>());
                self.free.push(link.row);
                link.arrays.into_iter().chain([link.hidden]).for_each(|value| self.release(store, value));
            }
        }
    }

    /// Assigns a term until backtracking. `kind` is [`SHARED`] or [`COPIED`].
    pub fn link_term(&mut self, store: &mut Store, place: &mut Value, kind: Atom, term: Cell) -> Result<()> {
        let link = self.link(store, place)?;
        self.set_row(store, link, kind, term)
    }

    /// Assigns an array until backtracking.
    pub fn link_array(&mut self, store: &mut Store, place: &mut Value, array: Value) -> Result<()> {
        match self.link(store, place) {
            Ok(link) => {
                link.arrays.push(array);
                self.set_row(store, link, ARRAY, Cell::NIL)
            }
            Err(error) => {
                self.release(store, array);
                Err(error)
            }
        }
    }

    /// The link of a place that is about to be assigned, without the arrays that can never show again.
    fn link<'a>(&mut self, store: &mut Store, place: &'a mut Value) -> Result<&'a mut Link> {
        let Value::Linked(link) = place else {
            store.charge(size_of::<Link>())?;
            self.stamps += 1;
            let row = self.free.pop().unwrap_or(self.count);
            self.count = self.count.max(row + 1);
            let hidden = std::mem::take(place);
            *place = Value::Linked(Box::new(Link { row, stamp: Cell::int(self.stamps), hidden, arrays: Vec::new() }));
            return self.link(store, place);
        };
        let kept = link.assignment(store).map_or(0, |cell| {
            let is_lost = |row: Compound| row.name() == ARRAY && store.is_newer_than_choices(cell);
            cell.as_compound().map_or(0, |row| height(row) - usize::from(is_lost(row)))
        });
        link.arrays.drain(kept..).for_each(|array| self.release(store, array));
        Ok(link)
    }

    fn set_row(&self, store: &mut Store, link: &Link, kind: Atom, term: Cell) -> Result<()> {
        let row = store.compound(kind, &[link.stamp, Cell::int(link.arrays.len() as i64), term])?;
        match store.shared(Shared::Globals).as_callable() {
            Some(table) if link.row < table.arity() => store.assign_argument(table, link.row, row),
            old => {
                let kept = |index| old.and_then(|old| old.args().nth(index)).unwrap_or(Cell::NIL);
                let cell = |index| Some(if index == link.row { row } else { kept(index) });
                let table = store.compound_with(Atom::NIL, self.count.next_power_of_two(), cell)?;
                store.set_shared(Shared::Globals, table)
            }
        }
    }
}
