//! Arithmetic in Q[x]/(f), free of the checker's limits, for fields on their way to a small form.

use rug::{Integer, Rational};
use sharpbound_check::exact::Field;

use super::flint;
use super::numbers::{common_denominator, integral, over, scaled};

/// The coordinates of an element on the powers of x, as many as the degree.
pub(super) type Residue = Vec<Rational>;

pub(super) struct Quotient {
    /// The coefficients of f, constant first and 1 last.
    monic: Vec<Rational>,
}

impl Quotient {
    pub fn new(f: &[Integer]) -> Self {
        Self { monic: over(f, f.last().expect("f is not zero")) }
    }

    pub fn of_field(field: &Field) -> Self {
        let lower = field.description().polynomial.iter().map(|c| c.0.clone());
        Self { monic: lower.chain([1.into()]).collect() }
    }

    pub fn degree(&self) -> usize {
        self.monic.len() - 1
    }

    pub fn monic(&self) -> Vec<Rational> {
        self.monic.clone()
    }

    pub fn reduce(&self, polynomial: Vec<Rational>) -> Residue {
        self.product(&polynomial, &[1.into()])
    }

    pub fn product(&self, left: &[Rational], right: &[Rational]) -> Residue {
        flint::product_modulo(left, right, &self.monic)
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

    pub fn integral(&self) -> Vec<Integer> {
        integral(&self.monic)
    }
}
