//! The FLINT wrapper: real balls and an irreducibility test. All `unsafe` code is here.

use std::cmp::Ordering;
use std::ffi::{CStr, c_char};
use std::mem::MaybeUninit;

use flint3_sys as ffi;
use rug::{Integer, Rational};

unsafe extern "C" {
    static flint_version: c_char;
}

/// The versions of FLINT and GMP in this build.
pub fn library_versions() -> String {
    // SAFETY: both are immutable C strings with static lifetime.
    let (flint, gmp) = unsafe {
        let flint = &raw const flint_version;
        (CStr::from_ptr(flint), CStr::from_ptr(gmp_mpfr_sys::gmp::version))
    };
    format!("FLINT {}, GMP {}", flint.to_string_lossy(), gmp.to_string_lossy())
}

struct Fmpz(ffi::fmpz);

impl Fmpz {
    fn new(value: &Integer) -> Self {
        let (mut result, limbs) = (Self(0), value.as_limbs());
        let raw = &raw mut result.0;
        // SAFETY: 0 is a valid fmpz; the limbs are at least one, the last non-zero, as required.
        unsafe {
            if !limbs.is_empty() {
                ffi::fmpz_set_ui_array(raw, limbs.as_ptr(), limbs.len() as ffi::slong);
            }
            ffi::fmpz_mul_si(raw, raw, value.cmp0() as ffi::slong);
        }
        result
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
    let (mut polynomial, mut factors) = (MaybeUninit::uninit(), MaybeUninit::uninit());
    let (polynomial, factors) = (polynomial.as_mut_ptr(), factors.as_mut_ptr());
    // SAFETY: both are initialised first and cleared last; `exp` has `num` entries.
    unsafe {
        ffi::fmpz_poly_init(polynomial);
        ffi::fmpz_poly_factor_init(factors);
        for (power, coefficient) in (0..).zip(coefficients) {
            ffi::fmpz_poly_set_coeff_fmpz(polynomial, power, &Fmpz::new(coefficient).0);
        }
        ffi::fmpz_poly_factor(factors, polynomial);
        let irreducible = (*factors).num == 1 && *(*factors).exp == 1;
        ffi::fmpz_poly_factor_clear(factors);
        ffi::fmpz_poly_clear(polynomial);
        irreducible
    }
}

/// An interval that contains the exact result of the operations that made it.
#[repr(transparent)]
pub(crate) struct Ball(ffi::arb_struct);

type Operation = unsafe extern "C" fn(ffi::arb_ptr, ffi::arb_srcptr, ffi::arb_srcptr, ffi::slong);

impl Ball {
    pub fn zero() -> Self {
        let mut ball = MaybeUninit::uninit();
        // SAFETY: arb_init initialises the whole value; its unused limbs are zeroed beforehand.
        unsafe {
            std::ptr::write_bytes(ball.as_mut_ptr(), 0, 1);
            ffi::arb_init(ball.as_mut_ptr());
            Self(ball.assume_init())
        }
    }

    pub fn new(value: &Rational, bits: u32) -> Self {
        let (numerator, denominator) = (Fmpz::new(value.numer()), Fmpz::new(value.denom()));
        let mut ball = Self::zero();
        // SAFETY: all operands are valid, and a rational's denominator is positive.
        unsafe { ffi::arb_fmpz_div_fmpz(&mut ball.0, &numerator.0, &denominator.0, bits.into()) };
        ball
    }

    fn apply(&self, operation: Operation, other: &Self, bits: u32) -> Self {
        let mut ball = Self::zero();
        // SAFETY: the operations passed below are defined on all balls.
        unsafe { operation(&mut ball.0, &self.0, &other.0, bits.into()) };
        ball
    }

    pub fn add(&self, other: &Self, bits: u32) -> Self {
        self.apply(ffi::arb_add, other, bits)
    }

    pub fn mul(&self, other: &Self, bits: u32) -> Self {
        self.apply(ffi::arb_mul, other, bits)
    }

    /// A divisor that contains zero gives the whole line.
    pub fn div(&self, other: &Self, bits: u32) -> Self {
        self.apply(ffi::arb_div, other, bits)
    }

    /// A ball that contains both.
    pub fn union(&self, other: &Self, bits: u32) -> Self {
        self.apply(ffi::arb_union, other, bits)
    }

    /// A ball that is not positive gives one without a sign.
    pub fn log(&self, bits: u32) -> Self {
        let mut ball = Self::zero();
        // SAFETY: arb_log is defined on all balls.
        unsafe { ffi::arb_log(&mut ball.0, &self.0, bits.into()) };
        ball
    }

    /// `self - Σ left[k] right[k]`.
    pub fn minus_dot(&self, left: &[Self], right: &[Self], bits: u32) -> Self {
        assert_eq!(left.len(), right.len());
        let (x, y, length) = (left.as_ptr().cast(), right.as_ptr().cast(), left.len() as _);
        let mut ball = Self::zero();
        // SAFETY: `Ball` is transparent, and both slices hold `length` valid balls.
        unsafe { ffi::arb_dot(&mut ball.0, &self.0, 1, x, 1, y, 1, length, bits.into()) };
        ball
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
