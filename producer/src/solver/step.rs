//! One iteration: Mehrotra's predictor and corrector.

use rug::Float;

use super::dense::Dense;
use super::newton::{Direction, Newton, each_block};
use super::state::{Iterate, Magnitude};
use crate::kernel::Dyadic;

pub(crate) fn tune(name: &str, default: f64) -> f64 {
    std::env::var(name).ok().and_then(|v| v.parse().ok()).unwrap_or(default)
}

/// The primal and the dual step length.
pub(super) type Lengths = [f64; 2];

impl Newton<'_> {
    pub fn step(&self, from: &Iterate) -> Option<(Iterate, Lengths)> {
        let mut direction = self.direction(None)?;
        let mu = self.mu_after(&direction, [0.0; 2]);
        let lengths = self.distances(&direction).map(|distance| distance.min(1.0));
        let shortest = lengths[0].min(lengths[1]);
        let ratio = (self.mu_after(&direction, lengths) / mu).clamp(0.0, 1.0);
        let sigma = libm::pow(ratio, (tune("EXPON", 3.0) * shortest * shortest).max(1.0))
            .clamp(tune("SMIN", 1e-6), tune("SMAX", 0.3));
        let keep = tune("KEEP", 0.3);
        let length = |distance: f64| {
            ((1.0 - keep) / (1.0 / distance - keep * (1.0 - sigma)).max(1.0 - keep))
        };
        direction = self.corrected(&direction, sigma * mu)?;
        let mut distances = self.distances(&direction);
        let mut count = 1;
        let q = |d: Lengths| 1.0 - length(d[0].min(d[1])) * (1.0 - sigma);
        while count < tune("CORR", 4.0) as usize && q(distances) > sigma * tune("ENOUGH", 0.0) {
            let next = self.corrected(&direction, sigma * mu)?;
            let d = self.distances(&next);
            count += 1;
            if q(d) > q(distances) {
                break;
            }
            let gain = q(d) / q(distances);
            direction = next;
            distances = d;
            if gain > tune("GAIN", 2.0) {
                break;
            }
        }
        let lengths = distances.map(length);
        if tune("TRACE", 0.0) > 0.0 {
            eprintln!(
                "mu {:.1} aff {shortest:.3} sigma {sigma:.2e} corr {count} dist {:.4} {:.4} cond {} schur {} pex {:.0}",
                from.mu.log2(),
                distances[0],
                distances[1],
                self.frames.iter().map(|f| f.condition).max().unwrap(),
                self.schur.condition,
                from.primal_excess.log2()
            );
        }
        self.advance(from, &direction, lengths)
    }

    /// The direction to the central point at `mu`, with the second-order term of another.
    fn corrected(&self, other: &Direction, mu: f64) -> Option<Direction> {
        let target = |b: usize| {
            Dense::scalar(other.x[b].size, mu).plus(-1.0, &other.x[b].jordan(&other.z[b]))
        };
        self.direction(Some(&each_block(self.frames.len(), target)))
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
