//! Which predicate calls which.

use super::blocks::{blocks, reached_without_backtracking};
use super::dot;
use crate::Dump;
use crate::text::{Body, ClauseText, Names};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeMap;
use std::io::{self, Write};
use wam_object::instr::{Flow, Operand};
use wam_object::{Linkage, PredicateId};
use wam_syntax::TermView;

/// What holds for some call of one predicate by another.
#[derive(Clone, Copy, Default)]
struct Calls {
    in_code: bool,
    without_backtracking: bool,
    returns: bool,
}

type Callees = BTreeMap<PredicateId, Calls>;

/// With `roots`, draws only what they reach.
pub fn write(
    out: &mut dyn Write,
    dump: &Dump,
    names: &Names,
    roots: Option<&[PredicateId]>,
    earlier: usize,
) -> io::Result<()> {
    let module = names.module;
    let mut graph: Vec<Callees> = module.predicate_ids().map(|id| calls_in_code(names, id)).collect();
    add_stored_calls(names, &mut graph);
    let shown = roots.map_or(vec![true; graph.len()], |roots| reachable(&graph, roots));
    let starts: FxHashSet<_> = module.inits.iter().map(|init| init.goal).chain(module.entry).collect();
    let faulty: FxHashSet<_> = dump.faults().filter(|(_, fault)| fault.is_error()).map(|((id, _), _)| id).collect();

    dot::open_file(out, dump, earlier, "LR")?;
    for id in module.predicate_ids().filter(|id| shown[id.index()]) {
        let predicate = &module[id];
        let looks = [
            (predicate.linkage.is_import(), "shape=ellipse, color=gray50, fontcolor=gray30"),
            (predicate.flags.dynamic, "shape=cylinder"),
            (predicate.flags.auxiliary, "fillcolor=gray92"),
            (starts.contains(&id), "peripheries=2"),
            (faulty.contains(&Some(id)), dot::FAULTY),
        ];
        write!(out, "    p{earlier}_{} [label={}", id.0, dot::string(names.predicate(id)))?;
        looks.iter().filter(|(holds, _)| *holds).try_for_each(|(_, look)| write!(out, ", {look}"))?;
        writeln!(out, "];")?;
        for (callee, calls) in &graph[id.index()] {
            let looks = [
                (!calls.in_code, "style=dotted"),
                (calls.in_code && !calls.without_backtracking, dot::BACKTRACKING),
                (calls.in_code && !calls.returns, "arrowhead=empty"),
            ];
            let looks = Vec::from_iter(looks.into_iter().filter_map(|(holds, look)| holds.then_some(look))).join(", ");
            writeln!(out, "    p{earlier}_{} -> p{earlier}_{} [{looks}];", id.0, callee.0)?;
        }
    }
    writeln!(out, "  }}")
}

fn calls_in_code(names: &Names, id: PredicateId) -> Callees {
    let mut callees = Callees::new();
    let Some(body) = Body::new(names, id) else { return callees };
    let blocks = blocks(&body);
    for (block, is_direct) in blocks.iter().zip(reached_without_backtracking(&blocks)) {
        for instr in block.instructions.clone().map(|number| &body.instrs[number as usize]) {
            instr.each_operand(|operand| {
                if let Operand::Predicate(callee) = operand
                    && callee.index() < names.module.predicates.len()
                {
                    let calls = callees.entry(callee).or_default();
                    calls.in_code = true;
                    calls.without_backtracking |= is_direct;
                    calls.returns |= instr.opcode().spec().flow != Flow::End;
                }
            });
        }
    }
    callees
}

/// Adds the goals of stored clauses, as far as they name a predicate that the file has a row for.
fn add_stored_calls(names: &Names, graph: &mut [Callees]) {
    // A row is found from its own module. Under None, it is found from any.
    let mut rows = FxHashMap::default();
    for id in names.module.predicate_ids() {
        let Some(row) = names.indicator(id) else { continue };
        rows.entry((Some(row.module), row.name, row.arity)).or_insert(id);
        if !matches!(names.module[id].linkage, Linkage::Local | Linkage::Private) {
            rows.entry((None, row.name, row.arity)).or_insert(id);
        }
    }
    for clause in &names.module.clauses {
        let (Some(text), Some(callees)) = (ClauseText::new(names, clause), graph.get_mut(clause.predicate.index()))
        else {
            continue;
        };
        let mut goals = vec![(names.scope(clause.predicate), text.body())];
        while let Some((scope, goal)) = goals.pop() {
            match text.callable(goal) {
                Some(("," | ";" | "->" | "*->", arity @ 2) | ("\\+", arity @ 1)) => {
                    goals.extend((0..arity as usize).map(|index| (scope, text.argument(goal, index))));
                }
                Some((":", 2)) => {
                    goals.extend(
                        text.callable(text.argument(goal, 0)).map(|(scope, _)| (scope, text.argument(goal, 1))),
                    );
                }
                Some(("true", 0)) | None => {}
                Some((name, arity)) => {
                    if let Some(&callee) = [Some(scope), None].iter().find_map(|&scope| rows.get(&(scope, name, arity)))
                    {
                        callees.entry(callee).or_default();
                    }
                }
            }
        }
    }
}

fn reachable(graph: &[Callees], roots: &[PredicateId]) -> Vec<bool> {
    let mut reached = vec![false; graph.len()];
    let mut pending = roots.to_vec();
    while let Some(id) = pending.pop() {
        if !std::mem::replace(&mut reached[id.index()], true) {
            pending.extend(graph[id.index()].keys());
        }
    }
    reached
}
