//! Solving a factored positive definite system for one vector.

use rug::Float;

use super::matrix::Matrix;
use super::product::{Triangle, accumulate};
use super::words::{LANES, Lanes};
use super::{Cholesky, LIMB_BITS, exponent_of};

/// The system `Uᵀ U x = b`.
pub(crate) struct LinearSystem {
    upper: Matrix,
    lower: Matrix,
}

impl LinearSystem {
    pub fn new(factor: Cholesky) -> Self {
        Self { lower: factor.upper.transposed(), upper: factor.upper }
    }

    /// `U⁻ᵀ b`. `None` if the matrix is too ill conditioned for its precision.
    pub fn forward(&self, b: &[Float]) -> Option<Vec<Float>> {
        substitute(&self.upper, Triangle::Upper, b)
    }

    pub fn solve(&self, b: &[Float]) -> Option<Vec<Float>> {
        substitute(&self.lower, Triangle::Lower, &self.forward(b)?)
    }
}

/// Solves `Tᵀ x = b`: by the kernel outside the diagonal blocks, and by floats inside them.
fn substitute(t: &Matrix, side: Triangle, b: &[Float]) -> Option<Vec<Float>> {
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
            (column.panel(0).from_row(known.start), t.panel(panel).from_row(known.start));
        accumulate(left, 0..1, right, known.len(), &mut words);
        let sums = Matrix::from_words((1, LANES), limbs, column.exponent + t.exponent, vec![words]);

        let order = ordered(block);
        for (done, &j) in order.iter().enumerate() {
            let mut rest = Float::with_val(bits, &b[j] - &sums.float(0, j % LANES));
            for &k in &order[..done] {
                rest -= t.float(k, j) * &x[k];
            }
            x[j] = rest / t.float(j, j);
            (x[j].is_finite() && exponent_of(&x[j]) <= room)
                .then(|| column.entry(j, 0).set_float(&x[j]))?;
        }
    }
    Some(x)
}
