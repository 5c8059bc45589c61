//! Stored clauses as Prolog text.

use super::{Names, Role};
use rustc_hash::FxHashMap;
use std::borrow::Cow;
use std::fmt::{self, Display};
use std::sync::LazyLock;
use wam_object::{Clause, Constant, Float, TermNode};
use wam_syntax::{MAX_PRIORITY, Ops, Shape, TermView, WriteOptions, chars, write_term};

/// A clause whose nodes make exactly two terms. A term is the position of its first node.
pub struct ClauseText<'a> {
    names: &'a Names<'a>,
    nodes: &'a [TermNode],
    /// For each compound node, where its arguments start in `arguments`.
    first_argument: Vec<usize>,
    /// The head, the body, and then the arguments of each compound term.
    arguments: Vec<usize>,
    /// Variables, and constants with bad ids, by position.
    spellings: FxHashMap<u64, String>,
}

impl<'a> ClauseText<'a> {
    /// None if the nodes do not make a head and a body.
    pub fn new(names: &'a Names<'a>, clause: &'a Clause) -> Option<Self> {
        let nodes = &clause.nodes[..];
        let (mut first_argument, mut arguments) = (vec![0; nodes.len()], vec![0; 2]);
        let mut unfilled = vec![1, 0];
        for (position, node) in nodes.iter().enumerate() {
            arguments[unfilled.pop()?] = position;
            if let TermNode::Compound(functor) = *node {
                let (start, arity) = (arguments.len(), names.module.functors.get(functor.index())?.arity as usize);
                if arity == 0 || arity > nodes.len().checked_sub(start)? {
                    return None;
                }
                first_argument[position] = start;
                arguments.resize(start + arity, 0);
                unfilled.extend((start..start + arity).rev());
            }
        }
        let spellings = spellings(names, nodes);
        unfilled.is_empty().then_some(ClauseText { names, nodes, first_argument, arguments, spellings })
    }

    pub fn head(&self) -> usize {
        self.arguments[0]
    }

    pub fn body(&self) -> usize {
        self.arguments[1]
    }

    /// The name and arity of an atom or a compound term.
    pub fn callable(&self, term: usize) -> Option<(&'a str, u32)> {
        match self.nodes[term] {
            TermNode::Compound(functor) => self.names.functor_parts(functor),
            TermNode::Constant(id) => match *self.names.module.constants.get(id.index())? {
                Constant::Atom(atom) => Some((self.names.atom_text(atom)?, 0)),
                _ => None,
            },
            TermNode::Variable(_) => None,
        }
    }
}

/// The text of a clause, or a mark if its nodes make none.
pub fn clause_text(names: &Names, clause: &Clause) -> impl Display {
    fmt::from_fn(move |f| match ClauseText::new(names, clause) {
        Some(text) => text.fmt(f),
        None => names.palette.paint(Role::Fault, "<bad clause>").fmt(f),
    })
}

fn spellings(names: &Names, nodes: &[TermNode]) -> FxHashMap<u64, String> {
    let mut occurrences: FxHashMap<u32, u32> = FxHashMap::default();
    for node in nodes {
        if let TermNode::Variable(number) = *node {
            *occurrences.entry(number).or_default() += 1;
        }
    }
    let mut ranks = FxHashMap::default();
    let mut spell = |node: &TermNode| match *node {
        TermNode::Variable(number) if occurrences[&number] == 1 => Some("_".into()),
        TermNode::Variable(number) => {
            let next = ranks.len();
            let rank = *ranks.entry(number).or_insert(next);
            let letter = char::from(b'A' + (rank % 26) as u8);
            Some(if rank < 26 { letter.into() } else { format!("{letter}{}", rank / 26) })
        }
        TermNode::Constant(id) => match names.module.constants.get(id.index()) {
            Some(&Constant::Atom(atom)) if names.atom_text(atom).is_none() => Some(names.atom(atom).to_string()),
            None => Some(names.constant(id).to_string()),
            Some(_) => None,
        },
        TermNode::Compound(_) => None,
    };
    (0..).zip(nodes).filter_map(|(position, node)| Some((position, spell(node)?))).collect()
}

impl TermView for ClauseText<'_> {
    type Term = usize;

    fn shape(&self, term: usize) -> Shape<'_> {
        let module = self.names.module;
        match self.nodes[term] {
            TermNode::Compound(id) => {
                let functor = module[id];
                Shape::Compound(self.names.atom_text(functor.name).unwrap_or("<bad atom>"), functor.arity as usize)
            }
            TermNode::Constant(id) if !self.spellings.contains_key(&(term as u64)) => match &module[id] {
                &Constant::Atom(atom) => Shape::Atom(&module[atom]),
                &Constant::Float(Float(value)) => Shape::Float(value),
                Constant::Integer(value) => {
                    i64::try_from(value).map_or(Shape::BigInteger(Cow::Borrowed(value)), Shape::Integer)
                }
            },
            _ => Shape::Var(term as u64),
        }
    }

    fn argument(&self, term: usize, index: usize) -> usize {
        self.arguments[self.first_argument[term] + index]
    }
}

/// The clause and its full stop.
impl Display for ClauseText<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        static STANDARD: LazyLock<Ops> = LazyLock::new(Ops::new);
        let options = WriteOptions {
            quoted: true,
            priority: MAX_PRIORITY - 1,
            space_after_comma: true,
            variable_names: Some(&self.spellings),
            ..WriteOptions::default()
        };
        let mut text = String::new();
        write_term(&mut text, self, self.head(), &STANDARD, &options)?;
        let head_looks_like_a_rule = matches!(self.callable(self.head()), Some((":-" | "?-" | "-->", _)));
        if head_looks_like_a_rule || self.callable(self.body()) != Some(("true", 0)) {
            text.push_str(" :- ");
            write_term(&mut text, self, self.body(), &STANDARD, &options)?;
        }
        write!(f, "{text}{}", if text.ends_with(chars::is_symbol) { " ." } else { "." })
    }
}
