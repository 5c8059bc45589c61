//! Opening, choosing and closing streams.

use super::access::{Direction, Named, as_stream, write_error};
use super::input::{EofAction, Input, Source};
use super::output::{Buffering, Output, Sink};
use super::position::Position;
use super::properties::{BUFFERINGS, CONTENTS, EOF_ACTIONS, MODES};
use super::table::{Channel, Content, Mode, Stream, StreamId, io_error};
use crate::builtins::arguments::atom;
use crate::builtins::options::{BOOLEANS, bound, bound_elements, choice, each_option};
use crate::builtins::{Runtime, builtins};
use crate::store::{Atom, Cell, Error, ErrorKind, Result};
use std::fs::{self, File, OpenOptions};
use std::io::{self, Seek};
use std::path::Path;

builtins! {
    /// `open(+File, +Mode, -Stream)` opens a file to `read`, `write` or `append`.
    "open" / 3 => |runtime, [file, mode, stream]| open(runtime, [file, mode, stream, Cell::NIL]);
    /// `open(+File, +Mode, -Stream, +Options)` takes `type`, `alias`, `eof_action`, `reposition`, `buffering` and `encoding(utf8)`.
    "open" / 4 => open;
    /// `close(+Stream)` closes a stream.
    "close" / 1 => |runtime, [stream]| close(runtime, [stream, Cell::NIL]);
    /// `close(+Stream, +Options)` ignores errors with `force(true)`.
    "close" / 2 => close;
    /// `current_input(?Stream)` gives the stream that is read by default.
    "current_input" / 1 => |runtime, [stream]| current(runtime, stream, runtime.streams.current_input);
    /// `current_output(?Stream)` gives the stream that is written by default.
    "current_output" / 1 => |runtime, [stream]| current(runtime, stream, runtime.streams.current_output);
    /// `set_input(+Stream)` chooses the current input.
    "set_input" / 1 => |runtime, [stream]| select(runtime, stream, Direction::Input);
    /// `set_output(+Stream)` chooses the current output.
    "set_output" / 1 => |runtime, [stream]| select(runtime, stream, Direction::Output);
    /// `flush_output` sends on what is buffered.
    "flush_output" / 0 => |runtime, []| flush_output(runtime, None);
    /// `flush_output(+Stream)` does so for a stream.
    "flush_output" / 1 => |runtime, [stream]| flush_output(runtime, Some(stream));
    /// `add_stream_alias(+Stream, +Alias)` gives a stream another name.
    "add_stream_alias" / 2 => add_stream_alias;
    /// `see(+File)` makes a file the current input, opening it unless `see/1` already has.
    "see" / 1 => |runtime, [file]| select_by_name(runtime, file, Mode::Read);
    /// `tell(+File)` does the same for output.
    "tell" / 1 => |runtime, [file]| select_by_name(runtime, file, Mode::Write);
    /// `append(+File)` is `tell/1` that keeps what the file holds.
    "append" / 1 => |runtime, [file]| select_by_name(runtime, file, Mode::Append);
    /// `seeing(?File)` names the current input for `see/1`.
    "seeing" / 1 => |runtime, [file]| name_for_selecting(runtime, file, runtime.streams.current_input);
    /// `telling(?File)` names the current output for `tell/1`.
    "telling" / 1 => |runtime, [file]| name_for_selecting(runtime, file, runtime.streams.current_output);
    /// `seen` closes the current input.
    "seen" / 0 => |runtime, []| close_stream(runtime, runtime.streams.current_input, false);
    /// `told` closes the current output.
    "told" / 0 => |runtime, []| close_stream(runtime, runtime.streams.current_output, false);
}

/// What a file's buffer is charged.
pub(super) const BUFFER_BYTES: usize = 32 << 10;
/// What an alias is charged, for good.
const ALIAS_BYTES: usize = 32;

#[derive(Default)]
struct Settings {
    content: Option<Content>,
    eof_action: Option<EofAction>,
    buffering: Option<Buffering>,
    reposition: Option<bool>,
    aliases: Vec<Atom>,
}

fn settings(runtime: &Runtime, options: Cell) -> Result<Settings> {
    let (mut settings, store) = (Settings::default(), &runtime.store);
    each_option(store, options, "stream_option", |name, value| {
        Ok(match name {
            "type" => choice(store, CONTENTS, bound(value)?).map(|content| settings.content = Some(content)),
            "eof_action" => choice(store, EOF_ACTIONS, bound(value)?).map(|action| settings.eof_action = Some(action)),
            "buffering" => choice(store, BUFFERINGS, bound(value)?).map(|kind| settings.buffering = Some(kind)),
            "reposition" => choice(store, BOOLEANS, bound(value)?).map(|on| settings.reposition = Some(on)),
            "alias" => bound(value)?.as_atom().map(|alias| settings.aliases.push(alias)),
            "encoding" => choice(store, &[("utf8", ())], bound(value)?),
            _ => None,
        })
    })?;
    Ok(settings)
}

fn open(runtime: &mut Runtime, [file, mode, result, options]: [Cell; 4]) -> Result<bool> {
    bound(file).and(bound(mode))?;
    atom(mode)?;
    _ = bound_elements(options)?;
    if !result.is_var() {
        return Err(ErrorKind::Uninstantiation(result).into());
    }
    let mode = choice(&runtime.store, MODES, mode).ok_or_else(|| Error::domain("io_mode", mode))?;
    let id = open_file(runtime, file, mode, settings(runtime, options)?)?;
    let stream = runtime.stream_term(id)?;
    Ok(runtime.store.unify(result, stream))
}

/// Whatever can be refused is refused before the file is truncated.
fn open_file(runtime: &mut Runtime, name: Cell, mode: Mode, settings: Settings) -> Result<StreamId> {
    bound(name)?.as_atom().ok_or_else(|| Error::domain("source_sink", name))?;
    let path = runtime.path(name)?;
    if let Some(&alias) = settings.aliases.iter().find(|alias| runtime.streams.aliases.contains_key(*alias)) {
        return Err(cannot_open(runtime.store.named("alias", &[Cell::atom(alias)])?));
    }
    let can_seek = mode != Mode::Append && fs::metadata(&path).map_or(true, |metadata| metadata.is_file());
    if settings.reposition == Some(true) && !can_seek {
        return Err(cannot_open(runtime.store.named("reposition", &[Cell::atom(Atom::TRUE)])?));
    }
    let content = settings.content.unwrap_or(Content::Text);
    let channel = connect(&path, mode, content, &settings).map_err(|error| match error.kind() {
        io::ErrorKind::NotFound | io::ErrorKind::NotADirectory => ErrorKind::Existence("source_sink", name).into(),
        io::ErrorKind::PermissionDenied | io::ErrorKind::IsADirectory | io::ErrorKind::ReadOnlyFilesystem => {
            cannot_open(name)
        }
        io::ErrorKind::InvalidInput => Error::domain("source_sink", name),
        _ => io_error(error),
    })?;
    let reposition = settings.reposition.unwrap_or(can_seek);
    let stream = Stream { mode, content, file_name: name.as_atom(), reposition, ..Stream::new(channel) };
    let id = runtime.add_stream(stream, BUFFER_BYTES + settings.aliases.len() * ALIAS_BYTES)?;
    runtime.streams.aliases.extend(settings.aliases.into_iter().map(|alias| (alias, id)));
    Ok(id)
}

fn cannot_open(culprit: Cell) -> Error {
    ErrorKind::Permission("open", "source_sink", culprit).into()
}

fn connect(path: &Path, mode: Mode, content: Content, settings: &Settings) -> io::Result<Channel> {
    if mode != Mode::Read {
        let appends = mode == Mode::Append;
        let file = OpenOptions::new().create(true).write(true).append(appends).truncate(!appends).open(path)?;
        let buffering = settings.buffering.unwrap_or_else(|| Buffering::suiting(&file));
        return Ok(Channel::Output(Output::new(Sink::File(file), buffering)));
    }
    let mut file = File::open(path)?;
    let metadata = file.metadata()?;
    if metadata.is_dir() {
        return Err(io::ErrorKind::IsADirectory.into());
    }
    let skipped = if content == Content::Text && metadata.is_file() { byte_order_mark(&mut file)? } else { 0 };
    let mut input = Input::new(Source::File(file), settings.eof_action.unwrap_or(EofAction::EofCode));
    if skipped > 0 {
        input.seek(Position { bytes: skipped, ..Default::default() })?;
    }
    Ok(Channel::Input(input))
}

/// The length of the mark that the file starts with, if any.
fn byte_order_mark(file: &mut File) -> io::Result<u64> {
    const MARK: &[u8] = "\u{feff}".as_bytes();
    let mut start = [0; MARK.len()];
    let marked = io::Read::read_exact(file, &mut start).is_ok() && start == MARK;
    file.rewind().map(|()| if marked { MARK.len() as u64 } else { 0 })
}

fn close(runtime: &mut Runtime, [stream, options]: [Cell; 2]) -> Result<bool> {
    bound(stream)?;
    let (mut force, store) = (false, &runtime.store);
    each_option(store, options, "close_option", |name, value| {
        Ok(if name == "force" { choice(store, BOOLEANS, bound(value)?).map(|on| force = on) } else { None })
    })?;
    close_stream(runtime, runtime.stream(stream)?, force)
}

/// The stream is closed even if its last bytes cannot be written.
fn close_stream(runtime: &mut Runtime, id: StreamId, force: bool) -> Result<bool> {
    let flushed = runtime.streams[id].flush();
    runtime.remove_stream(id);
    if force { Ok(true) } else { flushed.map(|()| true).map_err(|error| write_error(id, error)) }
}

fn current(runtime: &mut Runtime, stream: Cell, id: StreamId) -> Result<bool> {
    if !stream.is_var() && as_stream(stream).is_none() {
        return Err(Error::domain("stream", stream));
    }
    let term = runtime.stream_term(id)?;
    Ok(runtime.store.unify(stream, term))
}

fn select(runtime: &mut Runtime, stream: Cell, direction: Direction) -> Result<bool> {
    let id = runtime.usable(Some(stream), direction, None)?;
    match direction {
        Direction::Input => runtime.streams.current_input = id,
        Direction::Output => runtime.streams.current_output = id,
    }
    Ok(true)
}

fn flush_output(runtime: &mut Runtime, stream: Named) -> Result<bool> {
    let id = runtime.usable(stream, Direction::Output, None)?;
    runtime.flush(id)
}

fn add_stream_alias(runtime: &mut Runtime, [stream, alias]: [Cell; 2]) -> Result<bool> {
    let id = runtime.stream(stream)?;
    let name = atom(alias)?;
    match runtime.streams.aliases.get(&name) {
        Some(&aliased) if aliased == id => {}
        Some(_) => {
            let culprit = runtime.store.named("alias", &[alias])?;
            return Err(ErrorKind::Permission("add_alias", "source_sink", culprit).into());
        }
        None => {
            runtime.store.charge(ALIAS_BYTES)?;
            runtime.streams[id].charged += ALIAS_BYTES;
            runtime.streams.aliases.insert(name, id);
        }
    }
    Ok(true)
}

fn select_by_name(runtime: &mut Runtime, file: Cell, mode: Mode) -> Result<bool> {
    let (direction, standard) =
        if mode == Mode::Read { (Direction::Input, StreamId::INPUT) } else { (Direction::Output, StreamId::OUTPUT) };
    let streams = &runtime.streams;
    let Some(name) = file.as_atom().filter(|name| !streams.aliases.contains_key(name)) else {
        return select(runtime, file, direction);
    };
    let is_it = |stream: &Stream| {
        stream.known_by_name && stream.file_name == Some(name) && (stream.mode == Mode::Read) == (mode == Mode::Read)
    };
    let known = if name == Atom::USER { Some(standard) } else { streams.ids().find(|&id| is_it(&streams[id])) };
    let id = known.map_or_else(|| open_file(runtime, file, mode, Settings::default()), Ok)?;
    runtime.streams[id].known_by_name = name != Atom::USER;
    let stream = runtime.stream_term(id)?;
    select(runtime, stream, direction)
}

fn name_for_selecting(runtime: &mut Runtime, result: Cell, id: StreamId) -> Result<bool> {
    let stream = &runtime.streams[id];
    let name = match stream.file_name {
        _ if id == StreamId::INPUT || id == StreamId::OUTPUT => Cell::atom(Atom::USER),
        Some(name) if stream.known_by_name => Cell::atom(name),
        _ => runtime.stream_term(id)?,
    };
    Ok(runtime.store.unify(result, name))
}
