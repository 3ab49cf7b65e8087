//! Small operations on integer matrices and the lattices that their rows span.

use rug::{Integer, Rational};

use super::flint;
use super::numbers::{integral, over};

pub(super) type Rows = Vec<Vec<Integer>>;

pub(super) fn transpose<T: Clone>(rows: &[Vec<T>]) -> Vec<Vec<T>> {
    let columns = 0..rows.first().map_or(0, Vec::len);
    columns.map(|j| rows.iter().map(|row| row[j].clone()).collect()).collect()
}

pub(super) fn unit_vector(length: usize, index: usize) -> Vec<Integer> {
    (0..length).map(|j| u32::from(j == index).into()).collect()
}

/// `Σ weights[i] rows[i]`.
pub(super) fn combination(weights: &[Integer], rows: &[Vec<Integer>]) -> Vec<Integer> {
    let mut sum = vec![Integer::new(); rows.first().map_or(0, Vec::len)];
    for (weight, row) in weights.iter().zip(rows).filter(|(weight, _)| **weight != 0) {
        sum.iter_mut().zip(row).for_each(|(entry, x)| *entry += weight * x);
    }
    sum
}

/// `left * right / divisor`, for a divisor that divides every entry of the product.
pub(super) fn product_over(
    left: &[Vec<Integer>],
    right: &[Vec<Integer>],
    divisor: &Integer,
) -> Rows {
    let divide = |row: Vec<Integer>| row.into_iter().map(|x| x.div_exact(divisor)).collect();
    left.iter().map(|weights| divide(combination(weights, right))).collect()
}

/// The integer vectors `x` with `x M ≡ 0` modulo a positive integer.
pub(super) struct ModularKernel {
    pub basis: Rows,
    /// The inverse of the basis, times the modulus.
    pub scaled_inverse: Rows,
}

impl ModularKernel {
    /// The kernel is dual to the lattice that the columns span with the modulus.
    pub fn new(matrix: &[Vec<Integer>], modulus: &Integer) -> Self {
        let n = matrix.len();
        let form = flint::hermite_form(transpose(matrix), n, modulus);
        let back_substitute = |k: usize| {
            let mut x = vec![Integer::new(); n];
            x[k] = modulus.clone().div_exact(&form[k][k]);
            for i in (0..k).rev() {
                let known: Integer = (i + 1..=k).map(|j| &form[i][j] * &x[j]).sum();
                x[i] = -known.div_exact(&form[i][i]);
            }
            x
        };
        Self { basis: (0..n).map(back_substitute).collect(), scaled_inverse: transpose(&form) }
    }
}

/// Solves a square system whose rows end in one or more right-hand sides: a solution for each.
pub(super) fn solve_augmented(
    rows: impl IntoIterator<Item = Vec<Rational>>,
) -> Option<Vec<Vec<Rational>>> {
    let mut matrix: Rows = rows.into_iter().map(|row| integral(&row)).collect();
    let n = matrix.len();
    let sides: Rows = matrix.iter_mut().map(|row| row.split_off(n)).collect();
    let (solution, denominator) = flint::solve(&matrix, &sides)?;
    Some(transpose(&solution).iter().map(|x| over(x, &denominator)).collect())
}

/// The coordinates of each vector on a basis of Q^n, or `None` if it is no basis.
pub(super) fn coordinates_on(
    basis: &[Vec<Rational>],
    vectors: &[Vec<Rational>],
) -> Option<Vec<Vec<Rational>>> {
    solve_augmented(transpose(&[basis, vectors].concat()))
}
