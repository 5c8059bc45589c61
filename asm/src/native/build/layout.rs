//! Turns marks into instruction numbers. Control cannot leave a predicate, so one that branches into another's text
//! gets a copy of the code that it reaches there.

use super::{BYTES_PER_ADDED_LINE, Builder, Line, each_label};
use rustc_hash::{FxHashMap, FxHashSet};
use wam_object::instr::{Flow, Instr, Label};

/// A block, and a line of it.
type Position = (usize, usize);

struct Blocks {
    lines: Vec<Vec<Line>>,
    /// By mark. One that no line has lies just past the end of its block.
    positions: Vec<Position>,
}

impl Blocks {
    fn each_target(&self, line: &Line, mut visit: impl FnMut(Position)) {
        line.instr.each_operand(|mut operand| each_label(&mut operand, |mark| visit(self.positions[mark.0 as usize])));
    }

    fn line(&self, (block, index): Position) -> Option<&Line> {
        self.lines[block].get(index)
    }

    /// All that control can get to from `pending`, and a measure of its size.
    fn reach(&self, mut pending: Vec<Position>) -> (FxHashSet<Position>, usize) {
        let (mut reached, mut size) = (FxHashSet::default(), 0);
        while let Some(position) = pending.pop() {
            size += 1;
            let Some(line) = self.line(position).filter(|_| reached.insert(position)) else { continue };
            self.each_target(line, |target| pending.push(target));
            if line.instr.opcode().spec().flow != Flow::End {
                pending.push((position.0, position.1 + 1));
            }
        }
        (reached, size)
    }

    /// The lines at `order`, with labels that count them. One that leads to no line leads past the end.
    fn gather(&self, order: &[Position]) -> Vec<Line> {
        let numbers: FxHashMap<Position, u32> = order.iter().copied().zip(0..).collect();
        let mut lines: Vec<Line> = order.iter().filter_map(|&position| self.line(position).cloned()).collect();
        for (line, (index, &(block, at))) in lines.iter_mut().zip(order.iter().enumerate()) {
            let number = |position| Label(numbers.get(&position).copied().unwrap_or(order.len() as u32));
            line.instr =
                line.instr.rewritten(|it| each_label(it, |mark| *mark = number(self.positions[mark.0 as usize])));
            // Code that ran off its own end must not run on into a copy, so the verifier is shown the end.
            let runs_on = line.instr.opcode().spec().flow != Flow::End;
            if runs_on && order.get(index + 1).is_some_and(|&next| next != (block, at + 1)) {
                line.instr = Instr::Jump { label: Label(order.len() as u32) };
            }
        }
        lines
    }
}

impl Builder<'_, '_> {
    pub(super) fn lay_out(&mut self, lines: Vec<Vec<Line>>) -> Vec<Vec<Line>> {
        let mut positions = vec![(0, 0); self.program.statements.len()];
        positions.extend(lines.iter().map(Vec::len).enumerate());
        for (block, lines) in lines.iter().enumerate() {
            for (index, mark) in lines.iter().enumerate().filter_map(|(index, line)| Some((index, line.mark?))) {
                positions[mark.0 as usize] = (block, index);
            }
        }
        let mut blocks = Blocks { lines, positions };
        let borrowed: Vec<Vec<Position>> = (0..blocks.lines.len()).map(|block| self.borrowed(&blocks, block)).collect();
        let lent: FxHashSet<Position> = borrowed.iter().flatten().copied().collect();
        if lent.is_empty() {
            for line in blocks.lines.iter_mut().flatten() {
                let number = |mark: &mut Label| *mark = Label(blocks.positions[mark.0 as usize].1 as u32);
                line.instr = line.instr.rewritten(|operand| each_label(operand, number));
            }
            return blocks.lines;
        }
        let arrange = |(block, borrowed): (usize, Vec<Position>)| {
            let own = (0..blocks.lines[block].len()).map(|index| (block, index));
            let roots = own.clone().filter(|position| position.1 == 0 || !lent.contains(position));
            let (reached, _) = if self.texts.is_full() { Default::default() } else { blocks.reach(roots.collect()) };
            blocks.gather(&own.chain(borrowed).filter(|position| reached.contains(position)).collect::<Vec<_>>())
        };
        borrowed.into_iter().enumerate().map(arrange).collect()
    }

    /// The lines of other blocks that `block` can get to, in order.
    fn borrowed(&mut self, blocks: &Blocks, block: usize) -> Vec<Position> {
        let (mut outside, mut site) = (Vec::new(), None);
        for line in &blocks.lines[block] {
            blocks.each_target(line, |target| {
                if target.0 != block {
                    outside.push(target);
                    site = Some(line.site);
                }
            });
        }
        let Some(site) = site.filter(|_| !self.texts.is_full()) else { return Vec::new() };
        let (reached, size) = blocks.reach(outside);
        if let Err(fault) = self.texts.grow(size * BYTES_PER_ADDED_LINE, site.at.span) {
            self.texts.report_fault(site, *fault);
        }
        let mut borrowed: Vec<_> = reached.into_iter().filter(|position| position.0 != block).collect();
        borrowed.sort_unstable();
        borrowed
    }
}
