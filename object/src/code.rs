//! A predicate's code: encoded instructions, decoded on demand, and their source places.

use crate::Place;
use crate::instr::{DecodeError, Decoder, Encoder, Instr, TableRef};

/// Labels count instructions from the predicate's first, so code can move without change.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Code {
    pub bytes: Vec<u8>,
    /// In rising order of instruction number. Each place holds until the next.
    pub places: Vec<(u32, Place)>,
}

/// Four little-endian bytes of code that hold the number of a table row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Relocation {
    pub offset: usize,
    /// The number of the instruction that they are part of.
    pub instruction: u32,
    pub target: TableRef,
}

impl Code {
    pub fn encode<'a>(instrs: impl IntoIterator<Item = (&'a Instr, Option<Place>)>) -> Code {
        let mut encoder = Encoder::default();
        let mut places: Vec<(u32, Place)> = Vec::new();
        for (number, (instr, place)) in (0..).zip(instrs) {
            instr.encode(&mut encoder);
            if let Some(place) = place.filter(|place| places.last().is_none_or(|(_, last)| last != place)) {
                places.push((number, place));
            }
        }
        Code { bytes: encoder.into_bytes(), places }
    }

    /// Each instruction with its byte offset. The first fault ends the sequence.
    pub fn instructions(&self) -> Decoder<'_> {
        Decoder::new(&self.bytes)
    }

    pub fn decode(&self) -> Result<Vec<Instr>, DecodeError> {
        self.instructions().map(|decoded| decoded.map(|(_, instr)| instr)).collect()
    }

    pub fn relocations(&self) -> Result<Vec<Relocation>, DecodeError> {
        self.instructions().relocations()
    }

    pub fn place_of(&self, instruction: u32) -> Option<Place> {
        let after = self.places.partition_point(|&(start, _)| start <= instruction);
        after.checked_sub(1).map(|row| self.places[row].1)
    }
}
