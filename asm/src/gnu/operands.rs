//! The operands of GNU Prolog's terms.

use crate::codes::BAD_OPERAND;
use crate::fault::{Fault, Parsed, at_most};
use crate::stored;
use wam_object::instr::{Value, Var, X};
use wam_object::limits::{MAX_FRAME_SLOTS, MAX_FUNCTOR_ARITY, MAX_PREDICATE_ARITY, MAX_REGISTERS};
use wam_object::{ConstantId, FunctorId, ModuleBuilder};
use wam_syntax::{Term, TermId, Terms};

/// A term to be read as an operand.
#[derive(Clone, Copy)]
pub(super) struct Operand<'t> {
    pub terms: &'t Terms,
    pub id: TermId,
}

impl<'t> Operand<'t> {
    #[inline(always)]
    pub fn get(self) -> Term<'t> {
        self.terms.get(self.id)
    }

    pub fn span(self) -> wam_syntax::Span {
        self.terms.span(self.id)
    }

    /// Another term of the same item.
    pub fn at(self, id: TermId) -> Self {
        Operand { terms: self.terms, id }
    }

    #[cold]
    pub fn expected(self, what: &str) -> Box<Fault> {
        Fault::new(BAD_OPERAND, self.span(), format!("expected {what}"))
    }

    pub fn atom(self) -> Parsed<&'t str> {
        match self.get() {
            Term::Atom(name) => Ok(name),
            _ => Err(self.expected("an atom")),
        }
    }

    /// The position in `words` of this atom.
    pub fn one_of(self, words: &[&str]) -> Parsed<usize> {
        let position = match self.get() {
            Term::Atom(name) => words.iter().position(|&word| word == name),
            _ => None,
        };
        position.ok_or_else(|| self.expected(&format!("`{}`", words.join("` or `"))))
    }

    #[inline(always)]
    pub fn number(self, max: u32, what: &str) -> Parsed<u32> {
        match self.get() {
            Term::Integer(value) => at_most(value, max, what, self.span()),
            _ => Err(self.expected(what)),
        }
    }

    #[inline(always)]
    pub fn argument(self) -> Parsed<X> {
        Ok(X(self.number(MAX_REGISTERS - 1, "a register number")? as u16))
    }

    pub fn var(self) -> Parsed<Var> {
        match self.get() {
            Term::Compound("x", &[number]) => self.at(number).argument().map(Var::from),
            Term::Compound("y", &[number]) => {
                Ok(Var::Y(self.at(number).number(MAX_FRAME_SLOTS - 1, "a slot number")? as u16))
            }
            _ => Err(self.expected("`x(N)` or `y(N)`")),
        }
    }

    pub fn constant(self, builder: &mut ModuleBuilder) -> Parsed<ConstantId> {
        stored::constant(builder, self.get()).ok_or_else(|| self.expected("an atom or a number"))
    }

    /// A literal that overflows is written as C prints it.
    pub fn float(self, builder: &mut ModuleBuilder) -> Parsed<ConstantId> {
        let (sign, magnitude) = match self.get() {
            Term::Compound("-", &[magnitude]) => (-1.0, self.terms.get(magnitude)),
            term => (1.0, term),
        };
        let value = match magnitude {
            Term::Float(value) => Some(sign * value),
            Term::Atom("inf") => Some(sign * f64::INFINITY),
            Term::Atom("nan") => Some(f64::NAN),
            _ => None,
        };
        value.and_then(|value| stored::constant(builder, Term::Float(value))).ok_or_else(|| self.expected("a float"))
    }

    pub fn value(self, builder: &mut ModuleBuilder) -> Parsed<Value> {
        match self.get() {
            Term::Compound(..) => self.var().map(Value::Var),
            _ => self.constant(builder).map(Value::Constant),
        }
    }

    fn name_and_arity(self, max: u32) -> Parsed<(&'t str, u32)> {
        match self.get() {
            Term::Compound("/", &[name, arity]) => Ok((self.at(name).atom()?, self.at(arity).number(max, "an arity")?)),
            _ => Err(self.expected("`name/arity`")),
        }
    }

    pub fn functor(self, builder: &mut ModuleBuilder) -> Parsed<FunctorId> {
        let (name, arity) = self.name_and_arity(MAX_FUNCTOR_ARITY)?;
        Ok(stored::functor(builder, name, arity))
    }

    /// `name/arity` or `module:name/arity`, whichever of `:` and `/` binds tighter.
    pub fn predicate(self) -> Parsed<(Option<&'t str>, &'t str, u32)> {
        let qualified = |term: TermId| match self.terms.get(term) {
            Term::Compound(":", &[module, rest]) => Some((self.at(module), self.at(rest))),
            _ => None,
        };
        if let Term::Compound("/", &[name, arity]) = self.get()
            && let Some((module, name)) = qualified(name)
        {
            return Ok((Some(module.atom()?), name.atom()?, self.at(arity).number(MAX_PREDICATE_ARITY, "an arity")?));
        }
        let (module, rest) = qualified(self.id).map_or((None, self), |(module, rest)| (Some(module), rest));
        let (name, arity) = rest.name_and_arity(MAX_PREDICATE_ARITY)?;
        Ok((module.map(Operand::atom).transpose()?, name, arity))
    }

    /// The elements of a list, and then a fault if it does not end in `[]`.
    pub fn elements(self) -> impl Iterator<Item = Parsed<Operand<'t>>> {
        let mut rest = Some(self);
        std::iter::from_fn(
            #[inline(always)]
            move || match rest.take().map(|list| (list, list.get()))? {
                (_, Term::Atom("[]")) => None,
                (_, Term::Compound(".", &[head, tail])) => {
                    rest = Some(self.at(tail));
                    Some(Ok(self.at(head)))
                }
                (list, _) => Some(Err(list.expected("a list"))),
            },
        )
    }
}
