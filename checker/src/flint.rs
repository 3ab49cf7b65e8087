//! The FLINT wrapper: real balls and an irreducibility test. All `unsafe` code is here.

use std::cmp::Ordering;
use std::ffi::{CStr, c_char};

use flint3_sys as ffi;
use gmp_mpfr_sys::gmp;
use rug::{Integer, Rational};

// FLINT exports these, but the bindings leave them out.
unsafe extern "C" {
    static flint_version: c_char;
    fn fmpz_set_mpz(target: *mut ffi::fmpz, value: *const gmp::mpz_t);
}

/// The versions of FLINT and GMP in this build.
pub fn library_versions() -> String {
    // SAFETY: both are immutable C strings with static lifetime.
    let names = unsafe { [&raw const flint_version, gmp::version].map(|s| CStr::from_ptr(s)) };
    format!("FLINT {}, GMP {}", names[0].to_string_lossy(), names[1].to_string_lossy())
}

/// A copy of an integer in FLINT's form.
struct Fmpz(ffi::fmpz);

impl Fmpz {
    fn new(value: &Integer) -> Self {
        let mut copy = Self(0);
        // SAFETY: 0 is a valid fmpz, and rug and FLINT share one GMP.
        unsafe { fmpz_set_mpz(&mut copy.0, value.as_raw()) };
        copy
    }
}

impl Drop for Fmpz {
    fn drop(&mut self) {
        // SAFETY: the value is valid and is not used again.
        unsafe { ffi::fmpz_clear(&mut self.0) }
    }
}

/// Whether the polynomial with these coefficients, constant first, is irreducible over Q.
pub(crate) fn is_irreducible(coefficients: &[Integer]) -> bool {
    let (mut polynomial, mut factors) = Default::default();
    // SAFETY: both are initialised first and cleared last; `exp` has `num` entries.
    unsafe {
        ffi::fmpz_poly_init(&mut polynomial);
        ffi::fmpz_poly_factor_init(&mut factors);
        for (power, coefficient) in (0..).zip(coefficients) {
            ffi::fmpz_poly_set_coeff_fmpz(&mut polynomial, power, &Fmpz::new(coefficient).0);
        }
        ffi::fmpz_poly_factor(&mut factors, &polynomial);
        // One factor, to the first power. FLINT keeps a constant factor apart.
        let irreducible = factors.num == 1 && *factors.exp == 1;
        ffi::fmpz_poly_factor_clear(&mut factors);
        ffi::fmpz_poly_clear(&mut polynomial);
        irreducible
    }
}

/// An interval that contains the exact result of the operations that made it.
/// The default is exactly 0: all bytes zero, which is the state that `arb_init` leaves.
#[derive(Default)]
#[repr(transparent)]
pub(crate) struct Ball(ffi::arb_struct);

impl Ball {
    /// The ball that a FLINT function writes to a valid output.
    fn output(call: impl FnOnce(ffi::arb_ptr)) -> Self {
        let mut ball = Self::default();
        call(&mut ball.0);
        ball
    }

    pub fn new(value: &Rational, bits: u32) -> Self {
        let (p, q) = (Fmpz::new(value.numer()), Fmpz::new(value.denom()));
        // SAFETY: both integers are valid, and a rational's denominator is positive.
        Self::output(|out| unsafe { ffi::arb_fmpz_div_fmpz(out, &p.0, &q.0, bits.into()) })
    }

    /// `self + x y`.
    pub fn plus_product(&self, x: &Self, y: &Self, bits: u32) -> Self {
        // SAFETY: arb_fma is defined on all balls.
        Self::output(|out| unsafe { ffi::arb_fma(out, &x.0, &y.0, &self.0, bits.into()) })
    }

    /// A divisor that contains zero gives a ball without a sign.
    pub fn div(&self, other: &Self, bits: u32) -> Self {
        // SAFETY: arb_div is defined on all balls.
        Self::output(|out| unsafe { ffi::arb_div(out, &self.0, &other.0, bits.into()) })
    }

    /// A ball that contains both.
    pub fn union(&self, other: &Self, bits: u32) -> Self {
        // SAFETY: arb_union is defined on all balls.
        Self::output(|out| unsafe { ffi::arb_union(out, &self.0, &other.0, bits.into()) })
    }

    /// A ball that is not positive gives one without a sign.
    pub fn log(&self, bits: u32) -> Self {
        // SAFETY: arb_log is defined on all balls.
        Self::output(|out| unsafe { ffi::arb_log(out, &self.0, bits.into()) })
    }

    /// The square root, with negative numbers taken as zero.
    pub fn sqrt_or_zero(&self, bits: u32) -> Self {
        // SAFETY: arb_sqrtpos is defined on all balls.
        Self::output(|out| unsafe { ffi::arb_sqrtpos(out, &self.0, bits.into()) })
    }

    /// The midpoint alone. It is a guess at the value, and does not enclose it.
    pub fn midpoint(&self) -> Self {
        // SAFETY: arb_get_mid_arb is defined on all balls.
        Self::output(|out| unsafe { ffi::arb_get_mid_arb(out, &self.0) })
    }

    /// `self - Σ left[k] right[k]`.
    pub fn minus_dot(&self, left: &[Self], right: &[Self], bits: u32) -> Self {
        assert_eq!(left.len(), right.len());
        let (x, y, n) = (left.as_ptr().cast(), right.as_ptr().cast(), left.len() as ffi::slong);
        // The first 1 asks to subtract the products, and the others are the strides of x and y.
        // SAFETY: `Ball` is transparent, and both slices hold `n` valid balls.
        Self::output(|out| unsafe { ffi::arb_dot(out, &self.0, 1, x, 1, y, 1, n, bits.into()) })
    }

    /// The sign that all points of the ball share, if they share one that is not zero.
    pub fn sign(&self) -> Option<Ordering> {
        // SAFETY: both predicates only read a valid ball.
        match unsafe { (ffi::arb_is_positive(&self.0), ffi::arb_is_negative(&self.0)) } {
            (0, 0) => None,
            (_, 0) => Some(Ordering::Greater),
            _ => Some(Ordering::Less),
        }
    }
}

impl Drop for Ball {
    fn drop(&mut self) {
        // SAFETY: the ball is valid and is not used again.
        unsafe { ffi::arb_clear(&mut self.0) }
    }
}

#[cfg(test)]
mod tests {
    use rug::{Float, ops::Pow};

    use super::*;

    /// Frees FLINT's caches for this thread last of all, so that valgrind sees only real leaks.
    struct Caches;

    impl Drop for Caches {
        fn drop(&mut self) {
            // SAFETY: no FLINT value of this thread is left.
            unsafe { ffi::flint_cleanup() }
        }
    }

    /// Zero, and both signs on either side of the sizes at which FLINT starts to allocate.
    fn samples() -> Vec<Rational> {
        let sizes = [0u32, 61, 62, 63, 64, 128, 700].map(|bits| (Integer::from(1) << bits) + 1u32);
        let values =
            sizes.iter().flat_map(|n| [(n.clone(), Integer::from(3)), ((-7).into(), n.clone())]);
        values.map(Rational::from).chain([Rational::new()]).collect()
    }

    /// The sign of the ball less the number.
    fn side(ball: &Ball, x: &Rational) -> Option<Ordering> {
        ball.plus_product(&Ball::new(x, 9000), &Ball::new(Rational::NEG_ONE, 64), 9000).sign()
    }

    /// The ball may hold the value, and lies close around it.
    #[track_caller]
    fn encloses(ball: &Ball, value: &Rational, bits: u32) {
        let margin = (value.clone().abs() + 1u32) >> (bits - 8);
        assert_eq!(side(ball, value), None);
        assert_eq!(side(ball, &(value.clone() - &margin)), Some(Ordering::Greater));
        assert_eq!(side(ball, &(value.clone() + &margin)), Some(Ordering::Less));
    }

    #[test]
    fn balls_hold_the_exact_results() {
        let _caches = Caches;
        for (x, bits) in samples().iter().flat_map(|x| [(x, 64), (x, 1000)]) {
            let a = Ball::new(x, bits);
            assert_eq!(a.sign(), Some(x.cmp0()).filter(|sign| sign.is_ne()));
            for y in samples() {
                let b = Ball::new(&y, bits);
                encloses(&a.plus_product(&b, &b, bits), &(y.clone() * &y + x), bits);
                encloses(&Ball::default().plus_product(&a, &b, bits), &(x.clone() * &y), bits);
                match y == 0 {
                    true => assert_eq!(a.div(&b, bits).sign(), None),
                    false => encloses(&a.div(&b, bits), &(x.clone() / &y), bits),
                }
                for end in [x, &y] {
                    assert_eq!(side(&a.union(&b, bits), end), None);
                }
            }
        }
    }

    #[test]
    fn dot_products_hold_the_exact_result() {
        let _caches = Caches;
        let (values, start) = (samples(), Rational::from((-1, 3)));
        let balls: Vec<_> = values.iter().map(|x| Ball::new(x, 256)).collect();
        for length in 0..=values.len() {
            let exact =
                values[..length].iter().fold(start.clone(), |sum, x| sum - x.clone().pow(2));
            let (left, right) = (&balls[..length], &balls[..length]);
            encloses(&Ball::new(&start, 256).minus_dot(left, right, 256), &exact, 256);
        }
    }

    #[test]
    fn square_roots_agree_with_mpfr_and_are_zero_below_zero() {
        let _caches = Caches;
        for x in samples() {
            let root = Float::with_val(2000, &x).sqrt().to_rational().unwrap_or_default();
            encloses(&Ball::new(&x, 200).sqrt_or_zero(200), &root, 200);
        }
    }

    #[test]
    fn a_midpoint_has_no_radius() {
        let _caches = Caches;
        let [low, high] = [-1, 5].map(|end| Ball::new(&end.into(), 64));
        let (wide, near_two) = (low.union(&high, 64), Rational::from((1999, 1000)));
        assert_eq!(side(&wide, &near_two), None);
        assert_eq!(side(&wide.midpoint(), &near_two), Some(Ordering::Greater));
    }

    #[test]
    fn logarithms_agree_with_mpfr() {
        let _caches = Caches;
        for x in samples() {
            let log = Ball::new(&x, 200).log(200);
            match Float::with_val(2000, &x).ln().to_rational() {
                Some(value) => encloses(&log, &value, 200),
                None => assert_eq!(log.sign(), None),
            }
        }
    }

    #[test]
    fn the_default_ball_is_what_flint_initialises() {
        let mut ball = Ball::default();
        // SAFETY: the predicate only reads; arb_init overwrites a ball that owns no memory.
        unsafe {
            assert_ne!(ffi::arb_is_zero(&ball.0), 0);
            ffi::arb_init(&mut ball.0);
            assert_ne!(ffi::arb_equal(&ball.0, &Ball::default().0), 0);
        }
    }

    #[test]
    fn irreducibility() {
        let _caches = Caches;
        let test = |coefficients: &[i128]| {
            is_irreducible(&coefficients.iter().map(|&c| c.into()).collect::<Vec<_>>())
        };
        let square = (10i128.pow(18) + 1).pow(2);
        // The third splits modulo every prime, and the fourth has a common factor.
        for yes in [&[0, 1][..], &[-square - 1, 0, 1], &[1, 0, -10, 0, 1], &[6, 0, 3]] {
            assert!(test(yes), "{yes:?}");
        }
        for no in [&[][..], &[5], &[0, 0, 1], &[-square, 0, 1], &[4, 0, 0, 0, 1], &[1, 0, 2, 0, 1]]
        {
            assert!(!test(no), "{no:?}");
        }
    }
}
