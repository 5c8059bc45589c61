//! Turns a page of `wam explain` into a case: its wrong example must give its code, and its right one no complaint.

use super::expect::{Expectation, Text};
use super::{Case, Step};

pub fn parse(name: &str, page: &str) -> Result<Vec<Case>, String> {
    let (description, examples) = page.split_once("\n## Wrong\n").ok_or("the page lacks `## Wrong`")?;
    let (wrong, right) = examples.split_once("\n## Right\n").ok_or("the page lacks `## Right`")?;
    if description.trim().is_empty() {
        return Err("the page lacks a description".into());
    }
    let needs = page.lines().filter_map(|line| line.strip_prefix("<!-- needs:")?.strip_suffix("-->"));
    let mut case = Case { needs: needs.flat_map(str::split_whitespace).map(String::from).collect(), ..Case::default() };
    let mut script = None;
    let code = name.rsplit('/').next().unwrap_or(name);
    let holding = |fragment: &str| Text { has: vec![fragment.to_owned()], ..Text::default() };
    let examples = [("wrong", wrong, None, holding(&format!("[{code}]"))), ("right", right, Some(0), Text::default())];

    let mut cases = Vec::new();
    for (label, example, status, stderr) in examples {
        for (info, body) in fenced_blocks(&format!("\n{example}")) {
            if let Some(file) = info.split_whitespace().nth(1) {
                case.files.insert(file.to_owned(), format!("{body}\n"));
            } else if info == "console" {
                script = Some(body.lines().filter_map(|line| line.strip_prefix("$ ")).collect::<Vec<_>>().join("\n"));
            }
        }
        let translate = |file: &String| format!("{} {file}", if file.ends_with(".pl") { "wam-cc" } else { "wam-as" });
        let run = script.clone().or_else(|| case.files.keys().next().map(translate)).ok_or("an example is empty")?;
        let step = Step { run, expect: Expectation { status, stdout: holding(""), stderr }, ..Step::default() };
        cases.push(Case { name: format!("{name}: {label}"), steps: vec![step], ..case.clone() });
    }
    Ok(cases)
}

/// The rest of each block's opening line, and its text.
pub fn fenced_blocks(text: &str) -> impl Iterator<Item = (&str, &str)> {
    text.split("\n```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap_or((block, "")))
}
