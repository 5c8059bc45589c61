//! Converting between characters and bytes in an atom, at a cost that depends on the distance from the last time.

use crate::store::{Atom, Atoms};
use std::rc::Rc;

/// A loop may step through this many atoms at once without starting over.
const CURSORS: usize = 4;

/// A place in a text that is not ASCII.
struct Cursor {
    text: Rc<str>,
    character: usize,
    byte: usize,
}

/// The most recently used comes first.
#[derive(Default)]
pub struct Cursors(Vec<Cursor>);

impl Cursors {
    /// The byte at which a character starts. `character` is at most the atom's length.
    #[inline]
    pub fn byte_of(&mut self, atoms: &Atoms, atom: Atom, character: usize) -> usize {
        let (text, length) = (atoms.text(atom), atoms.length(atom));
        match character {
            _ if text.len() == length => character,
            0 => 0,
            _ if character == length => text.len(),
            _ => self.of(text).seek(character, length),
        }
    }

    fn of(&mut self, text: &Rc<str>) -> &mut Cursor {
        match self.0.iter().position(|cursor| Rc::ptr_eq(&cursor.text, text)) {
            Some(index) => self.0[..=index].rotate_right(1),
            None => {
                self.0.truncate(CURSORS - 1);
                self.0.insert(0, Cursor { text: text.clone(), character: 0, byte: 0 });
            }
        }
        &mut self.0[0]
    }
}

impl Cursor {
    fn seek(&mut self, target: usize, length: usize) -> usize {
        let starts = [(self.character, self.byte), (0, 0), (length, self.text.len())];
        let (character, byte) = starts.into_iter().min_by_key(|start| start.0.abs_diff(target)).unwrap_or_default();
        let (before, after) = self.text.split_at(byte);
        self.byte = if target >= character {
            byte + after.chars().take(target - character).map(char::len_utf8).sum::<usize>()
        } else {
            byte - before.chars().rev().take(character - target).map(char::len_utf8).sum::<usize>()
        };
        self.character = target;
        self.byte
    }
}
