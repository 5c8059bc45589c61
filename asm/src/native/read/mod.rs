//! Reads text line by line: labels, then a directive, an instruction or the use of a macro.

mod directives;
mod expansion;
mod forms;
mod instruction;
mod operands;
mod tables;

use super::program::{Block, Declaration, Heading, LabelDefinition, Program};
use super::texts::{At, Loc, Site, Texts};
use crate::codes::{BAD_OPERAND, DUPLICATE_LABEL, UNKNOWN_INSTRUCTION};
use crate::cursor::Cursor;
use crate::fault::{Fault, Parsed};
use directives::SourceFiles;
use expansion::Expansions;
use forms::{forms_of, names_in, normalized};
use wam_object::{AtomId, Forecast, Machine, ModuleBuilder, USER_MODULE};
use wam_syntax::{Diagnostic, Files, Ops, Span, Terms};

pub(super) fn read(texts: &mut Texts, builder: &mut ModuleBuilder, files: &mut dyn Files) -> Program {
    let module = builder.atom(USER_MODULE);
    let (program, expansions, source_files, operators, terms, operands) = Default::default();
    let mut reader = Reader {
        texts,
        builder,
        files,
        program,
        expansions,
        source_files,
        operators,
        terms,
        operands,
        module,
        machine: Machine::Wam,
        text: 0,
        loc: Loc::Own,
    };
    reader.read_text(0);
    reader.program
}

struct Reader<'r, 'a> {
    texts: &'r mut Texts<'a>,
    builder: &'r mut ModuleBuilder,
    files: &'r mut dyn Files,
    program: Program,
    expansions: Expansions,
    source_files: SourceFiles,
    /// For stored clauses.
    operators: Ops,
    terms: Terms,
    /// The operands of the current instruction. Its memory serves them all.
    operands: Vec<(usize, wam_object::instr::Operand)>,
    module: AtomId,
    /// That of the headings to come.
    machine: Machine,
    text: u32,
    loc: Loc,
}

impl Reader<'_, '_> {
    /// Recurses for includes and macros, whose depth is limited.
    fn read_text(&mut self, text: u32) {
        let (source, outer) = (self.texts.source(text).clone(), std::mem::replace(&mut self.text, text));
        let mut cursor = Cursor::new(&source);
        // What is read before an include or a macro says nothing of its text.
        let mut forecast = Forecast::new(if text == 0 { source.text.len() } else { 0 });
        while !cursor.rest().is_empty() && !self.expansions.is_abandoned() && !self.texts.is_past_a_limit() {
            if let Some(outlook) = forecast.at(cursor.offset) {
                self.builder.reserve_rest(outlook);
                self.program.reserve_rest(outlook);
            }
            let Err(fault) = self.line(&mut cursor) else {
                cursor.next_line();
                continue;
            };
            self.program.blocks.last_mut().into_iter().for_each(|block| block.damaged = true);
            cursor.skip_faulty_line();
            if fault.diagnostic.code == wam_syntax::codes::UNTERMINATED && &source.text[fault.span.range()] == "/*" {
                cursor.offset = source.text.len();
            }
            self.texts.report_fault(self.site(fault.span), *fault);
        }
        self.text = outer;
    }

    fn current_machine(&self) -> Machine {
        self.program.blocks.last().map_or(Machine::Wam, |block| block.machine)
    }

    fn at(&self, span: Span) -> At {
        At { text: self.text, span }
    }

    fn site(&self, span: Span) -> Site {
        Site { at: self.at(span), loc: self.loc }
    }

    fn line(&mut self, cursor: &mut Cursor) -> Parsed<()> {
        while !cursor.at_end() {
            if self.label(cursor)? {
                continue;
            }
            let start = cursor.start();
            let word = cursor.word().ok_or_else(|| no_statement(cursor))?;
            let span = cursor.span_from(start);
            if let Some(forms) = forms_of(self.current_machine(), word) {
                self.instruction(word, span, forms, cursor)?;
                continue;
            } else if let Some(name) = word.strip_prefix('.') {
                self.directive(name, span, cursor)?;
            } else if self.expansions.has_macro(word) {
                self.expand(word, span, cursor)?;
            } else if word == "module" {
                // PyLog's heading, which has no effect there either.
                cursor.atom()?;
            } else {
                return Err(self.unknown_word(word, span, cursor));
            }
            if !cursor.at_end() {
                return Err(cursor.expected("the end of the line"));
            }
        }
        Ok(())
    }

    fn unknown_word(&self, word: &str, span: Span, cursor: &mut Cursor) -> Box<Fault> {
        let mut fault = Fault::new(UNKNOWN_INSTRUCTION, span, format!("`{word}` is not an instruction"));
        if cursor.peek() == Some('/') || cursor.at_end() {
            fault = fault.help("if it is a label, put `:` after it");
        }
        let directive = directives::names().find(|name| name.eq_ignore_ascii_case(word)).map(|name| format!(".{name}"));
        let instruction = self.texts.near_miss(&normalized(word), names_in(self.current_machine()));
        if let Some(other) = Machine::ALL.into_iter().find(|&machine| forms_of(machine, word).is_some()) {
            let help =
                format!("the {other} has one; `.machine {}` before a heading chooses that machine", other.keyword());
            return fault.help(help).suggest(instruction);
        }
        fault.suggest(instruction).suggest(self.texts.near_miss(word, self.expansions.macro_names())).suggest(directive)
    }

    /// Reads a label or heading, if one comes next.
    fn label(&mut self, cursor: &mut Cursor) -> Parsed<bool> {
        let mut ahead = *cursor;
        let first = ahead.word();
        let is_plain_word = first.is_some() && !matches!(ahead.peek(), Some(':' | '/'));
        if !is_plain_word {
            return Ok(self.heading(cursor, false)? || cursor.attempt(|ahead| self.plain_label(ahead)).is_some());
        }
        if !(cursor.keyword("label") || cursor.keyword("predicate")) {
            return Ok(false);
        }
        let found = self.heading(cursor, true)? || cursor.attempt(|ahead| self.plain_label(ahead)).is_some();
        if found { Ok(true) } else { Err(cursor.expected("a label and `:`")) }
    }

    /// Reads `name/arity:`, if it comes next. After a keyword, the colon may be missing.
    fn heading(&mut self, cursor: &mut Cursor, after_keyword: bool) -> Parsed<bool> {
        let (start, mut ahead) = (cursor.start(), *cursor);
        // Reading a name enters it in the atom table, where a plain label does not belong.
        let mut probe = *cursor;
        if probe.word().is_some() && probe.eat(':') && (probe.offset != probe.start() || probe.at_line_end()) {
            return Ok(false);
        }
        let name = match self.name(&mut ahead) {
            Err(fault) if fault.diagnostic.code != BAD_OPERAND => return Err(fault),
            Ok(name) if name.arity.is_some() => name,
            _ => return Ok(false),
        };
        let span = ahead.span_from(start);
        if !(ahead.eat(':') || (after_keyword && ahead.at_end())) {
            return Ok(false);
        }
        let is_question = cursor.rest().starts_with("?/") && self.program.settings.registers.is_none();
        self.open_block(if is_question { Heading::Question } else { Heading::Predicate(name) }, span);
        *cursor = ahead;
        Ok(true)
    }

    fn plain_label(&mut self, cursor: &mut Cursor) -> Option<()> {
        let start = cursor.start();
        let word = cursor.word()?;
        let (span, adjacent) = (cursor.span_from(start), cursor.rest().starts_with(':'));
        // In `get_structure :-/2, A1` the colon starts an operand.
        if !cursor.eat(':')
            || (!adjacent && (forms_of(self.current_machine(), word).is_some() || directives::is_directive(word)))
        {
            return None;
        }
        if word.eq_ignore_ascii_case("query") {
            self.open_block(Heading::Query, span);
            return Some(());
        }
        let (block, at) = (self.current_block(span), self.at(span));
        let definitions = self.program.labels.entry((word.into(), self.texts.scope(at))).or_default();
        match definitions.last().filter(|last| last.block == block) {
            None => definitions.push(LabelDefinition { block, statement: self.program.statements.len(), at }),
            Some(first) => {
                let duplicate =
                    Diagnostic::new(DUPLICATE_LABEL, format!("this predicate already has a label `{word}`"));
                let duplicate = duplicate.also(self.texts.location(first.at), "first defined here");
                self.texts.report(self.site(span), duplicate);
            }
        }
        Some(())
    }

    fn open_block(&mut self, heading: Heading, span: Span) {
        let (site, start) = (self.site(span), self.program.statements.len());
        let machine = if matches!(heading, Heading::Predicate(_)) { self.machine } else { Machine::Wam };
        let name = match heading {
            Heading::Predicate(name) => name,
            _ => self.unqualified("$query", Some(0)),
        };
        self.program.declarations.push((Declaration::Code(self.program.blocks.len()), name, site));
        self.program.blocks.push(Block { heading, machine, site, start, damaged: false });
    }

    /// The block that code at `span` belongs to.
    fn current_block(&mut self, span: Span) -> usize {
        if self.program.blocks.is_empty() {
            self.open_block(Heading::None, span);
        }
        self.program.blocks.len() - 1
    }
}

/// The fault of a line that starts with no word. Some listings end in a table of entries, such as `(p/2, 4)`.
fn no_statement(cursor: &mut Cursor) -> Box<Fault> {
    let (fault, mut ahead) = (cursor.expected("an instruction, a label or a directive"), *cursor);
    let names_predicate = ahead.eat('(') && matches!((ahead.atom(), ahead.arity(u32::MAX)), (Ok(Some(_)), Ok(Some(_))));
    if !names_predicate {
        return fault;
    }
    fault.help(
        "start each predicate with a heading such as `p/2:`, in place of a table of entries. Listings with such a \
         table often pass the last argument in X1; here the first goes there, so renumber the arguments too",
    )
}
