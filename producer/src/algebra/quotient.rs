//! Arithmetic in Q[x]/(f), free of the checker's limits, for fields on their way to a small form.

use rug::{Integer, Rational};
use sharpbound_check::exact::Field;

use super::flint;
use super::numbers::{common_denominator, integral, over, scaled};

/// The coordinates of an element on the powers of x, as many as the degree.
pub(super) type Residue = Vec<Rational>;

pub(super) struct Quotient {
    /// The coefficients of the monic f, constant first, without the leading 1.
    lower: Vec<Rational>,
}

impl Quotient {
    pub fn new(f: &[Integer]) -> Self {
        let (leading, lower) = f.split_last().expect("f is not zero");
        Self { lower: over(lower, leading) }
    }

    pub fn of_field(field: &Field) -> Self {
        Self { lower: field.description().polynomial.iter().map(|c| c.0.clone()).collect() }
    }

    pub fn degree(&self) -> usize {
        self.lower.len()
    }

    pub fn monic(&self) -> Vec<Rational> {
        [&self.lower[..], &[1.into()]].concat()
    }

    pub fn reduce(&self, mut polynomial: Vec<Rational>) -> Residue {
        while polynomial.len() > self.degree() {
            let top = polynomial.pop().unwrap_or_default();
            let start = polynomial.len() - self.degree();
            polynomial[start..]
                .iter_mut()
                .zip(&self.lower)
                .for_each(|(c, f)| *c -= top.clone() * f);
        }
        polynomial.resize(self.degree(), Rational::new());
        polynomial
    }

    pub fn product(&self, left: &[Rational], right: &[Rational]) -> Residue {
        let [p, q] = [left, right].map(common_denominator);
        let (left, right) = (scaled(left, &p), scaled(right, &q));
        let mut sum = vec![Integer::new(); left.len() + right.len()];
        for (i, x) in left.iter().enumerate() {
            sum[i..].iter_mut().zip(&right).for_each(|(c, y)| *c += x * y);
        }
        self.reduce(over(&sum, &(p * q)))
    }

    /// `first * ratio^k` for each k below the degree.
    pub fn progression(&self, first: &[Rational], ratio: &[Rational]) -> Vec<Residue> {
        let mut terms = vec![self.reduce(first.to_vec())];
        for k in 1..self.degree() {
            terms.push(self.product(&terms[k - 1], ratio));
        }
        terms
    }

    /// The matrix of multiplication by an element.
    pub fn multiples(&self, element: &[Rational]) -> Vec<Residue> {
        self.progression(element, &[0.into(), 1.into()])
    }

    /// The minimal polynomial of an element, for an irreducible f.
    pub fn minimal_polynomial(&self, element: &[Rational]) -> Vec<Integer> {
        let matrix = self.multiples(element);
        let scale = common_denominator(matrix.iter().flatten());
        let rows: Vec<_> = matrix.iter().map(|row| scaled(row, &scale)).collect();
        let mut power = Integer::from(1);
        let mut polynomial = flint::characteristic_polynomial(&rows);
        for coefficient in &mut polynomial {
            *coefficient *= &power;
            power *= &scale;
        }
        flint::squarefree_parts(&polynomial).swap_remove(0)
    }

    /// The sums of the k-th powers of the roots of f for k below `count`, by Newton's identities.
    pub fn power_sums(&self, count: usize) -> Vec<Rational> {
        let n = self.degree();
        let mut sums = vec![Rational::from(n)];
        for k in 1..count {
            let factor = |j| if j == k { k.into() } else { Rational::clone(&sums[k - j]) };
            let sum: Rational = (1..=k.min(n)).map(|j| factor(j) * &self.lower[n - j]).sum();
            sums.push(-sum);
        }
        sums
    }

    /// The polynomial whose roots have these power sums; the first is its degree.
    pub fn from_power_sums(sums: &[Rational]) -> Self {
        let mut descending = vec![Rational::from(1)];
        for k in 1..sums.len() {
            let sum: Rational = (0..k).map(|j| descending[j].clone() * &sums[k - j]).sum();
            descending.push(-sum / Integer::from(k));
        }
        Self { lower: descending.drain(1..).rev().collect() }
    }

    pub fn integral(&self) -> Vec<Integer> {
        integral(&self.monic())
    }
}
