//! The options that `code` and `energy` share: the degree, and exporting the program.

use std::path::PathBuf;

use sharpbound_check::exact::Number;
use sharpbound_check::limits::THREE_POINT_DEGREE;

use crate::claims::Degree;
use crate::error::Result;
use crate::program::{Program, Size};
use crate::run::{Session, output};

#[derive(clap::Args)]
pub(super) struct ProgramOptions {
    /// The degree of the three-point function, or `none` for a two-point bound on codes
    /// [default: rising until the bound is sharp]
    #[arg(long, value_name = "D", value_parser = degree)]
    degree: Option<Degree>,
    /// The highest degree to rise to
    #[arg(long, value_name = "D", default_value_t = 10, conflicts_with = "degree")]
    #[arg(value_parser = clap::value_parser!(u8).range(1..=THREE_POINT_DEGREE as i64 - 2))]
    max_degree: u8,
    /// Also write the semidefinite program as an SDPA sparse file
    #[arg(long, value_name = "FILE")]
    pub export_sdpa: Option<PathBuf>,
}

fn degree(text: &str) -> Result<Degree, String> {
    let fixed = text
        .parse()
        .ok()
        .filter(|degree| (1..=THREE_POINT_DEGREE).contains(degree))
        .map(Degree::Fixed);
    let degree = fixed.or(text.eq_ignore_ascii_case("none").then_some(Degree::None));
    degree.ok_or(format!("it must be `none` or a whole number from 1 to {THREE_POINT_DEGREE}"))
}

impl ProgramOptions {
    pub fn degree(&self) -> Degree {
        self.degree.unwrap_or(Degree::UpTo(self.max_degree.into()))
    }

    pub fn ensure_writable(&self) -> Result<()> {
        self.export_sdpa.as_deref().map_or(Ok(()), output::ensure_writable)
    }

    /// Writes the program if that was asked for. The bound is `factor` times its optimum.
    pub fn export(
        &self,
        size: &Size,
        program: impl FnOnce() -> Program,
        factor: &Number,
        session: &Session,
    ) -> Result<()> {
        let Some(path) = &self.export_sdpa else { return Ok(()) };
        session.announce("export", size)?;
        output::write_atomically(path, program().to_sdpa(factor).as_bytes())
    }
}
