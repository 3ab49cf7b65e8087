//! One iteration: Mehrotra's predictor and corrector.

use rug::Float;

use super::newton::{Direction, Newton, each_block};
use super::state::{Iterate, Magnitude};
use crate::linalg::{Dense, Dyadic};

/// A number for each side of the program.
#[derive(Clone, Copy)]
pub(super) struct Lengths {
    pub primal: f64,
    pub dual: f64,
}

impl Lengths {
    pub fn shorter(self) -> f64 {
        self.primal.min(self.dual)
    }

    fn map(self, change: impl Fn(f64) -> f64) -> Self {
        Self { primal: change(self.primal), dual: change(self.dual) }
    }
}

/// A corrector costs about a seventh of a new Newton system, so it is repeated while it brings
/// the next μ down to at most `WORTHWHILE` of what the last one gave.
const MOST_CORRECTORS: usize = 6;
const WORTHWHILE: f64 = 0.85;
/// The frames' doubles resolve no greater fall of μ in one step.
const LEAST_SIGMA: f64 = 1e-6;
const MOST_SIGMA: f64 = 0.15;
/// While a guess is on its way to feasibility, a higher aim only inflates what it had right.
const MOST_LIFTED_SIGMA: f64 = 0.02;
/// A step in doubles aims at no less than this many times their error.
const NOISE_FACTOR: f64 = 4.0;
/// A step shorter than this is replaced by one that mostly centres.
const SHORT_STEP: f64 = 0.35;
const CENTRING_SIGMA: f64 = 0.7;
/// No eigenvalue falls below this share of where the central path would put it.
const KEEP: f64 = 0.3;
/// The boundary is taken to be no further than the inverse of this, which is far past a full step.
const LEAST_CURVATURE: f64 = 1e-3;
/// A step that leaves the cone is shortened by this factor, at most this many times.
const BACKTRACK: f64 = 0.8;
const MOST_BACKTRACKS: usize = 40;
/// The binary places to which a step length is taken, which hold a double's exactly.
const LENGTH_PLACES: u32 = 128;
/// The bits by which a condition number may grow beyond what the fall of μ explains.
const SPARE_GROWTH: i64 = 2;

/// The length of a step toward `sigma μ` whose direction meets the boundary at this distance.
fn step_length(distance: f64, sigma: f64) -> f64 {
    (1.0 - KEEP) / (1.0 / distance - KEEP * (1.0 - sigma)).max(1.0 - KEEP)
}

/// How far a direction leads inside the cone, given its least eigenvalue in each block's frame.
fn distance_to_boundary(least_eigenvalues: &[f64]) -> f64 {
    -1.0 / least_eigenvalues.iter().copied().fold(-LEAST_CURVATURE, f64::min)
}

/// Whether a step with this noise can still make the usual progress. Not a number cannot.
fn is_resolved(noise: f64) -> bool {
    noise <= MOST_SIGMA
}

struct Step {
    direction: Direction,
    lengths: Lengths,
}

impl Step {
    /// The share of μ that is left after this step toward `sigma μ`.
    fn remaining(&self, sigma: f64) -> f64 {
        1.0 - self.lengths.shorter() * (1.0 - sigma)
    }
}

impl Newton<'_> {
    /// `enough` is the share of μ below which the step need not aim.
    /// A step in doubles is `None` when they no longer serve.
    pub fn step(&self, from: &Iterate, enough: f64) -> Option<(Iterate, Lengths)> {
        let in_doubles = self.schur.is_in_doubles();
        let predictor = self.direction(None)?;
        let mu = self.mu_after(&predictor, Lengths { primal: 0.0, dual: 0.0 });
        let reach = self.distances(&predictor).map(|distance| distance.min(1.0));
        let mut sigma = self.centring(&predictor, reach, mu).max(enough);
        if in_doubles {
            let noise = self.noise(&predictor, reach)?;
            if !is_resolved(noise) {
                return None;
            }
            sigma = sigma.max(noise);
        }
        let most_sigma = if from.is_lifted() { MOST_LIFTED_SIGMA } else { MOST_SIGMA };
        let sigma = sigma.clamp(LEAST_SIGMA, most_sigma);
        let mut step = self.toward(sigma, mu, Some(&predictor))?;
        // Short steps come from an iterate off the central path, and would take it further off.
        if step.lengths.shorter() < SHORT_STEP {
            step = self.toward(CENTRING_SIGMA, mu, None)?;
        }
        // The correctors' second-order terms can make an error of their own.
        if in_doubles && !is_resolved(self.noise(&step.direction, step.lengths)?) {
            return None;
        }
        self.take(from, &step)
    }

    /// The least share of μ that a step in doubles resolves. The frames' part follows from their
    /// condition numbers, and the Schur complement's is measured.
    fn noise(&self, direction: &Direction, lengths: Lengths) -> Option<f64> {
        let condition = self.frames.iter().map(|frame| frame.condition).max()?;
        let of_frames = libm::ldexp(f64::EPSILON, condition as i32 + 1);
        Some(NOISE_FACTOR * (of_frames + lengths.primal * self.error_of(direction)?))
    }

    /// A step toward the central point at `sigma mu`, corrected again and again while that pays.
    fn toward(&self, sigma: f64, mu: f64, predictor: Option<&Direction>) -> Option<Step> {
        let mut best = self.corrected(sigma, mu, predictor)?;
        for _ in 1..MOST_CORRECTORS {
            let next = self.corrected(sigma, mu, Some(&best.direction))?;
            let ratio = next.remaining(sigma) / best.remaining(sigma);
            if ratio <= 1.0 {
                best = next;
            }
            if ratio > WORTHWHILE {
                break;
            }
        }
        Some(best)
    }

    /// The step to `sigma mu` that allows for the second-order term of an earlier direction.
    fn corrected(&self, sigma: f64, mu: f64, earlier: Option<&Direction>) -> Option<Step> {
        let targets = each_block(self.frames.len(), |b| {
            let centre = Dense::scalar(
                self.frames[b].size(),
                sigma * mu * self.frames[b].data.block.weight(),
            );
            match earlier {
                Some(earlier) => centre.plus(-1.0, &earlier.x[b].jordan(&earlier.z[b])),
                None => centre,
            }
        });
        let direction = self.direction(Some(&targets))?;
        let lengths = self.distances(&direction).map(|distance| step_length(distance, sigma));
        Some(Step { direction, lengths })
    }

    /// The share of μ to aim at: the further the predictor gets, the less. The exponent is
    /// Mehrotra's 3 after a full step, and falls to 1 after a short one.
    fn centring(&self, predictor: &Direction, lengths: Lengths, mu: f64) -> f64 {
        let shortest = lengths.shorter();
        let reached = (self.mu_after(predictor, lengths) / mu).clamp(0.0, 1.0);
        libm::pow(reached, (3.0 * shortest * shortest).max(1.0))
    }

    /// How far the direction leads to the boundary of each cone.
    fn distances(&self, direction: &Direction) -> Lengths {
        let count = self.frames.len();
        let of_x = |b: usize| direction.x[b].least_eigenvalue(Some(&self.frames[b].x_factor));
        let of_z = |b: usize| direction.z[b].least_eigenvalue(None);
        let (least_x, least_z) =
            rayon::join(|| each_block(count, of_x), || each_block(count, of_z));
        Lengths { primal: distance_to_boundary(&least_x), dual: distance_to_boundary(&least_z) }
    }

    /// μ after a step, in the frames' unit.
    fn mu_after(&self, direction: &Direction, Lengths { primal, dual }: Lengths) -> f64 {
        let product = |b: usize| {
            let (x, dx, dz) = (&self.frames[b].x, &direction.x[b], &direction.z[b]);
            x.trace() + primal * dx.trace() + dual * (x.inner(dz) + primal * dx.inner(dz))
        };
        let size: f64 = self.frames.iter().map(|frame| frame.data.block.weighted_size()).sum();
        each_block(self.frames.len(), product).iter().sum::<f64>() / size
    }

    /// The length, shortened until every block that has moved by it is positive definite.
    /// The distances to the boundary are only estimates.
    fn inside(&self, mut length: f64, moved: impl Fn(usize, f64) -> Dense + Sync) -> Option<f64> {
        for _ in 0..MOST_BACKTRACKS {
            let definite = each_block(self.frames.len(), |b| moved(b, length).cholesky().is_some());
            if !definite.contains(&false) {
                return Some(length);
            }
            length *= BACKTRACK;
        }
        None
    }

    /// The iterate after the step, and the lengths that were taken.
    fn take(&self, from: &Iterate, step: &Step) -> Option<(Iterate, Lengths)> {
        let (frames, direction) = (&self.frames, &step.direction);
        let moved_x = |b: usize, length| frames[b].x.clone().plus(length, &direction.x[b]);
        let moved_z =
            |b: usize, length| Dense::scalar(frames[b].size(), 1.0).plus(length, &direction.z[b]);
        let lengths = Lengths {
            primal: self.inside(step.lengths.primal, moved_x)?,
            dual: self.inside(step.lengths.dual, moved_z)?,
        };

        let scale = frames[0].scale;
        let mu = self.mu_after(direction, lengths);
        if mu.is_nan() || mu <= 0.0 {
            return None;
        }
        let mu = Magnitude::new(mu, scale);
        let x = each_block(frames.len(), |b| frames[b].leave(&moved_x(b, lengths.primal), scale));
        let y = from.y.plus(&shortened(&direction.y, lengths.dual));

        // A block's condition number grows like 1/μ at most, and the Schur complement's like 1/μ².
        let growth = (scale - mu.exponent()).max(0) + SPARE_GROWTH;
        let conditions = frames.iter().map(|frame| frame.condition + growth).collect();
        let schur_condition = self.schur.condition + 2 * growth;
        let primal_excess = from.primal_excess.times(1.0 - lengths.primal);
        Some((Iterate { x, y, mu, primal_excess, conditions, schur_condition }, lengths))
    }
}

/// `length * change`, rounded down to the unit of `change`.
fn shortened(change: &Dyadic, length: f64) -> Dyadic {
    let units = (Float::with_val(53, length) << LENGTH_PLACES).to_integer().unwrap_or_default();
    let values = change.values.iter().map(|value| (value.clone() * &units) >> LENGTH_PLACES);
    Dyadic { values: values.collect(), exponent: change.exponent }
}
