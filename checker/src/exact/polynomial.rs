//! Sparse polynomials in any number of variables.

use std::collections::{BTreeMap, HashMap};
use std::ops::{Add, Mul, Sub};

use super::number::{Number, Sum, clear_denominators};
use crate::{price, work::spend};

/// A product of powers of variables, ordered lexicographically by its exponents.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Monomial(Vec<usize>);

impl Monomial {
    /// The monomial with these exponents on the first variables.
    pub fn new(exponents: impl IntoIterator<Item = usize>) -> Self {
        let mut exponents: Vec<_> = exponents.into_iter().collect();
        spend(price::NEW_NUMBER + price::EXPONENT * exponents.len());
        // With no trailing zero, equal monomials compare equal.
        while exponents.last() == Some(&0) {
            exponents.pop();
        }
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
        Monomial::new(variables.map(|i| self.exponent(i) + other.exponent(i)))
    }
}

/// A polynomial. No stored coefficient is zero, so equal polynomials compare equal.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Polynomial(BTreeMap<Monomial, Number>);

impl Polynomial {
    /// The polynomial in the first variable with these coefficients, constant first.
    pub fn univariate(coefficients: impl IntoIterator<Item = Number>) -> Self {
        let powers = (0..).map(|power| Monomial::new([power]));
        powers.zip(coefficients).collect()
    }

    /// A constant.
    pub fn constant(value: impl Into<Number>) -> Self {
        Self::univariate([value.into()])
    }

    /// The variable with this index, counted from 0.
    pub fn variable(index: usize) -> Self {
        let exponents = (0..=index).map(|variable| usize::from(variable == index));
        Self::from_iter([(Monomial::new(exponents), 1.into())])
    }

    /// `x - root`.
    pub(crate) fn vanishing_at(root: &Number) -> Self {
        Self::univariate([-root, 1.into()])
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
        // The powers of each coordinate, as far as they have been needed.
        let mut all_powers = vec![vec![Number::from(1)]; point.len()];
        let mut sum = Number::default();
        for (monomial, coefficient) in &self.0 {
            let mut term = coefficient.clone();
            for (variable, &exponent) in monomial.0.iter().enumerate() {
                let powers = &mut all_powers[variable];
                while powers.len() <= exponent {
                    powers.push(&powers[powers.len() - 1] * &point[variable]);
                }
                term = &term * &powers[exponent];
            }
            sum += &term;
        }
        sum
    }

    /// The value of a polynomial in one variable.
    pub(crate) fn value_at(&self, x: &Number) -> Number {
        self.evaluate(std::slice::from_ref(x))
    }

    /// The product of this many copies.
    pub(crate) fn power(&self, exponent: usize) -> Self {
        (0..exponent).fold(Self::constant(1), |product, _| &product * self)
    }

    /// The derivative of a polynomial in one variable.
    pub(super) fn derivative(&self) -> Self {
        let terms = self.0.iter().map(|(monomial, c)| (monomial.exponent(0), c));
        terms.map(|(k, c)| (Monomial::new([k.saturating_sub(1)]), c * &k.into())).collect()
    }

    /// Adds one term. Only this and the product of two polynomials store terms, and never a zero.
    pub(crate) fn add_term(&mut self, monomial: Monomial, coefficient: &Number) {
        let old = self.0.remove(&monomial);
        spend(if old.is_none() { price::NEW_ENTRY } else { price::CHANGED_ENTRY });
        let sum = old.unwrap_or_default() + coefficient;
        if !sum.is_zero() {
            self.0.insert(monomial, sum);
        }
    }

    fn plus_terms(mut self, terms: impl Iterator<Item = (Monomial, Number)>) -> Self {
        terms.for_each(|(monomial, coefficient)| self.add_term(monomial, &coefficient));
        self
    }
}

/// Sums the terms.
impl FromIterator<(Monomial, Number)> for Polynomial {
    fn from_iter<I: IntoIterator<Item = (Monomial, Number)>>(terms: I) -> Self {
        Self::default().plus_terms(terms.into_iter())
    }
}

impl std::iter::Sum for Polynomial {
    fn sum<I: Iterator<Item = Self>>(polynomials: I) -> Self {
        polynomials.fold(Self::default(), |sum, polynomial| sum + &polynomial)
    }
}

impl Add<&Polynomial> for Polynomial {
    type Output = Self;
    fn add(self, other: &Self) -> Self {
        self.plus_terms(other.0.iter().map(|(monomial, c)| (monomial.clone(), c.clone())))
    }
}

impl Sub<&Polynomial> for Polynomial {
    type Output = Self;
    fn sub(self, other: &Self) -> Self {
        self.plus_terms(other.0.iter().map(|(monomial, c)| (monomial.clone(), -c)))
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
        // Integers are fastest, so both are scaled up to them, and the product is scaled back.
        let (mut first, mut second) = (self.0.clone(), other.0.clone());
        let back = clear_denominators(first.values_mut()) * clear_denominators(second.values_mut());
        let mut sums = HashMap::new();
        for (left, a) in &first {
            for (right, b) in &second {
                sums.entry(left * right).or_insert_with(Sum::new_entry).add_product(a, b);
            }
        }
        let terms = sums.into_iter().map(|(monomial, sum)| (monomial, sum.value().scaled(&back)));
        Polynomial(terms.filter(|(_, coefficient)| !coefficient.is_zero()).collect())
    }
}
