//! The habits of M0 code, which is known by its bare register numbers.

use super::{Builder, Line};
use crate::native::program::Heading;
use wam_object::instr::{Instr, Var, X};

impl Builder<'_, '_> {
    fn is_bare(&self, statement: usize) -> bool {
        let written = self.program.registers_of(statement..statement + 1);
        written.iter().all(|register| self.texts.slice(register.at).starts_with(|c: char| c.is_ascii_digit()))
    }

    /// Whether a predicate matches its own name and arity against a register, and so has no use for the others.
    pub(super) fn receives_whole_goal(&self, block: usize) -> bool {
        let program = self.program;
        let Heading::Predicate(name) = program.blocks[block].heading else { return false };
        let is_head = |statement: usize| match program.statements[statement].instr {
            Instr::GetStructure { functor, .. } => {
                let head = self.tables.functor_parts(functor);
                (head.name, Some(head.arity)) == (name.name, name.arity)
            }
            _ => false,
        };
        program.extent(block).any(|statement| is_head(statement) && self.is_bare(statement))
    }

    pub(super) fn adapt_m0(&self, block: usize, lines: &mut [Line]) {
        let program = self.program;
        let mut missing: u32 = 0;
        for (statement, line) in program.extent(block).zip(lines) {
            missing = match line.instr {
                // A variable may be made on its own, before the structure that holds it.
                Instr::SetVariable { var: var @ Var::X(register) } if missing == 0 && self.is_bare(statement) => {
                    line.instr = Instr::PutVariable { var, arg: X(register) };
                    0
                }
                // Register 0 holds the goal. Without arguments it is not passed, and is bound to match.
                Instr::GetStructure { functor, arg: X(0) }
                    if let Heading::Predicate(name) = program.blocks[block].heading
                        && let head = self.tables.functor_parts(functor)
                        && (head.name, head.arity, name.arity) == (name.name, 0, Some(0))
                        && statement == program.blocks[block].start
                        && self.is_bare(statement) =>
                {
                    line.instr = Instr::PutStructure { functor, arg: X(0) };
                    0
                }
                Instr::GetStructure { functor, .. }
                | Instr::PutStructure { functor, .. }
                | Instr::UnifyStructure { functor } => self.tables.functor_parts(functor).arity,
                Instr::GetList { .. } | Instr::PutList { .. } | Instr::UnifyList => 2,
                Instr::SetVoid { count } | Instr::UnifyVoid { count } => missing.saturating_sub(count),
                _ => missing.saturating_sub(1),
            };
        }
    }
}
