//! Points from which to descend, drawn from the moments that a relaxation gives.
//!
//! If the moments are those of a measure on several minimisers, random points with its mean and
//! covariance scatter over their affine hull, and descend to one of them.

use fastrand::Rng;
use sharpbound_check::exact::Monomial;

use crate::linalg::{Dense, Symmetric};

/// More starts find more minimisers, and each costs a descent.
const STARTS: usize = 24;
/// A moment past this is taken to be running off to infinity, and is ignored.
const LARGEST_MOMENT: f64 = 1e100;
/// What is first added to the covariance's diagonal to make it definite, and how that grows.
const LEAST_RIDGE: f64 = 1e-12;
const RIDGE_GROWTH: f64 = 100.0;

/// Starts around the origin, for want of moments.
pub(super) fn blind_starts(variables: usize) -> Vec<Vec<f64>> {
    scatter(vec![0.0; variables], &Dense::scalar(variables, 1.0))
}

/// `moments` has a row for each monomial of `basis`. A variable that it lacks is taken blindly.
pub(super) fn starts_from_moments(
    variables: usize,
    basis: &[Monomial],
    moments: &Symmetric,
) -> Vec<Vec<f64>> {
    let row_of = |monomial: Monomial| basis.iter().position(|other| *other == monomial);
    let variable = |k: usize| Monomial::new((0..=k).map(|i| usize::from(i == k)));
    let constant_row = row_of(Monomial::default());
    let rows: Vec<_> = (0..variables).map(|k| row_of(variable(k))).collect();
    let moment = |i: Option<usize>, j: Option<usize>| {
        let value = moments.at(i?, j?).to_f64();
        (value.abs() < LARGEST_MOMENT).then_some(value)
    };
    let mean: Vec<_> = rows.iter().map(|row| moment(*row, constant_row).unwrap_or(0.0)).collect();
    let covariance = Dense::symmetric(variables, |i, j| match moment(rows[i], rows[j]) {
        Some(second_moment) => second_moment - mean[i] * mean[j],
        None => f64::from(i == j),
    });
    scatter(mean, &covariance)
}

/// The Cholesky factor of the matrix with as little added to its diagonal as will do.
fn regular_factor(covariance: &Dense) -> Dense {
    let mut ridge = LEAST_RIDGE;
    loop {
        let shifted = Dense::scalar(covariance.size, ridge).plus(1.0, covariance);
        if let Some(factor) = shifted.cholesky() {
            return factor;
        }
        ridge *= RIDGE_GROWTH;
    }
}

/// The mean, and then random points with this covariance.
fn scatter(mean: Vec<f64>, covariance: &Dense) -> Vec<Vec<f64>> {
    let (variables, factor) = (mean.len(), regular_factor(covariance));
    let mut rng = Rng::with_seed(1);
    let mut uniform = || 2.0 * rng.f64() - 1.0;
    let mut starts = vec![mean.clone()];
    for k in 1..STARTS {
        // Three uniform terms are near enough to a normal variable, and have the variance 1.
        let noise: Vec<_> = (0..variables).map(|_| uniform() + uniform() + uniform()).collect();
        // The later points stray further, for moments that belong to no measure.
        let stray = if k < STARTS / 2 { 0.0 } else { k as f64 / STARTS as f64 };
        let mut start = mean.clone();
        for (i, coordinate) in start.iter_mut().enumerate() {
            let row = &factor.entries[i * variables..][..=i];
            *coordinate += row.iter().zip(&noise).map(|(l, z)| l * z).sum::<f64>();
            *coordinate += stray * uniform();
        }
        starts.push(start);
    }
    starts
}
