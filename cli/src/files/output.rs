//! Writes outputs whole or not at all, and never over an input.

use std::fs::{self, OpenOptions};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use wam_syntax::Diagnostic;

use super::{is_standard_stream, reason};
use crate::{Context, Outcome, Status, Stop, codes};

/// The default output for `input`: the same path with another suffix, or `a.SUFFIX` for standard input.
pub fn output_beside(input: &Path, suffix: &str) -> PathBuf {
    if input.is_file() && !is_stream(input) { input } else { Path::new("a") }.with_extension(suffix)
}

impl Context {
    /// Writes to standard output. If its reader has gone, the command ends quietly.
    pub fn print(&mut self, text: impl AsRef<[u8]>) -> Outcome {
        let mut stdout = io::stdout().lock();
        let result = stdout.write_all(text.as_ref()).and_then(|()| stdout.flush());
        result.map_err(|error| Stop::unwritable("standard output", &error))
    }

    /// Replaces the file `path`, or writes to it if it is `-`, a pipe or a device.
    pub fn write(&mut self, path: &Path, bytes: impl AsRef<[u8]>) -> Outcome {
        self.write_with_mode(path, bytes.as_ref(), 0o666)
    }

    pub fn write_executable(&mut self, path: &Path, bytes: impl AsRef<[u8]>) -> Outcome {
        self.write_with_mode(path, bytes.as_ref(), 0o777)
    }

    /// Refuses outputs that are inputs or each other. Call it before writing the first of several.
    pub fn check_outputs<'a>(&self, paths: impl IntoIterator<Item = &'a Path>) -> Outcome {
        let mut targets = Vec::new();
        for path in paths.into_iter().filter(|path| !is_stream(path)) {
            let target = real_target(path).map_err(|error| Stop::unwritable(path.display(), &error))?;
            let role = if self.ledger.read.contains(&target) {
                "an input"
            } else if self.ledger.written.contains(&target) || targets.contains(&target) {
                "another output"
            } else {
                targets.push(target);
                continue;
            };
            let message = format!("the output {} is also {role}", path.display());
            return Err(Diagnostic::new(codes::OVERWRITES_INPUT, message).help("give the output another name").into());
        }
        Ok(())
    }

    fn write_with_mode(&mut self, path: &Path, bytes: &[u8], mode: u32) -> Outcome {
        if is_standard_stream(path) {
            return self.print(bytes);
        }
        self.check_outputs([path])?;
        let result = if is_stream(path) {
            OpenOptions::new().append(true).open(path).and_then(|mut stream| stream.write_all(bytes))
        } else {
            real_target(path).and_then(|target| {
                replace(&target, bytes, mode)?;
                self.ledger.written.insert(target);
                Ok(())
            })
        };
        result.map_err(|error| Stop::unwritable(path.display(), &error))
    }
}

impl Stop {
    /// How a failed write ends a command: quietly if a pipe was closed.
    pub fn unwritable(name: impl std::fmt::Display, error: &io::Error) -> Stop {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Stop::Exit(Status::Success),
            _ => Diagnostic::new(codes::UNWRITABLE, format!("cannot write {name}: {}", reason(error))).into(),
        }
    }
}

/// Whether renaming a file onto `path` would be wrong: it is a device, a pipe or an open descriptor.
fn is_stream(path: &Path) -> bool {
    let descriptors = ["/dev/stdin", "/dev/stdout", "/dev/stderr", "/dev/fd", "/proc/self/fd"];
    is_standard_stream(path)
        || descriptors.iter().any(|prefix| path.starts_with(prefix))
        || fs::metadata(path).is_ok_and(|about| !about.is_file() && !about.is_dir())
}

/// Follows symbolic links, so that a link stays a link and two names of one file compare equal.
fn real_target(path: &Path) -> io::Result<PathBuf> {
    if path.is_dir() || path.to_string_lossy().ends_with(std::path::is_separator) {
        return Err(io::ErrorKind::IsADirectory.into());
    }
    fs::canonicalize(path).or_else(|error| {
        let directory = path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."));
        Ok(fs::canonicalize(directory)?.join(path.file_name().ok_or(error)?))
    })
}

#[cfg_attr(not(unix), allow(unused_variables))]
fn replace(target: &Path, bytes: &[u8], mode: u32) -> io::Result<()> {
    let mut builder = tempfile::Builder::new();
    builder.prefix(".wam-").suffix(".tmp");
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(mode));
    let mut file = builder.tempfile_in(target.parent().unwrap_or(target))?;
    file.as_file_mut().write_all(bytes)?;
    file.persist(target)?;
    Ok(())
}
