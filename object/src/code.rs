//! A predicate's code: encoded instructions, decoded on demand, and their source places.

use crate::Place;
use crate::instr::{DecodeError, Decoder, Encoder, Instr, TableRef};

/// A guess at the bytes of an instruction, for sizing buffers.
const USUAL_SIZE: usize = 5;
/// Longer code may be mostly tables, of which that guess is far out.
const LONGEST_GUESS: usize = 1 << 16;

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
        let instrs = instrs.into_iter();
        let mut encoder = Encoder::with_capacity((instrs.size_hint().0 + 2) * USUAL_SIZE);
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
        let mut instrs = Vec::with_capacity(self.bytes.len().min(LONGEST_GUESS) / USUAL_SIZE + 2);
        for decoded in self.instructions() {
            instrs.push(decoded?.1);
        }
        Ok(instrs)
    }

    pub fn relocations(&self) -> Result<Vec<Relocation>, DecodeError> {
        let mut relocations = Vec::new();
        self.each_relocation(|relocation| relocations.push(relocation)).map(|()| relocations)
    }

    /// Passes on each relocation before the first fault, if there is one.
    pub fn each_relocation(&self, mut visit: impl FnMut(Relocation)) -> Result<(), DecodeError> {
        self.instructions().each_relocation(&mut visit)
    }

    pub fn place_of(&self, instruction: u32) -> Option<Place> {
        let after = self.places.partition_point(|&(start, _)| start <= instruction);
        after.checked_sub(1).map(|row| self.places[row].1)
    }
}
