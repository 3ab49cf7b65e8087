//! The way into and out of a frame whose block is well conditioned.

use super::{Entrance, Scaling, Way};
use crate::linalg::{Dense, Dyadic, Triangle, to_double};
use crate::solver::data::Slack;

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
    ) -> Option<Entrance<'static>> {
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
        self.enter_scaled(&scaled_slack(scaling, dz, exponent))
    }

    pub fn enter_scaled(&self, dz: &Dense) -> Dense {
        self.upper.congruence(Triangle::Upper, dz)
    }

    pub fn leave(&self, x: &Dense) -> Dense {
        self.lower.congruence(Triangle::Lower, x)
    }

    /// The inverse of the scaled `Z`.
    pub fn inverse(&self) -> Dense {
        self.lower.symmetric_product(Triangle::Lower, &self.lower)
    }
}
