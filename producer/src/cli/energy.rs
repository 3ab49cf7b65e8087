//! `sharpbound energy`: a lower bound on the energy of points on a sphere.

use super::degree::ProgramOptions;
use super::proving::Proving;
use crate::api::EnergyRequest;
use crate::error::Result;

/// Bound from below the sum of a polynomial over the inner products of ordered pairs of points
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  sharpbound energy --dim 3 --points 6 --potential '(1+x)^4' -o octahedron.sbc"
)]
pub(super) struct Arguments {
    /// The dimension of the space that holds the sphere
    #[arg(long, value_name = "N")]
    dim: u32,
    /// The number of points
    #[arg(long, value_name = "N")]
    points: u64,
    /// A polynomial in the inner product
    #[arg(long, value_name = "POLYNOMIAL", allow_hyphen_values = true)]
    potential: String,
    #[command(flatten)]
    program: ProgramOptions,
    #[command(flatten)]
    proving: Proving,
    /// Work in a field that holds this number [default: found unaided]
    #[arg(long, value_name = "X", allow_hyphen_values = true, help_heading = "Overrides")]
    field: Option<String>,
}

impl Arguments {
    fn request(&self) -> Result<EnergyRequest> {
        let Self { dim, points, potential, .. } = self;
        let mut request = match &self.field {
            Some(generator) => EnergyRequest::in_field(*dim, *points, potential, generator)?,
            None => EnergyRequest::new(*dim, *points, potential)?,
        };
        if let Some(degree) = self.program.degree() {
            request = request.degree(degree)?;
        }
        if let Some(path) = &self.program.export_sdpa {
            request = request.export_sdpa(path);
        }
        Ok(request)
    }

    pub(super) fn run(self) -> Result<()> {
        self.proving.run(|| self.request(), EnergyRequest::prove)
    }
}
