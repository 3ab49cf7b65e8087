//! Enclosures, signs and comparisons (spec/claims.md, "Why the arithmetic is exact").

use std::{cmp::Ordering, sync::PoisonError};

use rug::{Integer, Rational};

use super::number::{Field, Number};
use super::polynomial::Polynomial;
use crate::{flint::Ball, price, work::spend};

impl Field {
    /// The ends of an interval of width at most `2^-bits` that holds `a`.
    pub fn enclose(&self, bits: u32) -> [Rational; 2] {
        // The enclosure is right after every step, so a panic under the lock does no harm.
        let mut enclosure = self.enclosure.lock().unwrap_or_else(PoisonError::into_inner);
        let [low, high] = &mut *enclosure;
        // A shift by `bits` multiplies by 2^bits.
        while Rational::from(&*high - &*low) << bits > 1 {
            let minimal = self.minimal_polynomial();
            // These values are rational, so `sign` answers at once and never calls `enclose`.
            let sign_at = |x: &Rational| minimal.value_at(&x.into()).sign();
            for cut in promising_cuts(&minimal, low, high) {
                if *low < cut && cut < *high {
                    // The polynomial changes sign at `a`, and nowhere else in the interval. If
                    // `a` is `low` or `cut` itself, the signs differ, and [low, cut] keeps it.
                    if sign_at(&cut) == sign_at(low) {
                        *low = cut;
                    } else {
                        *high = cut;
                    }
                }
            }
        }
        enclosure.clone()
    }
}

/// The middle of the interval, and a point on each side of Newton's guess at the root.
/// `enclose` is right for any cuts. The middle ensures progress, and the others save time.
fn promising_cuts(p: &Polynomial, low: &Rational, high: &Rational) -> [Rational; 3] {
    let middle = Rational::from(low + high) / 2u32;
    let x = Number::from(&middle);
    let slope = p.derivative().value_at(&x);
    let step = if slope.is_zero() { Number::default() } else { &p.value_at(&x) / &slope };
    let guess = middle.clone() - step.rational().expect("p and x are rational");

    // Newton's step about doubles the correct bits. Count on half as many again.
    let known_bits = Rational::from(high - low).recip().floor().numer().significant_bits();
    let bits = known_bits + known_bits / 2;
    let units = (guess << bits).floor();
    [middle, (units.clone() - 1u32) >> bits, (units + 2u32) >> bits]
}

/// 64, 128, 256, ... bits, up to more than any check can afford.
fn rising_precisions() -> impl Iterator<Item = u32> {
    (6..31).map(|k| 1 << k)
}

impl Number {
    /// A ball that contains the number.
    pub(crate) fn ball(&self, bits: u32) -> Ball {
        spend((1 + self.coefficients().len()) * bits as usize);
        // A rational number has no power of `a`, so any ball serves for it.
        let mut a = Ball::default();
        if let Some(field) = self.field() {
            let [low, high] = field.enclose(bits);
            spend(price::arithmetic(&low, &high));
            a = Ball::new(&low, bits).union(&Ball::new(&high, bits), bits);
        }
        // Horner's rule.
        let mut sum = Ball::default();
        for coefficient in self.coefficients().iter().rev() {
            sum = Ball::new(coefficient, bits).plus_product(&sum, &a, bits);
        }
        sum
    }

    /// How the number compares with zero.
    pub fn sign(&self) -> Ordering {
        if let Some(value) = self.rational() {
            return value.cmp0();
        }
        let sign = rising_precisions().find_map(|bits| self.ball(bits).sign());
        sign.expect("an irrational number is not zero")
    }

    /// The greatest integer that is at most the number.
    pub fn floor(&self) -> Integer {
        for bits in rising_precisions() {
            // Guess with a rational in place of `a`, then test the guess exactly. A number with
            // no field is a constant polynomial, and is evaluated at the empty list.
            let near_a = self.field().map(|field| Self::from(&field.enclose(bits)[0]));
            let guess = self.as_polynomial().evaluate(near_a.as_slice());
            let (n, _) = guess.rational().expect("all is rational").floor().into_numer_denom();
            if Self::from(&n) <= *self && *self < Self::from(n.clone() + 1u32) {
                return n;
            }
        }
        unreachable!("a rational is guessed exactly, and an irrational lies between two integers")
    }
}

impl PartialOrd for Number {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Number {
    fn cmp(&self, other: &Self) -> Ordering {
        (self.clone() - other).sign()
    }
}
