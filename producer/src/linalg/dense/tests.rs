use super::*;
use crate::linalg::triangle;

const SIZES: [usize; 7] = [1, 2, 9, 16, 17, 30, 75];

/// A random matrix whose diagonal dominates.
fn definite(size: usize) -> Dense {
    let seeded = |i, j| fastrand::Rng::with_seed((1000 * i + j) as u64).f64() - 0.5;
    Dense::symmetric(size, seeded).plus(1.0, &Dense::scalar(size, size as f64))
}

#[track_caller]
fn assert_close(found: &Dense, expected: impl Fn(usize, usize) -> f64) {
    for (i, j) in triangle(found.size).flat_map(|(i, j)| [(i, j), (j, i)]) {
        assert!((found.at(i, j) - expected(i, j)).abs() < 1e-10, "{i}, {j} of {}", found.size);
    }
}

#[test]
fn a_factor_and_its_inverse_lead_to_the_identity_and_back() {
    for size in SIZES {
        let (matrix, identity) = (definite(size), Dense::scalar(size, 1.0));
        let factor = matrix.clone().cholesky().unwrap();
        assert_close(&factor.upper.congruence(Triangle::Upper, &identity), |i, j| matrix.at(i, j));
        let inverse = factor.inverse();
        let found = inverse.transposed().congruence(Triangle::Upper, &matrix);
        assert_close(&found, |i, j| identity.at(i, j));
        let found = inverse.symmetric_product(Triangle::Lower, &inverse).jordan(&matrix);
        assert_close(&found, |i, j| identity.at(i, j));

        let last_column: Vec<_> = (0..size).map(|i| matrix.at(i, size - 1)).collect();
        for (i, x) in factor.backward(&factor.forward(&last_column)).into_iter().enumerate() {
            assert!((x - identity.at(i, size - 1)).abs() < 1e-12);
        }
    }
}

#[test]
fn a_matrix_that_is_not_definite_has_no_factor() {
    for size in SIZES {
        for last in [-1.0, f64::NAN, f64::INFINITY] {
            let mut matrix = definite(size);
            *matrix.at_mut(size - 1, size - 1) = last;
            assert!(matrix.cholesky().is_none());
        }
    }
}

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
