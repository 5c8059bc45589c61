//! The reads and writes of a predicate's reachable instructions, as the instruction table gives them.

use super::{Effects, Graph, VarSet, rows_in};
use crate::Module;
use crate::instr::{Instr, Operand, Value, Var};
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
    /// The same, with those of each group together.
    by_group: Vec<Access>,
}

impl Accesses {
    pub fn new<M: Effects>(instrs: &[Instr], graph: &Graph, module: &Module) -> Accesses {
        let mut in_order = Vec::with_capacity(instrs.len() * 2);
        for (at, instr) in graph.reachable(instrs) {
            let first = in_order.len();
            let arguments = VarSet::arguments(M::arguments_read(instr, module));
            in_order.extend(arguments.map(|vars| Access { at, kind: Use::Read, vars }));
            each_var(instr, |var, kind| in_order.push(Access { at, kind, vars: VarSet::of(var) }));
            in_order[first..].sort_by_key(|access| access.kind);
        }
        let mut by_group = in_order.clone();
        by_group.sort_by_key(|access| access.vars.group);
        Accesses { in_order, by_group }
    }

    /// The accesses of a run of instructions, in order.
    pub fn within(&self, instrs: Range<u32>) -> &[Access] {
        rows_in(&self.in_order, instrs, |access| access.at)
    }

    pub(super) fn of_group_within(&self, group: u16, instrs: Range<u32>) -> &[Access] {
        rows_in(&self.by_group, (group, instrs.start)..(group, instrs.end), |access| (access.vars.group, access.at))
    }

    /// The accesses of each group that has any, in order.
    pub(super) fn groups(&self) -> impl Iterator<Item = &[Access]> {
        self.by_group.chunk_by(|a, b| a.vars.group == b.vars.group)
    }
}

fn each_var(instr: &Instr, mut visit: impl FnMut(Var, Use)) {
    let var_of = |value: &Value| match *value {
        Value::Var(var) => Some(var),
        Value::Constant(_) => None,
    };
    instr.each_operand(|operand| match operand {
        Operand::Read(var) => visit(var, Use::Read),
        Operand::Write(var) => visit(var, Use::Write),
        Operand::ReadArg(register) => visit(register.into(), Use::Read),
        Operand::WriteArg(register) => visit(register.into(), Use::Write),
        Operand::MaybeRead(var) => var.into_iter().for_each(|var| visit(var, Use::Read)),
        Operand::Input(value) => var_of(&value).into_iter().for_each(|var| visit(var, Use::Read)),
        Operand::Inputs(values) => values.iter().filter_map(var_of).for_each(|var| visit(var, Use::Read)),
        // No wildcard: a new kind of operand must say here whether it holds registers.
        Operand::Goto(_) | Operand::Branch(_) | Operand::Alternative(_) | Operand::Otherwise(_) => {}
        Operand::ConstantCases(_) | Operand::FunctorCases(_) => {}
        Operand::Constant(_) | Operand::Functor(_) | Operand::Predicate(_) => {}
        Operand::Count(_) | Operand::MaybeCount(_) | Operand::Comparison(_) | Operand::Type(_) => {}
        Operand::List(_) | Operand::Pair(_) => {}
    });
}
