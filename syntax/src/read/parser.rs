//! Builds one term from tokens by precedence climbing, with its own stack in place of recursion.

use rustc_hash::FxHashMap;

use super::lexer::{Lexer, Token};
use super::{ReadTerm, SyntaxError, SyntaxErrorKind, Variable};
use crate::term::Name;
use crate::{ARGUMENT_PRIORITY, Fixity, MAX_PRIORITY, Op, Ops, Span, TermId, VarId};

/// The parser's memory, kept from one clause to the next.
#[derive(Debug, Default)]
pub(super) struct Stacks {
    frames: Vec<Frame>,
    /// The finished arguments of all open frames.
    arguments: Vec<TermId>,
}

/// A term that waits for its next part.
#[derive(Clone, Copy, Debug)]
struct Frame {
    kind: Waiting,
    /// Where the term starts in the text.
    start: u32,
    /// Where its parts start in [`Stacks::arguments`].
    base: u32,
    /// The highest priority that the next part may have.
    limit: u16,
}

#[derive(Clone, Copy, Debug)]
enum Waiting {
    Clause,
    Operator { name: Name, priority: u16 },
    Arguments { name: Name, opened: u32 },
    Elements,
    Tail,
    Parentheses,
    Braces,
}

/// A finished term.
#[derive(Clone, Copy)]
struct Operand {
    term: TermId,
    priority: u16,
    /// Counts parentheses, which the term's own span does not.
    start: u32,
}

pub(super) struct Parser<'a> {
    lexer: Lexer<'a>,
    ops: &'a Ops,
    /// The innermost frame; the others are in `stacks`.
    frame: Frame,
    stacks: &'a mut Stacks,
    variables: Vec<Variable>,
    variable_ids: FxHashMap<&'a str, VarId>,
}

/// `None` means that a frame waits for another operand.
type Step = Result<Option<Operand>, SyntaxError>;

impl<'a> Parser<'a> {
    pub fn new(lexer: Lexer<'a>, ops: &'a Ops, stacks: &'a mut Stacks) -> Self {
        stacks.frames.clear();
        stacks.arguments.clear();
        let frame = Frame { kind: Waiting::Clause, start: 0, base: 0, limit: MAX_PRIORITY };
        Parser { lexer, ops, frame, stacks, variables: Vec::new(), variable_ids: FxHashMap::default() }
    }

    /// Reads a clause, if there is one, and gives the offset after it.
    pub fn clause(mut self) -> Result<(Option<ReadTerm>, usize), SyntaxError> {
        self.lexer.advance()?;
        if let Token::EndOfText = self.lexer.token {
            return Ok((None, self.lexer.end));
        }
        loop {
            let mut finished = self.operand()?;
            while let Some(operand) = finished {
                finished = match (self.following_operator(operand), self.frame.kind) {
                    (Some((name, op)), _) => self.take_operator(operand, name, op)?,
                    (None, Waiting::Clause) => return self.full_stop(operand),
                    (None, _) => self.fill_frame(operand)?,
                };
            }
        }
    }

    fn full_stop(self, operand: Operand) -> Result<(Option<ReadTerm>, usize), SyntaxError> {
        let kind = match self.lexer.token {
            Token::Punctuation(close @ (')' | ']' | '}')) => SyntaxErrorKind::Unopened(close),
            _ if self.lexer.ends_clause() => {
                let span = Span { start: operand.start, end: self.lexer.span().end };
                return Ok((Some(ReadTerm { term: operand.term, variables: self.variables, span }), self.lexer.end));
            }
            _ => SyntaxErrorKind::ExpectedOperator,
        };
        Err(self.stuck(kind))
    }

    /// Reads a whole constant or variable, or the start of a larger term.
    #[inline(always)]
    fn operand(&mut self) -> Step {
        let (token, span) = (self.lexer.token, self.lexer.span());
        if !starts_term(token) {
            return Err(self.lexer.error(SyntaxErrorKind::ExpectedTerm));
        }
        self.lexer.advance()?;
        let term = match (token, self.lexer.token) {
            (Token::Name(name), _) => return self.after_name(name, span),
            (Token::Number(term) | Token::Text(term), _) => term,
            (Token::Variable, _) => self.variable(span),
            (Token::Punctuation('['), Token::Punctuation(']')) => return self.empty_brackets("[]", span),
            (Token::Punctuation('{'), Token::Punctuation('}')) => return self.empty_brackets("{}", span),
            (Token::Punctuation('['), _) => return self.open(Waiting::Elements, span.start, ARGUMENT_PRIORITY),
            (Token::Punctuation('{'), _) => return self.open(Waiting::Braces, span.start, MAX_PRIORITY),
            _ => return self.open(Waiting::Parentheses, span.start, MAX_PRIORITY),
        };
        Ok(Some(Operand { term, priority: 0, start: span.start }))
    }

    #[inline(never)]
    fn empty_brackets(&mut self, name: &str, opening: Span) -> Step {
        let (name, span) = (self.lexer.terms.add_name(name), opening.to(self.lexer.span()));
        self.lexer.advance()?;
        self.after_name(name, span)
    }

    /// A name is a functor, a minus sign, a prefix operator or an atom, by the token after it.
    #[inline(always)]
    fn after_name(&mut self, name: Name, span: Span) -> Step {
        if self.lexer.opens_arguments() {
            self.lexer.advance()?;
            return self.open(Waiting::Arguments { name, opened: span.end }, span.start, ARGUMENT_PRIORITY);
        }
        if let Token::Number(number) = self.lexer.token
            && self.lexer.terms.name(name) == "-"
        {
            let term = self.lexer.terms.negate(number, span.to(self.lexer.span()));
            self.lexer.advance()?;
            return Ok(Some(Operand { term, priority: 0, start: span.start }));
        }
        match starts_term(self.lexer.token).then(|| self.prefix_operator(name)).flatten() {
            Some(op) if op.priority > self.frame.limit => {
                Err(SyntaxError { kind: SyntaxErrorKind::PriorityClash, span })
            }
            Some(op) => self.open(Waiting::Operator { name, priority: op.priority }, span.start, op.right()),
            None => Ok(Some(Operand { term: self.lexer.terms.apply(name, &[], span), priority: 0, start: span.start })),
        }
    }

    /// The prefix definition of `name`, unless the next token makes it a left operand, as in `- = x`.
    fn prefix_operator(&self, name: Name) -> Option<Op> {
        let own = self.ops.definitions(self.lexer.terms.name(name));
        let op = own.get(Fixity::Prefix)?;
        let Token::Name(next) = self.lexer.token else { return Some(op) };
        let next = self.ops.definitions(self.lexer.terms.name(next));
        let starts_operand = next.get(Fixity::Prefix).is_some() || self.lexer.text[self.lexer.end..].starts_with('(');
        (next.after_operand().is_none() || (starts_operand && !own.declaration)).then_some(op)
    }

    fn variable(&mut self, span: Span) -> TermId {
        let name = &self.lexer.text[span.range()];
        let fresh = VarId(self.variables.len() as u32);
        let id = if name == "_" { fresh } else { *self.variable_ids.entry(name).or_insert(fresh) };
        if id == fresh {
            self.variables.push(Variable { name: name.into(), id, occurrences: 0, span });
        }
        self.variables[id.index()].occurrences += 1;
        self.lexer.terms.var(id, span)
    }

    /// The infix or postfix operator that the token is, if `left` can be its operand here.
    #[inline(always)]
    fn following_operator(&mut self, left: Operand) -> Option<(Name, Op)> {
        let limit = self.frame.limit;
        let fits = |op: &Op| op.priority <= limit && left.priority <= op.left();
        let (name, op) = match self.lexer.token {
            Token::Name(name) => return self.named_operator(name).filter(fits).map(|op| (name, op)),
            Token::Punctuation(',') => (",", Some(Op::COMMA).filter(fits)?),
            Token::Punctuation('|') => ("|", self.ops.get("|", Fixity::Infix).filter(fits)?),
            _ => return None,
        };
        Some((self.lexer.terms.add_name(name), op))
    }

    /// A quoted comma is never the operator.
    fn named_operator(&self, name: Name) -> Option<Op> {
        let name = self.lexer.terms.name(name);
        self.ops.definitions(name).after_operand().filter(|_| name != ",")
    }

    fn take_operator(&mut self, left: Operand, name: Name, op: Op) -> Step {
        self.lexer.advance()?;
        if op.specifier.fixity() == Fixity::Postfix {
            let term = self.lexer.terms.apply(name, &[left.term], self.lexer.span_from(left.start));
            return Ok(Some(Operand { term, priority: op.priority, start: left.start }));
        }
        self.open(Waiting::Operator { name, priority: op.priority }, left.start, op.right())?;
        self.stacks.arguments.push(left.term);
        Ok(None)
    }

    #[inline(always)]
    fn open(&mut self, kind: Waiting, start: u32, limit: u16) -> Step {
        self.stacks.frames.push(self.frame);
        self.frame = Frame { kind, start, base: self.stacks.arguments.len() as u32, limit };
        Ok(None)
    }

    /// Gives `part` to the innermost frame, which then waits for more or is finished.
    #[inline(always)]
    fn fill_frame(&mut self, part: Operand) -> Step {
        self.stacks.arguments.push(part.term);
        let (close, opened) = match (self.frame.kind, self.lexer.token) {
            (Waiting::Operator { .. } | Waiting::Clause, _) => return Ok(Some(self.close(part))),
            (Waiting::Arguments { .. } | Waiting::Elements, Token::Punctuation(',')) => {
                return self.lexer.advance().map(|()| None);
            }
            (Waiting::Elements, Token::Punctuation('|')) => {
                self.frame.kind = Waiting::Tail;
                return self.lexer.advance().map(|()| None);
            }
            (Waiting::Arguments { opened, .. }, _) => (')', opened),
            (Waiting::Parentheses, _) => (')', self.frame.start),
            (Waiting::Elements | Waiting::Tail, _) => (']', self.frame.start),
            (Waiting::Braces, _) => ('}', self.frame.start),
        };
        if !matches!(self.lexer.token, Token::Punctuation(found) if found == close) {
            return Err(self.stuck(SyntaxErrorKind::Unclosed { close, opened }));
        }
        self.lexer.advance()?;
        Ok(Some(self.close(part)))
    }

    #[inline(always)]
    fn close(&mut self, last: Operand) -> Operand {
        let Frame { kind, start, base, .. } = self.frame;
        let span = self.lexer.span_from(start);
        let (terms, parts) = (&mut *self.lexer.terms, &self.stacks.arguments[base as usize..]);
        let (term, priority) = match kind {
            Waiting::Operator { name, priority } => (terms.apply(name, parts, span), priority),
            Waiting::Arguments { name, .. } => (terms.apply(name, parts, span), 0),
            Waiting::Elements => (terms.list(parts, None, span), 0),
            Waiting::Tail => (terms.list(&parts[..parts.len() - 1], Some(last.term), span), 0),
            Waiting::Braces => (terms.compound("{}", parts, span), 0),
            Waiting::Parentheses | Waiting::Clause => (last.term, 0),
        };
        self.stacks.arguments.truncate(base as usize);
        self.frame = self.stacks.frames.pop().expect("the clause's own frame is never closed");
        Operand { term, priority, start }
    }

    /// The error for a token that no frame can take.
    #[cold]
    fn stuck(&self, kind: SyntaxErrorKind) -> SyntaxError {
        match self.lexer.token {
            Token::Name(name) if self.named_operator(name).is_some() => {
                self.lexer.error(SyntaxErrorKind::PriorityClash)
            }
            _ => self.lexer.error(kind),
        }
    }
}

#[inline(always)]
fn starts_term(token: Token) -> bool {
    !matches!(token, Token::Punctuation(')' | ']' | '}' | ',' | '|') | Token::FullStop | Token::EndOfText)
}
