//! Runs one program on several engines in turn, and takes medians.

use std::path::Path;
use std::process::Command;
use std::time::Duration;

use wam_testsuite::process::{self, Finished};

use crate::Result;
use crate::engine::{Built, Engine, program_name};
use crate::report::Report;

const TIME_LIMIT: Duration = Duration::from_secs(300);

/// The medians of one program's runs on one engine.
pub struct Measurement {
    pub seconds: f64,
    pub wall_seconds: f64,
    pub peak_mib: f64,
    /// What every run printed, without the lines that give a time.
    pub answer: String,
}

pub fn once(command: &mut Command) -> Result<Finished> {
    // A child's peak memory starts from this process's own, so that is reset first, where Linux allows it.
    _ = std::fs::write("/proc/self/clear_refs", "5");
    let finished = process::run(command, "", TIME_LIMIT)?;
    if finished.status.success() {
        return Ok(finished);
    }
    Err(format!("{}: {}{}", finished.status, finished.stdout, finished.stderr).into())
}

/// One program, built for each engine. An engine that fails drops out, and the report says why.
pub struct Contest {
    pub name: String,
    entrants: Vec<(Engine, Built)>,
}

impl Contest {
    pub fn new(source: &Path, engines: &[Engine], folder: &Path, report: &mut Report) -> Self {
        let name = program_name(source);
        eprintln!("measuring {name}");
        let build =
            |&engine: &Engine| Some((engine, report.unless_failed(&name, engine, engine.build(source, folder))?));
        Contest { entrants: engines.iter().filter_map(build).collect(), name }
    }

    pub fn built(&self, engine: Engine) -> Option<&Built> {
        self.entrants.iter().find(|(entrant, _)| *entrant == engine).map(|(_, built)| built)
    }

    /// The runs are interleaved, so that a change in the machine's load falls on every engine alike.
    pub fn measure(&self, count: u64, runs: u32, report: &mut Report) -> Results {
        let mut samples: Vec<_> = self.entrants.iter().map(|(engine, built)| (*engine, built, Vec::new())).collect();
        for _ in 0..runs {
            samples.retain_mut(|(engine, built, runs)| {
                report.unless_failed(&self.name, *engine, built.run(count)).map(|run| runs.push(run)).is_some()
            });
        }
        let summary = |(engine, _, runs): (Engine, _, Vec<Finished>)| {
            Some((engine, report.unless_failed(&self.name, engine, summarise(&runs))?))
        };
        Results(samples.into_iter().filter_map(summary).collect())
    }
}

pub struct Results(Vec<(Engine, Measurement)>);

impl Results {
    pub fn of(&self, engine: Engine) -> Option<&Measurement> {
        self.0.iter().find(|(entrant, _)| *entrant == engine).map(|(_, measurement)| measurement)
    }

    /// Drops, as failed, each engine that did not print `expected`.
    pub fn require_answer(&mut self, name: &str, expected: &str, report: &mut Report) {
        self.0.retain(|(engine, Measurement { answer, .. })| {
            let verdict =
                if answer == expected { Ok(()) } else { Err(format!("printed {answer:?}, not {expected:?}").into()) };
            report.unless_failed(name, *engine, verdict).is_some()
        });
    }
}

pub fn summarise(runs: &[Finished]) -> Result<Measurement> {
    let answer =
        |run: &Finished| run.stdout.lines().filter(|line| !line.contains(" msec")).collect::<Vec<_>>().join("\n");
    if runs.iter().any(|run| answer(run) != answer(&runs[0])) {
        return Err("its answer changes from run to run".into());
    }
    let of = |figure: fn(&Finished) -> f64| median(runs.iter().map(figure).collect());
    Ok(Measurement {
        seconds: of(|run| run.cpu.as_secs_f64()),
        wall_seconds: of(|run| run.wall.as_secs_f64()),
        peak_mib: of(|run| run.peak_bytes as f64 / f64::from(1 << 20)),
        answer: answer(&runs[0]),
    })
}

pub fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    (values[(values.len() - 1) / 2] + values[values.len() / 2]) / 2.0
}
