//! Native code, the interpreter and unoptimised execution agree on random assembly: answers, order, output and errors.
//!
//! `WAM_SEEDS=1000..5000` tries other programs than the usual ones.

use std::fs;

use libtest_mimic::{Arguments, Failed, Trial};
use wam_testsuite::random::{self, assembly};

const PROGRAMS_PER_PROCESS: usize = 50;
const BUILD: &str =
    "wam build driver.pl program.wam -o program.wx 2>build.log || { grep -A6 error build.log >&2; exit 1; }";
const RUN: &str = "wam-vm program.wx --memory 4M -g run_queries";

/// The first is the oracle.
const EXECUTORS: &[&str] = &[
    "WAM_LITERAL=1",
    "WAM_NO_OPTIMISE=1 WAM_NO_JIT=1",
    "WAM_NO_OPTIMISE=1",
    "WAM_NO_JIT=1",
    "",
    "WAM_COLLECT_ALWAYS=1",
];

fn compare(seeds: &[u64]) -> Result<(), Failed> {
    let (text, queries): (String, String) = seeds.iter().map(|&seed| assembly::program(seed)).unzip();
    let folder = tempfile::tempdir()?;
    fs::write(folder.path().join("driver.pl"), format!("{}{queries}", random::ASSEMBLY_DRIVER))?;
    fs::write(folder.path().join("program.wam"), format!(".registers A1=X1\n{text}"))?;
    random::transcript(BUILD, folder.path())?;
    let expected = random::transcript(&format!("{} {RUN}", EXECUTORS[0]), folder.path())?;
    assert_eq!(expected.len(), queries.lines().count(), "every query is answered");
    for executor in &EXECUTORS[1..] {
        let actual = random::transcript(&format!("{executor} {RUN}"), folder.path())?;
        if let Some((wanted, found)) = expected.iter().zip(&actual).find(|(wanted, found)| wanted != found) {
            let program = assembly::program(random::seed_of(wanted)?).0;
            return Err(format!("{program}\nwith `{executor}`\nexpected: {wanted}\nfound:    {found}").into());
        }
        assert_eq!(actual.len(), expected.len());
    }
    Ok(())
}

fn main() {
    let seeds = random::seeds(0..100).expect("WAM_SEEDS must be a range such as 0..100");
    let trials = seeds
        .chunks(PROGRAMS_PER_PROCESS)
        .map(<[u64]>::to_vec)
        .map(|batch| Trial::test(format!("executors agree from seed {}", batch[0]), move || compare(&batch)));
    libtest_mimic::run(&Arguments::from_args(), trials.collect()).exit();
}
