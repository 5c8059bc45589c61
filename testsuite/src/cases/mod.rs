//! End-to-end cases: files, commands, and what those must print.

mod execute;
mod expect;
mod manual;
mod page;
mod yaml;

use std::fs;
use std::path::{Path, PathBuf};

use indexmap::IndexMap;
use libtest_mimic::Trial;

use crate::{peers, tools};
pub use execute::chosen_modes;
use expect::Expectation;

#[derive(Clone, Default)]
pub struct Case {
    name: String,
    needs: Vec<String>,
    files: IndexMap<String, String>,
    variables: Vec<(String, String)>,
    steps: Vec<Step>,
    too_big_to_collect: bool,
}

#[derive(Clone, Default)]
struct Step {
    /// A shell script.
    run: String,
    stdin: String,
    expect: Expectation,
    /// Whether it starts the VM, and so is repeated in each of the VM's modes.
    runs_program: bool,
}

impl Case {
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Each name with its text.
    pub fn files(&self) -> impl Iterator<Item = (String, String)> {
        self.files.clone().into_iter()
    }

    /// With the values of `each` filled in.
    pub fn scripts(&self) -> impl Iterator<Item = String> {
        let fill = |script: String, (name, value): &(String, String)| script.replace(&format!("${name}"), value);
        self.steps.iter().map(move |step| self.variables.iter().fold(step.run.clone(), fill))
    }

    fn into_trial(self) -> Trial {
        peers::trial(self.name.clone(), &self.needs.clone(), move || Ok(execute::case(&self)?))
    }
}

/// A test for each case in `testsuite/cases/`, each page in `cli/explain/`, and the manual's pages that show sessions.
pub fn trials() -> Vec<Trial> {
    let mut trials = Vec::new();
    let mut add =
        |name: String, path: &Path, parse: fn(&str, &str) -> Result<Vec<Case>, String>| match fs::read_to_string(path)
            .map_err(|error| error.to_string())
            .and_then(|text| parse(&name, &text))
        {
            Ok(cases) => trials.extend(cases.into_iter().map(Case::into_trial)),
            Err(error) => trials.push(Trial::test(name, move || Err(error.into()))),
        };
    yaml_files().for_each(|(name, path)| add(name, &path, yaml::parse));
    for path in entries(&tools::root().join("cli/explain")) {
        add(format!("explain/{}", stem(&path)), &path, page::parse);
    }
    for page in ["docs/tutorial.md", "docs/targeting.md", "docs/debugging.md"] {
        add(page.to_owned(), &tools::root().join(page), manual::parse);
    }
    trials
}

/// The cases of the YAML files that can be read.
pub fn all() -> Vec<Case> {
    let cases = |(name, path): (String, PathBuf)| yaml::parse(&name, &fs::read_to_string(path).ok()?).ok();
    yaml_files().filter_map(cases).flatten().collect()
}

/// Each with the name that its cases start with.
fn yaml_files() -> impl Iterator<Item = (String, PathBuf)> {
    entries(&tools::root().join("testsuite/cases")).into_iter().flat_map(|area| {
        let paths = entries(&area).into_iter().filter(|path| path.extension().is_some_and(|suffix| suffix == "yaml"));
        paths.map(move |path| (format!("{}/{}", stem(&area), stem(&path)), path))
    })
}

/// The contents of a folder, sorted.
pub(crate) fn entries(directory: &Path) -> Vec<PathBuf> {
    let listing = fs::read_dir(directory).unwrap_or_else(|error| panic!("{}: {error}", directory.display()));
    let mut paths: Vec<_> = listing.map(|entry| entry.expect("a readable folder").path()).collect();
    paths.sort();
    paths
}

fn stem(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}
