//! The section on the GAM: pure Prolog must keep most of its speed there, and loops must need no memory.

use std::fs;
use std::path::Path;

use wam_testsuite::process::Finished;
use wam_testsuite::tools;

use crate::engine::Engine::Interpreter;
use crate::engine::program_name;
use crate::measure::{Measurement, once, summarise};
use crate::report::Bound::{AtLeast, AtMost};
use crate::report::{Report, figure};
use crate::{Options, Result, own_programs};

const REPEATS: f64 = 500.0;
/// The interpreter of GAM instructions does this many times fewer.
const FEWER_UNDER_ASSUMPTION: u64 = 10;
/// The program whose memory is measured in one long run, and that run's rounds.
const LOOP: (&str, f64) = ("loop", 1e7);

/// What each program is compiled as. The last makes an assumption that it never uses.
const FILES: [&str; 3] = ["main.pl", "main.gcla", "assuming.gcla"];
const DRIVER: &str = "repeated(Count, Last) :- findall(R, (between(1, Count, _), once(result(R))), [Last|_]).\n";

pub fn run(options: &Options, folder: &Path, report: &mut Report) -> Result<()> {
    report.paragraph("## The GAM");
    let titles = ["Program", "WAM, ms", "GAM, ms", "GAM's speed", "With an assumption, speed"];
    let (mut rows, mut speeds, mut peak) = (vec![titles.map(str::to_owned).to_vec()], Vec::new(), None);
    for source in own_programs("gam")?.iter().filter(|source| options.wants_program(&program_name(source))) {
        let name = program_name(source);
        let folder = folder.join("gam").join(&name);
        let results = report.unless_failed(&name, Interpreter, measure(source, options, &folder));
        let [wam, gam, assuming] = [0, 1, 2].map(|way| results.as_ref().map(|results| results[way].seconds));
        let speed = |seconds: Option<f64>| Some(wam? / seconds?);
        let [wam_time, gam_time] = [wam, gam].map(|seconds| figure(seconds.map(|seconds| seconds * 1000.0), 0));
        let assuming = speed(assuming.map(|seconds| seconds * FEWER_UNDER_ASSUMPTION as f64));
        speeds.push(speed(gam));
        if name == LOOP.0 {
            let long = query(&folder, "main.gcla", &format!("loop({}, [])", options.scaled(LOOP.1)));
            peak = report.unless_failed(&name, Interpreter, long.and_then(|run| summarise(&[run])));
        }
        rows.push(vec![name, wam_time, gam_time, figure(speed(gam), 2), figure(assuming, 2)]);
    }
    report.paragraph("The same text as Prolog and as GCLA, both with `--no-jit`. Speeds are relative to the WAM's:");
    report.table(&rows);
    let worst = speeds.into_iter().collect::<Option<Vec<_>>>().and_then(|speeds| speeds.into_iter().reduce(f64::min));
    report.targets(&[
        ("pure Prolog on the GAM over the WAM interpreter, worst program", worst, AtLeast(0.67)),
        ("peak resident MiB of a long loop on the GAM", peak.map(|result| result.peak_mib), AtMost(64.0)),
    ]);
    Ok(())
}

/// One measurement for each of the `FILES`, from interleaved runs.
fn measure(source: &Path, options: &Options, folder: &Path) -> Result<Vec<Measurement>> {
    fs::create_dir_all(folder)?;
    fs::write(folder.join("driver.pl"), DRIVER)?;
    let text = fs::read_to_string(source)?;
    // The driver is Prolog, which passes on no assumptions, so the program must make its own.
    let assuming = text.replacen("result(", "assumed(", 1) + "result(R) :- axiom(unused) -> assumed(R).\n";
    for (file, text) in FILES.into_iter().zip([&text, &text, &assuming]) {
        fs::write(folder.join(file), text)?;
        once(tools::command("wam").args(["build", file, "driver.pl", "-o", &image(file)]).current_dir(folder))?;
    }
    let fewer = options.scaled(REPEATS / FEWER_UNDER_ASSUMPTION as f64);
    let counts = [fewer * FEWER_UNDER_ASSUMPTION, fewer * FEWER_UNDER_ASSUMPTION, fewer];
    let mut runs = FILES.map(|_| Vec::new());
    for _ in 0..options.runs {
        for ((file, count), runs) in FILES.into_iter().zip(counts).zip(&mut runs) {
            runs.push(query(folder, file, &format!("repeated({count}, Result)"))?);
        }
    }
    let results = runs.iter().map(|runs| summarise(runs)).collect::<Result<Vec<_>>>()?;
    let agree = results.iter().all(|result| result.answer == results[0].answer);
    if agree { Ok(results) } else { Err("the GAM's answer is not the WAM's".into()) }
}

fn image(file: &str) -> String {
    format!("{file}.wx")
}

fn query(folder: &Path, file: &str, goal: &str) -> Result<Finished> {
    once(tools::command("wam-vm").args(["--no-jit", &image(file), "-q", goal]).current_dir(folder))
}
