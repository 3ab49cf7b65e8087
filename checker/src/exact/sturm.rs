//! Polynomials in one variable: division and root counts (spec/claims.md, "Counting roots").

use crate::prelude::*;

impl Polynomial {
    /// `x - root`.
    pub(crate) fn vanishing_at(root: &Number) -> Self {
        Self::univariate([-root, 1.into()])
    }

    /// The value of a polynomial in one variable.
    pub(crate) fn at(&self, x: &Number) -> Number {
        self.evaluate(std::slice::from_ref(x))
    }

    pub(super) fn derivative(&self) -> Self {
        let powers = self.terms().iter().map(|(monomial, c)| (monomial.exponent(0), c));
        powers.map(|(k, c)| (Monomial::new([k.saturating_sub(1)]), c * &k.into())).collect()
    }

    /// The quotient and remainder by a divisor that is not zero.
    pub(crate) fn div_rem(&self, divisor: &Self) -> (Self, Self) {
        let inverse = &Number::from(1) / &divisor.leading();
        let (mut quotient, mut remainder) = (Self::default(), self.clone());
        while !remainder.is_zero() && remainder.degree() >= divisor.degree() {
            let shift = Monomial::new([remainder.degree() - divisor.degree()]);
            let term = Self::from_iter([(shift, &remainder.leading() * &inverse)]);
            remainder = remainder - &(&term * divisor);
            quotient = quotient + &term;
        }
        (quotient, remainder)
    }

    /// Divides a non-zero polynomial by `x - root` as often as possible; says whether it could.
    pub(crate) fn remove_root(&mut self, root: &Number) -> bool {
        assert!(!self.is_zero());
        let degree = self.degree();
        while self.at(root).is_zero() {
            *self = self.div_rem(&Self::vanishing_at(root)).0;
        }
        self.degree() < degree
    }

    /// The number of distinct roots of a non-zero polynomial in the closed interval.
    pub(crate) fn count_roots(&self, low: &Number, high: &Number) -> usize {
        if low > high {
            return 0;
        }
        // Sturm's theorem allows repeated roots, but none at the ends.
        let mut p = self.clone();
        let at_ends = usize::from(p.remove_root(low)) + usize::from(p.remove_root(high));
        let (mut next, mut chain) = (p.derivative(), vec![p]);
        while !next.is_zero() {
            // A positive factor changes no sign, and this one keeps the coefficients short.
            chain.push(&next * &(&Number::from(next.leading().sign() as i8) / &next.leading()));
            next = Self::default() - &chain[chain.len() - 2].div_rem(&chain[chain.len() - 1]).1;
        }
        let changes = |x| {
            let signs: Vec<_> =
                chain.iter().map(|p| p.at(x).sign()).filter(|s| s.is_ne()).collect();
            signs.windows(2).filter(|pair| pair[0] != pair[1]).count()
        };
        at_ends + changes(low) - changes(high)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counts_known_roots_of_every_multiplicity_inside_and_on_the_ends() {
        let roots = [-2, 0, 1];
        for pattern in 0..64usize {
            let multiplicity = |i: usize| (pattern >> (2 * i)) % 4;
            // A factor without real roots, of either sign.
            let sign = if pattern % 3 == 0 { -1 } else { 1 };
            let mut p = Polynomial::univariate([3, 1, 2].map(|c| Number::from(sign * c)));
            for i in (0..3).flat_map(|i| std::iter::repeat_n(i, multiplicity(i))) {
                p = &p * &Polynomial::vanishing_at(&roots[i].into());
            }
            for (low, high) in [(-3, 2), (-2, 1), (-1, 1), (-2, -1), (0, 0), (2, 3), (1, -2)] {
                let inside = |i: &usize| multiplicity(*i) > 0 && (low..=high).contains(&roots[*i]);
                let count = p.count_roots(&low.into(), &high.into());
                assert_eq!(count, (0..3).filter(inside).count(), "{p:?} on [{low}, {high}]");
            }
        }
    }

    #[test]
    fn counts_through_a_sequence_that_skips_degrees_and_vanishes_at_an_end() {
        let p = Polynomial::univariate([-1, 0, 0, 0, 0, 0, 2].map(Number::from));
        let count = |low: i32, high: i32| p.count_roots(&low.into(), &high.into());
        assert_eq!([count(-1, 1), count(0, 1), count(-1, 0), count(0, 0)], [2, 1, 1, 0]);
    }
}
