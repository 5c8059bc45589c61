//! The command-line tools. They parse options, read and write files and print reports; the other crates do the work.
//!
//! This library serves only the package's own executables, and may change in any release.
#![doc(hidden)]

mod codes;
pub mod commands;
mod context;
mod files;
mod linking;
mod report;
mod running;
mod status;

use std::process::ExitCode;

pub use context::Context;
pub use status::{Outcome, Status, Stop};

/// For the tools that make modules, which are many small allocations: it saves a quarter of their time. The tools that
/// run programs do without, since its huge pages add time and memory to every start.
pub use mimalloc::MiMalloc as Allocator;

/// A tool or a subcommand: its options, and what it does with them.
pub trait Command: clap::Args {
    fn run(self, context: &mut Context) -> Outcome;
}

/// A command that has an executable of its own.
pub trait Tool: Command {
    const NAME: &str;
    /// Whether it can make a standalone program, which is a copy of it.
    const LINKS: bool = false;
}

// As in binutils, an option may be repeated, and the last value counts.
#[derive(clap::Parser)]
#[command(args_override_self = true)]
struct Invocation<C: Command> {
    /// Write diagnostics as text, or as one JSON object a line
    #[arg(long, global = true, value_name = "FORMAT", default_value = "human", display_order = 900)]
    message_format: report::Format,
    #[command(flatten)]
    command: C,
}

fn command_line<T: Tool>() -> clap::Command {
    <Invocation<T> as clap::CommandFactory>::command().name(T::NAME).version(env!("CARGO_PKG_VERSION"))
}

/// The command line of every tool.
pub fn command_lines() -> [clap::Command; 6] {
    use commands::*;
    [
        command_line::<Wam>(),
        command_line::<Assemble>(),
        command_line::<Compile>(),
        command_line::<Ld>(),
        command_line::<Vm>(),
        command_line::<Objdump>(),
    ]
}

/// The whole of a tool's `main`.
pub fn main<T: Tool>() -> ExitCode {
    if T::LINKS
        && let Some(image) = linking::standalone::program()
    {
        return running::standalone(image);
    }
    let mut context = Context::new(T::NAME, if wants_json() { report::Format::Json } else { report::Format::Human });
    let matches = match context.expand_arguments(std::env::args_os()) {
        Ok(words) => command_line::<T>().try_get_matches_from(words),
        Err(stop) => return context.finish(Err(stop)).into(),
    };
    match matches.and_then(|mut matches| clap::FromArgMatches::from_arg_matches_mut(&mut matches)) {
        Ok(Invocation::<T> { message_format, command }) => {
            context.reporter.format = message_format;
            let outcome = command.run(&mut context);
            context.finish(outcome).into()
        }
        Err(error) if error.use_stderr() && wants_json() => {
            let text = error.to_string();
            let message = text.split("\n\n").next().unwrap_or_default().trim_start_matches("error: ");
            let diagnostic =
                wam_syntax::Diagnostic::new(codes::USAGE, message).help(format!("see `{} --help`", T::NAME));
            context.finish(Err(diagnostic.into())).into()
        }
        Err(error) => error.exit(),
    }
}

/// Looks for the format in a command line that did not parse.
fn wants_json() -> bool {
    let words: Vec<_> = std::env::args_os().take_while(|word| word != "--").collect();
    words.iter().any(|word| word == "--message-format=json")
        || words.windows(2).any(|w| w == ["--message-format", "json"])
}
