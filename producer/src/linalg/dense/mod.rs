//! Square matrices of doubles, for the part of an iteration that is well conditioned.
//!
//! Every sum has a fixed order and no operation is fused, so all processors give the same bits.

mod dominant;
mod factor;
mod lanczos;
#[cfg(test)]
mod tests;

use std::ops::Range;

use rayon::prelude::*;

use super::doubles::{self, Doubles};
use super::kernel::{add_products, vectorised};
use super::words::LANES;
use super::{Matrix, Triangle};
pub(crate) use factor::DenseFactor;

/// So few panels are not worth sharing among threads.
const MOST_UNSHARED_PANELS: usize = 3;

#[derive(Clone)]
pub(crate) struct Dense {
    pub size: usize,
    /// Panels of sixteen columns, one after another. Lanes past the last column are zero.
    rows: Vec<Doubles>,
}

/// Calls `task` with the index and the rows of each panel.
fn each_panel(rows: &mut [Doubles], size: usize, task: impl Fn(usize, &mut [Doubles]) + Sync) {
    if rows.len() <= MOST_UNSHARED_PANELS * size {
        rows.chunks_mut(size.max(1)).enumerate().for_each(|(j, panel)| task(j, panel));
    } else {
        rows.par_chunks_mut(size).enumerate().for_each(|(j, panel)| task(j, panel));
    }
}

impl Dense {
    fn zeros(size: usize) -> Self {
        Self { size, rows: vec![Doubles::default(); size * size.div_ceil(LANES)] }
    }

    pub fn scalar(size: usize, value: f64) -> Self {
        let mut matrix = Self::zeros(size);
        (0..size).for_each(|i| *matrix.at_mut(i, i) = value);
        matrix
    }

    /// From the entries with j ≤ i.
    pub fn symmetric(size: usize, entry: impl Fn(usize, usize) -> f64) -> Self {
        let mut matrix = Self::zeros(size);
        for i in 0..size {
            for j in 0..=i {
                let value = entry(i, j);
                *matrix.at_mut(i, j) = value;
                *matrix.at_mut(j, i) = value;
            }
        }
        matrix
    }

    /// From a function that fills in the panel with a given index, which starts as zero.
    pub fn from_panels(size: usize, fill: impl Fn(usize, &mut [Doubles]) + Sync) -> Self {
        let mut matrix = Self::zeros(size);
        each_panel(&mut matrix.rows, size, fill);
        matrix
    }

    /// One side of a matrix, in multiples of `2^exponent`.
    pub fn from_side(size: usize, matrix: &Matrix, side: Triangle, exponent: i64) -> Self {
        let scale = libm::ldexp(1.0, (matrix.exponent() - exponent).clamp(-900, 300) as i32);
        Self::symmetric(size, |i, j| {
            let (i, j) = side.place(i, j);
            scale * matrix.fraction(i, j)
        })
    }

    /// The matrix times `2^exponent`.
    pub fn to_matrix(&self, exponent: i64) -> Matrix {
        Matrix::from_doubles(self.size, &self.rows, exponent)
    }

    #[inline(always)]
    pub fn at(&self, i: usize, j: usize) -> f64 {
        self.rows[j / LANES * self.size + i].0[j % LANES]
    }

    #[inline(always)]
    fn at_mut(&mut self, i: usize, j: usize) -> &mut f64 {
        &mut self.rows[j / LANES * self.size + i].0[j % LANES]
    }

    /// The rows of the columns from `LANES * index` on.
    #[inline(always)]
    pub fn panel(&self, index: usize) -> &[Doubles] {
        &self.rows[index * self.size..][..self.size]
    }

    pub fn transposed(&self) -> Self {
        Self::from_panels(self.size, |index, panel| {
            for (source, target) in panel.chunks_mut(LANES).enumerate() {
                let source = &self.panel(source)[index * LANES..];
                for (lane, source) in source.iter().take(LANES).enumerate() {
                    for (target, value) in target.iter_mut().zip(source.0) {
                        target.0[lane] = value;
                    }
                }
            }
        })
    }

    pub fn plus(mut self, factor: f64, other: &Self) -> Self {
        for (row, other) in self.rows.iter_mut().zip(&other.rows) {
            row.add_multiple(factor, other);
        }
        self
    }

    pub fn inner(&self, other: &Self) -> f64 {
        vectorised(
            #[inline(always)]
            || doubles::dot(&self.rows, &other.rows),
        )
    }

    pub fn trace(&self) -> f64 {
        (0..self.size).map(|i| self.at(i, i)).sum()
    }

    /// `selfᵀ other`, summed for each pair of panels over the rows that `rows` gives.
    fn product_over(
        &self,
        other: &Self,
        rows: impl Fn(usize, usize) -> Range<usize> + Sync,
    ) -> Self {
        Self::from_panels(self.size, |j, panel| {
            for (i, sums) in panel.chunks_mut(LANES).enumerate() {
                let rows = rows(i, j);
                add_products(&self.panel(i)[rows.clone()], &other.panel(j)[rows], sums);
            }
        })
    }

    /// `(self other + other self) / 2` for symmetric matrices.
    pub fn jordan(&self, other: &Self) -> Self {
        let product = self.product_over(other, |_, _| 0..self.size);
        let mut sum = product.transposed().plus(1.0, &product);
        sum.rows.iter_mut().for_each(|row| row.update(|x| x / 2.0));
        sum
    }

    /// `selfᵀ other`, which must be symmetric, where `self` is triangular on this side.
    pub fn symmetric_product(&self, side: Triangle, other: &Self) -> Self {
        let rows = |i, j| if side.holds(i, j) { side.rows(i, self.size) } else { 0..0 };
        let mut product = self.product_over(other, rows);
        for i in 0..self.size {
            for j in 0..i {
                let (row, column) = side.place(i, j);
                *product.at_mut(column, row) = product.at(row, column);
            }
        }
        product
    }

    /// `selfᵀ symmetric self`, where `self` is triangular on this side.
    pub fn congruence(&self, side: Triangle, symmetric: &Self) -> Self {
        let rows = |i, j| if side.holds(i, j) { side.rows(j, self.size) } else { 0..0 };
        self.symmetric_product(side, &symmetric.product_over(self, rows))
    }
}
