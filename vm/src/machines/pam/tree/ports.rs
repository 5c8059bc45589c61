//! Closes the ports that nothing can send to any more.

use super::Field;
use crate::machines::pam::{Next, Worker};
use crate::store::{Atom, Cell, ListWalk, Result};
use rustc_hash::FxHashSet;

/// After a search, one new port is allowed for this many terms visited, so that searching takes linear time in all.
const TERMS_PER_PORT: usize = 8;
const LEAST_ALLOWANCE: usize = 1024;

impl Worker<'_> {
    pub(super) fn has_many_new_ports(&self) -> bool {
        self.pam.new_ports.get() > LEAST_ALLOWANCE + self.pam.searched_terms.get() / TERMS_PER_PORT
    }

    /// Closes those of the current box. None if none had to be closed.
    pub(super) fn close_ports(&mut self) -> Result<Option<Next>> {
        let and = self.current;
        if and.is_empty(Field::PORTS) {
            return Ok(None);
        }
        let roots = and.subtree().flat_map(|node| [node.get(Field::FRAME), node.get(Field::BINDINGS)]);
        let (mut pending, mut reached): (Vec<_>, _) = (roots.collect(), FxHashSet::default());
        while let Some(term) = pending.pop().map(Cell::deref) {
            if let Some(compound) = term.as_compound().filter(|_| reached.insert(term)) {
                pending.extend(compound.args().filter(|argument| argument.is_pointer()));
            }
        }
        self.pam.new_ports.set(0);
        self.pam.searched_terms.set(reached.len());
        let is_open = |port: &Cell| port.unpack(Atom::PORT).is_some_and(|[_, tail]| tail.deref() != Cell::NIL);
        let (open, done): (Vec<_>, Vec<_>) =
            ListWalk::new(and.get(Field::PORTS)).partition(|port| reached.contains(port) && is_open(port));
        let open = self.machine.store.list(open, Cell::NIL)?;
        self.put(and, Field::PORTS, open)?;
        for [_, tail] in done.iter().filter_map(|port| port.unpack(Atom::PORT)) {
            if !self.unify_constant(tail, Cell::NIL)? {
                return Ok(Some(Next::Fail));
            }
        }
        Ok((!done.is_empty()).then_some(Next::Idle))
    }
}
