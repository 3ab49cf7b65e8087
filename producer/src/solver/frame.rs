//! One block in the coordinates in which `Z` is the identity and `X` is near `μ I`.
//!
//! Only the way into and out of these coordinates needs high precision. Inside them doubles
//! suffice, because an error there is small beside the distance to the cone's boundary.

use super::data::{BlockData, Slack};
use crate::linalg::{
    Cholesky, Dense, Dyadic, Matrix, Triangle, limbs_for, triangle, triangle_index,
};

/// Bits beyond the condition number: a double's, the kernel's error, and room for `X` off centre.
const MARGIN: i64 = 80;
/// The same for the operands of the Schur complement.
const SCHUR_MARGIN: i64 = 60;

pub(super) struct Frame<'a> {
    pub data: &'a BlockData<'a>,
    /// `Z[i][i]` is about `2^(2 shifts[i])`. All matrices here have that scaling removed.
    shifts: Vec<i64>,
    /// The binary logarithm of the scaled `Z`'s condition number.
    pub condition: i64,
    /// `R` with `R Z Rᵀ = I`, and its transpose.
    inverse: [Matrix; 2],
    /// `X` in these coordinates, in multiples of `2^scale`, and its Cholesky factor.
    pub x: Dense,
    pub x_factor: Dense,
    pub scale: i64,
}

impl<'a> Frame<'a> {
    /// Raises the precision from a guess at the condition number until it suffices.
    pub fn new(
        data: &'a BlockData<'a>,
        x: &Dyadic,
        y: &Dyadic,
        scale: i64,
        guess: i64,
    ) -> Option<Self> {
        let (size, z) = (data.block.size, data.slack(y));
        let shifts: Vec<_> = (0..size).map(|i| (z.diagonal.magnitude_of(i) + 1) >> 1).collect();
        let mut limbs = limbs_for(guess + MARGIN);
        let (factor, inverse, condition) = loop {
            let factor = Cholesky::new(scaled(&z, &shifts, limbs, Cholesky::EXPONENT));
            let inverse = factor.as_ref().and_then(Cholesky::inverse);
            let condition = inverse.as_ref().map(|inverse| 2 * inverse.exponent() - 2);
            match (factor, inverse, condition) {
                (Some(factor), Some(inverse), Some(bits)) if limbs_for(bits + MARGIN) <= limbs => {
                    break (factor, inverse, bits.max(0));
                }
                _ if limbs > 2 * limbs_for(guess + MARGIN) + 4 => return None,
                _ => limbs += 1,
            }
        };

        let top = (0..size).map(|i| x.magnitude_of(triangle_index(i, i)) + 2 * shifts[i]).max()?;
        let x = Matrix::build((size, size), limbs, top + 2, |i, j, entry| {
            entry.set(&x.values[triangle_index(i, j)], x.exponent + shifts[i] + shifts[j]);
        });
        let x = factor.upper.transposed().congruence(Triangle::Lower, &x, precisions(condition));
        let x = Dense::from_side(size, &x, Triangle::Lower, scale);
        let (x_factor, transposed) = (x.clone().cholesky()?, inverse.transposed());
        Some(Self { data, shifts, condition, inverse: [inverse, transposed], x, x_factor, scale })
    }

    pub fn size(&self) -> usize {
        self.shifts.len()
    }

    /// The change of `Z` that a change of `y` makes, in multiples of `2^exponent`.
    pub fn enter(&self, dy: &Dyadic, exponent: i64) -> Dense {
        let (dz, precisions) = (self.data.slack(dy), precisions(self.condition));
        let bits =
            |(i, j)| i64::from(dz.entry(i, j).significant_bits()) - self.shifts[i] - self.shifts[j];
        let top = triangle(self.size()).map(bits).max().unwrap_or(0) + dz.diagonal.exponent;
        let dz = scaled(&dz, &self.shifts, precisions[0], top + 1);
        let dz = self.inverse[1].congruence(Triangle::Upper, &dz, precisions);
        Dense::from_side(self.size(), &dz, Triangle::Upper, exponent)
    }

    /// The lower triangle, in the program's coordinates, of a primal matrix times `2^exponent`.
    pub fn leave(&self, x: &Dense, exponent: i64) -> Dyadic {
        // Keeping one triangle scrambles the inner product's error, so it too needs all limbs.
        let [full, _] = precisions(self.condition);
        self.unscaled(&self.inverse[0].congruence(
            Triangle::Lower,
            &x.to_matrix(exponent),
            [full; 2],
        ))
    }

    fn unscaled(&self, matrix: &Matrix) -> Dyadic {
        let top = self.largest_shift();
        let entry =
            |(i, j)| matrix.integer(i, j, (2 * top - self.shifts[i] - self.shifts[j]) as u32);
        Dyadic {
            values: triangle(self.size()).map(entry).collect(),
            exponent: matrix.unit() - 2 * top,
        }
    }

    fn largest_shift(&self) -> i64 {
        self.shifts.iter().copied().max().unwrap_or(0)
    }

    /// `X` and `Z⁻¹`, no longer than the Schur complement needs them.
    pub fn schur_operands(&self, x: &Dyadic) -> [Dyadic; 2] {
        let [r, _] = &self.inverse;
        let inverse =
            self.unscaled(&r.half_product(Triangle::Lower, r, precisions(self.condition)[0]));
        let unit = -2 * self.largest_shift() - SCHUR_MARGIN;
        [x.at_exponent(unit + self.scale), inverse.at_exponent(unit)]
    }

    /// A change of `y` by `2^unit` is far below the least eigenvalue of `Z`.
    pub fn dual_unit(&self) -> i64 {
        let smallest = self.shifts.iter().copied().min().unwrap_or(0);
        2 * smallest - self.condition - self.data.norm.max(0) - MARGIN
    }
}

/// The limbs for a product whose error grows with the condition number, and with its root.
fn precisions(condition: i64) -> [usize; 2] {
    [condition, condition / 2].map(|bits| limbs_for(bits + MARGIN))
}

fn scaled(z: &Slack<'_>, shifts: &[i64], limbs: usize, exponent: i64) -> Matrix {
    Matrix::build((shifts.len(), shifts.len()), limbs, exponent, |i, j, entry| {
        entry.set(z.entry(i, j), z.diagonal.exponent - shifts[i] - shifts[j]);
    })
}
