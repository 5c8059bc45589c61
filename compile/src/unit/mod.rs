//! Reads a text term by term, and makes one module of its clauses and directives.

mod conditional;
mod declarations;
mod definitions;
mod directives;
mod loading;
mod reading;

use crate::symbols::Symbols;
use crate::{Compiled, Error, codes, gcla, grammar};
use conditional::Conditionals;
use definitions::Definitions;
use directives::Startup;
use loading::Includes;
use reading::Syntax;
use std::sync::Arc;
use wam_object::Place;
use wam_syntax::{
    Code, Diagnostic, Diagnostics, Files, Location, ReadTerm, Reader, Reported, Source, Span, Term, TermId, Terms,
};

type Outcome<T = ()> = Result<T, Diagnostic>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Language {
    Prolog,
    Gcla,
}

pub struct Unit<'a> {
    language: Language,
    files: &'a mut dyn Files,
    symbols: Symbols,
    syntax: Syntax,
    definitions: Definitions,
    startup: Startup,
    /// The files being read, outermost first.
    open_files: Vec<Arc<str>>,
    needs: Vec<Source>,
    includes: Includes,
    diagnostics: Diagnostics,
}

/// A term that has been read, with all that it takes to point at its parts.
#[derive(Clone, Copy)]
struct Text<'a> {
    terms: &'a Terms,
    source: &'a Source,
    /// The source's row in the module's table of files.
    file: u32,
}

impl Text<'_> {
    fn location(self, term: TermId) -> Location {
        self.source.location(self.terms.span(term))
    }

    fn place(self, span: Span) -> Option<Place> {
        let (line, column) = self.source.line_and_column(span);
        Some(Place { file: self.file, line, column })
    }

    fn report(self, code: Code, term: TermId, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(code, message).at(self.location(term))
    }

    /// A directive has `term` where it needs something else.
    fn expected(self, term: TermId, what: &str) -> Diagnostic {
        self.report(codes::BAD_DIRECTIVE, term, format!("expected {what}"))
    }

    fn refuse(self, error: Error) -> Diagnostic {
        error.diagnostic().at(self.location(error.culprit()))
    }
}

/// The goal of `:- Goal` or `?- Goal`.
fn directive_of(terms: &Terms, term: TermId) -> Option<TermId> {
    match terms.get(term) {
        Term::Compound(":-" | "?-", &[goal]) => Some(goal),
        _ => None,
    }
}

impl<'a> Unit<'a> {
    pub fn new(module: &str, language: Language, files: &'a mut dyn Files) -> Self {
        Unit {
            language,
            files,
            symbols: Symbols::new(module),
            syntax: Syntax::default(),
            definitions: Definitions::default(),
            startup: Startup::default(),
            open_files: Vec::new(),
            needs: Vec::new(),
            includes: Includes::default(),
            diagnostics: Diagnostics::default(),
        }
    }

    pub fn read(&mut self, source: &Source) {
        self.open_files.push(source.name.clone());
        if self.language == Language::Gcla {
            gcla::adapt_syntax(&source.text, &mut self.syntax.ops, &mut self.syntax.options);
        }
        let file = self.symbols.builder.file(&source.name);
        let (mut reader, mut terms) = (Reader::new(&source.text), Terms::new());
        let mut conditionals = Conditionals::default();
        while !self.is_past_a_limit() {
            terms.clear();
            let outcome = match reader.read(&mut terms, &self.syntax.ops, &self.syntax.options) {
                Ok(Some(read)) if terms.get(read.term) != Term::Atom("end_of_file") => {
                    self.term(&mut terms, &read, source, file, &mut conditionals)
                }
                Ok(_) => break,
                // Text for another Prolog need not be text for this one.
                Err(_) if conditionals.is_skipping() => Ok(()),
                Err(error) => Err(error.diagnostic(source)),
            };
            self.diagnostics.extend(outcome.err());
        }
        if !self.is_past_a_limit() {
            self.diagnostics.extend(conditionals.unclosed());
        }
        self.open_files.pop();
    }

    /// Whether the text is refused without reading the rest of it.
    fn is_past_a_limit(&self) -> bool {
        self.diagnostics.has_overflowed() || self.includes.add_too_much()
    }

    fn term(
        &mut self,
        terms: &mut Terms,
        read: &ReadTerm,
        source: &Source,
        file: u32,
        conditionals: &mut Conditionals,
    ) -> Outcome {
        if let Some(goal) = directive_of(terms, read.term) {
            let text = Text { terms, source, file };
            let is_conditional = self.conditional(text, goal, conditionals)?;
            return if is_conditional || conditionals.is_skipping() { Ok(()) } else { self.directive(text, goal) };
        }
        if conditionals.is_skipping() {
            return Ok(());
        }
        self.warn_of_singletons(read, source);
        let clause = grammar::translate(terms, read.term);
        let text = Text { terms, source, file };
        self.clause(text, clause.map_err(|error| text.refuse(error))?)
    }

    fn warn_of_singletons(&mut self, read: &ReadTerm, source: &Source) {
        self.diagnostics.extend(read.singletons().filter(|variable| !variable.name.starts_with('_')).map(|variable| {
            let name = &variable.name;
            // Comparing every pair of names is too slow for a generated clause with thousands.
            let others = read.variables.iter().take(64).map(|other| other.name.as_str());
            let help = match wam_syntax::near_miss(name, others) {
                Some(other) => format!("did you mean `{other}`? If not, write `_{name}`"),
                None => format!("if that is intended, write `_{name}`"),
            };
            Diagnostic::new(codes::SINGLETON, format!("the variable `{name}` occurs only once"))
                .at(source.location(variable.span))
                .help(help)
        }));
    }

    pub fn finish(mut self) -> Reported<Compiled> {
        if !self.is_past_a_limit() {
            self.check_exports();
            self.diagnostics.extend(self.definitions.finish(self.language, &mut self.symbols));
        }
        self.startup.finish(&mut self.symbols.builder.module);
        self.diagnostics.finish(Compiled { module: self.symbols.builder.finish(), needs: self.needs })
    }
}
