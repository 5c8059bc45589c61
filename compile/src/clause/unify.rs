//! Matches terms against registers, and builds terms in them.

use super::emitter::Emitter;
use super::step::{Arg, Class, MOVE, Virtual};
use super::tree::Node;
use smallvec::SmallVec;
use wam_object::instr::Opcode;
use wam_syntax::{Term, VarId};

/// Terms of up to this many nodes are compiled from the inside out, by recursion. Larger ones are made by matching a
/// new variable against them, which takes few registers whatever their shape.
pub const SMALL_TERM: usize = 256;

/// The most arguments of one structure that wait in registers. A wider structure is opened again for the rest.
const MAX_WAITING: usize = 1024;

/// The instructions that fill a structure's arguments.
struct Fillers {
    variable: Opcode,
    value: Opcode,
    constant: Opcode,
}

const SET: Fillers = Fillers { variable: Opcode::SetVariable, value: Opcode::SetValue, constant: Opcode::SetConstant };
const UNIFY: Fillers =
    Fillers { variable: Opcode::UnifyVariable, value: Opcode::UnifyValue, constant: Opcode::UnifyConstant };

/// A term still to be matched against a register.
#[derive(Clone, Copy)]
struct Waiting {
    term: Node,
    value: Virtual,
    /// How many of its arguments are done.
    done: usize,
}

impl Emitter<'_> {
    /// The goal `left = right`.
    pub fn unify(&mut self, left: Node, right: Node) {
        // The cheaper side to have in a register comes first. An unset variable takes the other side as its value.
        let rank = |node| match self.tree.term(node) {
            Term::Var(var) if self.is_unset(var) => 2,
            Term::Var(_) => 0,
            _ => 1,
        };
        let (built, matched) = if rank(left) <= rank(right) { (left, right) } else { (right, left) };
        let value = self.build(built);
        self.unify_with(matched, value);
    }

    pub fn unify_with(&mut self, term: Node, value: Virtual) {
        let mut waiting = Vec::new();
        let mut next = Some(Waiting { term, value, done: 0 });
        while let Some(item) = next {
            match self.tree.term(item.term) {
                Term::Var(var) => self.unify_variable(var, item.value),
                term => {
                    let value = self.in_register(item.value);
                    match self.symbols.constant(term) {
                        Some(constant) => {
                            self.emit(Opcode::GetConstant, [Arg::Constant(constant), Arg::Virtual(value)])
                        }
                        None => self.match_structure(Waiting { value, ..item }, &mut waiting),
                    }
                }
            }
            next = waiting.pop();
        }
    }

    pub fn unify_variable(&mut self, var: VarId, value: Virtual) {
        match self.value_of(var) {
            None => self.bind(var, value),
            Some(known) if known == value => {}
            Some(known) => {
                let value = self.in_register(value);
                self.emit(Opcode::GetValue, [Arg::Virtual(known), Arg::Virtual(value)]);
            }
        }
    }

    /// Opens a structure and goes through its arguments. Those that cannot be matched in place join `waiting`.
    fn match_structure(&mut self, item: Waiting, waiting: &mut Vec<Waiting>) {
        let tree = self.tree;
        self.open(item.term, Opcode::GetList, Opcode::GetStructure, Some(Arg::Virtual(item.value)));
        self.skip_arguments(item.done);
        let mut first = waiting.len();
        let mut structure = item;
        let remaining = |item: Waiting| tree.arguments(item.term).enumerate().skip(item.done);
        let mut arguments = remaining(item);
        while let Some((position, argument)) = arguments.next() {
            let is_compound = matches!(tree.term(argument), Term::Compound(..));
            if waiting.len() - first == MAX_WAITING {
                self.skip_arguments(1 + arguments.count());
                waiting.insert(first, Waiting { done: position, ..structure });
                first += 1;
                break;
            } else if is_compound && waiting.len() == first && self.can_follow(structure.term, argument) {
                self.open(argument, Opcode::UnifyList, Opcode::UnifyStructure, None);
                structure = Waiting { term: argument, done: 0, ..structure };
                arguments = remaining(structure);
            } else if is_compound || matches!(tree.term(argument), Term::Var(_)) && self.variables_on_heap() {
                let value = self.fresh(Class::Register);
                self.emit(Opcode::UnifyVariable, [Arg::Virtual(value)]);
                waiting.push(Waiting { term: argument, value, done: 0 });
            } else {
                self.fill(argument, &UNIFY);
            }
        }
        // Left to right, but a large term last: then no more than a logarithmic number of structures have some waiting.
        waiting[first..].reverse();
        waiting[first..].sort_by_key(|item| std::cmp::Reverse(tree.size(item.term).max(SMALL_TERM)));
    }

    /// Whether `argument` can be opened in place. It then has no register, so it must not need opening twice.
    fn can_follow(&self, parent: Node, argument: Node) -> bool {
        self.tree.end(argument) == self.tree.end(parent)
            && self.tree.indicator(argument).is_some_and(|(_, arity)| arity <= MAX_WAITING)
    }

    fn open(&mut self, term: Node, for_list: Opcode, for_structure: Opcode, register: Option<Arg>) {
        match self.tree.indicator(term) {
            Some((".", 2)) | None => self.emit(for_list, register),
            Some((name, arity)) => {
                let functor = Arg::Functor(self.symbols.functor(name, arity));
                self.emit(for_structure, std::iter::once(functor).chain(register));
            }
        }
    }

    /// Makes a variable or a constant the next argument of the open structure.
    fn fill(&mut self, argument: Node, fillers: &Fillers) {
        let term = self.tree.term(argument);
        if let Some(constant) = self.symbols.constant(term) {
            self.emit(fillers.constant, [Arg::Constant(constant)]);
        } else if let Term::Var(var) = term {
            match self.value_of(var) {
                Some(value) => self.emit(fillers.value, [Arg::Virtual(value)]),
                None => {
                    let value = self.produce(fillers.variable, []);
                    self.bind(var, value);
                }
            }
        }
    }

    /// A register that holds `term`.
    pub fn build(&mut self, term: Node) -> Virtual {
        if let Term::Var(var) = self.tree.term(term) {
            return self.variable(var);
        }
        if self.is_built_by_matching(term) {
            let value = self.new_variable();
            self.unify_with(term, value);
            return value;
        }
        let value = self.fresh(Class::Register);
        self.put(term, Arg::Virtual(value));
        value
    }

    /// The value of `var`, which becomes a new variable if it had none.
    pub fn variable(&mut self, var: VarId) -> Virtual {
        self.value_of(var).unwrap_or_else(|| {
            let value = self.new_variable();
            self.bind(var, value);
            value
        })
    }

    /// Puts `term` in an argument register.
    pub fn load(&mut self, term: Node, number: usize) {
        let argument = Arg::Argument(number as u16);
        match self.tree.term(term) {
            Term::Var(var) if self.is_unset(var) => {
                let value = self.produce(Opcode::PutVariable, [argument]);
                self.bind(var, value);
            }
            other if matches!(other, Term::Var(_)) || self.is_built_by_matching(term) => {
                let value = self.build(term);
                self.emit(MOVE, [Arg::Virtual(value), argument]);
            }
            _ => self.put(term, argument),
        }
    }

    fn is_built_by_matching(&self, term: Node) -> bool {
        self.tree.size(term) > if self.variables_on_heap() { 1 } else { SMALL_TERM }
    }

    /// Builds a constant or a small structure. A list that ends it is written in one run with it.
    fn put(&mut self, term: Node, destination: Arg) {
        let tree = self.tree;
        if let Some(constant) = self.symbols.constant(tree.term(term)) {
            return self.emit(Opcode::PutConstant, [Arg::Constant(constant), destination]);
        }
        let is_tail = |node| tree.end(node) == tree.end(term) && tree.indicator(node) == Some((".", 2));
        let mut run: SmallVec<[Node; 8]> = tree.arguments(term).collect();
        let mut fillers = &SET;
        while let Some(&tail) = run.last().filter(|&&last| is_tail(last)) {
            run.extend(tree.arguments(tail));
            fillers = &UNIFY;
        }
        let inner: SmallVec<[Option<Virtual>; 8]> =
            run.iter().map(|&node| (tree.size(node) > 1 && !is_tail(node)).then(|| self.build(node))).collect();
        self.open(term, Opcode::PutList, Opcode::PutStructure, Some(destination));
        for (node, built) in run.into_iter().zip(inner) {
            match built {
                Some(value) => self.emit(fillers.value, [Arg::Virtual(value)]),
                None if is_tail(node) => self.emit(Opcode::UnifyList, []),
                None => self.fill(node, fillers),
            }
        }
    }
}
