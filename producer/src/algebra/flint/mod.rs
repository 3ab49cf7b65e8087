//! The FLINT wrapper. FLINT aborts on bad arguments, so each function checks its own first.

mod ball;
mod matrix;
mod modular;
mod polynomial;
mod rational_polynomial;

use flint3_sys as ffi;
use rug::Integer;
use rug::integer::Order;

pub(super) use ball::{Ball, doubling};
pub(super) use matrix::{characteristic_polynomial, echelon_form, hermite_form, lll, solve};
pub(super) use modular::rank_modulo;
pub(super) use polynomial::{
    complex_roots, determinant, factors, isolate_real_roots, squarefree_parts,
};
pub(super) use rational_polynomial::{from_power_sums, power_sums, product_modulo};

/// # Safety
/// `target` must point to an initialised fmpz.
unsafe fn write(target: *mut ffi::fmpz, value: &Integer) {
    let limbs = value.as_limbs();
    // SAFETY: the limbs are at least one, the last non-zero, as required.
    unsafe {
        if !limbs.is_empty() {
            ffi::fmpz_set_ui_array(target, limbs.as_ptr(), limbs.len() as ffi::slong);
        }
        ffi::fmpz_mul_si(target, target, value.cmp0() as ffi::slong);
    }
}

/// # Safety
/// `source` must point to an initialised fmpz.
unsafe fn read(source: *const ffi::fmpz) -> Integer {
    let mut size = Fmpz(0);
    // SAFETY: the absolute value is not negative, and it fits the limbs, which are at least one.
    unsafe {
        ffi::fmpz_abs(&mut size.0, source);
        let mut limbs: Vec<ffi::ulong> = vec![0; ffi::fmpz_size(source).max(1) as usize];
        ffi::fmpz_get_ui_array(limbs.as_mut_ptr(), limbs.len() as ffi::slong, &size.0);
        Integer::from_digits(&limbs, Order::Lsf) * ffi::fmpz_sgn(source)
    }
}

/// An initialised fmpz; 0 is one.
struct Fmpz(ffi::fmpz);

impl Fmpz {
    fn new(value: &Integer) -> Self {
        let mut result = Self(0);
        // SAFETY: the value is initialised.
        unsafe { write(&mut result.0, value) };
        result
    }

    fn get(&self) -> Integer {
        // SAFETY: the value is initialised.
        unsafe { read(&self.0) }
    }
}

impl Drop for Fmpz {
    fn drop(&mut self) {
        // SAFETY: the value is initialised and is not used again.
        unsafe { ffi::fmpz_clear(&mut self.0) }
    }
}

/// Factors of `|n|` with their exponents. One that is too hard to split stays composite.
pub(super) fn easy_factors(n: &Integer) -> Vec<(Integer, u32)> {
    assert!(*n != 0);
    let effort = if n.significant_bits() <= 256 { 36 } else { 15 };
    let mut found = std::mem::MaybeUninit::uninit();
    let found = found.as_mut_ptr();
    // SAFETY: `found` is initialised first and cleared last; `p` and `exp` have `num` entries.
    let factors: Vec<_> = unsafe {
        ffi::fmpz_factor_init(found);
        ffi::fmpz_factor_smooth(found, &Fmpz::new(&n.as_abs()).0, effort, 0);
        let factor = |i| (read((*found).p.add(i)), *(*found).exp.add(i) as u32);
        let factors = (0..(*found).num as usize).map(factor).collect();
        ffi::fmpz_factor_clear(found);
        factors
    };
    let lowest_root = |(mut base, mut exponent): (Integer, u32)| {
        let mut k = 2;
        while base > 1 && base.is_perfect_power() {
            match base.clone().root_rem(Integer::new(), k) {
                (root, remainder) if remainder == 0 => (base, exponent) = (root, exponent * k),
                _ => k += 1,
            }
        }
        (base, exponent)
    };
    factors.into_iter().map(lowest_root).collect()
}
