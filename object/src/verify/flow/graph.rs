//! A predicate's basic blocks and the edges between those that are reachable, as the instruction table gives them.

use super::{Bank, Effects, Scratch, VarSet};
use crate::instr::{Flow, Instr, Label, Mention, Var};
use std::ops::Range;

/// Blocks are numbered in the order of the code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct BlockId(pub(super) u32);

impl BlockId {
    pub const ENTRY: BlockId = BlockId(0);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EdgeKind {
    /// On to the next instruction.
    Next,
    /// To a label.
    Jump,
    /// Later, by backtracking or an exception, in the state that the instruction saved.
    Alternative,
}

/// A way from one instruction to another. `to` may be one past the last.
#[derive(Clone, Copy, Debug)]
pub struct Transfer {
    pub from: u32,
    pub to: u32,
    pub kind: EdgeKind,
}

#[derive(Clone, Copy, Debug)]
pub struct Edge {
    pub from: BlockId,
    pub to: BlockId,
    pub kind: EdgeKind,
    pub unsets: Option<Bank>,
    sets: Option<Var>,
}

impl Edge {
    /// Those of `vars` that keep their values along this edge.
    pub(super) fn carry(&self, vars: VarSet) -> VarSet {
        let lost = match self.sets.map(VarSet::of) {
            _ if self.unsets == Some(vars.bank()) => u64::MAX,
            Some(set) if set.group == vars.group => set.bits,
            _ => 0,
        };
        vars.with_bits(vars.bits & !lost)
    }
}

#[derive(Debug, Default)]
struct Block {
    instrs: Range<u32>,
    is_reachable: bool,
    /// Rows of `Graph::edges`.
    exits: Range<u32>,
    /// Rows of `Graph::by_target`.
    entries: Range<u32>,
}

#[derive(Debug)]
pub struct Graph {
    blocks: Vec<Block>,
    /// The block of each instruction.
    block_of: Vec<BlockId>,
    edges: Vec<Edge>,
    /// The numbers of the edges, ordered by the block that they lead to.
    by_target: Vec<u32>,
}

impl Graph {
    /// Follows each reachable transfer that `admit` allows. There is an instruction, and labels are in range.
    ///
    /// Control within a block is no transfer, so `is_boundary` names further instructions to end a block with.
    pub fn new<M: Effects>(
        instrs: &[Instr],
        is_boundary: impl Fn(usize) -> bool,
        mut admit: impl FnMut(Transfer) -> bool,
    ) -> Graph {
        let mut graph = Graph::split::<M>(instrs, is_boundary);
        graph.blocks[0].is_reachable = true;
        let mut unexplored = Scratch::from_elem(BlockId::ENTRY, 1);
        while let Some(from) = unexplored.pop() {
            let (last, first_exit) = (graph.last(from), graph.edges.len() as u32);
            let instr = &instrs[last as usize];
            Transfer::each(instr, last, |transfer| {
                let admitted = admit(transfer);
                let Some(&to) = graph.block_of.get(transfer.to as usize).filter(|_| admitted) else { return };
                let sets = M::sets_for_alternative(instr).filter(|_| transfer.kind == EdgeKind::Alternative);
                graph.edges.push(Edge { from, to, kind: transfer.kind, unsets: M::unsets(instr), sets });
                if !std::mem::replace(&mut graph.blocks[to.index()].is_reachable, true) {
                    unexplored.push(to);
                }
            });
            graph.blocks[from.index()].exits = first_exit..graph.edges.len() as u32;
        }
        graph.index_entries();
        graph
    }

    fn split<M: Effects>(instrs: &[Instr], is_boundary: impl Fn(usize) -> bool) -> Graph {
        // Until the blocks are known, the first instruction of each is marked 1.
        let mut block_of = Vec::new();
        block_of.resize(instrs.len() + 1, BlockId(0));
        for (at, instr) in instrs.iter().enumerate() {
            let mut ends_block = instr.opcode().spec().flow != Flow::Next;
            each_label(instr, |Label(target), _| {
                block_of[target as usize].0 = 1;
                ends_block = true;
            });
            block_of[at + 1].0 |= u32::from(ends_block || M::unsets(instr).is_some() || is_boundary(at));
        }
        block_of.pop();
        block_of[0].0 = 1;
        let count = block_of.iter().map(|mark| mark.index()).sum();
        let mut blocks: Vec<Block> = Vec::with_capacity(count);
        for (at, id) in (0..).zip(&mut block_of) {
            match blocks.last_mut() {
                Some(block) if id.0 == 0 => block.instrs.end += 1,
                _ => blocks.push(Block { instrs: at..at + 1, ..Block::default() }),
            }
            *id = BlockId(blocks.len() as u32 - 1);
        }
        Graph { blocks, block_of, edges: Vec::with_capacity((count - 1) * 3 / 2), by_target: Vec::new() }
    }

    /// A counting sort of the edges by target.
    fn index_entries(&mut self) {
        self.edges.iter().for_each(|edge| self.blocks[edge.to.index()].entries.end += 1);
        let mut start = 0;
        for block in &mut self.blocks {
            start += std::mem::replace(&mut block.entries, start..start).end;
        }
        self.by_target = vec![0; self.edges.len()];
        for (number, edge) in (0..).zip(&self.edges) {
            let entries = &mut self.blocks[edge.to.index()].entries;
            self.by_target[entries.end as usize] = number;
            entries.end += 1;
        }
    }

    pub fn instruction_count(&self) -> u32 {
        self.block_of.len() as u32
    }

    pub fn block_count(&self) -> usize {
        self.blocks.len()
    }

    pub fn block_of(&self, at: u32) -> BlockId {
        self.block_of[at as usize]
    }

    pub fn instrs(&self, block: BlockId) -> Range<u32> {
        self.blocks[block.index()].instrs.clone()
    }

    pub fn first(&self, block: BlockId) -> u32 {
        self.instrs(block).start
    }

    pub fn last(&self, block: BlockId) -> u32 {
        self.instrs(block).end - 1
    }

    pub fn is_reachable(&self, at: u32) -> bool {
        self.blocks[self.block_of(at).index()].is_reachable
    }

    /// The reachable instructions with their numbers, in the order of the code.
    pub fn reachable<'i>(&self, instrs: &'i [Instr]) -> impl Iterator<Item = (u32, &'i Instr)> {
        (0..).zip(instrs).filter(|&(at, _)| self.is_reachable(at))
    }

    pub fn edges(&self) -> &[Edge] {
        &self.edges
    }

    pub fn exits(&self, block: BlockId) -> &[Edge] {
        let Range { start, end } = self.blocks[block.index()].exits;
        &self.edges[start as usize..end as usize]
    }

    pub fn entries(&self, block: BlockId) -> impl Iterator<Item = &Edge> {
        let rows = self.blocks[block.index()].entries.clone();
        rows.map(|row| &self.edges[self.by_target[row as usize] as usize])
    }
}

impl Transfer {
    /// Passes each way out of `instr`, whose number is `from`, to `visit`.
    pub fn each(instr: &Instr, from: u32, mut visit: impl FnMut(Transfer)) {
        each_label(instr, |Label(to), kind| visit(Transfer { from, to, kind }));
        let kind = match instr.opcode().spec().flow {
            Flow::Next | Flow::Call => EdgeKind::Next,
            Flow::Retry => EdgeKind::Alternative,
            Flow::End => return,
        };
        visit(Transfer { from, to: from + 1, kind });
    }
}

#[inline(always)]
fn each_label(instr: &Instr, mut visit: impl FnMut(Label, EdgeKind)) {
    instr.each_mention(
        #[inline(always)]
        |mention| match mention {
            Mention::Jump(label) => visit(label, EdgeKind::Jump),
            Mention::Alternative(label) => visit(label, EdgeKind::Alternative),
            Mention::Read(_) | Mention::Write(_) | Mention::Row(_) => {}
        },
    );
}
