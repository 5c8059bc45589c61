//! Numbers a tree's goals depth first, so that "is this variable needed from here on" is a search in a sorted list.

use super::super::tree::{End, Goal, Term, Tree, Var};
use smallvec::SmallVec;
use std::ops::Range;

#[derive(Clone, Copy)]
pub struct Use {
    pub position: u32,
    /// The register that passes the variable to a call or a block there.
    pub register: Option<u32>,
}

pub struct Uses {
    by_var: Vec<SmallVec<[Use; 2]>>,
    next: u32,
}

impl Uses {
    pub fn new(var_count: usize) -> Uses {
        Uses { by_var: vec![SmallVec::new(); var_count], next: 0 }
    }

    /// Goal `n` gets the position `span.start + n`, and the end the one after the last goal.
    pub fn number(&mut self, tree: &mut Tree) {
        let start = self.next;
        for goal in &tree.goals {
            match goal {
                Goal::Call(_, arguments, _) => self.add_arguments(arguments),
                _ => goal.each_var(&mut |var| self.add(var, None)),
            }
            self.next += 1;
        }
        match &tree.end {
            End::Execute(_, arguments) | End::Jump(_, arguments) => self.add_arguments(arguments),
            end => end.each_var(&mut |var| self.add(var, None)),
        }
        self.next += 1;
        tree.branches.iter_mut().for_each(|branch| self.number(branch));
        tree.span = start..self.next;
    }

    fn add_arguments(&mut self, arguments: &[Term]) {
        (0..)
            .zip(arguments)
            .for_each(|(register, argument)| argument.each_var(&mut |var| self.add(var, Some(register))));
    }

    fn add(&mut self, var: Var, register: Option<u32>) {
        self.by_var[var.index()].push(Use { position: self.next, register });
    }

    pub fn within(&self, var: Var, positions: Range<u32>) -> impl Iterator<Item = Use> {
        let all = &self.by_var[var.index()];
        let first = all.partition_point(|one| one.position < positions.start);
        all[first..].iter().copied().take_while(move |one| one.position < positions.end)
    }

    pub fn is_used(&self, var: Var, positions: Range<u32>) -> bool {
        self.within(var, positions).next().is_some()
    }
}
