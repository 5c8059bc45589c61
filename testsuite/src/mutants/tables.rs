//! Changes to what lies outside code, and the rows that changed instructions name.

use wam_object::limits::{MAX_FUNCTOR_ARITY, MAX_PREDICATE_ARITY};
use wam_object::*;
use wam_syntax::IBig;
use wam_vm::debug::Position;

use super::choices::Choices;

/// Names that the VM or one of its machines treats specially.
#[rustfmt::skip]
const NAMES: &[&str] = &[
    "[]", ".", "", ",", ";", "->", "*->", ":", ":-", "!", "=", "+", "-", "*", "/", "//", "mod", "<<", ">>", "**", "min",
    "sqrt", "cos", "neg", "call", "is", "true", "error", "write", "halt", "user", "system", "$box", "$port",
    "$collector", "$abstraction", "$stream", "$VAR", "$VARNAME", "axiom", "con",
];

/// The system predicates that touch control, the heap's invariants or the database.
#[rustfmt::skip]
const CONTROL: &[&str] = &[
    "call", "catch", "throw", "findall", "setarg", "garbage_collect", "$on_exit", "$run", "$open_bag", "$add_to_bag",
    "$close_bag", "call_cleanup", "assertz", "retract", "abolish", "clause", "copy_term", "arg", "functor", "compare",
    "=", "is", "==", "<", "var", "between", "write", "\\+", "=..",
];

fn atom(module: &mut Module, name: &str) -> AtomId {
    let known = module.atoms.iter().position(|known| known == name);
    let row = known.unwrap_or_else(|| {
        module.atoms.push(name);
        module.atoms.len() - 1
    });
    AtomId(row as u32)
}

fn any_atom(module: &mut Module, choices: &mut Choices) -> AtomId {
    match choices.below(2) {
        0 => AtomId(choices.below(module.atoms.len()) as u32),
        _ => atom(module, choices.pick(NAMES)),
    }
}

fn add_functor(module: &mut Module, name: AtomId, arity: u32) -> FunctorId {
    module.functors.push(Functor { name, arity });
    FunctorId(module.functors.len() as u32 - 1)
}

pub fn constant(module: &mut Module, choices: &mut Choices) -> ConstantId {
    let new = match choices.below(8) {
        0..=3 if !module.constants.is_empty() => return ConstantId(choices.below(module.constants.len()) as u32),
        4 => Constant::Atom(any_atom(module, choices)),
        5 => Constant::Float(Float(choices.pick(&[0.0, -0.0, 0.5, 1e308, f64::INFINITY, f64::NAN]))),
        6 => Constant::Integer(IBig::from(choices.below(8)) - 2),
        _ => {
            let power = IBig::from(choices.pick(&[1, -1])) << choices.pick(&[6, 27, 31, 32, 53, 60, 63, 64, 200]);
            Constant::Integer(power - choices.below(2))
        }
    };
    module.constants.push(new);
    ConstantId(module.constants.len() as u32 - 1)
}

/// It mostly has the arity of the one that it replaces.
pub fn functor(module: &mut Module, choices: &mut Choices, old: Option<FunctorId>) -> FunctorId {
    let name = any_atom(module, choices);
    let arity = choices.pick(&[0, 0, 1, 1, 2, 2, 2, 3, 65, MAX_PREDICATE_ARITY, MAX_FUNCTOR_ARITY]);
    let kept = old.filter(|_| choices.below(4) < 3).map(|old| module[old].arity);
    add_functor(module, name, kept.unwrap_or(arity))
}

/// One of the module's, or a new import of any that the system has.
pub fn callee(module: &mut Module, choices: &mut Choices, old: Option<PredicateId>) -> PredicateId {
    let most = old.map_or(4, |old| module.indicator(old).arity);
    let is_control = match choices.below(4) {
        0 | 1 => return PredicateId(choices.below(module.predicates.len()) as u32),
        kind => kind == 2,
    };
    let system = wam_vm::system_predicates().map(|(name, arity, _)| (name, arity));
    let fitting = system.chain(pam::PREDEFINED.iter().copied()).filter(|&(_, arity)| arity <= most);
    let (name, arity) =
        choices.pick(&Vec::from_iter(fitting.filter(|(name, _)| !is_control || CONTROL.contains(name))));
    let (name, user) = (atom(module, name), atom(module, USER_MODULE));
    let (functor, (machine, flags)) = (add_functor(module, name, arity), Default::default());
    let (linkage, place, code) = (Linkage::Import, None, None);
    module.predicates.push(Predicate {
        module: user,
        functor,
        linkage,
        machine,
        flags,
        meta_arguments: 0,
        place,
        code,
    });
    PredicateId(module.predicates.len() as u32 - 1)
}

/// Changes the row of the predicate at `at`, a stored clause or what runs at start-up. Returns `at`.
pub fn change(module: &mut Module, at: Position, choices: &mut Choices) -> Position {
    let (mut row, other) = (module[at.predicate].clone(), callee(module, choices, None));
    let flag = choices.below(4);
    match choices.below(12) {
        0 | 1 => {
            let Flags { dynamic, multifile, public, auxiliary, .. } = &mut row.flags;
            *[auxiliary, dynamic, multifile, public][flag] ^= true;
        }
        2 => row.machine = choices.pick(&Machine::ALL),
        3 => row.meta_arguments ^= 1 << flag,
        4 => row.module = atom(module, choices.pick(&[SYSTEM_MODULE, USER_MODULE, "other"])),
        5 => row.linkage = choices.pick(&[Linkage::Local, Linkage::Private, Linkage::Exported]),
        6 => row.functor = module[other].functor,
        7 => (row.machine, row.code) = (module[other].machine, module[other].code.clone()),
        8 => module.inits.push(Init { phase: choices.pick(&[Phase::Declaration, Phase::Goal]), goal: other }),
        9 => add_clause(module, other, choices),
        _ => change_clause(module, choices),
    }
    module.predicates[at.predicate.index()] = row;
    at
}

fn node(module: &mut Module, choices: &mut Choices) -> TermNode {
    match choices.below(2) {
        0 => TermNode::Variable(choices.below(2) as u32),
        _ => TermNode::Constant(constant(module, choices)),
    }
}

fn add_clause(module: &mut Module, predicate: PredicateId, choices: &mut Choices) {
    let mut nodes = Vec::new();
    for goal in [predicate, callee(module, choices, None)] {
        let (id, functor) = (module[goal].functor, module[module[goal].functor]);
        module.constants.push(Constant::Atom(functor.name));
        let name = TermNode::Constant(ConstantId(module.constants.len() as u32 - 1));
        nodes.push(if functor.arity == 0 { name } else { TermNode::Compound(id) });
        nodes.extend((0..functor.arity).map(|_| node(module, choices)));
    }
    module.predicates[predicate.index()].flags.dynamic = true;
    module.clauses.push(Clause { predicate, place: None, nodes });
}

fn change_clause(module: &mut Module, choices: &mut Choices) {
    let row = choices.below(module.clauses.len());
    let Some(clause) = module.clauses.get(row) else { return };
    let index = choices.below(clause.nodes.len());
    module.clauses[row].nodes[index] = match clause.nodes[index] {
        TermNode::Compound(old) => TermNode::Compound(functor(module, choices, Some(old))),
        _ => node(module, choices),
    };
}
