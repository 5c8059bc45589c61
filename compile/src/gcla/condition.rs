//! The parts of a GCLA clause: its head, its guards and its conditions.

use super::{Clause, Refusal};
use crate::shape;
use wam_object::instr::TermType;
use wam_syntax::{Term, TermId, Terms};

const GUARDS: &str = "a guard is `var`, `nonvar`, `number`, `atom`, `atomic` or `ground` of a variable";

pub struct Parts<'a> {
    pub arguments: &'a [TermId],
    /// Each with its variable. None stands for `ground`.
    pub guards: Vec<(Option<TermType>, TermId)>,
    pub conditions: Vec<TermId>,
}

impl<'a> Parts<'a> {
    pub fn of(Clause { terms, head, body, .. }: Clause<'a>) -> Result<Parts<'a>, Refusal> {
        let (name, arguments) = shape::predication(terms, head)?;
        if matches!((name, arguments), ("con", [_, _]) | ("axiom" | "£axiom", [_])) {
            let message = format!("`{name}` is part of the language, and cannot be defined");
            return Err(Refusal::new(head, message, "give the predicate another name"));
        }
        let mut conditions = body.map_or_else(Vec::new, |body| shape::conjuncts(terms, body));
        let guards = conditions.first().and_then(|&first| terms.elements(first));
        conditions.drain(..usize::from(guards.is_some()));
        let guards = guards.into_iter().flatten().map(|term| guard(terms, term)).collect::<Result<_, _>>()?;
        Ok(Parts { arguments, guards, conditions })
    }
}

fn guard(terms: &Terms, term: TermId) -> Result<(Option<TermType>, TermId), Refusal> {
    match terms.get(term) {
        Term::Compound(name @ ("var" | "nonvar" | "number" | "atom" | "atomic" | "ground"), &[subject])
            if matches!(terms.get(subject), Term::Var(_)) =>
        {
            Ok((TermType::from_keyword(name), subject))
        }
        _ => Err(Refusal::new(term, "this is not a guard", GUARDS)),
    }
}

/// How often the left rule may use a condition that is assumed.
#[derive(Clone, Copy)]
pub enum Uses {
    Once,
    Never,
    /// An integer above 0, or a variable.
    Given(TermId),
}

pub enum Form<'a> {
    Arrow {
        antecedents: TermId,
        consequent: TermId,
    },
    Goal {
        module: Option<&'a str>,
        name: &'a str,
        arguments: &'a [TermId],
    },
    /// A variable or a number, which is the argument of `call/1`.
    Wrapped(TermId),
}

pub struct Condition<'a> {
    pub term: TermId,
    pub uses: Uses,
    pub form: Form<'a>,
}

impl<'a> Condition<'a> {
    pub fn of(terms: &'a Terms, term: TermId) -> Result<Condition<'a>, Refusal> {
        let (uses, inner) = match terms.get(term) {
            Term::Compound("axiom" | "£axiom", &[inner]) => (Uses::Never, inner),
            Term::Compound("con", &[count, inner]) => (uses(terms, count)?, inner),
            _ => (Uses::Once, term),
        };
        Ok(Condition { term, uses, form: form(terms, inner)? })
    }
}

fn uses(terms: &Terms, count: TermId) -> Result<Uses, Refusal> {
    match terms.get(count) {
        Term::Integer(0) => Ok(Uses::Never),
        Term::Integer(1..) | Term::Var(_) => Ok(Uses::Given(count)),
        _ => Err(Refusal::new(count, "this is not a use count", "write an integer from 0 up, or a variable")),
    }
}

fn form(terms: &Terms, term: TermId) -> Result<Form<'_>, Refusal> {
    let (module, goal) = shape::strip_module(terms, term);
    let refuse = |message, help| Err(Refusal::new(term, message, help));
    match terms.callable(goal) {
        None => Ok(Form::Wrapped(term)),
        Some(("->", _)) if module.is_some() => refuse("an arrow has no module", "qualify its conditions instead"),
        Some(("->", &[antecedents, consequent])) => Ok(Form::Arrow { antecedents, consequent }),
        Some((",", [_, _])) => {
            refuse("a conjunction stands where one condition must", "define a predicate that has it as its body")
        }
        Some(("con", [_, _]) | ("axiom" | "£axiom", [_])) => {
            refuse("a condition has two use counts", "keep one `con` or `axiom`")
        }
        Some((";" | "*->", [_, _]) | ("!", [])) => {
            refuse("GCLA has no cut and no disjunction", "write a clause for each case, or call a Prolog predicate")
        }
        Some((".", [_, _])) => refuse("a list is not a condition", "guards come first in the body, in one list"),
        Some(_) => {
            let (name, arguments) = shape::predication(terms, goal)?;
            Ok(Form::Goal { module, name, arguments })
        }
    }
}
