//! The matrix product `Aᵀ B`, which reads both operands as they are stored.

use std::ops::Range;

use rayon::prelude::*;

use super::LIMB_BITS;
use super::kernel::{Backend, Kernel, TERMS_PER_CARRY, vectorised};
use super::matrix::Matrix;
use super::residue::{self, Basis, ResiduePanel};
use super::words::{self, LANES, Lanes, Rows, carry};

/// The side of the diagonal on which a matrix has its entries.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Triangle {
    Lower,
    Upper,
}

impl Triangle {
    /// The place of entry (i, j) of a symmetric matrix that is stored on this side.
    pub fn place(self, i: usize, j: usize) -> (usize, usize) {
        if self == Self::Lower { (i.max(j), i.min(j)) } else { (i.min(j), i.max(j)) }
    }

    /// The rows in which a panel can have entries.
    pub(super) fn rows(self, panel: usize, size: usize) -> Range<usize> {
        if self == Self::Lower { panel * LANES..size } else { 0..size.min((panel + 1) * LANES) }
    }

    pub(super) fn holds(self, i: usize, j: usize) -> bool {
        self.place(i, j) == (i, j)
    }
}

/// For each of these lanes of `a`, adds its products with all lanes of `b` over `count` rows to
/// a run of `limbs + 1` words, which end carried. The error is below `2 limbs count` units.
pub(super) fn accumulate(
    a: Rows<'_>,
    lanes: Range<usize>,
    b: Rows<'_>,
    count: usize,
    words: &mut [Lanes],
) {
    let kernel = Kernel::current();
    let length = words.len() / lanes.len();
    let step = (TERMS_PER_CARRY / (length - 1)).max(1);
    for first in (0..count).step_by(step) {
        let (a, b, count) = (a.starting_at(first), b.starting_at(first), step.min(count - first));
        kernel.multiply_limbs(a, lanes.clone(), b, count, words);
        vectorised(
            #[inline(always)]
            || remove_offsets(a, lanes.clone(), b, count, words),
        );
    }
}

/// The limbs hold x + 1/2 and y + 1/2, and `x y` is their product less half their sum plus 1/4.
#[inline(always)]
fn remove_offsets(
    a: Rows<'_>,
    lanes: Range<usize>,
    b: Rows<'_>,
    count: usize,
    words: &mut [Lanes],
) {
    let length = words.len() / lanes.len();
    for limb in 0..length - 1 {
        let (sums_a, sums_b) = (sum_of_limb(a, limb, count), sum_of_limb(b, limb, count));
        let quarters = if limb == 0 { (count as i64) << (LIMB_BITS - 2) } else { 0 };
        for (lane, words) in lanes.clone().zip(words.chunks_exact_mut(length)) {
            let from_a = sums_a.0[lane];
            words[limb + 1]
                .update(&sums_b, |word, from_b| word + quarters - ((from_a + from_b) >> 1));
            if let Some(next) = words.get_mut(limb + 2) {
                next.update(&sums_b, |word, from_b| {
                    word - (((from_a + from_b) & 1) << (LIMB_BITS - 1))
                });
            }
        }
    }
    for words in words.chunks_exact_mut(length) {
        carry(words);
    }
}

#[inline(always)]
fn sum_of_limb(rows: Rows<'_>, limb: usize, count: usize) -> Lanes {
    if limb < rows.limbs { words::sum(rows.limb(limb, count)) } else { Lanes::default() }
}

/// The least range that holds all of these.
fn hull(ranges: impl Iterator<Item = Range<usize>>) -> Range<usize> {
    let ranges = ranges.filter(|range| !range.is_empty());
    ranges.reduce(|a, b| a.start.min(b.start)..a.end.max(b.end)).unwrap_or(0..0)
}

impl Matrix {
    /// `selfᵀ other`, summed for each pair of panels over the rows that `rows` gives.
    fn product_over(
        &self,
        other: &Self,
        limbs: usize,
        rows: impl Fn(usize, usize) -> Range<usize> + Sync,
    ) -> Self {
        assert_eq!(self.rows, other.rows);
        let usual_rows = || {
            let pairs =
                (0..self.panels.len()).flat_map(|i| (0..other.panels.len()).map(move |j| (i, j)));
            let lengths: Vec<_> = pairs.map(|(i, j)| rows(i, j).len()).filter(|n| *n > 0).collect();
            lengths.iter().sum::<usize>() / lengths.len().max(1)
        };
        let shortest = self.limbs.min(other.limbs).min(limbs);
        // No sum is longer than the matrix, so most products need not count.
        let words = if residue::pays(self.rows, shortest) && residue::pays(usual_rows(), shortest) {
            self.words_by_residues(other, limbs, rows)
        } else {
            self.words_by_limbs(other, limbs, rows)
        };
        let exponent = self.exponent + other.exponent;
        Self::from_words((self.columns, other.columns), limbs, exponent, words)
    }

    fn words_by_limbs(
        &self,
        other: &Self,
        limbs: usize,
        rows: impl Fn(usize, usize) -> Range<usize> + Sync,
    ) -> Vec<Vec<Lanes>> {
        let panel = |j: usize| {
            let mut words = vec![Lanes::default(); self.columns * (limbs + 1)];
            for (i, tile) in words.chunks_mut(LANES * (limbs + 1)).enumerate() {
                let rows = rows(i, j);
                let (a, b) =
                    (self.panel(i).starting_at(rows.start), other.panel(j).starting_at(rows.start));
                accumulate(a, 0..tile.len() / (limbs + 1), b, rows.len(), tile);
            }
            words
        };
        (0..other.panels.len()).into_par_iter().with_max_len(1).map(panel).collect()
    }

    fn words_by_residues(
        &self,
        other: &Self,
        limbs: usize,
        rows: impl Fn(usize, usize) -> Range<usize> + Sync,
    ) -> Vec<Vec<Lanes>> {
        let basis = Basis::for_product(self.limbs, other.limbs, limbs);
        let (lefts, rights) = (0..self.panels.len(), 0..other.panels.len());
        let mut words = vec![vec![Lanes::default(); self.columns * (limbs + 1)]; rights.len()];
        for first in (0..self.rows).step_by(residue::MOST_ROWS) {
            let rows = |i, j| {
                let all = rows(i, j);
                all.start.max(first)..all.end.min(first + residue::MOST_ROWS)
            };
            let left = lefts.clone().into_par_iter().map(|i| {
                ResiduePanel::new(&basis, self.panel(i), hull(rights.clone().map(|j| rows(i, j))))
            });
            let right = rights.clone().into_par_iter().map(|j| {
                ResiduePanel::new(&basis, other.panel(j), hull(lefts.clone().map(|i| rows(i, j))))
            });
            let (left, right): (Vec<_>, Vec<_>) = (left.collect(), right.collect());
            residue::multiply(&basis, &left, &right, rows, &mut words, |panel, i, tile| {
                let target = &mut panel[i * tile.len()..];
                vectorised(
                    #[inline(always)]
                    || words::add(target, tile, limbs),
                );
                Some(())
            });
        }
        words
    }

    /// `selfᵀ other`, to about `52 limbs - 14` bits of the product of the largest entries.
    pub fn transposed_times(&self, other: &Self, limbs: usize) -> Self {
        self.product_over(other, limbs, |_, _| 0..self.rows)
    }

    /// `selfᵀ other` on the side on which `self` is triangular; the other side is unspecified.
    pub fn half_product(&self, side: Triangle, other: &Self, limbs: usize) -> Self {
        let rows = |i, j| if side.holds(i, j) { side.rows(i, self.rows) } else { 0..0 };
        self.product_over(other, limbs, rows)
    }

    /// `selfᵀ symmetric self`, on the side on which `self` is triangular. `limbs` has the
    /// precision of the inner and of the outer product.
    pub fn congruence(&self, side: Triangle, symmetric: &Self, limbs: [usize; 2]) -> Self {
        let rows = |i, j| if side.holds(i, j) { side.rows(j, self.rows) } else { 0..0 };
        self.half_product(side, &symmetric.product_over(self, limbs[0], rows), limbs[1])
    }
}
