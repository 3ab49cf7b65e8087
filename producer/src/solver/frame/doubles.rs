//! The way into and out of a frame whose block is well conditioned.

use super::{Entrance, Scaling, Way};
use crate::linalg::{Dense, Dyadic, Triangle, to_double};
use crate::solver::data::Slack;

/// Past this shift the Schur complement's products could leave the range of doubles.
const LARGEST_SHIFT: i64 = 100;
/// A scaled entry is cut off here. It is then so far outside the cone that no step is taken.
const LARGEST_ENTRY: f64 = 1e90;

/// `R` and its transpose.
pub(super) struct InDoubles {
    lower: Dense,
    upper: Dense,
}

fn scaled_slack(scaling: &Scaling, z: &Slack<'_>, unit: i64) -> Dense {
    Dense::symmetric(scaling.shifts.len(), |i, j| {
        let (value, exponent) = scaling.dual(z, i, j);
        to_double(value, exponent - unit).clamp(-LARGEST_ENTRY, LARGEST_ENTRY)
    })
}

impl InDoubles {
    /// `None` if the condition number has more than `limit` bits.
    pub fn entrance(
        scaling: &Scaling,
        x: &Dyadic,
        z: &Slack<'_>,
        scale: i64,
        limit: i64,
    ) -> Option<Entrance> {
        let factor = scaled_slack(scaling, z, 0).cholesky()?;
        let lower = factor.inverse();
        let squares = lower.inner(&lower);
        let condition = i64::from(libm::frexp(squares).1);
        if !squares.is_finite() || condition > limit {
            return None;
        }
        let x = Dense::symmetric(lower.size, |i, j| {
            let (value, exponent) = scaling.primal(x, i, j);
            to_double(value, exponent - scale)
        });
        let x = factor.upper.transposed().congruence(Triangle::Lower, &x);
        Some((Way::Doubles(Self { upper: lower.transposed(), lower }), condition, x))
    }

    pub fn enter(&self, scaling: &Scaling, dz: &Slack<'_>, exponent: i64) -> Dense {
        self.upper.congruence(Triangle::Upper, &scaled_slack(scaling, dz, exponent))
    }

    pub fn leave(&self, x: &Dense) -> Dense {
        self.lower.congruence(Triangle::Lower, x)
    }

    /// The inverse of the scaled `Z`.
    pub fn inverse(&self) -> Dense {
        self.lower.symmetric_product(Triangle::Lower, &self.lower)
    }

    /// `X / 2^scale` and `Z⁻¹` without the scaling, unless that is too large for doubles.
    pub fn operands(&self, scaling: &Scaling, x: &Dyadic, scale: i64) -> Option<[Dense; 2]> {
        if scaling.shifts.iter().any(|shift| shift.abs() > LARGEST_SHIFT) {
            return None;
        }
        let factors: Vec<_> =
            scaling.shifts.iter().map(|shift| libm::ldexp(1.0, -*shift as i32)).collect();
        let (size, inverse) = (factors.len(), self.inverse());
        Some([
            Dense::symmetric(size, |i, j| to_double(scaling.primal(x, i, j).0, x.exponent - scale)),
            Dense::symmetric(size, |i, j| inverse.at(i, j) * factors[i] * factors[j]),
        ])
    }
}
