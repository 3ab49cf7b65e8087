//! A certificate's matrices, checked for their shape alone.

use sharpbound_check::Failure;
use sharpbound_check::exact::Number;
use sharpbound_check::format::{Factored, ThreePoint};

use super::text::Text;

/// The matrix `B X Bᵀ`. `X` need not be definite.
pub(super) struct Matrix {
    /// The rows of `B`, as (column, value).
    pub(super) b: Vec<Vec<(usize, Number)>>,
    /// The rows of `X` up to the diagonal.
    pub(super) x: Vec<Vec<Number>>,
}

impl Matrix {
    pub(super) fn read(text: &Text, stored: &Factored, name: &str) -> Result<Self, Failure> {
        let misshapen = |fault: String| Failure::Rejected(format!("{name}: {fault}"));
        let mut x = Vec::new();
        for (i, row) in stored.x.iter().enumerate() {
            if row.len() != i + 1 {
                return Err(misshapen(format!("row {i} of X has {} entries", row.len())));
            }
            x.push(text.read_all(row)?);
        }
        let mut b = Vec::new();
        for (i, row) in stored.b.iter().enumerate() {
            let mut entries = Vec::new();
            for (column, value) in row {
                if *column as usize >= x.len() {
                    return Err(misshapen(format!("row {i} of B has a column out of range")));
                }
                entries.push((*column as usize, text.read(value)?));
            }
            b.push(entries);
        }
        Ok(Self { b, x })
    }

    fn sum_of_entries(&self) -> Number {
        let mut column_sums = vec![Number::default(); self.x.len()];
        for (column, value) in self.b.iter().flatten() {
            column_sums[*column] += value;
        }
        let mut sum = Number::default();
        for (i, left) in column_sums.iter().enumerate() {
            for (j, right) in column_sums.iter().enumerate() {
                sum += &(&(left * right) * &self.x[i.max(j)][i.min(j)]);
            }
        }
        sum
    }
}

/// The value f(1, 1, 1) of a three-point function.
pub(super) fn at_ones(text: &Text, function: &ThreePoint) -> Result<Number, Failure> {
    match function.matrices.first() {
        Some(first) => Ok(Matrix::read(text, first, "F_0")?.sum_of_entries()),
        None => Ok(Number::default()),
    }
}
