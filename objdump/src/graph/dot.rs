//! The pieces of Graphviz's language that both graphs use.

use crate::Dump;
use crate::dump::mark;
use crate::text::{Palette, clipped, visible};
use std::io::{self, Write};

/// Graphviz cannot lay out very wide labels, nor scan very long strings.
const MAX_LINE_CHARS: usize = 72;

pub const BACKTRACKING: &str = r##"style=dashed, color="#c0392b", fontcolor="#c0392b""##;
pub const FAULTY: &str = r##"color="#c0392b", penwidth=2, fillcolor="#fdecea""##;

fn escaped(text: &str) -> String {
    // Graphviz expands HTML entities even in plain labels.
    visible(&clipped(text, MAX_LINE_CHARS)).to_string().replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}

/// A string that shows `text` as it is.
pub fn string(text: impl ToString) -> String {
    format!("\"{}\"", escaped(&text.to_string()))
}

/// A string that shows each line flush left.
pub fn lines(lines: impl IntoIterator<Item = String>) -> String {
    let strings: Vec<_> = lines.into_iter().map(|line| format!("\"{}\\l\"", escaped(&line))).collect();
    if strings.is_empty() { string("") } else { strings.join("\n        + ") }
}

/// Opens the cluster of a file, after `earlier` others. Before the first, it opens the graph.
pub fn open_file(out: &mut dyn Write, dump: &Dump, earlier: usize, direction: &str) -> io::Result<()> {
    if earlier == 0 {
        writeln!(out, "digraph wam {{")?;
        writeln!(out, r#"  graph [fontname="Helvetica", labeljust=l, color=gray70, rankdir={direction}];"#)?;
        writeln!(out, r#"  node [fontname="Courier", fontsize=11, shape=box, style=filled, fillcolor=white];"#)?;
        writeln!(out, r#"  edge [fontname="Helvetica", fontsize=10];"#)?;
    }
    let faults = dump.faults().filter(|&((predicate, _), fault)| predicate.is_none() && fault.is_error());
    let title = [dump.name.clone()].into_iter().chain(faults.map(|(_, fault)| mark(fault, Palette::Plain).to_string()));
    writeln!(out, "  subgraph cluster_{earlier} {{\n    label={};", lines(title))
}
