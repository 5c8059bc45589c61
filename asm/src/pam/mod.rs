//! The notations of the PAM: the text that the AGENTS compiler writes, and one instruction a line in capitals.
//!
//! They differ only in punctuation, so one reader takes both. `definitions` has the outline of a file, `instructions`
//! the meaning of each mnemonic, `operands` their operands, and `extensions` what is refused.

mod definitions;
mod extensions;
mod instructions;
mod operands;

use crate::cursor::Cursor;
use crate::origins::{Naming, Origins};
use rustc_hash::FxHashMap;
use wam_object::instr::{Instr, Label};
use wam_object::{FunctorId, Linkage, Module, ModuleBuilder, Place, PredicateId, USER_MODULE};
use wam_syntax::{Diagnostics, Reported, Source, Span};

const NAMING: Naming = Naming { first_a: 0, first_x: 0, first_y: 0, x_offset: 0 };

pub(crate) fn assemble(source: &Source, origins: Option<&mut Origins>) -> Reported<Module> {
    let mut reader = Reader {
        cursor: Cursor::new(source),
        origins,
        builder: ModuleBuilder::default(),
        named: FxHashMap::default(),
        abstractions: FxHashMap::default(),
        waiting: FxHashMap::default(),
        bodies: Vec::new(),
        body: None,
        start: 0,
        brackets: 0,
        has_operand: false,
        diagnostics: Diagnostics::default(),
    };
    reader.file();
    reader.diagnostics.finish(reader.builder.finish())
}

struct Reader<'s, 'o> {
    cursor: Cursor<'s>,
    origins: Option<&'o mut Origins>,
    builder: ModuleBuilder,
    /// A row is an import until its definition is read.
    named: FxHashMap<FunctorId, PredicateId>,
    /// The latest definition with each number, and how many values it captures.
    abstractions: FxHashMap<u32, (PredicateId, u32)>,
    /// For each WAM predicate that a directive names, the predicate that waits for its arguments.
    waiting: FxHashMap<PredicateId, PredicateId>,
    bodies: Vec<Body>,
    body: Option<Body>,
    /// Where the item being read starts.
    start: usize,
    /// Inside brackets, line ends are mere layout.
    brackets: u32,
    /// Whether a comma must come before the next operand.
    has_operand: bool,
    diagnostics: Diagnostics,
}

/// A definition's code. Until it is closed, a [`Label`] is a row of `labels`.
struct Body {
    predicate: PredicateId,
    /// Whether `)` closes it, and not the next heading.
    is_bracketed: bool,
    heading: Span,
    instrs: Vec<(Instr, Place)>,
    label_rows: FxHashMap<String, Label>,
    /// Each label's first mention, and its instruction once that is known.
    labels: Vec<(Span, Option<Label>)>,
}

impl Reader<'_, '_> {
    /// The item being read, up to here.
    fn span(&self) -> Span {
        self.cursor.span_from(self.start)
    }

    fn place(&mut self) -> Place {
        let location = self.cursor.source.location(self.span());
        match &mut self.origins {
            Some(origins) => origins.place(&mut self.builder, location, Vec::new(), NAMING),
            None => Place { file: self.builder.file(&location.file), line: location.line, column: location.column },
        }
    }

    fn functor_row(&mut self, name: &str, arity: u32) -> FunctorId {
        let name = self.builder.atom(name);
        self.builder.functor(name, arity)
    }

    fn add_row(&mut self, functor: FunctorId, linkage: Linkage) -> PredicateId {
        let (module, place) = (self.builder.atom(USER_MODULE), self.place());
        self.builder.add_predicate(module, functor, linkage, Some(place))
    }

    fn named_row(&mut self, name: &str, arity: u32) -> PredicateId {
        let functor = self.functor_row(name, arity);
        let row = self.named.get(&functor).copied().unwrap_or_else(|| self.add_row(functor, Linkage::Import));
        self.named.insert(functor, row);
        row
    }

    fn emit(&mut self, instr: Instr) {
        let place = self.place();
        self.body.iter_mut().for_each(|body| body.instrs.push((instr.clone(), place)));
    }
}
