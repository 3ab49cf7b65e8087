//! `sharpbound energy`: a lower bound on the energy of points on a sphere.

use super::degree::ProgramOptions;
use super::proving::Proving;
use crate::claims::energy::EnergyRequest;
use crate::error::{Error, Result};
use crate::input::{self, Parsed};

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
    pub(super) fn run(self) -> Result<()> {
        let Self { dim, points, .. } = self;
        if dim < 3 || points < 3 {
            return Err(Error::Input(
                "the three-point bound needs --dim and --points of 3 or more".into(),
            ));
        }
        let texts: Vec<_> =
            [self.potential.as_str()].into_iter().chain(self.field.as_deref()).collect();
        let Parsed { field, variables, mut polynomials } = input::polynomials(&texts)?;
        if variables.len() > 1 {
            return Err(Error::Input(format!(
                "--potential must have one variable, not {}",
                variables.join(", ")
            )));
        }
        let request = EnergyRequest {
            field,
            dim,
            points,
            potential: polynomials.swap_remove(0),
            degree: self.program.degree(),
        };
        self.program.ensure_writable()?;
        self.proving.run(
            &request.describe(),
            &[self.program.export_sdpa.as_deref()],
            |session| {
                let model = request.choose_model(session)?;
                self.program.export(
                    &model.size(),
                    || model.program(&request.field),
                    &model.bound_per_objective(),
                    session,
                )?;
                request.prove(&model, session)
            },
        )?;
        Ok(())
    }
}
