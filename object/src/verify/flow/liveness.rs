//! Liveness: walks back from each read until a write, or an edge that loses the value.

use super::worklist::{Direction, Worklist};
use super::{Accesses, BlockId, Budget, Dataflow, Exhausted, Graph, Scratch, Use, VarSet, rows_in};
use crate::instr::Var;
use smallvec::SmallVec;
use std::collections::BTreeMap;

/// What is live at the start of each block, ordered by block and group.
pub fn solve(graph: &Graph, accesses: &Accesses, budget: &mut Budget) -> Result<Vec<(BlockId, VarSet)>, Exhausted> {
    let mut live = Vec::with_capacity(graph.block_count());
    let mut worklist = Worklist::new(graph, Direction::Backward);
    let mut written = Scratch::from_elem(0u64, graph.block_count());
    let written = &mut written[..];
    for accesses in accesses.groups() {
        let group = accesses[0].vars;
        for access in accesses {
            let block = graph.block_of(access.at);
            match access.kind {
                Use::Read => worklist.offer(block, access.vars.bits & !written[block.index()]),
                Use::Write => written[block.index()] |= access.vars.bits,
            }
        }
        while let Some((block, bits)) = worklist.take() {
            // Whoever uses the answer pays for each value, so the budget counts values rather than groups.
            budget.spend(bits.count_ones())?;
            for edge in graph.entries(block) {
                budget.spend(1)?;
                worklist.offer(edge.from, edge.carry(group.with_bits(bits)).bits & !written[edge.from.index()]);
            }
        }
        worklist.reset(|block, bits| live.push((block, group.with_bits(bits))));
        accesses.iter().for_each(|access| written[graph.block_of(access.at).index()] = 0);
    }
    live.sort_unstable();
    Ok(live)
}

impl Dataflow {
    /// What is live at the start of `block`.
    pub fn live_in(&self, block: BlockId) -> impl Iterator<Item = VarSet> {
        rows_in(&self.live, block.0..block.0 + 1, |row| row.0.0).iter().map(|row| row.1)
    }

    /// What is live before instruction `at`, in order.
    pub fn live_before(&self, at: u32) -> impl Iterator<Item = Var> + use<> {
        let block = self.graph.block_of(at);
        let sets: SmallVec<[VarSet; 2]> = if at == self.graph.first(block) {
            self.live_in(block).collect()
        } else {
            self.live_inside(block, at).into_iter().map(|(group, bits)| VarSet { group, bits }).collect()
        };
        sets.into_iter().flat_map(VarSet::vars)
    }

    fn live_inside(&self, block: BlockId, at: u32) -> BTreeMap<u16, u64> {
        let mut live = BTreeMap::new();
        for edge in self.graph.exits(block) {
            self.live_in(edge.to).for_each(|vars| *live.entry(vars.group).or_default() |= edge.carry(vars).bits);
        }
        for access in self.accesses.within(at..self.graph.instrs(block).end).iter().rev() {
            let bits = live.entry(access.vars.group).or_default();
            match access.kind {
                Use::Read => *bits |= access.vars.bits,
                Use::Write => *bits &= !access.vars.bits,
            }
        }
        live
    }
}
