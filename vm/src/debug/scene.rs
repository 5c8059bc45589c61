//! The machine as an observer sees it: registers, terms and the heap.

use super::{Snapshot, State, Watch};
use crate::engine::Machine;
use crate::load::PredicateId;
use crate::store::{Cell, Functor, Store, Tag};
use std::fmt;
use std::ops::Range;
use wam_object::instr::Var;
use wam_syntax::{Shape, TermView, WriteOptions, write_term};

/// The most bytes of a term in an event or a view.
const BRIEF: usize = 160;

pub struct Scene<'a> {
    pub(super) machine: &'a mut Machine,
    pub(super) watch: &'a Watch,
    pub(super) state: &'a dyn State,
}

/// One cell, with its tag. Addresses count heap cells, and an unbound variable at address 7 is written `_7`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Word {
    Reference(usize),
    Structure(usize),
    List(usize),
    /// A float or a big integer, whose bits lie at the address.
    Number(usize),
    /// An atom or a small integer.
    Constant(String),
    /// How many choice points a cut to this level keeps.
    Level(usize),
    Functor(String),
    /// The header or the bits of a number.
    Raw,
    /// An argument of the open structure that is still to be written.
    Reserved,
}

/// What a register or a slot holds.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Value {
    pub word: Word,
    /// The term that it stands for, cut short if it is long.
    pub text: String,
}

/// The S register and the mode.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Structure {
    pub next: usize,
    pub is_writing: bool,
}

impl Scene<'_> {
    /// The registers and slots that are set and still needed, in order.
    pub fn registers(&self) -> Vec<(Var, Value)> {
        self.state.registers(self.machine).into_iter().map(|(var, cell)| (var, self.value(cell))).collect()
    }

    pub fn register(&self, var: Var) -> Option<Value> {
        self.cell(var).map(|cell| self.value(cell))
    }

    /// The term in a register or a slot, up to `limit` bytes of it.
    pub fn term(&self, var: Var, limit: usize) -> Option<String> {
        self.cell(var).map(|cell| self.machine.written(&self.machine.store, cell, limit))
    }

    /// The state that only this abstract machine has, by name.
    pub fn parts(&self) -> Vec<(String, String)> {
        self.state.parts(self.machine)
    }

    pub fn structure(&self) -> Option<Structure> {
        let (compound, index, is_writing) = self.state.structure()?;
        Some(Structure { next: self.machine.store.argument_address(compound, index), is_writing })
    }

    /// The addresses in use.
    pub fn heap_extent(&self) -> Range<usize> {
        self.machine.store.heap_extent()
    }

    /// The cells at those of `addresses` that are in use.
    pub fn heap(&self, addresses: Range<usize>) -> Vec<(usize, Word)> {
        let store = &self.machine.store;
        let reserved = self.state.structure().filter(|open| open.2).map_or(0..0, |(compound, index, _)| {
            store.argument_address(compound, index)..store.argument_address(compound, compound.arity())
        });
        let cells =
            store.heap_cells().take_while(|(at, _)| *at < addresses.end).filter(|(at, _)| *at >= addresses.start);
        let word = |at, cell: Option<Cell>| match cell {
            _ if reserved.contains(&at) => Word::Reserved,
            Some(cell) => self.word(cell),
            None => Word::Raw,
        };
        cells.map(|(at, cell)| (at, word(at, cell))).collect()
    }

    /// How many calls are open. It needs [`Interests::ports`](super::Interests), as does `calls`.
    pub fn depth(&self) -> u64 {
        self.watch.boxes.depth()
    }

    /// The depth and the goal of the innermost open calls.
    pub fn calls(&self, limit: usize) -> Vec<(u64, String)> {
        let name = |id| self.watch.callee(self.machine, id).name.clone();
        let calls = self.watch.boxes.innermost(limit).into_iter();
        calls.map(|(depth, id, goal)| (depth, goal.map_or_else(|| name(id), |goal| goal.to_string()))).collect()
    }

    /// What `dbg_snap` has recorded, oldest first.
    pub fn snapshots(&self) -> Vec<Snapshot> {
        self.watch.snapshots()
    }

    /// Writes out what the program has printed. Returns the column that `user_output` has reached.
    pub fn flush_output(&mut self) -> u64 {
        // A stream that cannot be written says so again at the end of the run.
        let _ = self.machine.streams.flush_all();
        self.machine.streams.column()
    }

    /// Has every observer asked for its interests after this event, so that the run can speed up.
    pub fn ask_interests_again(&self) {
        self.watch.interests_are_stale.set(true);
    }

    fn cell(&self, wanted: Var) -> Option<Cell> {
        self.state.registers(self.machine).into_iter().find(|(var, _)| *var == wanted).map(|(_, cell)| cell)
    }

    pub(super) fn value(&self, cell: Cell) -> Value {
        match self.word(cell) {
            Word::Level(kept) => Value { word: Word::Level(kept), text: format!("level {kept}") },
            word => Value { word, text: self.machine.describe(cell) },
        }
    }

    /// It follows no pointer, so the cell may be garbage.
    pub(super) fn word(&self, cell: Cell) -> Word {
        let store = &self.machine.store;
        let address = store.heap_address(cell);
        match cell.tag() {
            Tag::Ref => Word::Reference(address),
            Tag::Struct => Word::Structure(address),
            Tag::List => Word::List(address),
            Tag::Float | Tag::Big => Word::Number(address),
            Tag::Int if store.is_level(cell) => Word::Level(self.choices_up_to(cell)),
            Tag::Int => Word::Constant(cell.small_value().to_string()),
            _ if !store.names_an_atom(cell) => Word::Raw,
            _ => match Functor::of_key(cell) {
                Some(functor) => Word::Functor(self.machine.describe_functor(functor)),
                None => Word::Constant(self.machine.describe(cell)),
            },
        }
    }
}

impl Machine {
    /// A term as `writeq/1` writes it, cut short if it is long or cyclic.
    pub fn describe(&self, term: Cell) -> String {
        self.written(&self.store, term, BRIEF)
    }

    pub fn describe_functor(&self, functor: Functor) -> String {
        let mut text = Clipped { text: String::new(), limit: BRIEF };
        let name = self.store.atoms.text(functor.name());
        let written = fmt::write(&mut text, format_args!("{}", wam_syntax::indicator(name, functor.arity())));
        text.finish(written)
    }

    /// A call of `id`, without building it on the heap.
    pub fn describe_goal(&self, id: PredicateId, arguments: &[Cell]) -> String {
        let name = self.store.atoms.text(self.program[id].functor.name());
        self.written(&Goal { store: &self.store, name, arguments }, None, BRIEF)
    }

    fn written<V: TermView>(&self, view: &V, term: V::Term, limit: usize) -> String {
        let mut text = Clipped { text: String::new(), limit };
        let options = WriteOptions { max_depth: limit, ..WriteOptions::WRITEQ };
        let written = write_term(&mut text, view, term, &self.ops, &options);
        text.finish(written)
    }
}

/// None is the goal itself.
struct Goal<'a> {
    store: &'a Store,
    name: &'a str,
    arguments: &'a [Cell],
}

impl TermView for Goal<'_> {
    type Term = Option<Cell>;

    fn shape(&self, term: Option<Cell>) -> Shape<'_> {
        match term {
            Some(cell) => self.store.shape(cell),
            None if self.arguments.is_empty() => Shape::Atom(self.name),
            None => Shape::Compound(self.name, self.arguments.len()),
        }
    }

    fn argument(&self, term: Option<Cell>, index: usize) -> Option<Cell> {
        Some(term.map_or_else(|| self.arguments[index].deref(), |cell| self.store.argument(cell, index)))
    }
}

/// Takes text up to a limit, and then stops the writer.
struct Clipped {
    text: String,
    limit: usize,
}

impl Clipped {
    fn finish(self, written: fmt::Result) -> String {
        if written.is_ok() { self.text } else { self.text + "..." }
    }
}

impl fmt::Write for Clipped {
    fn write_str(&mut self, piece: &str) -> fmt::Result {
        let fits = piece.floor_char_boundary(self.limit - self.text.len());
        self.text.push_str(&piece[..fits]);
        if fits == piece.len() { Ok(()) } else { Err(fmt::Error) }
    }
}
