//! Lets the verifier, which knows one place for an instruction, report all that led to it.
//!
//! To locate faults, the text is assembled again with a made-up file for each instruction.

use wam_object::{ModuleBuilder, Place};
use wam_syntax::{Diagnostic, Location};

/// Other places that explain a stretch of text, each with a few words.
pub(crate) type Trail = Vec<(Location, String)>;

/// Each place of a module that was assembled with one of these names a row of it, by its decimal number.
#[derive(Default)]
pub(crate) struct Origins(Vec<(Location, Trail)>);

impl Origins {
    pub fn place(&mut self, builder: &mut ModuleBuilder, location: Location, trail: Trail) -> Place {
        let place =
            Place { file: builder.file(&self.0.len().to_string()), line: location.line, column: location.column };
        self.0.push((location, trail));
        place
    }

    fn get(&self, location: &Location) -> Option<&(Location, Trail)> {
        self.0.get(location.file.parse::<usize>().ok()?)
    }

    pub fn restore(&self, mut diagnostic: Diagnostic) -> Diagnostic {
        for (location, _) in &mut diagnostic.related {
            if let Some((real, _)) = self.get(location) {
                *location = real.clone();
            }
        }
        if let Some((real, trail)) = diagnostic.location.as_ref().and_then(|location| self.get(location)) {
            diagnostic.location = Some(real.clone());
            diagnostic.related.extend(trail.iter().cloned());
        }
        diagnostic
    }
}
