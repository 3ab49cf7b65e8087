//! The options that give a command one exact code, by name or by coordinates.

use std::path::PathBuf;

use crate::codes::recognition::recognise_code;
use crate::codes::{self, Code};
use crate::error::{Error, Result};
use crate::input::points;
use crate::run::output::shown;

#[derive(clap::Args)]
pub(super) struct CodeSource {
    /// A code that `sharpbound construct --list` names
    #[arg(long, value_name = "NAME", required_unless_present = "from", conflicts_with = "from")]
    code: Option<String>,
    /// A file with the code's coordinates
    #[arg(long, value_name = "FILE")]
    pub from: Option<PathBuf>,
    /// The dimension, if the file's layout leaves it open
    #[arg(long, value_name = "N", conflicts_with = "code")]
    dim: Option<u32>,
}

impl CodeSource {
    pub fn load(&self) -> Result<Code> {
        let Some(path) = &self.from else {
            return codes::named(self.code.as_deref().unwrap_or_default());
        };
        let points = points::read(path, self.dim)?;
        let found = recognise_code(&points, None);
        let gram = found.gram.ok_or_else(|| {
            Error::NoProof(format!(
                "{}: the digits do not settle every inner product exactly; give more digits, with \
                 any free points in special positions",
                shown(path)
            ))
        })?;
        Code::from_gram(&gram.rows(), points.dim() as u32, &found.field)
    }
}
