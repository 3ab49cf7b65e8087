//! One iteration: Mehrotra's predictor and corrector.

use rug::Float;

use super::newton::{Direction, Newton, each_block};
use super::state::{Iterate, Magnitude};
use crate::linalg::{Dense, Dyadic};

/// The primal and the dual step length.
pub(super) type Lengths = [f64; 2];

/// A corrector costs about a seventh of a new Newton system, so it is repeated while it brings
/// the next μ down to at most `WORTHWHILE` of what the last one gave.
const MOST_CORRECTORS: usize = 6;
const WORTHWHILE: f64 = 0.85;
/// The frames' doubles resolve no greater fall of μ in one step.
const LEAST_SIGMA: f64 = 1e-6;
const MOST_SIGMA: f64 = 0.15;
/// A step shorter than this is replaced by one that mostly centres.
const SHORT_STEP: f64 = 0.35;
const CENTRING_SIGMA: f64 = 0.7;
/// No eigenvalue falls below this share of where the central path would put it.
const KEEP: f64 = 0.3;

/// The length of a step toward `sigma μ` whose direction meets the boundary at this distance.
fn step_length(distance: f64, sigma: f64) -> f64 {
    (1.0 - KEEP) / (1.0 / distance - KEEP * (1.0 - sigma)).max(1.0 - KEEP)
}

impl Newton<'_> {
    /// `enough` is the share of μ below which the step need not aim.
    pub fn step(&self, from: &Iterate, enough: f64) -> Option<(Iterate, Lengths)> {
        let predictor = self.direction(None)?;
        let mu = self.mu_after(&predictor, [0.0; 2]);
        let sigma = self.centring(&predictor, mu).max(enough).clamp(LEAST_SIGMA, MOST_SIGMA);
        let (mut lengths, mut direction) = self.toward(sigma, mu, Some(&predictor))?;
        // Short steps come from an iterate off the central path, and would take it further off.
        if lengths[0].min(lengths[1]) < SHORT_STEP {
            (lengths, direction) = self.toward(CENTRING_SIGMA, mu, None)?;
        }
        self.advance(from, &direction, lengths)
    }

    /// A step toward the central point at `sigma mu`, starting from a predictor's second-order term.
    fn toward(
        &self,
        sigma: f64,
        mu: f64,
        predictor: Option<&Direction>,
    ) -> Option<(Lengths, Direction)> {
        let fall = |[primal, dual]: Lengths| 1.0 - primal.min(dual) * (1.0 - sigma);
        let correct = |other: Option<&Direction>| {
            let target = |b: usize| {
                let centre = Dense::scalar(self.frames[b].size(), sigma * mu);
                other
                    .iter()
                    .fold(centre, |sum, other| sum.plus(-1.0, &other.x[b].jordan(&other.z[b])))
            };
            let direction = self.direction(Some(&each_block(self.frames.len(), target)))?;
            Some((
                self.distances(&direction).map(|distance| step_length(distance, sigma)),
                direction,
            ))
        };
        let mut best = correct(predictor)?;
        for _ in 1..MOST_CORRECTORS {
            let next = correct(Some(&best.1))?;
            let ratio = fall(next.0) / fall(best.0);
            if ratio <= 1.0 {
                best = next;
            }
            if ratio > WORTHWHILE {
                break;
            }
        }
        Some(best)
    }

    /// The share of μ to aim at: the further the predictor gets, the less.
    fn centring(&self, predictor: &Direction, mu: f64) -> f64 {
        let lengths = self.distances(predictor).map(|distance| distance.min(1.0));
        let shortest = lengths[0].min(lengths[1]);
        let reached = (self.mu_after(predictor, lengths) / mu).clamp(0.0, 1.0);
        libm::pow(reached, (3.0 * shortest * shortest).max(1.0))
    }

    /// How far the direction leads to the boundary of each cone.
    fn distances(&self, direction: &Direction) -> Lengths {
        let least = each_block(2 * self.frames.len(), |task| match (task / 2, task % 2) {
            (b, 0) => direction.x[b].least_eigenvalue(Some(&self.frames[b].x_factor)),
            (b, _) => direction.z[b].least_eigenvalue(None),
        });
        [0, 1].map(|side| -1.0 / least.iter().skip(side).step_by(2).fold(-1e-3, |a, b| b.min(a)))
    }

    /// μ after a step, in the frames' unit.
    fn mu_after(&self, direction: &Direction, [primal, dual]: Lengths) -> f64 {
        let product = |b: usize| {
            let (x, dx, dz) = (&self.frames[b].x, &direction.x[b], &direction.z[b]);
            x.trace() + primal * dx.trace() + dual * (x.inner(dz) + primal * dx.inner(dz))
        };
        let size: usize = self.frames.iter().map(|frame| frame.size()).sum();
        each_block(self.frames.len(), product).iter().sum::<f64>() / size as f64
    }

    /// Takes the step, shortened if the estimated distances were too long.
    fn advance(
        &self,
        from: &Iterate,
        direction: &Direction,
        mut lengths: Lengths,
    ) -> Option<(Iterate, Lengths)> {
        let count = self.frames.len();
        let moved = |b: usize, side: usize, length: f64| match side {
            0 => self.frames[b].x.clone().plus(length, &direction.x[b]),
            _ => Dense::scalar(self.frames[b].size(), 1.0).plus(length, &direction.z[b]),
        };
        for (side, length) in lengths.iter_mut().enumerate() {
            let inside = |length: &f64| {
                !each_block(count, |b| moved(b, side, *length).cholesky().is_some())
                    .contains(&false)
            };
            *length = std::iter::successors(Some(*length), |length| Some(0.8 * length))
                .take(40)
                .find(inside)?;
        }

        let scale = self.frames[0].scale;
        let mu =
            Magnitude::new(Some(self.mu_after(direction, lengths)).filter(|mu| *mu > 0.0)?, scale);
        let x = each_block(count, |b| self.frames[b].leave(&moved(b, 0, lengths[0]), scale));
        let length = Dyadic::rounded(&[Float::with_val(53, lengths[1])], -128).values.remove(0);
        let values =
            direction.y.values.iter().map(|value| (value.clone() * &length) >> 128).collect();
        let y = from.y.plus(&Dyadic { values, exponent: direction.y.exponent });

        // A block's condition number grows like 1/μ at most, and the Schur complement's like 1/μ².
        let growth = (scale - mu.exponent()).max(0) + 2;
        let conditions = self.frames.iter().map(|frame| frame.condition + growth).collect();
        let schur_condition = self.schur.condition + 2 * growth;
        let primal_excess = from.primal_excess.times(1.0 - lengths[0]);
        Some((Iterate { x, y, mu, primal_excess, conditions, schur_condition }, lengths))
    }
}
