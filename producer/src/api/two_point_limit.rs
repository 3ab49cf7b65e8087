//! The request for the best bound that two points can give.

use sharpbound_check::limits;

use super::cosine::Cosine;
use super::options::Options;
use super::proof::{self, Files, Proof};
use super::{at_least, within};
use crate::claims::MAX_TWO_POINT_DEGREE;
use crate::claims::two_point_limit::LimitProblem;
use crate::error::{Parameter, Result};

/// Finds the best two-point bound of any degree on the size of a code, exactly.
///
/// A method that sets a parameter fails with [`Error::Invalid`](crate::Error::Invalid) if the
/// value is out of range.
#[derive(Clone, Debug)]
pub struct TwoPointLimitRequest(LimitProblem);

impl TwoPointLimitRequest {
    /// For codes in `R^dim`. The best polynomial is looked for up to degree 40.
    pub fn new(dim: u32, cos: &Cosine) -> Result<Self> {
        Ok(Self(LimitProblem {
            field: cos.field.clone(),
            dim: at_least(Parameter::Dim, dim, 2)?,
            cos: cos.value.clone(),
            max_degree: MAX_TWO_POINT_DEGREE,
        }))
    }

    /// Sets the highest degree at which to look for the best polynomial.
    pub fn max_degree(mut self, degree: usize) -> Result<Self> {
        self.0.max_degree = within(Parameter::MaxDegree, degree, 1..=limits::DEGREE)?;
        Ok(self)
    }

    /// Proves the bound, and that no degree gives a better one.
    ///
    /// # Errors
    ///
    /// If an option is out of range, a file cannot be written, or either half is not reached.
    pub fn prove(&self, options: &Options) -> Result<Proof> {
        proof::prove(&self.0.describe(), Files::default(), options, |run| self.0.prove(run))
    }
}
