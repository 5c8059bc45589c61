//! Copies an and-box that is asleep, with all below it. What is at home there is renamed, and the rest is shared.

use super::{Field, Kind, Node};
use crate::machines::pam::Worker;
use crate::machines::pam::bind::{HOME, VARIABLE, is_object};
use crate::store::{Cell, Compound, Result, Tag};
use rustc_hash::FxHashMap;

struct Copier {
    /// A term older than the box holds none of its variables.
    birth: u64,
    /// Of nodes, variables and compounds.
    copies: FxHashMap<Cell, Cell>,
    /// Copies whose arguments are still to be filled in, after their originals.
    unfilled: Vec<(Compound, Compound)>,
}

impl Copier {
    fn node(&self, original: Option<Node>) -> Option<Node> {
        self.copies.get(&original?.cell()).copied().map(Node::new)
    }
}

impl Worker<'_> {
    /// Puts a copy of `root` just left of it, without the siblings of `candidate`. Returns the candidate's copy.
    pub(super) fn copy_beside(&mut self, root: Node, candidate: Node) -> Result<Node> {
        let copies = FxHashMap::with_capacity_and_hasher(64, Default::default());
        let mut copier = Copier { birth: root.cell().bits(), copies, unfilled: Vec::new() };
        let (mut nodes, mut next) = (Vec::new(), Some(root));
        // The boxes come first, so that each is older than the terms that belong to it.
        while let Some(node) = next {
            if node.kind() == Kind::And && node.owner() == candidate.owner() && node != candidate {
                next = node.after(root);
                continue;
            }
            let clauses = [node.number(Field::FROM), node.number(Field::TO)];
            let copy = Node::make(&mut self.machine.store, node.kind(), Cell::NIL, clauses, node.depth())?;
            if let Some(owner) = copier.node(node.owner()).or(root.owner()) {
                self.insert(owner, copy, (node == root).then_some(root))?;
            }
            copier.copies.insert(node.cell(), copy.cell());
            nodes.push((node, copy));
            next = node.node(Field::FIRST).or_else(|| node.after(root));
        }
        for (node, copy) in nodes {
            for field in [Field::FRAME, Field::GUARD, Field::BINDINGS, Field::PORTS, Field::IS_UNSTABLE] {
                let value = self.copy_term(&mut copier, node.get(field))?;
                self.put(copy, field, value)?;
            }
            for variable in node.list(Field::WAITS).map(|record| record.get(VARIABLE)) {
                let variable = self.copy_term(&mut copier, variable)?;
                if let Some(record) = (variable.tag() == Tag::Ref).then(|| self.record(variable)).flatten() {
                    self.add_waiter(record, copy)?;
                    self.push(copy, Field::WAITS, record.cell())?;
                }
            }
        }
        while let Some((original, copy)) = copier.unfilled.pop() {
            for (index, argument) in original.args().enumerate() {
                let argument = self.copy_term(&mut copier, argument)?;
                self.machine.store.assign_argument(copy, index, argument)?;
            }
        }
        Ok(copier.node(Some(candidate)).unwrap_or(candidate))
    }

    /// The copy of the home of an unbound variable, if that is being copied.
    fn new_home(&self, copier: &Copier, variable: Cell) -> Option<Node> {
        copier.node((variable.tag() == Tag::Ref).then(|| self.record(variable)?.node(HOME)).flatten())
    }

    fn copy_term(&mut self, copier: &mut Copier, term: Cell) -> Result<Cell> {
        let term = term.deref();
        if term.tag() > Tag::Struct || term.bits() < copier.birth {
            return Ok(term);
        }
        if let Some(&copy) = copier.copies.get(&term) {
            return Ok(copy);
        }
        let copy = match term.as_compound() {
            Some(object) if is_object(object.name()) && self.new_home(copier, object.arg(0).deref()).is_none() => term,
            Some(compound) => {
                let copy = self.machine.store.compound_with(compound.name(), compound.arity(), |_| None)?;
                copier.unfilled.extend(copy.as_compound().map(|copy| (compound, copy)));
                copy
            }
            None => match self.new_home(copier, term) {
                Some(home) => {
                    let record = self.new_record(home)?;
                    self.keep_record(record, home)?;
                    record.get(VARIABLE)
                }
                None => term,
            },
        };
        copier.copies.insert(term, copy);
        Ok(copy)
    }
}
