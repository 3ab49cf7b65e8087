//! Residues modulo a prime below 2^46, as the kernels read them.
//!
//! Products are Montgomery products with R = 2^52: multiplying by `x R` multiplies by `x`.
//! Residues in strips stay below twice the prime, and scalar factors below the prime.

use bytemuck::{Pod, Zeroable};

use super::{LIMB_BITS, LIMB_MASK};

/// The residues in a strip.
pub(crate) const STRIP: usize = 32;
pub(super) const PRIME_BITS: u32 = 46;
/// With one more, this many products of a factor and a residue sum to less than `prime * R`.
pub(super) const BATCH: usize = 31;

/// An integer r below R, stored as the double `2^26 + r / 2^26`.
///
/// The low 52 bits are r itself, so integer and floating-point multipliers both read it cheaply.
#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
#[repr(transparent)]
pub(crate) struct Residue(u64);

impl Residue {
    /// The square root of R, and the double that stands for zero.
    pub(super) const BIAS: f64 = (1 << (LIMB_BITS / 2)) as f64;

    #[inline(always)]
    pub fn new(value: u64) -> Self {
        Self(value | Self::BIAS.to_bits())
    }

    #[inline(always)]
    pub fn get(self) -> u64 {
        self.0 & LIMB_MASK as u64
    }
}

impl Default for Residue {
    #[inline(always)]
    fn default() -> Self {
        Self::new(0)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Pod, Zeroable)]
#[repr(C, align(64))]
pub(crate) struct Strip(pub [Residue; STRIP]);

/// The constants of Montgomery's reduction for one prime.
#[derive(Clone, Debug)]
pub(super) struct Montgomery {
    pub prime: u64,
    /// R modulo the prime.
    pub one: Residue,
    /// The prime's inverse modulo R, in `[-R/2, R/2)`.
    pub inverse: i64,
}

impl Montgomery {
    pub fn new(prime: u64) -> Self {
        // An odd number is its own inverse modulo 8, and each of Newton's steps doubles the bits.
        let mut inverse = prime;
        while prime.wrapping_mul(inverse) != 1 {
            inverse = inverse.wrapping_mul(2u64.wrapping_sub(prime.wrapping_mul(inverse)));
        }
        let spare_bits = 64 - LIMB_BITS;
        let inverse = (inverse as i64) << spare_bits >> spare_bits;
        Self { prime, one: Residue::new((1 << LIMB_BITS) % prime), inverse }
    }

    /// The one residue of `value / R` that is above `value / R` by at most the prime.
    #[inline(always)]
    pub fn reduce(&self, value: u128) -> u64 {
        let multiple = (value as i64).wrapping_mul(self.inverse) & LIMB_MASK;
        let high = (u128::from(multiple as u64) * u128::from(self.prime)) >> LIMB_BITS;
        (value >> LIMB_BITS) as u64 + self.prime - high as u64
    }
}
