//! The top level: reads queries, and shows their answers one at a time.

use wam_syntax::{ClauseScanner, Source};
use wam_vm::{Error, Machine};

use super::Run;
use super::console::{Console, Line, LineByLine, Wish};
use crate::{Outcome, Status, Stop};

impl Run<'_> {
    pub fn top_level(mut self) -> Outcome {
        let outcome = self.converse();
        self.finish(outcome)
    }

    fn converse(&mut self) -> Outcome {
        let mut console = Console::open(self.machine.interrupter());
        self.machine.set_input(LineByLine);
        survive(self.attempt(Machine::initialize))?;
        let mut typed = String::new();
        loop {
            console.offer_names(|| self.machine.predicate_names());
            let Some(query) = read_query(&mut console, &mut typed) else { return Ok(()) };
            let source = self.source("<query>", query.trim());
            survive(self.attempt(|machine| {
                let outcome = answer(machine, &source, &mut console);
                if console.is_terminal() {
                    // What one goal left of a typed line is not meant for the next.
                    machine.set_input(LineByLine);
                    if let Err(Error::Interrupted) = outcome {
                        // The terminal has echoed `^C`.
                        eprintln!();
                    }
                }
                outcome
            }))?;
        }
    }
}

/// Only `halt` and a lost output end the conversation.
fn survive(outcome: Outcome) -> Outcome {
    match outcome {
        Err(Stop::Exit(Status::Failed | Status::Refused | Status::Aborted)) => Ok(()),
        outcome => outcome,
    }
}

/// The text up to the next full stop. What follows it on the line stays in `typed`.
fn read_query(console: &mut Console, typed: &mut String) -> Option<String> {
    let (mut scanner, mut scanned) = (ClauseScanner::new(), 0);
    loop {
        if let Some(end) = scanner.feed(&typed[scanned..]) {
            let query: String = typed.drain(..scanned + end).collect();
            console.remember(query.trim());
            return Some(query);
        }
        scanned = typed.len();
        match console.read_line(if scanner.is_blank() { "?- " } else { "|  " }) {
            // A request for more answers, when there were none left.
            Line::Text(line) if scanner.is_blank() && line.trim() == ";" => {}
            Line::Text(line) => *typed += &(line + "\n"),
            Line::Cancelled => (*typed, scanner, scanned) = (String::new(), ClauseScanner::new(), 0),
            Line::End => return Some(std::mem::take(typed)).filter(|_| !scanner.is_blank()),
        }
    }
}

fn answer(machine: &mut Machine, query: &Source, console: &mut Console) -> Result<(), Error> {
    machine.interrupter().withdraw();
    let mut answers = machine.query_source(query, [])?;
    let mut wish = Wish::Next;
    while let Some(answer) = answers.next() {
        if let Err(Error::Suspended(_)) = answer {
            answers.print("suspended.\n")?;
        }
        let answer = answer?;
        if !answers.may_have_more() {
            return answers.print(format_args!("{answer}.\n"));
        }
        answers.print(format_args!("{answer} "))?;
        if wish != Wish::All {
            wish = console.read_wish();
        }
        answers.append(if wish == Wish::Stop { ".\n" } else { ";\n" })?;
        if wish == Wish::Stop {
            return answers.close();
        }
    }
    answers.print("false.\n")
}
