//! What all requests share: how a proof is sought, and where it goes.

use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::time::Duration;

use super::within;
use crate::error::{Error, Parameter, Result};
use crate::linalg::Kernel;
use crate::run::{Settings, Stop};

const TOLERANCES: RangeInclusive<f64> = 1e-200..=0.1;
const DIGITS: RangeInclusive<u32> = 10..=5000;
const PRECISIONS: RangeInclusive<u32> = 1..=16384;

/// How a proof is sought. Start from the default and set fields, since more may be added.
/// By default nothing is printed and no file is written.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// How far, relatively, a bound that is not exact may lie from the optimum: from 1e-200 to
    /// 0.1, and 1e-9 by default.
    pub tolerance: f64,
    /// For [`code_bound`](crate::code_bound) alone, the degree of the three-point function. By
    /// default it rises until the bound is sharp, up to 10. A request has its own method for this.
    pub degree: Option<usize>,
    /// The decimal digits to solve to before the first try at exact rounding, from 10 to 5000.
    pub digits: Option<u32>,
    /// The least working precision in bits, up to 16384.
    pub precision: Option<u32>,
    /// How long to search. The best bound that has been reached by then is certified, which takes
    /// some more time, and the checkpoint is kept.
    pub time_limit: Option<Duration>,
    /// Ends the search in the same way, on request.
    pub stop: Stop,
    /// Whether to report progress on stderr.
    pub progress: bool,
    /// A file for the certificate. It is written whole or not at all.
    pub output: Option<PathBuf>,
    /// A file in which progress is saved, and from which a run resumes. Success removes it.
    pub checkpoint: Option<PathBuf>,
    /// A file for each stage's time and memory, as JSON.
    pub costs: Option<PathBuf>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            tolerance: Settings::default().tolerance,
            degree: None,
            digits: None,
            precision: None,
            time_limit: None,
            stop: Stop::default(),
            progress: false,
            output: None,
            checkpoint: None,
            costs: None,
        }
    }
}

impl Options {
    pub(super) fn settings(&self) -> Result<Settings> {
        Kernel::requested()?;
        if !TOLERANCES.contains(&self.tolerance) {
            let (least, most) = TOLERANCES.into_inner();
            let requirement = format!("must lie between {least:e} and {most}");
            return Err(Error::invalid(Parameter::Tolerance, requirement));
        }
        let digits = self.digits.map(|digits| within(Parameter::Digits, digits, DIGITS));
        let precision = self.precision.map(|bits| within(Parameter::Precision, bits, PRECISIONS));
        Ok(Settings {
            tolerance: self.tolerance,
            digits: digits.transpose()?,
            precision: precision.transpose()?.unwrap_or(0),
        })
    }
}
