//! How far the entries of a positive definite matrix can move.

use rug::Float;

use super::{Cholesky, Matrix, exponent_of, limbs_for};

/// The bits beyond the condition number with which the matrix is factored.
const MARGIN: i64 = 80;

/// Exponents r with `2^(-2 r_i)` about the i-th diagonal entry of the inverse, so that entry (i, j)
/// can change by a fraction of `2^(r_i + r_j)`. `None` unless the matrix is positive definite
/// with a condition number below `2^bits`.
pub(crate) fn slack_exponents(
    size: usize,
    bits: u32,
    entry: impl Fn(usize, usize) -> Float + Sync,
) -> Option<Vec<i64>> {
    // Powers of two that bring the diagonal to about 1.
    let mut shifts = Vec::new();
    for i in 0..size {
        let diagonal = entry(i, i);
        if diagonal.is_nan() || diagonal <= 0 {
            return None;
        }
        shifts.push((exponent_of(&diagonal) + 1) >> 1);
    }
    let scaled = |i: usize, j: usize| entry(i, j) >> (shifts[i] + shifts[j]) as isize;
    let matrix = Matrix::build(
        (size, size),
        limbs_for(i64::from(bits) + MARGIN),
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
