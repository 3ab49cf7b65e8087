//! Polynomials in one variable: division and root counts (spec/claims.md, "Counting roots").

use super::{Monomial, Number, Polynomial};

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
        let mut current = self.clone();
        let at_ends =
            usize::from(current.remove_root(low)) + usize::from(current.remove_root(high));
        let mut next = current.derivative();
        let mut signs = [Vec::new(), Vec::new()];
        loop {
            signs[0].push(current.at(low).sign());
            signs[1].push(current.at(high).sign());
            if next.is_zero() {
                break;
            }
            // A positive factor changes no sign, and this one keeps the coefficients short.
            next = &next * &(&Number::from(next.leading().sign() as i8) / &next.leading());
            let remainder = Self::default() - &current.div_rem(&next).1;
            current = std::mem::replace(&mut next, remainder);
        }
        let [from_low, from_high] = signs.map(|mut signs| {
            signs.retain(|sign| sign.is_ne());
            signs.windows(2).filter(|pair| pair[0] != pair[1]).count()
        });
        at_ends + from_low - from_high
    }
}
