//! Lays data out a row a line, as JSON or as YAML.
//!
//! JSON's values are YAML's too, so one serializer serves both. Every string is then in double quotes, where no
//! YAML reader can take an atom such as `no` or `1e3` for anything else.

use super::Dialect;
use serde_json::ser::Formatter;
use std::io::{self, Write};
use wam_syntax::chars::is_invisible;

pub struct Layout {
    dialect: Dialect,
    open: Vec<Container>,
    /// The latest key, and whether it is still being written.
    key: String,
    in_key: bool,
}

#[derive(Clone, Copy)]
struct Container {
    /// Whether each item starts a line.
    is_block: bool,
    /// Whether its items are blocks themselves.
    holds_blocks: bool,
    is_array: bool,
    is_empty: bool,
}

impl Layout {
    pub fn new(dialect: Dialect) -> Self {
        Layout { dialect, open: Vec::new(), key: String::new(), in_key: false }
    }

    fn is_yaml_block(&self, container: Container) -> bool {
        self.dialect == Dialect::Yaml && container.is_block
    }

    fn begin<W: ?Sized + Write>(&mut self, out: &mut W, is_array: bool) -> io::Result<()> {
        let parent = self.open.last().copied();
        let is_block = match parent {
            None => true,
            Some(parent) if parent.is_array => parent.holds_blocks,
            Some(_) => is_array && (self.open.len() == 1 || self.key == "code"),
        };
        let container = Container { is_block, holds_blocks: self.key == "predicates", is_array, is_empty: true };
        self.open.push(container);
        if self.is_yaml_block(container) {
            return Ok(());
        }
        self.before_value(out, parent)?;
        out.write_all(if is_array { b"[" } else { b"{" })
    }

    /// A YAML block that is a key's value starts on the next line, so the space after a colon waits until now.
    fn before_value<W: ?Sized + Write>(&self, out: &mut W, parent: Option<Container>) -> io::Result<()> {
        if parent.is_some_and(|parent| !parent.is_array) { out.write_all(b" ") } else { Ok(()) }
    }

    fn before_scalar<W: ?Sized + Write>(&self, out: &mut W) -> io::Result<()> {
        self.before_value(out, self.open.last().copied())
    }

    fn end<W: ?Sized + Write>(&mut self, out: &mut W, bracket: &str) -> io::Result<()> {
        match self.open.pop() {
            Some(closed) if self.is_yaml_block(closed) => out.write_all(if closed.is_empty { b" []" } else { b"" }),
            Some(closed) if closed.is_block && !closed.is_empty => {
                write!(out, "\n{:1$}{bracket}", "", 2 * self.open.len())
            }
            _ => out.write_all(bracket.as_bytes()),
        }
    }

    fn item<W: ?Sized + Write>(&mut self, out: &mut W, is_first: bool) -> io::Result<()> {
        let depth = self.open.len();
        let Some(container) = self.open.last_mut() else { return Ok(()) };
        container.is_empty = false;
        let comma = if is_first { "" } else { "," };
        match (self.dialect, container.is_block, container.is_array) {
            (_, false, _) => out.write_all(if is_first { b"" } else { b", " }),
            (Dialect::Json, true, _) => write!(out, "{comma}\n{:1$}", "", 2 * depth),
            (Dialect::Yaml, true, true) => write!(out, "\n{:1$}- ", "", 2 * (depth - 1)),
            // The first key of an array's item follows the dash.
            (Dialect::Yaml, true, false) if is_first && depth > 1 => Ok(()),
            (Dialect::Yaml, true, false) => write!(out, "\n{:1$}", "", 2 * (depth - 1)),
        }
    }

    fn quote<W: ?Sized + Write>(&self, out: &mut W) -> io::Result<()> {
        if self.in_key && self.dialect == Dialect::Yaml { Ok(()) } else { out.write_all(b"\"") }
    }
}

macro_rules! scalars {
    ($($method:ident($type:ty)),*) => {$(
        fn $method<W: ?Sized + Write>(&mut self, out: &mut W, value: $type) -> io::Result<()> {
            self.before_scalar(out)?;
            write!(out, "{value}")
        }
    )*};
}

impl Formatter for Layout {
    scalars!(write_bool(bool), write_u32(u32), write_u64(u64));

    fn write_null<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        self.before_scalar(out)?;
        out.write_all(b"null")
    }

    fn begin_string<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        if !self.in_key {
            self.before_scalar(out)?;
        }
        self.quote(out)
    }

    /// JSON would let through characters that terminals act on, and that YAML forbids or takes for line breaks.
    fn write_string_fragment<W: ?Sized + Write>(&mut self, out: &mut W, fragment: &str) -> io::Result<()> {
        if self.in_key {
            self.key.push_str(fragment);
        }
        let needs_escape = |c: char| is_invisible(c) || matches!(c, '\u{feff}' | '\u{fffe}' | '\u{ffff}');
        let mut written = 0;
        for (at, c) in fragment.char_indices().filter(|&(_, c)| needs_escape(c)) {
            write!(out, "{}\\u{:04x}", &fragment[written..at], u32::from(c))?;
            written = at + c.len_utf8();
        }
        out.write_all(&fragment.as_bytes()[written..])
    }

    fn end_string<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        self.quote(out)
    }

    fn begin_array<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        self.begin(out, true)
    }

    fn begin_array_value<W: ?Sized + Write>(&mut self, out: &mut W, is_first: bool) -> io::Result<()> {
        self.item(out, is_first)
    }

    fn end_array<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        self.end(out, "]")
    }

    fn begin_object<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        self.begin(out, false)
    }

    fn begin_object_key<W: ?Sized + Write>(&mut self, out: &mut W, is_first: bool) -> io::Result<()> {
        self.key.clear();
        self.in_key = true;
        self.item(out, is_first)
    }

    fn begin_object_value<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        self.in_key = false;
        out.write_all(b":")
    }

    fn end_object<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        self.end(out, "}")
    }
}
