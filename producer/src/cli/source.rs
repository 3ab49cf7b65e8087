//! The options that give an exact code: by name, or by its coordinates.

use std::path::PathBuf;

use crate::codes::{self, Code};
use crate::error::{Error, Result};
use crate::gram::recognise_code;
use crate::input::points;
use crate::output::shown;

#[derive(clap::Args)]
pub(super) struct Source {
    /// A code that `sharpbound construct --list` names
    #[arg(long, value_name = "NAME", required_unless_present = "from")]
    #[arg(conflicts_with_all = ["from", "dim"])]
    code: Option<String>,
    /// A file with the code's coordinates
    #[arg(long, value_name = "FILE")]
    pub from: Option<PathBuf>,
    /// The dimension of the points in the file [default: read from its layout]
    #[arg(long, value_name = "N")]
    dim: Option<u32>,
}

impl Source {
    pub fn code(&self) -> Result<Code> {
        let Some(path) = &self.from else {
            return codes::named(self.code.as_deref().unwrap_or_default());
        };
        let points = points::read(path, self.dim)?;
        let found = recognise_code(&points, None);
        let gram = found.gram.ok_or_else(|| {
            Error::NoProof(format!(
                "{}: the digits do not settle the exact inner products; give more digits, or \
                 name the code with --code",
                shown(path)
            ))
        })?;
        Code::from_gram(&gram.rows(), points.dim() as u32, &found.field)
    }
}
