//! Division of numbers, and of polynomials in one variable.
//!
//! The two call each other, and this ends: inverting an irrational number divides only polynomials
//! with rational coefficients, and a rational is inverted directly.

use std::ops::{Div, Mul};

use super::number::{Field, Number};
use super::polynomial::{Monomial, Polynomial};

impl Polynomial {
    /// The quotient and remainder by a divisor that is not zero.
    pub(crate) fn div_rem(&self, divisor: &Self) -> (Self, Self) {
        let inverse = &Number::from(1) / &divisor.leading();
        let (mut quotient, mut remainder) = (Self::default(), self.clone());
        while !remainder.is_zero() && remainder.degree() >= divisor.degree() {
            let shift = Monomial::new([remainder.degree() - divisor.degree()]);
            let term = Self::from_iter([(shift, &remainder.leading() * &inverse)]);
            remainder = remainder - &(&term * divisor);
            quotient = quotient + &term;
        }
        (quotient, remainder)
    }
}

impl Field {
    /// The monic irreducible polynomial that has `a` as a root.
    pub(super) fn minimal_polynomial(&self) -> Polynomial {
        let stored = self.description.polynomial.iter().map(|c| Number::from(&c.0));
        Polynomial::univariate(stored.chain([1.into()]))
    }
}

impl Number {
    /// The polynomial with rational coefficients whose value at `a` is this number.
    pub(super) fn as_polynomial(&self) -> Polynomial {
        Polynomial::univariate(self.coefficients().iter().map(Self::from))
    }

    /// Euclid's algorithm against the minimal polynomial.
    fn inverse(&self) -> Self {
        let Some(field) = self.field() else {
            return self.rational().expect("it has no field").recip().into();
        };
        let a = Self::new(vec![0.into(), 1.into()], Some(field));
        // Throughout, r(a) = s * self, and previous_r(a) = previous_s * self.
        let (mut previous_r, mut previous_s) = (field.minimal_polynomial(), Self::default());
        let (mut r, mut s) = (self.as_polynomial(), Self::from(1));
        while r.degree() > 0 {
            let (quotient, next_r) = previous_r.div_rem(&r);
            let next_s = previous_s - &(&quotient.value_at(&a) * &s);
            (previous_r, previous_s) = (r, s);
            (r, s) = (next_r, next_s);
        }
        // Now r is a constant, and not zero, because the minimal polynomial is irreducible.
        &s / &r.leading()
    }
}

/// Panics on a zero divisor, as integers do.
impl Div for &Number {
    type Output = Number;
    fn div(self, other: Self) -> Number {
        self.mul(&other.inverse())
    }
}
