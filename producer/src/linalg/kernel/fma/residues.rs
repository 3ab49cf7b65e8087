//! Montgomery products on doubles.
//!
//! Each residue is read divided by √R, so a sum of products is divided by R, and is below 2^46.

use bytemuck::must_cast;

use super::sums::{Sums, power_of_two, rounder};
use crate::linalg::LIMB_BITS;
use crate::linalg::strip::{BATCH, Montgomery, PRIME_BITS, Residue, Strip};

/// From here a product leaves at most 2^-7 in the low part, whose sums are therefore exact.
const START: f64 = power_of_two(PRIME_BITS as i64);
const R: f64 = power_of_two(LIMB_BITS);
/// The lanes whose sums fit in the registers together.
const GROUP: usize = 16;

type Group = [Residue; GROUP];

#[cfg_attr(target_arch = "x86_64", target_feature(enable = "avx2,fma"))]
pub(super) unsafe fn combine<'a>(
    modulus: &Montgomery,
    terms: impl Iterator<Item = (Residue, &'a Strip)> + Clone,
    out: &mut Strip,
) {
    for (index, out) in out.0.as_chunks_mut().0.iter_mut().enumerate() {
        let (mut sums, mut pending) = (Sums::new(START), 0);
        for (factor, strip) in terms.clone() {
            if pending == BATCH {
                reduce(modulus, &sums, out);
                sums = Sums::new(START);
                add_multiple(&mut sums, modulus.one, out);
                pending = 0;
            }
            add_multiple(&mut sums, factor, group(strip, index));
            pending += 1;
        }
        reduce(modulus, &sums, out);
    }
}

#[cfg_attr(target_arch = "x86_64", target_feature(enable = "avx2,fma"))]
pub(super) unsafe fn dot<'a>(
    modulus: &Montgomery,
    terms: impl Iterator<Item = (&'a Strip, &'a Strip)> + Clone,
    out: &mut Strip,
) {
    for (index, out) in out.0.as_chunks_mut().0.iter_mut().enumerate() {
        let mut sums = Sums::new(START);
        for (left, right) in terms.clone() {
            let (left, right) = (group(left, index), group(right, index));
            for lane in 0..GROUP {
                sums.add(lane, read(left[lane]), read(right[lane]));
            }
        }
        reduce(modulus, &sums, out);
    }
}

#[inline(always)]
fn group(strip: &Strip, index: usize) -> &Group {
    &strip.0.as_chunks().0[index]
}

#[inline(always)]
fn read(residue: Residue) -> f64 {
    must_cast::<_, f64>(residue) - Residue::BIAS
}

#[inline(always)]
fn add_multiple(sums: &mut Sums<GROUP>, factor: Residue, values: &Group) {
    for (lane, value) in values.iter().enumerate() {
        sums.add(lane, read(factor), read(*value));
    }
}

/// `Montgomery::reduce` in each lane.
#[inline(always)]
fn reduce(modulus: &Montgomery, sums: &Sums<GROUP>, out: &mut Group) {
    let (prime, inverse) = (modulus.prime as i64 as f64, modulus.inverse as f64);
    let offset = (R + prime - START) / Residue::BIAS;
    for (lane, out) in out.iter_mut().enumerate() {
        // The sum modulo R, and its product with the inverse modulo R, are exact fractions of R.
        let high = sums.high[lane];
        let fraction = high - high.round_ties_even() + sums.low[lane];
        let whole = fraction.mul_add(inverse, rounder(0));
        let multiple = fraction.mul_add(inverse, rounder(0) - whole);
        let multiple = multiple - multiple.floor();
        // With the low part, at most 1/4, this would be an integer. Storing it rounds it to that.
        let quotient = (-multiple).mul_add(prime, high);
        *out = must_cast(quotient.mul_add(1.0 / Residue::BIAS, offset));
    }
}
