//! Translates grammar rules to clauses, as ISO/IEC TS 13211-3 describes.
//!
//! New variables are numbered above those of the terms given, and new terms have the span of the text they stand for.

use crate::{Error, shape};
use wam_syntax::{Span, Term, TermId, Terms, VarId};

/// The clause for `Head --> Body`. Any other term is returned as it is.
pub fn translate(terms: &mut Terms, rule: TermId) -> Result<TermId, Error> {
    let Term::Compound("-->", &[head, body]) = terms.get(rule) else { return Ok(rule) };
    let span = terms.span(rule);
    let mut translator = Translator::new(terms, &[rule]);
    let lists = Lists { before: translator.variable(span), after: translator.variable(span) };
    let (head, body) = match translator.terms.get(head) {
        Term::Compound(",", &[head, pushback]) => {
            let rest = translator.variable(span);
            let head = translator.nonterminal(head, lists)?;
            let body = translator.body(body, Lists { after: rest, ..lists })?;
            let pushback = translator.terminals(pushback, Lists { before: lists.after, after: rest })?;
            (head, translator.terms.compound(",", &[body, pushback], span))
        }
        _ => (translator.nonterminal(head, lists)?, translator.body(body, lists)?),
    };
    Ok(terms.compound(":-", &[head, body], span))
}

/// The goal for `phrase(Body, Before, After)`. A variable body is an error, since it would translate to that goal again.
pub fn translate_body(terms: &mut Terms, body: TermId, before: TermId, after: TermId) -> Result<TermId, Error> {
    if let Term::Var(_) = terms.get(shape::strip_module(terms, body).1) {
        return Err(Error::Unbound(body));
    }
    Translator::new(terms, &[body, before, after]).body(body, Lists { before, after })
}

/// The text before and after a part of a body.
#[derive(Clone, Copy)]
struct Lists {
    before: TermId,
    after: TermId,
}

enum Task {
    Translate(TermId, Lists),
    /// A finished term.
    Keep(TermId),
    /// Makes a term of the last so many results.
    Combine(&'static str, usize, Span),
}

struct Translator<'a> {
    terms: &'a mut Terms,
    variables: u32,
}

impl<'a> Translator<'a> {
    fn new(terms: &'a mut Terms, roots: &[TermId]) -> Self {
        let above = |term| if let Term::Var(VarId(number)) = terms.get(term) { number + 1 } else { 0 };
        let variables = roots.iter().flat_map(|&root| shape::subterms(terms, root)).map(above).max().unwrap_or(0);
        Translator { terms, variables }
    }

    fn variable(&mut self, span: Span) -> TermId {
        self.variables += 1;
        self.terms.var(VarId(self.variables - 1), span)
    }

    fn body(&mut self, body: TermId, lists: Lists) -> Result<TermId, Error> {
        let (mut tasks, mut results) = (vec![Task::Translate(body, lists)], Vec::new());
        while let Some(task) = tasks.pop() {
            match task {
                Task::Translate(part, lists) => tasks.extend(self.plan(part, lists)?.into_iter().rev()),
                Task::Keep(term) => results.push(term),
                Task::Combine(name, arity, span) => {
                    let first = results.len() - arity;
                    let term = self.terms.compound(name, &results[first..], span);
                    results.truncate(first);
                    results.push(term);
                }
            }
        }
        Ok(results[0])
    }

    /// The tasks that translate `part`, in order.
    fn plan(&mut self, part: TermId, lists: Lists) -> Result<Vec<Task>, Error> {
        use Task::{Combine, Keep, Translate};
        let span = self.terms.span(part);
        let in_turn = |this: &mut Self, name, first, second| {
            let middle = this.variable(span);
            let (early, late) = (Lists { after: middle, ..lists }, Lists { before: middle, ..lists });
            vec![Translate(first, early), Translate(second, late), Combine(name, 2, span)]
        };
        let consuming_nothing = |this: &mut Self, mut tasks: Vec<Task>| {
            tasks.extend([Keep(this.terms.compound("=", &[lists.before, lists.after], span)), Combine(",", 2, span)]);
            tasks
        };
        Ok(match self.terms.get(part) {
            Term::Var(_) => vec![Keep(self.terms.compound("phrase", &[part, lists.before, lists.after], span))],
            Term::Compound(",", &[first, second]) => in_turn(self, ",", first, second),
            Term::Compound("->", &[first, second]) => in_turn(self, "->", first, second),
            Term::Compound("*->", &[first, second]) => in_turn(self, "*->", first, second),
            Term::Compound(";" | "|", &[left, right]) => {
                vec![Translate(left, lists), Translate(right, lists), Combine(";", 2, span)]
            }
            Term::Compound(":", &[module, inner]) => vec![Keep(module), Translate(inner, lists), Combine(":", 2, span)],
            Term::Compound("\\+", &[inner]) => {
                let ignored = Lists { after: self.variable(span), ..lists };
                consuming_nothing(self, vec![Translate(inner, ignored), Combine("\\+", 1, span)])
            }
            Term::Compound("{}", &[goal]) => consuming_nothing(self, vec![Keep(goal)]),
            Term::Atom("!") => consuming_nothing(self, vec![Keep(part)]),
            Term::Atom("[]" | "{}") => vec![Keep(self.terms.compound("=", &[lists.before, lists.after], span))],
            Term::Compound(".", [_, _]) => vec![Keep(self.terminals(part, lists)?)],
            _ => vec![Keep(self.nonterminal(part, lists)?)],
        })
    }

    fn terminals(&mut self, list: TermId, lists: Lists) -> Result<TermId, Error> {
        let (mut elements, mut rest) = (Vec::new(), list);
        loop {
            match self.terms.get(rest) {
                Term::Compound(".", &[element, tail]) => {
                    elements.push(element);
                    rest = tail;
                }
                Term::Atom("[]") => break,
                Term::Var(_) => return Err(Error::Unbound(rest)),
                _ => return Err(Error::NotList(list)),
            }
        }
        let span = self.terms.span(list);
        let text = self.terms.list(&elements, Some(lists.after), span);
        Ok(self.terms.compound("=", &[lists.before, text], span))
    }

    /// Adds the two lists to the arguments.
    fn nonterminal(&mut self, term: TermId, lists: Lists) -> Result<TermId, Error> {
        let span = self.terms.span(term);
        let (module, plain) = shape::strip_module(self.terms, term);
        let (name, arguments) = shape::predication(self.terms, plain)?;
        if (name, arguments.len()) == (".", 2) {
            return Err(Error::NotCallable(plain));
        }
        let (module, name) = (module.map(str::to_owned), name.to_owned());
        let arguments = [arguments, &[lists.before, lists.after]].concat();
        let extended = self.terms.compound(&name, &arguments, span);
        Ok(module.map_or(extended, |module| {
            let module = self.terms.atom(&module, span);
            self.terms.compound(":", &[module, extended], span)
        }))
    }
}
