//! The roots of a polynomial in one variable (spec/claims.md, "Counting roots").

use super::{number::Number, polynomial::Polynomial};

/// The number of distinct roots of a non-zero polynomial in the closed interval.
pub(crate) fn count_roots(p: &Polynomial, low: &Number, high: &Number) -> usize {
    if low > high {
        return 0;
    }
    // Sturm's theorem allows repeated roots, but none at the ends.
    let mut rest = p.clone();
    let at_low = usize::from(remove_root(&mut rest, low));
    let at_high = usize::from(remove_root(&mut rest, high));
    let sequence = sturm_sequence(rest);
    at_low + at_high + sign_changes(&sequence, low) - sign_changes(&sequence, high)
}

/// True only if p has no root in [low, high], which must lie in [-1, 1]. It is a short cut for a p with
/// long coefficients, whose Sturm sequence is far longer still.
pub(crate) fn is_clear_of_zero(p: &Polynomial, low: &Number, high: &Number) -> bool {
    let at_low = p.value_at(low);
    let mut coefficients = p.terms().values().flat_map(Number::coefficients);
    if at_low.is_zero() || coefficients.all(|c| c.numer().significant_bits() <= 512) {
        return false;
    }
    // Rounding a coefficient changes the value on [-1, 1] by less than 1, so `below` < `scaled`.
    let scaled = p * &(&Number::from(u128::MAX) / &at_low);
    let rounded = scaled.terms().iter().map(|(m, c)| (m.clone(), c.floor().into()));
    let below = Polynomial::from_iter(rounded) - &Polynomial::constant(p.degree() + 1);
    below.value_at(low).sign().is_gt() && count_roots(&below, low, high) == 0
}

/// Divides a non-zero polynomial by `x - root` as often as it goes. True if it went at all.
pub(crate) fn remove_root(p: &mut Polynomial, root: &Number) -> bool {
    assert!(!p.is_zero());
    let degree = p.degree();
    while p.value_at(root).is_zero() {
        (*p, _) = p.div_rem(&Polynomial::vanishing_at(root));
    }
    p.degree() < degree
}

fn sturm_sequence(p: Polynomial) -> Vec<Polynomial> {
    let mut next = p.derivative();
    let mut sequence = vec![p];
    while !next.is_zero() {
        // Dividing by |leading coefficient| changes no sign, and keeps the numbers short.
        let sign = Number::from(if next.leading().sign().is_gt() { 1 } else { -1 });
        let member = &next * &(&sign / &next.leading());
        let (_, remainder) = sequence[sequence.len() - 1].div_rem(&member);
        sequence.push(member);
        next = Polynomial::default() - &remainder;
    }
    sequence
}

/// V(x): how often the values at x change sign, with zeros left out.
fn sign_changes(sequence: &[Polynomial], x: &Number) -> usize {
    let mut signs: Vec<_> = sequence.iter().map(|p| p.value_at(x).sign()).collect();
    signs.retain(|sign| sign.is_ne());
    signs.windows(2).filter(|pair| pair[0] != pair[1]).count()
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
                let count = count_roots(&p, &low.into(), &high.into());
                assert_eq!(count, (0..3).filter(inside).count(), "{p:?} on [{low}, {high}]");
            }
        }
    }

    #[test]
    fn the_short_cut_clears_long_polynomials_and_never_one_with_a_root() {
        let long = Number::from(rug::Integer::from(-3) << 600);
        let (low, high) = (Number::from(-1), Number::from((1, 2)));
        let clears = |p: &Polynomial| is_clear_of_zero(&(p * &long), &low, &high);
        let tiny = |bits: u32| Polynomial::constant(rug::Rational::from(1) >> bits);
        assert!(clears(&Polynomial::constant(1)));
        // These are their own `scaled`, and the margin for degree 2 is 3.
        let dip_to = |c: u128| Polynomial::univariate([c, 0, u128::MAX - c].map(Number::from));
        assert!(clears(&dip_to(4)) && !clears(&dip_to(3)));
        for twelfths in -14..=8 {
            let factor = Polynomial::vanishing_at(&(twelfths, 12).into());
            let is_outside = !(-12..=6).contains(&twelfths);
            for p in (1..=6).map(|multiplicity| factor.power(multiplicity)) {
                assert_eq!(clears(&p), is_outside, "{p:?}");
            }
            let square = factor.power(2);
            assert!(clears(&(square.clone() + &tiny(100))));
            assert_eq!(clears(&(square.clone() - &tiny(200))), is_outside);
            assert!(!is_clear_of_zero(&(square + &tiny(100)), &low, &high), "it is short");
        }
    }

    #[test]
    fn counts_through_a_sequence_that_skips_degrees_and_vanishes_at_an_end() {
        let p = Polynomial::univariate([-1, 0, 0, 0, 0, 0, 2].map(Number::from));
        let count = |low: i32, high: i32| count_roots(&p, &low.into(), &high.into());
        assert_eq!([count(-1, 1), count(0, 1), count(-1, 0), count(0, 0)], [2, 1, 1, 0]);
    }
}
