//! Polynomials in floating point, with their first and second derivatives.

use rug::Float;
use sharpbound_check::exact::Polynomial;

use crate::algebra::to_float;
use crate::linalg::Ldl;

/// A coefficient, and the (variable, exponent) of each factor.
type Term = (Float, Vec<(usize, usize)>);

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
        let powers = |x: &Float| {
            let next = |power: &Float| Some(power.clone() * x);
            std::iter::successors(Some(Float::with_val(bits, 1)), next).take(degree + 1).collect()
        };
        Self { table: point.iter().map(powers).collect(), bits }
    }

    /// The term's derivative by these variables, which it must have.
    fn derivative(&self, (coefficient, factors): &Term, by: &[usize]) -> Float {
        let mut value = coefficient.clone();
        for &(variable, mut exponent) in factors {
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
        let terms = polynomial.terms().iter().map(|(monomial, c)| {
            let factors = monomial.exponents().iter().copied().enumerate();
            (to_float(c, bits) << shift as isize, factors.filter(|factor| factor.1 > 0).collect())
        });
        Self(terms.collect())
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
            for (k, &(i, _)) in term.1.iter().enumerate() {
                jet.gradient[i] += at.derivative(term, &[i]);
                for &(j, _) in &term.1[..=k] {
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

    /// Newton's step in the free variables, with `damping` added to the Hessian's diagonal.
    /// `None` if that is not positive definite.
    pub fn step(&self, free: &[usize], damping: &Float) -> Option<Vec<Float>> {
        let damped = |i: usize, j: usize| {
            let entry = self.hessian[free[i]][free[j]].clone();
            if i == j { entry + damping } else { entry }
        };
        let downhill: Vec<_> = free.iter().map(|i| -self.gradient[*i].clone()).collect();
        Some(Ldl::of_definite(free.len(), damped)?.solve(&downhill))
    }
}
