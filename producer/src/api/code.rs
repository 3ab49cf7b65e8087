//! The request for an upper bound on the size of spherical codes.

use std::path::{Path, PathBuf};

use sharpbound_check::exact::{Field, Number};
use sharpbound_check::limits;

use super::code_file::CodeFile;
use super::cosine::Cosine;
use super::options::Options;
use super::proof::{self, Files, Proof};
use super::spherical_code::SphericalCode;
use super::{at_least, within};
use crate::claims::Degree;
use crate::claims::code::CodeProblem;
use crate::error::{Error, Parameter, Remark, Result};
use crate::input::points::Contents;
use crate::run::output;

/// How far the degree rises by default.
pub(super) const USUAL_DEGREE: Degree = Degree::UpTo(10);
/// A search may look two degrees past its highest.
const HIGHEST_CAP: usize = limits::THREE_POINT_DEGREE - 2;

/// In the plane there is no three-point function.
pub(super) fn checked_degree_in(dim: u32, degree: Degree) -> Result<Degree> {
    match degree {
        Degree::Fixed(fixed) => {
            _ = within(Parameter::Degree, fixed, 1..=limits::THREE_POINT_DEGREE)?
        }
        Degree::UpTo(cap) => _ = within(Parameter::MaxDegree, cap, 1..=HIGHEST_CAP)?,
        Degree::None => {}
    }
    match (dim, degree) {
        (2, Degree::Fixed(_)) => {
            let requirement = "must be 3 or more for a three-point bound; use `degree` none";
            Err(Error::invalid(Parameter::Dim, requirement))
        }
        (2, _) => Ok(Degree::None),
        _ => Ok(degree),
    }
}

/// Bounds the number of unit vectors whose inner products are at most a cosine.
///
/// ```
/// use sharpbound::{CodeRequest, Cosine, Degree, Options};
///
/// let request = CodeRequest::new(4, &Cosine::new("1/6")?)?.degree(Degree::Fixed(4))?;
/// let proof = request.prove(&Options::default())?;
/// assert_eq!(proof.theorem().facts()["bound"], "10");
/// # Ok::<(), sharpbound::Error>(())
/// ```
///
/// A method that sets a parameter fails with [`Error::Invalid`] if the value is out of range, or
/// does not fit the parameters so far.
#[derive(Clone, Debug)]
pub struct CodeRequest {
    problem: CodeProblem,
    file: Option<CodeFile>,
    export: Option<PathBuf>,
}

impl CodeRequest {
    /// For codes in `R^dim`. The degree rises until the bound is sharp, up to 10.
    pub fn new(dim: u32, cos: &Cosine) -> Result<Self> {
        Self::posed(dim, cos.field.clone(), cos.value.clone(), None)
    }

    /// For the dimension and the cosine of the points in a file, which are proved optimal if they
    /// meet the bound. `dim` settles a layout that leaves it open, and `cos` replaces their own.
    pub fn from_coordinates(path: &Path, dim: Option<u32>, cos: Option<&Cosine>) -> Result<Self> {
        Self::from_file(path, Contents::Coordinates, dim, cos)
    }

    /// The same for a file with the Gram matrix of the points. The dimension is `dim`, or else
    /// the rank.
    pub fn from_gram(path: &Path, dim: Option<u32>, cos: Option<&Cosine>) -> Result<Self> {
        Self::from_file(path, Contents::GramMatrix, dim, cos)
    }

    /// For the dimension and the cosine of a code, which is proved optimal if it meets the bound.
    pub fn from_code(SphericalCode { code, .. }: SphericalCode) -> Result<Self> {
        if code.cos() == Number::from(-1) {
            let fault = "two antipodal points are optimal, and there is no bound to prove";
            return Err(Error::Input(fault.into()));
        }
        let mut request = Self::posed(code.dim, code.field.clone(), code.cos(), None)?;
        request.problem.code = Some(code);
        Ok(request)
    }

    fn from_file(
        path: &Path,
        contents: Contents,
        dim: Option<u32>,
        cos: Option<&Cosine>,
    ) -> Result<Self> {
        let file = CodeFile::read(path, contents, dim, cos.map(|cos| (&cos.field, &cos.value)))?;
        Self::posed(file.dim, file.field.clone(), file.cos.clone(), Some(file))
    }

    /// What was left out of the file or changed, and what else it may mean. Show these to the user.
    pub fn notes(&self) -> &[Remark] {
        self.file.as_ref().map_or(&[], |file| &file.source.notes)
    }

    fn posed(dim: u32, field: Field, cos: Number, file: Option<CodeFile>) -> Result<Self> {
        let problem = CodeProblem {
            field,
            dim: at_least(Parameter::Dim, dim, 2)?,
            cos,
            degree: USUAL_DEGREE,
            two_point_degree: None,
            points: None,
            code: file.as_ref().and_then(|file| file.code.clone()),
        };
        Self { problem, file, export: None }.degree(USUAL_DEGREE)
    }

    /// Sets the degree of the three-point function. In the plane there is none.
    pub fn degree(mut self, degree: Degree) -> Result<Self> {
        self.problem.degree = checked_degree_in(self.problem.dim, degree)?;
        self.with_some_terms()
    }

    /// Adds Delsarte's terms up to this degree. By default a fixed degree has none, and a rising
    /// one has twice its own.
    pub fn two_point_degree(mut self, degree: usize) -> Result<Self> {
        let degree = within(Parameter::TwoPointDegree, degree, 0..=limits::DEGREE)?;
        self.problem.two_point_degree = Some(degree);
        self.with_some_terms()
    }

    fn with_some_terms(self) -> Result<Self> {
        if self.problem.degree == Degree::None && self.problem.two_point_degree == Some(0) {
            let requirement = "must be 1 or more for a two-point bound";
            return Err(Error::invalid(Parameter::TwoPointDegree, requirement));
        }
        Ok(self)
    }

    /// Insists on a sharp bound of this many points.
    pub fn points(mut self, points: u64) -> Result<Self> {
        self.problem.points = Some(at_least(Parameter::Points, points, 2)?);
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
        let input = self.file.as_ref().map(|file| file.source.path.as_path());
        let files = Files { input, output: self.export.as_deref() };
        let proof = proof::prove(&self.problem.describe(), files, options, |run| {
            if let Some(file) = &self.file {
                run.note(&file.summary());
            }
            self.problem.prove(run, |chosen| {
                let Some(path) = &self.export else { return Ok(()) };
                output::write_atomically(path, chosen.program()?.to_sdpa(&1.into()).as_bytes())
            })
        })?;
        let Some(file) = &self.file else { return Ok(proof) };
        let standing = file.standing(proof.theorem());
        Ok(proof.concluding(standing))
    }
}

/// The short form of a [`CodeRequest`], with the degree that the options give.
///
/// ```
/// let proof = sharpbound::code_bound(4, "1/6", &sharpbound::Options::default())?;
/// assert_eq!(proof.theorem().facts()["bound"], "10");
/// # Ok::<(), sharpbound::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::Input`] for a value out of range, and [`Error::NoProof`] if no bound is reached.
pub fn code_bound(dim: u32, cos: &str, options: &Options) -> Result<Proof> {
    let degree = options.degree.map_or(USUAL_DEGREE, Degree::Fixed);
    let prove = || CodeRequest::new(dim, &Cosine::new(cos)?)?.degree(degree)?.prove(options);
    prove().map_err(Error::untyped)
}
