//! Gives the values of one block their registers, in one pass. A value goes where it will be passed, if that is free.

use super::op::Access;
use super::{Op, Reg};
use crate::store::{Cell, ErrorKind, Result};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeSet;

#[derive(Clone, Copy)]
pub enum Source {
    Value(Reg),
    Constant(Cell),
}

pub enum Step {
    Op(Op),
    /// Sets these fixed registers, all at once.
    Pass(Vec<(Reg, Source)>),
    /// Saves the values that are needed after the call, which is a `Pass`, an operation and a `Return`.
    Save,
    Return,
}

const STEPS_TO_RETURN: usize = 3;

struct Allocator<'a> {
    ops: &'a mut Vec<Op>,
    last_use: Vec<usize>,
    wanted: Vec<Option<Reg>>,
    homes: Vec<Reg>,
    live: BTreeSet<Reg>,
    occupied: FxHashSet<Reg>,
    first_temporary: u32,
    next_temporary: u32,
    free: Vec<Reg>,
    /// The fixed registers must stay as they are.
    in_guard: bool,
}

/// `inputs` gives the registers of the values that the block starts with. Temporaries start at `first_temporary`.
pub fn assign(
    ops: &mut Vec<Op>,
    mut steps: Vec<Step>,
    (count, inputs): (u32, &[(Reg, Reg)]),
    first_temporary: u32,
    in_guard: bool,
) -> Result<()> {
    let count = count as usize;
    let (mut last_use, mut wanted) = (vec![0; count], vec![None; count]);
    for (at, step) in (1..).zip(&mut steps) {
        match step {
            Step::Op(op) => op.each_register(&mut |value, _| last_use[value.0 as usize] = at),
            Step::Pass(passed) => {
                for &(register, source) in &*passed {
                    if let Source::Value(Reg(value)) = source {
                        (last_use[value as usize], wanted[value as usize]) = (at, Some(register));
                    }
                }
            }
            Step::Save | Step::Return => {}
        }
    }
    let (live, occupied, free, homes) = (BTreeSet::new(), FxHashSet::default(), Vec::new(), vec![Reg(0); count]);
    let next_temporary = first_temporary;
    let mut allocator =
        Allocator { ops, last_use, wanted, homes, live, occupied, first_temporary, next_temporary, free, in_guard };
    for &(value, register) in inputs {
        allocator.settle(value, register);
        allocator.release(value, 0);
    }
    allocator.run(steps);
    if allocator.next_temporary > u16::MAX.into() { Err(ErrorKind::Resource("registers").into()) } else { Ok(()) }
}

impl Allocator<'_> {
    fn run(&mut self, steps: Vec<Step>) {
        let (mut saved, mut save_at) = (Vec::new(), 0);
        for (at, step) in (1..).zip(steps) {
            match step {
                Step::Op(op) => self.place(op, at),
                Step::Pass(passed) => self.pass(&passed),
                Step::Save => {
                    let is_needed = |value: &Reg| self.last_use[value.0 as usize] > at + STEPS_TO_RETURN;
                    (saved, save_at) = (self.live.iter().copied().filter(is_needed).collect(), self.ops.len());
                    self.ops.push(Op::Save { skip: 0, registers: self.homes_of(&saved) });
                }
                Step::Return => {
                    let distance = (self.ops.len() - save_at - 1) as u32;
                    if let Op::Save { skip, .. } = &mut self.ops[save_at] {
                        *skip = distance;
                    }
                    self.live.clone().into_iter().for_each(|value| self.release(value, usize::MAX));
                    saved.iter().for_each(|&value| self.define(value));
                    self.ops.push(Op::Restore { registers: self.homes_of(&saved) });
                }
            }
        }
    }

    fn homes_of<'v>(&self, values: impl IntoIterator<Item = &'v Reg>) -> Box<[Reg]> {
        values.into_iter().map(|value| self.homes[value.0 as usize]).collect()
    }

    fn settle(&mut self, value: Reg, register: Reg) {
        self.homes[value.0 as usize] = register;
        self.live.insert(value);
        self.occupied.insert(register);
    }

    fn temporary(&mut self) -> Reg {
        self.free.pop().unwrap_or_else(|| {
            self.next_temporary += 1;
            Reg(self.next_temporary - 1)
        })
    }

    fn define(&mut self, value: Reg) {
        let wanted = self.wanted[value.0 as usize].filter(|wanted| !self.in_guard && !self.occupied.contains(wanted));
        let register = wanted.unwrap_or_else(|| self.temporary());
        self.settle(value, register);
    }

    /// Frees a value's register, unless a step after `at` needs it.
    fn release(&mut self, value: Reg, at: usize) {
        if self.last_use[value.0 as usize] <= at && self.live.remove(&value) {
            let register = self.homes[value.0 as usize];
            self.occupied.remove(&register);
            self.free.extend((register.0 >= self.first_temporary).then_some(register));
        }
    }

    fn place(&mut self, mut op: Op, at: usize) {
        let mut accesses = Vec::new();
        op.each_register(&mut |&mut value, access| accesses.push((value, access)));
        let of = |wanted| accesses.iter().filter(move |(_, access)| *access == wanted).map(|&(value, _)| value);
        let read_late: FxHashSet<Reg> = of(Access::Read).collect();
        of(Access::ReadFirst).filter(|value| !read_late.contains(value)).for_each(|value| self.release(value, at));
        of(Access::Write).for_each(|value| self.define(value));
        op.each_register(&mut |value, _| *value = self.homes[value.0 as usize]);
        accesses.iter().for_each(|&(value, _)| self.release(value, at));
        let ends_guard = matches!(op, Op::Guard(_));
        self.ops.push(op);
        if ends_guard {
            self.in_guard = false;
            self.ops.push(Op::Restore { registers: self.homes_of(&self.live) });
        }
    }

    /// A move is made once nothing still reads its destination. What is left then are cycles.
    fn pass(&mut self, passed: &[(Reg, Source)]) {
        let moves = passed.iter().filter_map(|&(to, source)| match source {
            Source::Value(value) => Some((to, self.homes[value.0 as usize])).filter(|(to, from)| to != from),
            Source::Constant(_) => None,
        });
        let moves: Vec<_> = moves.collect();
        let mut sources: FxHashMap<Reg, Reg> = moves.iter().copied().collect();
        let mut readers = FxHashMap::<Reg, usize>::default();
        moves.iter().for_each(|&(_, from)| *readers.entry(from).or_default() += 1);
        let mut ordered = Vec::new();
        for &(mut to, _) in &moves {
            while readers.get(&to).is_none_or(|&count| count == 0)
                && let Some(from) = sources.remove(&to)
            {
                ordered.push((to, from));
                readers.entry(from).and_modify(|count| *count -= 1);
                to = from;
            }
        }
        let spare = self.temporary();
        for &(start, _) in &moves {
            ordered.extend(sources.contains_key(&start).then_some((spare, start)));
            let mut to = start;
            while let Some(from) = sources.remove(&to) {
                ordered.push((to, if from == start { spare } else { from }));
                to = from;
            }
        }
        self.free.push(spare);
        self.ops.extend(ordered.chunks(2).map(|moves| match *moves {
            [first, second] => Op::Moves { to: [first.0, second.0], from: [first.1, second.1] },
            _ => Op::Move { to: moves[0].0, from: moves[0].1 },
        }));
        self.ops.extend(passed.iter().filter_map(|&(to, source)| match source {
            Source::Constant(value) => Some(Op::Constant { to, value }),
            Source::Value(_) => None,
        }));
    }
}
