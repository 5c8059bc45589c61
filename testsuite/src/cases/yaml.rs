//! Reads a file of cases, and turns the short form for queries into steps.

use indexmap::IndexMap;
use serde::Deserialize;

use super::expect::{Expectation, Text};
use super::{Case, Step};

/// A script that holds one of these starts the VM.
const STARTS_THE_VM: [&str; 4] = ["wam-vm", "wam run", "wam repl", "wam debug"];

/// A case, or one of its `steps`. A case with a single step holds that step's keys itself.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
struct Entry {
    name: String,
    needs: Strings,
    each: IndexMap<String, Vec<String>>,
    files: IndexMap<String, String>,
    too_big_to_collect: Option<String>,
    steps: Vec<Entry>,

    program: Option<String>,
    assembly: Option<String>,
    build: Option<String>,
    also_pl2wam: bool,
    queries: Option<String>,

    run: Option<String>,
    runs_program: Option<bool>,
    stdin: String,
    status: i32,
    stdout: Option<String>,
    stdout_has: Strings,
    stdout_lacks: Strings,
    stderr: Strings,
    stderr_lacks: Strings,
}

#[derive(Default, Deserialize)]
#[serde(untagged, expecting = "a string or a list of strings (quote numbers, and text with `: ` or brackets)")]
enum Strings {
    #[default]
    None,
    One(String),
    Many(Vec<String>),
}

impl Strings {
    fn list(&self) -> Vec<String> {
        match self {
            Strings::None => Vec::new(),
            Strings::One(one) => vec![one.clone()],
            Strings::Many(many) => many.clone(),
        }
    }
}

pub fn parse(file: &str, text: &str) -> Result<Vec<Case>, String> {
    let mut cases = Vec::new();
    for entry in serde_yaml::from_str::<Vec<Entry>>(text).map_err(|error| error.to_string())? {
        let in_entry = |error| format!("case `{}`: {error}", entry.name);
        let mut variants = vec![entry.case(file, false).map_err(in_entry)?];
        if entry.also_pl2wam {
            variants.push(entry.case(file, true).map_err(in_entry)?);
        }
        for (variable, values) in &entry.each {
            let each = |case: &Case| values.iter().map(|value| case.with(variable, value)).collect::<Vec<_>>();
            variants = variants.iter().flat_map(each).collect();
        }
        cases.append(&mut variants);
    }
    Ok(cases)
}

impl Case {
    fn with(&self, variable: &str, value: &str) -> Case {
        let mut case = self.clone();
        case.name += &format!(" [{value}]");
        case.variables.push((variable.to_owned(), value.to_owned()));
        case
    }
}

impl Entry {
    fn case(&self, file: &str, via_pl2wam: bool) -> Result<Case, String> {
        let mut case = Case {
            name: format!("{file}: {}", self.name),
            needs: self.needs.list(),
            files: self.files.clone(),
            too_big_to_collect: self.too_big_to_collect.is_some(),
            ..Case::default()
        };
        let mut inputs = Vec::new();
        for (name, text) in [("main.pl", &self.program), ("main.wam", &self.assembly)] {
            if let Some(text) = text {
                case.files.insert(name.to_owned(), text.clone());
                inputs.push(name);
            }
        }
        if via_pl2wam {
            case.name += " [pl2wam]";
            case.needs.push("pl2wam".to_owned());
            case.steps.push(Entry::default().step("pl2wam main.pl -o gnu.wam > pl2wam.log"));
            *inputs.first_mut().ok_or("`also-pl2wam` needs a `program`")? = "gnu.wam";
        }
        inputs.extend(self.build.as_deref());
        match (&self.run, &self.queries) {
            (Some(run), None) if !via_pl2wam => case.steps.push(self.step(run)),
            (None, Some(queries)) if inputs.is_empty() => case.steps.extend(query_steps("wam run", queries)?),
            (None, Some(queries)) => {
                case.steps.push(self.step(&format!("wam build {} -o main.wx", inputs.join(" "))));
                case.steps.extend(query_steps("wam-vm main.wx", queries)?);
            }
            (None, None) if self.steps.is_empty() && !inputs.is_empty() => {
                case.steps.push(self.step(&format!("wam run {}", inputs.join(" "))));
            }
            (None, None) if !self.steps.is_empty() && !via_pl2wam => {}
            _ => {
                return Err(
                    "give `run`, `steps` or `queries`, or a program alone; `also-pl2wam` suits the last two".into()
                );
            }
        }
        for step in &self.steps {
            case.steps.push(step.step(step.run.as_ref().ok_or("a step needs `run`")?));
        }
        if self.name.is_empty() { Err("a case needs a `name`".into()) } else { Ok(case) }
    }

    fn step(&self, run: &str) -> Step {
        Step {
            run: run.to_owned(),
            stdin: self.stdin.clone(),
            runs_program: self.runs_program.unwrap_or_else(|| STARTS_THE_VM.iter().any(|tool| run.contains(tool))),
            expect: Expectation {
                status: Some(self.status),
                stdout: Text {
                    whole: self.stdout.clone(),
                    has: self.stdout_has.list(),
                    lacks: self.stdout_lacks.list(),
                },
                stderr: Text { whole: None, has: self.stderr.list(), lacks: self.stderr_lacks.list() },
            },
        }
    }
}

/// A step for each `?- QUERY.` of a transcript. A query ends with the first line that ends in a full stop.
fn query_steps(tool: &str, transcript: &str) -> Result<Vec<Step>, String> {
    let transcript = format!("\n{transcript}\n");
    let mut blocks = transcript.split("\n?- ");
    let is_content = |line: &&str| !line.is_empty() && !line.starts_with("%%");
    if blocks.next().is_some_and(|before| before.lines().any(|line| is_content(&line))) {
        return Err("`queries` must start with `?- `".into());
    }
    let step = |block: &str| {
        let (query, answers) =
            block.split_once(".\n").ok_or_else(|| format!("`?- {block}` needs a full stop and answers"))?;
        let mut lines: Vec<_> = answers.lines().filter(is_content).collect();
        let last = *lines.last().ok_or_else(|| format!("`?- {query}.` needs its answers, or `false`"))?;
        let mut expect =
            Expectation { status: Some(i32::from(["false", "suspended"].contains(&last))), ..Default::default() };
        if last == "suspended" {
            expect.stderr.has = vec!["the goal suspended".into()];
        }
        if let Some(ball) = last.strip_prefix("throws ") {
            lines.pop();
            (expect.status, expect.stderr.has) = (Some(3), vec![ball.to_owned()]);
        }
        expect.stdout.whole = Some(lines.iter().map(|line| format!("{line}\n")).collect());
        let run = format!("{tool} --query='{} .'", query.replace('\'', r"'\''"));
        Ok(Step { run, stdin: String::new(), expect, runs_program: true })
    };
    blocks.map(step).collect()
}
