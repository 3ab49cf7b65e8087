//! Solving a factored positive definite system for one vector.

use rayon::prelude::*;
use rug::{Assign, Float};

use super::matrix::Matrix;
use super::product::{Triangle, accumulate};
use super::words::{LANES, Lanes};
use super::{Cholesky, LIMB_BITS, exponent_of};

/// The system `Uᵀ U x = b`.
pub(crate) struct LinearSystem {
    /// `U` above the diagonal blocks and `Uᵀ` below them, so that one square holds both.
    factors: Matrix,
    /// For each column of `U`, its entries from the top of its diagonal block to the diagonal.
    near_diagonal: Vec<Vec<Float>>,
}

impl LinearSystem {
    pub fn new(factor: Cholesky) -> Self {
        let mut factors = factor.upper;
        let column = |j: usize| (j - j % LANES..=j).map(|i| factors.float(i, j)).collect();
        let near_diagonal = (0..factors.rows).into_par_iter().map(column).collect();
        factors.mirror_upper_blocks();
        Self { factors, near_diagonal }
    }

    /// `U⁻ᵀ b`. `None` if the matrix is too ill conditioned for its precision.
    pub fn forward(&self, b: &[Float]) -> Option<Vec<Float>> {
        self.substitute(Triangle::Upper, b)
    }

    pub fn solve(&self, b: &[Float]) -> Option<Vec<Float>> {
        self.substitute(Triangle::Lower, &self.forward(b)?)
    }

    /// Solves `Tᵀ x = b` for the factor `T` on this side: by the kernel outside the diagonal blocks, and
    /// by floats inside them.
    fn substitute(&self, side: Triangle, b: &[Float]) -> Option<Vec<Float>> {
        let t = &self.factors;
        let entry = |i: usize, j: usize| &self.near_diagonal[i.max(j)][i.min(j) % LANES];
        let mut product = Float::new(LIMB_BITS as u32 * t.limbs as u32);
        let (size, limbs) = (t.rows, t.limbs + 2);
        let bits = LIMB_BITS as u32 * limbs as u32;
        let mut x = vec![Float::new(bits); size];
        let Some(largest) = b.iter().filter_map(Float::get_exp).max() else { return Some(x) };
        let room = i64::from(largest) + LIMB_BITS * t.limbs as i64 / 2 + 8;
        let mut column = Matrix::zeros((size, 1), limbs, room + 1);

        let ordered = |range: std::ops::Range<usize>| -> Vec<usize> {
            if side == Triangle::Upper { range.collect() } else { range.rev().collect() }
        };
        for panel in ordered(0..t.panels.len()) {
            let block = panel * LANES..size.min((panel + 1) * LANES);
            let known = if side == Triangle::Upper { 0..block.start } else { block.end..size };
            let mut words = vec![Lanes::default(); limbs + 1];
            let (left, right) =
                (column.panel(0).starting_at(known.start), t.panel(panel).starting_at(known.start));
            accumulate(left, 0..1, right, known.len(), &mut words);
            let sums =
                Matrix::from_words((1, LANES), limbs, column.exponent + t.exponent, vec![words]);

            let order = ordered(block);
            for (done, &j) in order.iter().enumerate() {
                let mut rest = Float::with_val(bits, &b[j] - &sums.float(0, j % LANES));
                for &k in &order[..done] {
                    product.assign(entry(k, j) * &x[k]);
                    rest -= &product;
                }
                x[j] = rest / entry(j, j);
                (x[j].is_finite() && exponent_of(&x[j]) <= room)
                    .then(|| column.entry(j, 0).set_float(&x[j]))?;
            }
        }
        Some(x)
    }
}
