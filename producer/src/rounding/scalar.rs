//! The numbers in which the core's pivots are chosen: floats of any precision, or doubles.

use rug::Float;
use sharpbound_check::exact::Number;

use crate::algebra::to_float;
use crate::linalg::exponent_of;

pub(super) trait Scalar: Clone + Send + Sync {
    /// Doubles ignore the bits.
    fn of(x: &Number, bits: u32) -> Self;

    fn is_zero(&self) -> bool;

    /// As [`exponent_of`].
    fn exponent(&self) -> i64;

    /// The greatest exponent.
    fn largest(values: &[Self]) -> i64 {
        values.iter().map(Self::exponent).max().unwrap_or(i32::MIN.into())
    }

    fn add_product(&mut self, a: &Self, b: &Self);

    /// `-self / divisor`.
    fn minus_over(self, divisor: &Self) -> Self;

    /// `self / 2^exponent`.
    fn shifted_down(self, exponent: i64) -> Self;
}

impl Scalar for Float {
    fn of(x: &Number, bits: u32) -> Self {
        to_float(x, bits)
    }

    fn is_zero(&self) -> bool {
        Float::is_zero(self)
    }

    fn exponent(&self) -> i64 {
        exponent_of(self)
    }

    fn add_product(&mut self, a: &Self, b: &Self) {
        *self += a * b;
    }

    fn minus_over(self, divisor: &Self) -> Self {
        -self / divisor
    }

    fn shifted_down(self, exponent: i64) -> Self {
        self >> exponent as isize
    }
}

impl Scalar for f64 {
    fn of(x: &Number, _: u32) -> Self {
        to_float(x, f64::MANTISSA_DIGITS).to_f64()
    }

    fn is_zero(&self) -> bool {
        *self == 0.0
    }

    fn exponent(&self) -> i64 {
        if self.is_normal() { libm::frexp(*self).1.into() } else { i32::MIN.into() }
    }

    fn largest(values: &[Self]) -> i64 {
        values.iter().fold(0.0, |largest: f64, x| largest.max(x.abs())).exponent()
    }

    fn add_product(&mut self, a: &Self, b: &Self) {
        *self += a * b;
    }

    fn minus_over(self, divisor: &Self) -> Self {
        -self / divisor
    }

    fn shifted_down(self, exponent: i64) -> Self {
        libm::ldexp(self, -exponent as i32)
    }
}
