//! The options that give a command one exact code, by name or by coordinates.

use std::path::PathBuf;

use crate::api::SphericalCode;
use crate::error::Result;

#[derive(clap::Args)]
pub(super) struct CodeSource {
    /// A code that `sharpbound construct --list` names
    #[arg(long, value_name = "NAME", required_unless_present = "from", conflicts_with = "from")]
    code: Option<String>,
    /// A file with the code's coordinates
    #[arg(long, value_name = "FILE")]
    from: Option<PathBuf>,
    /// The dimension, if the file's layout leaves it open
    #[arg(long, value_name = "N", conflicts_with = "code")]
    dim: Option<u32>,
}

impl CodeSource {
    pub fn load(&self) -> Result<SphericalCode> {
        match &self.from {
            Some(path) => SphericalCode::from_coordinates(path, self.dim),
            None => SphericalCode::named(self.code.as_deref().unwrap_or_default()),
        }
    }
}
