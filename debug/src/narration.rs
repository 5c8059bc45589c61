//! Events and values in words, as every view says them.

use crate::Listing;
use wam_object::instr::Var;
use wam_vm::debug::{Event, Port, Position, Scene, Word};

pub const PORTS: [(Port, &str); 5] = [
    (Port::Call, "Call"),
    (Port::Exit, "Exit"),
    (Port::Redo, "Redo"),
    (Port::Fail, "Fail"),
    (Port::Exception, "Exception"),
];

/// A heading and a text, for any event but an instruction's.
pub fn of_event(event: &Event) -> Option<(&'static str, String)> {
    Some(match *event {
        Event::Instruction(_) | Event::Done(_) => return None,
        Event::Binding { address, value } => ("bind", format!("_{address} = {value}")),
        Event::Backtrack(cause) => ("backtrack", cause.to_owned()),
        Event::Throw(ball) => ("throw", ball.to_owned()),
        Event::Note(text) => ("note", text.to_owned()),
        Event::Port(passage) => {
            let times = if passage.times > 1 { format!(", {} times", passage.times) } else { String::new() };
            (PORTS[passage.port as usize].1, format!("({}) {}{times}", passage.depth, passage.goal))
        }
    })
}

/// An event on a line of its own. Ports stand at the margin.
pub fn line(event: &Event) -> Option<String> {
    let indent = if matches!(event, Event::Port(_)) { "" } else { "    " };
    of_event(event).map(|(heading, text)| format!("{indent}{heading}: {text}\n"))
}

/// Such as `A1 = [a]`, for those of `vars` that hold a term.
pub fn values(listing: &Listing, at: Position, scene: &Scene, vars: &[Var], sign: &str) -> Vec<String> {
    let one = |&var| Some(format!("{} {sign} {}", listing.register(at, var), scene.register(var)?.text));
    vars.iter().filter_map(one).collect()
}

/// An instruction with its place and `values`, in columns.
pub fn instruction(listing: &Listing, at: Position, values: &[String]) -> String {
    let width = listing.place_width();
    let line = format!("  {:<width$} {:<30}  {}", listing.place(at), listing.line(at).text, values.join(", "));
    format!("{}\n", line.trim_end())
}

/// A cell's tag, as textbooks abbreviate it, and the rest of it.
pub fn of_word(word: &Word) -> (&'static str, String) {
    match word {
        Word::Reference(address) => ("REF", address.to_string()),
        Word::Structure(address) => ("STR", address.to_string()),
        Word::List(address) => ("LIS", address.to_string()),
        Word::Number(address) => ("NUM", address.to_string()),
        Word::Constant(text) => ("CON", text.clone()),
        Word::Functor(text) => ("FUN", text.clone()),
        Word::Level(kept) => ("CUT", kept.to_string()),
        Word::Raw => ("RAW", String::new()),
        Word::Reserved => ("---", String::new()),
    }
}
