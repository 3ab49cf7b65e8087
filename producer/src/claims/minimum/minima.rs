//! The local minima that the descents of all degrees have found, and exact points from them.

use rug::Float;
use sharpbound_check::exact::Number;

use super::local::Local;
use super::point::{EXACT_ACCURACY, Goal, any_point, exact_point, local_minima};
use super::problem::Problem;
use super::starts::blind_starts;
use super::survey::Survey;
use crate::algebra::{Tower, rationals, recognise, to_float};
use crate::certify::negligible;
use crate::run::Settings;

/// A bound that is this near a value, relatively, is taken to be the minimum.
pub(super) const TIGHT: f64 = 1e-11;
/// Descents stop once this many have met the bound. More give a choice among minimisers.
const ENOUGH_MINIMISERS: usize = 8;
/// The accuracy in bits at which a coordinate is taken to be rational, to rank minimisers.
const RATIONAL_BITS: i32 = 40;
/// This many minimisers are tried at [`EXACT_ACCURACY`], and then the first at the high accuracy,
/// which recognises numbers of high degree but takes seconds.
const QUICK_TRIES: usize = 3;
const HIGH_ACCURACY: u32 = 1536;
const BITS_PER_DIGIT: u32 = 4;
/// How many minima are tried, and at what accuracy, for a point that need only be good.
const GOOD_TRIES: usize = 6;
const GOOD_ACCURACY: u32 = 768;
/// How many points of the domain are tried when no minimum becomes exact.
const DOMAIN_TRIES: usize = 4;
/// The precision of a size that only scales a tolerance.
const SIZE_BITS: u32 = 64;

pub(super) struct Minima<'a> {
    problem: &'a Problem,
    settings: &'a Settings,
    /// Least first.
    found: Vec<Local>,
}

fn meets(bound: Option<f64>, minimum: &Local) -> bool {
    bound.is_some_and(|bound| minimum.value.to_f64() - bound <= TIGHT * bound.abs().max(1.0))
}

fn irrational_coordinates(minimum: &Local) -> usize {
    let is_irrational = |x: &&Float| recognise(x, RATIONAL_BITS, &rationals()).is_none();
    minimum.point.iter().filter(is_irrational).count()
}

impl<'a> Minima<'a> {
    pub fn new(problem: &'a Problem, settings: &'a Settings) -> Self {
        Self { problem, settings, found: Vec::new() }
    }

    pub fn least(&self) -> Option<&Local> {
        self.found.first()
    }

    /// Descends from the survey's starts until its bound is met, and says whether it is.
    pub fn explore(&mut self, survey: &Survey) -> bool {
        let mut minimisers = 0;
        for minimum in local_minima(self.problem, &survey.starts) {
            if meets(survey.bound, &minimum) {
                minimisers += 1;
            }
            self.found.push(minimum);
            if minimisers == ENOUGH_MINIMISERS {
                break;
            }
        }
        self.found.sort_by(|a, b| a.value.total_cmp(&b.value));
        self.least().is_some_and(|least| meets(survey.bound, least))
    }

    /// Whether a proved bound leaves a higher degree nothing to gain.
    pub fn are_close_to(&self, lower: &Number) -> bool {
        self.least().is_some_and(|least| self.is_close(lower, least))
    }

    /// The gap is measured against the objective's coefficients and its fall from the origin, so
    /// that neither a constant term nor a factor changes the answer.
    fn is_close(&self, lower: &Number, minimum: &Local) -> bool {
        let objective = &self.problem.objective;
        let at_origin = objective.evaluate(&vec![0.into(); minimum.point.len()]);
        let mut size = to_float(&(lower.clone() - &at_origin), SIZE_BITS).abs();
        for (monomial, coefficient) in objective.terms() {
            if !monomial.exponents().is_empty() {
                size = size.max(&to_float(coefficient, SIZE_BITS).abs());
            }
        }
        let gap = minimum.value.clone() - to_float(lower, minimum.value.prec());
        size.is_zero() || gap <= size * self.settings.tolerance.max(TIGHT)
    }

    /// A point at which the objective is exactly `lower`. The tower may grow.
    pub fn minimiser(&self, lower: &Number, tower: &mut Tower) -> Option<Vec<Number>> {
        let mut hopeful: Vec<_> = self.found.iter().filter(|x| self.is_close(lower, x)).collect();
        // Of several minimisers, one with rational coordinates keeps the field small. Among
        // mirror images, the one with the fewest minus signs reads best.
        hopeful.sort_by_cached_key(|minimum| {
            (irrational_coordinates(minimum), minimum.point.iter().filter(|x| **x < 0).count())
        });
        let high_accuracy = HIGH_ACCURACY.max(BITS_PER_DIGIT * self.settings.digits.unwrap_or(0));
        let goal = Goal::Minimum(lower);
        for (accuracy, tries) in [(EXACT_ACCURACY, QUICK_TRIES), (high_accuracy, 1)] {
            for near in hopeful.iter().take(tries) {
                if let Some(point) = exact_point(self.problem, near, &goal, accuracy, tower) {
                    return Some(point);
                }
            }
        }
        None
    }

    /// A point whose value is within the tolerance of the least that was found, or else any.
    pub fn good_point(&self, tower: &mut Tower) -> Option<Vec<Number>> {
        for near in self.found.iter().take(GOOD_TRIES) {
            let size = near.value.clone().abs().max(&negligible());
            let goal = Goal::Within(size * self.settings.tolerance / 2);
            if let Some(point) = exact_point(self.problem, near, &goal, GOOD_ACCURACY, tower) {
                return Some(point);
            }
        }
        let domain = self.problem.domain();
        let starts = blind_starts(domain.variables.len());
        let mut inside = local_minima(&domain, &starts).take(DOMAIN_TRIES);
        inside.find_map(|near| any_point(&domain, &near, tower))
    }
}
