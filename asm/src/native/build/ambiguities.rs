//! Finds code whose answers would differ under another compiler's conventions.

use super::numbering::Numbering;
use super::{Builder, Line, each_register};
use crate::Registers;
use crate::codes::{FIVE_TARGETS, PLACEHOLDER, SHARED_REGISTER};
use crate::native::program::{Bank, Heading, Placeholders, Register};
use crate::native::texts::{At, Site};
use crate::registers::{Access, each_access};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use wam_object::instr::{Flow, Instr, Operand, Var};
use wam_syntax::Diagnostic;

/// Whether what straight-line code knew of the registers ends with `instr`.
fn ends_chunk(instr: &Instr) -> bool {
    instr.opcode().spec().flow != Flow::Next
        || matches!(instr, Instr::Deallocate | Instr::TrustMe | Instr::RetryMeElse { .. })
}

/// The values that one register number would hold as an A and as an X register, if these were separate.
#[derive(Clone, Copy, Default)]
struct Pair {
    values: [Option<usize>; 2],
    last_write: Option<(Bank, At)>,
}

impl Builder<'_, '_> {
    /// A file that states PyLog's numbering of registers has its order of targets too.
    pub(super) fn warn_of_five_targets(&mut self, numbering: Numbering) {
        let is_pylog = numbering.registers == Registers::Offset && !numbering.is_guess;
        let Some(&site) = self.program.five_way_switches.first().filter(|_| !is_pylog) else { return };
        let message = "five targets are read in PyLog's order: variable, constant, structure, list, default";
        let help = "`.registers A1=X0` says that this is PyLog's code. GNU Prolog and Scryer order them differently; \
                    for their code, write `switch_on_type VARIABLE, ATOM, INTEGER, FLOAT, LIST, STRUCTURE`";
        self.texts.report(site, Diagnostic::new(FIVE_TARGETS, message).help(help));
    }

    /// Warns where `X1` is read after a write to `A1` has replaced its value, or the reverse.
    pub(super) fn warn_of_shared_registers(&mut self, block: usize, lines: &[Line]) {
        let program = self.program;
        let mut arguments = match program.blocks[block].heading {
            Heading::Predicate(name) => name.arity.unwrap_or(0),
            _ => 0,
        };
        let own_arity = arguments;
        let mut pairs: FxHashMap<u16, Pair> = FxHashMap::default();
        for (index, line) in program.extent(block).zip(lines) {
            let is_move = matches!(line.instr, Instr::GetVariable { .. } | Instr::PutValue { .. });
            // A value is known by the statement that made it, or by the argument that it came in.
            let mut value = usize::from(u16::MAX) + index;
            for (access, number, bank, at) in accesses(&line.instr, program.registers_of(index..index + 1)) {
                let incoming = (u32::from(number) < arguments).then_some(usize::from(number));
                let pair = pairs.entry(number).or_insert(Pair { values: [incoming, None], last_write: None });
                let (own, other) = (usize::from(bank == Bank::X), usize::from(bank != Bank::X));
                match (access, pair.last_write) {
                    (Access::Write, _) => (pair.values[own], pair.last_write) = (Some(value), Some((bank, at))),
                    (Access::Read, Some((writer, written)))
                        if writer != bank && pair.values[own].is_some_and(|it| Some(it) != pair.values[other]) =>
                    {
                        return self.report_shared(Site { at, ..line.site }, written);
                    }
                    (Access::Read, _) if is_move => value = pair.values[own].or(pair.values[other]).unwrap_or(value),
                    (Access::Read, _) => {}
                }
            }
            if ends_chunk(&line.instr) {
                pairs = FxHashMap::default();
                let returns_here = matches!(line.instr, Instr::Call { .. } | Instr::Deallocate);
                arguments = if returns_here { 0 } else { own_arity };
            }
        }
    }

    fn report_shared(&mut self, read: Site, written: At) {
        let (reader, writer) = (self.texts.slice(read.at), self.texts.slice(written));
        let message = format!("{reader} and {writer} are one register, so this reads what was put in {writer}");
        let warning = Diagnostic::new(SHARED_REGISTER, message)
            .also(self.texts.location(written), format!("{reader} loses its own value here"))
            .help("say which is meant: `.registers separate`, or `.registers A1=X1` (`A0=X0`) to keep this reading");
        self.texts.report(read, warning);
    }

    /// Some compilers build from the top down: `set_variable X3` leaves a hole, which `put_structure f/1, X3` fills.
    pub(super) fn settle_placeholders(&mut self, lines: &mut [Line], numbering: Numbering) {
        let choice = self.program.settings.placeholders.map(|(choice, _)| choice);
        let is_in_doubt = choice.is_none() && (numbering.is_guess || numbering.registers == Registers::Separate);
        if !is_in_doubt && choice != Some(Placeholders::Bind) {
            return;
        }
        let (mut holes, mut filling) = (FxHashMap::<Var, Site>::default(), false);
        for line in lines {
            let (matching, target) = match line.instr {
                Instr::PutStructure { functor, arg } => (Some(Instr::GetStructure { functor, arg }), Some(arg)),
                Instr::PutList { arg } => (Some(Instr::GetList { arg }), Some(arg)),
                ref instr => (as_unify(instr).filter(|_| filling), None),
            };
            let hole = target.and_then(|target| holes.get(&target.into()).copied());
            each_access(&line.instr, |access, var| {
                if is_in_doubt || access == Access::Write {
                    holes.remove(&var);
                }
            });
            match line.instr {
                Instr::SetVariable { var } => drop(holes.insert(var, line.site)),
                ref instr if ends_chunk(instr) => holes = FxHashMap::default(),
                _ => {}
            }
            if let Some(hole) = hole.filter(|_| is_in_doubt) {
                let warning = Diagnostic::new(
                    PLACEHOLDER,
                    "this replaces the register's variable, and leaves it unbound",
                )
                .also(self.texts.location(hole.at), "the variable is made here")
                .help("say which is meant: `.placeholders bind`, or `.placeholders overwrite` to keep this reading");
                self.texts.report(line.site, warning);
            }
            filling = !is_in_doubt && matching.is_some() && (target.is_none() || hole.is_some());
            if let Some(matching) = matching.filter(|_| filling) {
                line.instr = matching;
            }
        }
    }
}

fn as_unify(instr: &Instr) -> Option<Instr> {
    Some(match *instr {
        Instr::SetVariable { var } => Instr::UnifyVariable { var },
        Instr::SetValue { var } => Instr::UnifyValue { var },
        Instr::SetLocalValue { var } => Instr::UnifyLocalValue { var },
        Instr::SetConstant { constant } => Instr::UnifyConstant { constant },
        Instr::SetVoid { count } => Instr::UnifyVoid { count },
        _ => return None,
    })
}

/// The A and X registers of `instr`, those that it reads first, each with the letter and place that the text gives it.
fn accesses(instr: &Instr, written: &[Register]) -> SmallVec<[(Access, u16, Bank, At); 3]> {
    let (mut accesses, mut written) = (SmallVec::<[_; 3]>::new(), written.iter());
    instr.each_operand(|mut operand| {
        let access =
            if matches!(operand, Operand::Write(_) | Operand::WriteArg(_)) { Access::Write } else { Access::Read };
        each_register(&mut operand, |var| match (*var, written.next()) {
            (Var::X(number), Some(register)) if matches!(register.bank, Bank::A | Bank::X) => {
                accesses.push((access, number, register.bank, register.at));
            }
            _ => {}
        });
    });
    accesses.sort_by_key(|&(access, ..)| access == Access::Write);
    accesses
}
