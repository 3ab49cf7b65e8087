//! The exact cosine and Gram matrix of a code that is given in decimals.
//!
//! Nothing here is a proof: a Gram matrix counts only once the checker has verified it.

mod polish;
mod products;
mod search;
mod settle;
#[cfg(test)]
mod tests;

use rug::Float;
use sharpbound_check::exact::{Field, Number};

use crate::algebra::rationals;
use crate::input::points::Points;
use products::Products;
use search::Search;
use settle::Exact;

/// Inner products further apart than this are never taken to be equal.
const WIDEST_CLUSTER: f64 = 0.02;
/// The error of an inner product in f64.
const ROUNDING: f64 = 1e-15;

/// A symmetric matrix with few distinct entries.
#[derive(Clone, Debug)]
pub(crate) struct Gram {
    /// The distinct entries, descending from the 1 of the diagonal.
    pub values: Vec<Number>,
    /// For each entry, its index in `values`.
    pub classes: Vec<Vec<u32>>,
}

impl Gram {
    pub fn rows(&self) -> Vec<Vec<Number>> {
        let row = |row: &Vec<u32>| row.iter().map(|&k| self.values[k as usize].clone()).collect();
        self.classes.iter().map(row).collect()
    }
}

/// What the digits settle.
#[derive(Clone, Debug)]
pub(crate) struct Recognition {
    /// The greatest inner product of the points as given.
    pub measured_cos: Float,
    /// The decimal places of the inner products that seem right; `None` for exact coordinates.
    pub trusted_digits: Option<u32>,
    /// How many points touch no other at the greatest inner product. Zero if `cos` is unknown.
    pub rattlers: usize,
    /// Holds every number below.
    pub field: Field,
    /// The user's cosine, which need not be that of the points.
    pub given_cos: Option<Number>,
    /// The exact greatest inner product.
    pub cos: Option<Number>,
    /// Positive semidefinite with rank at most the dimension, by a test at high precision.
    pub gram: Option<Gram>,
}

/// Recognises as much of the code as its digits settle. A cosine from the user, with its field,
/// is taken if the points agree with it, and seeds the field in any case.
pub(crate) fn recognise_code(points: &Points, given_cos: Option<(&Field, &Number)>) -> Recognition {
    let field = given_cos.map_or_else(rationals, |(field, _)| field.clone());
    let seed =
        Exact { field, given_cos: given_cos.map(|(_, cos)| cos.clone()), cos: None, gram: None };
    let products = Products::new(&points.vectors);
    let printed = points.digits.map_or(0.0, |digits| 0.1f64.powf(digits.into()));
    let floor =
        printed.max(points.length_error.unwrap_or(0.0)).clamp(ROUNDING, WIDEST_CLUSTER / 16.0);
    let noises = if points.digits.is_some() { products.noise_levels(floor) } else { vec![floor] };
    let best = Search::new(points, &products, &seed).run(&noises);
    let (exact, noise) = best.unwrap_or((seed, noises[0]));
    let contacts = products.near_greatest(2.0 * noise);
    let mut touches = vec![exact.cos.is_none(); points.vectors.len()];
    contacts.iter().flat_map(|pair| pair.ends()).for_each(|point| touches[point] = true);
    let visible_noise = if noise > 16.0 * ROUNDING { noise } else { 0.0 };
    let right_digits = -visible_noise.max(points.length_error.unwrap_or(0.0)).log10() as u32;
    Recognition {
        measured_cos: contacts[0].product(&points.vectors),
        trusted_digits: points.digits.map(|digits| digits.min(right_digits)),
        rattlers: touches.iter().filter(|&&touches| !touches).count(),
        field: exact.field,
        given_cos: exact.given_cos,
        cos: exact.cos,
        gram: exact.gram,
    }
}
