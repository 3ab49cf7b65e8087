//! Real balls, which tell algebraic numbers apart. Every result holds the exact value.

use std::mem::MaybeUninit;

use flint3_sys as ffi;
use rug::{Float, Rational};
use sharpbound_check::exact::{Field, Number};

use super::Fmpz;

/// An initialised arb. All that are made here are finite.
pub struct Ball(ffi::arb_struct);

impl Ball {
    fn zero() -> Self {
        let mut ball = MaybeUninit::uninit();
        // SAFETY: arb_init initialises the whole value.
        unsafe {
            ffi::arb_init(ball.as_mut_ptr());
            Self(ball.assume_init())
        }
    }

    /// # Safety
    /// `source` must point to an initialised, finite ball.
    pub(super) unsafe fn copied(source: *const ffi::arb_struct) -> Self {
        let mut ball = Self::zero();
        // SAFETY: both are initialised.
        unsafe { ffi::arb_set(&mut ball.0, source) };
        ball
    }

    pub fn of_rational(x: &Rational, bits: u32) -> Self {
        let (numerator, denominator) = (Fmpz::new(x.numer()), Fmpz::new(x.denom()));
        let mut ball = Self::zero();
        // SAFETY: all are initialised, and the denominator is positive.
        unsafe { ffi::arb_fmpz_div_fmpz(&mut ball.0, &numerator.0, &denominator.0, bits.into()) };
        ball
    }

    pub fn between(low: &Rational, high: &Rational, bits: u32) -> Self {
        let (low, high) = (Self::of_rational(low, bits), Self::of_rational(high, bits));
        let mut ball = Self::zero();
        // SAFETY: all are initialised.
        unsafe { ffi::arb_union(&mut ball.0, &low.0, &high.0, bits.into()) };
        ball
    }

    pub fn of_generator(field: &Field, bits: u32) -> Self {
        let [low, high] = field.enclose(bits);
        Self::between(&low, &high, bits)
    }

    pub fn of_number(x: &Number, bits: u32) -> Self {
        match x.field() {
            Some(field) => Self::of_generator(field, bits).image(x.coefficients(), bits),
            None => Self::of_rational(x.coefficients().first().unwrap_or(Rational::ZERO), bits),
        }
    }

    /// `self * factor + term`.
    pub fn mul_add(&self, factor: &Self, term: &Self, bits: u32) -> Self {
        let mut ball = Self::zero();
        // SAFETY: all are initialised.
        unsafe { ffi::arb_fma(&mut ball.0, &self.0, &factor.0, &term.0, bits.into()) };
        ball
    }

    /// The value here of the polynomial with these coefficients, constant first.
    pub fn horner(&self, coefficients: &[Self], bits: u32) -> Self {
        let mut value = Self::zero();
        for coefficient in coefficients.iter().rev() {
            value = value.mul_add(self, coefficient, bits);
        }
        value
    }

    /// The same for rational coefficients.
    pub fn image(&self, polynomial: &[Rational], bits: u32) -> Self {
        let coefficients: Vec<_> = polynomial.iter().map(|c| Self::of_rational(c, bits)).collect();
        self.horner(&coefficients, bits)
    }

    pub fn meets(&self, other: &Self) -> bool {
        // SAFETY: both are initialised.
        unsafe { ffi::arb_overlaps(&self.0, &other.0) != 0 }
    }

    /// Whether every point of this ball is below every point of the other.
    pub fn is_below(&self, other: &Self) -> bool {
        // SAFETY: both are initialised.
        unsafe { ffi::arb_lt(&self.0, &other.0) != 0 }
    }

    pub fn holds_zero(&self) -> bool {
        self.meets(&Self::zero())
    }

    pub fn is_negative(&self) -> bool {
        self.is_below(&Self::zero())
    }

    /// The bits by which the radius is smaller than the middle, to within one.
    pub fn relative_accuracy(&self) -> i64 {
        // SAFETY: the ball is initialised.
        unsafe { ffi::arb_rel_accuracy_bits(&self.0) }
    }

    pub fn ends(&self) -> [Rational; 2] {
        let (mut low, mut high, mut exponent) = (Fmpz(0), Fmpz(0), Fmpz(0));
        // SAFETY: the ball is finite, and the outputs are initialised.
        unsafe {
            ffi::arb_get_interval_fmpz_2exp(&mut low.0, &mut high.0, &mut exponent.0, &self.0)
        };
        let exponent = exponent.get().to_i32().expect("a ball is no longer than its inputs");
        [low, high].map(|end| Rational::from(end.get()) << exponent)
    }

    pub fn middle(&self, bits: u32) -> Float {
        let [low, high] = self.ends();
        Float::with_val(bits, low + high) >> 1u32
    }
}

impl Drop for Ball {
    fn drop(&mut self) {
        // SAFETY: the ball is initialised and is not used again.
        unsafe { ffi::arb_clear(&mut self.0) }
    }
}

/// Precisions to try until a question is settled.
pub fn doubling(first: u32) -> impl Iterator<Item = u32> {
    std::iter::successors(Some(first), |bits| bits.checked_mul(2))
}
