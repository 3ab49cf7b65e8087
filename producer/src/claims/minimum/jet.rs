//! Polynomials in floating point, with their first and second derivatives.

use rug::Float;
use sharpbound_check::exact::Polynomial;

use crate::algebra::to_float;
use crate::linalg::Ldl;

struct Term {
    coefficient: Float,
    /// The (variable, exponent) of each variable that occurs, ascending.
    factors: Vec<(usize, usize)>,
}

pub(super) struct Smooth(Vec<Term>);

/// The powers of each coordinate of a point.
pub(super) struct Powers {
    table: Vec<Vec<Float>>,
    bits: u32,
}

/// The gradient, and the lower triangle of the Hessian as rows.
pub(super) struct Jet {
    pub gradient: Vec<Float>,
    pub hessian: Vec<Vec<Float>>,
}

impl Powers {
    pub fn new(point: &[Float], degree: usize, bits: u32) -> Self {
        let mut table = Vec::new();
        for x in point {
            let mut powers = vec![Float::with_val(bits, 1)];
            for k in 0..degree {
                powers.push(powers[k].clone() * x);
            }
            table.push(powers);
        }
        Self { table, bits }
    }

    /// The term's derivative by these variables, which it must have.
    fn derivative(&self, term: &Term, by: &[usize]) -> Float {
        let mut value = term.coefficient.clone();
        for &(variable, mut exponent) in &term.factors {
            for _ in by.iter().filter(|other| **other == variable) {
                value *= exponent as u32;
                exponent = exponent.saturating_sub(1);
            }
            value *= &self.table[variable][exponent];
        }
        value
    }
}

impl Smooth {
    /// The polynomial times `2^shift`.
    pub fn new(polynomial: &Polynomial, shift: i64, bits: u32) -> Self {
        let mut terms = Vec::new();
        for (monomial, c) in polynomial.terms() {
            let exponents = monomial.exponents().iter().copied().enumerate();
            let factors = exponents.filter(|(_, exponent)| *exponent > 0).collect();
            terms.push(Term { coefficient: to_float(c, bits) << shift as isize, factors });
        }
        Self(terms)
    }

    pub fn value(&self, at: &Powers) -> Float {
        self.0.iter().fold(Float::new(at.bits), |sum, term| sum + at.derivative(term, &[]))
    }

    pub fn jet(&self, at: &Powers) -> Jet {
        let zeros = |length| vec![Float::new(at.bits); length];
        let mut jet = Jet {
            gradient: zeros(at.table.len()),
            hessian: (1..=at.table.len()).map(zeros).collect(),
        };
        for term in &self.0 {
            for (k, &(i, _)) in term.factors.iter().enumerate() {
                jet.gradient[i] += at.derivative(term, &[i]);
                for &(j, _) in &term.factors[..=k] {
                    jet.hessian[i][j] += at.derivative(term, &[i, j]);
                }
            }
        }
        jet
    }
}

impl Jet {
    /// Adds the jet of `weight g² / 2`, given the value and the jet of `g`.
    pub fn add_penalty(&mut self, weight: &Float, value: &Float, g: &Self) {
        let multiplier = value.clone() * weight;
        for (i, slope) in g.gradient.iter().enumerate() {
            self.gradient[i] += &multiplier * slope;
            let weighted = slope.clone() * weight;
            for (j, entry) in self.hessian[i].iter_mut().enumerate() {
                *entry += &multiplier * &g.hessian[i][j];
                *entry += &weighted * &g.gradient[j];
            }
        }
    }

    /// Newton's step in the variables from `fixed` on, with `damping` added to the Hessian's
    /// diagonal. `None` if that is not positive definite.
    pub fn step(&self, fixed: usize, damping: &Float) -> Option<Vec<Float>> {
        let damped = |i: usize, j: usize| {
            let entry = self.hessian[fixed + i][fixed + j].clone();
            if i == j { entry + damping } else { entry }
        };
        let downhill: Vec<_> = self.gradient[fixed..].iter().map(|slope| -slope.clone()).collect();
        Some(Ldl::of_definite(downhill.len(), damped)?.solve(&downhill))
    }
}
