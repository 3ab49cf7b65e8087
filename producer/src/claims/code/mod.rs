//! Upper bounds on the size of spherical codes.

mod estimate;
mod model;
mod search;

use sharpbound_check::claims::{Claim, CodeClaim};
use sharpbound_check::exact::{Field, Number};
use sharpbound_check::format::Certificate;

use super::Degree;
use crate::algebra::{Tower, generator, real_roots};
use crate::certify::{Aim, Candidate, Point, Side};
use crate::codes::{self, Code};
use crate::error::{Advice, Error, Parameter, Reason, Remark, Result};
use crate::run::Run;
use estimate::{Estimate, estimate};
pub(crate) use model::CodeModel;

#[derive(Clone, Debug)]
pub(crate) struct CodeProblem {
    pub field: Field,
    pub dim: u32,
    pub cos: Number,
    pub degree: Degree,
    pub two_point_degree: Option<usize>,
    /// Insists on a sharp bound of this size.
    pub points: Option<u64>,
    /// A code over `field` that may meet the bound.
    pub code: Option<Code>,
}

impl CodeProblem {
    /// All that the certificate depends on, as a checkpoint records it.
    pub fn describe(&self) -> String {
        let Self { dim, cos, degree, .. } = self;
        let terms = self.two_point_degree.map_or("default".into(), |terms| terms.to_string());
        let points = self.points.unwrap_or(0);
        let code = self.code.as_ref().map_or(0, |code| code.points);
        let field = generator(&self.field);
        format!(
            "code, dim {dim}, cos {cos}, degree {degree}, two-point {terms}, points {points}, \
             code {code}, field {field}"
        )
    }

    /// A code of this size over the tower's field: the user's, or else one that can be constructed.
    fn witness(&self, points: u64, tower: &Tower) -> Option<Code> {
        match &self.code {
            Some(code) if code.points == points => {
                Some(code.map_numbers(&tower.field, |x| tower.embed(x)))
            }
            Some(_) => None,
            None => codes::meeting(self.dim, &tower.embed(&self.cos), points, &tower.field),
        }
    }

    /// The parameter that makes this model stronger.
    fn strength(&self, model: &CodeModel) -> Parameter {
        match (self.degree, model.degree) {
            (_, None) => Parameter::TwoPointDegree,
            (Degree::UpTo(_), _) => Parameter::MaxDegree,
            _ => Parameter::Degree,
        }
    }

    pub fn prove(&self, mut chosen: Candidate<'_, CodeModel>, run: &Run) -> Result<Certificate> {
        let subject = chosen.subject.clone();
        let stronger = Advice::Raise(self.strength(&chosen.model));
        let Some(Estimate { bound, sharp }) = estimate(&mut chosen)? else {
            let text = format!("the program seems infeasible at {subject}");
            return Err(Error::unproved(Reason::Infeasible, text, [stronger]));
        };
        if let Some(points) = self.points
            && sharp != Some(points)
        {
            let mut text =
                format!("at {subject} the bound reached {}, not {points}", apart(bound, points));
            let mut advice = vec![Advice::Omit(Parameter::Points)];
            if bound > points as f64 {
                advice.insert(0, stronger);
            } else {
                text += &format!(", so no code has {points} points");
            }
            return Err(Error::unproved(Reason::NotSharp, text, advice));
        }

        let aim = match (sharp, self.points) {
            (None, _) => Aim::Nearby,
            (Some(points), None) => Aim::ExactOrNearby(Some(points.into())),
            (Some(points), Some(_)) => Aim::ExactOnly(Some(points.into())),
        };
        let outcome = chosen.certify(&[Side::Primal], aim)?;
        if let (Some(points), Some(miss)) = (sharp, outcome.miss) {
            let text = format!("the bound {points} looks sharp at {subject}, but {miss}");
            let advice = [stronger, Advice::Raise(Parameter::Digits)];
            if self.points.is_some() {
                return Err(Error::unproved(Reason::Numerical, text, advice));
            }
            run.hint(Remark::new(text + ", so this is a nearby bound", advice));
        }
        let sharp = sharp.filter(|_| outcome.miss.is_none());
        let (solution, tower) = outcome.into_primal()?;
        Ok(match sharp {
            Some(points) => self.sharp_certificate(&chosen.model, points, solution, tower, run),
            None => {
                let bound = chosen.model.over(&tower).certificate(&solution.blocks);
                certificate(CodeClaim { bound, inner_products: None, witness: None }, &tower)
            }
        })
    }

    /// The bound, with the inner products of a code that meets it, and such a code if one is known.
    fn sharp_certificate(
        &self,
        model: &CodeModel,
        points: u64,
        solution: Point,
        mut tower: Tower,
        run: &Run,
    ) -> Certificate {
        let solved = model.over(&tower);
        let g = solved.pair_polynomial(&solution.blocks);
        let mut inner_products = None;
        if let Some((step, roots)) = real_roots(&g, &(-1).into(), &solved.cos, &tower.field) {
            tower.push(step);
            inner_products = Some(roots.iter().map(Into::into).collect());
        } else {
            let text = "the possible inner products need too large a field, so they are not listed";
            run.hint(Remark::new(text, []));
        }
        let bound = model.over(&tower).certificate(&solution.over(&tower).blocks);
        let witness = self.witness(points, &tower).map(|code| code.witness);
        certificate(CodeClaim { bound, inner_products, witness }, &tower)
    }
}

fn certificate(claim: CodeClaim, tower: &Tower) -> Certificate {
    Certificate { field: tower.field.description().clone(), claim: Claim::Code(Box::new(claim)) }
}

/// The bound with two decimals, or as many as tell it from the integer.
fn apart(bound: f64, points: u64) -> String {
    const MOST_PLACES: i32 = 12;
    let distance = (bound - points as f64).abs();
    let mut places = 2;
    while places < MOST_PLACES && distance < 0.1f64.powi(places) {
        places += 1;
    }
    format!("{bound:.0$}", places as usize)
}
