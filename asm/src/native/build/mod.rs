//! Makes a module of a program: settles names, registers and labels, supplies what the text leaves out, and encodes.

mod ambiguities;
mod endings;
mod labels;
mod layout;
mod m0;
mod numbering;
mod query;
mod symbols;

use super::program::{Block, Heading, Program};
use super::texts::{Loc, Site, Texts};
use crate::Options;
use crate::origins::{Naming, Origins};
use numbering::Numbering;
use symbols::Symbols;
use wam_object::instr::{Instr, Label, Operand, Target, Value, Var, X};
use wam_object::{Code, Machine, ModuleBuilder, Place, PredicateId};

/// What an instruction that is copied or supplied counts against the limit on expansion.
const BYTES_PER_ADDED_LINE: usize = 16;

/// An instruction with its final registers and predicates. Its labels are marks.
#[derive(Clone)]
struct Line {
    instr: Instr,
    site: Site,
    /// What a label that leads here holds: the number of a statement, or [`labels::end_mark`].
    mark: Option<Label>,
}

struct Builder<'b, 'a> {
    program: &'b Program,
    options: &'b Options,
    texts: &'b mut Texts<'a>,
    tables: &'b mut ModuleBuilder,
    origins: Option<&'b mut Origins>,
    symbols: Symbols,
}

pub(super) fn build(
    program: Program,
    options: &Options,
    texts: &mut Texts,
    tables: &mut ModuleBuilder,
    origins: Option<&mut Origins>,
) {
    let mut builder = Builder { program: &program, options, texts, tables, origins, symbols: Symbols::default() };
    let rows = builder.define_predicates();
    let numbering = builder.numbering();
    builder.warn_of_five_targets(numbering);
    let marks = builder.resolve_labels();
    let mut namings = Vec::new();
    let mut blocks = Vec::new();
    for block in 0..program.blocks.len() {
        namings.push(builder.naming(numbering, block));
        let lines = builder.lines(block, numbering, namings[block], &marks);
        blocks.push(builder.complete(block, lines, &rows));
    }
    builder.apply_declarations(&rows);
    for (block, mut lines) in builder.lay_out(blocks).into_iter().enumerate() {
        let Some(row) = rows[block] else { continue };
        builder.size_frames(&mut lines);
        let places: Vec<_> = lines.iter().map(|line| builder.place(line.site, namings[block])).collect();
        if builder.origins.is_some() && builder.receives_whole_goal(block) {
            builder.origins.iter_mut().for_each(|origins| origins.excuse_unread_arguments(places.len()));
        }
        builder.note_missing_arity(block, places.len());
        builder.tables.predicate(row).machine = program.blocks[block].machine;
        builder.tables.predicate(row).code = Some(Code::encode(lines.iter().map(|line| &line.instr).zip(places)));
    }
}

impl Builder<'_, '_> {
    /// The statements of a block, with their operands settled.
    fn lines(&mut self, block: usize, numbering: Numbering, naming: Naming, marks: &[Label]) -> Vec<Line> {
        let program = self.program;
        let written = program.registers_of(program.extent(block));
        let mut registers = self.registers(written, naming).into_iter();
        let mut lines: Vec<Line> = Vec::with_capacity(program.extent(block).len() + 1);
        for (mark, statement) in program.extent(block).zip(&program.statements[program.extent(block)]) {
            let instr = statement.instr.rewritten(|operand| {
                each_label(operand, |label| *label = marks[label.0 as usize]);
                each_register(operand, |var| *var = registers.next().unwrap_or(*var));
                if let Operand::Predicate(reference) = operand {
                    *reference = self.callee(*reference, &statement.instr, &lines);
                }
            });
            lines.push(Line { instr, site: statement.site, mark: Some(Label(mark as u32)) });
        }
        if program.blocks[block].machine != Machine::Wam {
            return lines;
        }
        if numbering.is_guess && !program.blocks[block].damaged {
            self.warn_of_shared_registers(block, &lines);
        }
        self.adapt_m0(block, &mut lines);
        self.settle_placeholders(&mut lines, numbering);
        lines
    }

    fn complete(&mut self, block: usize, lines: Vec<Line>, rows: &[Option<PredicateId>]) -> Vec<Line> {
        match self.program.blocks[block].heading {
            _ if self.program.blocks[block].machine != Machine::Wam => lines,
            Heading::Predicate(_) if self.program.settings.verbatim || self.program.blocks[block].damaged => lines,
            Heading::Predicate(_) if lines.is_empty() => self.alias(block, rows),
            Heading::Predicate(_) => self.supply_returns(lines),
            _ => self.complete_query(block, lines),
        }
    }

    /// Code before any heading is a query. If it starts with `name:`, that may explain the faults of its `count` lines.
    fn note_missing_arity(&mut self, block: usize, count: usize) {
        let Block { heading: Heading::None, site: Site { at, .. }, .. } = self.program.blocks[block] else { return };
        let (Some(origins), label) = (&mut self.origins, self.texts.slice(at)) else { return };
        let is_label = self.program.labels.values().flatten().any(|definition| definition.at == at);
        if is_label && label.starts_with(char::is_lowercase) {
            let note = format!("this label starts a query; a predicate starts with its arity, as in `{label}/2:`");
            origins.add_note(count, (self.texts.location(at), note));
        }
    }

    fn place(&mut self, site: Site, naming: Naming) -> Option<Place> {
        if let Some(origins) = &mut self.origins {
            return Some(origins.place(self.tables, self.texts.location(site.at), self.texts.trail(site), naming));
        }
        match site.loc {
            Loc::Unknown => None,
            Loc::Source { file, line, column } => {
                Some(Place { file: self.tables.file(&self.texts.source_files[file as usize]), line, column })
            }
            Loc::Own => {
                let location = self.texts.location(self.texts.outside_macros(site.at));
                Some(Place { file: self.tables.file(&location.file), line: location.line, column: location.column })
            }
        }
    }
}

fn each_label(operand: &mut Operand, mut visit: impl FnMut(&mut Label)) {
    let mut branch = |target: &mut Target| {
        if let Target::Label(label) = target {
            visit(label);
        }
    };
    match operand {
        Operand::Branch(target) | Operand::Otherwise(target) => branch(target),
        Operand::ConstantCases(cases) => cases.iter_mut().for_each(|(_, target)| branch(target)),
        Operand::FunctorCases(cases) => cases.iter_mut().for_each(|(_, target)| branch(target)),
        Operand::Goto(label) | Operand::Alternative(label) => visit(label),
        _ => {}
    }
}

/// Visits in the order of the text. An argument register must stay a register.
fn each_register(operand: &mut Operand, mut visit: impl FnMut(&mut Var)) {
    match operand {
        Operand::Read(var) | Operand::Write(var) | Operand::MaybeRead(Some(var)) | Operand::Input(Value::Var(var)) => {
            visit(var)
        }
        Operand::ReadArg(register) | Operand::WriteArg(register) => {
            let mut var = Var::from(*register);
            visit(&mut var);
            let (Var::X(number) | Var::Y(number)) = var;
            *register = X(number);
        }
        Operand::Inputs(values) => values.iter_mut().for_each(|value| {
            if let Value::Var(var) = value {
                visit(var);
            }
        }),
        _ => {}
    }
}
