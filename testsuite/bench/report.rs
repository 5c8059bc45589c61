//! Collects the results as Markdown, and prints them as they come.

use std::fs;
use std::path::PathBuf;
use std::process::ExitCode;

use crate::engine::Engine;
use crate::{Options, Result};

pub struct Report {
    folder: PathBuf,
    text: String,
    failures: Vec<String>,
}

/// What a figure must be.
#[derive(Clone, Copy)]
pub enum Bound {
    AtLeast(f64),
    AtMost(f64),
}

impl Report {
    pub fn new(folder: PathBuf, options: &Options) -> Result<Self> {
        fs::create_dir_all(&folder)?;
        let processors = fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
        let model = processors.lines().find_map(|line| line.strip_prefix("model name")?.split_once(": "));
        let processor = model.map_or(std::env::consts::ARCH, |(_, model)| model);
        let mut report = Report { folder, text: String::new(), failures: Vec::new() };
        let Options { runs, scale, .. } = options;
        report.paragraph(&format!("Whole processes on {processor}: medians of {runs} runs, at scale {scale}."));
        Ok(report)
    }

    pub fn paragraph(&mut self, text: &str) {
        println!("{text}\n");
        self.text += &format!("{text}\n\n");
    }

    /// The first row is the header. Every column but the first is aligned to the right.
    pub fn table(&mut self, rows: &[Vec<String>]) {
        let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0).max(3);
        let line = |row: &Vec<String>| {
            let cell = |(column, text)| match column {
                0 => format!("| {text:<0$} ", width(0)),
                _ => format!("| {text:>0$} ", width(column)),
            };
            row.iter().enumerate().map(cell).collect::<String>() + "|"
        };
        let rule = (0..rows[0].len()).map(|column| "-".repeat(width(column) - 1) + if column == 0 { "-" } else { ":" });
        let mut lines: Vec<_> = rows.iter().map(line).collect();
        lines.insert(1, line(&rule.collect()));
        self.paragraph(&lines.join("\n"));
    }

    /// Says of each target whether it is met. A figure is None if a run that it needs is missing.
    pub fn targets(&mut self, targets: &[(&str, Option<f64>, Bound)]) {
        let mut rows = vec![["Target", "Bound", "Measured", "Verdict"].map(String::from).to_vec()];
        for &(what, measured, bound) in targets {
            let (bound, met) = match bound {
                Bound::AtLeast(least) => (format!("≥ {least}"), measured.map(|value| value >= least)),
                Bound::AtMost(most) => (format!("≤ {most}"), measured.map(|value| value <= most)),
            };
            let verdict = met.map_or("not measured", |met| if met { "met" } else { "**missed**" });
            rows.push(vec![what.to_owned(), bound, figure(measured, 2), verdict.to_owned()]);
        }
        self.table(&rows);
    }

    pub fn chart(&mut self, name: &str, svg: &str) -> Result<()> {
        fs::write(self.folder.join(format!("{name}.svg")), svg)?;
        self.paragraph(&format!("![Speed of the {name} programs, relative to gplc]({name}.svg)"));
        Ok(())
    }

    /// Notes a failure, which makes the whole benchmark fail once it has measured the rest.
    pub fn unless_failed<T>(&mut self, program: &str, engine: Engine, result: Result<T>) -> Option<T> {
        let note = |error| self.failures.push(format!("- {program} on {}: {error:.600}", engine.name()));
        result.map_err(|error| error.to_string().replace('\n', " ")).map_err(note).ok()
    }

    pub fn finish(mut self) -> Result<ExitCode> {
        if !self.failures.is_empty() {
            self.paragraph(&format!("## Failures\n\n{}", self.failures.join("\n")));
        }
        let path = self.folder.join("results.md");
        fs::write(&path, format!("{}\n", self.text.trim_end()))?;
        eprintln!("wrote {}", path.display());
        Ok(if self.failures.is_empty() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
    }
}

pub fn figure(value: Option<f64>, decimals: usize) -> String {
    value.map_or("–".to_owned(), |value| format!("{value:.decimals$}"))
}

/// The first cells of a row, and then one for each engine.
pub fn row(first: &[&str], engines: &[Engine], cell: impl Fn(Engine) -> String) -> Vec<String> {
    first.iter().map(|text| text.to_string()).chain(engines.iter().copied().map(cell)).collect()
}

pub fn header(first: &[&str], engines: &[Engine]) -> Vec<String> {
    row(first, engines, |engine| engine.name().to_owned())
}
