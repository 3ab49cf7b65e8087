//! Products of 52-bit limbs on doubles.
//!
//! Differences of limbs are doubles too, so Karatsuba's identity halves the products of two limbs:
//! `x_i y_j + x_j y_i = x_i y_i + x_j y_j + (x_i - x_j) (y_j - y_i)`.

use std::ops::Range;

use bytemuck::Zeroable;

use super::limb_sums::{Converted, Difference, HighHalves, Sum, Whole};
use crate::linalg::words::{LANES, Lanes, Rows, limbs_on_diagonal};

/// The rows that are converted at a time. More would leave the first-level cache.
const CHUNK: usize = 64;
/// From this many whole diagonals on, Karatsuba's identity saves products.
const KARATSUBA_DIAGONALS: usize = 3;

#[cfg_attr(target_arch = "x86_64", target_feature(enable = "avx2,fma"))]
pub(super) unsafe fn multiply(
    a: Rows<'_>,
    lanes: Range<usize>,
    b: Rows<'_>,
    count: usize,
    words: &mut [Lanes],
) {
    if lanes.len() == 1 {
        multiply_by(OneLane(lanes.start), a, b, count, words);
    } else {
        let rows = vec![Zeroable::zeroed(); CHUNK.min(count)];
        multiply_by(ManyLanes { lanes, rows }, a, b, count, words);
    }
}

#[inline(always)]
fn multiply_by<const N: usize>(
    mut multiplier: impl Multiplier<N>,
    a: Rows<'_>,
    b: Rows<'_>,
    count: usize,
    words: &mut [Lanes],
) {
    let length = words.len() / multiplier.lanes();
    let last = length - 2;
    let karatsuba = last >= KARATSUBA_DIAGONALS && a.limbs.min(b.limbs) >= last;
    let limb = |rows, i| Factors { plus: Rows::limb(rows, i, count), minus: None };
    let difference =
        |rows, i, j| Factors { minus: Some(Rows::limb(rows, j, count)), ..limb(rows, i) };

    // With the identity, each diagonal starts from the sum of `x_i y_i` for all i up to it.
    let mut start = [Whole::ZERO; N];
    for diagonal in 0..last {
        if karatsuba {
            multiplier.add(&mut start, limb(a, diagonal), limb(b, diagonal));
        }
        let mut sums = start;
        if karatsuba {
            for i in 0..diagonal.div_ceil(2) {
                let j = diagonal - i;
                multiplier.add(&mut sums, difference(a, i, j), difference(b, j, i));
            }
        } else {
            for i in limbs_on_diagonal(a, b, diagonal) {
                multiplier.add(&mut sums, limb(a, i), limb(b, diagonal - i));
            }
        }
        for (sum, words) in sums.iter().zip(words.chunks_exact_mut(length)) {
            let (high, low) = sum.split();
            words[diagonal + 1].update(&high, |word, high| word + high);
            words[diagonal + 2].update(&low, |word, low| word + low);
        }
    }

    let mut sums = [HighHalves::ZERO; N];
    for i in limbs_on_diagonal(a, b, last) {
        multiplier.add(&mut sums, limb(a, i), limb(b, last - i));
    }
    for (sum, words) in sums.iter().zip(words.chunks_exact_mut(length)) {
        words[last + 1].update(&sum.total(), |word, high| word + high);
    }
}

/// One limb of some rows, less another limb if there is one.
#[derive(Clone, Copy)]
struct Factors<'a> {
    plus: &'a [Lanes],
    minus: Option<&'a [Lanes]>,
}

impl<'a> Factors<'a> {
    #[inline(always)]
    fn row(self, k: usize) -> Difference<'a> {
        let minus = match self.minus {
            Some(minus) => &minus[k],
            None => &Lanes([0; LANES]),
        };
        Difference { plus: &self.plus[k], minus }
    }
}

/// A way to multiply up to `N` lanes of the left operand.
trait Multiplier<const N: usize> {
    fn lanes(&self) -> usize;

    /// Adds to each lane's sum its products with all lanes of `y`.
    fn add(&mut self, sums: &mut [impl Sum; N], x: Factors<'_>, y: Factors<'_>);
}

/// Converts each row as it goes.
struct OneLane(usize);

impl Multiplier<1> for OneLane {
    #[inline(always)]
    fn lanes(&self) -> usize {
        1
    }

    #[inline(always)]
    fn add(&mut self, [stored]: &mut [impl Sum; 1], x: Factors<'_>, y: Factors<'_>) {
        let mut sum = *stored;
        for k in 0..x.plus.len() {
            sum.add(&x.row(k), self.0 % LANES, &y.row(k));
        }
        *stored = sum;
    }
}

/// Converts the rows of both operands once for all lanes.
struct ManyLanes {
    lanes: Range<usize>,
    rows: Vec<[Converted; 2]>,
}

impl Multiplier<LANES> for ManyLanes {
    #[inline(always)]
    fn lanes(&self) -> usize {
        self.lanes.len()
    }

    #[inline(always)]
    fn add(&mut self, sums: &mut [impl Sum; LANES], x: Factors<'_>, y: Factors<'_>) {
        let count = x.plus.len();
        for first in (0..count).step_by(CHUNK) {
            let rows = &mut self.rows[..CHUNK.min(count - first)];
            for (k, [left, right]) in (first..).zip(&mut *rows) {
                left.set(x.row(k).plus, x.row(k).minus);
                right.set(y.row(k).plus, y.row(k).minus);
            }
            for (lane, stored) in self.lanes.clone().zip(&mut *sums) {
                let mut sum = *stored;
                for [left, right] in &*rows {
                    sum.add(left, lane % LANES, right);
                }
                *stored = sum;
            }
        }
    }
}
