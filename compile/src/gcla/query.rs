//! Queries: reading a sequent, and compiling it as the body of a clause.

use super::{Clause, Definition, Refusal, adapt_syntax};
use crate::symbols::Symbols;
use crate::{codes, shape};
use wam_object::{Linkage, Module, USER_MODULE};
use wam_syntax::{
    ClauseScanner, Diagnostic, Ops, ReadOptions, ReadTerm, Reader, Source, Span, Term, TermId, Terms, VarId,
};

/// A sequent is read as `'|-'(Conclusions)` or `'|-'(Assumptions, Conclusions)`.
pub const SEQUENT: &str = "|-";

/// A sequent or a plain goal, whose variables are numbered below `variable_count`.
#[derive(Clone, Copy)]
pub struct Query {
    pub term: TermId,
    pub variable_count: usize,
}

/// None unless `|-` stands in the text, outside brackets, quotes and comments.
pub fn read_sequent(
    source: &Source,
    terms: &mut Terms,
    ops: &Ops,
    options: &ReadOptions,
) -> Option<Result<ReadTerm, Diagnostic>> {
    let at = turnstile(&source.text)?;
    let (mut ops, mut options) = (ops.clone(), ReadOptions { end_of_text_ends_term: true, ..options.clone() });
    adapt_syntax(&source.text, &mut ops, &mut options);
    let (before, after) = (&source.text[..at], &source.text[at + SEQUENT.len()..]);
    let start = before.trim_start().strip_prefix("?-").map_or(0, |rest| at - rest.len());
    let has_assumptions = !before[start..].trim().is_empty();
    // The neck of a clause has the length and the priority that the turnstile needs.
    let text = [before, if has_assumptions { ":-" } else { "  " }, after].concat();
    let mut reader = Reader::at(&text, start);
    let mut next = || reader.read(terms, &ops, &options).map_err(|error| error.diagnostic(source));
    let read = next().and_then(|first| Ok((first, next()?)));
    Some(read.and_then(|read| {
        let fault = |span| {
            let help = "write `Assumption, ... |- Conclusion`";
            Diagnostic::new(codes::BAD_CONDITION, "this is not one sequent").at(source.location(span)).help(help)
        };
        let (Some(mut read), None) = read else { return Err(fault(Span::new(at, at + SEQUENT.len()))) };
        let sides = match terms.get(read.term) {
            Term::Compound(":-", &[assumptions, conclusions]) if has_assumptions => vec![assumptions, conclusions],
            _ if has_assumptions => return Err(fault(read.span)),
            _ => vec![read.term],
        };
        read.term = terms.compound(SEQUENT, &sides, read.span);
        let query = Query { term: read.term, variable_count: read.variables.len() };
        compile_query(terms, query).map_err(|refusal| refusal.located(terms, source))?;
        Ok(read)
    }))
}

fn turnstile(text: &str) -> Option<usize> {
    let (mut scanner, mut depth, mut skipped) = (ClauseScanner::new(), 0_usize, 0);
    for (at, c) in text.char_indices() {
        let (rest, is_plain) = (&text[at..], at >= skipped && !scanner.in_quotes());
        match c {
            '(' | '[' | '{' if is_plain => depth += 1,
            ')' | ']' | '}' if is_plain => depth = depth.saturating_sub(1),
            '%' if is_plain => skipped = at + rest.find('\n')?,
            '/' if is_plain && rest.starts_with("/*") => skipped = at + rest.find("*/")?,
            '|' if is_plain && depth == 0 && rest.starts_with(SEQUENT) => return Some(at),
            _ => {}
        }
        scanner.push(c);
    }
    None
}

/// Compiles a query as predicate 0 of a module of its own. Its one argument is the list of the query's variables.
pub fn compile_query(terms: &mut Terms, query: Query) -> Result<Module, Refusal> {
    let span = terms.span(query.term);
    let conditions = match terms.get(query.term) {
        Term::Compound(SEQUENT, &[assumptions, conclusions]) => {
            // The assumption that is pushed last is tried first.
            let assumptions = conjunction(terms, shape::conjuncts(terms, assumptions).into_iter().rev(), span);
            let conclusions = shape::conjuncts(terms, conclusions).into_iter();
            conclusions.map(|conclusion| terms.compound("->", &[assumptions, conclusion], span)).collect()
        }
        Term::Compound(SEQUENT, &[conclusions]) => vec![conclusions],
        _ => vec![query.term],
    };
    // A list at the start of a body would be its guards.
    let no_guards = terms.atom("[]", span);
    let body = conjunction(terms, [no_guards].into_iter().chain(conditions), span);
    let variables: Vec<TermId> = (0..query.variable_count as u32).map(|id| terms.var(VarId(id), span)).collect();
    let variables = terms.list(&variables, None, span);
    let head = terms.compound(SEQUENT, &[variables], span);

    let (mut symbols, mut definition) = (Symbols::new(USER_MODULE), Definition::default());
    let (module, functor) = (symbols.home, symbols.functor(SEQUENT, 1));
    let id = symbols.builder.add_predicate(module, functor, Linkage::Local, None);
    definition.heading.total = true;
    definition.add(Clause { terms, head, body: Some(body), module, locate: &|_| None }, &mut symbols)?;
    definition.finish(id, &mut symbols, None).map_err(|fault| Refusal { culprit: head, diagnostic: fault.into() })?;
    Ok(symbols.builder.finish())
}

fn conjunction(terms: &mut Terms, members: impl Iterator<Item = TermId>, span: Span) -> TermId {
    members.reduce(|left, right| terms.compound(",", &[left, right], span)).expect("a conjunction has a member")
}
