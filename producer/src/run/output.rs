//! Files that are written whole or not at all, and results on stdout.

use std::collections::BTreeSet;
use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::os::fd::AsFd;
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use super::destination::{Destination, Identity};
use super::{locked, temporary};
use crate::error::{Error, Result};

/// The pipes and open files that have been given a file, which a sentence after it would damage.
static STREAMS_WITH_A_FILE: Mutex<BTreeSet<Identity>> = Mutex::new(BTreeSet::new());

/// A path as text that cannot break a line or steer a terminal.
pub(crate) fn shown(path: &Path) -> String {
    path.to_string_lossy().escape_debug().to_string()
}

fn unwritable(path: &Path, cause: &io::Error) -> Error {
    // The kind alone, because the full text would name the temporary file.
    Error::Input(format!("cannot write {}: {}", shown(path), cause.kind()))
}

/// Refuses a plain file or a pipe that is named twice, since one use would spoil the other.
pub(crate) fn ensure_distinct<'a>(paths: impl IntoIterator<Item = &'a Path>) -> Result<()> {
    let (mut files, mut streams) = (BTreeSet::new(), BTreeSet::new());
    for path in paths {
        let (is_new, name) = match Destination::of(path) {
            Ok(Destination::File(file)) => (files.insert(file.clone()), file),
            Ok(_) => (Identity::of(path).is_none_or(|stream| streams.insert(stream)), path.into()),
            Err(_) => continue,
        };
        if !is_new {
            return Err(Error::Input(format!("{} is named for two purposes", shown(&name))));
        }
    }
    Ok(())
}

/// Refuses a path that leads to the file or pipe which takes the progress.
pub(crate) fn ensure_not_stderr(path: &Path) -> Result<()> {
    let is_stream = Destination::of(path).is_ok_and(|to| !matches!(to, Destination::File(_)));
    if is_stream && Identity::of(path).is_some_and(|to| Some(to) == Identity::of_open(io::stderr()))
    {
        let cause = "the progress on stderr goes there too, and would damage the certificate";
        return Err(Error::Input(format!("cannot write {}: {cause}", shown(path))));
    }
    Ok(())
}

/// The plain file that a path leads to, which can be written. `None` for a stream.
pub(super) fn plain_file(path: &Path) -> Result<Option<PathBuf>> {
    let find = || match Destination::of(path)? {
        Destination::File(file) => temporary::beside(&file).map(|_| Some(file)),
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
    let destination = Destination::of(path).map_err(|cause| unwritable(path, &cause))?;
    if !matches!(destination, Destination::File(_)) {
        locked(&STREAMS_WITH_A_FILE).extend(Identity::of(path));
    }
    let write = || match destination {
        Destination::File(file) => {
            let temporary = temporary::beside(&file)?;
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

fn holds_a_file(stream: impl AsFd) -> bool {
    Identity::of_open(stream).is_some_and(|open| locked(&STREAMS_WITH_A_FILE).contains(&open))
}

/// Prints a result and a line end: on stdout, or on stderr if a file has gone to stdout.
pub(crate) fn print(text: &str) -> Result<()> {
    if !holds_a_file(io::stdout()) {
        return stream(|out| writeln!(out, "{text}"));
    }
    if !holds_a_file(io::stderr()) {
        let _ = writeln!(io::stderr(), "{text}");
    }
    Ok(())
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
