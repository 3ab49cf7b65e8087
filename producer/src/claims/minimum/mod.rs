//! The minimum of a polynomial: the search for a degree, the lower bound, and a point.

mod failure;
mod ideal;
mod jet;
mod local;
mod point;
pub(crate) mod problem;
mod relaxation;
mod search;
mod unbounded;

use std::ops::RangeInclusive;

use sharpbound_check::format::Certificate;

use crate::error::{Error, Result};
use crate::run::Session;
use problem::Problem;
use relaxation::Relaxation;
use search::{Search, TIGHT};

/// The degree stops rising before a program with more rows than this.
const RISING_ROWS: usize = 1500;

/// The exact minimum at the first of these degrees, in steps of 2, that gives it; or else the best
/// lower bound among them, with a good point.
pub(crate) fn prove(
    problem: &Problem,
    degrees: RangeInclusive<usize>,
    session: &Session,
) -> Result<Certificate> {
    let mut search = Search { problem, session, minima: Vec::new() };
    let (mut proved, mut candidates, mut reached) = (None, Vec::new(), None);
    for degree in degrees.clone().step_by(2) {
        let (relaxation, name) = (Relaxation::new(problem, degree), format!("degree {degree}"));
        let affordable = |next: &Relaxation| reached.is_none() || next.size().rows <= RISING_ROWS;
        let Some(relaxation) = relaxation.filter(affordable) else {
            session.note(&format!("{name}: too large to try unasked"));
            break;
        };
        session.announce(&name, &relaxation.size())?;
        reached = Some(degree);
        let survey = search.survey(&relaxation, &name)?;
        if survey.bound.is_none() {
            search.rule_out_plain_answers(&relaxation, &name, &survey)?;
        }
        if !search.explore(&survey) {
            if survey.bound.is_some() || survey.stalled {
                candidates.push((survey.bound.unwrap_or(f64::NEG_INFINITY), relaxation, name));
            }
        } else if let Some(mut bound) = search.bound(relaxation, &name)? {
            if let Some(point) = search.minimiser(&mut bound) {
                return Ok(search.certificate(bound, Some(point)));
            }
            let lower = -&bound.solution.objective;
            proved = Some(bound);
            if search.is_close(&lower, &search.minima[0]) {
                break;
            }
        }
    }
    let Some(reached) = reached else {
        failure::ensure_not_unbounded(problem, None)?;
        let degree = degrees.start();
        return Err(Error::Input(format!("at degree {degree} there are too many monomials")));
    };
    // A higher degree is worth its longer proof only if its bound is better.
    let best = candidates.iter().map(|found| found.0).fold(f64::NEG_INFINITY, f64::max);
    let good_enough = best - TIGHT * best.abs();
    candidates.sort_by(|a, b| b.0.min(good_enough).total_cmp(&a.0.min(good_enough)));
    for (_, relaxation, name) in candidates {
        if proved.is_none() {
            proved = search.bound(relaxation, &format!("{name}, best"))?;
        }
    }
    let mut bound =
        proved.ok_or_else(|| failure::advice(problem, reached, search.minima.first()))?;
    if !search
        .minima
        .first()
        .is_some_and(|least| search.is_close(&-&bound.solution.objective, least))
    {
        session.note(&format!("no point meets the bound; {}", failure::remedy(problem)));
    }
    let point = search.good_point(&mut bound.tower);
    Ok(search.certificate(bound, point))
}
