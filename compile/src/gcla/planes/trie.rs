//! An index of clause heads, so that a large table of facts is not compared pair by pair.

use super::Budget;
use super::pattern::{Pattern, Symbol, ends};
use rustc_hash::FxHashMap;

/// The index does not tell variables apart.
const ANY: Symbol = Symbol::Variable(0);

#[derive(Default)]
struct Node {
    /// Each with the arity of the symbol that leads to it.
    children: Vec<(usize, usize)>,
    /// The clauses whose heads end here.
    clauses: Vec<usize>,
}

pub struct Trie {
    nodes: Vec<Node>,
    edges: FxHashMap<(usize, Symbol), usize>,
}

impl Trie {
    pub fn new<'a>(heads: impl Iterator<Item = &'a Pattern>) -> Trie {
        let (mut nodes, mut edges) = (vec![Node::default()], FxHashMap::default());
        for (clause, head) in heads.enumerate() {
            let leaf = head.0.iter().fold(0, |parent, &symbol| {
                let symbol = if matches!(symbol, Symbol::Variable(_)) { ANY } else { symbol };
                *edges.entry((parent, symbol)).or_insert_with(|| {
                    let child = nodes.len();
                    nodes.push(Node::default());
                    nodes[parent].children.push((child, symbol.arity()));
                    child
                })
            });
            nodes[leaf].clauses.push(clause);
        }
        Trie { nodes, edges }
    }

    /// In rising order, the clauses whose heads would unify with `head` if no variable were repeated.
    pub(super) fn candidates(&self, head: &Pattern, budget: &mut Budget) -> Option<Vec<usize>> {
        let (ends, mut found) = (ends(&head.0), Vec::new());
        // A node, a position in `head`, and how many of the index's terms to pass over first.
        let mut pending = vec![(0, 0, 0)];
        while let Some((node, at, skipped)) = pending.pop() {
            let Node { children, clauses } = &self.nodes[node];
            budget.spend(1 + clauses.len())?;
            match head.0.get(at) {
                _ if skipped > 0 => {
                    pending.extend(children.iter().map(|&(child, arity)| (child, at, skipped - 1 + arity)))
                }
                None => found.extend(clauses),
                Some(Symbol::Variable(_)) => pending.push((node, at + 1, 1)),
                Some(&symbol) => {
                    let follow = |symbol, next| self.edges.get(&(node, symbol)).map(|&child| (child, next, 0));
                    pending.extend(follow(symbol, at + 1).into_iter().chain(follow(ANY, ends[at])));
                }
            }
        }
        found.sort_unstable();
        Some(found)
    }
}
