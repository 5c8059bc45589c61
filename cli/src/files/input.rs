//! Reads an input and tells what kind of file it is.

use std::fs::File;
use std::io;
use std::path::Path;
use std::sync::Arc;

use wam_syntax::{Diagnostic, Source, codes::UNREADABLE_FILE, decode, read_bounded};

use super::{Identity, is_standard_stream, reason};
use crate::{Context, Outcome};

pub struct Input {
    /// What diagnostics call it.
    pub name: Arc<str>,
    pub bytes: Vec<u8>,
    pub kind: Kind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Any text that has no other kind's suffix.
    Assembly,
    Prolog,
    Gcla,
    /// A file as `wam-objdump --yaml` or `--json` describes it.
    Yaml,
    /// An object or an image.
    Elf,
    Archive,
}

impl Kind {
    /// The content decides where it can; the suffix tells the kinds of text apart, and names damaged files.
    pub(super) fn of(path: &Path, bytes: &[u8]) -> Kind {
        let suffix = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        match (bytes, suffix.as_str()) {
            ([0x7f, b'E', b'L', b'F', ..], _) => Kind::Elf,
            _ if bytes.starts_with(b"!<arch>\n") || bytes.starts_with(b"!<thin>\n") => Kind::Archive,
            (_, "wo" | "wx") => Kind::Elf,
            (_, "a") => Kind::Archive,
            (_, "pl" | "pro" | "prolog") => Kind::Prolog,
            (_, "gcla") => Kind::Gcla,
            (_, "yaml" | "yml" | "json") => Kind::Yaml,
            _ => Kind::Assembly,
        }
    }
}

impl Context {
    /// Reads a file, or standard input for `-`.
    pub fn read(&mut self, path: &Path) -> Outcome<Input> {
        let (name, bytes) = if is_standard_stream(path) {
            let about = Identity::about_stream(io::stdin());
            self.ledger.read.extend(about.as_ref().and_then(|about| Identity::of(path, about)));
            ("<stdin>".into(), read_bounded(io::stdin().lock(), about.map_or(0, |about| about.len())))
        } else {
            self.ledger.note_input(path);
            let bytes = File::open(path).and_then(|file| read_bounded(&file, file.metadata()?.len()));
            (Arc::<str>::from(path.to_string_lossy()), bytes)
        };
        let bytes = bytes
            .map_err(|error| Diagnostic::new(UNREADABLE_FILE, format!("cannot read {name}: {}", reason(&error))))?;
        Ok(Input { kind: Kind::of(path, &bytes), name, bytes })
    }

    /// The text of an input, in whatever encoding it was saved.
    pub fn decode(&mut self, input: Input) -> Outcome<Source> {
        let source = decode(input.name, input.bytes)?;
        if !Path::new(&*source.name).is_file() {
            self.reporter.sources.remember(&source);
        }
        Ok(source)
    }
}
