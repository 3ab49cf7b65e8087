//! The request for a lower bound on energy.

use std::path::PathBuf;

use sharpbound_check::limits;

use super::code::{USUAL_DEGREE, checked_degree};
use super::options::Options;
use super::proof::{self, Files, Proof};
use crate::claims::Degree;
use crate::claims::energy::EnergyProblem;
use crate::error::{Error, Parameter, Result};
use crate::input::{self, Parsed};
use crate::run::output;

/// Bounds from below the sum of a polynomial over the inner products of ordered pairs of points.
///
/// A method that sets a parameter fails with [`Error::Invalid`] if the value is out of range.
#[derive(Clone, Debug)]
pub struct EnergyRequest {
    problem: EnergyProblem,
    /// The potential as it was read.
    summary: String,
    export: Option<PathBuf>,
}

impl EnergyRequest {
    /// For this many points on the sphere in `R^dim`, and a potential such as `(1+x)^4`. The
    /// degree rises until the bound is sharp, up to 10.
    pub fn new(dim: u32, points: u64, potential: &str) -> Result<Self> {
        Self::read(dim, points, &[potential])
    }

    /// The same, in a field that also holds `generator`.
    pub fn in_field(dim: u32, points: u64, potential: &str, generator: &str) -> Result<Self> {
        Self::read(dim, points, &[potential, generator])
    }

    fn read(dim: u32, points: u64, texts: &[&str]) -> Result<Self> {
        for (parameter, value) in [(Parameter::Dim, dim.into()), (Parameter::Points, points)] {
            if value < 3 {
                return Err(Error::invalid(parameter, "must be 3 or more for a three-point bound"));
            }
        }
        let Parsed { field, variables, mut polynomials } = input::polynomials(texts)?;
        if variables.len() > 1 {
            let requirement = format!("must have one variable, not {}", variables.join(", "));
            return Err(Error::invalid(Parameter::Potential, requirement));
        }
        let potential = polynomials.swap_remove(0);
        let most = 2 * limits::THREE_POINT_DEGREE;
        if potential.degree() > most {
            let requirement = format!("has a degree past the limit of {most}");
            return Err(Error::invalid(Parameter::Potential, requirement));
        }
        let summary = format!("potential: {}", input::abridged(&potential.to_text(&variables)));
        let problem = EnergyProblem { field, dim, points, potential, degree: USUAL_DEGREE };
        Ok(Self { problem, summary, export: None })
    }

    /// Sets the degree of the three-point function, which must be half the potential's or more.
    pub fn degree(mut self, degree: Degree) -> Result<Self> {
        let least = self.problem.least_degree();
        self.problem.degree = match checked_degree(degree)? {
            Degree::Fixed(fixed) if fixed >= least => degree,
            Degree::UpTo(_) => degree,
            _ => {
                let requirement =
                    format!("is too low: this potential needs `degree` {least} or more");
                return Err(Error::invalid(Parameter::Degree, requirement));
            }
        };
        Ok(self)
    }

    /// Also writes the chosen program to this SDPA sparse file.
    pub fn export_sdpa(self, path: impl Into<PathBuf>) -> Self {
        Self { export: Some(path.into()), ..self }
    }

    /// Proves the bound.
    ///
    /// # Errors
    ///
    /// If an option is out of range, a file cannot be written, or no bound is reached.
    pub fn prove(&self, options: &Options) -> Result<Proof> {
        let files = Files { input: None, output: self.export.as_deref() };
        proof::prove(&self.problem.describe(), files, options, |run| {
            run.note(&self.summary);
            let mut chosen = self.problem.choose(run)?;
            if let Some(path) = &self.export {
                let factor = chosen.model.bound_per_objective();
                output::write_atomically(path, chosen.program()?.to_sdpa(&factor).as_bytes())?;
            }
            self.problem.prove(chosen, run)
        })
    }
}
