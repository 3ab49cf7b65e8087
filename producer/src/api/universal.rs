//! The requests to prove that a code is universally optimal, or that it is not.

use sharpbound_check::limits;

use super::options::Options;
use super::proof::{self, Proof};
use super::spherical_code::SphericalCode;
use super::{at_least, within};
use crate::claims::not_universal;
use crate::claims::universal::{UniversalProblem, inner_nodes, least_multiplicity};
use crate::error::{Error, Parameter, Result};

const USUAL_MAX_DEGREE: usize = 14;
const USUAL_STARTS: u32 = 32;

/// Proves that a code minimises the energy of every absolutely monotonic potential.
///
/// A method that sets a parameter fails with [`Error::Invalid`] if the value is out of range.
#[derive(Clone, Debug)]
pub struct UniversalRequest {
    code: SphericalCode,
    degree: Option<usize>,
    max_degree: usize,
    multiplicity: Option<usize>,
}

fn ensure_few_nodes(code: &SphericalCode, multiplicity: usize) -> Result<()> {
    let nodes = multiplicity.saturating_add(inner_nodes(&code.code));
    if nodes > limits::DEGREE {
        let limit = limits::DEGREE;
        return Err(Error::Input(format!("{nodes} nodes are past the limit of {limit}")));
    }
    Ok(())
}

impl UniversalRequest {
    /// Each three-point function gets the least degree that is sharp, up to 14.
    pub fn new(code: SphericalCode) -> Result<Self> {
        if code.code.dim < 2 {
            return Err(Error::Input("the dimension must be at least 2".into()));
        }
        ensure_few_nodes(&code, least_multiplicity(&code.code))?;
        Ok(Self { code, degree: None, max_degree: USUAL_MAX_DEGREE, multiplicity: None })
    }

    /// Gives every three-point function this degree.
    pub fn degree(self, degree: usize) -> Result<Self> {
        let degree = within(Parameter::Degree, degree, 1..=limits::THREE_POINT_DEGREE)?;
        Ok(Self { degree: Some(degree), ..self })
    }

    /// Lets the degrees rise this far.
    pub fn max_degree(self, degree: usize) -> Result<Self> {
        let max_degree = within(Parameter::MaxDegree, degree, 1..=limits::THREE_POINT_DEGREE)?;
        Ok(Self { max_degree, ..self })
    }

    /// Sets the order to which potentials are interpolated at -1. By default it rises until it
    /// suffices.
    pub fn multiplicity(self, multiplicity: usize) -> Result<Self> {
        if multiplicity < least_multiplicity(&self.code.code) {
            let requirement = "must be at least 1, since the code has the inner product -1";
            return Err(Error::invalid(Parameter::Multiplicity, requirement));
        }
        ensure_few_nodes(&self.code, multiplicity)?;
        Ok(Self { multiplicity: Some(multiplicity), ..self })
    }

    /// Proves it.
    ///
    /// # Errors
    ///
    /// If an option is out of range, a file cannot be written, or a bound is not sharp.
    pub fn prove(&self, options: &Options) -> Result<Proof> {
        let Self { degree, max_degree, multiplicity, .. } = *self;
        let code = self.code.code.clone();
        let problem = UniversalProblem { code, degree, max_degree, multiplicity };
        proof::prove(&problem.describe(), self.code.files(), options, |run| {
            self.code.announce(run);
            problem.prove(run)
        })
    }
}

/// Proves that a code is not universally optimal, by a rival of lower energy.
#[derive(Clone, Debug)]
pub struct NotUniversalRequest {
    code: SphericalCode,
    starts: u32,
}

impl NotUniversalRequest {
    /// Descends from up to 32 starting configurations for each potential.
    pub fn new(code: SphericalCode) -> Self {
        Self { code, starts: USUAL_STARTS }
    }

    /// Sets how many starting configurations are tried at most.
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] for none.
    pub fn starts(self, starts: u32) -> Result<Self> {
        Ok(Self { starts: at_least(Parameter::Starts, starts, 1)?, ..self })
    }

    /// Proves it.
    ///
    /// # Errors
    ///
    /// If the code is too large to search, a file cannot be written, or no rival is found.
    pub fn prove(&self, options: &Options) -> Result<Proof> {
        proof::prove("not-universal", self.code.files(), options, |run| {
            self.code.announce(run);
            not_universal::prove(&self.code.code, self.starts, run)
        })
    }
}
