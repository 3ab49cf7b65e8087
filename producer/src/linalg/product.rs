//! The matrix product `Aᵀ B`, which reads both operands as they are stored.

use std::ops::Range;

use multiversion::multiversion;
use rayon::prelude::*;

use super::LIMB_BITS;
use super::kernel::{Backend, Kernel, TERMS_PER_CARRY};
use super::matrix::Matrix;
use super::words::{LANES, Lanes, Rows, carry};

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
    fn rows(self, panel: usize, size: usize) -> Range<usize> {
        if self == Self::Lower { panel * LANES..size } else { 0..size.min((panel + 1) * LANES) }
    }

    fn holds(self, i: usize, j: usize) -> bool {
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
        remove_offsets(kernel, a, lanes.clone(), b, count, words);
    }
}

/// The limbs hold x + 1/2 and y + 1/2, and `x y` is their product less half their sum plus 1/4.
#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn remove_offsets(
    kernel: Kernel,
    a: Rows<'_>,
    lanes: Range<usize>,
    b: Rows<'_>,
    count: usize,
    words: &mut [Lanes],
) {
    let length = words.len() / lanes.len();
    let sum = |rows: Rows<'_>, limb: usize| {
        if limb < rows.limbs { kernel.sum(rows.limb(limb, count)) } else { Lanes::default() }
    };
    for limb in 0..length - 1 {
        let (sums_a, sums_b) = (sum(a, limb), sum(b, limb));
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

impl Matrix {
    /// `selfᵀ other`, summed for each pair of panels over the rows that `rows` gives.
    fn product_over(
        &self,
        other: &Self,
        limbs: usize,
        rows: impl Fn(usize, usize) -> Range<usize> + Sync,
    ) -> Self {
        assert_eq!(self.rows, other.rows);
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
        let words = (0..other.panels.len()).into_par_iter().with_max_len(1).map(panel).collect();
        Self::from_words(
            (self.columns, other.columns),
            limbs,
            self.exponent + other.exponent,
            words,
        )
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
