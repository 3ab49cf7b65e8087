//! The temporary file beside one that is being replaced.
//!
//! Its writer holds a lock on it, which the system releases however the writer ends. So one that
//! can be locked was left by a killed run, and the next writer in that folder removes it.

use std::fs::{self, File, Permissions};
use std::io;
use std::os::unix::fs::PermissionsExt;
use std::path::Path;

use tempfile::NamedTempFile;

const PREFIX: &str = ".sharpbound-";
const SUFFIX: &str = ".tmp";

/// What cannot be removed stays, and does no harm.
fn remove_abandoned(folder: &Path) {
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        let name = entry.file_name();
        let is_ours = name.to_str().is_some_and(|x| x.starts_with(PREFIX) && x.ends_with(SUFFIX));
        if is_ours
            && entry.file_type().is_ok_and(|kind| kind.is_file())
            && let Ok(file) = File::options().write(true).open(entry.path())
            && file.try_lock().is_ok()
        {
            let _ = fs::remove_file(entry.path());
        }
    }
}

fn locked_in(folder: &Path) -> io::Result<NamedTempFile> {
    let mut builder = tempfile::Builder::new();
    builder.prefix(PREFIX).suffix(SUFFIX).permissions(Permissions::from_mode(0o666));
    loop {
        let temporary = builder.tempfile_in(folder)?;
        // Where the file system has no locks, nobody can take one to remove the file.
        let _ = temporary.as_file().lock();
        // Another run may have removed it just before it was locked.
        if temporary.path().try_exists()? {
            return Ok(temporary);
        }
    }
}

/// A temporary file beside a plain one, with the permissions that this has or would get.
pub(super) fn beside(file: &Path) -> io::Result<NamedTempFile> {
    let existing = file.metadata().ok().map(|found| found.permissions());
    if existing.as_ref().is_some_and(Permissions::readonly) {
        return Err(io::ErrorKind::PermissionDenied.into());
    }
    let folder = file.parent().unwrap_or(file);
    remove_abandoned(folder);
    let temporary = locked_in(folder)?;
    if let Some(permissions) = existing {
        // Set afterwards, because the umask would take bits from those given at creation.
        temporary.as_file().set_permissions(permissions)?;
    }
    Ok(temporary)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_temporary_file_without_a_writer_is_removed() {
        let folder = tempfile::tempdir().unwrap();
        let [output, own] = ["a", ".sharpbound-notes"].map(|name| folder.path().join(name));
        fs::write(&own, "").unwrap();
        let in_use = beside(&output).unwrap();
        let abandoned = beside(&output).unwrap().into_temp_path().keep().unwrap();
        beside(&output).unwrap();
        assert!(in_use.path().exists() && own.exists() && !abandoned.exists());
    }
}
