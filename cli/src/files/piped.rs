//! Standard input as lines of text, which a top level or a debugger shares with its program.

use std::io::{self, BufRead, BufReader, Cursor, IsTerminal, Read};
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};

use wam_syntax::limits::MAX_STREAM_BYTES;
use wam_syntax::{decode, read_bounded};

type Stream = Box<dyn BufRead + Send>;

pub fn input() -> MutexGuard<'static, Stream> {
    static INPUT: LazyLock<Mutex<Stream>> = LazyLock::new(|| Mutex::new(open()));
    INPUT.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The next line, whatever its encoding. One that passes the limit ends the input.
pub fn line() -> Option<String> {
    let mut line = input().by_ref().take(MAX_STREAM_BYTES).split(b'\n').next()?.ok()?;
    if line.len() as u64 == MAX_STREAM_BYTES {
        return None;
    }
    line.push(b'\n');
    let text = decode("", &*line).map_or_else(|_| String::from_utf8_lossy(&line).into(), |source| source.text);
    Some(text.trim_end_matches('\n').to_owned())
}

/// Where the byte 10 does not end each line, all of the input is decoded first. No person types such text.
fn open() -> Stream {
    let mut stream = BufReader::new(io::stdin());
    let is_foreign = |start: &[u8]| {
        let has_old_line_ends = start.strip_suffix(b"\r").unwrap_or(start).contains(&b'\r') && !start.contains(&b'\n');
        start.iter().take(4).any(|&byte| byte == 0 || byte == 0xff) || has_old_line_ends
    };
    if io::stdin().is_terminal() || !stream.fill_buf().is_ok_and(is_foreign) {
        return Box::new(stream);
    }
    let bytes = read_bounded(stream, 0).unwrap_or_default();
    Box::new(Cursor::new(decode("", &*bytes).map_or(bytes, |source| source.text.into())))
}
