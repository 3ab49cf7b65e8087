//! Cholesky's factorisation in doubles, sixteen rows at a time, and solving with it.

use super::{Dense, each_panel};
use crate::linalg::doubles::Doubles;
use crate::linalg::kernel::{add_products, vectorised};
use crate::linalg::words::LANES;

/// The factor `U` of `Uᵀ U`.
#[derive(Clone)]
pub(crate) struct DenseFactor {
    pub upper: Dense,
}

/// Subtracts from the block of rows from `first` on what the finished rows from `top` contribute.
/// `factor` is the panel of `U` with the same columns as the block has rows.
fn take_off(factor: &[Doubles], panel: &mut [Doubles], top: usize, first: usize) {
    let sums = &mut [Doubles::default(); LANES][..LANES.min(panel.len() - first)];
    add_products(&factor[top..first], &panel[top..first], sums);
    for (row, sum) in panel[first..].iter_mut().zip(sums) {
        row.add_multiple(-1.0, sum);
    }
}

/// Forward substitution with a diagonal block of `U`.
fn substitute(diagonal: &[Doubles], block: &mut [Doubles]) {
    vectorised(
        #[inline(always)]
        || {
            for (k, factors) in diagonal.iter().take(LANES).enumerate() {
                let reciprocal = 1.0 / factors.0[k];
                block[k].update(|x| x * reciprocal);
                let finished = block[k];
                for (row, factor) in block.iter_mut().zip(&factors.0).skip(k + 1) {
                    row.add_multiple(-factor, &finished);
                }
            }
        },
    );
}

/// Factors a diagonal block in place. `None` if a pivot is not positive.
fn factor_block(block: &mut [Doubles]) -> Option<()> {
    for k in 0..block.len() {
        let pivot = block[k].0[k];
        if !(pivot.is_finite() && pivot > 0.0) {
            return None;
        }
        let reciprocal = 1.0 / pivot.sqrt();
        block[k].0[..k].fill(0.0);
        block[k].update(|x| x * reciprocal);
        let finished = block[k];
        for (row, factor) in block.iter_mut().zip(&finished.0).skip(k + 1) {
            row.add_multiple(-factor, &finished);
        }
    }
    Some(())
}

impl Dense {
    /// Reads the upper triangle. `None` unless the matrix is positive definite.
    pub fn cholesky(mut self) -> Option<DenseFactor> {
        let size = self.size;
        for (index, first) in (0..size).step_by(LANES).enumerate() {
            let (diagonal, right) = self.rows[index * size..].split_at_mut(size);
            let end = size.min(first + LANES);
            let above = diagonal[..first].to_vec();
            take_off(&above, diagonal, 0, first);
            factor_block(&mut diagonal[first..end])?;
            diagonal[end..].fill(Doubles::default());
            each_panel(right, size, |_, panel| {
                take_off(diagonal, panel, 0, first);
                substitute(&diagonal[first..end], &mut panel[first..end]);
            });
        }
        Some(DenseFactor { upper: self })
    }
}

impl DenseFactor {
    /// The lower triangular `U⁻ᵀ`.
    pub fn inverse(&self) -> Dense {
        let size = self.upper.size;
        Dense::from_panels(size, |index, panel| {
            let top = index * LANES;
            for (lane, row) in panel[top..].iter_mut().take(LANES).enumerate() {
                row.0[lane] = 1.0;
            }
            for first in (top..size).step_by(LANES) {
                let (factor, end) = (self.upper.panel(first / LANES), size.min(first + LANES));
                take_off(factor, panel, top, first);
                substitute(&factor[first..end], &mut panel[first..end]);
            }
        })
    }

    /// Replaces a vector, in runs of sixteen, by `U⁻ᵀ` times it.
    #[inline(always)]
    pub(super) fn forward_in_place(&self, x: &mut [Doubles]) {
        for index in 0..x.len() {
            let (above, diagonal) = self.upper.panel(index).split_at(index * LANES);
            let mut rest = x[index];
            for (k, row) in above.iter().enumerate() {
                rest.add_multiple(-x[k / LANES].0[k % LANES], row);
            }
            for (lane, row) in diagonal.iter().take(LANES).enumerate() {
                x[index].0[lane] = rest.0[lane] / row.0[lane];
                rest.add_multiple(-x[index].0[lane], row);
            }
        }
    }

    /// Replaces a vector, in runs of sixteen, by `U⁻¹` times it.
    #[inline(always)]
    pub(super) fn backward_in_place(&self, x: &mut [Doubles]) {
        for index in (0..x.len()).rev() {
            let block = index * LANES..self.upper.size.min((index + 1) * LANES);
            let mut sums = [Doubles::default(); LANES];
            for (later, known) in x.iter().enumerate().skip(index + 1) {
                for (sum, row) in sums.iter_mut().zip(&self.upper.panel(later)[block.clone()]) {
                    sum.add_products(row, known);
                }
            }
            let given = std::mem::take(&mut x[index]);
            for (lane, row) in self.upper.panel(index)[block].iter().enumerate().rev() {
                sums[lane].add_products(row, &x[index]);
                x[index].0[lane] = (given.0[lane] - sums[lane].total()) / row.0[lane];
            }
        }
    }

    /// `U⁻ᵀ b`.
    pub fn forward(&self, b: &[f64]) -> Vec<f64> {
        let mut x = in_runs(b);
        vectorised(
            #[inline(always)]
            || self.forward_in_place(&mut x),
        );
        x.iter().flat_map(|run| run.0).take(b.len()).collect()
    }

    /// `U⁻¹ b`.
    pub fn backward(&self, b: &[f64]) -> Vec<f64> {
        let mut x = in_runs(b);
        vectorised(
            #[inline(always)]
            || self.backward_in_place(&mut x),
        );
        x.iter().flat_map(|run| run.0).take(b.len()).collect()
    }
}

/// The vector in runs of sixteen, filled up with zeros.
pub(super) fn in_runs(vector: &[f64]) -> Vec<Doubles> {
    let mut runs = vec![Doubles::default(); vector.len().div_ceil(LANES)];
    for (run, values) in runs.iter_mut().zip(vector.chunks(LANES)) {
        run.0[..values.len()].copy_from_slice(values);
    }
    runs
}
