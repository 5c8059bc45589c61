//! The directives that say something about predicates: `module`, `dynamic`, `meta_predicate` and their like.

use super::{Outcome, Text, Unit};
use crate::{Error, codes, shape};
use wam_object::limits::MAX_PREDICATE_ARITY;
use wam_object::{Flags, SYSTEM_MODULE};
use wam_syntax::{Term, TermId, Terms};

/// Where a declaration puts a predicate's clauses.
#[derive(Clone, Copy)]
pub enum Property {
    Dynamic,
    Multifile,
    Public,
}

impl Property {
    fn flag(self, flags: &mut Flags) -> &mut bool {
        match self {
            Property::Dynamic => &mut flags.dynamic,
            Property::Multifile => &mut flags.multifile,
            Property::Public => &mut flags.public,
        }
    }
}

/// The items of a declaration, each with its `Module:`, however commas and lists group them.
pub fn items(terms: &Terms, list: TermId) -> Vec<(Option<&str>, TermId)> {
    let (mut items, mut pending) = (Vec::new(), vec![(None, list)]);
    while let Some((outer, term)) = pending.pop() {
        let (inner, term) = shape::strip_module(terms, term);
        let module = inner.or(outer);
        match terms.get(term) {
            // The modes of `(',')/2` itself.
            Term::Compound(",", &[mode, _]) if matches!(terms.get(mode), Term::Integer(0)) => {
                items.push((module, term))
            }
            Term::Compound("," | ".", &[first, rest]) => pending.extend([(module, rest), (module, first)]),
            Term::Atom("[]") => {}
            _ => items.push((module, term)),
        }
    }
    items
}

/// The name and arity in `Name/Arity`, or in `Name//Arity` for a grammar rule.
pub fn indicator<'a>(text: Text<'a>, term: TermId) -> Outcome<(&'a str, usize)> {
    if let Term::Compound(slash @ ("/" | "//"), &[name, arity]) = text.terms.get(term)
        && let (Term::Atom(name), Term::Integer(arity @ 0..)) = (text.terms.get(name), text.terms.get(arity))
    {
        let arity = arity.saturating_add(if slash == "//" { 2 } else { 0 });
        let is_allowed = arity <= MAX_PREDICATE_ARITY.into();
        return is_allowed.then_some((name, arity as usize)).ok_or_else(|| text.refuse(Error::TooManyArguments(term)));
    }
    Err(text.expected(term, "a predicate indicator, such as `name/2`"))
}

impl Unit<'_> {
    /// Runs `declare` on each item, and goes on after one that is wrong.
    fn each_item(
        &mut self,
        text: Text,
        list: TermId,
        declare: impl Fn(&mut Self, wam_object::AtomId, TermId) -> Outcome,
    ) {
        for (module, item) in items(text.terms, list) {
            let module = self.symbols.module(module);
            let outcome = declare(self, module, item);
            self.diagnostics.extend(outcome.err());
        }
    }

    /// GCLA's declarations. `word` is `total` or `otherwise`.
    pub(super) fn restrict_left_rule(&mut self, text: Text, list: TermId, word: &str) {
        self.each_item(text, list, |unit, module, item| {
            let (name, arity) = indicator(text, item)?;
            let id = unit.define(text, item, module, name, arity)?;
            let heading = &mut unit.definitions.predicates[&id].gcla.heading;
            *(if word == "total" { &mut heading.total } else { &mut heading.otherwise }) = true;
            Ok(())
        });
    }

    pub(super) fn declare(&mut self, text: Text, list: TermId, property: Property) {
        self.each_item(text, list, |unit, module, item| {
            let (name, arity) = indicator(text, item)?;
            let id = unit.define(text, item, module, name, arity)?;
            let flags = &mut unit.symbols.builder.predicate(id).flags;
            let is_code = !(flags.dynamic || flags.multifile || *property.flag(flags));
            if let Some(clause) = unit.definitions.predicates[&id].latest.clone().filter(|_| is_code) {
                let message = format!("{} is declared after its clauses", wam_syntax::indicator(name, arity));
                let error = text.report(codes::MISPLACED_DIRECTIVE, item, message).also(clause, "a clause is here");
                return Err(error.help("move the declaration above the first clause"));
            }
            *property.flag(flags) = true;
            Ok(())
        });
    }

    pub(super) fn declare_discontiguous(&mut self, text: Text, list: TermId) {
        self.each_item(text, list, |unit, module, item| {
            let (name, arity) = indicator(text, item)?;
            let id = unit.define(text, item, module, name, arity)?;
            unit.definitions.predicates[&id].discontiguous = true;
            Ok(())
        });
    }

    pub(super) fn ensure_linked(&mut self, text: Text, list: TermId) {
        self.each_item(text, list, |unit, module, item| {
            let (name, arity) = indicator(text, item)?;
            let functor = unit.symbols.functor(name, arity);
            let id = unit.symbols.predicate(module, functor, text.place(text.terms.span(item)));
            unit.symbols.builder.predicate(id).flags.keep = true;
            Ok(())
        });
    }

    pub(super) fn declare_meta_predicates(&mut self, text: Text, list: TermId) {
        self.each_item(text, list, |unit, module, item| {
            let Some((name, modes)) = text.terms.callable(item) else {
                return Err(text.expected(item, "a head with modes, such as `map(2, +, -)`"));
            };
            let mut mask = 0;
            for (position, &mode) in (0..).zip(modes) {
                match text.terms.get(mode) {
                    Term::Integer(0..=9) | Term::Atom(":" | "^" | "//") => {
                        let too_far = || text.expected(mode, "no meta-argument after the 32nd argument");
                        mask |= 1u32.checked_shl(position).ok_or_else(too_far)?;
                    }
                    Term::Atom("+" | "-" | "?" | "*" | "++" | "--" | "@") => {}
                    _ => return Err(text.expected(mode, "a mode: 0 to 9, `:`, `^`, `//`, `+`, `-`, `?` or `*`")),
                }
            }
            let functor = unit.symbols.functor(name, modes.len());
            unit.definitions.meta_arguments.push((module, functor, mask));
            Ok(())
        });
    }

    pub(super) fn declare_module(&mut self, text: Text, directive: TermId, name: TermId, exports: TermId) -> Outcome {
        if self.definitions.exports.is_some() || !self.symbols.builder.module.predicates.is_empty() {
            let error =
                text.report(codes::MISPLACED_DIRECTIVE, directive, "`module/2` must be the first term of its file");
            return Err(error.help("move it to the top; a file holds one module"));
        }
        self.symbols.home = match text.terms.get(name) {
            Term::Atom(name) if name != SYSTEM_MODULE || self.symbols.in_system() => self.symbols.module(Some(name)),
            _ => return Err(text.expected(name, "a module's name: any atom but `system`")),
        };
        self.definitions.exports = Some(Default::default());
        self.each_item(text, exports, |unit, _, item| {
            if let Term::Compound("op", [_, _, _]) = text.terms.get(item) {
                return unit.change_syntax(text, item);
            }
            let (name, arity) = indicator(text, item)?;
            let functor = unit.symbols.functor(name, arity);
            unit.definitions.exports.get_or_insert_default().insert(functor, text.location(item));
            Ok(())
        });
        Ok(())
    }
}
