//! A term that belongs to no machine. Nothing here recurses, so any depth is safe.

use std::borrow::Cow;
use std::sync::{Arc, LazyLock};
use std::{fmt, mem};

use wam_syntax::{Ops, Shape, TermView, WriteOptions, write_term};

use super::Integer;

/// Cloning is cheap: compound terms are shared. Both `Display` and `Debug` write as `writeq/1` does.
#[derive(Clone, PartialEq)]
#[non_exhaustive]
pub enum Term {
    /// Within one answer, goal or ball, equal numbers are the same variable.
    Variable(usize),
    Atom(Arc<str>),
    Integer(Integer),
    Float(f64),
    /// A list cell is `'.'/2`.
    Compound(Compound),
}

/// A name with at least one argument.
#[derive(Clone)]
pub struct Compound {
    name: Arc<str>,
    arguments: Arc<[Term]>,
}

impl Compound {
    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn arguments(&self) -> &[Term] {
        &self.arguments
    }

    /// Moves out the compound arguments that only this term keeps alive.
    fn release_into(&mut self, released: &mut Vec<Term>) {
        let owned = Arc::get_mut(&mut self.arguments).unwrap_or_default();
        let compounds = owned.iter_mut().filter(|term| matches!(term, Term::Compound(_)));
        released.extend(compounds.map(|term| mem::replace(term, Term::Variable(0))));
    }
}

impl Drop for Compound {
    fn drop(&mut self) {
        let mut released = Vec::new();
        self.release_into(&mut released);
        while let Some(Term::Compound(mut compound)) = released.pop() {
            compound.release_into(&mut released);
        }
    }
}

impl PartialEq for Compound {
    fn eq(&self, other: &Self) -> bool {
        let mut pending = vec![(self, other)];
        while let Some((left, right)) = pending.pop() {
            if left.name != right.name || left.arguments.len() != right.arguments.len() {
                return false;
            }
            if Arc::ptr_eq(&left.arguments, &right.arguments) {
                continue;
            }
            for pair in left.arguments.iter().zip(right.arguments()) {
                match pair {
                    (Term::Compound(left), Term::Compound(right)) => pending.push((left, right)),
                    (left, right) if left != right => return false,
                    _ => {}
                }
            }
        }
        true
    }
}

impl Term {
    pub fn atom(name: impl Into<Arc<str>>) -> Term {
        Term::Atom(name.into())
    }

    /// With no arguments, an atom.
    pub fn compound(name: impl Into<Arc<str>>, arguments: impl IntoIterator<Item = Term>) -> Term {
        let (name, arguments): (_, Arc<[Term]>) = (name.into(), arguments.into_iter().collect());
        if arguments.is_empty() { Term::Atom(name) } else { Term::Compound(Compound { name, arguments }) }
    }

    pub fn list<T: Into<Term>>(items: impl IntoIterator<Item = T>) -> Term {
        let (dot, items) = (Arc::<str>::from("."), items.into_iter().collect::<Vec<_>>());
        items.into_iter().rfold(Term::atom("[]"), |tail, item| Term::compound(dot.clone(), [item.into(), tail]))
    }

    pub fn as_atom(&self) -> Option<&str> {
        if let Term::Atom(name) = self { Some(name) } else { None }
    }

    /// None also for an integer that does not fit.
    pub fn as_i64(&self) -> Option<i64> {
        if let Term::Integer(value) = self { value.to_i64() } else { None }
    }

    pub fn as_f64(&self) -> Option<f64> {
        if let Term::Float(value) = *self { Some(value) } else { None }
    }

    /// The name and arguments of a compound term, or of an atom, which has none.
    pub fn as_callable(&self) -> Option<(&str, &[Term])> {
        match self {
            Term::Atom(name) => Some((name, &[])),
            Term::Compound(compound) => Some((compound.name(), compound.arguments())),
            _ => None,
        }
    }

    /// The items of a list that ends in `[]`.
    pub fn as_list(&self) -> Option<Vec<&Term>> {
        let (mut items, mut rest) = (Vec::new(), self);
        while let Some((".", [item, tail])) = rest.as_callable() {
            items.push(item);
            rest = tail;
        }
        (rest.as_atom() == Some("[]")).then_some(items)
    }

    pub(super) fn write(&self, out: &mut impl fmt::Write, ops: &Ops, options: &WriteOptions<'_>) -> fmt::Result {
        let root = Node(self);
        write_term(out, &root, root, ops, options)
    }
}

macro_rules! conversions {
    ($($from:ty)* => $variant:ident) => {$(
        impl From<$from> for Term {
            fn from(value: $from) -> Term {
                Term::$variant(value.into())
            }
        }
    )*};
}

conversions!(Integer => Integer);
conversions!(f64 => Float);
conversions!(&str String => Atom);

impl<T: Into<Term>> From<Vec<T>> for Term {
    fn from(items: Vec<T>) -> Term {
        Term::list(items)
    }
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        static STANDARD: LazyLock<Ops> = LazyLock::new(Ops::new);
        self.write(f, &STANDARD, &WriteOptions::WRITEQ)
    }
}

impl fmt::Debug for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// The writer's handle on a term. It compares by address.
#[derive(Clone, Copy)]
struct Node<'a>(&'a Term);

impl PartialEq for Node<'_> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl<'a> TermView for Node<'a> {
    type Term = Node<'a>;

    fn shape(&self, Node(term): Node<'a>) -> Shape<'_> {
        match term {
            Term::Variable(number) => Shape::Var(*number as u64),
            Term::Atom(name) => Shape::Atom(name),
            Term::Integer(value) => term.as_i64().map_or(Shape::BigInteger(Cow::Borrowed(&value.0)), Shape::Integer),
            Term::Float(value) => Shape::Float(*value),
            Term::Compound(compound) => Shape::Compound(compound.name(), compound.arguments.len()),
        }
    }

    fn argument(&self, Node(term): Node<'a>, index: usize) -> Node<'a> {
        Node(&term.as_callable().expect("only compound terms are asked for arguments").1[index])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_deep_term_is_compared_written_and_dropped() {
        let deep = |leaf: i32| (0..200_000).fold(leaf.into(), |inner, _| Term::compound("f", [inner, "a".into()]));
        assert!(deep(1) == deep(1) && deep(1) != deep(2));
        assert_eq!(deep(1).to_string().len(), 1 + 200_000 * "f(,a)".len());
    }

    #[test]
    fn dropping_a_term_leaves_what_another_shares() {
        let inner = Term::list([1, 2]);
        drop(Term::compound("f", [inner.clone(), inner.clone()]));
        assert_eq!(inner.as_list().unwrap(), [&1.into(), &2.into()]);
    }

    #[test]
    fn rust_values_convert() {
        let term =
            Term::compound("-", [vec!["a b", "c"].into(), Term::compound("f", [1.5.into(), (1i128 << 70).into()])]);
        assert_eq!(term.to_string(), "['a b',c]-f(1.5,1180591620717411303424)");
        assert_eq!(Term::compound("f", []).as_atom(), Some("f"));
        assert_eq!(Term::compound(".", [1.into(), Term::Variable(0)]).as_list(), None);
    }
}
