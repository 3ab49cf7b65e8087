//! Files that are written whole or not at all, and results on stdout.

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::error::{Error, Result};

/// A path as text that cannot break a line or steer a terminal.
pub(crate) fn shown(path: &Path) -> String {
    path.to_string_lossy().escape_debug().to_string()
}

fn unwritable(path: &Path, cause: &io::Error) -> Error {
    // The kind alone, because the full text would name the temporary file.
    Error::Input(format!("cannot write {}: {}", shown(path), cause.kind()))
}

/// A temporary file beside the one that `path` leads to, and that file's path.
fn sibling(path: &Path) -> io::Result<(NamedTempFile, PathBuf)> {
    let target = path.canonicalize().unwrap_or_else(|_| path.into());
    let mut builder = tempfile::Builder::new();
    builder.prefix(".sharpbound-");
    match target.metadata() {
        Ok(found) if found.is_dir() => return Err(io::ErrorKind::IsADirectory.into()),
        Ok(found) if !found.is_file() => return Err(io::ErrorKind::Unsupported.into()),
        Ok(found) if found.permissions().readonly() => {
            return Err(io::ErrorKind::PermissionDenied.into());
        }
        Ok(found) => _ = builder.permissions(found.permissions()),
        Err(_) if path.as_os_str().as_encoded_bytes().last().is_none_or(|last| *last == b'/') => {
            return Err(io::ErrorKind::InvalidFilename.into());
        }
        Err(cause) if cause.kind() != io::ErrorKind::NotFound => return Err(cause),
        #[cfg(unix)]
        Err(_) => _ = builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666)),
        #[cfg(not(unix))]
        Err(_) => {}
    }
    let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty());
    Ok((builder.tempfile_in(folder.unwrap_or(Path::new(".")))?, target))
}

/// The file that a path leads to, whether or not it exists yet.
fn destination(path: &Path) -> PathBuf {
    let absolute = std::path::absolute(path).unwrap_or_else(|_| path.into());
    let in_folder = || Some(absolute.parent()?.canonicalize().ok()?.join(absolute.file_name()?));
    path.canonicalize().ok().or_else(in_folder).unwrap_or(absolute)
}

/// Refuses a file that is named twice, since one use would overwrite the other.
pub(crate) fn ensure_distinct<'a>(files: impl IntoIterator<Item = &'a Path>) -> Result<()> {
    let mut seen = Vec::new();
    for path in files.into_iter().map(destination) {
        if seen.contains(&path) {
            return Err(Error::Input(format!("{} is named for two purposes", shown(&path))));
        }
        seen.push(path);
    }
    Ok(())
}

/// Fails now if [`write_atomically`] would fail later for want of a place or a permission.
pub(crate) fn ensure_writable(path: &Path) -> Result<()> {
    sibling(path).map(drop).map_err(|cause| unwritable(path, &cause))
}

pub(crate) fn write_atomically(path: &Path, bytes: &[u8]) -> Result<()> {
    stream_atomically(path, |out| out.write_all(bytes))
}

/// As [`write_atomically`], for contents that need not fit in memory.
pub(crate) fn stream_atomically(
    path: &Path,
    contents: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<()> {
    let write = || {
        let (file, target) = sibling(path)?;
        buffered(file.as_file(), contents)?;
        file.as_file().sync_all()?;
        file.persist(target).map(drop).map_err(|failure| failure.error)
    };
    write().map_err(|cause| unwritable(path, &cause))
}

fn buffered(
    out: impl Write,
    contents: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let mut out = BufWriter::with_capacity(1 << 16, out);
    contents(&mut out)?;
    out.flush()
}

/// Prints a result and a line end.
pub(crate) fn print(text: &str) -> Result<()> {
    stream(|out| writeln!(out, "{text}"))
}

/// Writes to stdout. A reader that has closed the pipe wants no more, which is fine.
pub(crate) fn stream(contents: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    match buffered(io::stdout(), contents) {
        Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => {
            Err(Error::Input(format!("cannot write to stdout: {cause}")))
        }
        _ => Ok(()),
    }
}
