//! A file as it was written, with includes and macros expanded.

use super::texts::{At, Site};
use crate::Registers;
use rustc_hash::FxHashMap;
use wam_object::instr::Instr;
use wam_object::{AtomId, Flags, Linkage, Outlook, Phase};

/// The size of an `allocate` that gives none.
pub(super) const UNSIZED: u32 = u32::MAX;

#[derive(Default)]
pub(super) struct Program {
    pub statements: Vec<Statement>,
    pub blocks: Vec<Block>,
    /// The register operands of all statements, in order.
    pub registers: Vec<Register>,
    /// The definitions of each label name, by the macro expansion that it is local to, in order.
    pub labels: FxHashMap<(Box<str>, u32), Vec<LabelDefinition>>,
    pub label_uses: Vec<LabelUse>,
    pub references: Vec<(Name, Site)>,
    pub declarations: Vec<(Declaration, Name, Site)>,
    /// Until the predicates are known, the `predicate` of a stored clause is a row of these.
    pub clause_owners: Vec<Name>,
    /// One for each stored clause.
    pub clause_sites: Vec<Site>,
    /// Each `switch_on_term` with five targets.
    pub five_way_switches: Vec<Site>,
    pub settings: Settings,
}

/// In `instr`, a label is a row of `label_uses`, a predicate is a row of `references`, and registers are unset.
pub(super) struct Statement {
    pub instr: Instr,
    pub site: Site,
    pub first_register: usize,
}

/// The statements from one heading to the next.
pub(super) struct Block {
    pub heading: Heading,
    pub machine: wam_object::Machine,
    pub site: Site,
    pub start: usize,
    /// Some line of it could not be read, so nothing should be concluded from what it lacks.
    pub damaged: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Heading {
    Predicate(Name),
    /// `query:`
    Query,
    /// `?/N:`
    Question,
    /// Code before the first heading.
    None,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Bank {
    A,
    /// Also a bare number.
    X,
    Y,
    /// A register counted from 0: the LAM's `R0`, or an argument that the text implies.
    Argument,
    /// Not in the text: a register that the block does not use, counted from 0.
    Spare,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Register {
    pub bank: Bank,
    pub number: u32,
    pub at: At,
}

#[derive(Clone, Copy)]
pub(super) struct LabelDefinition {
    pub block: usize,
    pub statement: usize,
    pub at: At,
}

pub(super) struct LabelUse {
    pub block: usize,
    pub statement: usize,
    pub site: Site,
}

/// A predicate as a label, an operand or a directive names it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Name {
    pub module: AtomId,
    pub qualified: bool,
    pub name: AtomId,
    pub arity: Option<u32>,
    pub tag: Option<Tag>,
}

/// What follows `@`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Tag {
    /// Tells definitions of one name apart.
    Number(u32),
    /// An import of this kind, whatever the file defines.
    Import(Linkage),
}

pub(super) enum Declaration {
    /// A heading, with the number of its block.
    Code(usize),
    Linkage(Linkage),
    Flag(fn(&mut Flags) -> &mut bool),
    Meta(u32),
    Import,
    Entry,
    Init(Phase),
}

/// What the directives about conventions say, and where.
#[derive(Default)]
pub(super) struct Settings {
    pub registers: Option<(Registers, At)>,
    pub targets: Option<(Targets, At)>,
    pub placeholders: Option<(Placeholders, At)>,
    pub verbatim: bool,
}

/// What a number means as a branch target, when no label has that name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Targets {
    Relative,
    /// The file's instructions are numbered from this.
    Absolute(i64),
}

/// What `put_structure` does to a register that `set_variable` has just given a variable.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Placeholders {
    Overwrite,
    Bind,
}

impl Program {
    /// Makes room for the rest of the text.
    pub fn reserve_rest(&mut self, outlook: Outlook) {
        outlook.reserve(&mut self.statements);
        outlook.reserve(&mut self.blocks);
        outlook.reserve(&mut self.registers);
        outlook.reserve(&mut self.references);
        outlook.reserve(&mut self.declarations);
        outlook.reserve(&mut self.clause_sites);
    }

    /// The statements of a block.
    pub fn extent(&self, block: usize) -> std::ops::Range<usize> {
        self.blocks[block].start..self.blocks.get(block + 1).map_or(self.statements.len(), |next| next.start)
    }

    /// The register operands of a run of statements.
    pub fn registers_of(&self, statements: std::ops::Range<usize>) -> &[Register] {
        let first = |index: usize| self.statements.get(index).map_or(self.registers.len(), |it| it.first_register);
        &self.registers[first(statements.start)..first(statements.end)]
    }
}
