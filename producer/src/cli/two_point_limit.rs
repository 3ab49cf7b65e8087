//! `sharpbound two-point-limit`: the best bound that two points can give.

use sharpbound_check::limits;

use super::code::cosine;
use super::proving::Proving;
use crate::claims::MAX_TWO_POINT_DEGREE;
use crate::claims::two_point_limit::LimitRequest;
use crate::error::{Error, Result};

/// Find the best two-point bound of any degree on the size of a code, exactly
#[derive(clap::Args)]
#[command(after_help = "Example:\n  sharpbound two-point-limit --dim 20 --cos 1/15 -o limit.sbc")]
pub(super) struct Arguments {
    /// The dimension of the space that holds the sphere
    #[arg(long, value_name = "N")]
    dim: u32,
    /// The greatest inner product, exactly
    #[arg(long, value_name = "X", allow_hyphen_values = true)]
    cos: String,
    /// The highest degree at which to look for the best polynomial
    #[arg(long, value_name = "K", default_value_t = MAX_TWO_POINT_DEGREE as u16)]
    #[arg(value_parser = clap::value_parser!(u16).range(1..=limits::DEGREE as i64))]
    max_degree: u16,
    #[command(flatten)]
    proving: Proving,
    /// Work in the field that this number generates with the cosine [default: found unaided]
    #[arg(long, value_name = "X", allow_hyphen_values = true, help_heading = "Overrides")]
    field: Option<String>,
}

impl Arguments {
    pub(super) fn run(self) -> Result<()> {
        if self.dim < 2 {
            return Err(Error::Input("--dim must be at least 2".into()));
        }
        let (field, cos) = cosine(&self.cos, self.field.as_deref())?;
        let request =
            LimitRequest { field, dim: self.dim, cos, max_degree: self.max_degree.into() };
        self.proving.run(&request.describe(), &[], |session| request.prove(session))?;
        Ok(())
    }
}
