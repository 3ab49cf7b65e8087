//! Narrow intervals around the real roots of an integer polynomial.
//!
//! FLINT isolates the roots. Its own refinement can stall on roots that nearly meet, so Abbott's
//! quadratic interval refinement narrows them here, with exact signs.

use std::cmp::Ordering;

use rug::{Integer, Rational};

use super::flint::{self, Ball};

/// The value at `x 2^exponent`, times a positive number that depends only on the exponent.
fn scaled_value(polynomial: &[Integer], x: &Integer, exponent: i32) -> Integer {
    let (x, shift) = (x.clone() << exponent.max(0), exponent.min(0).unsigned_abs() as usize);
    let terms = polynomial.iter().rev().enumerate();
    terms.fold(Integer::new(), |sum, (k, c)| sum * &x + (c.clone() << (k * shift)))
}

/// Narrows the open interval `(start, start + 1) 2^exponent` around its only root.
fn refine(polynomial: &[Integer], mut start: Integer, mut exponent: i32, bits: u32) -> Ball {
    let value = |x: &Integer, exponent| scaled_value(polynomial, x, exponent);
    // The lower end may be another root, and then the slope gives the sign just above it.
    let below = value(&start, exponent).cmp0().then_with(|| {
        let slope: Vec<_> = (0u32..).zip(polynomial).skip(1).map(|(k, c)| c.clone() * k).collect();
        scaled_value(&slope, &start, exponent).cmp0()
    });
    let mut gain = 2;
    while start.significant_bits() <= bits + 2 {
        // The secant proposes one of 2^gain parts.
        let [low, high] = [0, 1].map(|end| value(&(start.clone() + end), exponent).abs());
        let part = (low.clone() << gain) / (low + high + 1u32);
        let (part, finer) = (part + (start.clone() << gain), exponent - gain);
        let signs = [0, 1].map(|end| value(&(part.clone() + end), finer).cmp0());
        if signs == [below, below.reverse()] {
            (start, exponent, gain) = (part, finer, (2 * gain).min(bits as i32));
            continue;
        }
        (start, exponent, gain) = (start << 1, exponent - 1, (gain / 2).max(2));
        match value(&(start.clone() + 1), exponent).cmp0() {
            Ordering::Equal => {
                let root = Rational::from(start + 1) << exponent;
                return Ball::of_rational(&root, bits + 2);
            }
            sign => start += u32::from(sign == below),
        }
    }
    let precision = start.significant_bits() + 1;
    let [low, high] = [0, 1].map(|end| Rational::from(start.clone() + end) << exponent);
    Ball::between(&low, &high, precision)
}

/// Balls around the real roots of a squarefree polynomial, in the order of the roots, each with
/// a relative accuracy of at least `bits`. Neighbours may touch.
pub(super) fn enclose_roots(polynomial: &[Integer], bits: u32) -> Vec<Ball> {
    let (points, cells) = flint::isolate_real_roots(polynomial);
    let points = points.into_iter().map(|x| (Ball::of_rational(&x, bits + 2), x));
    let cells = cells.into_iter().map(|(start, exponent)| {
        let middle = Rational::from(start.clone() * 2 + 1) << (exponent - 1);
        (refine(polynomial, start, exponent, bits), middle)
    });
    let mut roots: Vec<_> = points.chain(cells).collect();
    roots.sort_by(|a, b| a.1.cmp(&b.1));
    roots.into_iter().map(|(interval, _)| interval).collect()
}
