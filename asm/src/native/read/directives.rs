//! The lines that start with a dot.

use super::Reader;
use super::operands::choice;
use crate::codes::{BAD_CLAUSE, BAD_MACRO, BAD_OPERAND, CONFLICT, OUT_OF_RANGE, UNKNOWN_DIRECTIVE};
use crate::cursor::Cursor;
use crate::fault::{Fault, Parsed, file_name};
use crate::native::program::{Bank, Declaration, Name, Placeholders, Register, Statement, Targets};
use crate::native::texts::{At, Loc, Texts};
use crate::{Registers, stored};
use rustc_hash::FxHashMap;
use std::borrow::Cow;
use wam_object::instr::{Instr, Var, X};
use wam_object::{Clause, Flags, Linkage, Machine, Phase, PredicateId};
use wam_syntax::{ReadOptions, Span, chars};

type Read = fn(&mut Reader, &mut Cursor, Span) -> Parsed<()>;

const DIRECTIVES: &[(&str, Read)] = &[
    ("module", |reader, cursor, _| reader.module(cursor)),
    ("machine", |reader, cursor, _| {
        reader.machine = choice(cursor, &Machine::ALL, Machine::keyword)?;
        Ok(())
    }),
    ("export", |reader, cursor, _| reader.declare(cursor, || Declaration::Linkage(Linkage::Exported))),
    ("private", |reader, cursor, _| reader.declare(cursor, || Declaration::Linkage(Linkage::Private))),
    ("local", |reader, cursor, _| reader.declare(cursor, || Declaration::Linkage(Linkage::Local))),
    ("import", |reader, cursor, _| reader.declare(cursor, || Declaration::Import)),
    ("weak", |reader, cursor, _| reader.flag(cursor, |flags| &mut flags.weak)),
    ("dynamic", |reader, cursor, _| reader.flag(cursor, |flags| &mut flags.dynamic)),
    ("multifile", |reader, cursor, _| reader.flag(cursor, |flags| &mut flags.multifile)),
    ("public", |reader, cursor, _| reader.flag(cursor, |flags| &mut flags.public)),
    ("keep", |reader, cursor, _| reader.flag(cursor, |flags| &mut flags.keep)),
    ("auxiliary", |reader, cursor, _| reader.flag(cursor, |flags| &mut flags.auxiliary)),
    ("meta", |reader, cursor, _| reader.meta(cursor)),
    ("entry", |reader, cursor, _| reader.declare(cursor, || Declaration::Entry)),
    ("init", |reader, cursor, _| reader.declare(cursor, || Declaration::Init(Phase::Goal))),
    ("setup", |reader, cursor, _| reader.declare(cursor, || Declaration::Init(Phase::Declaration))),
    ("clause", |reader, cursor, span| reader.clause(cursor, span, None)),
    ("clause_of", |reader, cursor, span| reader.clause_of(cursor, span)),
    ("answer", |reader, cursor, span| reader.answer(cursor, span)),
    ("file", |reader, cursor, _| reader.file(cursor)),
    ("loc", |reader, cursor, span| reader.loc(cursor, span)),
    ("include", |reader, cursor, _| reader.include(cursor)),
    ("macro", |reader, cursor, span| reader.define_macro(cursor, span)),
    ("endm", |_, _, span| Err(Fault::new(BAD_MACRO, span, "this `.endm` has no `.macro`"))),
    ("registers", |reader, cursor, _| reader.registers(cursor)),
    ("targets", |reader, cursor, _| reader.targets(cursor)),
    ("placeholders", |reader, cursor, _| reader.placeholders(cursor)),
    ("verbatim", |reader, _, _| {
        reader.program.settings.verbatim = true;
        Ok(())
    }),
];

pub(super) fn names() -> impl Iterator<Item = &'static str> {
    DIRECTIVES.iter().map(|&(name, _)| name)
}

pub(super) fn is_directive(word: &str) -> bool {
    word.strip_prefix('.').is_some_and(|word| names().any(|name| name.eq_ignore_ascii_case(word)))
}

/// What `.file` has said, as rows of [`Texts::source_files`].
#[derive(Default)]
pub(super) struct SourceFiles {
    current: Option<u32>,
    numbered: FxHashMap<u32, u32>,
}

/// A path in either kind of quotes.
pub(super) fn path<'s>(cursor: &mut Cursor<'s>) -> Parsed<Cow<'s, str>> {
    match cursor.peek() {
        Some('"' | '\'') => cursor.quoted(),
        _ => Err(cursor.expected("a file name in quotes")),
    }
}

/// Records what a directive says of the whole file, unless an earlier one said otherwise.
fn settle<T: PartialEq>(texts: &Texts, setting: &mut Option<(T, At)>, value: T, at: At) -> Parsed<()> {
    match setting {
        Some((earlier, first)) if *earlier != value => {
            let mut fault = Fault::new(CONFLICT, at.span, "a file and its includes follow one convention");
            fault.diagnostic.related.push((texts.location(*first), "a different one is chosen here".into()));
            return Err(fault);
        }
        Some(_) => {}
        None => *setting = Some((value, at)),
    }
    Ok(())
}

impl Reader<'_, '_> {
    pub(super) fn directive(&mut self, name: &str, span: Span, cursor: &mut Cursor) -> Parsed<()> {
        match DIRECTIVES.iter().find(|(known, _)| known.eq_ignore_ascii_case(name)) {
            Some((_, read)) => read(self, cursor, span),
            None => Err(Fault::new(UNKNOWN_DIRECTIVE, span, format!("`.{name}` is not a directive"))
                .help(format!("the directives are .{}", names().collect::<Vec<_>>().join(", .")))
                .suggest(self.texts.near_miss(name, names()).map(|name| format!(".{name}")))),
        }
    }

    fn module(&mut self, cursor: &mut Cursor) -> Parsed<()> {
        let name = cursor.atom()?.ok_or_else(|| cursor.expected("the name of a module"))?;
        self.module = self.builder.atom(&name);
        Ok(())
    }

    fn full_name(&mut self, cursor: &mut Cursor) -> Parsed<(Name, Span)> {
        let start = cursor.start();
        let name = self.name(cursor)?;
        name.arity.map(|_| (name, cursor.span_from(start))).ok_or_else(|| cursor.expected("`/` and an arity"))
    }

    fn declare(&mut self, cursor: &mut Cursor, declaration: impl Fn() -> Declaration) -> Parsed<()> {
        loop {
            let (name, span) = self.full_name(cursor)?;
            self.program.declarations.push((declaration(), name, self.site(span)));
            cursor.eat(',');
            if cursor.at_end() {
                return Ok(());
            }
        }
    }

    fn flag(&mut self, cursor: &mut Cursor, flag: fn(&mut Flags) -> &mut bool) -> Parsed<()> {
        self.declare(cursor, || Declaration::Flag(flag))
    }

    fn meta(&mut self, cursor: &mut Cursor) -> Parsed<()> {
        let (name, span) = self.full_name(cursor)?;
        let (mut mask, last) = (0, name.arity.unwrap_or(0).min(u32::BITS));
        while mask == 0 || !cursor.at_end() {
            cursor.eat(',');
            let start = cursor.start();
            let position = cursor.count(u32::MAX, "the position of an argument")?;
            if !(1..=last).contains(&position) {
                let message = format!("the position must lie between 1 and {last}");
                return Err(Fault::new(OUT_OF_RANGE, cursor.span_from(start), message));
            }
            mask |= 1 << (position - 1);
        }
        self.program.declarations.push((Declaration::Meta(mask), name, self.site(span)));
        Ok(())
    }

    fn clause_of(&mut self, cursor: &mut Cursor, span: Span) -> Parsed<()> {
        let (name, _) = self.full_name(cursor)?;
        cursor.eat(',');
        self.clause(cursor, span, Some(name))
    }

    fn clause(&mut self, cursor: &mut Cursor, directive: Span, owner: Option<Name>) -> Parsed<()> {
        if cursor.at_line_end() {
            return Err(cursor.expected("a clause"));
        }
        let mut reader = wam_syntax::Reader::at(&cursor.source.text, cursor.offset);
        self.terms.clear();
        let read = reader.read(&mut self.terms, &self.operators, &ReadOptions::default());
        cursor.offset =
            cursor.source.text[..reader.offset()].trim_end_matches(chars::is_layout).len().max(cursor.offset);
        let Some(read) = read.map_err(|error| Fault::syntax(error, cursor.source))? else { return Ok(()) };
        let (head, nodes) = stored::clause(self.builder, &self.terms, read.term)?;
        let head = self.builder.functor_parts(head);
        let name = Name { module: self.module, qualified: false, name: head.name, arity: Some(head.arity), tag: None };
        if owner.is_some_and(|owner| (owner.name, owner.arity) != (name.name, name.arity)) {
            return Err(Fault::new(
                BAD_CLAUSE,
                read.span,
                "the head of this clause is not the predicate named before it",
            ));
        }
        let (owner, owners) = (owner.unwrap_or(name), &mut self.program.clause_owners);
        owners.extend((owners.last() != Some(&owner)).then_some(owner));
        let predicate = PredicateId(owners.len() as u32 - 1);
        self.builder.module.clauses.push(Clause { predicate, place: None, nodes });
        self.program.clause_sites.push(self.site(directive.to(read.span)));
        Ok(())
    }

    /// `.answer Name, Register` notes the term `Name = Value`, built in two spare registers.
    fn answer(&mut self, cursor: &mut Cursor, span: Span) -> Parsed<()> {
        let name = cursor.atom()?.ok_or_else(|| cursor.expected("the name of a variable"))?;
        cursor.eat(',');
        self.var(cursor)?;
        self.current_block(span);
        let (value, site) = (self.program.registers.pop(), self.site(cursor.span_from(span.start as usize)));
        let spare = |number| Some(Register { bank: Bank::Spare, number, at: site.at });
        let (arg, var) = (X(0), Var::X(0));
        for (instr, register) in [
            (Instr::PutStructure { functor: stored::functor(self.builder, "$VARNAME", 1), arg }, spare(0)),
            (Instr::SetConstant { constant: stored::atom_constant(self.builder, &name) }, None),
            (Instr::PutStructure { functor: stored::functor(self.builder, "=", 2), arg }, spare(1)),
            (Instr::SetValue { var }, spare(0)),
            (Instr::SetValue { var }, value),
            (Instr::ShowTerm { term: var }, spare(1)),
        ] {
            self.program.statements.push(Statement { instr, site, first_register: self.program.registers.len() });
            self.program.registers.extend(register);
        }
        Ok(())
    }

    fn file(&mut self, cursor: &mut Cursor) -> Parsed<()> {
        if cursor.at_end() {
            (self.source_files.current, self.loc) = (None, Loc::Own);
            return Ok(());
        }
        let number = cursor.at_digit().then(|| cursor.count(u32::MAX, "a file number")).transpose()?;
        cursor.eat(',');
        let file = self.texts.source_files.len() as u32;
        let (start, name) = (cursor.start(), path(cursor)?);
        self.texts.source_files.push(file_name(&name, cursor.span_from(start))?.into());
        self.source_files.current = Some(file);
        self.source_files.numbered.extend(number.map(|number| (number, file)));
        Ok(())
    }

    /// `.loc LINE COLUMN`, with a file's number in front if `.file` gives numbers.
    fn loc(&mut self, cursor: &mut Cursor, span: Span) -> Parsed<()> {
        if cursor.keyword("none") {
            self.loc = Loc::Unknown;
            return Ok(());
        }
        let number = |cursor: &mut Cursor, what| {
            let number = cursor.count(u32::MAX, what);
            cursor.eat(',');
            number
        };
        let file = match &self.source_files {
            SourceFiles { current, numbered } if numbered.is_empty() => *current,
            SourceFiles { numbered, .. } => numbered.get(&number(cursor, "a file number")?).copied(),
        };
        let file = file.ok_or_else(|| {
            Fault::new(BAD_OPERAND, span, "no `.file` has named the file of this line")
                .help("put `.file \"NAME\"` before it")
        })?;
        let line = number(cursor, "a line number")?;
        let column = if cursor.at_end() { 0 } else { number(cursor, "a column number")? };
        self.loc = Loc::Source { file, line, column };
        Ok(())
    }

    fn registers(&mut self, cursor: &mut Cursor) -> Parsed<()> {
        let (start, mut before) = (cursor.start(), *cursor);
        let mut written = cursor.word().unwrap_or_default().to_owned();
        if cursor.eat('=') {
            written = format!("{written}={}", cursor.word().unwrap_or_default());
        }
        let names: Vec<_> = Registers::ALL.iter().map(|choice| choice.name()).collect();
        let value = written.parse().map_err(|_| before.expected(&format!("one of {}", names.join(", "))))?;
        let at = self.at(cursor.span_from(start));
        settle(self.texts, &mut self.program.settings.registers, value, at)
    }

    fn targets(&mut self, cursor: &mut Cursor) -> Parsed<()> {
        let start = cursor.start();
        let value = match choice(cursor, &["relative", "absolute"], |word| word)? {
            "relative" => Targets::Relative,
            _ => Targets::Absolute(cursor.count(u32::MAX, "the number of the first instruction")?.into()),
        };
        let at = self.at(cursor.span_from(start));
        settle(self.texts, &mut self.program.settings.targets, value, at)
    }

    fn placeholders(&mut self, cursor: &mut Cursor) -> Parsed<()> {
        let start = cursor.start();
        let choices = [(Placeholders::Overwrite, "overwrite"), (Placeholders::Bind, "bind")];
        let (value, _) = choice(cursor, &choices, |(_, word)| word)?;
        let at = self.at(cursor.span_from(start));
        settle(self.texts, &mut self.program.settings.placeholders, value, at)
    }
}
