//! Seeded random programs give the same answers, in the same order and with the same errors, as in GNU Prolog.
//!
//! `WAM_SEEDS=1000..5000` tries other programs than the usual ones.

use std::fs;
use std::ops::Range;

use libtest_mimic::{Arguments, Failed};
use wam_testsuite::peers;
use wam_testsuite::random::clauses::{self, CutsInConditions};
use wam_testsuite::random::{self, transcript};

const USUAL_SEEDS: Range<u64> = 0..100;
const PROGRAMS_PER_PROCESS: usize = 100;

/// GNU Prolog interprets the clauses, so that no fault of its compiler gets into the expected answers.
const ORACLE: &str = "gprolog --init-goal \"consult(driver), assert_file('program.pl'), run_queries, halt\"";

/// The ways for a program to reach the VM.
const ROUTES: &[(&str, CutsInConditions, &str)] = &[
    ("wam-cc", CutsInConditions::Allowed, "wam run driver.pl program.pl -g run_queries"),
    ("pl2wam", CutsInConditions::Avoided, "pl2wam program.pl >&2 && wam run driver.pl program.wam -g run_queries"),
    ("assert", CutsInConditions::Allowed, "wam run driver.pl -g \"assert_file('program.pl'), run_queries\""),
];

fn compare(seeds: &[u64], cuts: CutsInConditions, script: &str) -> Result<(), Failed> {
    let (clauses, queries): (String, String) = seeds.iter().map(|&seed| clauses::program(seed, cuts)).unzip();
    let folder = tempfile::tempdir()?;
    fs::write(folder.path().join("driver.pl"), format!("{}{queries}", random::DRIVER))?;
    fs::write(folder.path().join("program.pl"), clauses)?;
    let expected = transcript(ORACLE, folder.path())?;
    assert_eq!(expected.len(), queries.lines().count(), "GNU Prolog answers every query");
    for option in ["", "--no-jit"] {
        let actual = transcript(&format!("{script} {option}"), folder.path())?;
        if let Some((theirs, ours)) = expected.iter().zip(&actual).find(|(theirs, ours)| theirs != ours) {
            let seed = random::seed_of(theirs)?;
            let program = clauses::program(seed, cuts).0;
            return Err(format!("{script} {option}\n{program}GNU:  {theirs}\nours: {ours}").into());
        }
        assert_eq!(actual.len(), expected.len());
    }
    Ok(())
}

fn main() {
    let trials = ROUTES.iter().map(|&(name, cuts, script)| {
        peers::trial(format!("random programs by way of {name}"), &["gprolog", "pl2wam"], move || {
            random::seeds(USUAL_SEEDS)?.chunks(PROGRAMS_PER_PROCESS).try_for_each(|batch| compare(batch, cuts, script))
        })
    });
    libtest_mimic::run(&Arguments::from_args(), trials.collect()).exit();
}
