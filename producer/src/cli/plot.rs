//! `sharpbound plot`: the function of a code bound as a picture.

use std::path::PathBuf;

use crate::error::{Error, Result};
use crate::output;
use crate::report::Verified;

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
        let target = self.output.canonicalize().ok();
        if target.is_some() && target == self.file.canonicalize().ok() {
            return Err(Error::Input("the plot would overwrite the certificate".into()));
        }
        output::write_atomically(&self.output, Verified::open(&self.file)?.plot()?.as_bytes())
    }
}
