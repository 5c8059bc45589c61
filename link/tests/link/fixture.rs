//! Builds small objects from lists of names, and describes linked modules as lists of names.

use wam_link::{Input, Linked, Options, PredicateName, link};
use wam_object::instr::{Instr, TableRef, X};
use wam_object::{
    Clause, Code, Constant, Diagnostic, Flags, FunctorId, Init, Linkage, Module, ModuleBuilder, Phase, Place,
    Predicate, PredicateId, Reported, TermNode,
};

pub const DYNAMIC: Flags = Flags { dynamic: true, ..PLAIN };
pub const MULTIFILE: Flags = Flags { multifile: true, ..PLAIN };
pub const WEAK: Flags = Flags { weak: true, ..PLAIN };
const PLAIN: Flags =
    Flags { dynamic: false, multifile: false, public: false, weak: false, keep: false, auxiliary: false };

/// The object `NAME.wo`, made from `NAME.pl`, in which each definition takes one line.
pub struct Unit {
    name: String,
    module: String,
    builder: ModuleBuilder,
    line: u32,
    last: PredicateId,
}

pub fn unit(name: &str) -> Unit {
    Unit { name: name.into(), module: "user".into(), builder: ModuleBuilder::default(), line: 0, last: PredicateId(0) }
}

pub fn name(text: &str) -> PredicateName {
    text.parse().unwrap()
}

impl Unit {
    pub fn module(self, module: &str) -> Self {
        Unit { module: module.into(), ..self }
    }

    /// Exports `head`. Its code calls each `name/arity` of `body`, and builds a term for each `&name/arity`.
    pub fn define(mut self, head: &str, body: &[&str]) -> Self {
        let id = self.add_definition(head);
        let zero = self.builder.constant(Constant::Integer(0.into()));
        let mut instrs = vec![Instr::Allocate { slots: 0 }];
        for goal in body {
            if let Some(term) = goal.strip_prefix('&') {
                let functor = self.functor(term);
                instrs.push(Instr::PutStructure { functor, arg: X(0) });
                instrs.extend(name(term).arity.filter(|&count| count > 0).map(|count| Instr::SetVoid { count }));
            } else {
                let arguments = 0..name(goal).arity.unwrap() as u16;
                instrs.extend(arguments.map(|number| Instr::PutConstant { constant: zero, arg: X(number) }));
                instrs.push(Instr::Call { callee: self.reference(goal), slots: None });
            }
        }
        instrs.extend([Instr::Deallocate, Instr::Proceed]);
        let place = self.place();
        self.builder.predicate(id).code = Some(Code::encode(instrs.iter().map(|instr| (instr, place))));
        self
    }

    /// Exports `head`, of arity 1, with a stored fact for each atom of `facts`.
    pub fn store(mut self, head: &str, flags: Flags, facts: &[&str]) -> Self {
        let (predicate, functor) = (self.add_definition(head), self.functor(head));
        for fact in facts {
            let nodes = vec![TermNode::Compound(functor), self.atom_node(fact), self.atom_node("true")];
            self.builder.module.clauses.push(Clause { predicate, place: None, nodes });
        }
        self.flags(flags)
    }

    /// Changes the latest definition.
    pub fn with(mut self, change: impl FnOnce(&mut Predicate)) -> Self {
        change(self.builder.predicate(self.last));
        self
    }

    pub fn flags(self, flags: Flags) -> Self {
        self.with(|predicate| predicate.flags = flags)
    }

    pub fn linkage(self, linkage: Linkage) -> Self {
        self.with(|predicate| predicate.linkage = linkage)
    }

    pub fn init(mut self, phase: Phase, goal: &str) -> Self {
        let goal = self.reference(goal);
        self.builder.module.inits.push(Init { phase, goal });
        self
    }

    pub fn entry(mut self, goal: &str) -> Self {
        self.builder.module.entry = Some(self.reference(goal));
        self
    }

    pub fn object(self) -> Input {
        Input::object(format!("{}.wo", self.name), self.builder.finish())
    }

    pub fn member(self) -> Input {
        Input::member(format!("lib.a({}.wo)", self.name), self.builder.finish())
    }

    fn add_definition(&mut self, head: &str) -> PredicateId {
        self.line += 1;
        let (module, functor, place) = (self.builder.atom(&self.module), self.functor(head), self.place());
        self.last = self.builder.add_predicate(module, functor, Linkage::Exported, place);
        self.last
    }

    /// An earlier row of that name, or else a new import.
    fn reference(&mut self, goal: &str) -> PredicateId {
        let qualifier = name(goal).module;
        let linkage = if qualifier.is_some() { Linkage::QualifiedImport } else { Linkage::Import };
        let module = self.builder.atom(qualifier.as_ref().unwrap_or(&self.module));
        let (functor, place) = (self.functor(goal), self.place());
        let known =
            self.builder.module.predicates.iter().position(|row| (row.module, row.functor) == (module, functor));
        known.map_or_else(|| self.builder.add_predicate(module, functor, linkage, place), |row| PredicateId(row as u32))
    }

    fn functor(&mut self, text: &str) -> FunctorId {
        let parsed = name(text);
        let atom = self.builder.atom(&parsed.name);
        self.builder.functor(atom, parsed.arity.unwrap())
    }

    fn atom_node(&mut self, text: &str) -> TermNode {
        let atom = self.builder.atom(text);
        TermNode::Constant(self.builder.constant(Constant::Atom(atom)))
    }

    fn place(&mut self) -> Option<Place> {
        Some(Place { file: self.builder.file(&format!("{}.pl", self.name)), line: self.line, column: 0 })
    }
}

pub fn try_link(inputs: impl Into<Vec<Input>>, options: &Options) -> Reported<Linked> {
    let system = vec![("write", 1, true), ("assertz", 1, true), ("call", 1, true), ("append", 3, false)];
    link(inputs.into(), options, &system)
}

#[track_caller]
pub fn linked(inputs: impl Into<Vec<Input>>, options: &Options) -> Linked {
    let Reported { value, diagnostics } = try_link(inputs, options);
    assert_eq!(diagnostics, []);
    value.unwrap()
}

#[track_caller]
pub fn image(inputs: impl Into<Vec<Input>>) -> Module {
    linked(inputs, &Options::default()).module
}

pub fn partial_link(inputs: impl Into<Vec<Input>>) -> Input {
    Input::object("partial.wo", linked(inputs, &Options { relocatable: true, ..Options::default() }).module)
}

/// The one error of a link that fails.
#[track_caller]
pub fn error(inputs: impl Into<Vec<Input>>, options: &Options) -> Diagnostic {
    let Reported { value, mut diagnostics } = try_link(inputs, options);
    assert!(value.is_none() && diagnostics.len() == 1, "{diagnostics:?}");
    diagnostics.remove(0)
}

/// The diagnostic's own place, and then the related ones.
pub fn places(diagnostic: &Diagnostic) -> Vec<String> {
    diagnostic.location.iter().chain(diagnostic.related.iter().map(|(at, _)| at)).map(ToString::to_string).collect()
}

pub fn defined(module: &Module) -> Vec<String> {
    let ids = module.predicate_ids().filter(|&id| !module[id].linkage.is_import());
    ids.map(|id| module.indicator(id).to_string()).collect()
}

#[track_caller]
pub fn find(module: &Module, name: &str) -> PredicateId {
    module.predicate_ids().find(|&id| module.indicator(id).to_string() == name).unwrap()
}

pub fn callee_ids(module: &Module, caller: PredicateId) -> Vec<PredicateId> {
    let relocations = module[caller].code.as_ref().unwrap().relocations().unwrap();
    let callee = |target| if let TableRef::Predicate(id) = target { Some(id) } else { None };
    relocations.iter().filter_map(|relocation| callee(relocation.target)).collect()
}

/// A definition as `name/arity@file`, and an import as `name/arity`.
pub fn describe(module: &Module, id: PredicateId) -> String {
    match module[id].place.filter(|_| !module[id].linkage.is_import()) {
        Some(place) => format!("{}@{}", module.indicator(id), &module.files[place.file as usize]),
        None => module.indicator(id).to_string(),
    }
}

pub fn callees(module: &Module, caller: &str) -> Vec<String> {
    callee_ids(module, find(module, caller)).into_iter().map(|id| describe(module, id)).collect()
}

/// The argument of each stored fact of `predicate`.
pub fn facts(module: &Module, predicate: PredicateId) -> Vec<&str> {
    let clauses = module.clauses.iter().filter(|clause| clause.predicate == predicate);
    let argument = |clause: &Clause| match clause.nodes[..] {
        [TermNode::Compound(head), TermNode::Constant(id), _] if head == module[predicate].functor => {
            match module[id] {
                Constant::Atom(atom) => &module[atom],
                _ => panic!("the argument is not an atom"),
            }
        }
        _ => panic!("the clause is not a fact of its predicate"),
    };
    clauses.map(argument).collect()
}
