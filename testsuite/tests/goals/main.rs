//! Gives the goals in `testsuite/differential/` to GNU Prolog and to the VM, and compares what they do.

mod outcome;
mod table;

use std::fmt::Write;
use std::fs;
use std::path::Path;
use std::process::{Command, ExitCode};
use std::time::Duration;

use libtest_mimic::{Arguments, Failed, Trial};
use wam_testsuite::{cases, peers, process, tools};

use outcome::{Outcomes, outcomes};
use table::{Table, Way};

const TIME_LIMIT: Duration = Duration::from_secs(120);

/// The name of each route to an image, and its commands.
const ROUTES: [(&str, &str); 2] = [
    ("wam-cc", "wam build main.pl --allow-undefined -o main.wx"),
    ("pl2wam", "pl2wam main.pl -o main.wam && wam build main.wam --allow-undefined -o main.wx"),
];

fn main() -> ExitCode {
    let arguments = Arguments::from_args();
    if !arguments.list {
        tools::directory();
    }
    let mut trials = Vec::new();
    for entry in fs::read_dir(tools::root().join("testsuite/differential")).expect("the folder of goals") {
        let path = entry.expect("a readable folder").path();
        let name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        for (suffix, way) in [("compiled", Way::Compiled), ("called", Way::Called)] {
            let path = path.clone();
            trials.push(peers::trial(format!("{name}/{suffix}"), &["gplc", "pl2wam"], move || compare(&path, way)));
        }
        trials.push(Trial::test(format!("{name}/documented"), move || check_documented(&path)));
    }
    trials.sort_by(|one, other| one.name().cmp(other.name()));
    libtest_mimic::run(&arguments, trials).exit_code()
}

fn check_documented(path: &Path) -> Result<(), Failed> {
    let manual = fs::read_to_string(tools::root().join("docs/prolog.md"))?;
    let table = Table::parse(&fs::read_to_string(path)?)?;
    let mut names = table.goals.iter().filter_map(|goal| Some(&goal.difference.as_ref()?.name));
    match names.find(|name| !manual.contains(&format!("**{name}**"))) {
        Some(name) => Err(format!("docs/prolog.md does not list **{name}**").into()),
        None => Ok(()),
    }
}

fn compare(path: &Path, way: Way) -> Result<(), Failed> {
    let table = Table::parse(&fs::read_to_string(path)?)?;
    // GNU Prolog is spared the goals on which we differ: some of them crash it.
    let shared = table.program(table.asked(way).filter(|goal| goal.difference.is_none()), way);
    let folder = build(&shared, "gplc --temp-dir . --no-top-level --no-fd-lib main.pl -o main")?;
    let mut expected = ask(&table, folder.path(), "./main", &[])?;
    expected.extend(table.goals.iter().filter_map(|goal| Some((goal.line, goal.difference.as_ref()?.outcome.clone()))));

    let mut report = String::new();
    for (route, script) in ROUTES {
        let folder = build(&table.program(table.asked(way), way), script)?;
        for (mode, variables) in cases::chosen_modes() {
            let found = ask(&table, folder.path(), "wam-vm main.wx", variables)?;
            for goal in table.asked(way).filter(|goal| found.get(&goal.line) != expected.get(&goal.line)) {
                let [expected, found] = [&expected, &found].map(|all| all.get(&goal.line).map_or("nothing", |one| one));
                writeln!(report, "line {}: {}\n  expected {expected}\n  found    {found}", goal.line, goal.text)?;
            }
            if !report.is_empty() {
                return Err(format!("through {route}, in mode {mode}:\n{report}").into());
            }
        }
    }
    Ok(())
}

fn build(program: &str, script: &str) -> Result<tempfile::TempDir, Failed> {
    let folder = tempfile::tempdir()?;
    fs::write(folder.path().join("main.pl"), program)?;
    let built = shell(folder.path(), script, &[])?;
    if built.status.success() { Ok(folder) } else { Err(format!("{script}:\n{}{}", built.stdout, built.stderr).into()) }
}

fn ask(table: &Table, folder: &Path, script: &str, variables: &[&str]) -> Result<Outcomes, Failed> {
    let run = shell(folder, script, variables)?;
    Ok(outcomes(table, &run.stdout).map_err(|error| format!("{script} {variables:?}: {error}\n{}", run.stderr))?)
}

fn shell(folder: &Path, script: &str, variables: &[&str]) -> std::io::Result<process::Finished> {
    let mut shell = Command::new("sh");
    shell.args(["-ec", script]).current_dir(folder).env("PATH", tools::search_path()).env("LC_ALL", "C");
    process::run(shell.envs(variables.iter().map(|name| (name, "1"))), "", TIME_LIMIT)
}
