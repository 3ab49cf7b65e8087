//! The cosine at which a bound on codes crosses N, by the secant method inside a bracket.

use rug::Rational;

use crate::algebra::rationals;
use crate::certify::{Candidate, rough_bits};
use crate::claims::code::CodeModel;
use crate::error::Result;
use crate::run::{Run, Subject};
use crate::solver::Status;

/// How near to the crossing a search ends, in radians: at the last degree, and on the way there.
/// Each two digits cost one more solve.
pub(super) const FINE: f64 = 1e-7;
pub(super) const COARSE: f64 = 1e-3;
/// The bound stays below N by twice the tolerance, relatively, and by this at least. That leaves
/// room for the errors of the survey and of the rounding.
const LEAST_MARGIN: f64 = 2e-9;
/// After this many solves the bound is taken to have a kink, and every other step bisects.
const SECANT_TRIALS: usize = 10;
const MOST_TRIALS: usize = 60;

pub(super) struct Crossing<'r> {
    dim: u32,
    two_point_degree: usize,
    /// The bound to stay below.
    target: f64,
    /// The greatest cosine at which a bound has been below the target, or else -1.
    low: f64,
    /// No bound is below the target here.
    ceiling: f64,
    /// The slope of the bound's logarithm between the last two solves.
    slope: Option<f64>,
    run: &'r Run,
}

/// The fraction with the least denominator in a closed interval.
fn simplest_between(low: Rational, high: Rational) -> Rational {
    let whole = low.clone().ceil();
    if whole <= high {
        return whole;
    }
    let whole = whole - 1u32;
    simplest_between((high - &whole).recip(), (low - &whole).recip()).recip() + whole
}

impl<'r> Crossing<'r> {
    pub fn new(dim: u32, points: u64, two_point_degree: usize, ceiling: f64, run: &'r Run) -> Self {
        let target = points as f64 / (1.0 + LEAST_MARGIN.max(2.0 * run.settings.tolerance));
        Self { dim, two_point_degree, target, low: -1.0, ceiling, slope: None, run }
    }

    /// The change of the cosine that moves its angle this far.
    fn width(&self, cos: f64, radians: f64) -> f64 {
        radians.max(self.run.settings.tolerance) * (1.0 - cos * cos).sqrt()
    }

    /// Whether a coarse search has ended as near to the ceiling as it can.
    pub fn is_at_ceiling(&self) -> bool {
        self.ceiling - self.low <= 3.0 * self.width(self.ceiling, COARSE)
    }

    fn candidate(&self, cos: Rational, degree: Option<usize>) -> Candidate<'r, CodeModel> {
        let Self { dim, two_point_degree, run, .. } = *self;
        let subject = Subject::AtCosine { cos: cos.to_string(), degree, two_point_degree };
        let model =
            CodeModel { field: rationals(), dim, cos: cos.into(), degree, two_point_degree };
        Candidate::new(model, subject, &[rough_bits(&run.settings)], run)
    }

    /// The logarithm of the bound over the target, if there is a bound.
    fn excess(&self, candidate: &mut Candidate<'_, CodeModel>) -> Result<Option<f64>> {
        let bound = candidate.survey(|_, solver, status| {
            (status == Status::Reached).then(|| solver.dual_objective().to_f64())
        })?;
        let outcome = bound.map_or("no bound".into(), |bound| format!("bound {bound:.6}"));
        self.run.note(&format!("{}: {outcome}", candidate.subject));
        Ok(bound.map(|bound| libm::log(bound / self.target)))
    }

    /// The surveyed program of this degree with the greatest cosine whose bound is below N. The
    /// degree must not be below that of the call before.
    pub fn find(
        &mut self,
        degree: Option<usize>,
        radians: f64,
    ) -> Result<Option<Candidate<'r, CodeModel>>> {
        let (mut high, mut best, mut previous) = (self.ceiling, None, None);
        let mut guess = if self.low > -1.0 { self.low } else { (self.low + high) / 2.0 };
        for trial in 0..MOST_TRIALS {
            // A trial lies a little short of the guess, so that a good guess ends the search.
            let width = self.width(guess, radians);
            let ends = [0.75, 0.25].map(|share| Rational::from_f64(guess - share * width));
            let [Some(from), Some(to)] = ends else { break };
            if from <= -1 || self.run.is_stopped() {
                break;
            }
            let cos = simplest_between(from, to);
            let x = cos.to_f64();
            let mut candidate = self.candidate(cos, degree);
            let excess = self.excess(&mut candidate)?;
            if excess.is_some_and(|excess| excess < 0.0) {
                (self.low, best) = (x, Some(candidate));
            } else {
                high = x;
            }

            guess = (self.low + high) / 2.0;
            if let Some(excess) = excess {
                if let Some((earlier_x, earlier)) = previous.replace((x, excess)) {
                    self.slope = Some((excess - earlier) / (x - earlier_x)).filter(|s| *s > 0.0);
                }
                let secant = self.slope.map(|slope| x - excess / slope);
                if trial < SECANT_TRIALS || trial % 2 == 1 {
                    guess = secant.filter(|x| self.low < *x && *x < high).unwrap_or(guess);
                }
            }
            if guess - self.low <= width {
                break;
            }
        }
        Ok(best)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_simplest_fraction_is_found() {
        for (low, high, simplest) in [
            (31, 35, (1, 3)),
            (-35, -31, (-1, 3)),
            (-1, 1, (0, 1)),
            (50, 50, (1, 2)),
            (57, 58, (4, 7)),
        ] {
            assert_eq!(
                simplest_between((low, 100).into(), (high, 100).into()),
                Rational::from(simplest)
            );
        }
    }
}
