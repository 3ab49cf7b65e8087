//! `sharpbound reproduce`: rebuilds certificates and compares them with the shipped ones.

use std::io::{self, Write};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

use sha2::{Digest, Sha256};

use crate::error::{Error, Result};
use crate::input::catalogue::{Catalogue, Entry};
use crate::run::output::{self, shown};

/// Rebuild the shipped certificates, and compare the bytes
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
    /// Use this catalogue, and the SHA256SUMS beside it [default: those of this release]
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
            let outcome = self.reproduce(entry, catalogue.sum(entry));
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
    fn reproduce(&self, entry: &Entry, shipped: Option<&str>) -> Result<String, String> {
        let path = as_value(&self.out_dir).join(entry.file_name());
        let is_kept = !self.force && path.exists();
        if !is_kept {
            self.build(entry, &path).map_err(|cause| format!("FAILED: {cause}"))?;
        }
        let origin = if is_kept { "already there" } else { "rebuilt" };
        let bytes = fs::read(&path)
            .map_err(|cause| format!("FAILED: cannot read {}: {}", shown(&path), cause.kind()))?;
        if shipped == Some(&format!("{:x}", Sha256::digest(&bytes))) {
            return Ok(format!("{origin}, matches the shipped bytes"));
        }
        if is_kept && let Err(failure) = sharpbound_check::verify(&bytes) {
            return Err(format!("{origin}, but NOT VERIFIED ({failure}); --force rebuilds it"));
        }
        let advice = if is_kept { "; --force rebuilds it" } else { "" };
        match shipped {
            Some(_) => {
                Err(format!("{origin} and verified, but DIFFERS from the shipped bytes{advice}"))
            }
            None => Ok(format!("{origin} and verified; there is no shipped checksum")),
        }
    }

    /// Each certificate has a process of its own, so that not even a crash stops the others.
    fn build(&self, entry: &Entry, path: &Path) -> Result<(), String> {
        if !self.quiet {
            let line = shell_line(&entry.arguments).map_err(|error| error.to_string())?;
            let (name, title) = (&entry.name, entry.title.replace(char::is_control, " "));
            let _ = writeln!(io::stderr(), "{name}: {title}\nsharpbound {line}");
        }
        let (command, rest) = entry.arguments.split_at(1);
        let status = env::current_exe().and_then(|program| {
            let mut child = Command::new(program);
            child.args(command).arg("--output").arg(path);
            child.arg("--checkpoint").arg(path.with_extension("checkpoint"));
            child.args(self.shared_options()).args(rest).stdout(Stdio::null()).status()
        });
        match status {
            Ok(status) if status.success() => Ok(()),
            Ok(status) => Err(format!("its command ended with {status}")),
            Err(cause) => Err(format!("its command did not start: {cause}")),
        }
    }
}
