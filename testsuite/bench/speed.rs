//! The sections that compare speed with gplc's.

use std::fs;
use std::path::{Path, PathBuf};

use clap::ValueEnum;
use wam_testsuite::peers;

use crate::engine::Engine::{self, Gplc, Interpreter, Native, Source, Swipl};
use crate::engine::{Built, program_name};
use crate::measure::{Contest, Results};
use crate::report::Bound::AtLeast;
use crate::report::{Report, figure, header, row};
use crate::{Options, Result, chart, own_programs};

/// How long gplc should take for a program, in seconds.
const RUN_TIME: f64 = 0.4;

pub fn classic(options: &Options, folder: &Path, report: &mut Report) -> Result<()> {
    report.paragraph("## Classic programs");
    let Some(examples) = peers::find(peers::EXAMPLES_PL) else {
        report.paragraph("Not measured: GNU Prolog's `ExamplesPl` folder is not installed.");
        return Ok(());
    };
    let list = fs::read_to_string(examples.join("PROGS"))?;
    let names = list.split_whitespace().filter(|name| !name.starts_with('#'));
    let table =
        Table::measure(names.map(|name| examples.join(format!("{name}.pl"))).collect(), options, folder, report);
    table.show("classic", report)?;
    report.targets(&[
        ("native over gplc, geometric mean", table.mean(Native, Gplc), AtLeast(4.0)),
        ("native over gplc, worst program", table.worst(Native, &[Gplc]), AtLeast(1.0)),
        ("interpreter over gplc, geometric mean", table.mean(Interpreter, Gplc), AtLeast(1.5)),
        ("wam-cc's code over pl2wam's, geometric mean", table.mean(Source, Native), AtLeast(1.0)),
    ]);
    Ok(())
}

pub fn varied(options: &Options, folder: &Path, report: &mut Report) -> Result<()> {
    report.paragraph("## Programs of other kinds");
    let table = Table::measure(own_programs("varied")?, options, folder, report);
    table.show("varied", report)?;
    report.targets(&[
        ("native over gplc, geometric mean", table.mean(Native, Gplc), AtLeast(3.0)),
        ("source over gplc, geometric mean", table.mean(Source, Gplc), AtLeast(3.0)),
        ("native over the faster peer, worst program", table.worst(Native, &[Gplc, Swipl]), AtLeast(1.0)),
        ("source over the faster peer, worst program", table.worst(Source, &[Gplc, Swipl]), AtLeast(1.0)),
    ]);
    Ok(())
}

struct Table {
    engines: Vec<Engine>,
    rows: Vec<Row>,
}

struct Row {
    name: String,
    count: u64,
    results: Results,
}

impl Row {
    /// How many times as fast as `baseline` the `engine` is.
    fn speed(&self, engine: Engine, baseline: Engine) -> Option<f64> {
        Some(self.results.of(baseline)?.seconds / self.results.of(engine)?.seconds)
    }

    fn time_and_speed(&self, engine: Engine) -> String {
        let time = figure(self.results.of(engine).map(|result| result.seconds * 1000.0), 0);
        let speed = self.speed(engine, Gplc).filter(|_| engine != Gplc);
        time + &speed.map(|speed| format!(" ({speed:.2}x)")).unwrap_or_default()
    }
}

impl Table {
    fn measure(sources: Vec<PathBuf>, options: &Options, folder: &Path, report: &mut Report) -> Table {
        let engines = options.engines(Engine::value_variants());
        let mut rows = Vec::new();
        for source in sources.iter().filter(|source| options.wants_program(&program_name(source))) {
            let contest = Contest::new(source, &engines, folder, report);
            let by_authority = [Gplc, Swipl, Interpreter, Native, Source];
            let Some((oracle, built)) = by_authority.into_iter().find_map(|e| Some((e, contest.built(e)?))) else {
                continue;
            };
            let count = calibrate(built, RUN_TIME * options.scale);
            let Some(count) = report.unless_failed(&contest.name, oracle, count) else { continue };
            let mut results = contest.measure(count, options.runs, report);
            if let Some(answer) = results.of(oracle).map(|result| result.answer.clone()) {
                results.require_answer(&contest.name, &answer, report);
            }
            rows.push(Row { name: contest.name, count, results });
        }
        Table { engines, rows }
    }

    /// None unless every program ran on both engines.
    fn mean(&self, engine: Engine, baseline: Engine) -> Option<f64> {
        let logarithms: f64 = self.rows.iter().map(|row| Some(row.speed(engine, baseline)?.ln())).sum::<Option<_>>()?;
        (!self.rows.is_empty()).then(|| (logarithms / self.rows.len() as f64).exp())
    }

    /// The least speed of `engine` over any of the `rivals` that took part.
    fn worst(&self, engine: Engine, rivals: &[Engine]) -> Option<f64> {
        let rivals = || rivals.iter().filter(|rival| self.engines.contains(rival));
        let speeds = self.rows.iter().flat_map(|row| rivals().map(move |&rival| row.speed(engine, rival)));
        speeds.collect::<Option<Vec<_>>>()?.into_iter().reduce(f64::min)
    }

    fn show(&self, name: &str, report: &mut Report) -> Result<()> {
        let engines = &self.engines;
        let mut times = vec![header(&["Program", "Repeats"], engines)];
        let mut memory = vec![header(&["Program"], engines)];
        for program in &self.rows {
            times.push(row(&[&program.name, &program.count.to_string()], engines, |e| program.time_and_speed(e)));
            memory.push(row(&[&program.name], engines, |e| figure(program.results.of(e).map(|r| r.peak_mib), 1)));
        }
        let mean = |engine| self.mean(engine, Gplc).map_or_else(String::new, |mean| format!("**{mean:.2}x**"));
        times.push(row(&["**Geometric mean**", ""], engines, mean));
        report.paragraph("CPU time in milliseconds, and speed relative to gplc:");
        report.table(&times);
        report.paragraph("Peak resident memory in MiB, which never reads below the few MiB of the measuring process:");
        report.table(&memory);

        if !engines.contains(&Gplc) {
            return Ok(());
        }
        let series: Vec<_> = engines.iter().copied().filter(|&engine| engine != Gplc).collect();
        let bars = |speed: &dyn Fn(Engine) -> Option<f64>| series.iter().copied().map(speed).collect();
        let mut groups: Vec<_> = self.rows.iter().map(|row| (&*row.name, bars(&|e| row.speed(e, Gplc)))).collect();
        groups.push(("geometric mean", bars(&|engine| self.mean(engine, Gplc))));
        report.chart(name, &chart::draw(&series.iter().map(|engine| engine.name()).collect::<Vec<_>>(), &groups))
    }
}

/// The repeat count at which `built` takes about `seconds`.
fn calibrate(built: &Built, seconds: f64) -> Result<u64> {
    let mut count = 1;
    loop {
        let taken = built.run(count)?.cpu.as_secs_f64();
        if taken >= seconds / 5.0 || count > 1 << 32 {
            return Ok(((count as f64 * seconds / taken).round() as u64).max(1));
        }
        count *= 4;
    }
}
