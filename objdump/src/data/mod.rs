//! A file as JSON or YAML, and that YAML as a file again. `docs/objdump.md` gives the shape.

mod build;
mod describe;
mod layout;
mod operands;
mod screen;
mod shape;

pub use build::from_yaml;
pub use screen::screen as screen_yaml;

use crate::Dump;
use crate::text::Names;
use serde::Serialize;
use std::io::{self, Write};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    /// An array with an object for each file.
    Json,
    /// A document for each file.
    Yaml,
}

/// Writes the description of one file, after `earlier` others.
pub(crate) fn write(
    out: &mut dyn Write,
    dump: &Dump,
    names: &Names,
    dialect: Dialect,
    earlier: usize,
) -> io::Result<()> {
    out.write_all(match (dialect, earlier) {
        (Dialect::Json, 0) => b"[\n",
        (Dialect::Json, _) => b",\n",
        (Dialect::Yaml, _) => b"---",
    })?;
    let mut serializer = serde_json::Serializer::with_formatter(&mut *out, layout::Layout::new(dialect));
    describe::describe(dump, names).serialize(&mut serializer)?;
    if dialect == Dialect::Yaml { writeln!(out) } else { Ok(()) }
}
