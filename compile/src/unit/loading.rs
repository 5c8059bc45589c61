//! The directives that name other files. `include` reads a file in place. `use_module` and its kin take only
//! its operators, and leave its code to be compiled by itself and linked, so that a program holds it once.

use super::directives::Directive;
use super::reading::Syntax;
use super::{Outcome, Text, Unit, declarations, directive_of};
use crate::codes;
use rustc_hash::FxHashSet;
use std::path::Path;
use std::sync::Arc;
use wam_syntax::limits::{BYTES_PER_INCLUDE, MAX_EXPANSION_BYTES, MAX_EXPANSION_DEPTH};
use wam_syntax::{Reader, Source, Term, TermId, Terms};

/// The libraries whose predicates the system has without being asked.
const LIBRARIES: &[&str] = &[
    "aggregate",
    "apply",
    "assoc",
    "between",
    "dcgs",
    "format",
    "iso_ext",
    "lists",
    "ordsets",
    "pairs",
    "random",
    "readutil",
    "sort",
    "system",
];

/// Files that each include the next twice would make a text without end, so repeats are counted.
#[derive(Default)]
pub struct Includes {
    seen: FxHashSet<Arc<str>>,
    repeated_bytes: usize,
}

impl Includes {
    fn note(&mut self, source: &Source) {
        if !self.seen.insert(source.name.clone()) {
            self.repeated_bytes += source.text.len() + BYTES_PER_INCLUDE;
        }
    }

    pub fn add_too_much(&self) -> bool {
        self.repeated_bytes > MAX_EXPANSION_BYTES
    }
}

/// An atom, or atoms joined by `/`.
fn path(terms: &Terms, mut term: TermId) -> Option<String> {
    let mut segments = Vec::new();
    while let Term::Compound("/", &[folder, last]) = terms.get(term) {
        segments.push(last);
        term = folder;
    }
    segments.push(term);
    let name = |&segment| if let Term::Atom(name) = terms.get(segment) { Some(name) } else { None };
    segments.iter().rev().map(name).collect::<Option<Vec<_>>>().map(|names| names.join("/"))
}

/// For `library(Name)`, whether the system has it.
fn library(terms: &Terms, spec: TermId) -> Option<bool> {
    let Term::Compound("library", &[name]) = terms.get(spec) else { return None };
    Some(path(terms, name).is_some_and(|name| LIBRARIES.contains(&name.as_str())))
}

impl Unit<'_> {
    /// Reads the file that `spec` names, with or without its `.pl`.
    fn open(&mut self, text: Text, spec: TermId) -> Outcome<Source> {
        let bare = path(text.terms, spec).ok_or_else(|| text.expected(spec, "a file name"))?;
        let suffixed = format!("{bare}.pl");
        let [first, second] = if Path::new(&bare).extension().is_some() { [bare, suffixed] } else { [suffixed, bare] };
        self.files.read(&first, &text.source.name).or_else(|error| match error.location {
            Some(_) => Err(error),
            None => self.files.read(&second, &text.source.name).map_err(|_| error.at(text.location(spec))),
        })
    }

    pub(super) fn exists(&mut self, text: Text, spec: TermId) -> bool {
        library(text.terms, spec).unwrap_or_else(|| self.open(text, spec).is_ok())
    }

    pub(super) fn include(&mut self, text: Text, spec: TermId) -> Outcome {
        let source = self.open(text, spec)?;
        self.includes.note(&source);
        let message = match &source.name {
            name if self.open_files.contains(name) => format!("{name} includes itself"),
            _ if self.open_files.len() > MAX_EXPANSION_DEPTH => {
                format!("includes nest more than {MAX_EXPANSION_DEPTH} deep")
            }
            _ if self.includes.add_too_much() => {
                format!("repeated includes add more than {} MiB", MAX_EXPANSION_BYTES >> 20)
            }
            _ => {
                self.read(&source);
                return Ok(());
            }
        };
        Err(text.report(codes::INCLUDE_CYCLE, spec, message).help("`ensure_loaded/1` takes a file only once"))
    }

    pub(super) fn load(&mut self, text: Text, specs: TermId) -> Outcome {
        for (_, spec) in declarations::items(text.terms, specs) {
            match library(text.terms, spec) {
                Some(true) => {}
                Some(false) => {
                    let warning = text.report(codes::UNKNOWN_LIBRARY, spec, "the system has no library of this name");
                    self.diagnostics.push(warning.help("the linker will name any predicate that is missing"));
                }
                None => {
                    let source = self.open(text, spec)?;
                    if !self.needs.iter().any(|need| need.name == source.name) {
                        let mut seen = self.open_files.clone();
                        self.syntax.ops = self.operators_after(&source, self.syntax.clone(), &mut seen, 0).ops;
                        self.needs.push(source);
                    }
                }
            }
        }
        Ok(())
    }

    /// Adds the operators that a module exports, or that any other file defines. Its faults are reported when it is
    /// compiled itself.
    fn operators_after(
        &mut self,
        source: &Source,
        mut syntax: Syntax,
        seen: &mut Vec<Arc<str>>,
        depth: usize,
    ) -> Syntax {
        if seen.contains(&source.name) || depth > MAX_EXPANSION_DEPTH {
            return syntax;
        }
        seen.push(source.name.clone());
        let (mut reader, mut terms) = (Reader::new(&source.text), Terms::new());
        while let Some(read) = reader.read(&mut terms, &syntax.ops, &syntax.options).transpose() {
            let text = Text { terms: &terms, source, file: 0 };
            let directives = read.ok().and_then(|read| Directive::all(&terms, directive_of(&terms, read.term)?));
            for (goal, directive) in directives.into_iter().flatten() {
                match directive {
                    Directive::Module { exports, .. } => {
                        declarations::items(&terms, exports)
                            .into_iter()
                            .for_each(|(_, item)| drop(syntax.obey(text, item)));
                        return syntax;
                    }
                    Directive::Syntax => drop(syntax.obey(text, goal)),
                    Directive::Include(specs) | Directive::Load(specs) => {
                        for (_, spec) in declarations::items(&terms, specs) {
                            let Ok(nested) = self.open(text, spec) else { continue };
                            syntax = self.operators_after(&nested, syntax, seen, depth + 1);
                        }
                    }
                    _ => {}
                }
            }
            terms.clear();
        }
        syntax
    }
}
