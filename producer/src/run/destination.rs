//! What a path that is to be written stands for.

use std::fs::{File, Metadata};
use std::io;
use std::os::fd::AsFd;
use std::os::unix::fs::{FileTypeExt, MetadataExt};
use std::path::{Path, PathBuf};

/// As many symbolic links in a row as Linux follows.
const MOST_LINKS: usize = 40;

pub(super) enum Destination {
    /// A plain file, which need not exist yet, with every link on the way resolved.
    File(PathBuf),
    /// The process's own streams, under any of their names.
    Stdout,
    Stderr,
    /// A device, a pipe, or another open descriptor. It is appended to, never replaced.
    Stream,
}

/// A file or a pipe, under whatever name or descriptor. A terminal and `/dev/null` have none, since
/// nobody reads back what they are given.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Identity {
    device: u64,
    inode: u64,
}

impl Identity {
    fn new(found: &Metadata) -> Option<Self> {
        let identity = Self { device: found.dev(), inode: found.ino() };
        (!found.file_type().is_char_device()).then_some(identity)
    }

    pub fn of(path: &Path) -> Option<Self> {
        Self::new(&path.metadata().ok()?)
    }

    pub fn of_open(stream: impl AsFd) -> Option<Self> {
        Self::new(&File::from(stream.as_fd().try_clone_to_owned().ok()?).metadata().ok()?)
    }
}

/// Whether the names in this folder are the descriptors of the process.
fn lists_descriptors(folder: &Path) -> bool {
    let is_this = |name: &str| Path::new(name).canonicalize().is_ok_and(|found| found == folder);
    is_this("/dev/fd") || is_this("/proc/self/fd")
}

impl Destination {
    pub fn of(path: &Path) -> io::Result<Self> {
        if path.is_dir() {
            return Err(io::ErrorKind::IsADirectory.into());
        }
        if path.as_os_str().as_encoded_bytes().last().is_none_or(|last| *last == b'/') {
            return Err(io::ErrorKind::InvalidFilename.into());
        }
        // Links are followed one by one: the last may dangle, and a descriptor's must not be.
        let mut path = std::path::absolute(path)?;
        for _ in 0..MOST_LINKS {
            let (Some(folder), Some(name)) = (path.parent(), path.file_name()) else { break };
            let folder = folder.canonicalize()?;
            let file = folder.join(name);
            if lists_descriptors(&folder) {
                file.metadata()?;
                return Ok(match name.to_str() {
                    Some("1") => Self::Stdout,
                    Some("2") => Self::Stderr,
                    _ => Self::Stream,
                });
            }
            match file.symlink_metadata() {
                Ok(found) if found.is_symlink() => path = folder.join(file.read_link()?),
                Ok(found) if !found.is_file() => return Ok(Self::Stream),
                Err(cause) if cause.kind() != io::ErrorKind::NotFound => return Err(cause),
                _ => return Ok(Self::File(file)),
            }
        }
        Err(io::ErrorKind::InvalidFilename.into())
    }
}
