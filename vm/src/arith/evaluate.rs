//! Evaluating a term: by recursion while it is shallow, and otherwise with a stack of our own.

use super::{Function, Plain};
use crate::store::{Atom, Cell, Compound, Error, ErrorKind, Functor, Number, Result, Store, View};

const NATIVE_DEPTH: u32 = 16;
/// Makes the evaluation start again, so that one walk counts all of a term that shares its parts.
const TOO_DEEP: &str = "depth";

/// Operands are evaluated from left to right.
#[inline]
pub fn evaluate(store: &mut Store, term: Cell) -> Result<Number> {
    if let Some(value) = Plain::of_term(store, term).number() {
        return Ok(value);
    }
    evaluate_within(store, term, NATIVE_DEPTH).or_else(|error| match *error.0 {
        ErrorKind::Resource(TOO_DEEP) => evaluate_deep(store, term),
        _ => Err(error),
    })
}

enum Node {
    Value(Number),
    /// A function of one or two operands.
    Apply(Function, Compound),
}

#[inline(always)]
fn classify(store: &mut Store, term: Cell) -> Result<Node> {
    let function = |functor| Function::of(functor).ok_or_else(|| Error::from(ErrorKind::NotEvaluable(functor)));
    Ok(Node::Value(match term.view() {
        View::Int(value) => Number::Int(value),
        View::Float(value) => Number::Float(value),
        View::Big(big) => big.value().into(),
        View::Var => return Err(Error::instantiation()),
        View::Atom(name) => function(Functor::new(name, 0))?.apply(store, &[])?,
        View::Compound(list) if list.functor == Functor::LIST && list.arg(1).as_atom() == Some(Atom::NIL) => {
            let integer = list.arg(0).as_number().filter(|number| !matches!(number, Number::Float(_)));
            integer.ok_or_else(|| Error::expected("integer", list.arg(0)))?
        }
        View::Compound(compound) => return Ok(Node::Apply(function(compound.functor)?, compound)),
    }))
}

#[inline(always)]
fn evaluate_within(store: &mut Store, term: Cell, depth: u32) -> Result<Number> {
    match term.as_int() {
        Some(value) => Ok(Number::Int(value)),
        None => evaluate_other(store, term, depth),
    }
}

fn evaluate_other(store: &mut Store, term: Cell, depth: u32) -> Result<Number> {
    let (function, compound) = match classify(store, term)? {
        Node::Value(value) => return Ok(value),
        Node::Apply(..) if depth == 0 => return Err(ErrorKind::Resource(TOO_DEEP).into()),
        Node::Apply(function, compound) => (function, compound),
    };
    let left = evaluate_within(store, compound.arg(0), depth - 1)?;
    if compound.arity() == 1 {
        return function.apply(store, &[left]);
    }
    let right = evaluate_within(store, compound.arg(1), depth - 1)?;
    function.apply(store, &[left, right])
}

/// A function that waits for an operand.
struct Waiting {
    term: Cell,
    function: Function,
    /// The second operand, until its turn comes.
    right: Option<Cell>,
    left: Option<Number>,
}

#[cold]
fn evaluate_deep(store: &mut Store, mut term: Cell) -> Result<Number> {
    let mut path: Vec<Waiting> = Vec::new();
    let (mut held_bytes, mut compounds) = (0, 0);
    loop {
        term = term.deref();
        let mut value = match classify(store, term)? {
            Node::Value(value) => value,
            Node::Apply(function, compound) => {
                // The path into a cyclic term repeats itself, so its end comes to equal its middle.
                if path.get(path.len() / 2).is_some_and(|middle| middle.term == term) {
                    return Err(Error::cyclic());
                }
                compounds += 1;
                store.check_tree_size(compounds)?;
                store.check_room(size_of_val(&*path) + held_bytes)?;
                path.push(Waiting { term, function, right: compound.args().nth(1), left: None });
                term = compound.arg(0);
                continue;
            }
        };
        term = loop {
            let Some(mut waiting) = path.pop() else { return Ok(value) };
            if let Some(right) = waiting.right.take() {
                held_bytes += super::exact::bytes(&value);
                path.push(Waiting { left: Some(value), ..waiting });
                break right;
            }
            value = match waiting.left {
                Some(left) => {
                    held_bytes -= super::exact::bytes(&left);
                    waiting.function.apply(store, &[left, value])?
                }
                None => waiting.function.apply(store, &[value])?,
            };
        };
    }
}
