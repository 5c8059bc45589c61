//! Copies terms out of the heap and into it, without recursion, keeping shared parts shared.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Integer, Term};
use crate::store::{Atom, Cell, Result, Store, View};

/// About what exporting spends on a compound, and on each of its arguments.
const COMPOUND_BYTES: usize = 100;
const ARGUMENT_BYTES: usize = 40;

/// The most bytes that an answer or a ball may take outside the machine, as terms or as text.
pub fn export_limit(store: &Store) -> usize {
    store.memory_limit().max(64 << 20)
}

/// One step of a walk that finishes a compound's arguments before the compound.
enum Step<T> {
    Enter(T),
    Leave(T),
}

/// Terms that cross together, and so share their variables. It is valid until the machine runs again.
#[derive(Default)]
pub struct Crossing {
    /// The cell behind each `Term::Variable`, and the reverse.
    cells: FxHashMap<usize, Cell>,
    numbers: FxHashMap<Cell, usize>,
    atoms: FxHashMap<Atom, Arc<str>>,
    /// None while the compound's own arguments are being copied.
    copies: FxHashMap<Cell, Option<Term>>,
    exported_bytes: usize,
}

impl Crossing {
    /// Where a cyclic term would contain itself, the copy has a variable that stands for it.
    pub fn export(&mut self, store: &Store, root: Cell) -> Result<Term> {
        let (mut steps, mut done) = (vec![Step::Enter(root.deref())], Vec::new());
        while let Some(step) = steps.pop() {
            let (Step::Enter(cell) | Step::Leave(cell)) = step;
            let term = match (cell.view(), step) {
                (View::Compound(compound), Step::Enter(_)) => match self.copies.get(&cell) {
                    Some(Some(copy)) => copy.clone(),
                    Some(None) => self.check_room(store, 0).map(|()| self.variable(cell))?,
                    None => {
                        self.check_room(store, COMPOUND_BYTES + compound.arity() * ARGUMENT_BYTES)?;
                        self.copies.insert(cell, None);
                        steps.push(Step::Leave(cell));
                        steps.extend(compound.args().rev().map(|argument| Step::Enter(argument.deref())));
                        continue;
                    }
                },
                (View::Compound(compound), Step::Leave(_)) => {
                    let copy =
                        Term::compound(self.name(store, compound.name()), done.drain(done.len() - compound.arity()..));
                    self.copies.insert(cell, Some(copy.clone()));
                    copy
                }
                (View::Var, _) => self.variable(cell),
                (View::Atom(atom), _) => Term::Atom(self.name(store, atom)),
                (View::Int(value), _) => value.into(),
                (View::Big(big), _) => {
                    let value = big.value();
                    self.check_room(store, size_of_val(value.as_sign_words().1))?;
                    Term::Integer(Integer(value))
                }
                (View::Float(value), _) => value.into(),
            };
            done.push(term);
        }
        Ok(done.swap_remove(0))
    }

    /// The variables that exporting has made, which it numbers from 0.
    pub fn variable_count(&self) -> usize {
        self.numbers.len()
    }

    /// Each variable that closes a cycle, with the cell and the copy of the term that it stands for.
    pub fn cycles(&self) -> impl Iterator<Item = (usize, Cell, &Term)> {
        let cells = (0..self.variable_count()).map(|number| (number, self.cells[&number]));
        cells.filter_map(|(number, cell)| Some((number, cell, self.copies.get(&cell)?.as_ref()?)))
    }

    /// What is exported has a limit of its own, as large as the machine's.
    fn check_room(&mut self, store: &Store, bytes: usize) -> Result<()> {
        self.exported_bytes += bytes;
        if self.exported_bytes <= export_limit(store) { Ok(()) } else { Err(crate::store::Error::memory()) }
    }

    fn variable(&mut self, cell: Cell) -> Term {
        let next = self.numbers.len();
        let number = *self.numbers.entry(cell).or_insert(next);
        self.cells.insert(number, cell);
        Term::Variable(number)
    }

    fn name(&mut self, store: &Store, atom: Atom) -> Arc<str> {
        self.atoms.entry(atom).or_insert_with(|| Arc::from(&**store.atoms.text(atom))).clone()
    }

    /// A variable number that has not crossed before becomes a new variable.
    pub fn import(&mut self, store: &mut Store, root: &Term) -> Result<Cell> {
        let (mut steps, mut done) = (vec![Step::Enter(root)], Vec::new());
        let mut built = FxHashMap::<*const Term, Cell>::default();
        while let Some(step) = steps.pop() {
            let (Step::Enter(term) | Step::Leave(term)) = step;
            let cell = match (term, step) {
                (Term::Compound(compound), Step::Enter(_)) => match built.get(&compound.arguments().as_ptr()) {
                    Some(&cell) => cell,
                    None => {
                        steps.push(Step::Leave(term));
                        steps.extend(compound.arguments().iter().rev().map(Step::Enter));
                        continue;
                    }
                },
                (Term::Compound(compound), Step::Leave(_)) => {
                    let first = done.len() - compound.arguments().len();
                    let cell = store.named(compound.name(), &done[first..])?;
                    done.truncate(first);
                    built.insert(compound.arguments().as_ptr(), cell);
                    cell
                }
                (&Term::Variable(number), _) => match self.cells.get(&number) {
                    Some(&cell) => cell,
                    None => *self.cells.entry(number).or_insert(store.variable()?),
                },
                (Term::Atom(name), _) => store.atom_cell(name),
                (Term::Integer(value), _) => store.big_integer(&value.0)?,
                (&Term::Float(value), _) => store.float(value)?,
            };
            done.push(cell);
        }
        Ok(done[0])
    }
}
