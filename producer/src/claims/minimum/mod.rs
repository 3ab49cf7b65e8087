//! The minimum of a polynomial: the search for a degree, the lower bound, and a point.

mod failure;
mod ideal;
mod jet;
mod local;
mod minima;
mod monomials;
mod point;
mod problem;
mod relaxation;
mod squares;
mod starts;
mod survey;
#[cfg(test)]
mod tests;
mod unbounded;

use std::ops::RangeInclusive;

use sharpbound_check::claims::{Claim, MinimumClaim};
use sharpbound_check::exact::Number;
use sharpbound_check::format::Certificate;

use crate::algebra::Tower;
use crate::certify::{Aim, Candidate, Model, Point, Side};
use crate::error::{Error, Remark, Result};
use crate::run::Run;
use minima::{Minima, TIGHT};
use point::local_minima;
pub(crate) use problem::Problem;
use relaxation::Relaxation;
use survey::Survey;

/// The degree stops rising before a program with more rows than this.
const RISING_ROWS: usize = 1500;

/// A lower bound, with its sums of squares over the tower's field.
struct Bound<'a> {
    relaxation: Candidate<'a, Relaxation>,
    solution: Point,
    tower: Tower,
}

impl<'a> Bound<'a> {
    /// `None` if the relaxation gives no bound.
    fn prove(mut relaxation: Candidate<'a, Relaxation>) -> Result<Option<Self>> {
        let found = relaxation.certify(&[Side::Primal], Aim::ExactIfCheap)?.into_primal();
        Ok(found.ok().map(|(solution, tower)| Self { relaxation, solution, tower }))
    }

    fn lower(&self) -> Number {
        -&self.solution.objective
    }

    fn certificate(self, problem: &Problem, point: Option<Vec<Number>>) -> Certificate {
        let tower = &self.tower;
        let (problem, lower) = (problem.over(tower), tower.embed(&self.lower()));
        let blocks = self.solution.over(tower).blocks;
        let claim = MinimumClaim {
            variables: problem.stored_names().unwrap_or_default(),
            objective: problem.stored(&problem.objective),
            constraints: problem.constraints.iter().map(|g| problem.stored(g)).collect(),
            lower: (&lower).into(),
            squares: squares::weighted_squares(&self.relaxation.model, &blocks, &lower, tower),
            point: point.map(|point| point.iter().map(Into::into).collect()),
        };
        Certificate {
            field: tower.field.description().clone(),
            claim: Claim::Minimum(claim.into()),
        }
    }
}

/// With no bound at a degree, the domain may be empty or the objective unbounded.
fn rule_out_plain_answers(
    problem: &Problem,
    relaxation: &mut Candidate<'_, Relaxation>,
    survey: &Survey,
) -> Result<()> {
    let inside = local_minima(&problem.domain(), &survey.starts).next();
    if inside.is_none() || relaxation.model.is_contradictory() {
        failure::ensure_not_empty(relaxation)?;
    }
    failure::ensure_not_unbounded(problem, inside.as_ref())
}

/// The first bound that can be proved, trying the best estimates first.
fn prove_best<'a>(
    mut estimates: Vec<(f64, Candidate<'a, Relaxation>)>,
) -> Result<Option<Bound<'a>>> {
    // A higher degree is worth its longer proof only if its bound is better. The sort is stable.
    let best = estimates.iter().map(|(bound, _)| *bound).fold(f64::NEG_INFINITY, f64::max);
    let good_enough = best - TIGHT * best.abs();
    estimates.sort_by(|(a, _), (b, _)| b.min(good_enough).total_cmp(&a.min(good_enough)));
    for (_, relaxation) in estimates {
        if let Some(bound) = Bound::prove(relaxation)? {
            return Ok(Some(bound));
        }
    }
    Ok(None)
}

/// The exact minimum at the first of these degrees, in steps of 2, that gives it; or else the best
/// lower bound among them, with a good point.
pub(crate) fn prove(
    problem: &Problem,
    degrees: RangeInclusive<usize>,
    run: &Run,
) -> Result<Certificate> {
    let mut minima = Minima::new(problem, &run.settings);
    let mut highest_tried = None;
    // The latest bound that a local minimum meets, and the estimates of those that none meets.
    let mut tight = None;
    let mut loose = Vec::new();
    for degree in degrees.clone().step_by(2) {
        let is_affordable =
            |next: &Relaxation| highest_tried.is_none() || next.size().rows <= RISING_ROWS;
        let Some(relaxation) = Relaxation::new(problem, degree).filter(is_affordable) else {
            run.note(&format!("degree {degree}: too large to try unasked"));
            break;
        };
        highest_tried = Some(degree);
        let mut relaxation = survey::candidate(relaxation, degree, run);
        let survey = survey::survey(&mut relaxation, problem.variables.len())?;
        match survey.bound {
            Some(bound) => run.note(&format!("degree {degree}: bound {bound:.6}")),
            None => {
                run.note(&format!("degree {degree}: no bound"));
                rule_out_plain_answers(problem, &mut relaxation, &survey)?;
            }
        }
        if !minima.explore(&survey) {
            if survey.bound.is_some() || survey.stalled {
                loose.push((survey.bound.unwrap_or(f64::NEG_INFINITY), relaxation));
            }
            continue;
        }
        let Some(mut bound) = Bound::prove(relaxation)? else { continue };
        let lower = bound.lower();
        if let Some(point) = minima.minimiser(&lower, &mut bound.tower) {
            return Ok(bound.certificate(problem, Some(point)));
        }
        tight = Some(bound);
        if minima.are_close_to(&lower) {
            break;
        }
    }

    let Some(highest_tried) = highest_tried else {
        failure::ensure_not_unbounded(problem, None)?;
        let degree = degrees.start();
        return Err(Error::Input(format!("at degree {degree} there are too many monomials")));
    };
    let best = if tight.is_some() { tight } else { prove_best(loose)? };
    let mut bound =
        best.ok_or_else(|| failure::no_bound(problem, highest_tried, minima.least()))?;
    if !minima.are_close_to(&bound.lower()) {
        run.hint(Remark::new("no point meets the bound", failure::remedies(problem)));
    }
    let point = minima.good_point(&mut bound.tower);
    Ok(bound.certificate(problem, point))
}
