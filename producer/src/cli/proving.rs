//! What the proving commands share: their options, and printing the result.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use super::wording::{tell, with_flags};
use crate::api::{Options, Proof};
use crate::error::{Error, Result};
use crate::run::output;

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
    #[arg(long, value_name = "X", default_value = "1e-9", help_heading = "Overrides")]
    tolerance: f64,
    /// Solve to this many digits before trying to round exactly [default: as few as will do]
    #[arg(long, value_name = "N", help_heading = "Overrides")]
    digits: Option<u32>,
    /// Work with at least this many bits [default: as few as will do]
    #[arg(long, value_name = "BITS", help_heading = "Overrides")]
    precision: Option<u32>,
    /// Write each stage's time and memory to this file, as JSON
    #[arg(long, value_name = "FILE", help_heading = "Overrides")]
    costs: Option<PathBuf>,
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
    /// Starts the threads, has `prove` make and answer its request, and prints the theorem.
    pub fn run(&self, prove: impl FnOnce(&Options) -> Result<Proof>) -> Result<()> {
        start_threads(self.threads)?;
        let proof = prove(&Options {
            tolerance: self.tolerance,
            digits: self.digits,
            precision: self.precision,
            progress: !self.quiet,
            output: Some(self.output.clone()),
            checkpoint: self.checkpoint.clone(),
            costs: self.costs.clone(),
            ..Options::default()
        })?;
        output::print(proof.theorem().statement())?;
        if let Some(conclusion) = proof.conclusion() {
            output::print(&with_flags(conclusion))?;
        }
        if !self.quiet {
            for hint in proof.hints() {
                tell("hint", hint);
            }
        }
        Ok(())
    }
}
