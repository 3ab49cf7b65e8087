//! `sharpbound sdp`: the value of the semidefinite program in an SDPA sparse file.

use std::path::PathBuf;

use sha2::{Digest, Sha256};

use super::proving::Proving;
use crate::claims::sdp::SdpSolution;
use crate::error::Result;
use crate::input::sdpa;
use crate::run::output;

/// Certify the optimum of a semidefinite program, bounds on it, or its infeasibility
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  sharpbound sdp problem.dat-s -o problem.sbc --solution problem.txt"
)]
pub(super) struct Arguments {
    /// The program, as an SDPA sparse file; its decimals are taken exactly
    #[arg(value_name = "FILE")]
    file: PathBuf,
    /// Also write the exact x, its slack X and Y as text
    #[arg(long, value_name = "FILE")]
    solution: Option<PathBuf>,
    #[command(flatten)]
    proving: Proving,
}

impl Arguments {
    pub(super) fn run(self) -> Result<()> {
        let program = sdpa::read(&self.file)?;
        self.solution.as_deref().map_or(Ok(()), output::ensure_writable)?;
        let encoded = bincode::serde::encode_to_vec(&program, bincode::config::standard());
        let request = format!("sdp, program {:x}", Sha256::digest(encoded.unwrap_or_default()));
        let mut found = None;
        self.proving.run(&request, &[Some(&self.file), self.solution.as_deref()], |session| {
            Ok(found.insert(SdpSolution::find(&program, session)?).certificate())
        })?;
        let Some(found) = found else { return Ok(()) };
        if let Some(path) = &self.solution {
            output::stream_atomically(path, |out| found.write_text(out))?;
        }
        output::print(&format!("Reached: {}.", found.reached()))
    }
}
