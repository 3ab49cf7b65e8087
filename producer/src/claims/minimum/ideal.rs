//! The multiples of some equations up to a degree, and remainders modulo their span.

use std::collections::{BTreeMap, BTreeSet};

use sharpbound_check::exact::{Field, Monomial, Number, Polynomial};

use crate::algebra::{Sparse, gathered, null_space};

pub(super) fn degree_of(monomial: &Monomial) -> usize {
    monomial.exponents().iter().sum()
}

/// The monomials of at most this degree with no exponent above its cap, by rising degree.
/// `None` if there are more than `most`.
pub(super) fn monomials(caps: &[usize], degree: usize, most: usize) -> Option<Vec<Monomial>> {
    let mut all = vec![Vec::new()];
    for cap in caps {
        let longer = |start: Vec<usize>| {
            let room = degree - start.iter().sum::<usize>();
            (0..=room.min(*cap)).map(move |k| [&start[..], &[k]].concat())
        };
        all = all.into_iter().flat_map(longer).take(most + 1).collect();
    }
    let mut all: Vec<_> = all.into_iter().map(Monomial::new).collect();
    all.sort_by_key(degree_of);
    (all.len() <= most).then_some(all)
}

pub(super) fn times(polynomial: &Polynomial, monomial: &Monomial) -> Polynomial {
    polynomial.terms().iter().map(|(term, c)| (term * monomial, c.clone())).collect()
}

pub(super) struct Ideal {
    /// The (equation, monomial) of each multiple, and their product.
    multiples: Vec<(usize, Monomial, Polynomial)>,
    /// The remainder of each monomial that is not its own.
    remainders: BTreeMap<Monomial, Vec<(Monomial, Number)>>,
}

impl Ideal {
    /// `factors` are all the monomials of at most this degree.
    pub fn new(
        equations: &[&Polynomial],
        factors: &[Monomial],
        degree: usize,
        field: &Field,
    ) -> Self {
        let mut multiples = Vec::new();
        for (k, equation) in equations.iter().enumerate() {
            let fitting = factors.iter().filter(|m| degree_of(m) + equation.degree() <= degree);
            multiples.extend(fitting.map(|m| (k, m.clone(), times(equation, m))));
        }
        // With the highest monomials first, those are the ones that are eliminated.
        let used = multiples.iter().flat_map(|(.., product)| product.terms().keys());
        let used: BTreeSet<_> = used.map(|m| (degree_of(m), m.clone())).collect();
        let columns: Vec<_> = used.into_iter().rev().map(|(_, m)| m).collect();
        let column_of: BTreeMap<_, _> = columns.iter().zip(0..).collect();
        let row = |(.., product): &(_, _, Polynomial)| -> Sparse {
            gathered(product.terms().iter().map(|(m, c)| (column_of[m], c.clone())))
        };
        let mut remainders: BTreeMap<_, _> = columns.iter().map(|m| (m.clone(), vec![])).collect();
        for functional in null_space(multiples.iter().map(row).collect(), columns.len(), field) {
            let Some(((free, _), others)) = functional.split_last() else { continue };
            remainders.remove(&columns[*free]);
            for (column, value) in others {
                let remainder = remainders.entry(columns[*column].clone()).or_default();
                remainder.push((columns[*free].clone(), value.clone()));
            }
        }
        Self { multiples, remainders }
    }

    pub fn is_reduced(&self, monomial: &Monomial) -> bool {
        !self.remainders.contains_key(monomial)
    }

    pub fn reduce(&self, polynomial: &Polynomial) -> Polynomial {
        let remainder = |(monomial, c): (&Monomial, &Number)| match self.remainders.get(monomial) {
            Some(terms) => terms.iter().map(|(m, value)| (m.clone(), value * c)).collect(),
            None => vec![(monomial.clone(), c.clone())],
        };
        polynomial.terms().iter().flat_map(remainder).collect()
    }

    /// The factor of each equation in a polynomial whose remainder is zero. The polynomial is over
    /// `field`, and `embed` leads there.
    pub fn factors(
        &self,
        polynomial: &Polynomial,
        field: &Field,
        embed: impl Fn(&Number) -> Number,
    ) -> BTreeMap<usize, Polynomial> {
        let (mut equations, count) = (BTreeMap::<_, Sparse>::new(), self.multiples.len());
        for (k, (.., product)) in self.multiples.iter().enumerate() {
            for (monomial, c) in product.terms() {
                equations.entry(monomial).or_default().push((k, embed(c)));
            }
        }
        for (monomial, c) in polynomial.terms() {
            equations.entry(monomial).or_default().push((count, -c));
        }
        let solution = null_space(equations.into_values().collect(), count + 1, field).pop();
        let mut terms = BTreeMap::<_, Vec<_>>::new();
        for ((equation, monomial, _), c) in
            solution.into_iter().flatten().filter_map(|(k, c)| Some((self.multiples.get(k)?, c)))
        {
            terms.entry(*equation).or_default().push((monomial.clone(), c));
        }
        terms.into_iter().map(|(equation, terms)| (equation, terms.into_iter().collect())).collect()
    }
}
