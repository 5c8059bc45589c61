//! The section on the LAM: tail calls take no space, and a key is found as fast among many as among few.

use std::fs;
use std::path::Path;

use wam_testsuite::tools;

use crate::engine::Engine::Interpreter;
use crate::measure::{Measurement, once, summarise};
use crate::report::Bound::AtMost;
use crate::report::{Report, figure};
use crate::{Options, Result};

const ROUNDS: f64 = 3e6;
const KEYS: [u64; 2] = [10, 10_000];

/// Counts down from `rounds`, and runs `body` in each round.
fn program(rounds: u64, body: &str) -> String {
    format!(
        "PUT_CONST R0, {rounds}\nCALL loop\nHALT\n\
         .clause loop\nGET_CONST R0, 0\nCUT\nPROCEED\n\
         .clause loop\nALLOCATE 0\nARITHMETIC_IS R0, R0 - 1\n{body}\nTAIL_CALL loop\n"
    )
}

fn look_ups(rounds: u64, keys: u64) -> String {
    let facts: String =
        (0..keys).map(|key| format!(".clause fact\n.key {key}\nGET_CONST R1, {key}\nPROCEED\n")).collect();
    let body = format!("ARITHMETIC_IS R1, R0 - R0 / {keys} * {keys}\nCALL find");
    program(rounds, &body) + ".clause find\nINDEXED_CALL fact, R1\n" + &facts
}

fn measure(text: &str, options: &Options, folder: &Path) -> Result<Measurement> {
    fs::create_dir_all(folder)?;
    fs::write(folder.join("main.lam"), text)?;
    once(tools::command("wam").args(["build", "main.lam", "-o", "main.wx"]).current_dir(folder))?;
    let runs = (0..options.runs).map(|_| once(tools::command("wam-vm").arg("main.wx").current_dir(folder)));
    summarise(&runs.collect::<Result<Vec<_>>>()?)
}

pub fn run(options: &Options, folder: &Path, report: &mut Report) -> Result<()> {
    report.paragraph("## The LAM");
    let rounds = options.scaled(ROUNDS);
    let programs = [
        ("tail calls".to_owned(), program(rounds, "")),
        ("calls of a Prolog built-in".to_owned(), program(rounds, "CALL integer/1")),
        (format!("look-ups among {} keys", KEYS[0]), look_ups(rounds, KEYS[0])),
        (format!("look-ups among {} keys", KEYS[1]), look_ups(rounds, KEYS[1])),
    ];
    let mut rows = vec![vec![format!("{rounds} rounds of"), "CPU s".to_owned(), "Peak MiB".to_owned()]];
    let [tail_calls, _, few, many] = programs.map(|(name, text)| {
        let result = report.unless_failed(&name, Interpreter, measure(&text, options, &folder.join("lam").join(&name)));
        let figures = result.map(|result| (result.seconds, result.peak_mib)).unzip();
        rows.push(vec![name, figure(figures.0, 2), figure(figures.1, 1)]);
        figures
    });
    report.table(&rows);
    report.targets(&[
        ("peak resident MiB of the tail calls", tail_calls.1, AtMost(64.0)),
        ("look-up time with a thousand times the keys", many.0.zip(few.0).map(|(many, few)| many / few), AtMost(2.0)),
    ]);
    Ok(())
}
