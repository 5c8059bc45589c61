//! The world outside: the program's arguments and end, clocks, random numbers, files and processes.

pub mod clock;
pub mod files;
pub mod processes;
pub mod program;
pub mod random;
mod sandbox;

use crate::store::{Cell, Error, Number, Result};

/// Any number, as the nearest float.
pub(super) fn real(term: Cell) -> Result<f64> {
    Ok(match term.as_number().ok_or_else(|| Error::expected("number", term))? {
        Number::Int(value) => value as f64,
        Number::Float(value) => value,
        Number::Big(value) => value.to_f64().value(),
    })
}
