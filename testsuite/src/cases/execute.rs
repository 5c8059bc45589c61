//! Runs a case's steps in a fresh folder, in each of the VM's modes.

use std::fmt::Write;
use std::path::Path;
use std::process::Command;
use std::time::Duration;
use std::{env, fs, io};

use super::{Case, Step};
use crate::{peers, process, tools};

/// Only a hang takes this long.
const TIME_LIMIT: Duration = Duration::from_secs(180);
/// How much of an output a failure shows.
const SHOWN: usize = 4000;

const NO_JIT: &str = "WAM_NO_JIT";
const COLLECT_ALWAYS: &str = "WAM_COLLECT_ALWAYS";

/// Each mode's name, and the variables that select it.
const MODES: [(&str, &[&str]); 4] = [
    ("default", &[]),
    ("no-jit", &[NO_JIT]),
    ("collect", &[COLLECT_ALWAYS]),
    ("no-jit-collect", &[NO_JIT, COLLECT_ALWAYS]),
];

/// The modes that `WAM_TEST_MODES` names, or all of them.
pub fn chosen_modes() -> impl Iterator<Item = &'static (&'static str, &'static [&'static str])> {
    let chosen = env::var("WAM_TEST_MODES").ok();
    MODES.iter().filter(move |(name, _)| chosen.as_ref().is_none_or(|chosen| chosen.split(',').any(|one| one == *name)))
}

pub fn case(case: &Case) -> Result<(), String> {
    let failures = failures(case).map_err(|error| format!("cannot run the case: {error}"))?;
    if failures.is_empty() { Ok(()) } else { Err(failures.join("\n")) }
}

fn failures(case: &Case) -> io::Result<Vec<String>> {
    let scratch = tempfile::tempdir()?;
    let folder = scratch.path().join("case");
    fs::create_dir(&folder)?;
    for (name, text) in &case.files {
        let path = folder.join(name);
        fs::create_dir_all(path.parent().unwrap_or(&folder))?;
        fs::write(path, text)?;
    }
    let mut failures = Vec::new();
    for step in &case.steps {
        failures.extend(in_every_mode(case, step, &folder)?);
        // What follows a broken build can only repeat the news.
        if !failures.is_empty() && !step.runs_program {
            break;
        }
    }
    Ok(failures)
}

/// Every mode starts from the same files, so all but the first run in a copy of the folder.
fn in_every_mode(case: &Case, step: &Step, folder: &Path) -> io::Result<Option<String>> {
    let mut modes = chosen_modes().filter(|(_, variables)| {
        step.runs_program && !(case.too_big_to_collect && variables.contains(&COLLECT_ALWAYS))
    });
    let first = modes.next().unwrap_or(&MODES[0]);
    let copies = modes.map(|mode| Ok((mode, copy_of(folder)?))).collect::<io::Result<Vec<_>>>()?;
    let runs = [(first, folder)].into_iter().chain(copies.iter().map(|(mode, copy)| (*mode, copy.path())));
    runs.map(|(mode, folder)| once(case, step, mode, folder)).find_map(Result::transpose).transpose()
}

fn copy_of(folder: &Path) -> io::Result<tempfile::TempDir> {
    let copy = tempfile::tempdir()?;
    if fs::read_dir(folder)?.next().is_some()
        && !Command::new("cp").arg("-RPp").arg(folder.join(".")).arg(copy.path()).status()?.success()
    {
        return Err(io::Error::other("cp failed"));
    }
    Ok(copy)
}

fn once(case: &Case, step: &Step, (mode, variables): &(&str, &[&str]), folder: &Path) -> io::Result<Option<String>> {
    let mut shell = Command::new("sh");
    shell.args(["-ec", &step.run]).current_dir(folder);
    for inherited in [NO_JIT, COLLECT_ALWAYS, "NO_COLOR", "CLICOLOR_FORCE", "MAKEFLAGS", "MAKELEVEL"] {
        shell.env_remove(inherited);
    }
    shell.env("PATH", tools::search_path()).env("ROOT", tools::root()).env("HOME", folder).env("LC_ALL", "C");
    shell.envs(peers::find(peers::EXAMPLES_PL).map(|path| ("EXAMPLES_PL", path)));
    shell.envs(variables.iter().map(|name| (name, "1"))).envs(case.variables.iter().cloned());

    let finished = process::run(&mut shell, &step.stdin, TIME_LIMIT)?;
    let faults = step.expect.faults(&finished);
    if faults.is_empty() {
        return Ok(None);
    }
    let mut report = format!("$ {}\nin mode {mode}, {}\n", step.run.trim_end(), faults.join("\n").trim_end());
    for (name, text) in [("stdout", &finished.stdout), ("stderr", &finished.stderr)] {
        if !text.is_empty() {
            let _ = writeln!(report, "--- {name} was:\n{}", text[..text.floor_char_boundary(SHOWN)].trim_end());
        }
    }
    Ok(Some(report))
}
