//! GNU Prolog's notation: the `.wam` and `.wbc` files that `pl2wam` writes, read as Prolog terms.

mod byte_code;
mod c_calls;
mod clauses;
mod instructions;
mod items;
mod operands;
mod symbols;

use crate::fault::Fault;
use crate::origins::{Naming, Origins};
use byte_code::OpenPredicate;
use instructions::Body;
use std::sync::Arc;
use symbols::Symbols;
use wam_object::{Forecast, Module, ModuleBuilder, Place};
use wam_syntax::limits::MAX_VOID_ARGUMENTS;
use wam_syntax::{Diagnostics, Location, Ops, ReadOptions, Reader, Reported, Source, Span, Terms, chars};

/// The terms that a file is made of.
const ITEMS: [&str; 5] = ["file_name", "predicate", "directive", "ensure_linked", "clause"];

/// Whether the first thing in `text`, comments aside, is one of the notation's terms.
pub(crate) fn recognizes(text: &str) -> bool {
    let mut lines = text.lines().map(|line| line.trim_start_matches(chars::is_layout));
    let first = lines.find(|line| !line.is_empty() && !line.starts_with('%'));
    first.and_then(|line| line.split_once('(')).is_some_and(|(name, _)| ITEMS.contains(&name))
}

pub(crate) fn assemble(source: &Source, origins: Option<&mut Origins>) -> Reported<Module> {
    let mut builder = ModuleBuilder::default();
    let symbols = Symbols::new(&mut builder);
    let (body, open, prolog_file, line, diagnostics) = Default::default();
    let spare_voids = MAX_VOID_ARGUMENTS + source.text.len();
    let mut assembler =
        Assembler { source, origins, builder, symbols, body, open, prolog_file, line, spare_voids, diagnostics };
    let (operators, options) = (operators(), ReadOptions::pl2wam());
    let (mut reader, mut terms) = (Reader::new(&source.text), Terms::new());
    let mut forecast = Forecast::new(source.text.len());
    while !assembler.diagnostics.has_overflowed() {
        if let Some(outlook) = forecast.at(reader.offset()) {
            assembler.builder.reserve_rest(outlook);
        }
        terms.clear();
        match reader.read(&mut terms, &operators, &options) {
            Ok(Some(item)) => assembler.item(&terms, item.term).unwrap_or_else(|fault| assembler.report(*fault)),
            Ok(None) => break,
            Err(error) => assembler.diagnostics.push(error.diagnostic(source)),
        }
    }
    assembler.close_predicate();
    let Assembler { builder, symbols, diagnostics, .. } = assembler;
    diagnostics.finish(symbols.finish(builder.finish()))
}

/// Only the operators that the notation itself uses: any other would need parentheses that `pl2wam` does not write.
fn operators() -> Ops {
    let standard = Ops::default();
    let mut operators = standard.clone();
    for (name, op) in standard.iter().filter(|(name, _)| !["/", ":", "-"].contains(name)) {
        // Only the comma refuses to go, and it is needed.
        operators.define(0, op.specifier, name).ok();
    }
    operators
}

struct Assembler<'a> {
    source: &'a Source,
    origins: Option<&'a mut Origins>,
    builder: ModuleBuilder,
    symbols: Symbols,
    /// The code being translated. Its memory serves every predicate in turn.
    body: Body,
    open: Option<OpenPredicate>,
    /// The Prolog file and line that the current item was compiled from.
    prolog_file: Option<(Arc<str>, u32)>,
    line: u32,
    /// How many more anonymous variables stored clauses may have.
    spare_voids: usize,
    diagnostics: Diagnostics,
}

impl Assembler<'_> {
    fn report(&mut self, fault: Fault) {
        let diagnostic = fault.located(self.source).also(self.prolog_location(), COMPILED_FROM);
        self.diagnostics.push(diagnostic);
    }

    fn prolog_location(&self) -> Option<Location> {
        let (file, _) = self.prolog_file.as_ref().filter(|_| self.line > 0)?;
        Some(Location { line: self.line, ..Location::file(file.clone()) })
    }

    /// The place in the Prolog source if the file names one, and else that of `span`.
    fn place(&mut self, span: Span) -> Place {
        if let (Some((_, file)), None) = (&self.prolog_file, &self.origins) {
            return Place { file: *file, line: self.line, column: 0 };
        }
        let (location, prolog) = (self.source.location(span), self.prolog_location());
        match &mut self.origins {
            Some(origins) => {
                let trail = prolog.map(|prolog| (prolog, COMPILED_FROM.into())).into_iter().collect();
                origins.place(&mut self.builder, location, trail, NAMING)
            }
            None => Place { file: self.builder.file(&location.file), line: location.line, column: location.column },
        }
    }
}

const COMPILED_FROM: &str = "compiled from here";

/// Registers and slots count from 0.
const NAMING: Naming = Naming { first_a: 0, first_x: 0, first_y: 0, x_offset: 0 };
