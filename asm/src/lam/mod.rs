//! The notation of the LAM. A file is one program, whose instructions keep their addresses.
//!
//! `lines` reads the text, with `operands` and `expression`. `names` then settles what each label and call means.

mod expression;
mod lines;
mod names;
mod operands;

use crate::Options;
use crate::cursor::Cursor;
use crate::fault::Fault;
use rustc_hash::FxHashMap;
use std::borrow::Cow;
use wam_object::instr::Instr;
use wam_object::{Code, Init, Linkage, Machine, Module, ModuleBuilder, Phase, Place, PredicateId, USER_MODULE};
use wam_syntax::{Diagnostics, Reported, Source, Span};

/// In an instruction, a label is a row of `addresses` until all the text is read.
struct Assembler<'s> {
    source: &'s Source,
    tables: ModuleBuilder,
    code: Vec<(Instr, Span)>,
    declarations: Vec<(Instr, Span)>,
    labels: FxHashMap<&'s str, (u32, Span)>,
    addresses: Vec<(Address<'s>, Span)>,
    /// What each `CALL` and `TAIL_CALL` names, by its address.
    calls: Vec<(usize, Name<'s>)>,
    imports: Vec<Name<'s>>,
    exports: Vec<Name<'s>>,
    /// Whether the code at address 0 runs before all goals, and is not the entry.
    is_setup: bool,
    faults: Diagnostics,
}

#[derive(Clone, Copy)]
enum Address<'s> {
    Number(u32),
    Label(&'s str),
}

/// A predicate as the text names it.
#[derive(Clone)]
struct Name<'s> {
    module: Option<Cow<'s, str>>,
    name: Cow<'s, str>,
    arity: Option<u32>,
    span: Span,
}

pub(crate) fn assemble(source: &Source, options: &Options) -> Reported<Module> {
    let (tables, code, declarations, labels, addresses, calls, imports, exports, is_setup, faults) = Default::default();
    let mut assembler =
        Assembler { source, tables, code, declarations, labels, addresses, calls, imports, exports, is_setup, faults };
    let mut cursor = Cursor::new(source);
    while !cursor.rest().is_empty() && !assembler.faults.has_overflowed() {
        match assembler.line(&mut cursor) {
            Ok(()) => cursor.next_line(),
            Err(fault) => {
                assembler.report(*fault);
                cursor.skip_faulty_line();
            }
        }
    }
    if !assembler.faults.has_overflowed() {
        assembler.finish(options);
    }
    assembler.faults.sort();
    assembler.faults.finish(assembler.tables.finish())
}

impl Assembler<'_> {
    fn report(&mut self, fault: Fault) {
        self.faults.push(fault.located(self.source));
    }

    fn finish(&mut self, options: &Options) {
        let file = self.source.name.rsplit(['/', '\\']).next().unwrap_or_default();
        let start = self.code.first().map_or(Span::default(), |&(_, span)| span);
        let program = self.add_row(USER_MODULE, file, 0, Linkage::Local, start);
        self.settle_addresses();
        self.settle_names(program, options);

        let is_first = |(instr, _): &(Instr, Span)| matches!(instr, Instr::LamClause { address, .. } if address.0 == 0);
        if self.is_setup {
            self.tables.module.inits.push(Init { phase: Phase::Declaration, goal: program });
        } else if !self.declarations.iter().any(is_first) {
            self.tables.module.entry = Some(program);
        }
        // The address after the last instruction is the end of the program.
        let mut code = std::mem::take(&mut self.code);
        code.push((Instr::LamHalt, code.last().map_or(start, |&(_, span)| span)));
        code.append(&mut self.declarations);
        self.define(program, &code);
    }

    fn place(&mut self, span: Span) -> Option<Place> {
        let location = self.source.location(span);
        Some(Place { file: self.tables.file(&location.file), line: location.line, column: location.column })
    }

    fn add_row(&mut self, module: &str, name: &str, arity: u32, linkage: Linkage, span: Span) -> PredicateId {
        let (module, place) = (self.tables.atom(module), self.place(span));
        let functor = crate::stored::functor(&mut self.tables, name, arity);
        self.tables.add_predicate(module, functor, linkage, place)
    }

    fn define(&mut self, id: PredicateId, code: &[(Instr, Span)]) {
        let code = Code::encode(code.iter().map(|(instr, span)| (instr, self.place(*span))));
        let row = self.tables.predicate(id);
        (row.machine, row.code) = (Machine::Lam, Some(code));
    }
}
