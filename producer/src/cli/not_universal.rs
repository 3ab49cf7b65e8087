//! `sharpbound not-universal`: a code is not universally optimal.

use super::code_source::CodeSource;
use super::proving::Proving;
use crate::claims::not_universal;
use crate::error::Result;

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
    #[command(flatten)]
    proving: Proving,
}

impl Arguments {
    pub(super) fn run(self) -> Result<()> {
        let (code, files) = (self.code.load()?, [self.code.from.as_deref()]);
        self.proving.run("not-universal", &files, |_| not_universal::prove(&code, self.starts))?;
        Ok(())
    }
}
