//! Sparse polynomials in any number of variables.

use std::collections::BTreeMap;
use std::ops::{Add, Mul, Sub};

use crate::prelude::*;

/// A product of powers of variables, ordered lexicographically by its exponents.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Monomial(Vec<usize>);

impl Monomial {
    /// The monomial with these exponents on the first variables.
    pub fn new(exponents: impl IntoIterator<Item = usize>) -> Self {
        let mut exponents: Vec<_> = exponents.into_iter().collect();
        spend(16 + 32 * exponents.len());
        while exponents.pop_if(|last| *last == 0).is_some() {}
        Self(exponents)
    }

    /// The exponents up to the last that is not zero.
    pub fn exponents(&self) -> &[usize] {
        &self.0
    }

    /// The exponent of one variable.
    pub fn exponent(&self, variable: usize) -> usize {
        self.0.get(variable).copied().unwrap_or(0)
    }
}

impl Mul for &Monomial {
    type Output = Monomial;
    fn mul(self, other: Self) -> Monomial {
        let variables = 0..self.0.len().max(other.0.len());
        Monomial::new(variables.map(|i| self.exponent(i).add(other.exponent(i))))
    }
}

/// A polynomial. No stored coefficient is zero, so equal polynomials compare equal.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Polynomial(BTreeMap<Monomial, Number>);

impl Polynomial {
    /// The polynomial in the first variable with these coefficients, constant first.
    pub fn univariate(coefficients: impl IntoIterator<Item = Number>) -> Self {
        (0..).map(|power| Monomial::new([power])).zip(coefficients).collect()
    }

    /// A constant.
    pub fn constant(value: impl Into<Number>) -> Self {
        Self::univariate([value.into()])
    }

    /// The variable with this index, counted from 0.
    pub fn variable(index: usize) -> Self {
        Self::from_iter([(Monomial::new((0..=index).map(|i| usize::from(i == index))), 1.into())])
    }

    /// The non-zero terms, in ascending order.
    pub fn terms(&self) -> &BTreeMap<Monomial, Number> {
        &self.0
    }

    /// Whether every coefficient is zero.
    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    /// The total degree, taken as 0 for the zero polynomial.
    pub fn degree(&self) -> usize {
        self.0.keys().map(|monomial| monomial.0.iter().sum()).max().unwrap_or(0)
    }

    /// The coefficient of the greatest monomial.
    pub fn leading(&self) -> Number {
        self.0.values().next_back().cloned().unwrap_or_default()
    }

    /// The value at a point, which must have a coordinate for every variable that occurs.
    pub fn evaluate(&self, point: &[Number]) -> Number {
        let mut powers = vec![vec![Number::from(1)]; point.len()];
        let value = |(monomial, coefficient): (&Monomial, &Number)| {
            let mut value = coefficient.clone();
            for (variable, &exponent) in monomial.0.iter().enumerate() {
                let known = &mut powers[variable];
                while known.len() <= exponent {
                    known.push(&known[known.len() - 1] * &point[variable]);
                }
                value = &value * &known[exponent];
            }
            value
        };
        self.0.iter().map(value).sum()
    }

    fn plus(mut self, terms: impl IntoIterator<Item = (Monomial, Number)>) -> Self {
        for (monomial, coefficient) in terms {
            let old = self.0.remove(&monomial);
            spend(if old.is_none() { limits::STORED_ENTRY } else { 64 });
            let sum = old.unwrap_or_default() + &coefficient;
            self.0.extend((!sum.is_zero()).then_some((monomial, sum)));
        }
        self
    }
}

/// Sums the terms.
impl FromIterator<(Monomial, Number)> for Polynomial {
    fn from_iter<I: IntoIterator<Item = (Monomial, Number)>>(terms: I) -> Self {
        Self::default().plus(terms)
    }
}

impl std::iter::Sum for Polynomial {
    fn sum<I: Iterator<Item = Self>>(polynomials: I) -> Self {
        polynomials.flat_map(|polynomial| polynomial.0).collect()
    }
}

impl Add<&Polynomial> for Polynomial {
    type Output = Self;
    fn add(self, other: &Self) -> Self {
        self.plus(other.0.clone())
    }
}

impl Sub<&Polynomial> for Polynomial {
    type Output = Self;
    fn sub(self, other: &Self) -> Self {
        self.plus(other.0.iter().map(|(monomial, c)| (monomial.clone(), -c)))
    }
}

impl Mul<&Number> for &Polynomial {
    type Output = Polynomial;
    fn mul(self, factor: &Number) -> Polynomial {
        self.0.iter().map(|(monomial, c)| (monomial.clone(), c * factor)).collect()
    }
}

impl Mul for &Polynomial {
    type Output = Polynomial;
    fn mul(self, other: Self) -> Polynomial {
        self.0.iter().flat_map(|(m, a)| other.0.iter().map(move |(n, b)| (m * n, a * b))).collect()
    }
}
