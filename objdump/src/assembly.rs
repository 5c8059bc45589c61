//! A module as native assembly that assembles to the same code.

use crate::text::{
    BLANK_MARGIN, Body, ClauseText, Names, Palette, Role, atom, clause_text, flag_words, in_quotes, meta_positions,
};
use std::fmt::{self, Display, Formatter};
use wam_object::instr::TableRef;
use wam_object::{Clause, Linkage, Machine, Module, Phase, Place, PredicateId, USER_MODULE};

/// An image's text assembles to an object with the image's code.
pub fn assembly(module: &Module) -> String {
    text(&Names::new(module, Palette::Plain)).to_string()
}

pub(crate) fn text<'a>(names: &'a Names<'a>) -> impl Display {
    fmt::from_fn(move |f| {
        Printer { names, f, scope: USER_MODULE, machine: Machine::Wam, file: None, place: None }.module()
    })
}

/// Tracks what the directives so far have told the assembler.
struct Printer<'a, 'f> {
    names: &'a Names<'a>,
    f: &'a mut Formatter<'f>,
    scope: &'a str,
    machine: Machine,
    file: Option<u32>,
    /// None until the first `.loc`.
    place: Option<Option<Place>>,
}

impl<'a> Printer<'a, '_> {
    fn module(&mut self) -> fmt::Result {
        let names = self.names;
        let module = names.module;
        writeln!(self.f, ".registers A1=X1")?;
        if module
            .predicate_ids()
            .filter_map(|id| Body::new(names, id))
            .any(|body| body.machine == Machine::Wam && body.has_open_clause())
        {
            writeln!(self.f, ".verbatim")?;
        }

        let mut clauses: Vec<&Clause> = module.clauses.iter().collect();
        let is_defined = |id: PredicateId| module.predicates.get(id.index()).is_some_and(|p| !p.linkage.is_import());
        clauses.sort_by_key(|clause| (!is_defined(clause.predicate), clause.predicate));
        let mut clauses = clauses.into_iter().peekable();
        for id in module.predicate_ids().filter(|&id| is_defined(id)) {
            self.definition(id)?;
            while let Some(clause) = clauses.next_if(|clause| clause.predicate == id) {
                self.clause(clause)?;
            }
        }
        clauses.try_for_each(|clause| self.clause(clause))?;
        self.imports()?;
        self.start_up()
    }

    fn definition(&mut self, id: PredicateId) -> fmt::Result {
        let names = self.names;
        let predicate = &names.module[id];
        writeln!(self.f)?;
        self.enter(names.scope(id))?;
        self.locate(predicate.place)?;
        let default = match self.scope {
            _ if names.is_tagged(id) => Linkage::Local,
            USER_MODULE => Linkage::Exported,
            _ => Linkage::Private,
        };
        match predicate.linkage {
            linkage if linkage == default => {}
            Linkage::Exported => self.declare("export", id)?,
            Linkage::Private => self.declare("private", id)?,
            _ => self.declare("local", id)?,
        }
        self.properties(id)?;

        let Some(body) = Body::new(names, id) else { return Ok(()) };
        if std::mem::replace(&mut self.machine, body.machine) != body.machine {
            writeln!(self.f, ".machine {}", body.machine.keyword())?;
        }
        writeln!(self.f, "{}:", names.palette.paint(Role::Predicate, names.predicate_in(self.scope, id)))?;
        for number in body.numbers() {
            self.locate(body.code.place_of(number))?;
            writeln!(self.f, "{}{:#}", body.margin(number), body.instruction(number))?;
        }
        match &body.fault {
            Some(fault) => writeln!(self.f, "{BLANK_MARGIN}{} % {fault}", names.bad("instruction", fault.instruction)),
            None => Ok(()),
        }
    }

    fn declare(&mut self, directive: &str, id: PredicateId) -> fmt::Result {
        writeln!(self.f, ".{directive} {}", self.names.predicate_in(self.scope, id))
    }

    fn properties(&mut self, id: PredicateId) -> fmt::Result {
        let predicate = &self.names.module[id];
        flag_words(predicate.flags).into_iter().try_for_each(|flag| self.declare(flag, id))?;
        if predicate.meta_arguments != 0 {
            write!(self.f, ".meta {}", self.names.predicate_in(self.scope, id))?;
            meta_positions(predicate.meta_arguments).try_for_each(|position| write!(self.f, ", {position}"))?;
            writeln!(self.f)?;
        }
        Ok(())
    }

    fn clause(&mut self, clause: &Clause) -> fmt::Result {
        let (names, id) = (self.names, clause.predicate);
        self.locate(clause.place)?;
        let owner = names.predicate_in(self.scope, id);
        let Some(text) = ClauseText::new(names, clause) else {
            return writeln!(self.f, ".clause_of {owner}, {}", clause_text(names, clause));
        };
        let head_names_it = names.indicator(id).is_some_and(|indicator| {
            let is_plain = !names.is_tagged(id) && !names.module[id].linkage.is_import();
            is_plain && text.callable(text.head()) == Some((indicator.name, indicator.arity))
        });
        if head_names_it { writeln!(self.f, ".clause {text}") } else { writeln!(self.f, ".clause_of {owner}, {text}") }
    }

    /// Declares the imports that nothing else mentions, and the properties of any import.
    fn imports(&mut self) -> fmt::Result {
        let module = self.names.module;
        let mut mentioned = vec![false; module.predicates.len()];
        let codes = module.predicates.iter().filter_map(|predicate| predicate.code.as_ref());
        let called =
            codes.flat_map(|code| code.relocations().unwrap_or_default()).filter_map(|site| match site.target {
                TableRef::Predicate(id) => Some(id),
                _ => None,
            });
        for id in called.chain(module.inits.iter().map(|init| init.goal)).chain(module.entry) {
            mentioned.get_mut(id.index()).into_iter().for_each(|slot| *slot = true);
        }
        for id in module.predicate_ids().filter(|&id| module[id].linkage.is_import()) {
            if !mentioned[id.index()] {
                self.locate(module[id].place)?;
                self.declare("import", id)?;
            }
            self.properties(id)?;
        }
        Ok(())
    }

    fn start_up(&mut self) -> fmt::Result {
        let module = self.names.module;
        let directive = |phase| if phase == Phase::Goal { "init" } else { "setup" };
        let inits = module.inits.iter().map(|init| (directive(init.phase), init.goal));
        for (index, (directive, id)) in inits.chain(module.entry.map(|id| ("entry", id))).enumerate() {
            if index == 0 {
                writeln!(self.f)?;
            }
            if let Some(import) = module.predicates.get(id.index()).filter(|row| row.linkage.is_import()) {
                self.locate(import.place)?;
            }
            self.declare(directive, id)?;
        }
        Ok(())
    }

    /// A module without source files has no places to give, and its text then stands for itself.
    fn locate(&mut self, place: Option<Place>) -> fmt::Result {
        let Names { module, palette, .. } = self.names;
        if module.files.is_empty() || self.place.replace(place) == Some(place) {
            return Ok(());
        }
        let mut directive = |text: fmt::Arguments| writeln!(self.f, "{}", palette.paint(Role::Aside, text));
        let Some(Place { file, line, column }) = place else { return directive(format_args!(".loc none")) };
        if self.file.replace(file) != Some(file) {
            match module.files.get(file as usize) {
                Some(name) => directive(format_args!(".file {}", in_quotes(name)))?,
                None => directive(format_args!(".file {}", self.names.bad("file", file)))?,
            }
        }
        match column {
            0 => directive(format_args!(".loc {line}")),
            _ => directive(format_args!(".loc {line}, {column}")),
        }
    }

    fn enter(&mut self, scope: &'a str) -> fmt::Result {
        if std::mem::replace(&mut self.scope, scope) == scope {
            return Ok(());
        }
        writeln!(self.f, ".module {}\n", atom(scope))
    }
}
