//! Collects the clauses of each predicate that a text defines, as code, as terms or as both.

use super::{Language, Outcome, Text, Unit};
use crate::clause::{self, Clause, Listing};
use crate::index::{self, Key};
use crate::symbols::Symbols;
use crate::{codes, gcla, shape, stored};
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use wam_object::instr::Instr;
use wam_object::{AtomId, Flags, FunctorId, Linkage, PredicateId, USER_MODULE};
use wam_syntax::{Diagnostic, Location, TermId, indicator};

#[derive(Default)]
pub struct Definition {
    clauses: Vec<(Key, Listing)>,
    /// Its clauses and declarations, if the text is GCLA.
    pub gcla: gcla::Definition,
    /// The head of its latest clause.
    pub latest: Option<Location>,
    pub discontiguous: bool,
}

#[derive(Default)]
pub struct Definitions {
    pub predicates: IndexMap<PredicateId, Definition, FxBuildHasher>,
    /// The predicate of the latest clause.
    current: Option<PredicateId>,
    /// The export list, if the text declares a module.
    pub exports: Option<IndexMap<FunctorId, Location, FxBuildHasher>>,
    /// These may come before the definition, or have none.
    pub meta_arguments: Vec<(AtomId, FunctorId, u32)>,
}

/// Whether the database holds the definition.
fn is_stored(flags: Flags) -> bool {
    flags.dynamic || flags.multifile
}

fn is_control_construct(name: &str, arity: usize) -> bool {
    arity == 2 && shape::is_connective(name)
        || matches!((name, arity), ("!" | "true" | "fail", 0) | ("call" | "throw", 1) | (":" | ":-", 2) | ("catch", 3))
}

impl Definitions {
    /// Returns the faults that only a whole predicate shows.
    pub fn finish(self, language: Language, symbols: &mut Symbols) -> Vec<Diagnostic> {
        let mut faults = Vec::new();
        for (id, Definition { clauses, gcla, latest, .. }) in self.predicates {
            let predicate = symbols.builder.predicate(id);
            if is_stored(predicate.flags) {
                continue;
            }
            if language == Language::Gcla {
                faults.extend(gcla.finish(id, symbols, latest).err());
            } else {
                predicate.code = Some(match clauses.is_empty() {
                    true => clause::encode(&vec![(Instr::Fail, predicate.place)]),
                    false => index::join_clauses(clauses),
                });
            }
        }
        for (module, functor, mask) in self.meta_arguments {
            symbols
                .definition(module, functor)
                .into_iter()
                .for_each(|id| symbols.builder.predicate(id).meta_arguments = mask);
        }
        faults
    }
}

impl Unit<'_> {
    /// Makes a predicate one of this text's, if it is not yet. `mention` is its head or its indicator.
    pub(super) fn define(
        &mut self,
        text: Text,
        mention: TermId,
        module: AtomId,
        name: &str,
        arity: usize,
    ) -> Outcome<PredicateId> {
        if is_control_construct(name, arity) && !self.symbols.in_system() {
            let message = format!("the control construct {} cannot be defined", indicator(name, arity));
            let help = match name {
                "," | ";" => "a full stop may have ended the clause before this too early",
                _ => "give the predicate another name",
            };
            return Err(text.report(codes::CONTROL_CONSTRUCT, mention, message).help(help));
        }
        let functor = self.symbols.functor(name, arity);
        let id = self.symbols.predicate(module, functor, None);
        if self.symbols.builder.module[id].linkage.is_import() {
            let is_exported = match &self.definitions.exports {
                _ if module != self.symbols.home => self.symbols.builder.atom_name(module) == USER_MODULE,
                Some(exports) => exports.contains_key(&functor),
                None => true,
            };
            let predicate = self.symbols.builder.predicate(id);
            predicate.linkage = if is_exported { Linkage::Exported } else { Linkage::Private };
            predicate.place = text.place(text.terms.span(mention));
            self.definitions.predicates.insert(id, Definition::default());
        }
        Ok(id)
    }

    pub(super) fn clause(&mut self, text: Text, term: TermId) -> Outcome {
        let terms = text.terms;
        let (qualifier, term) = shape::strip_module(terms, term);
        let (head, body) = shape::split_clause(terms, term);
        let (head_qualifier, head) = shape::strip_module(terms, head);
        let (name, arguments) = shape::predication(terms, head).map_err(|error| text.refuse(error))?;
        let (module, owner) = (self.symbols.module(qualifier), self.symbols.module(head_qualifier.or(qualifier)));
        let id = self.define(text, head, owner, name, arguments.len())?;
        if matches!((name, arguments.len()), ("term_expansion" | "goal_expansion", 2)) {
            self.warn_of_expansion(id, name, text.location(head));
        }
        self.note_order(id, text.location(head));

        let clause = Clause { terms, term, arguments, body, module, locate: &|span| text.place(span) };
        let flags = self.symbols.builder.module[id].flags;
        if is_stored(flags) || flags.public {
            let nodes = stored::nodes(clause, head, owner, &mut self.symbols).map_err(|error| text.refuse(error))?;
            let place = text.place(terms.span(term));
            self.symbols.builder.module.clauses.push(wam_object::Clause { predicate: id, place, nodes });
        }
        if !is_stored(flags) && self.language == Language::Gcla {
            let clause = gcla::Clause { terms, head, body, module, locate: clause.locate };
            let added = self.definitions.predicates[&id].gcla.add(clause, &mut self.symbols);
            added.map_err(|refusal| refusal.located(terms, text.source))?;
        } else if !is_stored(flags) {
            let listing = clause.compile(&mut self.symbols).map_err(|error| text.refuse(error))?;
            let key = Key::of(arguments.first().map(|&first| terms.get(first)), &mut self.symbols);
            self.definitions.predicates[&id].clauses.push((key, listing));
        }
        Ok(())
    }

    /// Warns at the first clause of a hook that other systems call while they load.
    fn warn_of_expansion(&mut self, id: PredicateId, name: &str, head: Location) {
        if self.definitions.predicates[&id].latest.is_none() {
            let warning = Diagnostic::new(codes::UNUSED_EXPANSION, format!("the compiler does not apply {name}/2"));
            self.diagnostics.push(warning.at(head).help("the text is compiled as it stands; see `wam explain C013`"));
        }
    }

    /// Warns, once for each predicate, if its clauses are apart.
    fn note_order(&mut self, id: PredicateId, head: Location) {
        let follows_own = self.definitions.current.replace(id) == Some(id);
        let definition = &mut self.definitions.predicates[&id];
        let predicate = &self.symbols.builder.module[id];
        if let Some(earlier) = definition.latest.replace(head.clone())
            && !(follows_own || definition.discontiguous || is_stored(predicate.flags))
        {
            definition.discontiguous = true;
            let name = self.symbols.indicator(predicate.functor);
            let warning = Diagnostic::new(codes::DISCONTIGUOUS, format!("the clauses of {name} are not together"))
                .at(head)
                .also(earlier, "its previous clause is here")
                .help(format!("all are kept; move them together, or declare `:- discontiguous({name}).`"));
            self.diagnostics.push(warning);
        }
    }

    pub(super) fn check_exports(&mut self) {
        let symbols = &self.symbols;
        for (&functor, location) in self.definitions.exports.iter().flatten() {
            if symbols.definition(symbols.home, functor).is_none() {
                let message = format!("{} is exported but not defined", symbols.indicator(functor));
                let help = "check its name and arity, or declare it dynamic";
                self.diagnostics
                    .push(Diagnostic::new(codes::UNDEFINED_EXPORT, message).at(location.clone()).help(help));
            }
        }
    }
}
