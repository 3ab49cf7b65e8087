//! `sharpbound universal`: a code minimises the energy of every absolutely monotonic potential.

use sharpbound_check::limits::THREE_POINT_DEGREE;

use super::code_source::CodeSource;
use super::proving::Proving;
use crate::claims::universal::UniversalRequest;
use crate::error::Result;

/// Prove that a code is universally optimal
#[derive(clap::Args)]
#[command(after_help = "Example:\n  sharpbound universal --code icosahedron -o icosahedron.sbc")]
pub(super) struct Arguments {
    #[command(flatten)]
    code: CodeSource,
    /// The degree of every three-point function [default: for each, the least that is sharp]
    #[arg(long, value_name = "D")]
    #[arg(value_parser = clap::value_parser!(u8).range(1..=THREE_POINT_DEGREE as i64))]
    degree: Option<u8>,
    /// The highest degree to rise to
    #[arg(long, value_name = "D", default_value_t = 14, conflicts_with = "degree")]
    #[arg(value_parser = clap::value_parser!(u8).range(1..=THREE_POINT_DEGREE as i64))]
    max_degree: u8,
    /// The order to which potentials are interpolated at -1 [default: rising until it suffices]
    #[arg(long, value_name = "M")]
    multiplicity: Option<usize>,
    #[command(flatten)]
    proving: Proving,
}

impl Arguments {
    pub(super) fn run(self) -> Result<()> {
        let request = UniversalRequest {
            code: self.code.load()?,
            degree: self.degree.map(Into::into),
            max_degree: self.max_degree.into(),
            multiplicity: self.multiplicity,
        };
        let files = [self.code.from.as_deref()];
        self.proving.run(&request.describe(), &files, |session| request.prove(session))?;
        Ok(())
    }
}
