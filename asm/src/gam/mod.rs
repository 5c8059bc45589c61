//! The notation of the report on the GAM: `name/arity`, a list of planes, and then instructions and labels.
//!
//! Layout is free, and commas and full stops between these items may be left out.

mod arguments;
mod instructions;
mod labels;

use crate::codes::{BAD_PLANES, DUPLICATE_PREDICATE};
use crate::cursor::Cursor;
use crate::fault::{Fault, Parsed};
use crate::origins::{Naming, Origins};
use arguments::{Argument, Value, skip_layout};
use labels::Labels;
use rustc_hash::FxHashMap;
use wam_object::gam::Heading;
use wam_object::instr::Instr;
use wam_object::limits::MAX_PREDICATE_ARITY;
use wam_object::{FunctorId, Linkage, Machine, Module, ModuleBuilder, Place, PredicateId, USER_MODULE};
use wam_syntax::chars::starts_variable;
use wam_syntax::{Diagnostics, Reported, Source, Span, indicator};

const FROM_ZERO: Naming = Naming { first_a: 0, first_x: 0, first_y: 0, x_offset: 0 };
const PLANES: &str = "write a list of planes, each a list of orders, each a list of labels: `[[[L4], [L10]]]`";

pub(crate) fn assemble(source: &Source, origins: Option<&mut Origins>) -> Reported<Module> {
    let (builder, predicates, draft, diagnostics) = Default::default();
    let mut assembler = Assembler { source, origins, builder, predicates, draft, diagnostics };
    let mut cursor = Cursor::new(source);
    while !assembler.diagnostics.has_overflowed() {
        while skip_layout(&mut cursor).is_some_and(|next| next == ',' || (next == '.' && !at_heading(cursor))) {
            cursor.offset += 1;
        }
        if cursor.rest().is_empty() {
            break;
        }
        if let Err(fault) = assembler.item(&mut cursor) {
            assembler.diagnostics.push(fault.located(source));
            assembler.draft.iter_mut().for_each(|draft| draft.is_faulty = true);
            cursor.skip_faulty_line();
        }
    }
    assembler.finish_predicate();
    assembler.diagnostics.finish(assembler.builder.finish())
}

struct Assembler<'s> {
    source: &'s Source,
    origins: Option<&'s mut Origins>,
    builder: ModuleBuilder,
    predicates: FxHashMap<FunctorId, PredicateId>,
    draft: Option<Draft<'s>>,
    diagnostics: Diagnostics,
}

/// The predicate being read.
struct Draft<'s> {
    id: PredicateId,
    heading: Heading,
    listing: Vec<(Instr, Option<Place>)>,
    labels: Labels<'s>,
    /// An item is missing, so labels cannot be found by counting.
    is_faulty: bool,
}

fn at_heading(mut cursor: Cursor) -> bool {
    matches!(cursor.atom(), Ok(Some(_))) && !matches!(cursor.arity(u32::MAX), Ok(None))
}

impl<'s> Assembler<'s> {
    fn place(&mut self, span: Span) -> Option<Place> {
        let location = self.source.location(span);
        Some(match &mut self.origins {
            Some(origins) => origins.place(&mut self.builder, location, Vec::new(), FROM_ZERO),
            None => Place { file: self.builder.file(&self.source.name), line: location.line, column: location.column },
        })
    }

    fn item(&mut self, cursor: &mut Cursor<'s>) -> Parsed<()> {
        if at_heading(*cursor) {
            return self.heading(cursor);
        }
        let start = cursor.offset;
        let word = cursor.word().ok_or_else(|| cursor.expected("an instruction, a label or `name/arity`"))?;
        let span = cursor.span_from(start);
        let Some(mut draft) = self.draft.take() else {
            // The rest would only repeat this fault.
            while !cursor.rest().is_empty() && !at_heading(*cursor) {
                cursor.skip_faulty_line();
            }
            let fault = Fault::new(BAD_PLANES, span, "this code belongs to no predicate");
            self.diagnostics.push(fault.help("start with `name/arity` and a list of planes").located(self.source));
            return Ok(());
        };
        let outcome = if word.starts_with(starts_variable) {
            cursor.eat(':');
            draft.labels.define(word, span, draft.listing.len())
        } else {
            arguments::in_parentheses(cursor).and_then(|arguments| {
                let whole = cursor.span_from(start);
                let instr = self.instruction(word, whole, &arguments, &mut draft.labels)?;
                draft.listing.push((instr, self.place(whole)));
                Ok(())
            })
        };
        self.draft = Some(draft);
        outcome
    }

    /// A name that the text does not define may be defined elsewhere, or nowhere.
    fn predicate(&mut self, name: &str, arity: u32, span: Span) -> PredicateId {
        let (module, name) = (self.builder.atom(USER_MODULE), self.builder.atom(name));
        let functor = self.builder.functor(name, arity);
        self.predicates.get(&functor).copied().unwrap_or_else(|| {
            let place = self.place(span);
            let id = self.builder.add_predicate(module, functor, Linkage::Import, place);
            self.builder.predicate(id).flags.weak = true;
            self.predicates.insert(functor, id);
            id
        })
    }

    fn heading(&mut self, cursor: &mut Cursor<'s>) -> Parsed<()> {
        self.finish_predicate();
        let start = cursor.offset;
        let (name, arity) = (cursor.atom()?.unwrap_or_default(), cursor.arity(MAX_PREDICATE_ARITY)?.unwrap_or(0));
        let span = cursor.span_from(start);
        let (id, place) = (self.predicate(&name, arity, span), self.place(span));
        let predicate = self.builder.predicate(id);
        if predicate.linkage != Linkage::Import {
            let fault = Fault::new(DUPLICATE_PREDICATE, span, format!("{} is defined twice", indicator(&name, arity)));
            self.diagnostics.push(fault.help("keep all its clauses under one heading").located(self.source));
        }
        (predicate.linkage, predicate.machine) = (Linkage::Exported, Machine::Gam);
        (predicate.flags.weak, predicate.place) = (false, place);
        let (heading, listing, labels, is_faulty) = Default::default();
        let draft = self.draft.insert(Draft { id, heading, listing, labels, is_faulty });
        cursor.eat(',');
        if skip_layout(cursor) != Some('[') {
            let message = format!("{} has no list of planes", indicator(&name, arity));
            self.diagnostics.push(Fault::new(BAD_PLANES, span, message).help(PLANES).located(self.source));
            return Ok(());
        }
        draft.planes(&arguments::one(cursor, 0)?)
    }

    fn finish_predicate(&mut self) {
        let Some(Draft { id, mut heading, mut listing, labels, is_faulty }) = self.draft.take() else { return };
        let predicate = self.builder.predicate(id);
        if listing.is_empty() {
            listing.push((Instr::Fail, predicate.place));
        }
        let targets = match labels.resolve(listing.len()) {
            Ok(targets) => targets,
            Err(_) if is_faulty => return,
            Err(faults) => return self.diagnostics.extend(faults.into_iter().map(|fault| fault.located(self.source))),
        };
        heading.planes.iter_mut().flatten().flatten().for_each(|label| *label = targets[label.0 as usize]);
        listing.iter_mut().for_each(|(instr, _)| *instr = instr.with_labels(|label| targets[label.0 as usize]));
        predicate.code = Some(heading.encode(predicate.place, &listing));
    }
}

impl<'s> Draft<'s> {
    fn planes(&mut self, list: &Argument<'s>) -> Parsed<()> {
        let mut planes = Vec::new();
        for plane in self.members(list)? {
            let mut orders = Vec::new();
            for order in self.members(plane)? {
                orders.push(
                    self.members(order)?.into_iter().map(|head| self.labels.mention(head)).collect::<Parsed<_>>()?,
                );
            }
            planes.extend((!orders.is_empty()).then(|| orders.into()));
        }
        self.heading.planes = planes.into();
        Ok(())
    }

    /// The members of a list, apart from the declarations among them, which this notes.
    fn members<'a>(&mut self, list: &'a Argument<'s>) -> Parsed<Vec<&'a Argument<'s>>> {
        let Value::List(members) = &list.value else {
            return Err(Fault::new(BAD_PLANES, list.span, "expected a list").help(PLANES));
        };
        let declares = |word| members.iter().any(|member| member.is_atom(word));
        self.heading.total |= declares("total");
        self.heading.otherwise |= declares("otherwise");
        Ok(members.iter().filter(|member| !member.is_atom("total") && !member.is_atom("otherwise")).collect())
    }
}
