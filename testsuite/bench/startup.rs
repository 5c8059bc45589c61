//! The section on start-up: a one-line program, from `exec` to exit.

use std::path::Path;

use crate::engine::Engine::{Gplc, Interpreter, Native};
use crate::measure::{Contest, Measurement};
use crate::report::Bound::AtMost;
use crate::report::{Report, figure, header, row};
use crate::{Options, Result, own_files};

/// Runs this short need many more samples than the others.
const SAMPLES_PER_RUN: f64 = 60.0;

pub fn run(options: &Options, folder: &Path, report: &mut Report) -> Result<()> {
    report.paragraph("## Start-up");
    let engines = options.engines(&[Native, Interpreter, Gplc]);
    let contest = Contest::new(&own_files("support").join("hello.pl"), &engines, folder, report);
    let mut results = contest.measure(1, options.runs * options.scaled(SAMPLES_PER_RUN) as u32, report);
    results.require_answer(&contest.name, "hello", report);
    let line = |name, value: fn(&Measurement) -> f64| row(&[name], &engines, |e| figure(results.of(e).map(value), 2));
    report.table(&[
        header(&["A one-line program"], &engines),
        line("Elapsed ms", |result| result.wall_seconds * 1000.0),
        line("CPU ms", |result| result.seconds * 1000.0),
    ]);
    let ratio = results.of(Native).zip(results.of(Gplc)).map(|(ours, theirs)| ours.wall_seconds / theirs.wall_seconds);
    report.targets(&[("elapsed time over gplc's", ratio, AtMost(1.0))]);
    Ok(())
}
