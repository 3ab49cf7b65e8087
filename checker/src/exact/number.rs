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
                add_at(coefficients, shift + i, &product(&minus_top, c));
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

    /// The sum of the products of the pairs, reduced once at the end.
    pub(crate) fn dot<'a>(pairs: impl IntoIterator<Item = (&'a Self, &'a Self)>) -> Self {
        let (mut sum, mut field) = (Vec::new(), None);
        for (left, right) in pairs {
            spend(price::DOT_PRODUCT_TERM);
            field = field.or(left.field()).or(right.field());
            for (i, a) in left.coefficients.iter().enumerate() {
                for (j, b) in right.coefficients.iter().enumerate() {
                    add_at(&mut sum, i + j, &product(a, b));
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

/// Adds to `sum[index]`, which may be the place just past the end.
fn add_at(sum: &mut Vec<Rational>, index: usize, term: &Rational) {
    spend(price::arithmetic(sum.get(index).unwrap_or(Rational::ZERO), term));
    if index == sum.len() {
        sum.push(term.clone());
    } else {
        sum[index] += term;
    }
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
        for (index, term) in other.coefficients.iter().enumerate() {
            add_at(&mut sum, index, term);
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
