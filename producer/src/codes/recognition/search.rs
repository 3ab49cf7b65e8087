//! The order in which readings of the digits are tried.

use rug::Float;

use super::polish::Polisher;
use super::products::{Pair, Products};
use super::settle::{Exact, settle};
use super::{ROUNDING, WIDEST_CLUSTER};
use crate::input::points::Points;

/// Polishing aims at these precisions in turn; the second shows fields of higher degree.
const POLISH_BITS: [u32; 2] = [256, 1024];

pub(super) struct Search<'a> {
    points: &'a Points,
    products: &'a Products,
    seed: &'a Exact,
    polisher: Polisher,
}

#[derive(Clone, Copy, PartialEq)]
enum Attempt {
    /// Take the digits as they are, with clusters of this width.
    Direct(f64),
    /// Make equal the inner products in each cluster of this width: the code's symmetry.
    PolishClusters(f64),
    /// Make equal only the greatest inner products.
    PolishContacts,
}

impl<'a> Search<'a> {
    pub fn new(points: &'a Points, products: &'a Products, seed: &'a Exact) -> Self {
        Self { points, products, seed, polisher: Polisher::new() }
    }

    /// The first whole Gram matrix, or else the first cosine, with the noise that it assumed.
    pub fn run(&mut self, noises: &[f64]) -> Option<(Exact, f64)> {
        let mut cosine = None;
        for &noise in noises {
            // An optimiser leaves a soft direction with the square root of the contacts' error.
            let widths = [8.0 * noise, 8.0 * noise.sqrt()].map(|width| width.min(WIDEST_CLUSTER));
            let mut attempts = widths.map(Attempt::Direct).to_vec();
            if self.points.digits.is_some() {
                attempts.push(Attempt::PolishContacts);
                attempts.extend(widths.map(Attempt::PolishClusters));
            } else {
                attempts.truncate(1);
            }
            attempts.dedup();
            for exact in attempts.into_iter().filter_map(|attempt| self.attempt(attempt, noise)) {
                if exact.gram.is_some() {
                    return Some((exact, noise));
                }
                cosine.get_or_insert((exact, noise));
            }
        }
        cosine
    }

    fn attempt(&mut self, attempt: Attempt, noise: f64) -> Option<Exact> {
        match attempt {
            Attempt::Direct(width) => {
                let Points { vectors, digits, length_error } = self.points;
                let printed = match digits {
                    Some(digits) => Float::with_val(53, Float::i_pow_u(10, *digits)).recip(),
                    None => Float::with_val(53, 1) >> (vectors[0][0].prec() - 32),
                };
                let error = printed.max(&Float::with_val(53, length_error.unwrap_or(0.0)));
                settle(vectors, &self.products.clusters(width), error * 2u32, self.seed)
            }
            Attempt::PolishClusters(width) => self.polished(&self.products.clusters(width), noise),
            Attempt::PolishContacts => {
                self.polished(&[self.products.near_greatest(2.0 * noise)], noise)
            }
        }
    }

    fn polished(&mut self, clusters: &[&[Pair]], noise: f64) -> Option<Exact> {
        // What the equations leave free must not pass for exact just because its decimal ends.
        let (mut random, wide) = (fastrand::Rng::with_seed(0), POLISH_BITS[1] + 64);
        let mut shaken = |x: &Float| {
            Float::with_val(wide, x) + Float::with_val(wide, random.f64() * noise / 64.0).sin()
        };
        let given = self.points.vectors.iter();
        let mut vectors: Vec<Vec<_>> = given.map(|x| x.iter().map(&mut shaken).collect()).collect();
        let mut found: Option<Exact> = None;
        for bits in POLISH_BITS {
            let complete = found.as_ref().is_some_and(|exact| exact.gram.is_some());
            if complete || !self.polisher.polish(&mut vectors, clusters, bits) {
                break;
            }
            let products = Products::new(&vectors);
            let polished = products.clusters(1e4 * ROUNDING);
            let moved = (products.greatest() - self.products.greatest()).abs();
            if moved > 4.0 * noise || polished[0].len() < clusters[0].len() {
                break;
            }
            let error = Float::with_val(53, 1) >> (bits - 32);
            found = settle(&vectors, &polished, error, self.seed).or(found).or_else(|| {
                // If the contacts can flex, an optimal cosine still moves only to second order.
                let error = Float::with_val(53, noise).square() * 16u32;
                settle(&vectors, &polished, error, self.seed)
            });
        }
        found
    }
}
