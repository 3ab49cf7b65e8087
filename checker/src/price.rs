//! The prices of the common kinds of work, in the units of the allowance (`work.rs`).
//!
//! A price only decides when a certificate is declined, so nothing here bears on soundness.

use rug::Rational;

pub const NEW_NUMBER: usize = 16;
pub const TERM_OF_A_SUM: usize = 4;
pub const EXPONENT: usize = 32;
/// A new term of a polynomial or entry of a matrix. It is so high that it bounds memory too.
pub const NEW_ENTRY: usize = 1024;
pub const CHANGED_ENTRY: usize = 64;
pub const BYTE_OF_TEXT: usize = 8;

/// A product of two integers with this many machine words each.
pub fn product(a: usize, b: usize) -> usize {
    8 + 4 * (a + b) * a.min(b).isqrt()
}

/// A sum or product of two rationals, in which a greatest common divisor dominates.
pub fn arithmetic(a: &Rational, b: &Rational) -> usize {
    let [a, b] = [a, b].map(|x| x.numer().as_limbs().len() + x.denom().as_limbs().len());
    24 + product(a, b)
}
