//! `sharpbound code`: an upper bound on the size of spherical codes.

use std::path::PathBuf;

use super::cosine::cosine;
use super::degree::ProgramOptions;
use super::proving::Proving;
use super::wording::tell_notes;
use crate::api::CodeRequest;
use crate::error::{Error, Result};

/// Bound the number of unit vectors whose inner products are at most a cosine
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  sharpbound code --dim 20 --cos 1/15 -o gewirtz.sbc\n  \
    sharpbound code --dim 8 --cos 1/2 --degree none -o e8.sbc\n  \
    sharpbound code --from points.txt -o optimal.sbc")]
pub(super) struct Arguments {
    /// The dimension of the space that holds the sphere
    #[arg(long, value_name = "N", required_unless_present_any = ["from", "gram"])]
    dim: Option<u32>,
    /// The greatest inner product, exactly: 1/15, 0.25, 1/(sqrt(8)+1), root(7x^3-4x^2-2x+1, 0.4)
    #[arg(long, value_name = "X", allow_hyphen_values = true)]
    #[arg(required_unless_present_any = ["from", "gram"])]
    cos: Option<String>,
    /// Take the dimension and the cosine from these coordinates, and try to prove them optimal
    #[arg(long, value_name = "FILE")]
    from: Option<PathBuf>,
    /// The same, from the Gram matrix of the points
    #[arg(long, value_name = "FILE", conflicts_with = "from")]
    gram: Option<PathBuf>,
    /// Insist on a sharp bound of this many points
    #[arg(long, value_name = "N")]
    points: Option<u64>,
    /// Add Delsarte's terms up to this degree [default: none with --degree D, else chosen]
    #[arg(long, value_name = "K", value_parser = two_point_degree)]
    two_point_degree: Option<usize>,
    #[command(flatten)]
    program: ProgramOptions,
    #[command(flatten)]
    proving: Proving,
    /// Work in the field that this number generates with the cosine [default: found unaided]
    #[arg(long, value_name = "X", allow_hyphen_values = true, help_heading = "Overrides")]
    #[arg(requires = "cos")]
    field: Option<String>,
}

fn two_point_degree(text: &str) -> Result<usize, &'static str> {
    if text.eq_ignore_ascii_case("none") {
        return Ok(0);
    }
    text.parse().map_err(|_| "it must be `none` or a whole number")
}

impl Arguments {
    fn request(&self) -> Result<CodeRequest> {
        let cos = self.cos.as_ref().map(|cos| cosine(cos, self.field.as_deref())).transpose()?;
        let mut request = match (&self.from, &self.gram, self.dim, &cos) {
            (Some(path), _, dim, cos) => CodeRequest::from_coordinates(path, dim, cos.as_ref())?,
            (_, Some(path), dim, cos) => CodeRequest::from_gram(path, dim, cos.as_ref())?,
            (None, None, Some(dim), Some(cos)) => CodeRequest::new(dim, cos)?,
            _ => return Err(Error::Input("give --dim and --cos, or --from".into())),
        };
        tell_notes(request.notes());
        if let Some(degree) = self.program.degree() {
            request = request.degree(degree)?;
        }
        if let Some(degree) = self.two_point_degree {
            request = request.two_point_degree(degree)?;
        }
        if let Some(points) = self.points {
            request = request.points(points)?;
        }
        if let Some(path) = &self.program.export_sdpa {
            request = request.export_sdpa(path);
        }
        Ok(request)
    }

    pub(super) fn run(self) -> Result<()> {
        self.proving.run(|| self.request(), CodeRequest::prove)
    }
}
