//! The operators and flags that a text is read with, and the directives that change them.

use super::{Outcome, Text};
use crate::codes;
use std::collections::BTreeMap;
use wam_syntax::{Ops, QuotesAs, ReadOptions, Specifier, Term, TermId};

#[derive(Clone, Default)]
pub struct Syntax {
    pub ops: Ops,
    pub options: ReadOptions,
    /// These apply only while the flag `char_conversion` is on.
    conversions: BTreeMap<char, char>,
    is_converting: bool,
}

impl Syntax {
    pub(super) fn obey(&mut self, text: Text, goal: TermId) -> Outcome {
        match text.terms.get(goal) {
            Term::Compound("op", &[priority, specifier, names]) => return self.op(text, priority, specifier, names),
            Term::Compound("set_prolog_flag", &[flag, value]) => self.set_flag(text, flag, value)?,
            Term::Compound("char_conversion", &[from, to]) => {
                let character = |term| atom(text, term, "a character", |name| name.parse::<char>().ok());
                let conversion = (character(from)?, character(to)?);
                self.conversions.extend([conversion]);
                self.options.char_conversions.extend(self.is_converting.then_some(conversion));
            }
            _ => {}
        }
        Ok(())
    }

    fn op(&mut self, text: Text, priority: TermId, specifier: TermId, names: TermId) -> Outcome {
        let Term::Integer(priority) = text.terms.get(priority) else {
            return Err(text.expected(priority, "a priority from 0 to 1200"));
        };
        let specifier = atom(text, specifier, "one of xfx, xfy, yfx, fy, fx, xf and yf", Specifier::from_name)?;
        text.terms.elements(names).unwrap_or_else(|| vec![names]).into_iter().try_for_each(|name| {
            let outcome = self.ops.define(priority, specifier, atom(text, name, "an atom or a list of atoms", Some)?);
            outcome.map_err(|error| text.report(codes::BAD_DIRECTIVE, name, error.to_string()))
        })
    }

    /// Flags that do not affect reading are left for the VM to check.
    fn set_flag(&mut self, text: Text, flag: TermId, value: TermId) -> Outcome {
        let quotes = || atom(text, value, "`codes`, `chars` or `atom`", QuotesAs::from_name);
        match atom(text, flag, "the name of a flag", Some)? {
            "double_quotes" => self.options.double_quotes = quotes()?,
            "back_quotes" => self.options.back_quotes = quotes()?,
            "char_conversion" => {
                let switch = |name| ["off", "on"].contains(&name).then_some(name == "on");
                self.is_converting = atom(text, value, "`on` or `off`", switch)?;
                self.options.char_conversions.retain(|from, _| !self.conversions.contains_key(from));
                self.options.char_conversions.extend(self.conversions.iter().filter(|_| self.is_converting));
            }
            _ => {}
        }
        Ok(())
    }
}

/// What `parse` makes of an atom.
fn atom<'a, T>(text: Text<'a>, term: TermId, expected: &str, parse: impl Fn(&'a str) -> Option<T>) -> Outcome<T> {
    let parsed = if let Term::Atom(name) = text.terms.get(term) { parse(name) } else { None };
    parsed.ok_or_else(|| text.expected(term, expected))
}
