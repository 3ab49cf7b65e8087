//! What the user is told about a file of points before the work starts.

use std::path::{Path, PathBuf};

use crate::algebra::to_float;
use crate::codes::Code;
use crate::error::{Remark, Result};
use crate::input::points::{self, Contents, Points};
use crate::run::output::shown;

/// An exact cosine whose text is longer than this is shown by its decimal alone.
const LONGEST_COSINE: usize = 32;

#[derive(Clone, Debug)]
pub(super) struct Source {
    pub path: PathBuf,
    /// The number of points, their dimension and their rank.
    pub summary: String,
    pub notes: Vec<Remark>,
}

impl Source {
    pub fn read(path: &Path, contents: Contents, dim: Option<u32>) -> Result<(Self, Points)> {
        let points = points::read(path, contents, dim)?;
        let summary = format!("{}: {}", shown(path), points.summary());
        let notes = points.notes.iter().map(|note| note_on(path, note)).collect();
        Ok((Self { path: path.into(), summary, notes }, points))
    }

    /// Why the points are of no use. The notes often hold the reason, and go with it.
    pub fn failure(points: &Points, path: &Path, cause: &str) -> String {
        let notes: String = points.notes.iter().map(|note| format!(". Note that {note}")).collect();
        format!("{}: {}; {cause}{notes}", shown(path), points.summary())
    }
}

pub(super) fn note_on(path: &Path, note: &str) -> Remark {
    Remark::new(format!("{}: {note}", shown(path)), [])
}

/// The cosine of a code, with its angle.
pub(super) fn cosine_in_words(code: &Code) -> String {
    let (cos, decimal) = (code.cos(), to_float(&code.cos(), 53).to_f64());
    let value = match cos.to_string() {
        exact if exact.len() > LONGEST_COSINE => format!("about {decimal:.10}"),
        exact if cos.field().is_some() => format!("{exact} = {decimal:.10}"),
        exact => exact,
    };
    format!("cosine {value}, or {:.4} degrees", libm::acos(decimal).to_degrees())
}
