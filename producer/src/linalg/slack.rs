//! How far the entries of a positive definite matrix can move.

use rug::Float;

use super::{Cholesky, Matrix, exponent_of, limbs_for};

/// Exponents r with `2^(-2 r_i)` about the i-th diagonal entry of the inverse, so that entry (i, j)
/// can change by a fraction of `2^(r_i + r_j)`. `None` unless the matrix is positive definite
/// with a condition number below `2^bits`.
pub(crate) fn slack_exponents(
    size: usize,
    bits: u32,
    entry: impl Fn(usize, usize) -> Float + Sync,
) -> Option<Vec<i64>> {
    let diagonal =
        (0..size).map(|i| Some(entry(i, i)).filter(|x| *x > 0).map(|x| (exponent_of(&x) + 1) >> 1));
    let shifts: Vec<_> = diagonal.collect::<Option<_>>()?;
    let scaled = |i: usize, j: usize| entry(i, j) >> (shifts[i] + shifts[j]) as isize;
    let matrix = Matrix::build(
        (size, size),
        limbs_for(i64::from(bits) + 80),
        Cholesky::EXPONENT,
        |i, j, slot| {
            if i <= j {
                // Clamping keeps an entry that shows the matrix indefinite from wrapping around.
                slot.set_float(&scaled(i, j).clamp(&-4, &4));
            }
        },
    );
    let inverse = Cholesky::new(matrix)?.inverse()?;
    let column = |i: usize| (i..size).map(|k| inverse.integer(k, i, 0).significant_bits()).max();
    (0..size).map(|i| Some(shifts[i] - i64::from(column(i)?) - inverse.unit())).collect()
}
