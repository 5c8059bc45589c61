//! A profile as a table, as JSON and as a flame graph.

use super::{Profile, Row};
use inferno::flamegraph;
use serde_json::json;
use std::io;
use std::time::Duration;
use wam_vm::debug::Port;

struct Summary<'a> {
    row: &'a Row,
    own: Duration,
    /// With that of the predicates that it called.
    total: Duration,
}

impl Summary<'_> {
    fn count(&self, port: Port) -> u64 {
        self.row.passages[port as usize]
    }
}

impl Profile {
    /// The predicate with the most time of its own comes first.
    fn summaries(&self) -> Vec<Summary<'_>> {
        let blank = |row| Summary { row, own: Duration::ZERO, total: Duration::ZERO };
        let (mut summaries, mut below) =
            (Vec::from_iter(self.rows.values().map(blank)), vec![Duration::ZERO; self.paths.len()]);
        for (index, path) in self.paths.iter().enumerate().rev() {
            let total = path.time + below[index];
            path.parent.into_iter().for_each(|parent| below[parent] += total);
            summaries[path.row].own += path.time;
            summaries[path.row].total += total;
        }
        summaries.sort_by_key(|summary| std::cmp::Reverse(summary.own));
        summaries
    }

    pub fn table(&self) -> String {
        let row = |[calls, redos, fails, left, own, share, total]: [String; 7], name: &str| {
            format!("{calls:>10} {redos:>10} {fails:>10} {left:>13} {own:>10} {share:>7} {total:>10}  {name}\n")
        };
        let (summaries, milliseconds) = (self.summaries(), |time: Duration| format!("{:.3}", time.as_secs_f64() * 1e3));
        let whole = summaries.iter().map(|summary| summary.own).sum::<Duration>().max(Duration::from_nanos(1));
        let headings = ["calls", "redos", "fails", "choices left", "self ms", "self", "total ms"];
        let rows = summaries.iter().map(|one| {
            let [calls, redos, fails] = [Port::Call, Port::Redo, Port::Fail].map(|port| one.count(port).to_string());
            let (left, share) =
                (one.row.undetermined.to_string(), format!("{:.1}%", one.own.div_duration_f64(whole) * 100.0));
            row(
                [calls, redos, fails, left, milliseconds(one.own), share, milliseconds(one.total)],
                &one.row.callee.name,
            )
        });
        std::iter::once(row(headings.map(String::from), "predicate")).chain(rows).collect()
    }

    pub fn json(&self) -> String {
        let one = |summary: &Summary| {
            json!({
                "predicate": summary.row.callee.name,
                "system": summary.row.callee.is_system,
                "calls": summary.count(Port::Call),
                "exits": summary.count(Port::Exit),
                "redos": summary.count(Port::Redo),
                "fails": summary.count(Port::Fail),
                "exceptions": summary.count(Port::Exception),
                "choice_points_left": summary.row.undetermined,
                "self_seconds": summary.own.as_secs_f64(),
                "total_seconds": summary.total.as_secs_f64(),
            })
        };
        format!("{:#}\n", json!({ "predicates": Vec::from_iter(self.summaries().iter().map(one)) }))
    }

    pub fn flame_graph(&self, title: &str) -> io::Result<Vec<u8>> {
        let name = |path: usize| self.rows[self.paths[path].row].callee.name.replace(';', "；");
        let folded = |(index, path): (usize, &super::Path)| {
            let mut names: Vec<_> = self.ancestry(Some(index)).map(name).collect();
            names.reverse();
            format!("{} {}", names.join(";"), path.time.as_nanos().max(1))
        };
        let mut lines: Vec<_> = self.paths.iter().enumerate().map(folded).collect();
        if lines.is_empty() {
            lines.push("no predicate was called 1".to_owned());
        }
        let mut options = flamegraph::Options::default();
        (options.title, options.count_name, options.deterministic) = (title.to_owned(), "ns".to_owned(), true);
        options.name_type = "Predicate:".to_owned();
        let mut svg = Vec::new();
        flamegraph::from_lines(&mut options, lines.iter().map(String::as_str), &mut svg).map_err(io::Error::other)?;
        Ok(svg)
    }
}
