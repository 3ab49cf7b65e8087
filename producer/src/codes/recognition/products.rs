//! The inner products of all pairs in double precision, sorted so that clusters show.

use rug::Float;

use super::WIDEST_CLUSTER;
use crate::input::points::vectors::{dot, doubles, wide_dot};

/// How many explanations of the noise are tried.
const NOISE_LEVELS: usize = 3;
/// A gap below the contacts counts if it is this many times their spread.
const CLEAR_GAP: f64 = 3.0;

#[derive(Clone, Copy)]
pub(super) struct Pair {
    pub value: f64,
    ends: [u32; 2],
}

/// Descending, and never empty.
pub(super) struct Products(Vec<Pair>);

impl Pair {
    pub fn ends(&self) -> [usize; 2] {
        self.ends.map(|end| end as usize)
    }

    /// The same pair, with new numbers for its points, if both have one.
    pub fn renumbered(&self, numbers: &[Option<u32>]) -> Option<Self> {
        let [i, j] = self.ends();
        Some(Self { value: self.value, ends: [numbers[i]?, numbers[j]?] })
    }

    pub fn product(&self, vectors: &[Vec<Float>]) -> Float {
        let [i, j] = self.ends();
        wide_dot(&vectors[i], &vectors[j], vectors[i][0].prec())
    }
}

impl Products {
    pub fn new(vectors: &[Vec<Float>]) -> Self {
        let x = doubles(vectors);
        let mut pairs = Vec::with_capacity(x.len() * (x.len() - 1) / 2);
        for i in 0..x.len() {
            for j in 0..i {
                pairs.push(Pair { value: dot(&x[i], &x[j]), ends: [i as u32, j as u32] });
            }
        }
        pairs.sort_unstable_by(|a, b| b.value.total_cmp(&a.value));
        Self(pairs)
    }

    pub fn greatest(&self) -> f64 {
        self.0[0].value
    }

    /// The pairs that have the greatest inner product, up to this noise in either direction.
    pub fn contacts(&self, noise: f64) -> &[Pair] {
        self.near_greatest(2.0 * noise)
    }

    fn near_greatest(&self, distance: f64) -> &[Pair] {
        &self.0[..self.0.partition_point(|pair| self.greatest() - pair.value <= distance)]
    }

    /// The runs of pairs with no gap wider than this.
    pub fn clusters(&self, gap: f64) -> Vec<&[Pair]> {
        self.0.chunk_by(|a, b| a.value - b.value <= gap).collect()
    }

    /// Possible spreads of the contacts' inner products, likeliest first, and at least one.
    pub fn noise_levels(&self, floor: f64) -> Vec<f64> {
        // How far the pair of this rank lies below the greatest. Past the last is the whole range.
        let slack =
            |k: usize| self.0.get(k).map_or(2.0, |pair| self.greatest() - pair.value).max(floor);
        let ends = (0..self.near_greatest(WIDEST_CLUSTER).len())
            .filter(|&k| slack(k + 1) >= CLEAR_GAP * slack(k));
        let mut ends: Vec<_> = ends.collect();
        // A gap under one or two pairs is often chance.
        let evidence = |k: usize| k as f64 * libm::log(slack(k + 1) / slack(k));
        ends.sort_by(|&a, &b| evidence(b).total_cmp(&evidence(a)));
        let levels: Vec<_> = ends.into_iter().take(NOISE_LEVELS).map(slack).collect();
        if levels.is_empty() { vec![floor] } else { levels }
    }
}
