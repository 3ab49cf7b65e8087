//! Sums of many products of exact numbers, without a greatest common divisor at every step.

use rug::{Integer, Rational};
use sharpbound_check::exact::{Field, Number};
use sharpbound_check::format::Fraction;

use super::numbers::{common_denominator, element, scaled};

/// A number as a polynomial of any degree in its field's generator, over one denominator.
#[derive(Clone)]
pub(crate) struct Unreduced {
    numerators: Vec<Integer>,
    denominator: Integer,
    field: Option<Field>,
}

impl Default for Unreduced {
    fn default() -> Self {
        Self { numerators: Vec::new(), denominator: Integer::from(1), field: None }
    }
}

impl From<&Number> for Unreduced {
    fn from(x: &Number) -> Self {
        let denominator = common_denominator(x.coefficients());
        let numerators = scaled(x.coefficients(), &denominator);
        Self { numerators, denominator, field: x.field().cloned() }
    }
}

impl Unreduced {
    /// If so the number is zero. It may be zero otherwise too.
    pub fn is_plainly_zero(&self) -> bool {
        self.numerators.iter().all(Integer::is_zero)
    }

    pub fn add_product(&mut self, a: &Self, b: &Self) {
        if a.numerators.is_empty() || b.numerators.is_empty() {
            return;
        }
        if self.field.is_none() {
            self.field = a.field.as_ref().or(b.field.as_ref()).cloned();
        }
        let length = a.numerators.len() + b.numerators.len() - 1;
        if self.numerators.len() < length {
            self.numerators.resize(length, Integer::new());
        }
        let Some(factor) = self.admit(Integer::from(&a.denominator * &b.denominator)) else {
            for (i, x) in a.numerators.iter().enumerate() {
                self.add_shifted(i, x, b);
            }
            return;
        };
        for (i, x) in a.numerators.iter().enumerate() {
            self.add_shifted(i, &Integer::from(x * &factor), b);
        }
    }

    fn add_shifted(&mut self, shift: usize, factor: &Integer, other: &Self) {
        for (sum, x) in self.numerators[shift..].iter_mut().zip(&other.numerators) {
            *sum += factor * x;
        }
    }

    /// Makes the denominator a multiple of this one, and returns their quotient unless it is 1.
    fn admit(&mut self, denominator: Integer) -> Option<Integer> {
        if self.denominator == denominator {
            return None;
        }
        if !self.denominator.is_divisible(&denominator) {
            let common = Integer::from(self.denominator.gcd_ref(&denominator));
            let growth = Integer::from(denominator.div_exact_ref(&common));
            self.numerators.iter_mut().for_each(|x| *x *= &growth);
            self.denominator *= growth;
        }
        Some(self.denominator.div_exact_ref(&denominator).into())
    }

    pub fn reduced(&self) -> Number {
        let Some(field) = &self.field else {
            let numerator = self.numerators.first().unwrap_or(&Integer::ZERO).clone();
            return (numerator, &self.denominator).into();
        };
        let mut coefficients: Vec<_> = self.numerators.iter().map(Rational::from).collect();
        while coefficients.len() > field.degree() {
            let top = coefficients.pop().expect("the list is not empty");
            let lowest = coefficients.len() - field.degree();
            let polynomial = &field.description().polynomial;
            for (coefficient, Fraction(c)) in coefficients[lowest..].iter_mut().zip(polynomial) {
                *coefficient -= Rational::from(&top * c);
            }
        }
        coefficients.iter_mut().for_each(|coefficient| *coefficient /= &self.denominator);
        element(&coefficients, field)
    }
}
