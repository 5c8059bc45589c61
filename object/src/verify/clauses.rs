//! Checks the clauses that a module stores as terms.

use super::report::{DAMAGED, Report, predicate_name};
use crate::{Clause, Constant, Diagnostic, Flags, Functor, Module, TermNode, codes};

/// The clause's references are known to be in range.
pub(super) fn check(clause: &Clause, report: &mut Report) {
    let module = report.module;
    let predicate = &module[clause.predicate];
    let mut refuse = |code, fault: &str, help: &str| {
        let message = format!("a stored clause of {} {fault}", predicate_name(module, clause.predicate));
        let diagnostic = Diagnostic::new(code, message).at(report.locate(clause.place)).help(help);
        report.about_predicate(clause.predicate, diagnostic);
    };
    if let Err(fault) = check_terms(module, &clause.nodes) {
        refuse(codes::MALFORMED_CLAUSE, fault, DAMAGED);
    } else if principal_functor(module, clause.nodes[0]) != Some(module[predicate.functor]) {
        refuse(codes::WRONG_CLAUSE_HEAD, "has a head of another name or arity", DAMAGED);
    }
    let Flags { dynamic, multifile, public, .. } = predicate.flags;
    if !(dynamic || multifile || public || predicate.linkage.is_import()) {
        let help = "declare the predicate dynamic, multifile or public";
        refuse(codes::CLAUSE_OF_STATIC_PREDICATE, "is of no use, as the predicate is static", help);
    }
}

/// Checks that `nodes` are exactly two terms.
fn check_terms(module: &Module, nodes: &[TermNode]) -> Result<(), &'static str> {
    let mut awaited: u64 = 2;
    let mut variables = 0;
    for &node in nodes {
        awaited = awaited.checked_sub(1).ok_or("goes on after its body")?;
        match node {
            TermNode::Variable(number) if number > variables => return Err("skips a variable number"),
            TermNode::Variable(number) => variables += u32::from(number == variables),
            TermNode::Constant(_) => {}
            TermNode::Compound(id) if module[id].arity == 0 => return Err("holds a structure without arguments"),
            TermNode::Compound(id) => awaited += u64::from(module[id].arity),
        }
    }
    if awaited == 0 { Ok(()) } else { Err("is cut short") }
}

fn principal_functor(module: &Module, node: TermNode) -> Option<Functor> {
    match node {
        TermNode::Compound(id) => Some(module[id]),
        TermNode::Constant(id) => match module[id] {
            Constant::Atom(name) => Some(Functor { name, arity: 0 }),
            Constant::Integer(_) | Constant::Float(_) => None,
        },
        TermNode::Variable(_) => None,
    }
}
