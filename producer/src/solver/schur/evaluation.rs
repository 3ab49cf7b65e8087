//! Strips of polynomials in three variables, evaluated on an integer grid a variable at a time.

use std::collections::BTreeMap;

use crate::linalg::{Modulus, Residue, Strip};

/// (exponent, index of the coefficient) for each term of a polynomial in one variable, ascending.
type Terms = Vec<(u32, u32)>;

/// The monomials of a polynomial, nested: each level's coefficients are the values of the
/// polynomials in the level before it.
pub(super) struct Layout([Vec<Terms>; 3]);

impl Layout {
    /// From each monomial and the index of its coefficient.
    pub fn new(monomials: impl Iterator<Item = ([usize; 3], usize)>) -> Self {
        let mut level: Vec<_> = monomials.collect();
        Self(std::array::from_fn(|variable| {
            let mut groups = BTreeMap::<_, Terms>::new();
            for (mut rest, index) in level.drain(..) {
                let exponent = std::mem::take(&mut rest[variable]);
                groups.entry(rest).or_default().push((exponent as u32, index as u32));
            }
            level = groups.keys().copied().zip(0..).collect();
            groups.values_mut().for_each(|terms| terms.sort_unstable());
            groups.into_values().collect()
        }))
    }
}

/// `powers[x][k]` is `x^k R`.
pub(super) fn power_table(modulus: &Modulus, size: usize) -> Vec<Vec<Residue>> {
    let mut table = vec![Vec::new(); size];
    for (x, powers) in (0..).zip(&mut table) {
        let mut power = modulus.one();
        for _ in 0..size {
            powers.push(Residue::new(power));
            power = modulus.times(power, x);
        }
    }
    table
}

/// Keeps the partial values of the last point, so points in lexicographic order are cheap.
pub(super) struct Evaluator<'a> {
    modulus: &'a Modulus,
    powers: &'a [Vec<Residue>],
    layout: &'a Layout,
    coefficients: &'a [Strip],
    partial: [Vec<Strip>; 2],
    last: [usize; 2],
}

impl<'a> Evaluator<'a> {
    pub fn new(
        modulus: &'a Modulus,
        powers: &'a [Vec<Residue>],
        layout: &'a Layout,
        coefficients: &'a [Strip],
    ) -> Self {
        let partial = [0, 1].map(|level| vec![Strip::default(); layout.0[level].len()]);
        Self { modulus, powers, layout, coefficients, partial, last: [usize::MAX; 2] }
    }

    #[inline]
    pub fn evaluate(&mut self, point: [usize; 3], value: &mut Strip) {
        let substitute = |level: usize, coefficients: &[Strip], values: &mut [Strip]| {
            let powers = &self.powers[point[level]][..];
            for (terms, value) in self.layout.0[level].iter().zip(values) {
                // Many polynomials are constant, and many points have a zero coordinate.
                if let (0, constant) = terms[0]
                    && (terms.len() == 1 || point[level] == 0)
                {
                    *value = coefficients[constant as usize];
                    continue;
                }
                let terms = terms
                    .iter()
                    .map(|&(k, index)| (powers[k as usize], &coefficients[index as usize]));
                self.modulus.combine(value, terms);
            }
        };
        let [first, second] = &mut self.partial;
        if self.last[0] != point[0] {
            substitute(0, self.coefficients, first);
        }
        if self.last != point[..2] {
            substitute(1, first, second);
        }
        substitute(2, second, std::slice::from_mut(value));
        self.last = [point[0], point[1]];
    }
}
