//! The numbers of a real number field: sums, products and equality (spec/claims.md, "The field").

use std::ops::{Add, AddAssign, Mul, Neg, Sub};
use std::sync::{Arc, Mutex};

use rug::{Integer, Rational};

use crate::stored::{FieldDescription, Fraction};
use crate::{price, work::spend};

/// The field Q(a) for a real algebraic number `a`. Clones share their data.
#[derive(Clone, Debug)]
pub struct Field {
    /// `Field::new` has proved that the polynomial is irreducible, with one root in the interval.
    pub(super) description: Arc<FieldDescription>,
    /// Holds `a` and no other root, and only ever shrinks.
    pub(super) enclosure: Arc<Mutex<[Rational; 2]>>,
}

impl Field {
    /// The stored form of the field.
    pub fn description(&self) -> &FieldDescription {
        &self.description
    }

    /// The degree over Q.
    pub fn degree(&self) -> usize {
        self.description.polynomial.len()
    }

    /// Removes the powers of `a` from the degree d on, by `a^d = -(c_0 + ... + c_(d-1) a^(d-1))`.
    fn reduce(&self, coefficients: &mut Vec<Rational>) {
        while coefficients.len() > self.degree() {
            let minus_top = -coefficients.pop().expect("the list is not empty");
            let shift = coefficients.len() - self.degree();
            for (i, Fraction(c)) in self.description.polynomial.iter().enumerate() {
                add(&mut coefficients[shift + i], &product(&minus_top, c));
            }
        }
    }
}

/// A real algebraic number. The irrational operands of an operation must share one [`Field`].
#[derive(Clone, Debug, Default)]
pub struct Number {
    /// On the powers of the generator below the field's degree, with no trailing zero.
    coefficients: Vec<Rational>,
    /// `None` exactly when the number is rational.
    field: Option<Field>,
}

impl Number {
    /// The number with these coefficients on 1, a, a², .... More than one needs the field.
    pub(super) fn new(mut coefficients: Vec<Rational>, field: Option<&Field>) -> Self {
        spend(price::NEW_NUMBER);
        if let Some(field) = field {
            field.reduce(&mut coefficients);
        }
        while coefficients.last().is_some_and(Rational::is_zero) {
            coefficients.pop();
        }
        let field = if coefficients.len() > 1 { field.cloned() } else { None };
        Self { coefficients, field }
    }

    /// The product with a rational that is not zero. It is faster than `*`.
    pub(crate) fn scaled(mut self, factor: &Rational) -> Self {
        self.coefficients.iter_mut().for_each(|c| *c = product(c, factor));
        self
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
        match &self.coefficients[..] {
            [] => Some(Rational::new()),
            [constant] => Some(constant.clone()),
            _ => None,
        }
    }

    /// Whether the number is zero. Irreducibility makes the test exact.
    pub fn is_zero(&self) -> bool {
        self.coefficients.is_empty()
    }
}

/// A sum of products of numbers, which is reduced once at the end.
#[derive(Default)]
pub(crate) struct Sum {
    /// The coefficient of each power of `a`, in two parts. Products of integers go to the first,
    /// where they need no greatest common divisor, and all others to the second.
    parts: Vec<(Integer, Rational)>,
    field: Option<Field>,
}

impl Sum {
    /// Zero, paid for as an entry of a matrix or a term of a polynomial.
    pub fn new_entry() -> Self {
        spend(price::NEW_ENTRY);
        Self::default()
    }

    pub fn add_product(&mut self, left: &Number, right: &Number) {
        spend(price::TERM_OF_A_SUM);
        self.field = self.field.take().or_else(|| left.field().or(right.field()).cloned());
        for (i, a) in left.coefficients.iter().enumerate() {
            for (j, b) in right.coefficients.iter().enumerate() {
                if i + j == self.parts.len() {
                    self.parts.push(Default::default());
                }
                let (whole, rest) = &mut self.parts[i + j];
                if a.is_integer() && b.is_integer() {
                    spend(price::product(a.numer().as_limbs().len(), b.numer().as_limbs().len()));
                    *whole += a.numer() * b.numer();
                } else {
                    add(rest, &product(a, b));
                }
            }
        }
    }

    pub fn value(self) -> Number {
        let coefficients = self.parts.into_iter().map(|(whole, rest)| rest + whole);
        Number::new(coefficients.collect(), self.field.as_ref())
    }
}

/// Multiplies the numbers by a positive integer p, and returns 1/p. Any p would be right. This one
/// makes their coefficients integers, unless it would be too long to save time.
pub(crate) fn clear_denominators<'a>(numbers: impl Iterator<Item = &'a mut Number>) -> Rational {
    let coefficients: Vec<&mut Rational> = numbers.flat_map(|x| &mut x.coefficients).collect();
    let mut p = Integer::from(1);
    for coefficient in &coefficients {
        let multiple = Integer::from(p.lcm_ref(coefficient.denom()));
        if multiple.significant_bits() <= 8192 {
            p = multiple;
        }
    }
    let p = Rational::from(p);
    coefficients.into_iter().for_each(|c| *c = product(c, &p));
    p.recip()
}

fn add(sum: &mut Rational, term: &Rational) {
    spend(price::arithmetic(sum, term));
    *sum += term;
}

fn product(a: &Rational, b: &Rational) -> Rational {
    spend(price::arithmetic(a, b));
    Rational::from(a * b)
}

/// The numerators over the least common denominator, and that denominator.
pub(super) fn over_common_denominator(values: &[Rational]) -> (Vec<Integer>, Integer) {
    let common = values.iter().fold(Integer::from(1), |common, x| common.lcm(x.denom()));
    let numerators = values.iter().map(|x| common.clone() / x.denom() * x.numer()).collect();
    (numerators, common)
}

impl<T: Into<Rational>> From<T> for Number {
    fn from(value: T) -> Self {
        Self::new(vec![value.into()], None)
    }
}

impl AddAssign<&Number> for Number {
    fn add_assign(&mut self, other: &Self) {
        let mut sum = std::mem::take(&mut self.coefficients);
        sum.resize(sum.len().max(other.coefficients.len()), Rational::new());
        for (index, term) in other.coefficients.iter().enumerate() {
            add(&mut sum[index], term);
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
        let mut sum = Sum::default();
        sum.add_product(self, other);
        sum.value()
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn denominators_are_cleared_as_far_as_8192_bits_go() {
        let one_over_two_to = |bits: u32| Rational::from(1) >> bits;
        let values = [(-1, 3).into(), one_over_two_to(8191), one_over_two_to(8190)];
        let mut numbers = values.clone().map(Number::from);
        let back = clear_denominators(numbers.iter_mut());
        assert_eq!(back, one_over_two_to(8190) / 3u32);
        assert_eq!(numbers.each_ref().map(|x| x.coefficients[0].is_integer()), [true, false, true]);
        assert_eq!(numbers.map(|x| x.scaled(&back)), values.map(Number::from));
    }
}
