//! Symmetric matrices of doubles, for the part of an iteration that is well conditioned.
//!
//! Every sum has a fixed order and no operation is fused, so all processors give the same bits.

use multiversion::multiversion;

use super::{Matrix, Triangle, triangle};

/// More steps estimate the least eigenvalue better. A poor estimate only costs a shortened step.
const LANCZOS_STEPS: usize = 36;
/// Lanczos' method has found an invariant subspace when this share of a squared length is left.
const BREAKDOWN: f64 = 1e-20;
/// Enough halvings to exhaust a double.
const BISECTIONS: usize = 64;

#[derive(Clone)]
pub(crate) struct Dense {
    pub size: usize,
    pub entries: Vec<f64>,
}

#[inline(always)]
fn dot(a: &[f64], b: &[f64]) -> f64 {
    let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<8>(), b[..a.len()].as_chunks::<8>());
    let mut sums = [0.0; 8];
    for (a, b) in a.iter().zip(b) {
        (0..8).for_each(|lane| sums[lane] += a[lane] * b[lane]);
    }
    sums.iter().sum::<f64>() + a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum::<f64>()
}

#[inline(always)]
fn add_multiple(target: &mut [f64], factor: f64, source: &[f64]) {
    target.iter_mut().zip(source).for_each(|(target, source)| *target += factor * source);
}

impl Dense {
    pub fn scalar(size: usize, value: f64) -> Self {
        let mut entries = vec![0.0; size * size];
        entries.iter_mut().step_by(size + 1).for_each(|entry| *entry = value);
        Self { size, entries }
    }

    pub fn symmetric(size: usize, entry: impl Fn(usize, usize) -> f64) -> Self {
        let mut entries = vec![0.0; size * size];
        for (i, j) in triangle(size) {
            entries[i * size + j] = entry(i, j);
            entries[j * size + i] = entries[i * size + j];
        }
        Self { size, entries }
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
        Matrix::from_doubles(self.size, &self.entries, exponent)
    }

    pub fn plus(mut self, factor: f64, other: &Self) -> Self {
        add_multiple(&mut self.entries, factor, &other.entries);
        self
    }

    pub fn inner(&self, other: &Self) -> f64 {
        dot(&self.entries, &other.entries)
    }

    pub fn trace(&self) -> f64 {
        self.entries.iter().step_by(self.size + 1).sum()
    }

    /// `(self other + other self) / 2`.
    pub fn jordan(&self, other: &Self) -> Self {
        let product = self.to_matrix(0).transposed_times(&other.to_matrix(0), 2);
        let scale = libm::ldexp(0.5, product.exponent() as i32);
        Self::symmetric(self.size, |i, j| scale * (product.fraction(i, j) + product.fraction(j, i)))
    }

    /// The lower triangular Cholesky factor, if the matrix is positive definite.
    pub fn cholesky(self) -> Option<Self> {
        cholesky(self)
    }

    /// An estimate from above of the least eigenvalue of `L⁻¹ self L⁻ᵀ`, or of `self` with no `L`.
    pub fn least_eigenvalue(&self, factor: Option<&Self>) -> f64 {
        let (diagonal, squares) = lanczos(self, factor);
        let radius =
            diagonal.iter().zip(&squares).map(|(a, b)| a.abs() + 2.0 * b.sqrt()).sum::<f64>();
        let (mut low, mut high) = (-radius, radius);
        for _ in 0..BISECTIONS {
            let middle = (low + high) / 2.0;
            if is_below_spectrum(middle, &diagonal, &squares) {
                low = middle;
            } else {
                high = middle;
            }
        }
        low
    }
}

/// Whether a tridiagonal matrix less `shift` times the identity has only positive pivots.
fn is_below_spectrum(shift: f64, diagonal: &[f64], squares: &[f64]) -> bool {
    let mut pivot = 1.0;
    for (entry, square) in diagonal.iter().zip(squares) {
        pivot = entry - shift - square / pivot;
        if pivot.is_nan() || pivot <= 0.0 {
            return false;
        }
    }
    true
}

#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn cholesky(mut matrix: Dense) -> Option<Dense> {
    let n = matrix.size;
    for i in 0..n {
        let (done, rest) = matrix.entries.split_at_mut(i * n);
        for (j, above) in done.chunks_exact(n).enumerate() {
            rest[j] = (rest[j] - dot(&rest[..j], above)) / above[j];
        }
        let pivot = rest[i] - dot(&rest[..i], rest);
        if pivot.is_nan() || pivot <= 0.0 {
            return None;
        }
        rest[i] = pivot.sqrt();
    }
    Some(matrix)
}

/// The diagonal of Lanczos' tridiagonal matrix, and the square of the entry left of each.
#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn lanczos(matrix: &Dense, factor: Option<&Dense>) -> (Vec<f64>, Vec<f64>) {
    let n = matrix.size;
    let rows = factor.map_or(&[][..], |factor| &factor.entries).chunks_exact(n).enumerate();
    let mut rng = fastrand::Rng::with_seed(1);
    let mut next: Vec<f64> = (0..n).map(|_| f64::from(rng.i32(..) | 1)).collect();
    let (mut basis, mut diagonal, mut squares) = (Vec::<Vec<f64>>::new(), Vec::new(), Vec::new());
    let mut noise = 0.0;
    while basis.len() < n.min(LANCZOS_STEPS) {
        let square = dot(&next, &next);
        if square <= noise {
            break;
        }
        squares.push(if basis.is_empty() { 0.0 } else { square });
        let mut vector: Vec<f64> = next.iter().map(|x| x / square.sqrt()).collect();
        basis.push(vector.clone());
        for (i, row) in rows.clone().rev() {
            vector[i] /= row[i];
            let value = vector[i];
            add_multiple(&mut vector[..i], -value, row);
        }
        for (next, row) in next.iter_mut().zip(matrix.entries.chunks_exact(n)) {
            *next = dot(row, &vector);
        }
        for (i, row) in rows.clone() {
            next[i] = (next[i] - dot(&next[..i], row)) / row[i];
        }
        noise = BREAKDOWN * dot(&next, &next);
        diagonal.push(dot(&next, &basis[basis.len() - 1]));
        for earlier in basis.iter().rev() {
            let overlap = dot(&next, earlier);
            add_multiple(&mut next, -overlap, earlier);
        }
    }
    (diagonal, squares)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn least_eigenvalues_of_a_path_are_found_with_and_without_a_factor() {
        for size in [1, 2, 9, 30] {
            let path = Dense::symmetric(size, |i, j| f64::from(i == j + 1));
            let least = -2.0 * (std::f64::consts::PI / (size + 1) as f64).cos();
            assert!((path.least_eigenvalue(None) - least).abs() < 1e-9);
            let factor = Dense::scalar(size, 3.0).plus(1.0, &path).cholesky().unwrap();
            assert!((path.least_eigenvalue(Some(&factor)) - least / (3.0 + least)).abs() < 1e-9);
        }
    }
}
