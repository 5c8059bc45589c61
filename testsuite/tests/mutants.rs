//! Seeded mutants, and calls of the system's predicates. A child process runs them, so that a crash can be reported.
//!
//! `WAM_SEEDS=0..500` tries those mutants of every program, where the usual run tries a few of those in `seeds/`.

use std::collections::BTreeMap;
use std::env;
use std::process::Command;
use std::sync::Mutex;
use std::time::Duration;

use libtest_mimic::{Arguments, Failed, Trial};
use wam_object::instr::Opcode;
use wam_testsuite::mutants::{Seed, seeds, system};
use wam_testsuite::{process, random};

/// In a child process: the name of the trial whose `WAM_SEEDS` it runs.
const CHILD: &str = "WAM_MUTANTS_OF";
const SYSTEM: &str = "system predicates take any terms";
const USUAL_MUTANTS: u64 = 24;
const BATCH: usize = 100;
const BATCH_CPU_SECONDS: u32 = 30;
const MOST_RESIDENT_BYTES: u64 = 256 << 20;

/// By machine and stage.
static COUNTS: Mutex<BTreeMap<String, usize>> = Mutex::new(BTreeMap::new());

fn choices(name: &str, number: u64) -> Vec<u8> {
    let mut dice = random::Dice::new(name.bytes().fold(number, |hash, byte| hash.rotate_left(7) ^ u64::from(byte)));
    (0..1024).map(|_| dice.below(256) as u8).collect()
}

/// Prints a line for each number that it gets through.
fn child(name: &str, numbers: &[u64]) {
    for &number in numbers {
        let choices = choices(name, number);
        if name == SYSTEM {
            system::call(&system::queries(number, &choices), choices[0] < 128);
            println!("rounds of system predicates");
        } else if let Some(mutant) = seed(name).and_then(|seed| seed.mutant(&choices)) {
            println!("{} {:?}", mutant.machine(), mutant.run());
        }
    }
}

fn seed(name: &str) -> Option<&'static Seed> {
    seeds().iter().find(|seed| seed.name == name)
}

fn survives(name: &str, mut numbers: &[u64]) -> Result<(), Failed> {
    let mut faults = String::new();
    while let Some(&first) = numbers.first() {
        let count = numbers.len().min(BATCH);
        let mut command = Command::new("sh");
        command.args(["-c", &format!("ulimit -t {BATCH_CPU_SECONDS}; exec \"$0\"")]).arg(env::current_exe()?);
        command.env(CHILD, name).env("WAM_SEEDS", format!("{first}..{}", first + count as u64));
        let finished = process::run(&mut command, "", Duration::from_secs(600))?;
        finished.stdout.lines().for_each(|line| *COUNTS.lock().unwrap().entry(line.into()).or_default() += 1);
        let done = if finished.status.success() { count } else { finished.stdout.lines().count() };
        if let Some(&number) = numbers[..count].get(done) {
            let mutant = seed(name).and_then(|seed| seed.mutant(&choices(name, number)));
            let (program, report) = (mutant.map(|it| it.to_string()).unwrap_or_default(), &finished.stderr);
            let report = &report[report.rfind("?- try").unwrap_or(0)..];
            faults += &format!("mutant {number}: {}\n{program}{report}\n", finished.status);
        } else if finished.peak_bytes > MOST_RESIDENT_BYTES {
            faults += &format!("the mutants from {first} took {} bytes\n", finished.peak_bytes);
        }
        numbers = &numbers[count.min(done + 1)..];
    }
    if faults.is_empty() { Ok(()) } else { Err(faults.into()) }
}

fn is_usual(seed: &Seed) -> bool {
    seed.name.starts_with("seeds/") || (seed.name.starts_with("random/") && seed.name.ends_with("/0"))
}

fn seeds_hold_every_instruction() -> Result<(), Failed> {
    let held: Vec<Opcode> = seeds().iter().filter(|seed| is_usual(seed)).flat_map(Seed::opcodes).collect();
    let missing: Vec<_> = Opcode::ALL.iter().filter(|opcode| !held.contains(opcode)).collect();
    if missing.is_empty() { Ok(()) } else { Err(format!("no seed holds {missing:?}").into()) }
}

fn main() {
    let numbers = |usual| random::seeds(0..usual).expect("WAM_SEEDS must be a range such as 0..100");
    if let Ok(name) = env::var(CHILD) {
        return child(&name, &numbers(0));
    }
    let is_hunt = env::var_os("WAM_SEEDS").is_some();
    let names = seeds().iter().filter(|seed| is_hunt || is_usual(seed)).map(|seed| (&*seed.name, USUAL_MUTANTS));
    let trial = |(name, usual)| Trial::test(name, move || survives(name, &numbers(usual)));
    let coverage = Trial::test("the seeds hold every instruction", seeds_hold_every_instruction);
    let trials = names.chain([(SYSTEM, system::rounds())]).map(trial).chain([coverage]);
    let conclusion = libtest_mimic::run(&Arguments::from_args(), trials.collect());
    COUNTS.lock().unwrap().iter().for_each(|(kind, count)| println!("{count:8} {kind}"));
    conclusion.exit();
}
