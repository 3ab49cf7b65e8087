//! Upper bounds on the size of spherical codes.

mod estimate;
mod measure;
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
use search::Choice;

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

    /// Proves the best bound of the search, or failing that the next best. `inspect` sees each
    /// program before it is tried.
    pub fn prove(
        &self,
        run: &Run,
        mut inspect: impl FnMut(&mut Candidate<'_, CodeModel>) -> Result<()>,
    ) -> Result<Certificate> {
        let Choice { candidates, excluded } = self.choose(run)?;
        let mut first_failure = None;
        for mut candidate in candidates {
            inspect(&mut candidate)?;
            match self.prove_with(candidate, excluded, run) {
                Err(failure @ Error::Unproved { .. }) if self.points.is_none() => {
                    first_failure.get_or_insert(failure);
                }
                outcome => {
                    if let Some(failure) = first_failure.filter(|_| !run.was_stopped()) {
                        run.hint(Remark::new(format!("a better bound was lost: {failure}"), []));
                    }
                    return outcome;
                }
            }
        }
        Err(first_failure.expect("a choice has a candidate"))
    }

    /// Fails unless the estimate is the size that was insisted on.
    fn ensure_points(&self, estimate: Estimate, model: &CodeModel) -> Result<()> {
        let Some(points) = self.points.filter(|points| estimate.sharp != Some(*points)) else {
            return Ok(());
        };
        let bound = apart(estimate.bound, points);
        let mut text = format!("at {} the bound reached {bound}, not {points}", model.subject());
        let mut advice = vec![Advice::Omit(Parameter::Points)];
        if estimate.bound > points as f64 {
            advice.insert(0, Advice::Raise(self.strength(model)));
        } else {
            text += &format!(", so no code has {points} points");
        }
        Err(Error::unproved(Reason::NotSharp, text, advice))
    }

    /// No code has as many points as `excluded`, so a bound of that size is not made exact: the
    /// verdict would call a code that meets it optimal.
    fn prove_with(
        &self,
        mut chosen: Candidate<'_, CodeModel>,
        excluded: Option<u64>,
        run: &Run,
    ) -> Result<Certificate> {
        let subject = chosen.subject.clone();
        let stronger = Advice::Raise(self.strength(&chosen.model));
        let estimate = match estimate(&mut chosen, self.points)? {
            Some(estimate) => estimate,
            None if run.was_stopped() => Estimate { bound: f64::INFINITY, sharp: None },
            None => {
                chosen.ensure_no_stall()?;
                let mut text = format!("the program seems infeasible at {subject}");
                let mut advice = vec![stronger];
                if let Some(missed) = self.missed_terms(None, run)? {
                    text += &format!(", but {}", missed.text);
                    advice.splice(..0, missed.advice);
                }
                return Err(Error::unproved(Reason::Infeasible, text, advice));
            }
        };
        self.ensure_points(estimate, &chosen.model)?;

        let sharp = estimate.sharp.filter(|n| excluded.is_none_or(|excluded| *n < excluded));
        let aim = match (sharp, self.points) {
            (None, _) => Aim::Nearby,
            (Some(points), None) => Aim::ExactOrNearby(Some(points.into())),
            (Some(points), Some(_)) => Aim::ExactOnly(Some(points.into())),
        };
        if let Some(code) = sharp.and_then(|points| self.witness(points, &Tower::new(&self.field)))
        {
            chosen.suggest(chosen.model.weights_of(&code))?;
        }
        let outcome = chosen.certify(&[Side::Primal], aim)?;
        if let (Some(points), Some(miss)) = (sharp, outcome.miss) {
            let text = format!("the bound {points} looks sharp at {subject}, but {miss}");
            let advice = [stronger, Advice::Raise(Parameter::Digits)];
            if self.points.is_some() {
                return Err(Error::unproved(Reason::Numerical, text, advice));
            }
            if !run.was_stopped() {
                run.hint(Remark::new(text + ", so this is a nearby bound", advice));
            }
        }
        let sharp = sharp.filter(|_| outcome.miss.is_none());
        let (solution, tower) = outcome.into_primal()?;

        if !run.was_stopped()
            && let Some(hint) = self.missed_terms(Some(estimate.bound), run)?
        {
            run.hint(hint);
        }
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
