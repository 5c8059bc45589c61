//! Writes a clause as a term, for the predicates that live in the database.

use crate::clause::Clause;
use crate::symbols::Symbols;
use crate::{Error, shape};
use rustc_hash::FxHashMap;
use wam_object::{AtomId, TermNode};
use wam_syntax::{Term, TermId, Terms, VarId};

/// The head and the body in prefix order, as `clause/2` gives them: a variable goal is in `call/1`.
pub fn nodes(clause: Clause, head: TermId, owner: AtomId, symbols: &mut Symbols) -> Result<Vec<TermNode>, Error> {
    let terms = clause.terms;
    let mut writer = Writer { terms, symbols, nodes: Vec::new(), numbers: FxHashMap::default() };
    writer.term(head);
    let Some(body) = clause.body else {
        writer.leaf(Term::Atom("true"));
        return Ok(writer.nodes);
    };
    shape::check_body(terms, body)?;
    if clause.module != owner {
        writer.compound(":", 2);
        writer.nodes.push(TermNode::Constant(writer.symbols.atom(clause.module)));
    }
    let mut goals = vec![body];
    while let Some(goal) = goals.pop() {
        match terms.get(goal) {
            Term::Compound(name, &[left, right]) if shape::is_connective(name) => {
                writer.compound(name, 2);
                goals.extend([right, left]);
            }
            variable @ Term::Var(_) => {
                writer.compound("call", 1);
                writer.leaf(variable);
            }
            _ => writer.term(goal),
        }
    }
    Ok(writer.nodes)
}

struct Writer<'a> {
    terms: &'a Terms,
    symbols: &'a mut Symbols,
    nodes: Vec<TermNode>,
    numbers: FxHashMap<VarId, u32>,
}

impl Writer<'_> {
    fn term(&mut self, term: TermId) {
        for subterm in shape::subterms(self.terms, term) {
            match self.terms.get(subterm) {
                Term::Compound(name, arguments) => self.compound(name, arguments.len()),
                leaf => self.leaf(leaf),
            }
        }
    }

    fn compound(&mut self, name: &str, arity: usize) {
        self.nodes.push(TermNode::Compound(self.symbols.functor(name, arity)));
    }

    fn leaf(&mut self, term: Term) {
        if let Term::Var(var) = term {
            let next = self.numbers.len() as u32;
            self.nodes.push(TermNode::Variable(*self.numbers.entry(var).or_insert(next)));
        }
        self.nodes.extend(self.symbols.constant(term).map(TermNode::Constant));
    }
}
