//! Changes valid modules of all four machines, and runs whatever the loader accepts of them in every way that it can.
//!
//! A crash ends the process, and a disagreement between executors is a panic.

mod choices;
mod instructions;
mod run;
mod seeds;
pub mod system;
mod tables;

use std::fmt;

use wam_object::{Machine, Module, elf, instr::Instr, verify::Verified};
use wam_vm::debug::Position;

use choices::Choices;
use run::Goal;
pub use seeds::{Seed, seeds};

/// A changed program, and what to run in it.
pub struct Mutant {
    module: Module,
    goal: Goal,
    /// Where the latest change is.
    changed: Position,
    /// Chooses among the ways to run it.
    variant: usize,
    /// Whether a change was to code with a `soft_cut`, which may then name a choice point that optimising removes.
    may_misplace_soft_cut: bool,
}

/// How far a mutant got. Each stage implies those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stage {
    Refused,
    Accepted,
    /// The changed instruction ran.
    Reached,
    /// The run ended within its limits, so that the executors could be compared.
    Compared,
}

/// The fuzzer's target. The first two bytes choose the seed, and the rest the changes.
pub fn fuzz(input: &[u8]) {
    let Some((number, choices)) = input.split_first_chunk() else { return };
    let seed = &seeds()[usize::from(u16::from_le_bytes(*number)) % seeds().len()];
    if let Some(mutant) = seed.mutant(choices) {
        if std::env::var_os("WAM_SHOW_MUTANT").is_some() {
            println!("{mutant}");
        }
        mutant.run();
    }
}

impl Seed {
    /// Any bytes choose some mutant. None if the seed runs no code of its own.
    pub fn mutant(&self, choices: &[u8]) -> Option<Mutant> {
        const MOST_CHANGES: usize = 6;
        let (program, choices) = (self.program()?, &mut Choices::new(choices));
        let (goal, trace) = &program.goals[choices.below(program.goals.len())];
        let (module, changed) = (program.module.clone(), choices.pick(trace));
        let mut mutant =
            Mutant { module, goal: goal.clone(), changed, variant: choices.below(256), may_misplace_soft_cut: false };
        let wanted = 1 + choices.below(MOST_CHANGES);
        for _ in 0..wanted {
            mutant.change(choices, trace);
        }
        Some(mutant)
    }
}

impl Mutant {
    /// Most changes are refused, so it takes the first of a few that is not. That still goes to the edge of the rules.
    fn change(&mut self, choices: &mut Choices, trace: &[Position]) {
        const ATTEMPTS: usize = 6;
        let is_near = choices.below(2) == 0;
        for _ in 0..ATTEMPTS {
            let (mut module, at) = (self.module.clone(), if is_near { self.changed } else { choices.pick(trace) });
            let changed = match choices.below(8) {
                0 => tables::change(&mut module, at, choices),
                _ => instructions::change(&mut module, at, choices),
            };
            if let Some(module) = Verified::new(module).value {
                (self.module, self.changed) = (module.into_tables().into_module(), changed);
                let mut instrs =
                    self.module[changed.predicate].code.iter().flat_map(|code| code.instructions().flatten());
                self.may_misplace_soft_cut |= instrs.any(|(_, instr)| matches!(instr, Instr::SoftCut { .. }));
                return;
            }
        }
    }

    pub fn machine(&self) -> Machine {
        self.module[self.changed.predicate].machine
    }

    /// It goes through a file, as a stranger's image would.
    pub fn run(&self) -> Stage {
        let read = elf::read("mutant", &elf::write(&self.module)).ok();
        let Some(image) = read.and_then(|module| Verified::new(module).value) else { return Stage::Refused };
        run::in_every_way(&image, self).unwrap_or_else(|difference| panic!("{difference}"))
    }
}

/// Assembly text that `wam run` takes.
impl fmt::Display for Mutant {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}", wam_objdump::assembly(&self.module))?;
        self.goal.iter().try_for_each(|query| writeln!(f, "% ?- {query}"))
    }
}
