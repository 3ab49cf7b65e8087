//! `sharpbound reproduce`: rebuilds certificates and compares them with the shipped ones.

mod record;
mod theorem;

use std::io::{self, Write};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

use crate::error::{Error, Result};
use crate::input::catalogue::{Catalogue, Entry};
use crate::run::output::{self, shown};
use record::{Origin, Record};

/// Rebuild the shipped certificates, and compare their bytes or their theorems
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  sharpbound reproduce petersen gewirtz\n  \
    sharpbound reproduce --list --threads 1 | parallel")]
pub(super) struct Arguments {
    /// The certificates to rebuild [default: all, quickest first]
    #[arg(value_name = "NAME")]
    names: Vec<String>,
    /// Only print an independent command for each certificate, longest first
    #[arg(long)]
    list: bool,
    /// The folder for the certificates and their checkpoints
    #[arg(long, value_name = "DIR", default_value = "reproduced")]
    out_dir: PathBuf,
    /// Rebuild and replace certificates that are already in the folder
    #[arg(long)]
    force: bool,
    /// Use this catalogue, and the SHA256SUMS and expected.jsonl beside it [default: those of this release]
    #[arg(long, value_name = "FILE")]
    catalogue: Option<PathBuf>,
    /// How many threads to use [default: one for each core]
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroUsize>,
    /// Print no progress
    #[arg(short, long)]
    quiet: bool,
}

/// A path that no option parser takes for a flag.
fn as_value(path: &Path) -> PathBuf {
    let is_flag = path.as_os_str().as_encoded_bytes().starts_with(b"-");
    if is_flag { Path::new(".").join(path) } else { path.into() }
}

/// The words as one line for a POSIX shell.
fn shell_line(words: &[impl AsRef<Path>]) -> Result<String> {
    let texts: Option<Vec<_>> = words.iter().map(|word| word.as_ref().to_str()).collect();
    let line = texts.and_then(|texts| shlex::try_join(texts).ok());
    line.filter(|line| !line.contains(char::is_control)).ok_or(Error::Input(
        "a path or argument is not printable text, so it cannot stand in a command line".into(),
    ))
}

impl Arguments {
    pub(super) fn run(self) -> Result<()> {
        let catalogue =
            self.catalogue.as_deref().map_or_else(Catalogue::shipped, Catalogue::read)?;
        let entries = catalogue.select(&self.names)?;
        if self.list {
            return entries.iter().rev().try_for_each(|entry| output::print(&self.job(entry)?));
        }
        fs::create_dir_all(&self.out_dir).map_err(|cause| {
            Error::Input(format!("cannot create {}: {}", shown(&self.out_dir), cause.kind()))
        })?;
        let mut failed = Vec::new();
        for entry in &entries {
            let outcome = self.reproduce(entry, &Record::of(entry, &catalogue));
            failed.extend(outcome.is_err().then_some(entry.name.as_str()));
            let (Ok(text) | Err(text)) = outcome;
            output::print(&format!("{}: {text}", entry.name))?;
        }
        match failed.len() {
            0 => Ok(()),
            count => Err(Error::NoProof(format!(
                "{count} of {} not reproduced: {}",
                entries.len(),
                failed.join(", ")
            ))),
        }
    }

    /// The options that a proving command takes over.
    fn shared_options(&self) -> Vec<String> {
        let threads = self.threads.iter().flat_map(|n| ["--threads".into(), n.to_string()]);
        threads.chain(self.quiet.then(|| "--quiet".into())).collect()
    }

    /// This command, for one certificate.
    fn job(&self, entry: &Entry) -> Result<String> {
        let program = env::args_os().next().unwrap_or("sharpbound".into());
        let mut words = vec![PathBuf::from(program), "reproduce".into(), (&entry.name).into()];
        words.extend(["--out-dir".into(), as_value(&self.out_dir)]);
        words.extend(self.catalogue.iter().flat_map(|path| ["--catalogue".into(), as_value(path)]));
        words.extend(self.force.then(|| "--force".into()));
        words.extend(self.shared_options().into_iter().map(PathBuf::from));
        shell_line(&words)
    }

    /// Says what became of the certificate, as an error unless all is well.
    fn reproduce(&self, entry: &Entry, record: &Record) -> Result<String, String> {
        let path = as_value(&self.out_dir).join(entry.file_name());
        let existing = match fs::read(&path) {
            Ok(bytes) => Some(bytes),
            Err(cause) if cause.kind() == io::ErrorKind::NotFound => None,
            Err(cause) => {
                return Err(format!("FAILED: cannot read {}: {}", shown(&path), cause.kind()));
            }
        };
        if let Some(bytes) = existing.as_ref().filter(|_| !self.force) {
            return record
                .compare(bytes, Origin::AlreadyThere)
                .map_err(|finding| format!("{finding}; --force rebuilds it"));
        }

        let failed = |error: Error| format!("FAILED: {error}");
        output::ensure_writable(&path).map_err(failed)?;
        let bytes = self.build(entry, &path.with_extension("checkpoint")).map_err(failed)?;
        let mut outcome = record.compare(&bytes, Origin::Rebuilt);
        let (Ok(finding) | Err(finding)) = &mut outcome;
        let would_replace_shipped =
            existing.is_some_and(|old| record.is_shipped(&old)) && !record.is_shipped(&bytes);
        let mut target = path;
        if would_replace_shipped && record.expects_bytes() {
            *finding += "; it has replaced the shipped file";
        } else if would_replace_shipped {
            target.set_extension("rebuilt");
            *finding += &format!("; the shipped file is kept, and this is {}", shown(&target));
        }
        output::write_atomically(&target, &bytes).map_err(failed)?;
        outcome
    }

    /// Each certificate has a process of its own, so that not even a crash stops the others. That
    /// process only hands over the bytes of a finished proof, and ends when this one does.
    fn build(&self, entry: &Entry, checkpoint: &Path) -> Result<Vec<u8>> {
        if !self.quiet {
            let line = shell_line(&entry.arguments)?;
            let (name, title) = (&entry.name, entry.title.replace(char::is_control, " "));
            let _ = writeln!(io::stderr(), "{name}: {title}\nsharpbound {line}");
        }
        let (command, rest) = entry.arguments.split_at(1);
        let ended = env::current_exe().and_then(|program| {
            let mut child = Command::new(program);
            child.args(command).arg("--supervised").arg("--checkpoint").arg(checkpoint);
            child.args(self.shared_options()).args(rest);
            let mut child = child.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
            let _kept_open = child.stdin.take();
            child.wait_with_output()
        });
        match ended {
            Ok(ended) if ended.status.success() => Ok(ended.stdout),
            Ok(ended) => Err(Error::NoProof(format!("its command ended with {}", ended.status))),
            Err(cause) => Err(Error::NoProof(format!("its command did not start: {cause}"))),
        }
    }
}
