//! Writes diagnostics to standard error, for people or for programs.

mod excerpt;
mod json;
mod progress;
mod sources;

use std::borrow::Cow;
use std::env;
use std::fmt::Write as _;
use std::io::{self, IsTerminal, Write as _};

use clap::builder::styling::{AnsiColor, Style};
use wam_syntax::chars::{is_invisible, is_layout};
use wam_syntax::{Diagnostic, Location, Severity};

pub use progress::Meter;
use sources::Sources;

/// Only so many places get their source line. Nobody reads more, and a flood stays cheap.
const MAX_EXCERPTS: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    Human,
    Json,
}

/// Whether to colour what goes to `stream`.
pub fn wants_colour(stream: &impl IsTerminal) -> bool {
    let is_set = |name| env::var_os(name).is_some_and(|value| !value.is_empty());
    !is_set("NO_COLOR") && (is_set("CLICOLOR_FORCE") || takes_escapes(stream))
}

fn takes_escapes(stream: &impl IsTerminal) -> bool {
    stream.is_terminal() && env::var_os("TERM").is_none_or(|term| term != "dumb")
}

pub struct Reporter {
    tool: String,
    pub format: Format,
    pub sources: Sources,
    excerpts: usize,
}

impl Reporter {
    pub fn new(tool: &str, format: Format) -> Self {
        Reporter { tool: tool.to_owned(), format, sources: Sources::default(), excerpts: 0 }
    }

    pub fn report(&mut self, diagnostic: &Diagnostic) {
        let text = match self.format {
            Format::Human => self.for_people(diagnostic, wants_colour(&io::stderr())),
            Format::Json => json::line(diagnostic),
        };
        emit(&text);
    }

    pub fn statistics(&self, statistics: &wam_vm::Statistics) {
        emit(&match self.format {
            Format::Human => format!("{statistics}\n"),
            Format::Json => json::statistics(statistics),
        });
    }

    /// Each place opens with `file:line:column:`, which editors know how to follow.
    fn for_people(&mut self, diagnostic: &Diagnostic, colour: bool) -> String {
        let style = |hue: AnsiColor| if colour { hue.on_default().bold() } else { Style::new() };
        let severity = diagnostic.code.severity;
        let hue = match severity {
            Severity::Error => AnsiColor::Red,
            Severity::Warning => AnsiColor::Yellow,
            Severity::Note => AnsiColor::Cyan,
        };
        let (main, aside) = (style(hue), style(AnsiColor::Cyan));
        let mut text = String::new();
        let label = format!("{main}{}[{}]:{main:#}", severity_name(severity), diagnostic.code.id);
        self.place(&mut text, diagnostic.location.as_ref(), &label, &diagnostic.message, colour);
        for (location, note) in &diagnostic.related {
            self.place(&mut text, Some(location), &format!("{aside}note:{aside:#}"), note, colour);
        }
        if let Some(help) = &diagnostic.help {
            let _ = writeln!(text, "  {aside}help:{aside:#} {}", printable(help).replace('\n', "\n        "));
        }
        text
    }

    fn place(&mut self, text: &mut String, location: Option<&Location>, label: &str, message: &str, colour: bool) {
        let origin = location.map_or_else(|| self.tool.clone(), Location::to_string);
        let bold = if colour { Style::new().bold() } else { Style::new() };
        let message = printable(message).replace('\n', "\n  ");
        let _ = writeln!(text, "{bold}{}:{bold:#} {label} {message}", printable(&origin).replace('\n', "\u{fffd}"));
        if let Some(location) = location.filter(|_| self.excerpts < MAX_EXCERPTS)
            && let Some(line) = self.sources.line(&location.file, location.line)
        {
            self.excerpts += 1;
            text.push_str(&excerpt::draw(line, location, colour));
        }
    }
}

/// If standard error is gone there is nowhere left to complain; the exit status still tells.
fn emit(text: &str) {
    let _ = io::stderr().write_all(text.as_bytes());
}

fn severity_name(severity: Severity) -> &'static str {
    match severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
        Severity::Note => "note",
    }
}

/// Text from an input must not send commands to the terminal, nor reorder what it shows.
fn printable(text: &str) -> Cow<'_, str> {
    let is_command = |c: char| c != '\n' && c != '\t' && (c.is_control() || is_invisible(c) && !is_layout(c));
    if text.contains(is_command) { text.replace(is_command, "\u{fffd}").into() } else { text.into() }
}
