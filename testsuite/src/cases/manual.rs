//! Turns a page of the manual into a case: its files are written, and its commands must print what it shows.

use super::expect::{Expectation, Text};
use super::page::fenced_blocks;
use super::{Case, Step};

pub fn parse(name: &str, page: &str) -> Result<Vec<Case>, String> {
    let quiet = |run: String, stdin: String| Step { run, stdin, ..Step::default() };
    let mut steps = vec![quiet(r#"ln -s "$ROOT/examples" examples"#.to_owned(), String::new())];
    for (info, body) in fenced_blocks(page) {
        if let Some(file) = info.split_whitespace().nth(1) {
            steps.push(quiet(format!("cat > {file}"), format!("{body}\n")));
        } else if info == "console" {
            steps.extend(format!("\n{body}").split("\n$ ").skip(1).map(command));
        }
    }
    Ok(vec![Case { name: name.to_owned(), steps, ..Case::default() }])
}

/// A command, and then all that it prints. What follows the debugger's prompt is typed.
fn command(text: &str) -> Step {
    let (line, output) = text.split_once('\n').unwrap_or((text, ""));
    let stdin = output.lines().filter_map(|line| line.strip_prefix("(wam) ")).flat_map(|line| [line, "\n"]).collect();
    let stdout = Text { whole: Some(output.lines().flat_map(|line| [line, "\n"]).collect()), ..Text::default() };
    Step {
        run: format!("{line} 2>&1"),
        stdin,
        expect: Expectation { stdout, ..Expectation::default() },
        ..Step::default()
    }
}
