//! Reads files within their limits, and finds those that a source includes.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::limits::{MAX_INPUT_BYTES, MAX_STREAM_BYTES};
use crate::{Diagnostic, Source, codes, decode};

/// All of `stream`, whose file says that it has `size` bytes. Pipes and devices say 0.
pub fn read_bounded(stream: impl Read, size: u64) -> io::Result<Vec<u8>> {
    if size > MAX_INPUT_BYTES {
        return Err(io::Error::other(format!("it is larger than the limit of {MAX_INPUT_BYTES} bytes")));
    }
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(size as usize + 1)?;
    let mut stream = stream.take(size.max(MAX_STREAM_BYTES));
    stream.read_to_end(&mut bytes)?;
    if stream.limit() == 0 && stream.into_inner().read(&mut [0])? > 0 {
        return Err(io::Error::other(format!("it goes on past the limit of {MAX_STREAM_BYTES} bytes for a stream")));
    }
    Ok(bytes)
}

/// Where included files come from.
pub trait Files {
    /// Reads `path`, as written in the source named `from`.
    ///
    /// One file always gets one name, so comparing names finds a cycle of includes.
    /// An error without a location is for the caller to place at the directive.
    fn read(&mut self, path: &str, from: &str) -> Result<Source, Diagnostic>;
}

/// Looks beside the including file, then in each `-I` directory.
#[derive(Debug, Default)]
pub struct DiskFiles {
    directories: Vec<PathBuf>,
    paths_read: Vec<PathBuf>,
    names: FxHashMap<PathBuf, Arc<str>>,
}

impl DiskFiles {
    pub fn new(directories: impl IntoIterator<Item = impl Into<PathBuf>>) -> Self {
        DiskFiles { directories: directories.into_iter().map(Into::into).collect(), ..Self::default() }
    }

    /// Reads exactly `path`, without searching.
    pub fn open(&mut self, path: &Path) -> Result<Source, Diagnostic> {
        let unreadable = |error: io::Error| {
            Diagnostic::new(codes::UNREADABLE_FILE, format!("cannot read {}: {error}", path.display()))
        };
        let bytes =
            File::open(path).and_then(|file| read_bounded(&file, file.metadata()?.len())).map_err(unreadable)?;
        let identity = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        let name = self.names.entry(identity).or_insert_with(|| {
            self.paths_read.push(path.to_owned());
            path.to_string_lossy().into()
        });
        decode(name.clone(), bytes)
    }

    /// Every file read so far, once each and in order: the prerequisites of a depfile.
    pub fn paths_read(&self) -> &[PathBuf] {
        &self.paths_read
    }
}

impl Files for DiskFiles {
    fn read(&mut self, path: &str, from: &str) -> Result<Source, Diagnostic> {
        let mut candidates = vec![Path::new(from).parent().unwrap_or(Path::new("")).join(path)];
        candidates.extend(self.directories.iter().map(|directory| directory.join(path)));
        candidates.dedup();
        if let Some(found) = candidates.iter().find(|candidate| candidate.is_file()) {
            return self.open(found);
        }
        if let Some(found) = candidates.iter().find(|candidate| candidate.exists()) {
            let message = format!("cannot read {}: it is a folder, a pipe or a device", found.display());
            return Err(Diagnostic::new(codes::UNREADABLE_FILE, message).help("name a regular file"));
        }
        let tried: Vec<_> = candidates.iter().map(|candidate| candidate.to_string_lossy()).collect();
        Err(not_found(path).help(format!("tried {}; name its directory with -I", tried.join(", "))))
    }
}

/// Files held in memory under the exact paths that include them. The default has none.
#[derive(Clone, Debug, Default)]
pub struct MemoryFiles(FxHashMap<String, String>);

impl MemoryFiles {
    #[must_use]
    pub fn with(mut self, path: impl Into<String>, text: impl Into<String>) -> Self {
        self.0.insert(path.into(), text.into());
        self
    }
}

impl Files for MemoryFiles {
    fn read(&mut self, path: &str, _from: &str) -> Result<Source, Diagnostic> {
        decode(path, self.0.get(path).ok_or_else(|| not_found(path))?.as_str())
    }
}

fn not_found(path: &str) -> Diagnostic {
    Diagnostic::new(codes::UNREADABLE_FILE, format!("cannot find the file `{path}`"))
}
