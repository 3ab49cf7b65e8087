//! Clearing tall denominators with short multiples of a few vectors.
//!
//! If n vectors share a denominator of h bits, the combinations of them that have none form a
//! lattice with weights of about h / n bits. Any other vector with that denominator loses it to a
//! combination whose weights are as short. A field of degree d counts each vector d times.

use rug::{Integer, Rational};
use sharpbound_check::exact::{Field, Number};

use super::flint;
use super::lattice::{Congruences, Rows, combination, coordinates_on};
use super::linear::{independent, rational_span};
use super::numbers::{
    common_denominator, coordinates, element, fixed_point, generator, over, powers, scaled,
    to_float,
};

pub(crate) struct Clearing {
    field: Field,
    /// The coordinates over Q of each vector, times each power of the generator.
    expanded: Vec<Vec<Rational>>,
    /// A reduced basis of the integral weights whose combination is integral.
    basis: Rows,
}

/// The congruences that say when a combination of these rows is integral.
fn integrality(rows: &[&Vec<Rational>], unknowns: usize) -> Congruences {
    let modulus = common_denominator(rows.iter().copied().flatten());
    let rows: Rows = rows.iter().map(|row| scaled(row, &modulus)).collect();
    Congruences::new(&rows, unknowns, modulus)
}

impl Clearing {
    /// The vectors have one length, and there is at least one.
    pub fn new(vectors: &[Vec<Number>], field: &Field) -> Self {
        let (degree, a) = (field.degree(), generator(field));
        let expanded: Vec<_> =
            vectors.iter().flat_map(|vector| rational_span(vector, &a, degree)).collect();
        let lattice = integrality(&Vec::from_iter(&expanded), expanded.len()).kernel();
        Self { field: field.clone(), expanded, basis: flint::lll(&lattice) }
    }

    /// The length in bits of the weights' coefficients.
    pub fn height(&self) -> u32 {
        self.basis.iter().flatten().map(Integer::significant_bits).max().unwrap_or(0)
    }

    /// Trades longer coefficients for weights that, as real numbers, are about `2^-bits`.
    /// Rational weights have nothing to trade.
    pub fn flatten(&mut self, bits: u32) {
        let degree = self.field.degree();
        if degree == 1 {
            return;
        }
        // What the real value loses, the d - 1 other embeddings gain between them.
        let emphasis = (self.height() + bits) * degree as u32 / (degree as u32 - 1);
        let fixed = |power| fixed_point(&to_float(power, 2 * emphasis + 64), emphasis as i32);
        let powers: Vec<_> =
            powers(&generator(&self.field), degree - 1).iter().map(fixed).collect();
        let unknowns = self.basis.len();
        for row in &mut self.basis {
            let value = |weight: &[Integer]| weight.iter().zip(&powers).map(|(c, p)| c * p).sum();
            let values: Vec<Integer> = row.chunks(degree).map(value).collect();
            row.extend(values);
        }
        self.basis = flint::lll(&self.basis);
        self.basis.iter_mut().for_each(|row| row.truncate(unknowns));
    }

    fn weights(&self, numerators: &[Integer], denominator: &Integer) -> Vec<Number> {
        let coefficients = over(numerators, denominator);
        coefficients.chunks(self.field.degree()).map(|x| element(x, &self.field)).collect()
    }

    /// The weights of integral combinations that are independent, as many as there are vectors.
    pub fn integral_combinations(&self) -> Vec<Vec<Number>> {
        let all: Vec<_> = self.basis.iter().map(|row| self.weights(row, Integer::ONE)).collect();
        independent(&all, &self.field)
    }

    /// For each target, short weights whose combination, added to the target, leaves the least
    /// denominator. That is the weights' own denominator too.
    pub fn clear(&self, targets: &[Vec<Number>]) -> Vec<Vec<Number>> {
        if targets.is_empty() {
            return Vec::new();
        }
        let expand = |target: &Vec<Number>| -> Vec<Rational> {
            target.iter().flat_map(|x| coordinates(x, self.field.degree())).collect()
        };
        let targets: Vec<_> = targets.iter().map(expand).collect();
        let rows: Vec<_> = self.expanded.iter().chain(&targets).collect();
        let congruences = integrality(&rows, self.basis.len());
        let solutions: Vec<_> = (0..targets.len()).map(|k| congruences.solution(k)).collect();

        // Babai's rounding takes the nearest point of the lattice off each solution.
        let rational = |row: &Vec<Integer>| over(row, Integer::ONE);
        let basis: Vec<_> = self.basis.iter().map(rational).collect();
        let points: Vec<_> = solutions.iter().map(|(weights, _)| rational(weights)).collect();
        let places = coordinates_on(&basis, &points).expect("the lattice has full rank");
        let mut cleared = Vec::new();
        for ((weights, denominator), place) in solutions.into_iter().zip(places) {
            let nearest: Vec<_> =
                place.into_iter().map(|x| x.round().into_numer_denom().0).collect();
            let near = combination(&nearest, &self.basis);
            let short: Vec<_> = weights.into_iter().zip(near).map(|(x, y)| x - y).collect();
            cleared.push(self.weights(&short, &denominator));
        }
        cleared
    }
}
