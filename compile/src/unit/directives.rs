//! Tells directives apart, and turns those that run at start-up into predicates.

use super::declarations::Property;
use super::{Language, Outcome, Text, Unit};
use crate::clause::{self, Clause};
use crate::{codes, shape};
use wam_object::{Init, Linkage, Module, Phase, PredicateId};
use wam_syntax::{Term, TermId, Terms};

/// What the module runs at start-up.
#[derive(Default)]
pub struct Startup {
    /// Directives, in the order of the text.
    directives: Vec<Init>,
    /// The goals of `initialization/1`, which wait until the whole text has been obeyed.
    goals: Vec<Init>,
    entry: Option<PredicateId>,
}

impl Startup {
    pub fn finish(self, module: &mut Module) {
        (module.inits, module.entry) = ([self.directives, self.goals].concat(), self.entry);
    }
}

/// A directive that the compiler itself obeys.
#[derive(Clone, Copy)]
pub enum Directive {
    Module {
        name: TermId,
        exports: TermId,
    },
    Declare(Property, TermId),
    Discontiguous(TermId),
    MetaPredicate(TermId),
    EnsureLinked(TermId),
    Initialization {
        goal: TermId,
        when: Option<TermId>,
    },
    Include(TermId),
    Load(TermId),
    /// It may change how the rest of the text is read.
    Syntax,
    /// Advice to another system, with no meaning here.
    Ignored,
}

impl Directive {
    pub fn recognise(terms: &Terms, goal: TermId) -> Option<Directive> {
        Some(match terms.callable(goal)? {
            ("module", &[name, exports]) => Directive::Module { name, exports },
            ("dynamic", &[list]) => Directive::Declare(Property::Dynamic, list),
            ("multifile", &[list]) => Directive::Declare(Property::Multifile, list),
            ("public", &[list]) => Directive::Declare(Property::Public, list),
            ("discontiguous", &[list]) => Directive::Discontiguous(list),
            ("meta_predicate", &[list]) => Directive::MetaPredicate(list),
            ("ensure_linked", &[list]) => Directive::EnsureLinked(list),
            ("initialization", &[goal]) => Directive::Initialization { goal, when: None },
            ("initialization", &[goal, when]) => Directive::Initialization { goal, when: Some(when) },
            ("include", &[file]) => Directive::Include(file),
            ("ensure_loaded" | "consult", &[files]) | ("use_module", &[files] | &[files, _]) => Directive::Load(files),
            (".", [_, _]) => Directive::Load(goal),
            ("op", [_, _, _]) | ("set_prolog_flag" | "char_conversion", [_, _]) => Directive::Syntax,
            ("mode" | "encoding", [_]) => Directive::Ignored,
            _ => return None,
        })
    }

    /// Those of a conjunction that holds nothing else.
    pub fn all(terms: &Terms, goal: TermId) -> Option<Vec<(TermId, Directive)>> {
        shape::conjuncts(terms, goal).into_iter().map(|goal| Some((goal, Self::recognise(terms, goal)?))).collect()
    }
}

impl Unit<'_> {
    pub(super) fn directive(&mut self, text: Text, goal: TermId) -> Outcome {
        if let (Language::Gcla, Term::Compound(word @ ("total" | "otherwise"), &[list])) =
            (self.language, text.terms.get(goal))
        {
            self.restrict_left_rule(text, list, word);
            return Ok(());
        }
        let Some(directives) = Directive::all(text.terms, goal) else {
            return self.run_in_order(text, goal, Phase::Goal);
        };
        directives.into_iter().try_for_each(|(goal, directive)| self.obey(text, goal, directive))
    }

    fn obey(&mut self, text: Text, goal: TermId, directive: Directive) -> Outcome {
        match directive {
            Directive::Module { name, exports } => self.declare_module(text, goal, name, exports)?,
            Directive::Declare(property, list) => self.declare(text, list, property),
            Directive::Discontiguous(list) => self.declare_discontiguous(text, list),
            Directive::MetaPredicate(list) => self.declare_meta_predicates(text, list),
            Directive::EnsureLinked(list) => self.ensure_linked(text, list),
            Directive::Initialization { goal, when } => self.initialization(text, goal, when)?,
            Directive::Include(file) => self.include(text, file)?,
            Directive::Load(files) => self.load(text, files)?,
            Directive::Syntax => self.change_syntax(text, goal)?,
            Directive::Ignored => {}
        }
        Ok(())
    }

    /// Obeys a directive now, for the rest of the text, and again at start-up, for the program's own reading.
    pub(super) fn change_syntax(&mut self, text: Text, goal: TermId) -> Outcome {
        self.syntax.obey(text, goal)?;
        self.run_in_order(text, goal, Phase::Declaration)
    }

    fn run_in_order(&mut self, text: Text, goal: TermId, phase: Phase) -> Outcome {
        let goal = self.startup_predicate(text, goal)?;
        self.startup.directives.push(Init { phase, goal });
        Ok(())
    }

    fn initialization(&mut self, text: Text, goal: TermId, when: Option<TermId>) -> Outcome {
        match when.map(|when| (when, text.terms.get(when))) {
            None | Some((_, Term::Atom("after_load"))) => {
                let goal = self.startup_predicate(text, goal)?;
                self.startup.goals.push(Init { phase: Phase::Goal, goal });
            }
            Some((_, Term::Atom("now"))) => self.run_in_order(text, goal, Phase::Goal)?,
            Some((when, Term::Atom("main"))) if self.startup.entry.is_some() => {
                let error = text.report(codes::MISPLACED_DIRECTIVE, when, "the file already has a main goal");
                return Err(error.help("keep one, or use `initialization/1` for the others"));
            }
            Some((_, Term::Atom("main"))) => self.startup.entry = Some(self.startup_predicate(text, goal)?),
            Some((when, _)) => return Err(text.expected(when, "`main`, `now` or `after_load`")),
        }
        Ok(())
    }

    /// A new predicate of arity 0 whose body is `goal`.
    fn startup_predicate(&mut self, text: Text, goal: TermId) -> Outcome<PredicateId> {
        let number =
            self.startup.directives.len() + self.startup.goals.len() + usize::from(self.startup.entry.is_some());
        let (module, functor) = (self.symbols.home, self.symbols.functor(&format!("$directive{}", number + 1), 0));
        let id = self.symbols.builder.add_predicate(module, functor, Linkage::Local, text.place(text.terms.span(goal)));
        let locate = &|span| text.place(span);
        let clause = Clause { terms: text.terms, term: goal, arguments: &[], body: Some(goal), module, locate };
        let listing = clause.compile(&mut self.symbols).map_err(|error| text.refuse(error))?;
        let predicate = self.symbols.builder.predicate(id);
        (predicate.code, predicate.flags.auxiliary) = (Some(clause::encode(&listing)), true);
        Ok(id)
    }
}
