//! A polynomial to minimise where some others are non-negative.

use sharpbound_check::claims::Terms;
use sharpbound_check::exact::{Field, Monomial, Number, Polynomial};

use crate::algebra::Tower;

/// Any two inequalities are multiplied if there are this few, any two linear ones if there are
/// that few of them, and otherwise only opposite linear ones.
const ALL_PAIRS: usize = 4;
const LINEAR_PAIRS: usize = 12;

#[derive(Clone, Debug)]
pub(crate) struct Problem {
    pub field: Field,
    pub variables: Vec<String>,
    pub objective: Polynomial,
    pub constraints: Vec<Polynomial>,
}

/// Whether two linear polynomials rise in opposite directions, like the two walls of a box.
fn are_opposite(a: &Polynomial, b: &Polynomial) -> bool {
    let sum = a * &b.leading() - &(b * &a.leading());
    sum.degree() == 0 && a.leading().sign() != b.leading().sign()
}

impl Problem {
    pub fn polynomials(&self) -> impl Iterator<Item = &Polynomial> {
        [&self.objective].into_iter().chain(&self.constraints)
    }

    /// The same problem over the tower's field.
    pub fn over(&self, tower: &Tower) -> Self {
        Self {
            field: tower.field.clone(),
            variables: self.variables.clone(),
            objective: tower.embed_polynomial(&self.objective),
            constraints: self.constraints.iter().map(|g| tower.embed_polynomial(g)).collect(),
        }
    }

    pub fn is_feasible(&self, point: &[Number]) -> bool {
        self.constraints.iter().all(|g| g.evaluate(point).sign().is_ge())
    }

    /// The constraints that say something and are no repeats, each with its negative if it has one.
    fn distinct(&self) -> impl Iterator<Item = (usize, Option<usize>)> {
        let all = &self.constraints;
        let says_something = |g: &Polynomial| g.degree() > 0 || g.leading().sign().is_lt();
        let kept =
            (0..all.len()).filter(move |&i| says_something(&all[i]) && !all[..i].contains(&all[i]));
        kept.map(|i| {
            let negative = &all[i] * &Number::from(-1);
            (i, all.iter().position(|g| *g == negative && g.degree() > 0))
        })
    }

    /// The pairs of constraints that are each other's negatives.
    pub fn equations(&self) -> Vec<[usize; 2]> {
        self.distinct().filter_map(|(i, j)| Some([i, j.filter(|j| i < *j)?])).collect()
    }

    pub fn is_unconstrained(&self) -> bool {
        self.distinct().next().is_none()
    }

    /// The products of inequalities that get a sum of squares: none, one or two.
    /// Without the pairs, nothing could cancel the top degree on a box.
    pub(super) fn weights(&self) -> Vec<Vec<usize>> {
        let single: Vec<_> =
            self.distinct().filter(|pair| pair.1.is_none()).map(|pair| pair.0).collect();
        let is_linear = |i: &usize| self.constraints[*i].degree() == 1;
        let linear = single.iter().filter(|i| is_linear(i)).count();
        let pairs = (0..single.len()).flat_map(|k| (0..k).map(move |l| [l, k]));
        let pairs = pairs.map(|pair| pair.map(|k| single[k])).filter(|[i, j]| {
            let opposite = || are_opposite(&self.constraints[*i], &self.constraints[*j]);
            single.len() <= ALL_PAIRS
                || is_linear(i) && is_linear(j) && (linear <= LINEAR_PAIRS || opposite())
        });
        let pairs = pairs.map(Vec::from);
        [Vec::new()].into_iter().chain(single.iter().map(|i| vec![*i])).chain(pairs).collect()
    }

    pub(super) fn product(&self, factors: &[usize]) -> Polynomial {
        factors.iter().fold(Polynomial::constant(1), |product, i| &product * &self.constraints[*i])
    }

    /// The letter and the number of each variable, or a name that cannot be stored.
    pub fn stored_names(&self) -> Result<Vec<(u8, Option<u32>)>, &str> {
        let stored = |name: &str| {
            let digits = name[1..].trim_start_matches('_');
            let number = digits.parse().ok().filter(|number: &u32| number.to_string() == digits);
            (digits.is_empty() || number.is_some()).then_some((name.as_bytes()[0], number))
        };
        self.variables.iter().map(|name| stored(name).ok_or(name.as_str())).collect()
    }

    /// The same domain with no objective.
    pub fn domain(&self) -> Self {
        Self { objective: Polynomial::default(), ..self.clone() }
    }

    /// A monomial as it is stored. No exponent may pass 255.
    pub(super) fn exponents(&self, monomial: &Monomial) -> Vec<u8> {
        (0..self.variables.len()).map(|variable| monomial.exponent(variable) as u8).collect()
    }

    pub fn stored(&self, polynomial: &Polynomial) -> Terms {
        polynomial
            .terms()
            .iter()
            .map(|(monomial, c)| (self.exponents(monomial), c.into()))
            .collect()
    }
}
