//! The part of a symmetric matrix that its few large eigenvalues make up.

use super::Dense;
use super::factor::in_runs;
use crate::linalg::doubles::{Doubles, dot};
use crate::linalg::words::LANES;

/// Steps of the power method for each column. Too few only leave more to the next column.
const POWER_STEPS: usize = 16;

impl Dense {
    /// The columns of an `L` for which `self - L Lᵀ` seems to have no eigenvalue above `least`.
    ///
    /// This is Cholesky's method, with a dominant eigenvector in the place of each unit vector.
    pub fn dominant_columns(&self, least: f64) -> Vec<Vec<f64>> {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut columns: Vec<Vec<Doubles>> = Vec::new();
        while columns.len() < self.size {
            let start: Vec<_> = (0..self.size).map(|_| f64::from(rng.i32(..) | 1)).collect();
            let (mut vector, mut image) = (Vec::new(), in_runs(&start));
            for _ in 0..POWER_STEPS {
                vector = divided(&image, dot(&image, &image).sqrt());
                image = self.remainder_times(&columns, &vector);
            }
            let eigenvalue = dot(&vector, &image);
            if eigenvalue.is_nan() || eigenvalue <= least {
                break;
            }
            columns.push(divided(&image, eigenvalue.sqrt()));
        }
        let entries =
            |runs: &Vec<Doubles>| (0..self.size).map(|i| runs[i / LANES].0[i % LANES]).collect();
        columns.iter().map(entries).collect()
    }

    /// `(self - L Lᵀ) vector`, for the `L` with these columns.
    fn remainder_times(&self, columns: &[Vec<Doubles>], vector: &[Doubles]) -> Vec<Doubles> {
        let mut product = vector.to_vec();
        self.times(vector, &mut product);
        for column in columns {
            let overlap = dot(column, vector);
            for (product, column) in product.iter_mut().zip(column) {
                product.add_multiple(-overlap, column);
            }
        }
        product
    }
}

fn divided(vector: &[Doubles], divisor: f64) -> Vec<Doubles> {
    let mut quotient = vector.to_vec();
    for run in &mut quotient {
        run.update(|x| x / divisor);
    }
    quotient
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_planted_part_of_low_rank_is_found_beside_noise_of_either_sign() {
        let mut rng = fastrand::Rng::with_seed(7);
        for (size, rank) in [(1, 0), (1, 1), (5, 2), (17, 0), (40, 3), (33, 7)] {
            let mut column = || (0..size).map(|_| 1.0 + 4.0 * rng.f64()).collect::<Vec<_>>();
            let planted: Vec<_> = (0..rank).map(|_| column()).collect();
            let product = |columns: &[Vec<f64>], i: usize, j: usize| -> f64 {
                columns.iter().map(|column| column[i] * column[j]).sum()
            };
            let noise = |i: usize, j: usize| if i == j { [1e-6, -1e-6][i % 2] } else { 0.0 };
            let matrix = Dense::symmetric(size, |i, j| product(&planted, i, j) + noise(i, j));
            let found = matrix.dominant_columns(1e-3);
            assert_eq!(found.len(), rank);
            for (i, j) in crate::linalg::triangle(size) {
                assert!((product(&found, i, j) - product(&planted, i, j)).abs() < 1e-4);
            }
        }
    }
}
