//! Writes outputs whole or not at all, and never over an input.

use std::fs::{self, OpenOptions};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;
use wam_syntax::Diagnostic;

use super::{Identity, Kind, is_standard_stream, reason};
use crate::{Context, Outcome, Status, Stop, codes};

/// As many symbolic links as Linux follows.
const MOST_LINKS: usize = 40;

/// The default output for `input`: the same path with another suffix, or `a.SUFFIX` for standard input.
pub fn output_beside(input: &Path, suffix: &str) -> PathBuf {
    if input.is_file() && !is_stream(input) { input } else { Path::new("a") }.with_extension(suffix)
}

/// The new contents of a file, or what to write to `-`, a pipe or a device.
#[derive(Clone, Copy)]
pub struct Output<'a> {
    pub path: &'a Path,
    pub bytes: &'a [u8],
    pub is_executable: bool,
    /// Only assembly text may replace a file that is named as such text is.
    pub is_assembly: bool,
}

impl<'a> Output<'a> {
    pub fn new(path: &'a Path, bytes: &'a (impl AsRef<[u8]> + ?Sized)) -> Self {
        Output { path, bytes: bytes.as_ref(), is_executable: false, is_assembly: false }
    }

    fn failed(&self, error: io::Error) -> Stop {
        if is_standard_stream(self.path) {
            return Stop::unwritable("standard output", &error);
        }
        Stop::unwritable(self.path.display(), &error)
    }

    /// Writes the contents beside the file that they are to replace.
    fn stage(&self) -> io::Result<(NamedTempFile, PathBuf)> {
        let target = real_target(self.path)?;
        let mut builder = tempfile::Builder::new();
        builder.prefix(".wam-").suffix(".tmp");
        #[cfg(unix)]
        builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(if self.is_executable {
            0o777
        } else {
            0o666
        }));
        let mut file = builder.tempfile_in(target.parent().unwrap_or(&target))?;
        file.as_file_mut().write_all(self.bytes)?;
        Ok((file, target))
    }

    fn send(&self) -> io::Result<()> {
        if is_standard_stream(self.path) {
            let mut stdout = io::stdout().lock();
            return stdout.write_all(self.bytes).and_then(|()| stdout.flush());
        }
        OpenOptions::new().append(true).open(self.path)?.write_all(self.bytes)
    }

    /// The regular file that this would change or make.
    fn identity(&self) -> io::Result<Option<Identity>> {
        Ok(match Identity::at(self.path) {
            _ if is_standard_stream(self.path) => {
                Identity::about_stream(io::stdout()).and_then(|about| Identity::of(self.path, &about))
            }
            None if !is_stream(self.path) => Some(Identity::Path(real_target(self.path)?)),
            found => found,
        })
    }

    /// An option that lacks its value takes the next word, which is often the name of a source file.
    fn replaces_source(&self) -> bool {
        let suffix = self.path.extension().unwrap_or_default();
        let is_assembly = ["wam", "wbc", "lam", "gam", "pam"].iter().any(|known| suffix.eq_ignore_ascii_case(known));
        let is_source = matches!(Kind::of(self.path, &[]), Kind::Prolog | Kind::Gcla);
        (is_source || (is_assembly && !self.is_assembly)) && self.path.is_file()
    }
}

impl Context {
    /// Writes to standard output. If its reader has gone, the command ends quietly.
    pub fn print(&mut self, text: impl AsRef<[u8]>) -> Outcome {
        let output = Output::new(Path::new("-"), &text);
        output.send().map_err(|error| output.failed(error))
    }

    /// Replaces the file `path`, or writes to it if it is `-`, a pipe or a device.
    pub fn write(&mut self, path: &Path, bytes: impl AsRef<[u8]>) -> Outcome {
        self.write_all(&[Output::new(path, &bytes)])
    }

    /// Replaces the files in order, and only once all outputs are written. A closed pipe does not hold them back.
    pub(crate) fn write_all(&mut self, outputs: &[Output]) -> Outcome {
        self.refuse_clashes(outputs)?;
        let (streams, files): (Vec<_>, Vec<_>) = outputs.iter().partition(|output| is_stream(output.path));
        let staged = files.iter().map(|output: &&Output| output.stage().map_err(|error| output.failed(error)));
        let staged = staged.collect::<Outcome<Vec<_>>>()?;
        let mut outcome = Ok(());
        for output in streams {
            match output.send().map_err(|error| output.failed(error)) {
                Err(Stop::Exit(status)) => outcome = Err(Stop::Exit(status)),
                sent => sent?,
            }
        }
        for (output, (file, target)) in files.iter().zip(staged) {
            file.persist(&target).map_err(|failure| output.failed(failure.error))?;
            self.ledger.written.extend(Identity::at(&target));
        }
        outcome
    }

    /// Refuses now the outputs that could not be written after some long work.
    pub fn check_outputs<'a>(&self, paths: impl IntoIterator<Item = &'a Path>) -> Outcome {
        let outputs: Vec<_> = paths.into_iter().map(|path| Output::new(path, "")).collect();
        self.refuse_clashes(&outputs)?;
        let mut files = outputs.iter().filter(|output| !is_stream(output.path));
        files.try_for_each(|output| output.stage().map(drop).map_err(|error| output.failed(error)))
    }

    /// Streams may be shared between outputs, since each adds to the last.
    fn refuse_clashes(&self, outputs: &[Output]) -> Outcome {
        let mut earlier = Vec::new();
        for output in outputs {
            let Some(file) = output.identity().map_err(|error| output.failed(error))? else { continue };
            let appends = is_stream(output.path);
            let is_shared = earlier.iter().any(|(other, also_appends)| *other == file && !(appends && *also_appends));
            let (fault, help) = if self.ledger.read.contains(&file) {
                ("is also an input", "give the output another name")
            } else if is_shared || self.ledger.written.contains(&file) {
                ("is also another output", "give the output another name")
            } else if output.replaces_source() {
                ("would replace a source file", "give the output another name, or remove that file first")
            } else {
                earlier.push((file, appends));
                continue;
            };
            let message = format!("the output {} {fault}", output.path.display());
            return Err(Diagnostic::new(codes::OVERWRITES_INPUT, message).help(help).into());
        }
        Ok(())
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

/// Follows symbolic links, even to a file that is still to be made, so that a link stays a link.
fn real_target(path: &Path) -> io::Result<PathBuf> {
    if path.is_dir() || path.to_string_lossy().ends_with(std::path::is_separator) {
        return Err(io::ErrorKind::IsADirectory.into());
    }
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        let directory = path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."));
        match fs::read_link(&path) {
            Ok(link) => path = directory.join(link),
            Err(error) => return Ok(fs::canonicalize(directory)?.join(path.file_name().ok_or(error)?)),
        }
    }
    fs::canonicalize(path)
}
