//! The compiler: Prolog clauses to WAM modules.
//!
//! `unit` reads a text and obeys its directives, `clause` compiles each clause, and `index` joins the clauses of a
//! predicate. `gcla` compiles the clauses of GCLA, for the GAM.
//!
//! ```
//! use wam_syntax::{MemoryFiles, Source};
//!
//! let source = Source::new("double.pl", "double(X, Y) :- Y is 2 * X.");
//! let module = wam_compile::compile(&source, &Default::default(), &mut MemoryFiles::default()).value.unwrap();
//! assert_eq!(module.indicator(wam_object::PredicateId(0)).to_string(), "double/2");
//! ```

mod clause;
pub mod codes;
mod error;
pub mod gcla;
pub mod grammar;
mod index;
mod shape;
mod stored;
mod symbols;
mod unit;

pub use error::Error;

use clause::Clause;
use symbols::Symbols;
use wam_object::{Linkage, Module, USER_MODULE};
use wam_syntax::{Files, Reported, Source, TermId, Terms};

#[derive(Clone, Debug, Default)]
pub struct Options {
    /// The module of a text that declares none, if not `user`. All its predicates are exported.
    /// In `system`, control constructs may be defined, and `'$get_choice'/1`, `'$cut'/1` and `'$soft_cut'/1` are inline.
    pub module: Option<String>,
}

#[derive(Debug)]
pub struct Compiled {
    pub module: Module,
    /// The files that `use_module` and `ensure_loaded` name. Their code is not in the module: link it too.
    pub needs: Vec<Source>,
}

pub fn compile(source: &Source, options: &Options, files: &mut dyn Files) -> Reported<Module> {
    let Reported { value, diagnostics } = compile_sources(std::slice::from_ref(source), options, files);
    Reported { value: value.map(|compiled| compiled.module), diagnostics }
}

/// Compiles several sources as if one file included each in turn.
pub fn compile_sources(sources: &[Source], options: &Options, files: &mut dyn Files) -> Reported<Compiled> {
    let mut unit = unit::Unit::new(options.module.as_deref().unwrap_or(USER_MODULE), unit::Language::Prolog, files);
    sources.iter().for_each(|source| unit.read(source));
    unit.finish()
}

/// Compiles `Head :- Body` or a fact, as predicate 0 of a module of its own. Every call, even of the same name, is an
/// import that is looked up from `module`. The clause's variables must be numbered densely.
pub fn compile_clause(terms: &Terms, clause: TermId, module: &str) -> Result<Module, Error> {
    let mut symbols = Symbols::new(module);
    let (head, body) = shape::split_clause(terms, clause);
    let (name, arguments) = shape::predication(terms, head)?;
    let (module, functor) = (symbols.home, symbols.functor(name, arguments.len()));
    let id = symbols.builder.add_predicate(module, functor, Linkage::Local, None);
    let listing = Clause { terms, term: clause, arguments, body, module, locate: &|_| None }.compile(&mut symbols)?;
    symbols.builder.predicate(id).code = Some(clause::encode(&listing));
    Ok(symbols.builder.finish())
}
