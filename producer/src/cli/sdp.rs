//! `sharpbound sdp`: the value of the semidefinite program in an SDPA sparse file.

use std::path::PathBuf;

use super::proving::Proving;
use crate::api::SdpRequest;
use crate::error::Result;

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
    fn request(&self) -> Result<SdpRequest> {
        let mut request = SdpRequest::from_file(&self.file)?;
        if let Some(path) = &self.solution {
            request = request.write_solution(path);
        }
        Ok(request)
    }

    pub(super) fn run(self) -> Result<()> {
        self.proving.run(|| self.request(), SdpRequest::prove)
    }
}
