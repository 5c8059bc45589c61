//! Checks an input, so that its tables can be indexed, and tells what its predicates refer to.

use crate::Input;
use wam_object::instr::TableRef;
use wam_object::verify::Tables;
use wam_object::{
    Clause, Code, Constant, Diagnostic, Functor, Location, Module, Place, PredicateId, Relocation, TermNode,
};

pub struct Object<'a> {
    pub name: &'a str,
    pub module: &'a Module,
    /// For a member of an archive, why it was linked.
    pub needed_for: Option<String>,
    /// The stored clauses of each predicate, up to the last that has any.
    clauses: Vec<Vec<&'a Clause>>,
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

/// Proves as much as linking relies on: each table row and each operand refers to a row that exists.
pub fn check(input: Input) -> Result<Input, Vec<Diagnostic>> {
    let whole_file = Location::file(&*input.name);
    let blame = |fault: Diagnostic| match &fault.location {
        None => fault.at(whole_file.clone()),
        Some(_) => fault.also(whole_file.clone(), "read from here"),
    };
    let refuse = |faults: Vec<Diagnostic>| faults.into_iter().map(blame).collect::<Vec<_>>();
    let tables = Tables::check(input.module).map_err(refuse)?;
    let exists = |relocation: Relocation| match relocation.target {
        TableRef::Constant(id) => id.index() < tables.constants.len(),
        TableRef::Functor(id) => id.index() < tables.functors.len(),
        TableRef::Predicate(id) => id.index() < tables.predicates.len(),
    };
    let is_damaged = |code: &Code| {
        let mut all_exist = true;
        code.each_relocation(|relocation| all_exist &= exists(relocation)).is_err() || !all_exist
    };
    match tables.predicate_ids().find(|&id| tables[id].code.as_ref().is_some_and(is_damaged)) {
        // The verifier finds the same fault, and has the words for it.
        Some(id) => Err(refuse(tables.code(id).err().unwrap_or_default())),
        None => Ok(Input { module: tables.into_module(), ..input }),
    }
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
        Object { name: &input.name, module, needed_for: None, clauses }
    }

    pub fn clauses(&self, id: PredicateId) -> &[&'a Clause] {
        self.clauses.get(id.index()).map_or(&[], Vec::as_slice)
    }

    /// Whether a predicate has code or clauses, and is more than a declaration.
    pub fn has_body(&self, id: PredicateId) -> bool {
        self.module[id].code.is_some() || !self.clauses(id).is_empty()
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
