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

/// The scaled `Z = Uᵀ U`.
pub(super) struct Factored {
    factor: Cholesky,
    /// `R = U⁻ᵀ`.
    lower: Matrix,
    pub condition: i64,
    limbs: usize,
}

impl Factored {
    /// Raises the precision from a guess at the condition number until it leaves the margin.
    pub fn new(scaling: &Scaling, z: &Slack<'_>, guess: i64, margin: i64) -> Option<Self> {
        let first = limbs_for(guess + margin);
        (first..=2 * first + 5).find_map(|limbs| {
            let factor = Cholesky::new(scaled_slack(scaling, z, limbs, Cholesky::EXPONENT))?;
            let lower = factor.inverse()?;
            let condition = (2 * lower.exponent() - 2).max(0);
            let is_precise = limbs_for(condition + margin) <= limbs;
            is_precise.then_some(Self { factor, lower, condition, limbs })
        })
    }

    /// The lower triangle of the inverse.
    pub fn inverse(&self) -> Matrix {
        self.lower.half_product(Triangle::Lower, &self.lower, self.limbs)
    }
}

impl InLimbs {
    /// `guess` is at the condition number.
    pub fn entrance(
        scaling: &Scaling,
        x: &Dyadic,
        z: &Slack<'_>,
        scale: i64,
        guess: i64,
        margin: i64,
    ) -> Option<Entrance<'static>> {
        let size = scaling.shifts.len();
        let Factored { factor, lower, condition, limbs } =
            Factored::new(scaling, z, guess, margin)?;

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
        let dz = self.upper.congruence(Triangle::Upper, &self.scaled(scaling, dz), self.limbs);
        Dense::from_side(scaling.shifts.len(), &dz, Triangle::Upper, exponent)
    }

    fn scaled(&self, scaling: &Scaling, dz: &Slack<'_>) -> Matrix {
        let size = scaling.shifts.len();
        let top = triangle(size).map(|(i, j)| magnitude(scaling.dual(dz, i, j))).max().unwrap_or(0);
        scaled_slack(scaling, dz, self.limbs[0], top + 1)
    }

    /// A factor outside the frame, from the same factor inside.
    pub fn leave_factor(&self, factor: &Matrix) -> Matrix {
        self.lower.transposed_times(factor, self.limbs[0])
    }

    /// `Z⁻¹ dZ L`, with all three scaled.
    pub fn inverse_times(&self, scaling: &Scaling, dz: &Slack<'_>, factor: &Matrix) -> Matrix {
        let product = self.scaled(scaling, dz).transposed_times(factor, self.limbs[0]);
        self.leave_factor(&self.upper.transposed_times(&product, self.limbs[0]))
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
