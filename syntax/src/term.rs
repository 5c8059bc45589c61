//! Terms, kept flat in an arena so that no depth can overflow the native stack.

use std::ops::Neg;

use dashu_int::IBig;

use crate::Span;

/// A term of one [`Terms`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TermId(u32);

impl TermId {
    /// Below [`Terms::len`], for tables beside the arena.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A variable of one clause. The reader numbers them from 0 in each, in order of first occurrence.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct VarId(pub u32);

impl VarId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// The top of a term. A list cell is `'.'/2`, and the empty list is the atom `[]`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Term<'a> {
    Var(VarId),
    Atom(&'a str),
    Integer(i64),
    /// Never fits an `i64`.
    BigInteger(&'a IBig),
    Float(f64),
    /// Has at least one argument.
    Compound(&'a str, &'a [TermId]),
}

/// A number outside any arena.
#[derive(Clone, Debug, PartialEq)]
pub enum Number {
    Integer(i64),
    /// Never fits an `i64`.
    BigInteger(IBig),
    Float(f64),
}

impl From<IBig> for Number {
    fn from(value: IBig) -> Self {
        i64::try_from(&value).map_or(Number::BigInteger(value), Number::Integer)
    }
}

impl Neg for Number {
    type Output = Number;

    fn neg(self) -> Number {
        match self {
            Number::Integer(value) => value.checked_neg().map_or_else(|| (-IBig::from(value)).into(), Number::Integer),
            Number::BigInteger(value) => (-value).into(),
            Number::Float(value) => Number::Float(-value),
        }
    }
}

/// The name of an atom or functor, as a range of [`Terms::names`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct Name(Span);

#[derive(Clone, Copy, Debug)]
enum Node {
    Var(VarId),
    Atom(Name),
    Integer(i64),
    BigInteger(usize),
    Float(f64),
    Compound { name: Name, first: u32, arity: u32 },
}

/// An arena of terms, each with the span of text it came from.
#[derive(Clone, Debug, Default)]
pub struct Terms {
    nodes: Vec<(Node, Span)>,
    arguments: Vec<TermId>,
    names: String,
    big_integers: Vec<IBig>,
}

impl Terms {
    pub fn new() -> Self {
        Self::default()
    }

    /// Forgets every term and keeps the memory.
    pub fn clear(&mut self) {
        self.nodes.clear();
        self.arguments.clear();
        self.names.clear();
        self.big_integers.clear();
    }

    /// The number of nodes.
    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    pub fn is_empty(&self) -> bool {
        self.nodes.is_empty()
    }

    #[inline(always)]
    pub fn get(&self, term: TermId) -> Term<'_> {
        match self.nodes[term.index()].0 {
            Node::Var(var) => Term::Var(var),
            Node::Atom(name) => Term::Atom(self.name(name)),
            Node::Integer(value) => Term::Integer(value),
            Node::BigInteger(index) => Term::BigInteger(&self.big_integers[index]),
            Node::Float(value) => Term::Float(value),
            Node::Compound { name, first, arity } => {
                Term::Compound(self.name(name), &self.arguments[first as usize..][..arity as usize])
            }
        }
    }

    #[inline]
    pub fn span(&self, term: TermId) -> Span {
        self.nodes[term.index()].1
    }

    /// The name and arguments of an atom or compound term.
    #[inline]
    pub fn callable(&self, term: TermId) -> Option<(&str, &[TermId])> {
        match self.get(term) {
            Term::Atom(name) => Some((name, &[])),
            Term::Compound(name, arguments) => Some((name, arguments)),
            _ => None,
        }
    }

    /// The elements of a list that ends in `[]`.
    pub fn elements(&self, mut list: TermId) -> Option<Vec<TermId>> {
        let mut elements = Vec::new();
        while let Term::Compound(".", &[head, tail]) = self.get(list) {
            elements.push(head);
            list = tail;
        }
        (self.get(list) == Term::Atom("[]")).then_some(elements)
    }

    /// Whether two terms are the same but for spans. Floats compare by their bits.
    pub fn identical(&self, term: TermId, others: &Terms, other: TermId) -> bool {
        let mut pending = vec![(term, other)];
        while let Some((left, right)) = pending.pop() {
            match (self.get(left), others.get(right)) {
                (Term::Compound(f, xs), Term::Compound(g, ys)) if f == g && xs.len() == ys.len() => {
                    pending.extend(xs.iter().copied().zip(ys.iter().copied()).rev());
                }
                (Term::Float(x), Term::Float(y)) if x.to_bits() != y.to_bits() => return false,
                (left, right) if left != right => return false,
                _ => {}
            }
        }
        true
    }

    #[inline]
    pub fn var(&mut self, var: VarId, span: Span) -> TermId {
        self.push(Node::Var(var), span)
    }

    pub fn atom(&mut self, name: &str, span: Span) -> TermId {
        self.compound(name, &[], span)
    }

    #[inline]
    pub fn integer(&mut self, value: i64, span: Span) -> TermId {
        self.push(Node::Integer(value), span)
    }

    /// Makes a small integer if `value` fits one.
    pub fn big_integer(&mut self, value: IBig, span: Span) -> TermId {
        if let Ok(small) = i64::try_from(&value) {
            return self.integer(small, span);
        }
        self.big_integers.push(value);
        self.push(Node::BigInteger(self.big_integers.len() - 1), span)
    }

    pub fn float(&mut self, value: f64, span: Span) -> TermId {
        self.push(Node::Float(value), span)
    }

    #[inline(always)]
    pub fn number(&mut self, value: Number, span: Span) -> TermId {
        match value {
            Number::Integer(value) => self.integer(value, span),
            Number::BigInteger(value) => self.big_integer(value, span),
            Number::Float(value) => self.float(value, span),
        }
    }

    /// Makes an atom if there are no arguments.
    pub fn compound(&mut self, name: &str, arguments: &[TermId], span: Span) -> TermId {
        let name = self.add_name(name);
        self.apply(name, arguments, span)
    }

    /// `[Elements|Tail]`, or `[Elements]` without a tail.
    pub fn list(&mut self, elements: &[TermId], tail: Option<TermId>, span: Span) -> TermId {
        let mut list = tail.unwrap_or_else(|| self.atom("[]", span));
        let dot = self.add_name(".");
        for (index, &element) in elements.iter().enumerate().rev() {
            let span = if index == 0 { span } else { self.span(element).to(span) };
            list = self.apply(dot, &[element, list], span);
        }
        list
    }

    #[inline]
    pub(crate) fn add_name(&mut self, name: &str) -> Name {
        let start = self.names.len();
        self.names.push_str(name);
        Name(Span::new(start, self.names.len()))
    }

    #[inline(always)]
    pub(crate) fn name(&self, name: Name) -> &str {
        &self.names[name.0.range()]
    }

    #[inline(always)]
    pub(crate) fn apply(&mut self, name: Name, arguments: &[TermId], span: Span) -> TermId {
        if arguments.is_empty() {
            return self.push(Node::Atom(name), span);
        }
        let first = self.arguments.len() as u32;
        match *arguments {
            // Copying so few by hand spares a call of `memcpy`.
            [only] => self.arguments.push(only),
            [left, right] => self.arguments.extend([left, right]),
            _ => self.arguments.extend_from_slice(arguments),
        }
        self.push(Node::Compound { name, first, arity: arguments.len() as u32 }, span)
    }

    /// A term for minus `number`. Anything else is given back as it is.
    pub(crate) fn negate(&mut self, number: TermId, span: Span) -> TermId {
        let value = match self.get(number) {
            Term::Integer(value) => Number::Integer(value),
            Term::BigInteger(value) => Number::BigInteger(value.clone()),
            Term::Float(value) => Number::Float(value),
            _ => return number,
        };
        self.number(-value, span)
    }

    /// The spans of all nodes made since the arena had `len` of them.
    pub(crate) fn spans_since(&mut self, len: usize) -> impl Iterator<Item = &mut Span> {
        self.nodes[len..].iter_mut().map(|(_, span)| span)
    }

    #[inline]
    fn push(&mut self, node: Node, span: Span) -> TermId {
        self.nodes.push((node, span));
        TermId(self.nodes.len() as u32 - 1)
    }
}
