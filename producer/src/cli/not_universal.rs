//! `sharpbound not-universal`: a code is not universally optimal.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use super::code_source::CodeSource;
use super::proving::{ensure_distinct, start_threads, write_verified};
use crate::error::Result;
use crate::output;
use crate::prove::not_universal;

/// Prove that a code is not universally optimal, by a rival of lower logarithmic energy
#[derive(clap::Args)]
#[command(after_help = "Example:\n  sharpbound not-universal --code gewirtz -o gewirtz-rival.sbc")]
pub(super) struct Arguments {
    #[command(flatten)]
    code: CodeSource,
    /// How many starting configurations to try at most
    #[arg(long, value_name = "N", default_value_t = 32)]
    #[arg(value_parser = clap::value_parser!(u32).range(1..))]
    starts: u32,
    /// The certificate to write
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// How many threads to use [default: one for each core]
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroUsize>,
}

impl Arguments {
    pub(super) fn run(self) -> Result<()> {
        ensure_distinct(&[self.code.from.as_deref(), Some(&self.output)])?;
        output::ensure_writable(&self.output)?;
        start_threads(self.threads)?;
        let certificate = not_universal::prove(&self.code.load()?, self.starts)?;
        let theorem = write_verified(&self.output, &certificate.encode())?;
        output::print(theorem.statement())
    }
}
