//! An input that has been checked, and what its predicates refer to.

use crate::Input;
use std::cell::OnceCell;
use wam_object::instr::TableRef;
use wam_object::{
    Clause, Code, Constant, Functor, Location, Machine, Module, Place, PredicateId, Relocation, TermNode,
};

pub struct Object<'a> {
    pub name: &'a str,
    pub module: &'a Module,
    /// For a member of an archive, why it was linked.
    pub needed_for: Option<String>,
    /// The stored clauses of each predicate, up to the last that has any.
    clauses: Vec<Vec<&'a Clause>>,
    /// For each predicate, which machines' code calls it. Few links ask.
    callers: OnceCell<Vec<[bool; Machine::ALL.len()]>>,
}

/// Something that a predicate's code or stored clauses refer to.
#[derive(Clone, Copy)]
pub enum Use<'a> {
    Call(PredicateId),
    /// An atom or a functor. A meta-call may make a goal of it, with more arguments.
    Term {
        name: &'a str,
        arity: u32,
    },
}

/// Walks the code of an input that has been checked.
pub fn each_relocation(code: &Code, visit: impl FnMut(Relocation)) {
    code.each_relocation(visit).expect("the code decoded when it was checked");
}

impl<'a> Object<'a> {
    pub fn new(input: &'a Input) -> Self {
        let module = &input.module;
        let mut clauses = Vec::new();
        for clause in &module.clauses {
            clauses.resize_with(clauses.len().max(clause.predicate.index() + 1), Vec::new);
            clauses[clause.predicate.index()].push(clause);
        }
        Object { name: &input.name, module, needed_for: None, clauses, callers: OnceCell::new() }
    }

    pub fn clauses(&self, id: PredicateId) -> &[&'a Clause] {
        self.clauses.get(id.index()).map_or(&[], Vec::as_slice)
    }

    /// Whether a predicate has code or clauses, and is more than a declaration.
    pub fn has_body(&self, id: PredicateId) -> bool {
        self.module[id].code.is_some() || !self.clauses(id).is_empty()
    }

    /// The machines whose code in this object calls the predicate in row `id`.
    pub fn calling_machines(&self, id: PredicateId) -> impl Iterator<Item = Machine> {
        let callers = self.callers.get_or_init(|| {
            let mut callers = vec![[false; _]; self.module.predicates.len()];
            for caller in self.module.predicate_ids() {
                self.each_use(caller, |used, _| {
                    if let Use::Call(callee) = used {
                        callers[callee.index()][self.module[caller].machine as usize] = true;
                    }
                });
            }
            callers
        });
        Machine::ALL.into_iter().filter(move |&machine| callers[id.index()][machine as usize])
    }

    pub fn each_use(&self, id: PredicateId, mut visit: impl FnMut(Use<'a>, Option<Place>)) {
        let module = self.module;
        let mut visit_row = |row, place| {
            let Functor { name, arity } = match row {
                TableRef::Predicate(callee) => return visit(Use::Call(callee), place),
                TableRef::Functor(functor) => module[functor],
                TableRef::Constant(constant) => match module[constant] {
                    Constant::Atom(name) => Functor { name, arity: 0 },
                    Constant::Integer(_) | Constant::Float(_) => return,
                },
            };
            visit(Use::Term { name: &module[name], arity }, place);
        };
        if let Some(code) = &module[id].code {
            each_relocation(code, |relocation| visit_row(relocation.target, code.place_of(relocation.instruction)));
        }
        for clause in self.clauses(id) {
            // The first node is the head's own functor.
            for node in clause.nodes.iter().skip(1) {
                match *node {
                    TermNode::Variable(_) => {}
                    TermNode::Constant(constant) => visit_row(TableRef::Constant(constant), clause.place),
                    TermNode::Compound(functor) => visit_row(TableRef::Functor(functor), clause.place),
                }
            }
        }
    }

    /// The object itself stands in for a place that is not known.
    pub fn location(&self, place: Option<Place>) -> Location {
        place.and_then(|place| self.module.location(place)).unwrap_or_else(|| Location::file(self.name))
    }
}
