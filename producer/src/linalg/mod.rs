//! Multi-precision matrix arithmetic on 52-bit limbs, and arithmetic modulo word-size primes.
//!
//! Every operation is defined on integers, so its result is the same on any processor and with
//! any number of threads. The inner loops are in `kernel`, whose back end is chosen at run time.

#[allow(unsafe_code)]
mod benchmark;
mod cholesky;
mod dense;
mod doubles;
mod dyadic;
mod kernel;
mod ldl;
mod matrix;
mod modular;
mod product;
mod residue;
mod slack;
mod strip;
mod substitution;
mod symmetric;
#[cfg(test)]
mod tests;
mod words;

pub(crate) use benchmark::compare_with_flint;
pub(crate) use cholesky::Cholesky;
pub(crate) use dense::{Dense, DenseFactor};
pub(crate) use doubles::Doubles;
pub(crate) use dyadic::{Dyadic, exponent_of, to_double};
pub(crate) use kernel::{Kernel, add_products, vectorised};
pub(crate) use ldl::Ldl;
pub(crate) use matrix::Matrix;
pub(crate) use modular::Modulus;
pub(crate) use product::Triangle;
pub(crate) use slack::slack_exponents;
pub(crate) use strip::{Residue, STRIP, Strip};
pub(crate) use substitution::LinearSystem;
pub(crate) use symmetric::{Symmetric, triangle, triangle_index};
pub(crate) use words::LANES;

/// The bits in a limb, which is what one IFMA multiplier takes.
pub(crate) const LIMB_BITS: i64 = 52;
const LIMB_MASK: i64 = (1 << LIMB_BITS) - 1;

/// The number of limbs that hold this many bits.
pub(crate) fn limbs_for(bits: i64) -> usize {
    (bits.max(1) as usize).div_ceil(LIMB_BITS as usize)
}
