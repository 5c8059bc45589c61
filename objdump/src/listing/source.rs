//! The lines of the source files that a listing interleaves.

use crate::text::{clipped, visible};
use rustc_hash::FxHashMap;
use wam_syntax::Files;

const MAX_LINE_CHARS: usize = 160;

pub(crate) struct SourceLines<'a> {
    files: &'a mut dyn Files,
    object: String,
    /// The sources of `object` by name, ready to print. None for one that cannot be read.
    lines: FxHashMap<String, Option<Vec<String>>>,
}

impl<'a> SourceLines<'a> {
    pub fn new(files: &'a mut dyn Files) -> Self {
        SourceLines { files, object: String::new(), lines: FxHashMap::default() }
    }

    /// Looks for `source` from the working directory, and then from that of `object`.
    pub fn of(&mut self, object: &str, source: &str) -> Option<&[String]> {
        if self.object != object {
            self.object = object.into();
            self.lines.clear();
        }
        let lines = self.lines.entry(source.into()).or_insert_with(|| {
            let source = self.files.read(source, "").or_else(|_| self.files.read(source, object)).ok()?;
            let printable = |line: &str| {
                visible(&clipped(line, MAX_LINE_CHARS).replace('\t', "    ").replace(char::is_whitespace, " "))
                    .to_string()
            };
            Some(source.text.lines().map(printable).collect())
        });
        lines.as_deref()
    }
}
