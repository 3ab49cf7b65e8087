//! What the proving commands share: their options, and checking and writing the certificate.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use sharpbound_check::Theorem;
use sharpbound_check::format::Certificate;

use crate::error::{Error, Result};
use crate::run::{Session, Settings, Stage, output};

#[derive(clap::Args)]
pub(super) struct Proving {
    /// The certificate to write
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// How many threads to use [default: one for each core]
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroUsize>,
    /// Save progress to this file, and resume from it if it exists; it is removed on success
    #[arg(long, value_name = "FILE")]
    checkpoint: Option<PathBuf>,
    /// Print no progress
    #[arg(short, long)]
    quiet: bool,
    /// How far, relatively, a bound that is not sharp may lie from the optimum
    #[arg(long, value_name = "X", default_value = "1e-9", value_parser = tolerance, help_heading = "Overrides")]
    tolerance: f64,
    /// Solve to this many digits before trying to round exactly [default: as few as will do]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(10..=5000), help_heading = "Overrides")]
    digits: Option<u32>,
    /// Work with at least this many bits [default: as few as will do]
    #[arg(long, value_name = "BITS", value_parser = clap::value_parser!(u32).range(1..=16384), help_heading = "Overrides")]
    precision: Option<u32>,
    /// Write each stage's time and memory to this file, as JSON
    #[arg(long, value_name = "FILE", help_heading = "Overrides")]
    costs: Option<PathBuf>,
}

fn tolerance(text: &str) -> Result<f64, String> {
    let value = text.parse().ok().filter(|value| (1e-200..=0.1).contains(value));
    value.ok_or("it must be a decimal between 1e-200 and 0.1".into())
}

/// The file that a path leads to, whether or not it exists yet.
fn destination(path: &Path) -> PathBuf {
    let absolute = std::path::absolute(path).unwrap_or_else(|_| path.into());
    let in_folder = || Some(absolute.parent()?.canonicalize().ok()?.join(absolute.file_name()?));
    path.canonicalize().ok().or_else(in_folder).unwrap_or(absolute)
}

/// Refuses a file that is named twice, since one use would overwrite the other.
pub(super) fn ensure_distinct(files: &[Option<&Path>]) -> Result<()> {
    let paths: Vec<_> = files.iter().flatten().map(|path| destination(path)).collect();
    if let Some((_, path)) = paths.iter().enumerate().find(|(i, path)| paths[..*i].contains(path)) {
        return Err(Error::Input(format!("{} is named for two purposes", output::shown(path))));
    }
    Ok(())
}

/// Writes a certificate once the checker has verified it.
fn write_verified(path: &Path, bytes: &[u8]) -> Result<Theorem> {
    let theorem = crate::api::verify(bytes)?;
    output::write_atomically(path, bytes)?;
    Ok(theorem)
}

pub(super) fn start_threads(threads: Option<NonZeroUsize>) -> Result<()> {
    const MOST: usize = 1024;
    let pool =
        rayon::ThreadPoolBuilder::new().num_threads(threads.map_or(0, |n| n.get().min(MOST)));
    // With the main thread in the pool, serial code hands work over without going to sleep.
    let started = pool.use_current_thread().build_global();
    started.map_err(|cause| Error::Input(format!("cannot start threads: {cause}")))
}

impl Proving {
    /// Proves, checks, writes and prints. `request` describes the problem in full, and `files`
    /// are the command's other inputs and outputs, which must all be different files.
    pub fn run(
        &self,
        request: &str,
        files: &[Option<&Path>],
        prove: impl FnOnce(&Session) -> Result<Certificate>,
    ) -> Result<Theorem> {
        let own = [Some(self.output.as_path()), self.checkpoint.as_deref(), self.costs.as_deref()];
        ensure_distinct(&[&own, files].concat())?;
        own.into_iter().flatten().try_for_each(output::ensure_writable)?;
        start_threads(self.threads)?;
        let settings = Settings {
            tolerance: self.tolerance,
            digits: self.digits,
            precision: self.precision.unwrap_or(0),
        };
        let session = Session::new(settings, !self.quiet, self.checkpoint.as_deref(), request)?;

        let bytes = prove(&session)?.encode();
        session.enter(Stage::Check);
        let theorem = write_verified(&self.output, &bytes)?;
        if let Some(path) = &self.costs {
            output::write_atomically(path, format!("{}\n", session.costs()).as_bytes())?;
        }
        session.note(&format!("wrote {} ({} bytes)", output::shown(&self.output), bytes.len()));
        session.finish();
        output::print(theorem.statement())?;
        Ok(theorem)
    }
}
