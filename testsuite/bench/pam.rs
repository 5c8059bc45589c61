//! The section on the PAM: agents take linear time and leave nothing behind, and determinate code keeps up.

use wam_testsuite::tools;

use crate::engine::Engine::Interpreter;
use crate::measure::{Measurement, once, summarise};
use crate::report::Bound::AtMost;
use crate::report::{Report, figure};
use crate::{Options, Result, own_files};

/// How much larger the second run of each kind of agent is than the first.
const GROWTH: u64 = 4;

fn measure(file: &str, query: &str, answer: &str, options: &Options, report: &mut Report) -> Option<Measurement> {
    let run = || once(tools::command("wam").args(["run", "--no-jit", file, "-q", query]).current_dir(own_files("pam")));
    let result = (0..options.runs).map(|_| run()).collect::<Result<Vec<_>>>().and_then(|runs| summarise(&runs));
    let checked = result.and_then(|result| match result.answer.trim() {
        given if given == answer => Ok(result),
        given => Err(format!("it answers `{given}`, not `{answer}`").into()),
    });
    report.unless_failed(query, Interpreter, checked)
}

fn ratio(over: &Option<Measurement>, under: &Option<Measurement>) -> Option<f64> {
    Some(over.as_ref()?.seconds / under.as_ref()?.seconds)
}

fn seconds(result: &Option<Measurement>) -> String {
    figure(result.as_ref().map(|result| result.seconds), 2)
}

/// What is measured, its smaller count, and for a count the query and its answer.
type Agents = (&'static str, f64, fn(u64) -> [String; 2]);

const AGENTS: [Agents; 3] = [
    ("elements of a stream", 1e6, |n| [format!("stream({n}, S)"), format!("S = {}", n * (n + 1) / 2)]),
    ("agents suspended at once", 1e5, |n| [format!("sleepers({n}, S)"), format!("S = {n}")]),
    ("servers that start and finish", 2.5e5, |n| [format!("spawn({n}, _)"), "true".into()]),
];

pub fn run(options: &Options, report: &mut Report) {
    report.paragraph("## The PAM");
    let mut rows = vec![["Agents", "Count", "CPU s", "Peak MiB"].map(String::from).to_vec()];
    let [stream, sleepers, servers] = AGENTS.map(|(name, count, task)| {
        [1, GROWTH].map(|factor| {
            let count = factor * options.scaled(count);
            let [query, answer] = task(count);
            let result = measure("agents.pam", &query, &answer, options, report);
            let peak = figure(result.as_ref().map(|result| result.peak_mib), 1);
            rows.push(vec![name.into(), count.to_string(), seconds(&result), peak]);
            result
        })
    });
    report.table(&rows);

    let mut rows = vec![["Determinate code", "PAM, s", "WAM interpreter, s"].map(String::from).to_vec()];
    let tasks = [(format!("reverse({}, X)", options.scaled(1e4)), "X = 100"), ("tak(30, 20, 10, X)".into(), "X = 11")];
    let [lists, arithmetic] = tasks.map(|(query, answer)| {
        let [pam, wam] =
            ["determinate.pam", "determinate.pl"].map(|file| measure(file, &query, answer, options, report));
        rows.push(vec![format!("`{query}`"), seconds(&pam), seconds(&wam)]);
        ratio(&pam, &wam)
    });
    report.table(&rows);
    let linear = AtMost(1.5 * GROWTH as f64);
    report.targets(&[
        ("time of a stream four times as long", ratio(&stream[1], &stream[0]), linear),
        ("time of four times the suspended agents", ratio(&sleepers[1], &sleepers[0]), linear),
        ("peak resident MiB of the finished servers", servers[1].as_ref().map(|result| result.peak_mib), AtMost(64.0)),
        ("list code, against the WAM interpreter", lists, AtMost(3.0)),
        ("arithmetic, against the WAM interpreter", arithmetic, AtMost(3.0)),
    ]);
}
