//! A clause's terms in prefix order, so that a subterm is a range and its size is known at once.

use crate::shape;
use std::ops::Range;
use wam_syntax::{Term, TermId, Terms, VarId};

/// A position in prefix order, which for goals is also the order in which they run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Node(u32);

impl Node {
    /// The first argument of a compound term.
    pub fn first_argument(self) -> Node {
        Node(self.0 + 1)
    }
}

pub struct Tree<'a> {
    pub terms: &'a Terms,
    /// Each term, and the node after its last subterm.
    nodes: Vec<(TermId, Node)>,
    /// Where each variable occurs last.
    last_occurrences: Vec<Node>,
}

impl<'a> Tree<'a> {
    pub fn new(terms: &'a Terms, roots: impl Iterator<Item = TermId>) -> Self {
        let mut nodes: Vec<_> = roots.flat_map(|root| shape::subterms(terms, root)).map(|id| (id, Node(0))).collect();
        let mut last_occurrences = Vec::new();
        for index in (0..nodes.len()).rev() {
            let node = Node(index as u32);
            let mut end = node.first_argument();
            match terms.get(nodes[index].0) {
                Term::Compound(_, arguments) => arguments.iter().for_each(|_| end = nodes[end.0 as usize].1),
                Term::Var(var) => {
                    last_occurrences.resize(last_occurrences.len().max(var.index() + 1), Node(0));
                    last_occurrences[var.index()] = node.max(last_occurrences[var.index()]);
                }
                _ => {}
            }
            nodes[index].1 = end;
        }
        Tree { terms, nodes, last_occurrences }
    }

    pub fn node_count(&self) -> usize {
        self.nodes.len()
    }

    /// Above the number of every variable.
    pub fn variable_count(&self) -> usize {
        self.last_occurrences.len()
    }

    pub fn id(&self, node: Node) -> TermId {
        self.nodes[node.0 as usize].0
    }

    pub fn term(&self, node: Node) -> Term<'a> {
        self.terms.get(self.id(node))
    }

    /// The node after the last subterm: the next argument, if there is one.
    pub fn end(&self, node: Node) -> Node {
        self.nodes[node.0 as usize].1
    }

    pub fn size(&self, node: Node) -> usize {
        (self.end(node).0 - node.0) as usize
    }

    /// The outermost terms in a range.
    fn siblings(&self, Range { start, end }: Range<Node>) -> impl Iterator<Item = Node> + use<'_, 'a> {
        let within = move |node: Node| (node < end).then_some(node);
        std::iter::successors(within(start), move |&node| within(self.end(node)))
    }

    pub fn roots(&self) -> impl Iterator<Item = Node> + use<'_, 'a> {
        self.siblings(Node(0)..Node(self.nodes.len() as u32))
    }

    pub fn arguments(&self, node: Node) -> impl Iterator<Item = Node> + use<'_, 'a> {
        self.siblings(node.first_argument()..self.end(node))
    }

    /// Whether `node` is the left operand of a connective, as the condition of `->` is.
    pub fn follows_connective(&self, node: Node) -> bool {
        let before = node.0.checked_sub(1).and_then(|before| self.indicator(Node(before)));
        before.is_some_and(|(name, arity)| arity == 2 && shape::is_connective(name))
    }

    /// Both arguments of a term that has two.
    pub fn operands(&self, node: Node) -> (Node, Node) {
        (node.first_argument(), self.end(node.first_argument()))
    }

    /// The name and arity of an atom or a compound term.
    pub fn indicator(&self, node: Node) -> Option<(&'a str, usize)> {
        self.terms.callable(self.id(node)).map(|(name, arguments)| (name, arguments.len()))
    }

    pub fn variables(&self, node: Node) -> impl Iterator<Item = (Node, VarId)> + use<'_, 'a> {
        (node.0..self.end(node).0).map(Node).filter_map(|node| match self.term(node) {
            Term::Var(var) => Some((node, var)),
            _ => None,
        })
    }

    /// Whether `var` occurs anywhere after the term at `node`.
    pub fn occurs_after(&self, var: VarId, node: Node) -> bool {
        self.last_occurrences.get(var.index()).is_some_and(|&last| last >= self.end(node))
    }
}
