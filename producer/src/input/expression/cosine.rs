//! The cosine of a rational multiple of pi, as an algebraic number.

use rug::{Float, Integer, Rational};
use sharpbound_check::exact::Polynomial;
use sharpbound_check::limits::FIELD_DEGREE;
use sharpbound_check::sphere::gegenbauer;

use crate::algebra::{RealRoot, isolate_roots, rationals};

/// Cosines that differ at all, among those that fit in a field, differ in these bits.
const BITS: u32 = 64;

/// The denominator of the angle as a share of a full turn, if its cosine fits in a field.
pub(super) fn order(multiple_of_pi: &Rational) -> Option<usize> {
    // The degree of the cosine is φ(n)/2, and φ(n)² ≥ n/2.
    let most = 8 * FIELD_DEGREE * FIELD_DEGREE;
    let n = (multiple_of_pi.clone() / 2u32).denom().to_usize().filter(|n| *n <= most)?;
    let coprime = (1..=n).filter(|k| Integer::from(*k).gcd(&n.into()) == 1).count();
    (coprime <= 2 * FIELD_DEGREE).then_some(n)
}

/// Whether a field within the checker's limits holds the cosine of this multiple of pi.
pub(crate) fn has_exact_cosine(multiple_of_pi: &Rational) -> bool {
    order(multiple_of_pi).is_some()
}

/// `n` is the angle's [`order`].
pub(super) fn root(multiple_of_pi: &Rational, n: usize) -> RealRoot {
    // In the plane the Gegenbauer polynomials are Chebyshev's: P_k(cos θ) = cos kθ. For θ a
    // multiple of 2π/n, two values of k that add up to n give the same.
    let chebyshev = gegenbauer(2, n / 2 + 2);
    let (upper, lower) = (n / 2 + 1, n - (n / 2 + 1));
    let p: Polynomial = chebyshev[upper].clone() - &chebyshev[lower];
    let turns = (multiple_of_pi.clone() / 2u32).rem_floor();
    let value = Float::with_val(BITS, &turns).cos_u(1);
    let distance = |root: &RealRoot| (root.to_float(BITS) - &value).abs().to_f64();
    let roots = isolate_roots(&p, None, &rationals()).into_iter();
    roots.min_by(|a, b| distance(a).total_cmp(&distance(b))).expect("the cosine is a root")
}
