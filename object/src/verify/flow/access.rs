//! The reads and writes of a predicate's reachable instructions, as the instruction table gives them.

use super::{Bank, Effects, Graph, VarSet, rows_in};
use crate::Module;
use crate::instr::{Instr, Mention};
use std::ops::Range;

/// An instruction's reads come before its writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Use {
    Read,
    Write,
}

#[derive(Clone, Copy, Debug)]
pub struct Access {
    /// The number of the instruction.
    pub at: u32,
    pub kind: Use,
    pub vars: VarSet,
}

#[derive(Debug)]
pub struct Accesses {
    in_order: Vec<Access>,
    /// The same, with those of each group together. None if they are so already.
    by_group: Option<Vec<Access>>,
}

impl Accesses {
    pub fn new<M: Effects>(instrs: &[Instr], graph: &Graph, module: &Module) -> Accesses {
        let mut in_order = Vec::with_capacity(instrs.len() * 2);
        for (at, instr) in graph.reachable(instrs) {
            for vars in VarSet::arguments(M::arguments_read(instr, module)) {
                in_order.push(Access { at, kind: Use::Read, vars });
            }
            let first = in_order.len();
            let mut add = |kind, var| in_order.push(Access { at, kind, vars: VarSet::of(var) });
            instr.each_mention(
                #[inline(always)]
                |mention| match mention {
                    Mention::Read(var) => add(Use::Read, var),
                    Mention::Write(var) => add(Use::Write, var),
                    Mention::Jump(_) | Mention::Alternative(_) | Mention::Row(_) => {}
                },
            );
            match &mut in_order[first..] {
                [] | [_] => {}
                [one, other] if one.kind > other.kind => std::mem::swap(one, other),
                [_, _] => {}
                several => several.sort_by_key(|access| access.kind),
            }
        }
        let by_group = (!in_order.is_sorted_by_key(|access| access.vars.group)).then(|| grouped(&in_order));
        Accesses { in_order, by_group }
    }

    fn by_group(&self) -> &[Access] {
        self.by_group.as_ref().unwrap_or(&self.in_order)
    }

    pub fn touch_slots(&self) -> bool {
        self.by_group().last().is_some_and(|access| access.vars.bank() == Bank::Slots)
    }

    /// The accesses of a run of instructions, in order.
    pub fn within(&self, instrs: Range<u32>) -> &[Access] {
        rows_in(&self.in_order, instrs, |access| access.at)
    }

    pub(super) fn of_group_within(&self, group: u16, instrs: Range<u32>) -> &[Access] {
        rows_in(self.by_group(), (group, instrs.start)..(group, instrs.end), |access| (access.vars.group, access.at))
    }

    /// The accesses of each group that has any, in order.
    pub(super) fn groups(&self) -> impl Iterator<Item = &[Access]> {
        self.by_group().chunk_by(|a, b| a.vars.group == b.vars.group)
    }
}

fn grouped(in_order: &[Access]) -> Vec<Access> {
    // A bank seldom has a second group, so parting the banks mostly leaves the sort nothing to move.
    let mut by_group = Vec::with_capacity(in_order.len());
    for bank in [Bank::Registers, Bank::Slots] {
        by_group.extend(in_order.iter().filter(|access| access.vars.bank() == bank));
    }
    by_group.sort_by_key(|access: &Access| access.vars.group);
    by_group
}
