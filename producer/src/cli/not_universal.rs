//! `sharpbound not-universal`: a code is not universally optimal.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use crate::error::{Error, Result};
use crate::prove::not_universal;
use crate::{codes, output};

/// Prove that a code is not universally optimal, by a rival of lower logarithmic energy
#[derive(clap::Args)]
#[command(after_help = "Example:\n  sharpbound not-universal --code gewirtz -o gewirtz-rival.sbc")]
pub(super) struct Arguments {
    /// A code that `sharpbound construct --list` names
    #[arg(long, value_name = "NAME")]
    code: String,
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
        output::ensure_writable(&self.output)?;
        let pool = rayon::ThreadPoolBuilder::new().num_threads(self.threads.map_or(0, usize::from));
        pool.build_global()
            .map_err(|cause| Error::Input(format!("cannot start threads: {cause}")))?;
        let bytes = not_universal::prove(&codes::named(&self.code)?, self.starts)?.encode();
        let theorem = sharpbound_check::verify(&bytes).map_err(|failure| {
            Error::NoProof(format!("the checker refuses the proof: {failure}"))
        })?;
        output::write_atomically(&self.output, &bytes)?;
        output::print(theorem.statement())
    }
}
