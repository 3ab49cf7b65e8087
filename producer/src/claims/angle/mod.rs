//! How far apart N points can be: the least angle at which the bound on codes falls below N.

mod crossing;

use sharpbound_check::claims::{Claim, CodeClaim};
use sharpbound_check::exact::Number;
use sharpbound_check::format::Certificate;

use super::code::{CodeModel, CodeProblem};
use super::degree::useful_two_point_degree;
use super::{Degree, MAX_TWO_POINT_DEGREE};
use crate::algebra::{generator, to_float};
use crate::certify::{Aim, Candidate, Side};
use crate::codes::{self, Code};
use crate::error::{Advice, Error, Parameter, Reason, Remark, Result};
use crate::run::Run;
use crossing::{COARSE, Crossing, FINE};

/// By default the degree rises this far. The search takes about five solves at its last degree,
/// and so stops lower than the test of a known code, which takes one.
const USUAL_CAP: usize = 8;
const USUAL_CAP_FOR_A_CODE: usize = 10;
/// The degrees up to this one come before the test of a known code. They cost little, and leave a
/// bound for a run that is stopped.
const CHEAP_DEGREE: usize = 4;

#[derive(Clone, Debug)]
pub(crate) struct AngleProblem {
    pub dim: u32,
    /// At least 3.
    pub points: u64,
    /// In the plane this is `Degree::None`.
    pub degree: Option<Degree>,
    /// The user's code of this size, if it is exact.
    pub code: Option<Code>,
}

fn cosine_of(code: &Code) -> f64 {
    to_float(&code.cos(), 53).to_f64()
}

impl AngleProblem {
    /// All that the certificate depends on, as a checkpoint records it.
    pub fn describe(&self) -> String {
        let Self { dim, points, .. } = self;
        let degree = self.degree.map_or("default".into(), |degree| degree.to_string());
        let code = |code: &Code| format!("{} in {}", code.cos(), generator(&code.field));
        let code = self.code.as_ref().map_or("none".into(), code);
        format!("angle, dim {dim}, points {points}, degree {degree}, code {code}")
    }

    /// The code of this size with the greatest angle: the user's, or a construction.
    pub fn best_code(&self) -> Option<Code> {
        let known = self.code.iter().cloned().chain(codes::of_size(self.dim, self.points));
        known.min_by(|a, b| cosine_of(a).total_cmp(&cosine_of(b)))
    }

    /// The two-point degree of all programs, and the rising degrees of their three-point
    /// functions. Each program starts from where the one before has crossed N.
    fn ladder(&self) -> (usize, Vec<Option<usize>>) {
        let useful = useful_two_point_degree(self.dim, self.points);
        let (top, two_point_degree) = match self.degree.unwrap_or(Degree::UpTo(USUAL_CAP)) {
            Degree::None => return (MAX_TWO_POINT_DEGREE, vec![None]),
            Degree::Fixed(degree) => (degree, 2 * degree),
            Degree::UpTo(cap) => (cap, useful.max(2 * cap)),
        };
        let degrees = (2..top).step_by(2).chain([top]).map(Some);
        (two_point_degree, [None].into_iter().chain(degrees).collect())
    }

    /// The proof that the code is optimal, if this degree gives one.
    fn optimal(&self, code: &Code, degree: Degree, run: &Run) -> Result<Option<Certificate>> {
        let problem = CodeProblem {
            field: code.field.clone(),
            dim: self.dim,
            cos: code.cos(),
            degree,
            two_point_degree: if let Degree::Fixed(d) = degree { Some(2 * d) } else { None },
            points: Some(self.points),
            code: Some(code.clone()),
        };
        match problem.prove(run, |_| Ok(())) {
            Ok(certificate) => Ok(Some(certificate)),
            Err(Error::Unproved { remark, .. }) => {
                run.note(&format!("the known code is not proved optimal: {}", remark.text));
                Ok(None)
            }
            Err(error) => Err(error),
        }
    }

    /// Climbs the ladder, and leaves in `found` a program of each degree whose bound is below N.
    /// It ends early with the proof that the code is optimal.
    fn climb<'r>(
        &self,
        code: Option<&Code>,
        found: &mut Vec<Candidate<'r, CodeModel>>,
        run: &'r Run,
    ) -> Result<Option<Certificate>> {
        let (two_point_degree, ladder) = self.ladder();
        let ceiling = code.map_or(1.0, cosine_of);
        let mut crossing = Crossing::new(self.dim, self.points, two_point_degree, ceiling, run);
        let mut untested = code;
        for (index, &degree) in ladder.iter().enumerate() {
            let is_last = index + 1 == ladder.len();
            if let Some(code) = untested.take_if(|_| is_last || degree > Some(CHEAP_DEGREE)) {
                let degree = self.degree.unwrap_or(Degree::UpTo(USUAL_CAP_FOR_A_CODE));
                if let Some(certificate) = self.optimal(code, degree, run)? {
                    return Ok(Some(certificate));
                }
            }
            found.extend(crossing.find(degree, if is_last { FINE } else { COARSE })?);
            // Where two points reach the code, they give the shortest proof.
            if let Some(code) = untested.filter(|_| degree.is_none() && crossing.is_at_ceiling())
                && let Some(certificate) = self.optimal(code, Degree::None, run)?
            {
                return Ok(Some(certificate));
            }
        }
        Ok(None)
    }

    fn certify(&self, chosen: &mut Candidate<'_, CodeModel>) -> Result<Certificate> {
        let (solution, tower) = chosen.certify(&[Side::Primal], Aim::Nearby)?.into_primal()?;
        if solution.objective >= Number::from(self.points) {
            let text = format!("the bound at {} does not round to below N", chosen.subject);
            return Err(Error::unproved(Reason::Numerical, text, []));
        }
        let bound = chosen.model.over(&tower).certificate(&solution.blocks);
        let claim = Box::new(CodeClaim { bound, inner_products: None, witness: None });
        Ok(Certificate { field: tower.field.description().clone(), claim: Claim::Code(claim) })
    }

    /// `code` is that of [`Self::best_code`].
    pub fn prove(&self, code: Option<&Code>, run: &Run) -> Result<Certificate> {
        let mut found = Vec::new();
        match self.climb(code, &mut found, run) {
            Ok(Some(optimal)) => return Ok(optimal),
            Ok(None) => {}
            Err(error) if found.is_empty() => return Err(error),
            Err(error) => run.hint(Remark::new(format!("the search ended early: {error}"), [])),
        }
        found.sort_by(|a, b| a.model.cos.cmp(&b.model.cos));
        while let Some(mut chosen) = found.pop() {
            match self.certify(&mut chosen) {
                Err(failure @ Error::Unproved { .. }) if !found.is_empty() => {
                    run.hint(Remark::new(format!("a better bound was lost: {failure}"), []));
                }
                outcome => return outcome,
            }
        }
        let text = format!("no angle was found at which the bound is below {}", self.points);
        Err(Error::unproved(Reason::Numerical, text, [Advice::Raise(Parameter::Degree)]))
    }
}
