//! The Schur complement of the listed blocks modulo a prime, a strip of columns at a time: first
//! `X A_s Z⁻¹` summed by class, then its products with the `A_r`.

use super::pattern::{Constraint, Pattern, SparseMatrix};
use super::{Operands, Plane, columns};
use crate::linalg::{Modulus, Residue, STRIP, Strip, triangle_index};

/// Each strip of columns down to the diagonal.
pub(super) fn upper_triangle(
    pattern: &Pattern,
    modulus: &Modulus,
    operands: &[Operands<'_>],
) -> Plane {
    let operands = || pattern.blocks.iter().map(|block| &operands[block.index]);
    let coefficients: Vec<Residue> = operands().flat_map(Operands::coefficients).collect();
    let mut products: Vec<_> = operands().map(Product::new).collect();
    let mut by_class = Vec::new();
    let strip = |(strip, constraints): (usize, &[Constraint])| {
        by_class.clear();
        by_class.resize(pattern.classes_below(STRIP * (strip + 1)), Strip::default());
        for (lane, constraint) in constraints.iter().enumerate() {
            for (number, matrix) in &constraint.matrices {
                let (block, product) = (&pattern.blocks[*number], &mut products[*number]);
                let (classes, are_few) = block.classes_up_to(STRIP * strip + lane);
                product.multiply_right(modulus, matrix, &coefficients);
                if !are_few {
                    product.multiply_left(modulus, matrix);
                }
                let entry = |i, j| match are_few {
                    true => product.single_entry(modulus, matrix, i, j),
                    false => product.result[j / STRIP][i].0[j % STRIP].get(),
                };
                let both_sides = |&(i, j): &(usize, usize)| {
                    u128::from(entry(i, j) + if i == j { 0 } else { entry(j, i) })
                };
                for (class, sum) in classes.iter().zip(&mut by_class[block.first_class..]) {
                    sum.0[lane] =
                        Residue::new(modulus.reduce(class.members.iter().map(both_sides).sum()));
                }
            }
        }
        let mut column = vec![Strip::default(); STRIP * strip + constraints.len()];
        for (entry, constraint) in column.iter_mut().zip(&pattern.constraints) {
            let terms = constraint
                .terms
                .iter()
                .map(|&(class, index)| (coefficients[index as usize], &by_class[class as usize]));
            modulus.combine(entry, terms);
        }
        column
    };
    pattern.constraints.chunks(STRIP).enumerate().map(strip).collect()
}

/// `X A Z⁻¹ R` for one block and one `A` after another.
struct Product {
    x: Vec<Residue>,
    inverse: Plane,
    /// The rows of `A Z⁻¹` that are not zero.
    right: Plane,
    result: Plane,
}

impl Product {
    fn new(operands: &Operands<'_>) -> Self {
        let (size, modulus) = (operands.data.block.size, operands.modulus);
        let inverse = modulus.residues(&operands.inverse.values, modulus.one());
        let inverse: Plane =
            (0..size.div_ceil(STRIP)).map(|strip| columns(&inverse, size, strip)).collect();
        Self { x: operands.x(), right: inverse.clone(), result: inverse.clone(), inverse }
    }

    fn multiply_right(
        &mut self,
        modulus: &Modulus,
        matrix: &SparseMatrix,
        coefficients: &[Residue],
    ) {
        for (inverse, right) in self.inverse.iter().zip(&mut self.right) {
            for ((_, row), right) in matrix.iter().zip(right) {
                let term =
                    |&(j, index): &(u32, u32)| (coefficients[index as usize], &inverse[j as usize]);
                modulus.combine(right, row.iter().map(term));
            }
        }
    }

    fn multiply_left(&mut self, modulus: &Modulus, matrix: &SparseMatrix) {
        for (right, result) in self.right.iter().zip(&mut self.result) {
            for (k, result) in result.iter_mut().enumerate() {
                let terms = matrix.iter().zip(right);
                modulus.combine(
                    result,
                    terms.map(|((i, _), right)| (self.x[triangle_index(k, *i)], right)),
                );
            }
        }
    }

    /// What `multiply_left` would put at (k, j).
    fn single_entry(&self, modulus: &Modulus, matrix: &SparseMatrix, k: usize, j: usize) -> u64 {
        let mut sum = 0;
        for ((i, _), right) in matrix.iter().zip(&self.right[j / STRIP]) {
            sum += u128::from(self.x[triangle_index(k, *i)].get())
                * u128::from(right.0[j % STRIP].get());
        }
        modulus.reduce(sum)
    }
}
