//! A predicate's basic blocks, and the ways from one to another.

use crate::text::{Body, targets};
use std::ops::Range;
use wam_object::instr::{Flow, Instr, Label, Operand, Target};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Via {
    Forward,
    Backtracking,
    Exception,
}

pub struct Edge {
    /// The instruction that it leads to, which may be missing from damaged code.
    pub to: u32,
    pub via: Via,
    /// When control takes it.
    pub condition: String,
}

pub struct Block {
    pub instructions: Range<u32>,
    pub edges: Vec<Edge>,
}

/// A block ends before a label and after a branch. Alternatives are not branches: they leave from within a block.
pub fn blocks(body: &Body) -> Vec<Block> {
    let mut blocks = Vec::new();
    let (mut start, mut edges) = (0, Vec::new());
    for (number, instr) in body.numbers().zip(&body.instrs) {
        let (next, flow, earlier) = (number + 1, instr.opcode().spec().flow, edges.len());
        branches(body, instr, &mut edges);
        let has_branched = edges[earlier..].iter().any(|edge| edge.via == Via::Forward);
        if has_branched || flow == Flow::End || body.label(next).is_some() || next == body.numbers().end {
            let via = if flow == Flow::Retry { Via::Backtracking } else { Via::Forward };
            edges.extend((flow != Flow::End).then(|| Edge { to: next, via, condition: String::new() }));
            blocks.push(Block { instructions: start..next, edges: std::mem::take(&mut edges) });
            start = next;
        }
    }
    blocks
}

fn branches(body: &Body, instr: &Instr, edges: &mut Vec<Edge>) {
    let mut specs = instr.opcode().spec().operands.iter();
    instr.each_operand(|operand| {
        let name = specs.next().map_or("", |spec| spec.name);
        let (via, name) = match (&operand, instr) {
            (Operand::Alternative(_), Instr::CatchSetup { .. }) => (Via::Exception, "throw"),
            (Operand::Alternative(_), _) => (Via::Backtracking, ""),
            (Operand::Goto(_), _) => (Via::Forward, ""),
            _ => (Via::Forward, name),
        };
        for (key, target) in targets(&operand) {
            if let Target::Label(Label(to)) = target {
                let condition = key.map_or(name.into(), |key| body.operand_text(&key).to_string());
                edges.push(Edge { to, via, condition });
            }
        }
    });
}

/// For each block, whether control can get there from the first without backtracking.
pub fn reached_without_backtracking(blocks: &[Block]) -> Vec<bool> {
    let mut reached = vec![false; blocks.len()];
    let mut pending = vec![0];
    while let Some(start) = pending.pop() {
        if let Ok(index) = blocks.binary_search_by_key(&start, |block| block.instructions.start)
            && !std::mem::replace(&mut reached[index], true)
        {
            pending.extend(blocks[index].edges.iter().filter(|edge| edge.via != Via::Backtracking).map(|edge| edge.to));
        }
    }
    reached
}
