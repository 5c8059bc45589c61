//! The section on memory: garbage must not pile up, and a collection must cost in proportion to live data.

use std::path::Path;

use crate::engine::Engine::{Interpreter, Source};
use crate::engine::{Built, program_name};
use crate::measure::{Contest, median};
use crate::report::Bound::AtMost;
use crate::report::{Report, figure, header, row};
use crate::{Options, Result, own_files, own_programs};

/// A round of each program leaves about 1 KiB, so this makes 2 GiB.
const ROUNDS: f64 = (2 << 20) as f64;
/// The length of the shorter live list. Both are larger than a processor's cache.
const LIVE_ITEMS: f64 = 500_000.0;

pub fn run(options: &Options, folder: &Path, report: &mut Report) -> Result<()> {
    report.paragraph("## Memory");
    let engines = options.engines(&[Source, Interpreter]);
    let rounds = options.scaled(ROUNDS);
    let mut rows = vec![header(&["Garbage"], &engines)];
    let mut peaks = Vec::new();
    for source in own_programs("memory")?.iter().filter(|source| options.wants_program(&program_name(source))) {
        let contest = Contest::new(source, &engines, folder, report);
        let mut results = contest.measure(rounds, options.runs, report);
        results.require_answer(&contest.name, "done", report);
        peaks.extend(engines.iter().map(|&engine| results.of(engine).map(|result| result.peak_mib)));
        let cell =
            |engine| results.of(engine).map(|result| format!("{:.1} MiB, {:.2} s", result.peak_mib, result.seconds));
        rows.push(row(&[&contest.name], &engines, |engine| cell(engine).unwrap_or_default()));
    }
    report
        .paragraph(&format!("Peak resident memory and CPU time, while making about {} MiB of garbage:", rounds >> 10));
    report.table(&rows);

    let peak = peaks.into_iter().collect::<Option<Vec<_>>>().and_then(|peaks| peaks.into_iter().reduce(f64::max));
    let growth = options.wants_program("live").then(|| collection_growth(options, folder, report)).flatten();
    report.targets(&[
        ("peak resident MiB, worst program", peak, AtMost(64.0)),
        ("collection time with ten times the live data", growth, AtMost(13.0)),
    ]);
    Ok(())
}

fn collection_growth(options: &Options, folder: &Path, report: &mut Report) -> Option<f64> {
    let contest = Contest::new(&own_files("support").join("live.pl"), &[Source], folder, report);
    let built = contest.built(Source)?;
    let sizes = [1, 3, 10].map(|factor| factor * options.scaled(LIVE_ITEMS));
    let times = sizes.map(|size| report.unless_failed("live", Source, collection_time(built, size, options.runs)));
    let mut rows = vec![vec!["Live list items".to_owned(), "Twenty collections, ms".to_owned()]];
    rows.extend(sizes.iter().zip(times).map(|(size, time)| vec![size.to_string(), figure(time, 0)]));
    report.table(&rows);
    Some(times[2]? / times[0].filter(|&time| time > 0.0)?)
}

fn collection_time(built: &Built, size: u64, runs: u32) -> Result<f64> {
    Ok(median((0..runs).map(|_| Ok(built.run(size)?.stdout.trim().parse()?)).collect::<Result<_>>()?))
}
