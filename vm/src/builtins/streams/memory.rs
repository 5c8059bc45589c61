//! Input from text and output to text: atoms, and lists of characters or codes.

use super::access::{Direction, as_stream};
use super::characters::{as_char, code_char};
use super::input::Input;
use super::output::{Buffering, Output, Sink};
use super::table::{Channel, Stream, StreamId};
use super::write::DISPLAY;
use crate::builtins::options::{Names, atom_text, bound, bound_elements, choice};
use crate::builtins::text::characters;
use crate::builtins::{Runtime, builtins};
use crate::store::{Cell, Error, ErrorKind, Result, Store};
use wam_syntax::WriteOptions;

builtins! {
    /// `write_to_atom(?Atom, ?Term)` gives what `write/1` writes.
    "write_to_atom" / 2 => |runtime, pair| write_to(runtime, Form::Atom, pair, &WriteOptions::WRITE);
    /// `write_to_chars(?Chars, ?Term)` gives it as characters.
    "write_to_chars" / 2 => |runtime, pair| write_to(runtime, CHARS, pair, &WriteOptions::WRITE);
    /// `write_to_codes(?Codes, ?Term)` gives it as codes.
    "write_to_codes" / 2 => |runtime, pair| write_to(runtime, CODES, pair, &WriteOptions::WRITE);
    /// `writeq_to_atom(?Atom, ?Term)` gives what `writeq/1` writes.
    "writeq_to_atom" / 2 => |runtime, pair| write_to(runtime, Form::Atom, pair, &WriteOptions::WRITEQ);
    /// `writeq_to_chars(?Chars, ?Term)` gives it as characters.
    "writeq_to_chars" / 2 => |runtime, pair| write_to(runtime, CHARS, pair, &WriteOptions::WRITEQ);
    /// `writeq_to_codes(?Codes, ?Term)` gives it as codes.
    "writeq_to_codes" / 2 => |runtime, pair| write_to(runtime, CODES, pair, &WriteOptions::WRITEQ);
    /// `write_canonical_to_atom(?Atom, ?Term)` gives what `write_canonical/1` writes.
    "write_canonical_to_atom" / 2 => |runtime, pair| write_to(runtime, Form::Atom, pair, &WriteOptions::CANONICAL);
    /// `write_canonical_to_chars(?Chars, ?Term)` gives it as characters.
    "write_canonical_to_chars" / 2 => |runtime, pair| write_to(runtime, CHARS, pair, &WriteOptions::CANONICAL);
    /// `write_canonical_to_codes(?Codes, ?Term)` gives it as codes.
    "write_canonical_to_codes" / 2 => |runtime, pair| write_to(runtime, CODES, pair, &WriteOptions::CANONICAL);
    /// `display_to_atom(?Atom, ?Term)` gives what `display/1` writes.
    "display_to_atom" / 2 => |runtime, pair| write_to(runtime, Form::Atom, pair, &DISPLAY);
    /// `display_to_chars(?Chars, ?Term)` gives it as characters.
    "display_to_chars" / 2 => |runtime, pair| write_to(runtime, CHARS, pair, &DISPLAY);
    /// `display_to_codes(?Codes, ?Term)` gives it as codes.
    "display_to_codes" / 2 => |runtime, pair| write_to(runtime, CODES, pair, &DISPLAY);
    /// `open_input_atom_stream(+Atom, -Stream)` opens a stream that reads an atom.
    "open_input_atom_stream" / 2 => open_input_atom_stream;
    /// `close_input_atom_stream(+Stream)` closes it, as `close/1` would.
    "close_input_atom_stream" / 1 => close_input_atom_stream;
    /// `open_output_atom_stream(-Stream)` opens a stream that keeps what is written.
    "open_output_atom_stream" / 1 => open_output_atom_stream;
    /// `close_output_atom_stream(+Stream, ?Atom)` closes it, and gives its text.
    "close_output_atom_stream" / 2 => close_output_atom_stream;
    "$begin_capture" / 3 => begin_capture;
    "$captured" / 3 => |runtime, [stream, earlier, sink]| {
        let given = captured(runtime, stream, TextSink::expect(&runtime.store, sink)?);
        end_capture(runtime, [stream, earlier]).and(given)
    };
    "$end_capture" / 2 => end_capture;
}

#[derive(Clone, Copy, PartialEq)]
enum Form {
    Atom,
    List(characters::Form),
}

const CHARS: Form = Form::List(characters::Form::Chars);
const CODES: Form = Form::List(characters::Form::Codes);
const FORMS: Names<Form> = &[("atom", Form::Atom), ("chars", CHARS), ("codes", CODES)];

/// A term such as `atom(A)` or `codes(Codes, Tail)`, which asks for output as text.
#[derive(Clone, Copy)]
pub(super) struct TextSink {
    form: Form,
    result: Cell,
    tail: Cell,
}

impl TextSink {
    pub fn of(store: &Store, term: Cell) -> Option<TextSink> {
        let sink = term.as_compound()?;
        let form = choice(store, FORMS, Cell::atom(sink.name()))?;
        let tail = match sink.arity() {
            1 => Cell::NIL,
            2 if form != Form::Atom => sink.arg(1),
            _ => return None,
        };
        Some(TextSink { form, result: sink.arg(0), tail })
    }

    fn expect(store: &Store, term: Cell) -> Result<TextSink> {
        TextSink::of(store, bound(term)?).ok_or_else(|| Error::domain("output_sink", term))
    }

    pub fn give(self, runtime: &mut Runtime, text: &str) -> Result<bool> {
        let Form::List(elements) = self.form else { return runtime.unify_atom(self.result, text) };
        let list = elements.list(&mut runtime.store, text, self.tail)?;
        Ok(runtime.store.unify(self.result, list))
    }
}

/// Adds a list of codes or characters to `text`.
pub(super) fn append_text(store: &Store, list: Cell, text: &mut String) -> Result<()> {
    for item in bound_elements(list)? {
        text.push(match item.as_int() {
            Some(code) => code_char(code)?,
            None => as_char(store, item).ok_or_else(|| Error::expected("character", item))?,
        });
    }
    store.check_room(text.len())
}

fn write_to(runtime: &mut Runtime, form: Form, [result, term]: [Cell; 2], options: &WriteOptions) -> Result<bool> {
    runtime.with_scratch(|runtime, text| {
        runtime.render(text, term, options)?;
        TextSink { form, result, tail: Cell::NIL }.give(runtime, text)
    })
}

fn open(runtime: &mut Runtime, result: Cell, channel: Channel, bytes: usize) -> Result<StreamId> {
    if !result.is_var() {
        return Err(ErrorKind::Uninstantiation(result).into());
    }
    let id = runtime.add_stream(Stream::new(channel), bytes)?;
    let stream = runtime.stream_term(id)?;
    runtime.store.unify(result, stream);
    Ok(id)
}

fn open_capture(runtime: &mut Runtime, result: Cell) -> Result<StreamId> {
    open(runtime, result, Channel::Output(Output::new(Sink::Memory, Buffering::Block)), 0)
}

fn open_input_atom_stream(runtime: &mut Runtime, [atom, result]: [Cell; 2]) -> Result<bool> {
    let text = atom_text(&runtime.store, atom)?;
    let (input, bytes) = (Input::of_text(text), text.len());
    open(runtime, result, Channel::Input(input), bytes).map(|_| true)
}

fn close_input_atom_stream(runtime: &mut Runtime, [stream]: [Cell; 1]) -> Result<bool> {
    let id = runtime.usable(Some(stream), Direction::Input, None)?;
    runtime.remove_stream(id);
    Ok(true)
}

fn open_output_atom_stream(runtime: &mut Runtime, [result]: [Cell; 1]) -> Result<bool> {
    open_capture(runtime, result).map(|_| true)
}

fn close_output_atom_stream(runtime: &mut Runtime, [stream, result]: [Cell; 2]) -> Result<bool> {
    captured(runtime, stream, TextSink { form: Form::Atom, result, tail: Cell::NIL })
}

/// Closes a memory stream, and gives its text to `sink`.
fn captured(runtime: &mut Runtime, stream: Cell, sink: TextSink) -> Result<bool> {
    let id = runtime.stream(stream)?;
    let is_memory = runtime.streams[id].output().is_some_and(|output| output.is_memory());
    match is_memory.then(|| runtime.remove_stream(id)).flatten() {
        Some(Stream { channel: Channel::Output(output), .. }) => {
            sink.give(runtime, &String::from_utf8_lossy(output.captured()))
        }
        _ => Err(Error::domain("term_stream_or_alias", stream)),
    }
}

/// Checks the sink, and makes a new memory stream the current output in place of `earlier`.
fn begin_capture(runtime: &mut Runtime, [sink, stream, earlier]: [Cell; 3]) -> Result<bool> {
    TextSink::expect(&runtime.store, sink)?;
    let current = runtime.stream_term(runtime.streams.current_output)?;
    runtime.streams.current_output = open_capture(runtime, stream)?;
    Ok(runtime.store.unify(earlier, current))
}

/// Undoes that. The goal may have closed either stream.
fn end_capture(runtime: &mut Runtime, [stream, earlier]: [Cell; 2]) -> Result<bool> {
    as_stream(stream).map(|id| runtime.remove_stream(id));
    let earlier = runtime.usable(Some(earlier), Direction::Output, None);
    runtime.streams.current_output = earlier.unwrap_or(StreamId::OUTPUT);
    Ok(true)
}
