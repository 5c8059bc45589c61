//! What the debugger's commands show of the code and the machine.

use crate::listing::Line;
use crate::{Listing, narration};
use std::ops::Range;
use wam_object::instr::Var;
use wam_vm::debug::{ChoicePoint, Environment, Position, Scene, Value, Word};

/// The most bytes of a term that `print` shows.
const LONGEST_TERM: usize = 10_000;
/// How many instructions `list` shows before its position, and in all.
const LISTED_BEFORE: u32 = 5;
const LISTED: usize = 14;

pub struct Views<'a, 's> {
    pub listing: &'a Listing,
    pub scene: &'a Scene<'s>,
    pub here: Option<Position>,
}

/// The lines, or that there are no `things`.
pub fn or_none(lines: impl Iterator<Item = String>, things: &str) -> String {
    Some(String::from_iter(lines))
        .filter(|text| !text.is_empty())
        .unwrap_or_else(|| format!("There are no {things}.\n"))
}

fn cell(word: &Word) -> String {
    let (tag, content) = narration::of_word(word);
    format!("{tag} {content}")
}

fn held(name: &str, value: &Value) -> String {
    format!("  {name:<4} {:<12} {}\n", cell(&value.word), value.text)
}

impl Views<'_, '_> {
    /// The instruction and what it reads, under its source line if that is new or `is_arrival`.
    pub fn instruction(&self, at: Position, is_arrival: bool) -> String {
        let (lines, line) = (&self.listing.predicate(at).lines, self.listing.line(at));
        let number = |line: &Line| line.place.map(|place| place.line);
        let same_line = lines[..=at.index as usize].iter().rev().take_while(|other| number(other) == number(line));
        let source = same_line.take(if is_arrival { usize::MAX } else { 1 }).find_map(source_line);
        let values = narration::values(self.listing, at, self.scene, &line.accesses().0, "=");
        source.unwrap_or_default() + &narration::instruction(self.listing, at, &values)
    }

    pub fn list(&self, around: Position) -> String {
        let (predicate, width) = (self.listing.predicate(around), self.listing.place_width());
        let lines = (0..).zip(&predicate.lines).skip(around.index.saturating_sub(LISTED_BEFORE) as usize).take(LISTED);
        let rows = lines.map(|(index, line)| {
            let at = Position { index, ..around };
            let (arrow, place) = (if self.here == Some(at) { "=>" } else { "" }, self.listing.place(at));
            let label = line.label.as_ref().map(|label| format!("{label}:")).unwrap_or_default();
            format!("{}{arrow:<2} {place:<width$} {label:<7} {}\n", source_line(line).unwrap_or_default(), line.text)
        });
        format!("{}:\n{}", predicate.name, String::from_iter(rows))
    }

    fn name(&self, var: Var) -> String {
        self.here.map(|at| self.listing.register(at, var)).unwrap_or_default()
    }

    fn code(&self, at: Option<Position>) -> String {
        at.map_or("the VM".to_owned(), |at| {
            format!("{} in {}", self.listing.place(at), self.listing.predicate(at).name)
        })
    }

    pub fn registers(&self) -> String {
        let mut text: String =
            self.scene.registers().iter().map(|(var, value)| held(&self.name(*var), value)).collect();
        let stack = self.scene.stack(1);
        let numbered =
            |letter, number: Option<usize>| number.map_or("none".to_owned(), |number| format!("{letter}{number}"));
        let structure = self
            .scene
            .structure()
            .map(|open| ("S", format!("{}, {} mode", open.next, if open.is_writing { "write" } else { "read" })));
        let pointers = [
            ("H", self.scene.heap_extent().end.to_string()),
            ("E", numbered('E', stack.current)),
            ("B", numbered('B', stack.choice_points.first().map(|choice| choice.number))),
            ("CP", self.code(stack.continuation)),
        ];
        text.extend(structure.into_iter().chain(pointers).map(|(name, value)| format!("  {name:<4} {value}\n")));
        for (name, part) in self.scene.parts() {
            text += &format!("  {name}:\n");
            text.extend(part.lines().map(|line| format!("    {line}\n")));
        }
        text
    }

    /// `A1` and `X1` name one register, unless the code has both.
    pub fn print(&self, wanted: &str) -> Result<String, String> {
        let wanted = wanted.trim_start_matches('$').to_uppercase();
        let names: Vec<_> =
            self.scene.registers().into_iter().map(|(var, value)| (self.name(var), var, value)).collect();
        let named = |fold: fn(&str) -> String| names.iter().find(|(name, ..)| fold(name) == fold(&wanted));
        match named(str::to_uppercase).or_else(|| named(|name| name.to_uppercase().replace('A', "X"))) {
            Some((name, _, value)) if matches!(value.word, Word::Level(_)) => Ok(format!("{name} = {}\n", value.text)),
            Some((name, var, _)) => {
                Ok(format!("{name} = {}\n", self.scene.term(*var, LONGEST_TERM).unwrap_or_default()))
            }
            None => {
                let fault = if wanted.is_empty() {
                    "name a register".to_owned()
                } else {
                    format!("{wanted} holds nothing here")
                };
                let known: Vec<_> = names.into_iter().map(|(name, ..)| name).collect();
                Err(if known.is_empty() { fault } else { format!("{fault}; try {}", known.join(", ")) })
            }
        }
    }

    pub fn heap(&self, addresses: Range<usize>) -> String {
        let row = |(address, word): (usize, Word)| {
            let note = if word == Word::Reference(address) { "unbound" } else { "" };
            format!("{}\n", format!("  {address:>4} {:<12} {note}", cell(&word)).trim_end())
        };
        or_none(self.scene.heap(addresses).into_iter().map(row), "heap cells there")
    }

    pub fn frames(&self, limit: usize) -> String {
        let one = |frame: &Environment| {
            let kept = if frame.is_active { "" } else { ", kept by a choice point" };
            let mut text =
                format!("E{} of {}, returns to {}{kept}\n", frame.number, frame.owner, self.code(frame.continuation));
            for (index, slot) in (0..).zip(&frame.slots) {
                let name =
                    frame.position.or(self.here).map(|at| self.listing.register(at, Var::Y(index))).unwrap_or_default();
                text += &slot.as_ref().map_or_else(|| format!("  {name:<4} not in use\n"), |value| held(&name, value));
            }
            text
        };
        or_none(self.scene.stack(limit).environments.iter().map(one), "environments")
    }

    pub fn choices(&self, limit: usize) -> String {
        let one = |choice: &ChoicePoint| {
            let verb = if choice.is_catch { "catches" } else { "resumes" };
            let resumes =
                choice.alternative.map(|at| format!(", {verb} at {}", self.listing.place(at))).unwrap_or_default();
            let frame = choice.environment.map(|number| format!(", E = E{number}")).unwrap_or_default();
            let ChoicePoint { number, owner, heap, trail, .. } = choice;
            let saved = choice
                .registers
                .iter()
                .filter_map(|(var, value)| Some(held(&self.listing.register(choice.alternative?, *var), value)));
            format!("B{number} of {owner}{resumes}, H = {heap}, TR = {trail}{frame}\n{}", String::from_iter(saved))
        };
        or_none(self.scene.stack(limit).choice_points.iter().map(one), "choice points")
    }

    pub fn trail(&self, limit: usize) -> String {
        let rows = self.scene.trail(limit).into_iter().map(|entry| match entry.old {
            None => format!("  {:>4} unbinds _{}\n", entry.offset, entry.address),
            Some(old) => format!("  {:>4} puts {} back in cell {}\n", entry.offset, cell(&old), entry.address),
        });
        or_none(rows, "trail entries")
    }

    pub fn backtrace(&self, limit: usize) -> String {
        or_none(self.scene.calls(limit).into_iter().map(|(depth, goal)| format!("  ({depth}) {goal}\n")), "open calls")
    }

    pub fn snapshots(&self) -> String {
        let rows = self.scene.snapshots().into_iter();
        or_none(
            rows.map(|one| format!("  {:<15} {}\n", self.listing.place(one.position), self.listing.describe(&one))),
            "snapshots",
        )
    }
}

fn source_line(line: &Line) -> Option<String> {
    Some(format!("{:>4} | {}\n", line.place?.line, line.source.as_ref()?))
}
