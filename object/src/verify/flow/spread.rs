//! Follows a property of registers or slots forward along every path, to the instructions that touch them.

use super::worklist::{Direction, Worklist};
use super::{Access, BlockId, Budget, Dataflow, Exhausted, VarSet};

/// The property holds of `vars` at the start of `block`, because of `cause`.
#[derive(Clone, Copy)]
pub struct Seed<C> {
    pub block: BlockId,
    pub vars: VarSet,
    pub cause: C,
}

/// Whether the property outlasts an access.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Onward {
    Holds,
    Ends,
}

impl Dataflow {
    /// Passes `visit` each access that the property reaches, narrowed to the variables that have it.
    /// If several causes reach a variable's access, it gets the least.
    pub fn spread<C: Copy + Ord>(
        &self,
        mut seeds: impl AsMut<[Seed<C>]>,
        budget: &mut Budget,
        mut visit: impl FnMut(Access, C) -> Onward,
    ) -> Result<(), Exhausted> {
        let seeds = seeds.as_mut();
        if seeds.is_empty() {
            return Ok(());
        }
        seeds.sort_unstable_by_key(|seed| (seed.vars.group, seed.cause));
        let mut worklist = Worklist::new(&self.graph, Direction::Forward);
        for of_group in seeds.chunk_by(|a, b| a.vars.group == b.vars.group) {
            for of_cause in of_group.chunk_by(|a, b| a.cause == b.cause) {
                let Seed { vars: group, cause, .. } = of_cause[0];
                of_cause.iter().for_each(|seed| worklist.offer(seed.block, seed.vars.bits));
                while let Some((block, bits)) = worklist.take() {
                    let left = self.cross(block, group.with_bits(bits), |access| visit(access, cause));
                    for edge in self.graph.exits(block).iter().take_while(|_| !left.is_empty()) {
                        budget.spend(1)?;
                        worklist.offer(edge.to, edge.carry(left).bits);
                    }
                }
            }
            worklist.reset(|_, _| {});
        }
        Ok(())
    }

    /// Those of `vars` that still have the property at the end of `block`.
    fn cross(&self, block: BlockId, mut vars: VarSet, mut visit: impl FnMut(Access) -> Onward) -> VarSet {
        for access in self.accesses.of_group_within(vars.group, self.graph.instrs(block)) {
            let touched = vars.with_bits(vars.bits & access.vars.bits);
            if !touched.is_empty() && visit(Access { vars: touched, ..*access }) == Onward::Ends {
                vars.bits &= !touched.bits;
            }
        }
        vars
    }
}
