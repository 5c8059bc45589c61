//! Streams to and from a command.

use super::input::{EofAction, Input, Source};
use super::open::BUFFER_BYTES;
use super::output::{Buffering, Output, Sink};
use super::table::{Channel, Mode, Stream, io_error};
use crate::builtins::options::chosen;
use crate::builtins::{Runtime, builtins};
use crate::store::{Cell, ErrorKind, Result};
use std::io::{self, Read, Write};
use std::process::{Child, Stdio};

builtins! {
    /// `popen(+Command, +Mode, -Stream)` starts a command, to `read` its output or `write` its input. Closing the stream
    /// waits for the command to end.
    "popen" / 3 => popen;
}

/// A child with a pipe at one end.
struct Pipe(Child);

impl Read for Pipe {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.stdout.as_mut().map_or(Ok(0), |pipe| pipe.read(buffer))
    }
}

impl Write for Pipe {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.stdin.as_mut().map_or(Ok(0), |pipe| pipe.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Drop for Pipe {
    fn drop(&mut self) {
        // A command that is still writing ends once nothing reads. Waiting closes its input.
        self.0.stdout = None;
        _ = self.0.wait();
    }
}

fn popen(runtime: &mut Runtime, [line, mode, result]: [Cell; 3]) -> Result<bool> {
    let mut command = runtime.shell_command(line)?;
    let mode = chosen(&runtime.store, &[("read", Mode::Read), ("write", Mode::Write)], mode, "io_mode")?;
    if !result.is_var() {
        return Err(ErrorKind::Uninstantiation(result).into());
    }
    runtime.flush_for_command()?;
    let channel = if mode == Mode::Read {
        let child = command.stdout(Stdio::piped()).spawn().map_err(io_error)?;
        Channel::Input(Input::new(Source::Reader(Box::new(Pipe(child))), EofAction::EofCode))
    } else {
        let child = command.stdin(Stdio::piped()).spawn().map_err(io_error)?;
        Channel::Output(Output::new(Sink::Writer(Box::new(Pipe(child))), Buffering::Block))
    };
    let id = runtime.add_stream(Stream { mode, ..Stream::new(channel) }, BUFFER_BYTES)?;
    let stream = runtime.stream_term(id)?;
    Ok(runtime.store.unify(result, stream))
}
