//! The open streams, their aliases, and which two are current.

use super::input::{EofAction, Input, Reading, Source};
use super::output::{Buffering, Output, Sink};
use super::position::Position;
use crate::store::{Atom, Atoms, Error, ErrorKind, Interrupt, Stop};
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use std::collections::BTreeMap;
use std::io::{self, Read, Write};

/// The number in `'$stream'(N)`. It is never used twice, so the term of a closed stream stays dead.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct StreamId(pub(super) usize);

impl StreamId {
    pub const INPUT: StreamId = StreamId(0);
    pub const OUTPUT: StreamId = StreamId(1);
    pub const ERROR: StreamId = StreamId(2);

    pub(super) fn is_standard(self) -> bool {
        self <= StreamId::ERROR
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    Read,
    Write,
    Append,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Content {
    Text,
    Binary,
}

pub enum Channel {
    Input(Input),
    Output(Output),
}

pub struct Stream {
    pub channel: Channel,
    pub mode: Mode,
    pub content: Content,
    pub file_name: Option<Atom>,
    pub reposition: bool,
    /// It was opened by `see/1` or `tell/1`, which find it again by its file name.
    pub known_by_name: bool,
    /// What it has charged against the memory limit.
    pub charged: usize,
}

impl Stream {
    pub fn new(channel: Channel) -> Stream {
        let mode = if matches!(channel, Channel::Input(_)) { Mode::Read } else { Mode::Append };
        Stream {
            channel,
            mode,
            content: Content::Text,
            file_name: None,
            reposition: false,
            known_by_name: false,
            charged: 0,
        }
    }

    #[inline]
    pub fn input(&mut self) -> Option<&mut Input> {
        if let Channel::Input(input) = &mut self.channel { Some(input) } else { None }
    }

    #[inline]
    pub fn output(&mut self) -> Option<&mut Output> {
        if let Channel::Output(output) = &mut self.channel { Some(output) } else { None }
    }

    pub fn flush(&mut self) -> io::Result<()> {
        self.output().map_or(Ok(()), Output::flush)
    }

    pub fn file_length(&self) -> io::Result<u64> {
        let file = match &self.channel {
            Channel::Input(input) => input.file(),
            Channel::Output(output) => output.file(),
        };
        Ok(file.ok_or(io::ErrorKind::NotSeekable)?.metadata()?.len())
    }

    pub fn position(&mut self) -> Position {
        match &mut self.channel {
            Channel::Input(input) => input.position(),
            Channel::Output(output) => output.position(),
        }
    }
}

pub struct Streams {
    standard: [Stream; 3],
    opened: BTreeMap<StreamId, Stream>,
    next_id: usize,
    pub(super) aliases: IndexMap<Atom, StreamId, FxBuildHasher>,
    pub(super) current_input: StreamId,
    pub(super) current_output: StreamId,
    /// Text on its way in or out, kept to spare allocations.
    pub(super) scratch: String,
    pub(super) spare_template: std::cell::Cell<String>,
}

impl Streams {
    pub fn new(atoms: &mut Atoms) -> Streams {
        let names = ["user_input", "user_output", "user_error"].map(|name| atoms.permanent(name));
        let channels = [
            standard_input(Box::new(io::stdin())),
            standard_output(Box::new(io::stdout()), Buffering::suiting(&io::stdout())),
            standard_output(Box::new(io::stderr()), Buffering::None),
        ];
        let mut standard = channels.map(Stream::new);
        standard.iter_mut().zip(names).for_each(|(stream, name)| stream.file_name = Some(name));
        Streams {
            next_id: standard.len(),
            standard,
            opened: BTreeMap::new(),
            aliases: names.into_iter().zip((0..).map(StreamId)).collect(),
            current_input: StreamId::INPUT,
            current_output: StreamId::OUTPUT,
            scratch: String::new(),
            spare_template: Default::default(),
        }
    }

    pub fn replace_input(&mut self, reader: Box<dyn Read>) {
        self[StreamId::INPUT].channel = standard_input(reader);
    }

    pub fn replace_output(&mut self, writer: Box<dyn Write>) {
        self[StreamId::OUTPUT].channel = standard_output(writer, Buffering::Block);
    }

    pub fn replace_error(&mut self, writer: Box<dyn Write>) {
        self[StreamId::ERROR].channel = standard_output(writer, Buffering::None);
    }

    /// Flushes every stream, and gives the first error that is not a closed pipe, if there is one.
    pub fn flush_all(&mut self) -> io::Result<()> {
        let errors = self.standard.iter_mut().chain(self.opened.values_mut()).filter_map(|stream| stream.flush().err());
        errors.min_by_key(|error| error.kind() == io::ErrorKind::BrokenPipe).map_or(Ok(()), Err)
    }

    /// The column of `user_output`: 0 at the start of a line.
    pub fn column(&mut self) -> u64 {
        self[StreamId::OUTPUT].position().column
    }

    /// Writes to an output stream. Standard error waits for standard output, so that they keep their order.
    #[inline]
    pub fn write(&mut self, id: StreamId, bytes: &[u8]) -> io::Result<()> {
        let earlier = if id == StreamId::ERROR { self[StreamId::OUTPUT].flush() } else { Ok(()) };
        self[id].output().map_or(Ok(()), |output| output.write(bytes)).and(earlier)
    }

    /// Makes the standard streams current again, as after a goal that was stopped.
    pub fn reset_current(&mut self) {
        (self.current_input, self.current_output) = (StreamId::INPUT, StreamId::OUTPUT);
    }

    pub fn mark_atoms(&self, atoms: &mut Atoms) {
        let file_names = self.opened.values().filter_map(|stream| stream.file_name);
        self.aliases.keys().copied().chain(file_names).for_each(|atom| atoms.mark(atom));
    }

    pub(super) fn ids(&self) -> impl Iterator<Item = StreamId> {
        (0..self.standard.len()).map(StreamId).chain(self.opened.keys().copied())
    }

    #[inline]
    pub(super) fn is_open(&self, id: StreamId) -> bool {
        id.is_standard() || self.opened.contains_key(&id)
    }

    pub(super) fn add(&mut self, stream: Stream) -> StreamId {
        let id = StreamId(self.next_id);
        self.next_id += 1;
        self.opened.insert(id, stream);
        id
    }

    /// The standard streams stay.
    pub(super) fn remove(&mut self, id: StreamId) -> Option<Stream> {
        let stream = self.opened.remove(&id)?;
        self.aliases.retain(|_, aliased| *aliased != id);
        if self.current_input == id {
            self.current_input = StreamId::INPUT;
        }
        if self.current_output == id {
            self.current_output = StreamId::OUTPUT;
        }
        Some(stream)
    }

    #[inline]
    pub(super) fn reading<'a>(&'a mut self, id: StreamId, interrupt: &'a Interrupt) -> Reading<'a> {
        let (stream, prompts) = if id == StreamId::INPUT {
            let [input, output, _] = &mut self.standard;
            (input, output.output())
        } else {
            (&mut self[id], None)
        };
        Reading { input: stream.input().expect("the direction was checked"), prompts, interrupt }
    }
}

impl std::ops::Index<StreamId> for Streams {
    type Output = Stream;

    #[inline]
    fn index(&self, id: StreamId) -> &Stream {
        self.standard.get(id.0).unwrap_or_else(|| &self.opened[&id])
    }
}

impl std::ops::IndexMut<StreamId> for Streams {
    #[inline]
    fn index_mut(&mut self, id: StreamId) -> &mut Stream {
        self.standard.get_mut(id.0).or_else(|| self.opened.get_mut(&id)).expect("ids come from open streams")
    }
}

fn standard_input(reader: Box<dyn Read>) -> Channel {
    Channel::Input(Input::new(Source::Reader(reader), EofAction::Reset))
}

fn standard_output(writer: Box<dyn Write>, buffering: Buffering) -> Channel {
    Channel::Output(Output::new(Sink::Writer(writer), buffering))
}

/// `system_error(Message)`, in the operating system's words.
pub fn io_error(error: io::Error) -> Error {
    let message = error.to_string();
    ErrorKind::System(message.split(" (os error").next().unwrap_or_default().into()).into()
}

/// The same for a standard stream, where a closed pipe ends the run quietly.
pub(super) fn standard_error(error: io::Error) -> Error {
    if error.kind() == io::ErrorKind::BrokenPipe { ErrorKind::Stop(Stop::Halt(0)).into() } else { io_error(error) }
}
