//! The inner loops in plain Rust. They define the results that the vector versions must give.

use super::modular::{Modulus, STRIP, Strip};
use super::words::{LANES, Lanes, Rows};
use super::{LIMB_BITS, LIMB_MASK};

/// Adds the products of lane `lane` of `a` with all lanes of `b`, over `count` rows, to the words.
/// Limb products below the last word are dropped, and those that straddle it lose their low half.
pub(super) fn multiply_limbs(
    a: Rows<'_>,
    lane: usize,
    b: Rows<'_>,
    count: usize,
    words: &mut [Lanes],
) {
    const GROUP: usize = 4;
    let last = words.len() - 2;
    for diagonal in 0..=last {
        for first in (0..LANES).step_by(GROUP) {
            let mut sums = [0u128; GROUP];
            for i in (diagonal + 1).saturating_sub(b.limbs)..a.limbs.min(diagonal + 1) {
                let pairs = a.limb(i, count).iter().zip(b.limb(diagonal - i, count));
                let dropped = if diagonal == last { LIMB_MASK as u128 } else { 0 };
                for (x, y) in pairs {
                    for (sum, y) in sums.iter_mut().zip(&y.0[first..first + GROUP]) {
                        *sum += (u128::from(x.0[lane] as u64) * u128::from(*y as u64)) & !dropped;
                    }
                }
            }
            for (lane, sum) in (first..).zip(sums) {
                words[diagonal + 1].0[lane] += (sum >> LIMB_BITS) as i64;
                if diagonal < last {
                    words[diagonal + 2].0[lane] += sum as i64 & LIMB_MASK;
                }
            }
        }
    }
}

pub(super) fn sum(rows: &[Lanes]) -> Lanes {
    let mut sum = Lanes::default();
    rows.iter().for_each(|row| sum.update(row, |sum, value| sum + value));
    sum
}

/// The sum of scalars times strips, with a Montgomery reduction after every `batch` terms.
pub(super) fn combine<'a>(
    modulus: &Modulus,
    batch: usize,
    terms: impl Iterator<Item = (u64, &'a Strip)>,
) -> Strip {
    let (mut sums, mut pending) = ([0u128; STRIP], 0);
    for (factor, strip) in terms {
        if pending == batch {
            sums = sums.map(|sum| u128::from(modulus.reduce(sum)) * u128::from(modulus.one));
            pending = 0;
        }
        for (sum, value) in sums.iter_mut().zip(&strip.0) {
            *sum += u128::from(factor) * u128::from(*value);
        }
        pending += 1;
    }
    Strip(sums.map(|sum| modulus.reduce(sum)))
}

/// The sum of lane-wise products, with one Montgomery reduction.
pub(super) fn dot<'a>(
    modulus: &Modulus,
    terms: impl Iterator<Item = (&'a Strip, &'a Strip)>,
) -> Strip {
    let mut sums = [0u128; STRIP];
    for (left, right) in terms {
        for (sum, (x, y)) in sums.iter_mut().zip(left.0.iter().zip(&right.0)) {
            *sum += u128::from(*x) * u128::from(*y);
        }
    }
    Strip(sums.map(|sum| modulus.reduce(sum)))
}
