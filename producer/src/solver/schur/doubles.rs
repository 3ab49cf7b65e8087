//! The Schur complement in doubles, by the formulas of `listed.rs`, sixteen columns at a time.

use super::pattern::{Pattern, SparseMatrix};
use crate::linalg::{Dense, DenseFactor, Doubles, LANES, add_products, vectorised};
use crate::solver::data::BlockData;

/// The greatest condition number, in bits, at which the factor still shows the error of a step.
pub(super) const LARGEST_CONDITION: i64 = 48;

/// `X A Z⁻¹` for one block and one `A` after another, in panels of sixteen columns.
#[derive(Default)]
struct Product {
    /// The rows of `X` and of `A Z⁻¹` at which `A` is not zero, a panel after another.
    left: Vec<Doubles>,
    right: Vec<Doubles>,
    rows: usize,
    result: Vec<Doubles>,
    size: usize,
}

impl Product {
    #[inline(always)]
    fn multiply_right(
        &mut self,
        [x, inverse]: &[Dense; 2],
        matrix: &SparseMatrix,
        coefficients: &[f64],
    ) {
        (self.size, self.rows) = (x.size, matrix.len());
        self.left.clear();
        self.right.clear();
        for panel in 0..x.size.div_ceil(LANES) {
            let (x, inverse) = (x.panel(panel), inverse.panel(panel));
            for (i, row) in matrix {
                let mut sum = Doubles::default();
                for &(j, index) in row {
                    sum.add_multiple(coefficients[index as usize], &inverse[j as usize]);
                }
                self.left.push(x[*i]);
                self.right.push(sum);
            }
        }
    }

    fn multiply_left(&mut self) {
        self.result.clear();
        self.result.resize(self.size * self.size.div_ceil(LANES), Doubles::default());
        for (right, panel) in self.right.chunks(self.rows).zip(self.result.chunks_mut(self.size)) {
            for (left, sums) in self.left.chunks(self.rows).zip(panel.chunks_mut(LANES)) {
                add_products(left, right, sums);
            }
        }
    }

    /// Entry (i, j): by itself, or else from the result of `multiply_left`.
    #[inline(always)]
    fn entry(&self, by_itself: bool, i: usize, j: usize) -> f64 {
        if !by_itself {
            return self.result[j / LANES * self.size + i].0[j % LANES];
        }
        let (left, right) =
            (&self.left[i / LANES * self.rows..], &self.right[j / LANES * self.rows..]);
        let mut sum = 0.0;
        for (left, right) in left[..self.rows].iter().zip(right) {
            sum += left.0[i % LANES] * right.0[j % LANES];
        }
        sum
    }
}

/// Fills in the columns from `first` on, down to the diagonal.
#[inline(always)]
fn fill_panel(
    pattern: &Pattern,
    operands: &[[Dense; 2]],
    coefficients: &[f64],
    first: usize,
    panel: &mut [Doubles],
) {
    let (mut product, mut by_class) =
        (Product::default(), vec![Doubles::default(); pattern.classes_below(first + LANES)]);
    for (lane, constraint) in pattern.constraints[first..].iter().take(LANES).enumerate() {
        for (number, matrix) in &constraint.matrices {
            let block = &pattern.blocks[*number];
            let (classes, are_few) = block.classes_up_to(first + lane);
            product.multiply_right(&operands[block.index], matrix, coefficients);
            if !are_few {
                product.multiply_left();
            }
            for (class, sum) in classes.iter().zip(&mut by_class[block.first_class..]) {
                for &(i, j) in &class.members {
                    let mirrored = if i == j { 0.0 } else { product.entry(are_few, j, i) };
                    sum.0[lane] += product.entry(are_few, i, j) + mirrored;
                }
            }
        }
    }
    for (entry, constraint) in panel.iter_mut().zip(&pattern.constraints).take(first + LANES) {
        let mut sum = Doubles::default();
        for &(class, index) in &constraint.terms {
            sum.add_multiple(coefficients[index as usize], &by_class[class as usize]);
        }
        *entry = sum;
    }
}

/// The upper triangle, given `X` and `Z⁻¹` for each block. `None` if a coefficient is out of range.
pub(super) fn upper_triangle(
    pattern: &Pattern,
    data: &[BlockData<'_>],
    operands: &[[Dense; 2]],
) -> Option<Dense> {
    let mut coefficients = Vec::new();
    for block in &pattern.blocks {
        coefficients.extend(data[block.index].in_doubles()?);
    }
    Some(Dense::from_panels(pattern.constraints.len(), |index, panel| {
        vectorised(
            #[inline(always)]
            || fill_panel(pattern, operands, &coefficients, index * LANES, panel),
        );
    }))
}

/// The factor of an upper triangle, and the bits of its condition number once its diagonal is 1.
pub(super) fn factor(matrix: Dense) -> Option<(DenseFactor, i64)> {
    let probe = super::probe(matrix.size).enumerate().map(|(i, x)| x * matrix.at(i, i).sqrt());
    let probe: Vec<_> = probe.collect();
    let factor = matrix.cholesky()?;
    let growth = factor.forward(&probe).into_iter().map(f64::abs).fold(1.0, f64::max);
    let condition = 2 * i64::from(libm::frexp(growth).1);
    (growth.is_finite() && condition <= LARGEST_CONDITION).then_some((factor, condition))
}
