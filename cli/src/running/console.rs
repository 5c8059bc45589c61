//! The top level's input: a terminal with line editing, or a pipe.

use std::env;
use std::io::{self, BufRead, IsTerminal, Read};
use std::path::PathBuf;

use rustix::termios::{self, OptionalActions};
use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{CompletionType, Config, Editor};
use wam_vm::Interrupter;

use crate::files::piped;

const HISTORY_FILE: &str = ".wam_history";
const HISTORY_LENGTH: usize = 1000;
const ESCAPE: u8 = 0x1b;
const GREETING: &str = "End a query with a full stop. After an answer, `;` gives the next and `a` all. Ctrl-D leaves.";

pub enum Console {
    Terminal(Box<Editor<Names, FileHistory>>),
    Pipe,
}

pub enum Line {
    Text(String),
    /// Ctrl-C.
    Cancelled,
    End,
}

/// What the user wants after an answer.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Wish {
    Next,
    All,
    Stop,
}

impl Console {
    /// On a terminal, Ctrl-C then stops the running goal rather than the process.
    pub fn open(interrupter: Interrupter) -> Console {
        let editor = || {
            let config = Config::builder().completion_type(CompletionType::List).max_history_size(HISTORY_LENGTH)?;
            Editor::with_config(config.build())
        };
        let Some(Ok(mut editor)) = io::stdin().is_terminal().then(editor) else { return Console::Pipe };
        // The top level works without either.
        let _ = ctrlc::set_handler(move || interrupter.interrupt());
        let _ = history_path().map(|path| editor.load_history(&path));
        eprintln!("{GREETING}");
        Console::Terminal(Box::new(editor))
    }

    pub fn is_terminal(&self) -> bool {
        matches!(self, Console::Terminal(_))
    }

    /// Sets what Tab completes.
    pub fn offer_names(&mut self, names: impl FnOnce() -> Vec<String>) {
        if let Console::Terminal(editor) = self {
            editor.set_helper(Some(Names(names())));
        }
    }

    pub fn remember(&mut self, query: &str) {
        if let Console::Terminal(editor) = self {
            let _ = editor.add_history_entry(query);
            let _ = history_path().map(|path| editor.append_history(&path));
        }
    }

    pub fn read_line(&mut self, prompt: &str) -> Line {
        let Console::Terminal(editor) = self else { return piped::line().map_or(Line::End, Line::Text) };
        match editor.readline(prompt) {
            Ok(line) => Line::Text(line),
            Err(ReadlineError::Interrupted) => Line::Cancelled,
            Err(_) => Line::End,
        }
    }

    /// One key from a terminal. From a pipe, a line `;` or `a`; any other line is left for the next query.
    pub fn read_wish(&mut self) -> Wish {
        let key = match self {
            Console::Terminal(_) => read_key(),
            Console::Pipe => take_wish_line(),
        };
        match key {
            Ok(b';' | b' ' | b'\t' | b'n') => Wish::Next,
            Ok(b'a') => Wish::All,
            _ => Wish::Stop,
        }
    }
}

fn history_path() -> Option<PathBuf> {
    Some(env::home_dir()?.join(HISTORY_FILE))
}

fn read_key() -> io::Result<u8> {
    let cooked = termios::tcgetattr(io::stdin())?;
    let mut raw = cooked.clone();
    raw.make_raw();
    termios::tcsetattr(io::stdin(), OptionalActions::Now, &raw)?;
    let mut key = [0];
    let read = rustix::io::read(io::stdin(), &mut key);
    // An arrow key sends several bytes, and the others must not start the next query.
    let when = if key == [ESCAPE] { OptionalActions::Flush } else { OptionalActions::Now };
    termios::tcsetattr(io::stdin(), when, &cooked)?;
    Ok(read.map(|_| key[0])?)
}

fn take_wish_line() -> io::Result<u8> {
    let mut input = piped::input();
    let line = waiting_line(&mut *input)?;
    let &[key @ (b';' | b'a')] = line.trim_ascii() else { return Ok(b'\n') };
    let length = line.len();
    input.consume(length);
    Ok(key)
}

/// Standard input for the program, which must not take the lines that are meant for the top level.
pub struct LineByLine;

impl Read for LineByLine {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut input = piped::input();
        let length = waiting_line(&mut *input)?.read(buffer)?;
        input.consume(length);
        Ok(length)
    }
}

/// The next line, or as much of it as has arrived, without consuming it.
fn waiting_line(input: &mut impl BufRead) -> io::Result<&[u8]> {
    Ok(input.fill_buf()?.split_inclusive(|&byte| byte == b'\n').next().unwrap_or_default())
}

/// The names of the predicates that a query can call, sorted.
pub struct Names(Vec<String>);

impl Completer for Names {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &rustyline::Context<'_>,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        let start = line[..cursor].trim_end_matches(|c: char| c.is_alphanumeric() || c == '_').len();
        let word = &line[start..cursor];
        Ok((start, self.0.iter().filter(|name| !word.is_empty() && name.starts_with(word)).cloned().collect()))
    }
}

impl rustyline::hint::Hinter for Names {
    type Hint = String;
}

impl rustyline::highlight::Highlighter for Names {}
impl rustyline::validate::Validator for Names {}
impl rustyline::Helper for Names {}
