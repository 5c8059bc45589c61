//! Walks a term with a stack of tasks, choosing notation and parentheses.

use std::fmt::{self, Display, Write};

use smallvec::SmallVec;

use super::tokens::{Edge, Tokens};
use super::{Shape, TermView, WriteOptions, float, needs_quotes};
use crate::chars::{is_alphanumeric, starts_atom, starts_variable};
use crate::{ARGUMENT_PRIORITY, Fixity, IBig, MAX_PRIORITY, Op, Ops};

/// Where a term stands.
#[derive(Clone, Copy)]
struct Place {
    /// The highest priority that needs no parentheses.
    limit: u16,
    role: Role,
    /// How many more levels may be written.
    depth: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Alone,
    Operand,
    /// Before a left-associative operator, which a right-associative one of its priority would swallow.
    AssociativeLeft,
}

impl Place {
    fn argument(depth: usize) -> Self {
        Place { limit: ARGUMENT_PRIORITY, role: Role::Alone, depth }
    }

    fn left_of(op: Op, depth: usize) -> Self {
        Place {
            limit: op.left(),
            role: if op.left() == op.priority { Role::AssociativeLeft } else { Role::Operand },
            depth,
        }
    }

    fn right_of(op: Op, depth: usize) -> Self {
        Place { limit: op.right(), role: Role::Operand, depth }
    }

    fn needs_parentheses(self, op: Op) -> bool {
        op.priority > self.limit || (self.role == Role::AssociativeLeft && op.right() == self.limit)
    }
}

/// What is left to write of a term that has been started.
enum Task<'a, T> {
    Arguments {
        term: T,
        next: usize,
        arity: usize,
        depth: usize,
    },
    Tail {
        tail: T,
        depth: usize,
    },
    /// The operator and right operand of the last term in `left_spine`.
    Operator {
        name: &'a str,
        op: Op,
        depth: usize,
    },
    Close(&'static str),
}

/// The prefix operator that was the last thing written.
#[derive(Clone, Copy)]
enum Prefix {
    /// With the height of the task stack at which its operand is finished.
    Minus(usize),
    Other,
}

pub(super) struct Writer<'a, V: TermView + ?Sized, W: ?Sized> {
    out: Tokens<'a, W>,
    view: &'a V,
    ops: &'a Ops,
    options: &'a WriteOptions<'a>,
    tasks: SmallVec<[Task<'a, V::Term>; 16]>,
    /// The terms whose left operand is being written, outermost first.
    left_spine: SmallVec<[V::Term; 16]>,
    prefix: Option<Prefix>,
}

/// The subterm to write next, if one has been reached.
type Next<T> = Result<Option<(T, Place)>, fmt::Error>;

impl<'a, V: TermView + ?Sized, W: Write + ?Sized> Writer<'a, V, W> {
    pub fn new(out: &'a mut W, view: &'a V, ops: &'a Ops, options: &'a WriteOptions<'a>) -> Self {
        Writer {
            out: Tokens::new(out),
            view,
            ops,
            options,
            tasks: SmallVec::new(),
            left_spine: SmallVec::new(),
            prefix: None,
        }
    }

    pub fn run(mut self, term: V::Term) -> fmt::Result {
        let WriteOptions { priority, max_depth, .. } = *self.options;
        let role = if priority < MAX_PRIORITY { Role::Operand } else { Role::Alone };
        let depth = if max_depth == 0 { usize::MAX } else { max_depth };
        let mut next = Some((term, Place { limit: priority, role, depth }));
        loop {
            next = match next {
                Some((term, place)) => self.start(term, place)?,
                None => match self.tasks.pop() {
                    Some(task) => self.resume(task)?,
                    None => return Ok(()),
                },
            };
        }
    }

    fn start(&mut self, term: V::Term, place: Place) -> Next<V::Term> {
        match self.view.shape(term) {
            _ if place.depth == 0 => self.bare("...")?,
            Shape::Compound(name, arity) => return self.compound(term, name, arity, place),
            Shape::Var(number) => match self.options.variable_names.and_then(|names| names.get(&number)) {
                Some(name) => self.bare(name)?,
                None => self.variable(format_args!("_{number}"))?,
            },
            Shape::Atom(name) => {
                if place.role != Role::Alone && self.ops.is_written_as_operator(name) {
                    self.open_parenthesis()?;
                }
                self.atom(name)?;
            }
            Shape::Integer(value) => self.number(value < 0, value)?,
            Shape::BigInteger(value) => self.number(*value < IBig::ZERO, value)?,
            Shape::Float(value) if !value.is_finite() && !self.options.quoted => {
                self.bare(&value.to_string().to_lowercase())?;
            }
            Shape::Float(value) => self.number(value.is_sign_negative(), float(value))?,
        }
        Ok(None)
    }

    fn compound(&mut self, term: V::Term, name: &'a str, arity: usize, place: Place) -> Next<V::Term> {
        let (first, depth) = (self.view.argument(term, 0), place.depth - 1);
        if self.options.numbervars && arity == 1 && self.numbered_variable(name, first)? {
            return Ok(None);
        }
        match (name, arity) {
            _ if self.options.ignore_ops => {}
            (".", 2) => {
                self.open("[", "]")?;
                return Ok(self.list_cell(term, depth));
            }
            ("{}", 1) => {
                if self.options.space_around_operators { self.open("{ ", " }") } else { self.open("{", "}") }?;
                return Ok(Some((first, Place { limit: MAX_PRIORITY, role: Role::Alone, depth })));
            }
            _ => {
                if let Some(op) = self.ops.written_as(name, arity) {
                    return self.operation(term, name, op, place);
                }
            }
        }
        self.atom(name)?;
        self.out.punctuation("(")?;
        self.tasks.push(Task::Arguments { term, next: 1, arity, depth });
        Ok(Some((first, Place::argument(depth))))
    }

    fn operation(&mut self, term: V::Term, name: &'a str, op: Op, place: Place) -> Next<V::Term> {
        let (first, depth) = (self.view.argument(term, 0), place.depth - 1);
        if self.closes_left_cycle(term) {
            return self.bare("...").map(|()| None);
        }
        if place.needs_parentheses(op) {
            self.open_parenthesis()?;
        }
        if op.specifier.fixity() == Fixity::Prefix {
            self.atom(name)?;
            if self.options.space_around_operators {
                self.out.space_before_token();
            }
            self.prefix = Some(if name == "-" { Prefix::Minus(self.tasks.len()) } else { Prefix::Other });
            return Ok(Some((first, Place::right_of(op, depth))));
        }
        self.left_spine.push(term);
        self.tasks.push(Task::Operator { name, op, depth });
        Ok(Some((first, Place::left_of(op, depth))))
    }

    /// Brent's cycle test: compares with the ancestor at the last power of two.
    fn closes_left_cycle(&self, term: V::Term) -> bool {
        self.left_spine.len().checked_ilog2().is_some_and(|power| self.left_spine[(1 << power) - 1] == term)
    }

    fn resume(&mut self, task: Task<'a, V::Term>) -> Next<V::Term> {
        match task {
            Task::Close(bracket) => self.out.punctuation(bracket)?,
            Task::Arguments { next, arity, .. } if next == arity => self.out.punctuation(")")?,
            Task::Arguments { term, next, arity, depth } => {
                self.comma()?;
                self.tasks.push(Task::Arguments { term, next: next + 1, arity, depth });
                return Ok(Some((self.view.argument(term, next), Place::argument(depth))));
            }
            Task::Tail { tail, depth } => match self.view.shape(tail) {
                Shape::Atom("[]") => {}
                Shape::Compound(".", 2) => {
                    self.comma()?;
                    return Ok(self.list_cell(tail, depth - 1));
                }
                _ => {
                    self.out.punctuation("|")?;
                    return Ok(Some((tail, Place::argument(depth))));
                }
            },
            Task::Operator { name, op, depth } => {
                let term = self.left_spine.pop().expect("pushed with the task");
                if op.specifier.fixity() == Fixity::Infix {
                    self.infix(name)?;
                    return Ok(Some((self.view.argument(term, 1), Place::right_of(op, depth))));
                }
                self.atom(name)?;
            }
        }
        Ok(None)
    }

    fn list_cell(&mut self, cell: V::Term, depth: usize) -> Option<(V::Term, Place)> {
        if depth > 0 {
            self.tasks.push(Task::Tail { tail: self.view.argument(cell, 1), depth });
        }
        Some((self.view.argument(cell, 0), Place::argument(depth)))
    }

    fn infix(&mut self, name: &str) -> fmt::Result {
        match name {
            "," => self.comma(),
            "|" => self.out.punctuation("|"),
            _ if self.options.space_around_operators || name.starts_with(starts_atom) || needs_quotes(name) => {
                self.out.punctuation(" ")?;
                self.atom(name)?;
                self.out.punctuation(" ")
            }
            _ => self.atom(name),
        }
    }

    /// Writes `name(argument)` as a variable, if it stands for one.
    fn numbered_variable(&mut self, name: &str, argument: V::Term) -> Result<bool, fmt::Error> {
        match (name, self.view.shape(argument)) {
            ("$VAR", Shape::Integer(number @ 0..)) => match (char::from(b'A' + (number % 26) as u8), number / 26) {
                (letter, 0) => self.variable(letter)?,
                (letter, round) => self.variable(format_args!("{letter}{round}"))?,
            },
            ("$VARNAME", Shape::Atom(name))
                if name.starts_with(starts_variable) && name.chars().all(is_alphanumeric) =>
            {
                self.variable(name)?;
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn number(&mut self, negative: bool, text: impl Display) -> fmt::Result {
        // After a prefix minus the digits would read as a negative number, so the whole operand gets parentheses.
        if let (Some(Prefix::Minus(height)), false) = (self.prefix.take(), negative) {
            self.out.punctuation(" (")?;
            self.tasks.insert(height, Task::Close(")"));
        }
        self.out.token(if negative { Edge::Symbol } else { Edge::Number }, text, Edge::Number)
    }

    fn variable(&mut self, name: impl Display) -> fmt::Result {
        self.prefix = None;
        self.out.token(Edge::Word, name, Edge::Word)
    }

    fn atom(&mut self, name: &str) -> fmt::Result {
        self.prefix = None;
        self.out.atom(name, self.options.quoted)
    }

    fn bare(&mut self, text: &str) -> fmt::Result {
        self.prefix = None;
        self.out.atom(text, false)
    }

    fn comma(&mut self) -> fmt::Result {
        self.out.punctuation(if self.options.space_after_comma { ", " } else { "," })
    }

    fn open(&mut self, opening: &str, closing: &'static str) -> fmt::Result {
        self.tasks.push(Task::Close(closing));
        self.bare(opening)
    }

    /// After a prefix operator it needs a space, or it would open that operator's arguments.
    fn open_parenthesis(&mut self) -> fmt::Result {
        self.tasks.push(Task::Close(")"));
        self.out.punctuation(if self.prefix.take().is_some() { " (" } else { "(" })
    }
}
