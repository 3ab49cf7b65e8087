//! Closed intervals with outward rounding, to tell algebraic numbers apart.

use rug::float::Round::{Down, Up};
use rug::{Float, Rational};
use sharpbound_check::exact::{Field, Number};

#[derive(Clone, Debug)]
pub(super) struct Interval {
    pub low: Float,
    pub high: Float,
}

/// Precisions to try until a question is settled.
pub(super) fn doubling(first: u32) -> impl Iterator<Item = u32> {
    std::iter::successors(Some(first), |bits| bits.checked_mul(2))
}

impl Interval {
    pub fn between(low: &Rational, high: &Rational, bits: u32) -> Self {
        let low = Float::with_val_round(bits, low, Down).0;
        Self { low, high: Float::with_val_round(bits, high, Up).0 }
    }

    pub fn of_rational(x: &Rational, bits: u32) -> Self {
        Self::between(x, x, bits)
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
        let corners = |end: &Float, direction| {
            let corner = |x: &Float, y: &Float| {
                Float::with_val_round(bits, x.mul_add_ref(y, end), direction).0
            };
            [&self.low, &self.high].map(|x| [corner(x, &factor.low), corner(x, &factor.high)])
        };
        let ([[a, b], [c, d]], [[e, f], [g, h]]) =
            (corners(&term.low, Down), corners(&term.high, Up));
        Self { low: a.min(&b).min(&c).min(&d), high: e.max(&f).max(&g).max(&h) }
    }

    /// Holds the values here of the polynomial with these coefficients, constant first.
    pub fn horner(&self, coefficients: impl DoubleEndedIterator<Item = Self>, bits: u32) -> Self {
        let zero = Self::of_rational(Rational::ZERO, bits);
        coefficients.rev().fold(zero, |sum, c| sum.mul_add(self, &c, bits))
    }

    pub fn image(&self, polynomial: &[Rational], bits: u32) -> Self {
        self.horner(polynomial.iter().map(|c| Self::of_rational(c, bits)), bits)
    }

    pub fn meets(&self, other: &Self) -> bool {
        self.low <= other.high && other.low <= self.high
    }

    pub fn holds_zero(&self) -> bool {
        self.low <= 0 && self.high >= 0
    }

    pub fn middle(&self, bits: u32) -> Float {
        Float::with_val(bits, &self.low + &self.high) >> 1u32
    }
}
