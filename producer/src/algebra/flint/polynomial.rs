//! Integer polynomials, passed as coefficients with the constant first.

use std::mem::MaybeUninit;

use flint3_sys as ffi;
use rug::{Float, Integer, Rational};

use super::ball::Ball;
use super::{Fmpz, read};

pub(super) struct Poly(pub(super) ffi::fmpz_poly_struct);

/// # Safety
/// `source` must point to an initialised polynomial.
unsafe fn coefficients(source: *const ffi::fmpz_poly_struct) -> Vec<Integer> {
    // SAFETY: `coeffs` has `length` initialised entries.
    unsafe { (0..(*source).length as usize).map(|i| read((*source).coeffs.add(i))).collect() }
}

impl Poly {
    pub(super) fn new(coefficients: &[Integer]) -> Self {
        let mut raw = MaybeUninit::uninit();
        // SAFETY: fmpz_poly_init initialises the whole value, and setting a coefficient grows it.
        unsafe {
            ffi::fmpz_poly_init(raw.as_mut_ptr());
            for (power, c) in (0..).zip(coefficients) {
                ffi::fmpz_poly_set_coeff_fmpz(raw.as_mut_ptr(), power, &Fmpz::new(c).0);
            }
            Self(raw.assume_init())
        }
    }

    /// Root finding never ends on a polynomial with a repeated root.
    fn squarefree(coefficients: &[Integer]) -> Self {
        let polynomial = Self::new(coefficients);
        // SAFETY: the predicate only reads an initialised polynomial.
        let squarefree = unsafe { ffi::fmpz_poly_is_squarefree(&polynomial.0) };
        assert!(polynomial.0.length > 1 && squarefree != 0);
        polynomial
    }

    pub(super) fn get(&self) -> Vec<Integer> {
        // SAFETY: the polynomial is initialised.
        unsafe { coefficients(&self.0) }
    }
}

impl Drop for Poly {
    fn drop(&mut self) {
        // SAFETY: the polynomial is initialised and is not used again.
        unsafe { ffi::fmpz_poly_clear(&mut self.0) }
    }
}

type Splitter =
    unsafe extern "C" fn(*mut ffi::fmpz_poly_factor_struct, *const ffi::fmpz_poly_struct);

fn split(polynomial: &[Integer], splitter: Splitter) -> Vec<Vec<Integer>> {
    let (polynomial, mut found) = (Poly::new(polynomial), MaybeUninit::uninit());
    let found = found.as_mut_ptr();
    // SAFETY: `found` is initialised first and cleared last, and `p` has `num` entries.
    unsafe {
        ffi::fmpz_poly_factor_init(found);
        splitter(found, &polynomial.0);
        let parts = (0..(*found).num as usize).map(|i| coefficients((*found).p.add(i))).collect();
        ffi::fmpz_poly_factor_clear(found);
        parts
    }
}

/// The distinct irreducible factors of positive degree.
pub fn factors(polynomial: &[Integer]) -> Vec<Vec<Integer>> {
    split(polynomial, ffi::fmpz_poly_factor)
}

/// Coprime squarefree factors of positive degree that have all the roots between them.
pub fn squarefree_parts(polynomial: &[Integer]) -> Vec<Vec<Integer>> {
    split(polynomial, ffi::fmpz_poly_factor_squarefree)
}

/// The determinant of a square matrix of polynomials.
pub fn determinant(rows: &[Vec<Vec<Integer>>]) -> Vec<Integer> {
    assert!(rows.iter().all(|row| row.len() == rows.len()));
    let (mut matrix, mut result) = (MaybeUninit::uninit(), Poly::new(&[]));
    let (matrix, n) = (matrix.as_mut_ptr(), rows.len() as ffi::slong);
    // SAFETY: the matrix is initialised first and cleared last; it is square and holds (i, j).
    unsafe {
        ffi::fmpz_poly_mat_init(matrix, n, n);
        for (i, row) in (0..).zip(rows) {
            for (j, entry) in (0..).zip(row) {
                ffi::fmpz_poly_set(ffi::fmpz_poly_mat_entry(matrix, i, j), &Poly::new(entry).0);
            }
        }
        ffi::fmpz_poly_mat_det(&mut result.0, matrix);
        ffi::fmpz_poly_mat_clear(matrix);
    }
    result.get()
}

/// The real roots of a squarefree polynomial: some exactly, and each other one as `(c, k)` for an
/// open interval `(c, c + 1) 2^k` that holds it alone.
pub fn isolate_real_roots(polynomial: &[Integer]) -> (Vec<Rational>, Vec<(Integer, i32)>) {
    let polynomial = Poly::squarefree(polynomial);
    let room = polynomial.0.length;
    let (mut exponents, mut exact_count, mut count) = (vec![0; room as usize], 0, 0);
    // SAFETY: each vector has room for every root and is cleared last; the counts are within it.
    unsafe {
        let (exact, starts) = (ffi::_fmpq_vec_init(room), ffi::_fmpz_vec_init(room));
        let (k, p) = (exponents.as_mut_ptr(), &polynomial.0);
        ffi::fmpz_poly_isolate_real_roots(exact, &mut exact_count, starts, k, &mut count, p);
        let fraction = |x: &ffi::fmpq| Rational::from((read(&x.num), read(&x.den)));
        let points = (0..exact_count as usize).map(|i| fraction(&*exact.add(i))).collect();
        let cells =
            (0..count as usize).map(|i| (read(starts.add(i)), exponents[i] as i32)).collect();
        ffi::_fmpq_vec_clear(exact, room);
        ffi::_fmpz_vec_clear(starts, room);
        (points, cells)
    }
}

/// The real and imaginary parts of all roots of a squarefree polynomial, to about `bits` bits.
pub fn complex_roots(polynomial: &[Integer], bits: u32) -> Vec<[Float; 2]> {
    let polynomial = Poly::squarefree(polynomial);
    let degree = polynomial.0.length - 1;
    // SAFETY: the vector has room for every root and is cleared last; roots are finite.
    unsafe {
        let balls = ffi::_acb_vec_init(degree);
        ffi::arb_fmpz_poly_complex_roots(balls, &polynomial.0, 0, bits.into());
        let root = |z: &ffi::acb_struct| [&z.real, &z.imag].map(|x| Ball::copied(x).middle(bits));
        let roots = (0..degree as usize).map(|i| root(&*balls.add(i))).collect();
        ffi::_acb_vec_clear(balls, degree);
        roots
    }
}
