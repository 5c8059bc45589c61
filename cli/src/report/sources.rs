//! Fetches the source lines that diagnostics point at.

use std::collections::HashMap;
use std::fs;
use std::sync::Arc;

use wam_syntax::{Source, decode};

/// An image may name any file as its source. One larger than this is not worth reading for a line.
const MAX_FILE_SIZE: u64 = 256 << 20;

#[derive(Default)]
pub struct Sources {
    files: HashMap<Arc<str>, Option<Lines>>,
    /// Set for a stranger's image, whose line table must not make the tool open files.
    pub only_remembered: bool,
}

impl Sources {
    /// Keeps a text that cannot be read again, such as standard input.
    pub fn remember(&mut self, source: &Source) {
        self.files.insert(source.name.clone(), Some(Lines::new(source.text.clone())));
    }

    /// Line `number`, counted from 1, without its line end.
    pub fn line(&mut self, file: &Arc<str>, number: u32) -> Option<&str> {
        let index = number.checked_sub(1)? as usize;
        let entry = self.files.entry(file.clone());
        let lines = entry.or_insert_with(|| if self.only_remembered { None } else { Lines::read(file) }).as_ref()?;
        lines.text[*lines.starts.get(index)?..].lines().next()
    }
}

struct Lines {
    text: String,
    starts: Vec<usize>,
}

impl Lines {
    fn new(text: String) -> Self {
        let starts = [0].into_iter().chain(text.match_indices('\n').map(|(at, _)| at + 1)).collect();
        Lines { text, starts }
    }

    fn read(file: &str) -> Option<Self> {
        fs::metadata(file).ok().filter(|about| about.is_file() && (1..=MAX_FILE_SIZE).contains(&about.len()))?;
        Some(Lines::new(decode(file, fs::read(file).ok()?).ok()?.text))
    }
}
