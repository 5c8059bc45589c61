//! Tells when two names lead to one file.

use std::fs::{self, Metadata};
use std::path::{Path, PathBuf};

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Identity {
    /// A device and an inode, which hard links and redirections share.
    #[cfg(unix)]
    Inode(u64, u64),
    /// A path without symbolic links.
    Path(PathBuf),
}

impl Identity {
    /// None for anything but a regular file.
    pub fn at(path: &Path) -> Option<Identity> {
        Identity::of(path, &fs::metadata(path).ok()?)
    }

    #[cfg(unix)]
    pub fn of(_path: &Path, about: &Metadata) -> Option<Identity> {
        use std::os::unix::fs::MetadataExt;
        about.is_file().then(|| Identity::Inode(about.dev(), about.ino()))
    }

    #[cfg(not(unix))]
    pub fn of(path: &Path, about: &Metadata) -> Option<Identity> {
        fs::canonicalize(path).ok().filter(|_| about.is_file()).map(Identity::Path)
    }

    /// What a standard stream is connected to.
    #[cfg(unix)]
    pub fn about_stream(stream: impl std::os::fd::AsFd) -> Option<Metadata> {
        fs::File::from(stream.as_fd().try_clone_to_owned().ok()?).metadata().ok()
    }

    #[cfg(not(unix))]
    pub fn about_stream<T>(_stream: T) -> Option<Metadata> {
        None
    }
}
