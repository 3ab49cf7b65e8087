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
