//! The numbers of a real number field, with exact arithmetic and exact comparison.

use std::cmp::Ordering;
use std::ops::{Add, AddAssign, Div, Mul, Neg, Sub};

use rug::{Integer, Rational};

use crate::{flint::Ball, prelude::*};

/// A real algebraic number. The irrational operands of an operation must share one [`Field`].
#[derive(Clone, Debug, Default)]
pub struct Number {
    /// On the powers of the generator below the field's degree, with no trailing zero.
    coefficients: Vec<Rational>,
    /// `None` exactly when the number is rational.
    field: Option<Field>,
}

/// Pays for one operation on two rationals, which a greatest common divisor dominates.
fn pay(a: &Rational, b: &Rational) {
    let [a, b] = [a, b].map(|x| x.numer().as_limbs().len() + x.denom().as_limbs().len());
    spend(32 + 4 * (a + b) * a.min(b).isqrt());
}

/// Adds to `sum[index]`, which may be the place just past the end.
fn accumulate(sum: &mut Vec<Rational>, index: usize, term: &Rational) {
    pay(sum.get(index).unwrap_or(Rational::ZERO), term);
    match sum.get_mut(index) {
        Some(coefficient) => *coefficient += term,
        None => sum.push(term.clone()),
    }
}

fn product(a: &Rational, b: &Rational) -> Rational {
    pay(a, b);
    Rational::from(a * b)
}

impl Number {
    /// The value of a polynomial at the field's generator.
    pub(super) fn new(mut coefficients: Vec<Rational>, field: Option<&Field>) -> Self {
        spend(16);
        let modulus = field.map_or(&[][..], |field| &field.description().polynomial);
        while !modulus.is_empty() && coefficients.len() > modulus.len() {
            let top = -coefficients.pop().unwrap_or_default();
            for (index, Fraction(term)) in (coefficients.len() - modulus.len()..).zip(modulus) {
                accumulate(&mut coefficients, index, &product(&top, term));
            }
        }
        while coefficients.pop_if(|top| *top == 0).is_some() {}
        let field = field.filter(|_| coefficients.len() > 1).cloned();
        Self { coefficients, field }
    }

    /// The sum of the products of the pairs.
    pub(crate) fn dot<'a>(pairs: impl IntoIterator<Item = (&'a Self, &'a Self)>) -> Self {
        let (mut sum, mut field) = (Vec::new(), None);
        for (left, right) in pairs {
            spend(4);
            field = field.or(left.field()).or(right.field());
            for (i, a) in left.coefficients.iter().enumerate() {
                for (j, b) in right.coefficients.iter().enumerate() {
                    accumulate(&mut sum, i + j, &product(a, b));
                }
            }
        }
        Self::new(sum, field)
    }

    /// The coefficients on 1, a, a², ..., with no trailing zero.
    pub fn coefficients(&self) -> &[Rational] {
        &self.coefficients
    }

    /// The field, unless the number is rational.
    pub fn field(&self) -> Option<&Field> {
        self.field.as_ref()
    }

    /// The number as a rational, if it is one.
    pub fn rational(&self) -> Option<Rational> {
        self.field.is_none().then(|| self.coefficients.first().cloned().unwrap_or_default())
    }

    /// Whether the number is zero. Irreducibility makes the test exact.
    pub fn is_zero(&self) -> bool {
        self.coefficients.is_empty()
    }

    /// How the number compares with zero.
    pub fn sign(&self) -> Ordering {
        match self.rational() {
            Some(value) => value.cmp0(),
            None => (6..31).find_map(|k| self.ball(1 << k).sign()).expect("the number is not zero"),
        }
    }

    pub(crate) fn ball(&self, bits: u32) -> Ball {
        spend((1 + self.coefficients.len()) * bits as usize);
        let generator = self.field.as_ref().map_or(Ball::default(), |field| {
            let [low, high] = field.enclose(bits);
            pay(&low, &high);
            Ball::new(&low, bits).union(&Ball::new(&high, bits), bits)
        });
        let horner = |sum: Ball, c| sum.mul(&generator, bits).add(&Ball::new(c, bits), bits);
        self.coefficients.iter().rev().fold(Ball::default(), horner)
    }

    fn as_polynomial(&self) -> Polynomial {
        Polynomial::univariate(self.coefficients.iter().map(Self::from))
    }

    /// The greatest integer that is at most the number.
    pub fn floor(&self) -> Integer {
        // The guesses converge to a number that is exact or no integer, so one passes the test.
        let guesses = (6..31).filter_map(|k| {
            let near = self.field.iter().map(|field| Self::from(&field.enclose(1 << k)[0]));
            self.as_polynomial().evaluate(&near.collect::<Vec<_>>()).rational()
        });
        let mut floors = guesses.map(|guess| guess.floor().into_numer_denom().0);
        let holds = |n: &Integer| Self::from(n) <= *self && *self < Self::from(n.clone() + 1u32);
        floors.find(holds).expect("the guesses converge")
    }

    /// Euclid's algorithm against the minimal polynomial.
    fn inverse(&self) -> Self {
        let Some(field) = &self.field else {
            return self.rational().unwrap_or_default().recip().into();
        };
        // Each pair (r, s) has r(a) = s * self.
        let generator = [Self::new(vec![0.into(), 1.into()], Some(field))];
        let mut old = (field.0.minimal.clone(), Self::default());
        let mut new = (self.as_polynomial(), Self::from(1));
        while new.0.degree() > 0 {
            let (quotient, remainder) = old.0.div_rem(&new.0);
            let cofactor = old.1 - &(&quotient.evaluate(&generator) * &new.1);
            old = std::mem::replace(&mut new, (remainder, cofactor));
        }
        &new.1 / &new.0.leading()
    }
}

impl<T: Into<Rational>> From<T> for Number {
    fn from(value: T) -> Self {
        Self::new(vec![value.into()], None)
    }
}

impl AddAssign<&Number> for Number {
    fn add_assign(&mut self, other: &Self) {
        let mut sum = std::mem::take(&mut self.coefficients);
        for (index, term) in other.coefficients.iter().enumerate() {
            accumulate(&mut sum, index, term);
        }
        *self = Self::new(sum, self.field().or(other.field()));
    }
}

impl Add<&Number> for Number {
    type Output = Self;
    fn add(mut self, other: &Self) -> Self {
        self += other;
        self
    }
}

impl Neg for &Number {
    type Output = Number;
    fn neg(self) -> Number {
        Number::new(self.coefficients.iter().map(|c| -c.clone()).collect(), self.field())
    }
}

impl Sub<&Number> for Number {
    type Output = Self;
    fn sub(self, other: &Self) -> Self {
        self.add(&-other)
    }
}

impl Mul for &Number {
    type Output = Number;
    fn mul(self, other: Self) -> Number {
        Number::dot([(self, other)])
    }
}

/// Panics on a zero divisor, as integers do.
impl Div for &Number {
    type Output = Number;
    fn div(self, other: Self) -> Number {
        self.mul(&other.inverse())
    }
}

impl std::iter::Sum for Number {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::default(), |sum, term| sum + &term)
    }
}

impl PartialEq for Number {
    fn eq(&self, other: &Self) -> bool {
        self.coefficients == other.coefficients
    }
}

impl Eq for Number {}

impl PartialOrd for Number {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Number {
    fn cmp(&self, other: &Self) -> Ordering {
        (self.clone() - other).sign()
    }
}
