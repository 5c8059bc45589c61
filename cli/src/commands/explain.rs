//! `wam explain`: prints the page of a diagnostic, from `cli/explain/`.

use wam_syntax::{Code, Diagnostic, near_miss};

use crate::{Command, Context, Outcome, codes};

/// Each code with its page.
const PAGES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/pages.rs"));

/// Every crate's codes, in the order of the phases.
const CODES: &[&[Code]] = &[
    wam_syntax::codes::ALL,
    wam_asm::codes::ALL,
    wam_object::codes::ALL,
    wam_link::codes::ALL,
    wam_compile::codes::ALL,
    wam_vm::codes::ALL,
    codes::ALL,
];

/// Say what a diagnostic means, with a wrong and a right example
#[derive(clap::Args)]
pub struct Explain {
    /// A code such as V004; without it, list all codes
    code: Option<String>,
}

impl Command for Explain {
    fn run(self, context: &mut Context) -> Outcome {
        let all = || CODES.iter().copied().flatten();
        let Some(asked) = self.code else {
            return context.print(all().map(|code| format!("{}  {}\n", code.id, code.summary)).collect::<String>());
        };
        // It may have been copied from a report, as `error[L001]:`.
        let id = asked.rsplit('[').next().unwrap_or_default().trim_end_matches([']', ':']).to_uppercase();
        let Some(code) = all().find(|code| code.id == id) else {
            let guess = near_miss(&id, all().map(|code| code.id)).map(|id| format!("did you mean {id}? "));
            let help = guess.unwrap_or_default() + "`wam explain` lists all codes";
            return Err(Diagnostic::new(codes::USAGE, format!("no diagnostic has the code `{asked}`"))
                .help(help)
                .into());
        };
        let page = PAGES.iter().find(|(id, _)| *id == code.id).map_or("", |(_, page)| page);
        context.print(format!("{}: {}\n\n{}", code.id, code.summary, as_plain_text(page)))
    }
}

/// Indents each fenced block under the name of its file, and leaves out what is there only for the tests.
fn as_plain_text(page: &str) -> String {
    let mut text = String::new();
    let mut in_block = false;
    for line in page.lines().filter(|line| !line.starts_with("<!--")) {
        if let Some(info) = line.strip_prefix("```") {
            in_block = !in_block;
            text.extend(info.split_whitespace().nth(1).map(|file| format!("  {file}:\n")));
        } else if in_block {
            text += &format!("    {line}\n");
        } else if let Some(heading) = line.strip_prefix("## ") {
            text += &format!("{heading}:\n");
        } else {
            text += &format!("{line}\n");
        }
    }
    text
}
