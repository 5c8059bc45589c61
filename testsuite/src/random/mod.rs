//! Seeded random programs, and reading what they print.

pub mod assembly;
pub mod clauses;
pub mod gcla;

use crate::{process, tools};
use libtest_mimic::Failed;
use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};
use std::ops::Range;
use std::path::Path;
use std::process::Command;
use std::time::Duration;

/// Runs queries and prints what they do. Random clauses also call its `note/1` and `among/2`.
pub const DRIVER: &str = include_str!("driver.pl");
/// The same for random assembly.
pub const ASSEMBLY_DRIVER: &str = include_str!("assembly_driver.pl");

const TIME_LIMIT: Duration = Duration::from_secs(300);

pub struct Dice(TestRng);

impl Dice {
    pub fn new(seed: u64) -> Dice {
        Dice(TestRng::from_seed(RngAlgorithm::ChaCha, &seed.to_le_bytes().repeat(4)))
    }

    pub fn below(&mut self, limit: usize) -> usize {
        self.0.next_u32() as usize % limit
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }
}

/// The seeds that `WAM_SEEDS` names, or else the `usual` ones.
pub fn seeds(usual: Range<u64>) -> Result<Vec<u64>, Failed> {
    let Ok(range) = std::env::var("WAM_SEEDS") else { return Ok(usual.collect()) };
    let (start, end) = range.split_once("..").ok_or("WAM_SEEDS must be a range such as 0..100")?;
    Ok((start.parse()?..end.parse()?).collect())
}

/// Runs a script, and returns the line that a driver prints for each query.
pub fn transcript(script: &str, folder: &Path) -> Result<Vec<String>, Failed> {
    let mut shell = Command::new("sh");
    shell.args(["-c", script]).current_dir(folder).env("PATH", tools::search_path());
    let finished = process::run(&mut shell, "", TIME_LIMIT)?;
    let lines: Vec<_> = finished.stdout.lines().filter(|line| line.starts_with("?- ")).map(String::from).collect();
    if !finished.status.success() {
        return Err(format!("`{script}`: {}, after {:?}\n{}", finished.status, lines.last(), finished.stderr).into());
    }
    Ok(lines)
}

/// The seed of the program that a line of a transcript is about.
pub fn seed_of(line: &str) -> Result<u64, Failed> {
    Ok(line.split(' ').nth(1).ok_or("no seed")?.parse()?)
}
