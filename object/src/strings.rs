//! Tables of strings, each in one buffer, so that a million atoms are not a million allocations.

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;
use std::fmt;
use std::hash::BuildHasher;
use std::ops::Index;

#[derive(Clone, Default, PartialEq, Eq)]
pub struct Strings {
    text: String,
    /// Where each row ends in `text`, and the next starts.
    ends: Vec<usize>,
}

impl Strings {
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    /// The length of all rows together.
    pub fn bytes(&self) -> usize {
        self.text.len()
    }

    #[inline]
    pub fn get(&self, row: usize) -> Option<&str> {
        (row < self.len()).then(|| &self[row])
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = &str> {
        (0..self.len()).map(|row| &self[row])
    }

    #[inline]
    pub fn push(&mut self, string: &str) {
        self.text.push_str(string);
        self.ends.push(self.text.len());
    }

    pub(crate) fn reserve(&mut self, rows: usize, bytes: usize) {
        self.ends.reserve(rows);
        self.text.reserve(bytes);
    }
}

impl Index<usize> for Strings {
    type Output = str;

    #[inline]
    fn index(&self, row: usize) -> &str {
        let start = if row == 0 { 0 } else { self.ends[row - 1] };
        &self.text[start..self.ends[row]]
    }
}

impl<S: AsRef<str>> FromIterator<S> for Strings {
    fn from_iter<I: IntoIterator<Item = S>>(rows: I) -> Self {
        let mut strings = Strings::default();
        rows.into_iter().for_each(|row| strings.push(row.as_ref()));
        strings
    }
}

impl fmt::Debug for Strings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}

/// Strings of which no two are equal.
#[derive(Debug, Default)]
pub(crate) struct StringSet {
    pub strings: Strings,
    /// Holds only row numbers, so that it stays in the processor's cache for as long as can be.
    rows: HashTable<u32>,
}

impl StringSet {
    /// The row of `string`, which is added if it is new.
    #[inline]
    pub fn row_of(&mut self, string: &str) -> u32 {
        let hash = FxBuildHasher.hash_one(string);
        if let Some(&row) = self.rows.find(hash, |&row| self.strings[row as usize] == *string) {
            return row;
        }
        let row = self.strings.len() as u32;
        self.make_room(1);
        self.strings.push(string);
        self.enter(hash, row);
        row
    }

    pub fn reserve(&mut self, rows: usize, bytes: usize) {
        self.strings.reserve(rows, bytes);
        self.make_room(rows);
    }

    #[inline]
    fn make_room(&mut self, rows: usize) {
        if self.rows.len() + rows > self.rows.capacity() {
            self.rebuild(self.rows.len() + rows.max(self.rows.len()).max(16));
        }
    }

    /// Goes through the strings in order. A table that grew by itself would fetch them at random.
    fn rebuild(&mut self, capacity: usize) {
        self.rows = HashTable::with_capacity(capacity);
        for row in 0..self.strings.len() {
            self.enter(FxBuildHasher.hash_one(&self.strings[row]), row as u32);
        }
    }

    #[inline]
    fn enter(&mut self, hash: u64, row: u32) {
        self.rows.insert_unique(hash, row, |&row| FxBuildHasher.hash_one(&self.strings[row as usize]));
    }
}

#[test]
fn a_set_keeps_each_string_in_its_first_row_as_it_grows() {
    let name = |number: u32| "é".repeat(number as usize % 3) + &"a".repeat(number as usize / 3);
    let mut set = StringSet::default();
    for _ in 0..2 {
        (0..300).for_each(|number| assert_eq!(set.row_of(&name(number)), number));
        set.reserve(1000, 0);
    }
    assert!(set.strings.iter().eq((0..300).map(name)));
    assert_eq!((set.strings.get(0), set.strings.get(300)), (Some(""), None));
}
