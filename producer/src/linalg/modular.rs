//! Arithmetic modulo primes below 2^46, on strips of residues.
//!
//! Products are Montgomery products with R = 2^52: multiplying by `x R` multiplies by `x`.
//! Residues in strips stay below twice the prime, and scalar factors below the prime.

use bytemuck::{Pod, Zeroable};
use rug::Integer;

use super::{LIMB_BITS, LIMB_MASK, PATH, Path};

/// The residues in a strip.
pub(crate) const STRIP: usize = 32;
const PRIME_BITS: u32 = 46;

#[derive(Clone, Copy, Debug, Default, PartialEq, Pod, Zeroable)]
#[repr(C, align(64))]
pub(crate) struct Strip(pub [u64; STRIP]);

#[derive(Clone, Debug)]
pub(crate) struct Modulus {
    pub prime: u64,
    /// R modulo the prime.
    pub one: u64,
    /// The prime's inverse modulo R.
    pub(super) inverse: u64,
    pub(super) path: Path,
}

impl Modulus {
    /// The primes below 2^46, in descending order.
    pub fn primes() -> impl Iterator<Item = Self> {
        let first = (Integer::from(1) << PRIME_BITS).prev_prime();
        std::iter::successors(Some(first), |prime| Some(prime.clone().prev_prime())).map(|prime| {
            let prime = prime.to_u64_wrapping();
            let newton = |x: u64, _| x.wrapping_mul(2u64.wrapping_sub(prime.wrapping_mul(x)));
            let inverse = (0..5).fold(prime, newton) & LIMB_MASK as u64;
            Self { prime, one: (1 << LIMB_BITS) % prime, inverse, path: *PATH }
        })
    }

    /// A residue of `value / R`, at most `value / R + prime`.
    #[inline(always)]
    pub fn reduce(&self, value: u128) -> u64 {
        let multiple = (value as u64).wrapping_mul(self.inverse) & LIMB_MASK as u64;
        let high = (u128::from(multiple) * u128::from(self.prime)) >> LIMB_BITS;
        (value >> LIMB_BITS) as u64 + self.prime - high as u64
    }

    /// Takes a residue below twice the prime to the least one.
    #[inline(always)]
    pub fn least(&self, residue: u64) -> u64 {
        residue.min(residue.wrapping_sub(self.prime))
    }

    /// The least residue of `a b`, without a Montgomery factor.
    pub fn times(&self, a: u64, b: u64) -> u64 {
        (u128::from(a) * u128::from(b) % u128::from(self.prime)) as u64
    }

    pub fn power(&self, base: u64, exponent: u64) -> u64 {
        (0..64 - exponent.leading_zeros()).rev().fold(1, |result, bit| {
            let square = self.times(result, result);
            if exponent >> bit & 1 == 1 { self.times(square, base) } else { square }
        })
    }

    pub fn invert(&self, residue: u64) -> u64 {
        self.power(residue, self.prime - 2)
    }

    /// The least residues of `factor * value`.
    pub fn residues(&self, values: &[Integer], factor: u64) -> Vec<u64> {
        let length = values.iter().map(|value| value.as_limbs().len()).max().unwrap_or(0);
        // Each weight carries R twice, for the two reductions below.
        let first = self.times(factor, self.times(self.one, self.one));
        let word = self.power(2, u64::from(gmp_mpfr_sys::gmp::LIMB_BITS.unsigned_abs()));
        let weights = std::iter::successors(Some(first), |weight| Some(self.times(*weight, word)));
        let weights: Vec<_> = weights.take(length).collect();
        let residue = |value: &Integer| {
            let (mut reduced, mut sum) = (0, 0);
            for (index, (digit, weight)) in value.as_limbs().iter().zip(&weights).enumerate() {
                sum += u128::from(*digit) * u128::from(*weight);
                if index % 32 == 31 {
                    (reduced, sum) = (reduced + u128::from(self.reduce(sum)), 0);
                }
            }
            let residue = self.least(self.reduce(reduced + u128::from(self.reduce(sum))));
            if value.is_negative() { self.least(self.prime - residue) } else { residue }
        };
        values.iter().map(residue).collect()
    }
}
