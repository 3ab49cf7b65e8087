//! The way into and out of a frame, with as many limbs as the block's condition number takes.

use super::{Entrance, Scaling, Way};
use crate::linalg::{Cholesky, Dense, Dyadic, Matrix, Triangle, limbs_for, triangle};
use crate::solver::data::Slack;

/// `R` and its transpose.
pub(super) struct InLimbs {
    lower: Matrix,
    upper: Matrix,
    /// The limbs for a product whose error grows with the condition number, and with its root.
    limbs: [usize; 2],
}

/// An e with `|value * 2^exponent| < 2^e`.
fn magnitude((value, exponent): (&rug::Integer, i64)) -> i64 {
    i64::from(value.significant_bits()) + exponent
}

fn scaled_slack(scaling: &Scaling, z: &Slack<'_>, limbs: usize, exponent: i64) -> Matrix {
    let size = scaling.shifts.len();
    Matrix::build((size, size), limbs, exponent, |i, j, entry| {
        let (value, exponent) = scaling.dual(z, i, j);
        entry.set(value, exponent);
    })
}

impl InLimbs {
    /// Raises the precision from a guess at the condition number until it leaves the margin.
    pub fn entrance(
        scaling: &Scaling,
        x: &Dyadic,
        z: &Slack<'_>,
        scale: i64,
        guess: i64,
        margin: i64,
    ) -> Option<Entrance<'static>> {
        let (size, first) = (scaling.shifts.len(), limbs_for(guess + margin));
        let (factor, lower, condition, limbs) = (first..=2 * first + 5).find_map(|limbs| {
            let factor = Cholesky::new(scaled_slack(scaling, z, limbs, Cholesky::EXPONENT))?;
            let lower = factor.inverse()?;
            let condition = (2 * lower.exponent() - 2).max(0);
            (limbs_for(condition + margin) <= limbs).then_some((factor, lower, condition, limbs))
        })?;

        let top = (0..size).map(|i| magnitude(scaling.primal(x, i, i))).max()?;
        let x = Matrix::build((size, size), limbs, top + 2, |i, j, entry| {
            let (value, exponent) = scaling.primal(x, i, j);
            entry.set(value, exponent);
        });
        let limbs = [condition, condition / 2].map(|bits| limbs_for(bits + margin));
        let x = factor.upper.transposed().congruence(Triangle::Lower, &x, limbs);
        let x = Dense::from_side(size, &x, Triangle::Lower, scale);
        Some((Way::Limbs(Self { upper: lower.transposed(), lower, limbs }), condition, x))
    }

    pub fn enter(&self, scaling: &Scaling, dz: &Slack<'_>, exponent: i64) -> Dense {
        let size = scaling.shifts.len();
        let top = triangle(size).map(|(i, j)| magnitude(scaling.dual(dz, i, j))).max().unwrap_or(0);
        let dz = scaled_slack(scaling, dz, self.limbs[0], top + 1);
        let dz = self.upper.congruence(Triangle::Upper, &dz, self.limbs);
        Dense::from_side(size, &dz, Triangle::Upper, exponent)
    }

    /// Only the lower triangle is set.
    pub fn leave(&self, x: &Matrix) -> Matrix {
        // Keeping one triangle scrambles the inner product's error, so it too needs all limbs.
        self.lower.congruence(Triangle::Lower, x, [self.limbs[0]; 2])
    }

    /// The lower triangle of the inverse of the scaled `Z`.
    pub fn inverse(&self) -> Matrix {
        self.lower.half_product(Triangle::Lower, &self.lower, self.limbs[0])
    }
}
