//! Vectors in f64 and in wider floats. Sums run in order, so that all machines agree.

use rug::Float;

pub(crate) fn dot(left: &[f64], right: &[f64]) -> f64 {
    left.iter().zip(right).map(|(x, y)| x * y).sum()
}

pub(crate) fn add_multiple(sum: &mut [f64], factor: f64, term: &[f64]) {
    sum.iter_mut().zip(term).for_each(|(sum, term)| *sum += factor * term);
}

pub(crate) fn doubles(vectors: &[Vec<Float>]) -> Vec<Vec<f64>> {
    vectors.iter().map(|vector| vector.iter().map(Float::to_f64).collect()).collect()
}

pub(crate) fn wide_dot(left: &[Float], right: &[Float], bits: u32) -> Float {
    left.iter().zip(right).fold(Float::new(bits), |sum, (x, y)| sum + x * y)
}

/// Scales a vector that is not zero to length 1.
pub(super) fn normalise(vector: &mut [Float]) {
    let scale = wide_dot(vector, vector, vector[0].prec()).recip_sqrt();
    vector.iter_mut().for_each(|x| *x *= &scale);
}
