//! Conditional compilation: `if`, `elif`, `else` and `endif`, on goals that need no running program to decide.

use super::{Outcome, Text, Unit, declarations};
use crate::{codes, shape};
use wam_object::instr::Relation;
use wam_syntax::limits::MAX_CONDITION_TERMS;
use wam_syntax::{Diagnostic, Location, Specifier, Term, TermId};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Progress {
    /// No condition has held yet.
    Seeking,
    Compiling,
    /// A part has been compiled, or the whole group is in skipped text.
    Done,
}

struct Group {
    start: Location,
    progress: Progress,
    has_else: bool,
}

/// The open groups of one file.
#[derive(Default)]
pub struct Conditionals(Vec<Group>);

impl Conditionals {
    pub fn is_skipping(&self) -> bool {
        self.0.last().is_some_and(|group| group.progress != Progress::Compiling)
    }

    pub fn unclosed(self) -> impl Iterator<Item = Diagnostic> {
        self.0.into_iter().map(|group| {
            let error = Diagnostic::new(codes::UNBALANCED_CONDITIONAL, "this `if` has no `endif` in its file");
            error.at(group.start).help("add `:- endif.`")
        })
    }
}

impl Unit<'_> {
    /// Obeys `goal` if it is one of the four directives, and says whether it was.
    pub(super) fn conditional(&mut self, text: Text, goal: TermId, groups: &mut Conditionals) -> Outcome<bool> {
        let (name, condition) = match text.terms.get(goal) {
            Term::Compound(name @ ("if" | "elif"), &[condition]) => (name, Some(condition)),
            Term::Atom(name @ ("else" | "endif")) => (name, None),
            _ => return Ok(false),
        };
        let unbalanced = |fault| text.report(codes::UNBALANCED_CONDITIONAL, goal, format!("this `{name}` {fault}"));
        if name == "if" {
            let progress = if groups.is_skipping() { Progress::Done } else { Progress::Seeking };
            groups.0.push(Group { start: text.location(goal), progress, has_else: false });
        }
        let group = groups.0.last_mut().ok_or_else(|| unbalanced("has no `if`"))?;
        if name == "endif" {
            groups.0.pop();
        } else if std::mem::replace(&mut group.has_else, name == "else") {
            return Err(unbalanced("follows an `else`").also(group.start.clone(), "the `if` is here"));
        } else if std::mem::replace(&mut group.progress, Progress::Done) == Progress::Seeking {
            let holds = match condition {
                Some(goal) if shape::subterms(text.terms, goal).count() > MAX_CONDITION_TERMS => {
                    Err(undecidable(text, goal))
                }
                Some(goal) => self.decide(text, goal),
                None => Ok(true),
            };
            group.progress = if holds? { Progress::Compiling } else { Progress::Seeking };
        }
        Ok(true)
    }

    /// Nothing here binds a variable, so a goal that would is refused.
    fn decide(&mut self, text: Text, goal: TermId) -> Outcome<bool> {
        let terms = text.terms;
        let is_ground = |term| shape::subterms(terms, term).all(|part| !matches!(terms.get(part), Term::Var(_)));
        let fits = |term, value| matches!(terms.get(term), Term::Var(_)) || terms.get(term) == value;
        Ok(match terms.callable(goal).ok_or_else(|| undecidable(text, goal))? {
            ("true", []) => true,
            ("fail" | "false", []) => false,
            (",", &[left, right]) => self.decide(text, left)? && self.decide(text, right)?,
            (";", &[left, right]) => self.decide(text, left)? || self.decide(text, right)?,
            ("\\+", &[inner]) => !self.decide(text, inner)?,
            ("catch", &[inner, _, _]) => self.decide(text, inner)?,
            (name @ ("=" | "==" | "\\=" | "\\=="), &[left, right]) if is_ground(goal) => {
                terms.identical(left, terms, right) != name.starts_with('\\')
            }
            ("exists_source", &[spec]) => self.exists(text, spec),
            ("current_prolog_flag", &[flag, value]) => {
                let actual = match terms.get(flag) {
                    Term::Atom("bounded") => "false",
                    Term::Atom("dialect") => "wam",
                    Term::Atom("double_quotes") => self.syntax.options.double_quotes.name(),
                    _ => return Err(undecidable(text, goal)),
                };
                fits(value, Term::Atom(actual))
            }
            ("current_op", &[priority, specifier, name]) => self.syntax.ops.iter().any(|(actual, op)| {
                fits(name, Term::Atom(actual))
                    && fits(priority, Term::Integer(op.priority.into()))
                    && fits(specifier, Term::Atom(Specifier::name(op.specifier)))
            }),
            ("current_predicate", &[spec]) => {
                let (name, arity) = declarations::indicator(text, spec)?;
                let functor = self.symbols.functor(name, arity);
                self.symbols.definition(self.symbols.home, functor).is_some()
            }
            (name, &[left, right]) => {
                let relation = Relation::ALL.iter().find(|relation| relation.arithmetic_name() == name);
                match (relation, terms.get(left), terms.get(right)) {
                    (Some(&relation), Term::Integer(a), Term::Integer(b)) => {
                        [a == b, a != b, a < b, a <= b, a > b, a >= b][relation as usize]
                    }
                    _ => return Err(undecidable(text, goal)),
                }
            }
            _ => return Err(undecidable(text, goal)),
        })
    }
}

fn undecidable(text: Text, goal: TermId) -> Diagnostic {
    let error = text.report(codes::UNDECIDABLE_CONDITION, goal, "the compiler cannot decide this goal");
    error.help("test it when the program runs, or see `wam explain C007` for what a condition can hold")
}
