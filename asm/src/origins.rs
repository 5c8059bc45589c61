//! Lets the verifier, which knows one place for an instruction, report it as the text has it.
//!
//! To locate faults, the text is assembled again with a made-up file name for each instruction.

use wam_object::codes::ARGUMENT_OVERWRITTEN;
use wam_object::{ModuleBuilder, Place};
use wam_syntax::{Diagnostic, Location};

/// Other places that explain a stretch of text, each with a few words.
pub(crate) type Trail = Vec<(Location, String)>;

/// How one predicate's text numbers registers and slots.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Naming {
    pub first_a: u32,
    pub first_x: u32,
    pub first_y: u32,
    /// How many registers come before the first X register. Unless this is 0, those are the A registers.
    pub x_offset: u32,
}

impl Default for Naming {
    /// The numbering of listings and of the verifier's messages.
    fn default() -> Self {
        Naming { first_a: 1, first_x: 1, first_y: 1, x_offset: 0 }
    }
}

impl Naming {
    /// This text's name for what the verifier calls `word`, if that is a register or a slot.
    fn name(self, word: &str) -> Option<String> {
        let (letter, number) = word.split_at_checked(1)?;
        let index = u32::from(number.parse::<u16>().ok()?.checked_sub(1)?);
        match letter {
            "Y" => Some(format!("Y{}", index + self.first_y)),
            "A" | "X" if index < self.x_offset || (letter, self.x_offset) == ("A", 0) => {
                Some(format!("A{}", index + self.first_a))
            }
            "A" | "X" => Some(format!("X{}", index - self.x_offset + self.first_x)),
            _ => None,
        }
    }

    fn rename(self, text: &mut String) {
        let ends_word = |c: char| !(c.is_alphanumeric() || c == '_' || c == '\'');
        let pieces = text.split_inclusive(ends_word).map(|piece| {
            let word = piece.trim_end_matches(ends_word);
            self.name(word).map_or_else(|| piece.to_owned(), |name| name + &piece[word.len()..])
        });
        *text = pieces.collect();
    }
}

/// In a module assembled with one of these, each file name is the number of a row here.
#[derive(Default)]
pub(crate) struct Origins(Vec<Origin>);

struct Origin {
    location: Location,
    trail: Trail,
    naming: Naming,
    may_overwrite_arguments: bool,
}

impl Origins {
    pub fn place(&mut self, builder: &mut ModuleBuilder, location: Location, trail: Trail, naming: Naming) -> Place {
        let file = builder.file(&self.0.len().to_string());
        let place = Place { file, line: location.line, column: location.column };
        self.0.push(Origin { location, trail, naming, may_overwrite_arguments: false });
        place
    }

    /// Adds `note` to whatever is said of the last `count` places.
    pub fn add_note(&mut self, count: usize, note: (Location, String)) {
        self.0.iter_mut().rev().take(count).for_each(|origin| origin.trail.push(note.clone()));
    }

    /// The last `count` places are in a predicate whose argument registers hold nothing of value.
    pub fn excuse_unread_arguments(&mut self, count: usize) {
        self.0.iter_mut().rev().take(count).for_each(|origin| origin.may_overwrite_arguments = true);
    }

    fn get(&self, location: &Location) -> Option<&Origin> {
        self.0.get(location.file.parse::<usize>().ok()?)
    }

    /// None if it is no fault by the conventions of the text.
    pub fn restore(&self, mut diagnostic: Diagnostic) -> Option<Diagnostic> {
        for (location, _) in &mut diagnostic.related {
            if let Some(origin) = self.get(location) {
                *location = origin.location.clone();
            }
        }
        let Some(origin) = diagnostic.location.as_ref().and_then(|at| self.get(at)) else { return Some(diagnostic) };
        let notes = diagnostic.related.iter_mut().map(|(_, note)| note);
        notes.chain([&mut diagnostic.message]).chain(&mut diagnostic.help).for_each(|text| origin.naming.rename(text));
        diagnostic.location = Some(origin.location.clone());
        diagnostic.related.extend(origin.trail.iter().cloned());
        (!origin.may_overwrite_arguments || diagnostic.code != ARGUMENT_OVERWRITTEN).then_some(diagnostic)
    }
}
