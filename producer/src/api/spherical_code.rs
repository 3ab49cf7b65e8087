//! One exact code, by name or by coordinates.

use std::path::{Path, PathBuf};

use super::proof::Files;
use crate::codes::recognition::recognise_code;
use crate::codes::{self, Code};
use crate::error::{Error, Reason, Result};
use crate::input::points;
use crate::run::output::shown;

/// Points on a sphere, all of whose inner products are known exactly.
#[derive(Clone, Debug)]
pub struct SphericalCode {
    pub(super) code: Code,
    path: Option<PathBuf>,
}

impl SphericalCode {
    /// A code that `sharpbound construct --list` names.
    ///
    /// # Errors
    ///
    /// If no code has this name.
    pub fn named(name: &str) -> Result<Self> {
        Ok(Self { code: codes::named(name)?, path: None })
    }

    /// The code whose coordinates a file holds. `dim` settles a layout that leaves it open.
    ///
    /// # Errors
    ///
    /// If the file is broken or ambiguous, or its digits do not settle every inner product.
    pub fn from_coordinates(path: &Path, dim: Option<u32>) -> Result<Self> {
        let points = points::read(path, dim)?;
        let found = recognise_code(&points, None);
        let Some(code) = found.code else {
            let text = format!(
                "{}: the digits do not settle every inner product exactly; give more digits, with \
                 any free points in special positions",
                shown(path)
            );
            return Err(Error::unproved(Reason::Numerical, text, []));
        };
        Ok(Self { code, path: Some(path.into()) })
    }

    pub(super) fn files(&self) -> Files<'_> {
        Files { input: self.path.as_deref(), output: None }
    }
}
