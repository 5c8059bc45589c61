//! Writes the man pages and shell completions under `share/` of the folder that it is given, for `packaging/release`.
//!
//! It is an example so that `cargo install` neither builds nor installs it.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use clap::Command;
use clap_complete::Shell;
use clap_mangen::Man;
use clap_mangen::roff::{Roff, bold, roman};

/// Where each shell looks for completions.
const SHELLS: [(Shell, &str); 3] = [
    (Shell::Bash, "bash-completion/completions"),
    (Shell::Zsh, "zsh/site-functions"),
    (Shell::Fish, "fish/vendor_completions.d"),
];

const EXIT_STATUS: &[(&str, &str)] = &[
    ("0", "Success, or a closed pipe on standard output."),
    ("1", "A goal failed or suspended."),
    ("2", "Wrong usage, refused input, or output that could not be written."),
    ("3", "An uncaught exception, or an exceeded limit."),
    ("N", "The program called halt(N)."),
];

const ENVIRONMENT: &[(&str, &str)] = &[("NO_COLOR", "Turns colour off."), ("CLICOLOR_FORCE", "Turns colour on.")];

fn main() -> io::Result<()> {
    let prefix = std::env::args_os().nth(1).ok_or(io::Error::other("name the folder to write into"))?;
    let share = PathBuf::from(prefix).join("share");
    let tools = wam_tools::command_lines();
    let names: Vec<_> = tools.iter().map(|tool| tool.get_name().to_owned()).collect();
    for tool in tools {
        for (shell, folder) in SHELLS {
            fs::create_dir_all(share.join(folder))?;
            clap_complete::generate_to(shell, &mut tool.clone(), tool.get_name(), share.join(folder))?;
        }
        let mut tool = tool.disable_help_subcommand(true);
        tool.build();
        for command in tool.get_subcommands().chain([&tool]) {
            write_page(command, &names, &share.join("man/man1"))?;
        }
    }
    Ok(())
}

fn write_page(command: &Command, tools: &[String], folder: &Path) -> io::Result<()> {
    let page = Man::new(command.clone()).source(concat!("wam-tools ", env!("CARGO_PKG_VERSION")));
    fs::create_dir_all(folder)?;
    let mut file = File::create(folder.join(page.get_filename()))?;
    page.render_title(&mut file)?;
    page.render_name_section(&mut file)?;
    // clap_mangen's own synopsis leaves out the values of options, and the `--` before a program's arguments.
    let usage = command.clone().render_usage().to_string();
    Roff::new().control("SH", ["SYNOPSIS"]).text([roman(usage.trim_start_matches("Usage: "))]).to_writer(&mut file)?;
    page.render_options_section(&mut file)?;
    if command.has_subcommands() {
        page.render_subcommands_section(&mut file)?;
    }
    let mut ending = Roff::new();
    for (title, rows) in [("EXIT STATUS", EXIT_STATUS), ("ENVIRONMENT", ENVIRONMENT)] {
        ending.control("SH", [title]);
        for &(term, meaning) in rows {
            ending.control("TP", []).text([bold(term)]).text([roman(meaning)]);
        }
    }
    ending.control("SH", ["SEE ALSO"]);
    for tool in tools.iter().filter(|&tool| tool != command.get_name()) {
        ending.text([bold(tool), roman("(1),")]);
    }
    ending.text([roman("and the manual in share/doc/wam-tools, which starts at README.md.")]);
    ending.to_writer(&mut file)
}
