//! The debugger's console: a terminal with line editing, or a pipe.

use std::io::{self, IsTerminal, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};

use rustyline::DefaultEditor;
use rustyline::error::ReadlineError;
use wam_debug::Debugger;
use wam_vm::Interrupter;

use super::console::LineByLine;
use super::{Goals, Run, watching};
use crate::Outcome;
use crate::files::piped;

const PROMPT: &str = "(wam) ";
const GREETING: &str = "`help` lists the commands. An empty line repeats the last, and Ctrl-C stops a running program.";

struct Console {
    editor: Option<DefaultEditor>,
    previous: String,
    is_interrupted: Arc<AtomicBool>,
}

impl Run<'_> {
    pub fn debug(mut self, goals: &Goals) -> Outcome {
        let (listing, console) =
            (watching::listing(self.context, &self.machine), Console::open(self.machine.interrupter()));
        self.machine.set_input(LineByLine);
        watching::attach(&mut self.machine, Debugger::new(listing, console));
        self.goals(goals)
    }
}

impl Console {
    /// The library has no place to stop at, so a second Ctrl-C that finds the first unanswered ends the run.
    fn open(interrupter: Interrupter) -> Console {
        let editor = io::stdin().is_terminal().then(DefaultEditor::new).and_then(Result::ok);
        let is_interrupted = Arc::new(AtomicBool::new(false));
        if editor.is_some() {
            let flag = is_interrupted.clone();
            let _ = ctrlc::set_handler(move || _ = flag.swap(true, SeqCst).then(|| interrupter.interrupt()));
            eprintln!("{GREETING}");
        }
        Console { editor, previous: String::new(), is_interrupted }
    }
}

impl wam_debug::Console for Console {
    fn read_command(&mut self) -> Option<String> {
        let Some(editor) = &mut self.editor else {
            // The echo makes the output read as a session.
            return piped::line().filter(|line| writeln!(io::stdout(), "{PROMPT}{}", line.trim_end()).is_ok());
        };
        match editor.readline(PROMPT) {
            Ok(line) if line.trim().is_empty() => {}
            Ok(line) => {
                let _ = editor.add_history_entry(&line);
                self.previous = line;
            }
            Err(ReadlineError::Interrupted) => return Some(String::new()),
            Err(_) => return None,
        }
        Some(self.previous.clone())
    }

    fn write(&mut self, text: &str) {
        // If the reader has gone, the next command's echo finds out.
        let _ = io::stdout().write_all(text.as_bytes());
    }

    fn take_interrupt(&mut self) -> bool {
        self.is_interrupted.swap(false, SeqCst)
    }
}
