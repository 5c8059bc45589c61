//! The debugger's commands, their short forms and their help.

use wam_syntax::near_miss;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Command {
    Break,
    Catch,
    Delete,
    Breakpoints,
    Step,
    Next,
    Finish,
    Continue,
    Registers,
    Print,
    Heap,
    Frames,
    Choices,
    Trail,
    Backtrace,
    Snapshots,
    List,
    Help,
    Quit,
}

/// Each command's names, of which the first is the full one, its argument, and what it does.
const COMMANDS: &[(Command, &[&str], &str, &str)] = &[
    (Command::Break, &["break", "b", "br", "bre", "brea"], "[PRED | FILE:LINE | LINE]", "stop there"),
    (Command::Catch, &["catch"], "fail | throw", "stop at each failure, or at each throw"),
    (Command::Delete, &["delete", "d"], "[N]", "remove breakpoint N, or all"),
    (Command::Breakpoints, &["breakpoints"], "", "list the breakpoints"),
    (Command::Step, &["step", "s", "si", "stepi"], "[N]", "run one instruction, or N"),
    (Command::Next, &["next", "n", "ni", "nexti"], "[N]", "the same, but run a call to its end"),
    (Command::Finish, &["finish", "fin"], "", "run until this call exits or fails"),
    (Command::Continue, &["continue", "c", "run", "r"], "", "run to the next breakpoint"),
    (Command::Registers, &["registers"], "", "show the registers"),
    (Command::Print, &["print", "p"], "REGISTER", "show the whole term in a register or a slot"),
    (Command::Heap, &["heap", "x"], "[ADDRESS [COUNT]]", "show the newest heap cells, or those from ADDRESS"),
    (Command::Frames, &["frames", "f"], "[N]", "show the newest environments"),
    (Command::Choices, &["choices"], "[N]", "show the newest choice points"),
    (Command::Trail, &["trail"], "[N]", "show the newest trail entries"),
    (Command::Backtrace, &["backtrace", "bt", "where"], "[N]", "show the innermost open calls"),
    (Command::Snapshots, &["snapshots"], "", "show what dbg_snap has recorded"),
    (Command::List, &["list", "l"], "[PRED | FILE:LINE | LINE]", "show the code here, or there"),
    (Command::Help, &["help", "h", "?"], "", "show this list"),
    (Command::Quit, &["quit", "q", "exit"], "", "end the run"),
];

/// The command that a line starts with, by any name or by a prefix that only it has, and the rest of the line.
pub fn parse(line: &str) -> Result<(Command, &str), String> {
    fn first_word(text: &str) -> (&str, &str) {
        text.split_once(char::is_whitespace).map_or((text, ""), |(word, rest)| (word, rest.trim()))
    }
    let (word, rest) = match first_word(line.trim()) {
        ("info" | "i", rest) => match first_word(rest) {
            ("b" | "break", rest) => ("breakpoints", rest),
            ("r", rest) => ("registers", rest),
            ("s" | "stack", rest) => ("backtrace", rest),
            ("", _) => ("help", ""),
            other => other,
        },
        other => other,
    };
    let exact = COMMANDS.iter().find(|(_, names, ..)| names.contains(&word));
    let starting: Vec<_> = COMMANDS.iter().filter(|(_, names, ..)| names[0].starts_with(word)).collect();
    match (exact, &starting[..]) {
        (Some((command, ..)), _) | (None, &[(command, ..)]) => Ok((*command, rest)),
        (None, []) => {
            let near = near_miss(word, COMMANDS.iter().map(|(_, names, ..)| names[0]));
            Err(format!("there is no command `{word}`; try `{}`", near.unwrap_or("help")))
        }
        (None, several) => {
            let names: Vec<_> = several.iter().map(|(_, names, ..)| names[0]).collect();
            Err(format!("`{word}` could mean {}", names.join(" or ")))
        }
    }
}

pub fn help() -> String {
    let row = |(_, names, argument, meaning): &(Command, &[&str], &str, &str)| {
        let short = names.get(1).map(|short| format!(", {short}")).unwrap_or_default();
        format!("  {:<36} {meaning}\n", format!("{}{short} {argument}", names[0]))
    };
    COMMANDS.iter().map(row).collect()
}

/// A count or an address, or `default` for no text.
pub fn number(text: &str, default: usize) -> Result<usize, String> {
    if text.is_empty() { Ok(default) } else { text.parse().map_err(|_| format!("expected a number, found `{text}`")) }
}
