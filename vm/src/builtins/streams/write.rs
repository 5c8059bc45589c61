//! Writing terms.

use super::access::Named;
use crate::builtins::options::{BOOLEANS, bound, bound_elements, choice, each_option};
use crate::builtins::{Runtime, builtins};
use crate::store::{Atom, Cell, Error, ErrorKind, Functor, Result, Store, View, walk};
use rustc_hash::FxHashMap;
use std::fmt;
use wam_syntax::{MAX_PRIORITY, WriteOptions};

builtins! {
    /// `write(?Term)` writes a term without quotes.
    "write" / 1 => |runtime, [term]| write(runtime, None, term, &WriteOptions::WRITE);
    /// `write(+Stream, ?Term)` does so on a stream.
    "write" / 2 => |runtime, [stream, term]| write(runtime, Some(stream), term, &WriteOptions::WRITE);
    /// `writeln(?Term)` writes a term and ends the line.
    "writeln" / 1 => |runtime, [term]| writeln(runtime, None, term);
    /// `writeln(+Stream, ?Term)` does so on a stream.
    "writeln" / 2 => |runtime, [stream, term]| writeln(runtime, Some(stream), term);
    /// `writeq(?Term)` writes a term so that it reads back.
    "writeq" / 1 => |runtime, [term]| write(runtime, None, term, &WriteOptions::WRITEQ);
    /// `writeq(+Stream, ?Term)` does so on a stream.
    "writeq" / 2 => |runtime, [stream, term]| write(runtime, Some(stream), term, &WriteOptions::WRITEQ);
    /// `write_canonical(?Term)` writes a term with quotes and without operators.
    "write_canonical" / 1 => |runtime, [term]| write(runtime, None, term, &WriteOptions::CANONICAL);
    /// `write_canonical(+Stream, ?Term)` does so on a stream.
    "write_canonical" / 2 => |runtime, [stream, term]| write(runtime, Some(stream), term, &WriteOptions::CANONICAL);
    /// `display(?Term)` writes a term without quotes or operators.
    "display" / 1 => |runtime, [term]| write(runtime, None, term, &DISPLAY);
    /// `display(+Stream, ?Term)` does so on a stream.
    "display" / 2 => |runtime, [stream, term]| write(runtime, Some(stream), term, &DISPLAY);
    /// `nl` ends the line.
    "nl" / 0 => |runtime, []| nl(runtime, None);
    /// `nl(+Stream)` does so on a stream.
    "nl" / 1 => |runtime, [stream]| nl(runtime, Some(stream));
    "$write_term" / 4 => write_term;
}

pub(super) const DISPLAY: WriteOptions = WriteOptions { quoted: false, ..WriteOptions::CANONICAL };
/// A term whose text is longer than this is checked for cycles.
const UNCHECKED_BYTES: usize = 16 << 10;

/// A string that refuses to grow past a limit.
struct Bounded<'a> {
    text: &'a mut String,
    limit: usize,
}

impl fmt::Write for Bounded<'_> {
    #[inline]
    fn write_str(&mut self, piece: &str) -> fmt::Result {
        self.text.push_str(piece);
        if self.text.len() <= self.limit { Ok(()) } else { Err(fmt::Error) }
    }
}

/// The decimal text of `value`, at the end of `room`.
#[inline]
fn decimal(value: i64, room: &mut [u8; 20]) -> &[u8] {
    let (mut rest, mut start) = (value.unsigned_abs(), room.len());
    loop {
        start -= 1;
        room[start] = b'0' + (rest % 10) as u8;
        rest /= 10;
        if rest == 0 {
            break;
        }
    }
    if value < 0 {
        start -= 1;
        room[start] = b'-';
    }
    &room[start..]
}

pub(super) fn push_decimal(text: &mut String, value: i64) {
    text.extend(decimal(value, &mut [0; 20]).iter().map(|&digit| char::from(digit & 0x7f)));
}

impl Runtime {
    /// Adds the text of a term to `text`. A cyclic term is an error, as is text that outgrows the memory limit.
    pub fn render(&self, text: &mut String, term: Cell, options: &WriteOptions) -> Result<()> {
        match term.view() {
            View::Int(value) if options.priority == MAX_PRIORITY => push_decimal(text, value),
            View::Atom(atom) if options.priority == MAX_PRIORITY && !options.quoted => {
                text.push_str(self.store.atoms.text(atom));
            }
            _ => self.render_any(text, term, options)?,
        }
        self.store.check_room(text.len())
    }

    fn render_any(&self, text: &mut String, term: Cell, options: &WriteOptions) -> Result<()> {
        let start = text.len();
        let attempt = |text: &mut String, limit| {
            text.truncate(start);
            wam_syntax::write_term(&mut Bounded { text, limit }, &self.store, term, &self.ops, options)
        };
        let is_short = attempt(text, start + UNCHECKED_BYTES).is_ok();
        // The writer cuts off a cycle through left operands with dots.
        let may_be_cyclic = !is_short || text[start..].contains("...");
        if may_be_cyclic && !(1..=UNCHECKED_BYTES).contains(&options.max_depth) {
            check_acyclic(&self.store, term)?;
        }
        if is_short { Ok(()) } else { attempt(text, self.store.free_bytes() / 2).map_err(|_| Error::memory()) }
    }
}

pub(super) fn check_acyclic(store: &Store, term: Cell) -> Result<()> {
    if walk::is_acyclic(store, term)? { Ok(()) } else { Err(Error::cyclic()) }
}

#[inline]
fn write(runtime: &mut Runtime, stream: Named, term: Cell, options: &WriteOptions) -> Result<bool> {
    let id = runtime.text_output(stream)?;
    runtime.with_scratch(|runtime, text| {
        runtime.render(text, term, options)?;
        runtime.emit(id, text.as_bytes())
    })
}

fn writeln(runtime: &mut Runtime, stream: Named, term: Cell) -> Result<bool> {
    write(runtime, stream, term, &WriteOptions::WRITE)?;
    nl(runtime, stream)
}

fn nl(runtime: &mut Runtime, stream: Named) -> Result<bool> {
    let id = runtime.text_output(stream)?;
    runtime.emit(id, b"\n")
}

/// Writes the term; unless `portray/1` must see it first, which it says by binding `portray`, if that is unbound.
fn write_term(runtime: &mut Runtime, [stream, term, list, portray]: [Cell; 4]) -> Result<bool> {
    bound(stream)?;
    let id = runtime.text_output(Some(stream));
    runtime.with_scratch(|runtime, text| {
        let rendered = with_write_options(&runtime.store, list, |options, portrayed| {
            if portrayed && portray.is_var() && runtime.has_portray() {
                return check_acyclic(&runtime.store, term).map(|()| false);
            }
            runtime.render(text, term, options).map(|()| true)
        })?;
        let id = id?;
        if rendered? { runtime.emit(id, text.as_bytes()) } else { Ok(runtime.store.unify(portray, Cell::NIL)) }
    })
}

/// Lends `work` the options in `list`, and whether they ask for `portray/1`.
pub(super) fn with_write_options<T>(
    store: &Store,
    list: Cell,
    work: impl FnOnce(&WriteOptions, bool) -> T,
) -> Result<T> {
    let (mut options, mut names, mut portrayed) = (WriteOptions::default(), FxHashMap::default(), false);
    each_option(store, list, "write_option", |name, value| {
        let switch = match name {
            "quoted" => &mut options.quoted,
            "ignore_ops" => &mut options.ignore_ops,
            "numbervars" | "namevars" => &mut options.numbervars,
            "space_args" => &mut options.space_after_comma,
            "portrayed" | "portray" => &mut portrayed,
            "max_depth" => return Ok(count(value)?.map(|depth| options.max_depth = depth)),
            "priority" => {
                let priority = count(value)?.filter(|&priority| priority <= MAX_PRIORITY.into());
                return Ok(priority.map(|priority| options.priority = priority as u16));
            }
            "variable_names" => return name_variables(store, value, &mut names),
            _ => return Ok(None),
        };
        Ok(choice(store, BOOLEANS, bound(value)?).map(|on| *switch = on))
    })?;
    let space_around_operators = options.space_after_comma;
    Ok(work(&WriteOptions { variable_names: Some(&names), space_around_operators, ..options }, portrayed))
}

fn count(value: Cell) -> Result<Option<usize>> {
    Ok(bound(value)?.as_int().and_then(|value| value.try_into().ok()))
}

/// The first name of a variable wins.
fn name_variables(store: &Store, pairs: Cell, names: &mut FxHashMap<u64, String>) -> Result<Option<()>> {
    let pairs = match bound_elements(pairs) {
        Err(error) if matches!(*error.0, ErrorKind::Type(..)) => return Ok(None),
        pairs => pairs?,
    };
    let mut bytes = 0;
    for pair in pairs {
        let Some([name, variable]) = pair.unpack(Atom::EQUAL) else { return Ok(None) };
        let Some(name) = bound(name)?.as_atom().map(|name| store.atoms.text(name)) else { return Ok(None) };
        if variable.is_var() {
            bytes += name.len();
            store.check_room(bytes)?;
            names.entry(store.variable_number(variable) as u64).or_insert_with(|| name.to_string());
        }
    }
    Ok(Some(()))
}

impl Runtime {
    pub(super) fn has_portray(&self) -> bool {
        let functor = self.store.atoms.find("portray").map(|name| Functor::new(name, 1));
        functor.is_some_and(|functor| self.program.resolve(Atom::USER, functor).is_some())
    }
}
