//! The factorisation `L D Lᵀ` in floats of any precision, grown a pivot at a time.
//!
//! The caller sees each pivot before it is taken, and so decides what to do with one that is small
//! or negative: skip its index, or give up.

use rug::Float;

/// The factors on the indices that have been taken so far.
#[derive(Default)]
pub(crate) struct Ldl {
    /// The rows of `L`, without the diagonal of ones.
    l: Vec<Vec<Float>>,
    d: Vec<Float>,
}

/// What is left of one index after the elimination of those that were taken.
pub(crate) struct Reduced {
    /// Its row of `L`.
    pub row: Vec<Float>,
    /// What remains of its diagonal entry.
    pub pivot: Float,
}

/// `first - a·b`, over the length of `a`.
fn minus_dot(first: &Float, a: &[Float], b: &[Float]) -> Float {
    let mut rest = first.clone();
    for (a, b) in a.iter().zip(b) {
        rest -= a * b;
    }
    rest
}

impl Ldl {
    /// The factors of a whole matrix, from its entries with j ≤ i. `None` unless it is positive
    /// definite.
    pub fn of_definite(size: usize, entry: impl Fn(usize, usize) -> Float) -> Option<Self> {
        let mut factors = Self::default();
        for i in 0..size {
            let column: Vec<_> = (0..i).map(|j| entry(i, j)).collect();
            let reduced = factors.reduce(&column, &entry(i, i));
            if reduced.pivot.is_nan() || reduced.pivot <= 0 {
                return None;
            }
            factors.take(reduced);
        }
        Some(factors)
    }

    /// Reduces an index, given its entries at the taken indices and on the diagonal.
    pub fn reduce<'a>(
        &self,
        column: impl IntoIterator<Item = &'a Float>,
        diagonal: &Float,
    ) -> Reduced {
        let times_d = self.forward(column);
        let row = self.over_d(&times_d);
        let pivot = minus_dot(diagonal, &times_d, &row);
        Reduced { row, pivot }
    }

    /// Makes an index that was just reduced the next pivot.
    pub fn take(&mut self, reduced: Reduced) {
        self.l.push(reduced.row);
        self.d.push(reduced.pivot);
    }

    /// The combination of the taken columns that gives the column with this row of `L`.
    pub fn combination(&self, mut row: Vec<Float>) -> Vec<Float> {
        for k in (1..row.len()).rev() {
            let (earlier, rest) = row.split_at_mut(k);
            for (x, l) in earlier.iter_mut().zip(&self.l[k]) {
                *x -= l * &rest[0];
            }
        }
        row
    }

    /// The x with `L D Lᵀ x = rhs`.
    pub fn solve(&self, rhs: &[Float]) -> Vec<Float> {
        self.combination(self.over_d(&self.forward(rhs)))
    }

    /// The rows of Cholesky's factor `L √D`, each up to its diagonal.
    pub fn cholesky_rows(&self) -> Vec<Vec<Float>> {
        let roots: Vec<_> = self.d.iter().map(|d| d.clone().sqrt()).collect();
        let mut rows = self.l.clone();
        for (row, own_root) in rows.iter_mut().zip(&roots) {
            for (entry, root) in row.iter_mut().zip(&roots) {
                *entry *= root;
            }
            row.push(own_root.clone());
        }
        rows
    }

    /// The x with `L x = column`.
    fn forward<'a>(&self, column: impl IntoIterator<Item = &'a Float>) -> Vec<Float> {
        let mut x = Vec::new();
        for (entry, row) in column.into_iter().zip(&self.l) {
            x.push(minus_dot(entry, &x, row));
        }
        x
    }

    fn over_d(&self, values: &[Float]) -> Vec<Float> {
        values.iter().zip(&self.d).map(|(x, d)| x.clone() / d).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn hilbert(i: usize, j: usize) -> Float {
        Float::with_val(200, i + j + 1).recip()
    }

    #[test]
    fn hilberts_matrix_is_factored_and_solved() {
        let factors = Ldl::of_definite(6, hilbert).unwrap();
        let third_column: Vec<_> = (0..6).map(|i| hilbert(i, 2)).collect();
        for (i, x) in factors.solve(&third_column).into_iter().enumerate() {
            assert!((x - u32::from(i == 2)).abs() < 1e-45);
        }
        let rows = factors.cholesky_rows();
        for (i, j) in crate::linalg::triangle(6) {
            assert!(minus_dot(&hilbert(i, j), &rows[j], &rows[i]).abs() < 1e-55);
        }
    }

    #[test]
    fn a_singular_matrix_is_not_definite() {
        assert!(Ldl::of_definite(2, |_, _| Float::with_val(53, 1)).is_none());
    }
}
