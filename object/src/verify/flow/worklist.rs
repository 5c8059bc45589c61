//! The queue that both analyses run on, and the budget that bounds them.

use super::{BlockId, Graph, Queue, Scratch};
use crate::limits::{FLOW_STEPS_PER_INSTRUCTION, MAX_FLOW_STEPS};

/// The steps that the analyses of one predicate may still take.
pub struct Budget(u64);

#[derive(Debug)]
pub struct Exhausted;

impl Budget {
    pub fn for_graph(graph: &Graph) -> Budget {
        let size = u64::from(graph.instruction_count()) + graph.edges().len() as u64;
        Budget(u64::from(MAX_FLOW_STEPS) + size * u64::from(FLOW_STEPS_PER_INSTRUCTION))
    }

    pub fn spend(&mut self, steps: u32) -> Result<(), Exhausted> {
        self.0 = self.0.checked_sub(steps.into()).ok_or(Exhausted)?;
        Ok(())
    }
}

#[derive(Clone, Copy)]
pub enum Direction {
    Forward,
    Backward,
}

/// Carries the bits of one group to blocks, each bit at most once to each.
///
/// Blocks leave in the order of the code, or its reverse, so code without backward jumps takes a single pass.
pub struct Worklist {
    direction: Direction,
    marks: Scratch<Mark>,
    queue: Queue<u32>,
    touched: Scratch<BlockId>,
}

#[derive(Clone, Copy, Default)]
struct Mark {
    arrived: u64,
    waiting: u64,
}

impl Worklist {
    #[inline(always)]
    pub fn new(graph: &Graph, direction: Direction) -> Worklist {
        let marks = Scratch::from_elem(Mark::default(), graph.block_count());
        Worklist { direction, marks, queue: Queue::new(), touched: Scratch::new() }
    }

    /// Turns a block's number into its priority, and back.
    fn rank(&self, number: u32) -> u32 {
        match self.direction {
            Direction::Forward => !number,
            Direction::Backward => number,
        }
    }

    #[inline(always)]
    pub fn offer(&mut self, block: BlockId, bits: u64) {
        let mark = &mut self.marks[block.index()];
        let Mark { arrived, waiting } = *mark;
        let new = bits & !arrived;
        if new == 0 {
            return;
        }
        *mark = Mark { arrived: arrived | new, waiting: waiting | new };
        if arrived == 0 {
            self.touched.push(block);
        }
        if waiting == 0 {
            self.queue.push(self.rank(block.0));
        }
    }

    /// A block and the bits that are new to it.
    #[inline(always)]
    pub fn take(&mut self) -> Option<(BlockId, u64)> {
        let rank = self.queue.pop()?;
        let block = BlockId(self.rank(rank));
        Some((block, std::mem::take(&mut self.marks[block.index()].waiting)))
    }

    /// Passes all that reached each block to `visit`, and makes ready for the next group.
    pub fn reset(&mut self, mut visit: impl FnMut(BlockId, u64)) {
        while let Some(block) = self.touched.pop() {
            visit(block, std::mem::take(&mut self.marks[block.index()]).arrived);
        }
    }
}
