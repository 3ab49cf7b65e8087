//! `sharpbound plot`: the function of a code bound as a picture.

use std::path::PathBuf;

use super::proving::ensure_distinct;
use crate::error::Result;
use crate::report::Verified;
use crate::run::output;

/// Verify a code bound, then draw its function g on [-1, cos] with the roots marked
#[derive(clap::Args)]
#[command(after_help = "Example:\n  sharpbound plot certificates/gewirtz.sbc -o gewirtz.svg")]
pub(super) struct Arguments {
    /// The certificate
    file: PathBuf,
    /// The SVG file to write
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
}

impl Arguments {
    pub(super) fn run(self) -> Result<()> {
        output::ensure_writable(&self.output)?;
        ensure_distinct(&[Some(&self.file), Some(&self.output)])?;
        output::write_atomically(&self.output, Verified::open(&self.file)?.plot()?.as_bytes())
    }
}
