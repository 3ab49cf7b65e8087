//! Proves that a code is not universally optimal, by a rival of lower logarithmic energy.

mod descent;

use fastrand::Rng;
use rayon::prelude::*;
use rug::{Complete, Integer, Rational};
use sharpbound_check::claims::{Claim, NotUniversalClaim};
use sharpbound_check::exact::Number;
use sharpbound_check::format::{Certificate, Element, Factored, Witness};

use self::descent::{descend, dot};
use crate::codes::Code;
use crate::error::{Advice, Error, Parameter, Reason, Result};

/// The greatest `points² dim`, which is what one evaluation of the energy costs.
const COST_LIMIT: u128 = 1 << 25;
/// Starts that are tried together. It is fixed, so that the thread count changes no result.
const BATCH: u32 = 4;

/// The sum of `-log|x - y|` over ordered pairs of the directions of the vectors, and its gradient.
fn log_energy(vectors: &[f64], dim: usize) -> (f64, Vec<f64>) {
    let lengths: Vec<_> = vectors.chunks(dim).map(|x| dot(x, x).sqrt()).collect();
    let units: Vec<_> = vectors.iter().enumerate().map(|(k, c)| c / lengths[k / dim]).collect();
    let (mut energy, mut gradient) = (0.0, vec![0.0; units.len()]);
    for (i, x) in units.chunks(dim).enumerate() {
        let (earlier, own) = gradient[..(i + 1) * dim].split_at_mut(i * dim);
        for (y, other) in units.chunks(dim).zip(earlier.chunks_mut(dim)) {
            let t = dot(x, y);
            energy -= libm::log(2.0 - 2.0 * t);
            let slope = 1.0 / (1.0 - t);
            for k in 0..dim {
                own[k] += slope * (y[k] - t * x[k]);
                other[k] += slope * (x[k] - t * y[k]);
            }
        }
    }
    gradient.iter_mut().enumerate().for_each(|(k, slope)| *slope /= lengths[k / dim]);
    (energy, gradient)
}

/// Random points, or for every fourth seed the code shaken, which finds a descent from a saddle.
fn start(code: &[f64], dim: usize, seed: u32) -> Vec<f64> {
    let mut rng = Rng::with_seed(seed.into());
    let mut uniform = || f64::from(rng.u32(..)) / f64::from(u32::MAX) - 0.5;
    // Three uniform terms are near enough to a normal variable, and give vectors of length 1.
    let mut noise = || (uniform() + uniform() + uniform()) * 2.0 / (dim as f64).sqrt();
    code.iter().map(|c| if seed % 4 == 3 { c + noise() / 8.0 } else { noise() }).collect()
}

/// The rational unit vector whose stereographic image is the point nearest to that of `vector`
/// among those with this denominator. The projection is from the farthest pole.
fn rational_point(vector: &[f64], denominator: i64) -> Vec<Rational> {
    let longest = (0..vector.len()).max_by(|&i, &j| vector[i].abs().total_cmp(&vector[j].abs()));
    let axis = longest.expect("the dimension is positive");
    let scale = denominator as f64 / (dot(vector, vector).sqrt() + vector[axis].abs());
    let mut image: Vec<_> = vector.iter().map(|c| (c * scale).round() as i64).collect();
    image[axis] = 0;
    let (norm, square) = (image.iter().map(|c| c * c).sum::<i64>(), denominator * denominator);
    let mut numerators: Vec<_> = image.iter().map(|c| 2 * c * denominator).collect();
    numerators[axis] = if vector[axis] < 0.0 { norm - square } else { square - norm };
    numerators.into_iter().map(|numerator| (numerator, square + norm).into()).collect()
}

/// The coarsest rounding whose energy is below the ceiling.
fn round(vectors: &[f64], dim: usize, ceiling: f64) -> Option<Vec<Vec<Rational>>> {
    let on_grid =
        |bits: u32| vectors.chunks(dim).map(|x| rational_point(x, 1i64 << bits)).collect();
    (0..30).map(on_grid).find(|points: &Vec<Vec<Rational>>| {
        let values: Vec<_> = points.iter().flatten().map(Rational::to_f64).collect();
        log_energy(&values, dim).0 < ceiling
    })
}

/// The greatest of the decimals with the fewest places in the interval, if that is not empty.
fn short_decimal(low: f64, high: f64) -> Option<Rational> {
    let (low, high) = (Rational::from_f64(low)?, Rational::from_f64(high)?);
    let scales = (0..20).map(|places| Integer::u_pow_u(10, places).complete());
    scales.map(|scale| (high.clone() * &scale).floor() / scale).find(|decimal| *decimal >= low)
}

/// The Gram matrix `B I Bᵀ` of points with rational coordinates.
fn witness(points: Vec<Vec<Rational>>, dim: usize) -> Witness {
    let stored = |value: Rational| Element::from(&Number::from(value));
    let sparse = |point: Vec<Rational>| {
        (0..).zip(point).filter(|(_, c)| *c != 0).map(|(k, c)| (k, stored(c))).collect()
    };
    let identity_row = |i: usize| (0..=i).map(|j| stored(u8::from(i == j).into())).collect();
    let x = (0..dim).map(identity_row).collect();
    Witness::Gram(Factored { b: points.into_iter().map(sparse).collect(), x })
}

/// Descends from at most this many starts. The result is the same on every machine.
pub(crate) fn prove(code: &Code, starts: u32) -> Result<Certificate> {
    let (dim, points) = (code.dim as usize, code.points);
    if u128::from(points).pow(2) * u128::from(code.dim) > COST_LIMIT {
        return Err(Error::Input(format!(
            "{points} points in R^{dim} are too many to search: points^2 * dim is past the limit \
             of {COST_LIMIT}"
        )));
    }
    let own = code.coordinates(256).flattened();
    let energy = log_energy(&own, dim).0;
    if !energy.is_finite() {
        let text = "two points of the code are too close for the search";
        return Err(Error::unproved(Reason::OutOfScope, text, []));
    }
    // Far above the rounding errors of a sum over the pairs.
    let margin = 1e-11 * (points * points) as f64;

    let mut least = f64::INFINITY;
    for first in (0..starts).step_by(BATCH as usize) {
        let seeds = (first..first.saturating_add(BATCH).min(starts)).into_par_iter();
        let search = |seed| descend(start(&own, dim, seed), |x| log_energy(x, dim));
        let found: Vec<_> = seeds.map(search).collect();
        let (value, best) = found.iter().min_by(|a, b| a.0.total_cmp(&b.0)).expect("a start");
        least = least.min(*value);
        if let Some(threshold) = short_decimal(value + 2.0 * margin, energy - margin)
            && let Some(rival) = round(best, dim, threshold.to_f64() - margin)
        {
            let claim = NotUniversalClaim {
                dim: code.dim,
                witness: code.witness.clone(),
                rival: witness(rival, dim),
                threshold: (&Number::from(threshold)).into(),
            };
            let field = code.field.description().clone();
            return Ok(Certificate { field, claim: Claim::NotUniversal(Box::new(claim)) });
        }
    }
    let text = format!(
        "no rival found: the code's logarithmic energy is {energy:.6}, and the least from {starts} \
         starts is {least:.6}"
    );
    let advice = [Advice::Raise(Parameter::Starts), Advice::Ask("try `UniversalRequest`".into())];
    Err(Error::unproved(Reason::NoRival, text, advice))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::codes::named;

    #[test]
    fn energies_of_the_graph_codes() {
        let known =
            [("hoffman-singleton", -860.29374), ("gewirtz", -1074.72787), ("m22", -2023.31987)];
        for (name, expected) in known {
            let code = named(name).unwrap();
            let energy = log_energy(&code.coordinates(128).flattened(), code.dim as usize).0;
            assert!((energy - expected).abs() < 1e-5, "{name}: {energy}");
        }
    }

    #[test]
    fn the_gradient_matches_differences() {
        let x = start(&[0.0; 15], 3, 0);
        let (energy, gradient) = log_energy(&x, 3);
        for (k, slope) in gradient.iter().enumerate() {
            let mut moved = x.clone();
            moved[k] += 1e-7;
            assert!(((log_energy(&moved, 3).0 - energy) / 1e-7 - slope).abs() < 1e-3);
        }
    }

    #[test]
    fn rounded_points_are_unit_vectors_nearby() {
        for vector in start(&[0.0; 200], 5, 1).chunks(5) {
            let point = rational_point(vector, 1 << 10);
            assert_eq!(point.iter().map(|c| c.clone().square()).sum::<Rational>(), 1);
            let values: Vec<_> = point.iter().map(Rational::to_f64).collect();
            assert!(dot(&values, vector) / dot(vector, vector).sqrt() > 1.0 - 1e-5);
        }
    }

    #[test]
    fn thresholds_are_short() {
        assert_eq!(short_decimal(-861.6, -860.3), Some((-861).into()));
        assert_eq!(short_decimal(-2023.8, -2023.32), Some((-20234, 10).into()));
        assert_eq!(short_decimal(-1.0, -2.0), None);
    }
}
