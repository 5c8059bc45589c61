//! Each predicate's basic blocks as a graph.

use super::blocks::{Block, Edge, Via, blocks};
use super::dot;
use crate::Dump;
use crate::dump::mark;
use crate::text::{BLANK_MARGIN, Body, Names, Palette};
use std::io::{self, Write};
use wam_object::PredicateId;

const EXCEPTION: &str = r##"style=dotted, penwidth=2, color="#b9770e", fontcolor="#b9770e""##;

pub fn write(
    out: &mut dyn Write,
    dump: &Dump,
    names: &Names,
    selected: &[PredicateId],
    earlier: usize,
) -> io::Result<()> {
    dot::open_file(out, dump, earlier, "TB")?;
    for &id in selected {
        let Some(body) = Body::new(names, id) else { continue };
        let prefix = format!("b{earlier}_{}", id.0);
        let marks = dump.faults_at(id, None).map(|fault| mark(fault, Palette::Plain).to_string());
        let title = dot::lines([names.predicate(id).to_string()].into_iter().chain(marks));
        writeln!(out, "    subgraph cluster_{prefix} {{\n      label={title}; style=filled; fillcolor=gray96;")?;
        let end = body.numbers().end;
        let mut leaves_the_code = body.fault.is_some() || body.instrs.is_empty();
        for block in blocks(&body) {
            let from = format!("{prefix}_{}", block.instructions.start);
            writeln!(out, "      {from} [{}];", node(dump, id, &body, &block))?;
            let mut edges = block.edges;
            edges.iter_mut().for_each(|edge| edge.to = edge.to.min(end));
            edges.sort_by_key(|edge| (edge.to, edge.via));
            for alike in edges.chunk_by(|a, b| (a.to, a.via) == (b.to, b.via)) {
                leaves_the_code |= alike[0].to == end;
                writeln!(out, "      {from} -> {prefix}_{} [{}];", alike[0].to, edge(alike))?;
            }
        }
        if leaves_the_code {
            let text = body.fault.as_ref().map_or("there is no instruction here".into(), ToString::to_string);
            writeln!(out, "      {prefix}_{end} [label={}, {}];", dot::string(format!("!! {text}")), dot::FAULTY)?;
        }
        writeln!(out, "    }}")?;
    }
    writeln!(out, "  }}")
}

fn node(dump: &Dump, id: PredicateId, body: &Body, block: &Block) -> String {
    let mut lines = Vec::from_iter(body.label(block.instructions.start).map(|label| label + ":"));
    let mut is_faulty = false;
    for number in block.instructions.clone() {
        let text = format!("{:#}", body.instruction(number));
        lines.extend(text.lines().map(|line| line.strip_prefix(BLANK_MARGIN).unwrap_or(line).into()));
        for fault in dump.faults_at(id, Some(number)).filter(|fault| fault.is_error()) {
            lines.push(mark(fault, Palette::Plain).to_string());
            is_faulty = true;
        }
    }
    let label = dot::lines(lines);
    match block.instructions.start {
        _ if is_faulty => format!("label={label}, {}", dot::FAULTY),
        0 => format!("label={label}, penwidth=2"),
        _ => format!("label={label}"),
    }
}

/// One arrow for edges that differ only in their condition.
fn edge(alike: &[Edge]) -> String {
    let conditions: Vec<_> = alike.iter().map(|edge| &*edge.condition).filter(|text| !text.is_empty()).collect();
    let label =
        (!conditions.is_empty()).then(|| format!("label={}", dot::string(format!(" {}", conditions.join(", ")))));
    let style = match alike[0].via {
        Via::Forward => None,
        Via::Backtracking => Some(dot::BACKTRACKING),
        Via::Exception => Some(EXCEPTION),
    };
    Vec::from_iter(label.as_deref().into_iter().chain(style)).join(", ")
}
