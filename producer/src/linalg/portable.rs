//! The inner loops in plain Rust. They define the results that the vector versions must give.

use super::modular::{Modulus, STRIP, Strip};
use super::words::{LANES, Lanes, Rows};
use super::{LIMB_BITS, LIMB_MASK};

/// The lanes whose sums fit in the registers of a processor without wide vectors.
const GROUP: usize = 4;

/// Adds the products of lane `lane` of `a` with all lanes of `b`, over `count` rows, to the words.
/// Limb products below the last word are dropped, and those that straddle it lose their low half.
pub(super) fn multiply_limbs(
    a: Rows<'_>,
    lane: usize,
    b: Rows<'_>,
    count: usize,
    words: &mut [Lanes],
) {
    let last = words.len() - 2;
    for (diagonal, group) in
        (0..=last).flat_map(|d| (0..LANES / GROUP).map(move |group| (d, group)))
    {
        let mut sums = [0; GROUP];
        for i in (diagonal + 1).saturating_sub(b.limbs)..a.limbs.min(diagonal + 1) {
            let (x, y) = (a.limb(i, count), b.limb(diagonal - i, count));
            sums = match diagonal < last {
                true => add_products::<0>(sums, x, lane, y, group),
                false => add_products::<{ LIMB_MASK as u128 }>(sums, x, lane, y, group),
            };
        }
        for (lane, sum) in (GROUP * group..).zip(sums) {
            words[diagonal + 1].0[lane] += (sum >> LIMB_BITS) as i64;
            if diagonal < last {
                words[diagonal + 2].0[lane] += sum as i64 & LIMB_MASK;
            }
        }
    }
}

/// Out of line, so that the sums stay in registers.
#[inline(never)]
fn add_products<const DROPPED: u128>(
    mut sums: [u128; GROUP],
    x: &[Lanes],
    lane: usize,
    y: &[Lanes],
    group: usize,
) -> [u128; GROUP] {
    for (x, y) in x.iter().zip(y) {
        let (x, y) =
            (x.0[lane % LANES] as u64, &y.0.as_chunks::<GROUP>().0[group % (LANES / GROUP)]);
        for k in 0..GROUP {
            sums[k] += (u128::from(x) * u128::from(y[k] as u64)) & !DROPPED;
        }
    }
    sums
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
