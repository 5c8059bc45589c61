//! Makes a predicate of a query: gives it a frame and an ending, and has it print its goals.

use super::endings::slots_used;
use super::labels::end_mark;
use super::{BYTES_PER_ADDED_LINE, Builder, Line, each_label};
use crate::native::program::{Bank, Heading};
use crate::registers::{Access, each_access};
use rustc_hash::FxHashMap;
use wam_object::instr::{Flow, Instr, Label, Var, X};
use wam_object::{FunctorId, PredicateId};

const FIRST: Var = Var::X(0);

/// What straight-line code has put in the registers since the last call.
#[derive(Default)]
struct Loaded(FxHashMap<Var, Option<FunctorId>>);

impl Loaded {
    fn note(&mut self, instr: &Instr) {
        let functor = if let Instr::PutStructure { functor, .. } = *instr { Some(functor) } else { None };
        each_access(instr, |access, var| {
            if access == Access::Write {
                self.0.insert(var, functor);
            }
        });
        if let Instr::Call { .. } = instr {
            *self = Loaded::default();
        }
    }
}

fn new_variable(register: u16) -> Instr {
    Instr::PutVariable { var: Var::X(register), arg: X(register) }
}

impl Builder<'_, '_> {
    pub(super) fn complete_query(&mut self, block: usize, mut lines: Vec<Line>) -> Vec<Line> {
        let program = self.program;
        let has = |wanted: fn(&Instr) -> bool| lines.iter().any(|line| wanted(&line.instr));
        let shows_itself = has(|instr| matches!(instr, Instr::ShowGoal { .. } | Instr::ShowTerm { .. }));
        let has_goal = has(|it| {
            matches!(it, Instr::Call { .. } | Instr::Execute { .. } | Instr::CallBuiltin { .. } | Instr::Invoke { .. })
        });
        let lacks_frame = !has(|instr| matches!(instr, Instr::Allocate { .. }))
            && (has(|instr| matches!(instr, Instr::Call { .. })) || slots_used(&lines) > 0);
        let uses_a = program.registers_of(program.extent(block)).iter().any(|register| register.bank == Bank::A);
        let heading = program.blocks[block].site;

        let mut prologue = Vec::new();
        prologue.extend(lacks_frame.then(|| Instr::Allocate { slots: slots_used(&lines) }));
        // The program code of L0 stands alone in listings, and reads a term that a query would have built.
        if let Some(Line { instr: Instr::GetStructure { arg, .. }, .. }) = lines.first()
            && program.blocks[block].heading == Heading::None
        {
            prologue.push(new_variable(arg.0));
        }
        let mut loaded = Loaded::default();
        prologue.iter().for_each(|instr| loaded.note(instr));
        let mut complete: Vec<_> =
            prologue.into_iter().map(|instr| Line { instr, site: heading, mark: None }).collect();

        let end = end_mark(program, block);
        let last = lines.last().map(|line| (line.instr.opcode().spec().flow, line.site));
        let supplies_ending =
            last.is_none_or(|(flow, _)| flow != Flow::End) || lines.iter().any(|line| goes_to(line, end));
        if supplies_ending {
            lines.push(Line { instr: Instr::Proceed, site: last.map_or(heading, |(_, site)| site), mark: Some(end) });
        }
        let mut in_frame = false;
        for mut line in lines {
            let mut before = match line.instr {
                _ if shows_itself || self.texts.is_full() => Vec::new(),
                Instr::Call { callee, .. } | Instr::Execute { callee } => self.show(callee, &loaded, uses_a),
                // With no goal, as in L0, the term in the first register is all that there is to show.
                Instr::Proceed | Instr::Halt if !has_goal && loaded.0.contains_key(&FIRST) => {
                    vec![Instr::ShowTerm { term: FIRST }]
                }
                _ => Vec::new(),
            };
            // One goal of M0 code can need a thousand registers set.
            if before.len() > 1
                && let Err(fault) = self.texts.grow(before.len() * BYTES_PER_ADDED_LINE, line.site.at.span)
            {
                self.texts.report_fault(line.site, *fault);
            }
            match line.instr {
                Instr::Allocate { .. } => in_frame = true,
                Instr::Deallocate => in_frame = false,
                Instr::Proceed | Instr::Execute { .. } if lacks_frame || (in_frame && line.mark == Some(end)) => {
                    before.push(Instr::Deallocate);
                }
                _ => {}
            }
            loaded.note(&line.instr);
            complete.extend(before.into_iter().map(|instr| Line { instr, site: line.site, mark: line.mark.take() }));
            complete.push(line);
        }
        complete
    }

    /// In M0 code, which has no A registers, the first register holds the whole goal and the others mean nothing.
    fn show(&mut self, callee: PredicateId, loaded: &Loaded, uses_a: bool) -> Vec<Instr> {
        let functor = self.tables.predicate(callee).functor;
        if uses_a || loaded.0.get(&FIRST) != Some(&Some(functor)) {
            return vec![Instr::ShowGoal { functor }];
        }
        let unset = (0..self.arity(callee) as u16).filter(|&register| !loaded.0.contains_key(&Var::X(register)));
        unset.map(new_variable).chain([Instr::ShowTerm { term: FIRST }]).collect()
    }
}

fn goes_to(line: &Line, mark: Label) -> bool {
    let mut found = false;
    line.instr.each_operand(|mut operand| each_label(&mut operand, |label| found |= *label == mark));
    found
}
