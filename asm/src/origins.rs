//! Lets the verifier, which knows one place for an instruction, report it as the text has it.
//!
//! To locate faults, the text is assembled again with a made-up file name for each instruction.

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
pub(crate) struct Origins(Vec<(Location, Trail, Naming)>);

impl Origins {
    pub fn place(&mut self, builder: &mut ModuleBuilder, location: Location, trail: Trail, naming: Naming) -> Place {
        let file = builder.file(&self.0.len().to_string());
        let place = Place { file, line: location.line, column: location.column };
        self.0.push((location, trail, naming));
        place
    }

    fn get(&self, location: &Location) -> Option<&(Location, Trail, Naming)> {
        self.0.get(location.file.parse::<usize>().ok()?)
    }

    pub fn restore(&self, mut diagnostic: Diagnostic) -> Diagnostic {
        for (location, _) in &mut diagnostic.related {
            if let Some((real, ..)) = self.get(location) {
                *location = real.clone();
            }
        }
        if let Some((real, trail, naming)) = diagnostic.location.as_ref().and_then(|location| self.get(location)) {
            let notes = diagnostic.related.iter_mut().map(|(_, note)| note);
            notes.chain([&mut diagnostic.message]).chain(&mut diagnostic.help).for_each(|text| naming.rename(text));
            diagnostic.location = Some(real.clone());
            diagnostic.related.extend(trail.iter().cloned());
        }
        diagnostic
    }
}
