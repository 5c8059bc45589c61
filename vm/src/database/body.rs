//! From a term to a body: the check and conversion that `call/1` and `assertz/1` begin with.

use crate::store::{Atom, Cell, Compound, Error, ErrorKind, Result, Store, Tag};
use smallvec::SmallVec;

const MOST_QUALIFIERS: usize = 1 << 16;
/// A term with more goals than this may be cyclic, which only building the body finds out.
const MOST_GLANCED_GOALS: usize = 1 << 12;

/// Takes the `Module:` prefixes off a term. The innermost wins over `module`.
#[inline]
pub fn strip_module(mut module: Atom, mut term: Cell) -> Result<(Atom, Cell)> {
    for _ in 0..MOST_QUALIFIERS {
        let Some([qualifier, inner]) = term.unpack(Atom::COLON) else { return Ok((module, term.deref())) };
        (module, term) = (qualifier.as_atom().ok_or_else(|| Error::expected("atom", qualifier))?, inner);
    }
    Err(Error::cyclic())
}

/// A construct whose two arguments are bodies.
#[inline]
fn is_connective(goal: Compound) -> bool {
    goal.arity() == 2 && matches!(goal.name(), Atom::COMMA | Atom::SEMICOLON | Atom::ARROW | Atom::SOFT_ARROW)
}

/// The body that `term` stands for in `module`, as code of `home` would write it: each variable goal is under
/// `call/1`, and qualifiers stand on single goals only.
#[inline]
pub fn to_body(store: &mut Store, term: Cell, module: Atom, home: Atom) -> Result<Cell> {
    if module == home && is_plain(term) { Ok(term) } else { rebuild(store, term, module, home) }
}

#[inline]
fn is_plain(mut term: Cell) -> bool {
    let mut pending = SmallVec::<[Cell; 8]>::new();
    for _ in 0..MOST_GLANCED_GOALS {
        match term.as_callable() {
            Some(goal) if is_connective(goal) => {
                pending.push(goal.arg(1));
                term = goal.arg(0);
            }
            Some(goal) if goal.name() != Atom::COLON => match pending.pop() {
                Some(next) => term = next,
                None => return true,
            },
            _ => break,
        }
    }
    false
}

enum Task {
    Convert(Cell, Atom),
    Join(Atom),
}

fn rebuild(store: &mut Store, whole: Cell, module: Atom, home: Atom) -> Result<Cell> {
    let mut tasks = SmallVec::<[Task; 16]>::from_iter([Task::Convert(whole, module)]);
    let mut built = SmallVec::<[Cell; 16]>::new();
    while let Some(task) = tasks.pop() {
        let body = match task {
            Task::Join(connective) => {
                let first = built.len() - 2;
                store.compound(connective, &built[first..]).inspect(|_| built.truncate(first))?
            }
            Task::Convert(term, module) => {
                // A qualifier that is not an atom yet is for the call to deal with.
                let (module, term) = strip_module(module, term).unwrap_or((module, term.deref()));
                match term.as_callable() {
                    Some(goal) if is_connective(goal) => {
                        // No path through a term is longer than the heap.
                        if tasks.len() * size_of::<Cell>() > store.heap_bytes() {
                            return Err(Error::cyclic());
                        }
                        let [first, second] = [0, 1].map(|index| Task::Convert(goal.arg(index), module));
                        tasks.extend([Task::Join(goal.name()), second, first]);
                        continue;
                    }
                    None if term.tag() != Tag::Ref => return Err(ErrorKind::Type("callable", whole).into()),
                    _ => single_goal(store, term, module, home)?,
                }
            }
        };
        built.push(body);
    }
    Ok(built[0])
}

fn single_goal(store: &mut Store, term: Cell, module: Atom, home: Atom) -> Result<Cell> {
    let is_placed = module == home || matches!(term.as_atom(), Some(Atom::CUT | Atom::TRUE));
    let goal = if is_placed { term } else { store.compound(Atom::COLON, &[Cell::atom(module), term])? };
    if term.is_var() { store.compound(Atom::CALL, &[goal]) } else { Ok(goal) }
}
