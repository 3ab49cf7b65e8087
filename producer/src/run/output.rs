//! Files that are written whole or not at all, and results on stdout.

use std::fs::{File, Permissions};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use super::destination::Destination;
use crate::error::{Error, Result};

/// A path as text that cannot break a line or steer a terminal.
pub(crate) fn shown(path: &Path) -> String {
    path.to_string_lossy().escape_debug().to_string()
}

fn unwritable(path: &Path, cause: &io::Error) -> Error {
    // The kind alone, because the full text would name the temporary file.
    Error::Input(format!("cannot write {}: {}", shown(path), cause.kind()))
}

/// A temporary file beside a plain one, with the permissions that this has or would get.
fn sibling(file: &Path) -> io::Result<NamedTempFile> {
    let existing = file.metadata().ok().map(|found| found.permissions());
    if existing.as_ref().is_some_and(Permissions::readonly) {
        return Err(io::ErrorKind::PermissionDenied.into());
    }
    let mut builder = tempfile::Builder::new();
    builder.prefix(".sharpbound-");
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    let temporary = builder.tempfile_in(file.parent().unwrap_or(file))?;
    if let Some(permissions) = existing {
        // Set afterwards, because the umask would take bits from those given at creation.
        temporary.as_file().set_permissions(permissions)?;
    }
    Ok(temporary)
}

/// Refuses a plain file that is named twice, since one use would overwrite the other.
pub(crate) fn ensure_distinct<'a>(paths: impl IntoIterator<Item = &'a Path>) -> Result<()> {
    let mut seen = Vec::new();
    for path in paths {
        let Ok(Destination::File(file)) = Destination::of(path) else { continue };
        if seen.contains(&file) {
            return Err(Error::Input(format!("{} is named for two purposes", shown(&file))));
        }
        seen.push(file);
    }
    Ok(())
}

/// The plain file that a path leads to, which can be written. `None` for a stream.
pub(super) fn plain_file(path: &Path) -> Result<Option<PathBuf>> {
    let find = || match Destination::of(path)? {
        Destination::File(file) => sibling(&file).map(|_| Some(file)),
        // A pipe is not opened to try it: its reader would take that for the whole of it.
        _ => Ok(None),
    };
    find().map_err(|cause| unwritable(path, &cause))
}

/// Fails now if [`write_atomically`] would fail later for want of a place or a permission.
pub(crate) fn ensure_writable(path: &Path) -> Result<()> {
    plain_file(path).map(drop)
}

/// Replaces a plain file in one step. Anything else is written through.
pub(crate) fn write_atomically(path: &Path, bytes: &[u8]) -> Result<()> {
    stream_atomically(path, |out| out.write_all(bytes))
}

/// As [`write_atomically`], for contents that need not fit in memory.
pub(crate) fn stream_atomically(
    path: &Path,
    contents: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<()> {
    let write = || match Destination::of(path)? {
        Destination::File(file) => {
            let temporary = sibling(&file)?;
            buffered(temporary.as_file(), contents)?;
            temporary.as_file().sync_all()?;
            temporary.persist(file).map(drop).map_err(|failure| failure.error)
        }
        Destination::Stdout => buffered(io::stdout(), contents),
        Destination::Stderr => buffered(io::stderr(), contents),
        Destination::Stream => buffered(File::options().append(true).open(path)?, contents),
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
