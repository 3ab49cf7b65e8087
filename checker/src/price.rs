//! The price of each kind of work, in the units of the allowance (`work.rs`).
//!
//! A price only decides when a certificate is declined, so nothing here bears on soundness.

use rug::Rational;

pub const NEW_NUMBER: usize = 16;
pub const DOT_PRODUCT_TERM: usize = 4;
/// A new term of a polynomial or entry of a matrix. It is so high that it bounds memory too.
pub const NEW_ENTRY: usize = 1024;
pub const CHANGED_ENTRY: usize = 64;
pub const BYTE_OF_TEXT: usize = 8;

/// A sum or product of two rationals, in which a greatest common divisor dominates.
pub fn arithmetic(a: &Rational, b: &Rational) -> usize {
    let [a, b] = [a, b].map(|x| x.numer().as_limbs().len() + x.denom().as_limbs().len());
    32 + 4 * (a + b) * a.min(b).isqrt()
}

pub fn monomial(variables: usize) -> usize {
    16 + 32 * variables
}

pub fn ball(coefficients: usize, bits: u32) -> usize {
    (1 + coefficients) * bits as usize
}

pub fn cholesky_row(row: usize, bits: u32) -> usize {
    let words = bits as usize / 64;
    row * row * words * words.isqrt() / 4
}

pub fn logarithm(bits: u32) -> usize {
    bits as usize * bits as usize / 256
}

pub fn walsh_hadamard(length: usize) -> usize {
    64 + 4 * length
}
