//! Seeded random programs give the same answers, in the same order and with the same errors, as in GNU Prolog.
//!
//! `WAM_SEEDS=1000..5000` tries other programs than the usual ones.

use std::ops::Range;
use std::path::Path;
use std::process::Command;
use std::time::Duration;
use std::{env, fs};

use libtest_mimic::{Arguments, Failed};
use wam_testsuite::random::{self, CutsInConditions};
use wam_testsuite::{peers, process, tools};

const USUAL_SEEDS: Range<u64> = 0..100;
const PROGRAMS_PER_PROCESS: usize = 100;
const TIME_LIMIT: Duration = Duration::from_secs(300);

/// GNU Prolog interprets the clauses, so that no fault of its compiler gets into the expected answers.
const ORACLE: &str = "gprolog --init-goal \"consult(driver), assert_file('program.pl'), run_queries, halt\"";

/// The ways for a program to reach the VM.
const ROUTES: &[(&str, CutsInConditions, &str)] = &[
    ("wam-cc", CutsInConditions::Allowed, "wam run driver.pl program.pl -g run_queries"),
    ("pl2wam", CutsInConditions::Avoided, "pl2wam program.pl >&2 && wam run driver.pl program.wam -g run_queries"),
    ("assert", CutsInConditions::Allowed, "wam run driver.pl -g \"assert_file('program.pl'), run_queries\""),
];

/// One line for each query.
fn transcript(script: &str, folder: &Path) -> Result<Vec<String>, Failed> {
    let mut shell = Command::new("sh");
    shell.args(["-c", script]).current_dir(folder).env("PATH", tools::search_path());
    let finished = process::run(&mut shell, "", TIME_LIMIT)?;
    let lines: Vec<_> = finished.stdout.lines().filter(|line| line.starts_with("?- ")).map(String::from).collect();
    if !finished.status.success() {
        return Err(format!("`{script}`: {}, after {:?}\n{}", finished.status, lines.last(), finished.stderr).into());
    }
    Ok(lines)
}

fn compare(seeds: &[u64], cuts: CutsInConditions, script: &str) -> Result<(), Failed> {
    let (clauses, queries): (String, String) = seeds.iter().map(|&seed| random::program(seed, cuts)).unzip();
    let folder = tempfile::tempdir()?;
    fs::write(folder.path().join("driver.pl"), format!("{}{queries}", random::DRIVER))?;
    fs::write(folder.path().join("program.pl"), clauses)?;
    let expected = transcript(ORACLE, folder.path())?;
    assert_eq!(expected.len(), queries.lines().count(), "GNU Prolog answers every query");
    for option in ["", "--no-jit"] {
        let actual = transcript(&format!("{script} {option}"), folder.path())?;
        if let Some((theirs, ours)) = expected.iter().zip(&actual).find(|(theirs, ours)| theirs != ours) {
            let seed = theirs.split(' ').nth(1).ok_or("no seed")?.parse()?;
            let program = random::program(seed, cuts).0;
            return Err(format!("{script} {option}\n{program}GNU:  {theirs}\nours: {ours}").into());
        }
        assert_eq!(actual.len(), expected.len());
    }
    Ok(())
}

fn seeds() -> Result<Vec<u64>, Failed> {
    let Ok(range) = env::var("WAM_SEEDS") else { return Ok(USUAL_SEEDS.collect()) };
    let (start, end) = range.split_once("..").ok_or("WAM_SEEDS must be a range such as 0..100")?;
    Ok((start.parse()?..end.parse()?).collect())
}

fn main() {
    let trials = ROUTES.iter().map(|&(name, cuts, script)| {
        peers::trial(format!("random programs by way of {name}"), &["gprolog", "pl2wam"], move || {
            seeds()?.chunks(PROGRAMS_PER_PROCESS).try_for_each(|batch| compare(batch, cuts, script))
        })
    });
    libtest_mimic::run(&Arguments::from_args(), trials.collect()).exit();
}
