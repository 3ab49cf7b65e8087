//! Integer matrices, passed as lists of rows.

use std::mem::MaybeUninit;

use flint3_sys as ffi;
use rug::Integer;

use super::polynomial::Poly;
use super::{Fmpz, read, write};

type Rows = Vec<Vec<Integer>>;

struct Matrix(ffi::fmpz_mat_struct);

impl Matrix {
    fn zero(rows: usize, columns: usize) -> Self {
        let mut matrix = MaybeUninit::uninit();
        // SAFETY: fmpz_mat_init initialises the whole value.
        unsafe {
            ffi::fmpz_mat_init(matrix.as_mut_ptr(), rows as ffi::slong, columns as ffi::slong);
            Self(matrix.assume_init())
        }
    }

    fn new(rows: &[Vec<Integer>]) -> Self {
        let columns = rows.first().map_or(0, Vec::len);
        let matrix = Self::zero(rows.len(), columns);
        for (i, row) in (0..).zip(rows) {
            assert_eq!(row.len(), columns);
            for (j, value) in (0..).zip(row) {
                // SAFETY: (i, j) is inside the matrix.
                unsafe { write(ffi::fmpz_mat_entry(&matrix.0, i, j), value) };
            }
        }
        matrix
    }

    fn first_rows(&self, count: ffi::slong) -> Rows {
        assert!(count <= self.0.r);
        // SAFETY: (i, j) is inside the matrix.
        let entry = |i, j| unsafe { read(ffi::fmpz_mat_entry(&self.0, i, j)) };
        (0..count).map(|i| (0..self.0.c).map(|j| entry(i, j)).collect()).collect()
    }
}

impl Drop for Matrix {
    fn drop(&mut self) {
        // SAFETY: the matrix is initialised and is not used again.
        unsafe { ffi::fmpz_mat_clear(&mut self.0) }
    }
}

/// An LLL-reduced basis of the lattice that linearly independent rows span.
pub fn lll(rows: &[Vec<Integer>]) -> Rows {
    if rows.len() < 2 {
        return rows.to_vec();
    }
    let (mut basis, mut context) = (Matrix::new(rows), MaybeUninit::uninit());
    assert!(basis.0.r <= basis.0.c);
    // SAFETY: the context is initialised before use, and the transformation may be null.
    unsafe {
        ffi::fmpz_lll_context_init_default(context.as_mut_ptr());
        ffi::fmpz_lll(&mut basis.0, std::ptr::null_mut(), context.as_ptr());
    }
    basis.first_rows(basis.0.r)
}

/// `(X, d)` with `A X = d B` by Dixon's method, or `None` if the square matrix `A` is singular.
pub fn solve(a: &[Vec<Integer>], b: &[Vec<Integer>]) -> Option<(Rows, Integer)> {
    let (a, b) = (Matrix::new(a), Matrix::new(b));
    assert!(a.0.r == a.0.c && a.0.r == b.0.r && b.0.c > 0);
    let (mut x, mut d) = (Matrix::zero(b.0.r as usize, b.0.c as usize), Fmpz(0));
    // SAFETY: the shapes agree and are not empty.
    let regular = unsafe { ffi::fmpz_mat_solve_dixon_den(&mut x.0, &mut d.0, &a.0, &b.0) };
    (regular != 0).then(|| (x.first_rows(x.0.r), d.get()))
}

/// The non-zero rows of the reduced row-echelon form, times the integer that comes with them.
pub fn echelon_form(rows: &[Vec<Integer>]) -> (Rows, Integer) {
    let matrix = Matrix::new(rows);
    let (mut form, mut d) = (Matrix::zero(rows.len(), matrix.0.c as usize), Fmpz(1));
    if matrix.0.c == 0 {
        return (Vec::new(), d.get());
    }
    // SAFETY: the shapes agree and are not empty.
    let rank = unsafe { ffi::fmpz_mat_rref(&mut form.0, &mut d.0, &matrix.0) };
    (form.first_rows(rank), d.get())
}

/// The square Hermite normal form of the lattice that the rows span together with `modulus Z^n`.
pub fn hermite_form(mut rows: Rows, n: usize, modulus: &Integer) -> Rows {
    assert!(*modulus > 0 && n > 0);
    rows.iter_mut().flatten().for_each(|entry| entry.modulo_mut(modulus));
    rows.extend((0..n).map(|i| (0..n).map(|j| modulus.clone() * u32::from(i == j)).collect()));
    let mut matrix = Matrix::new(&rows);
    // SAFETY: the last rows give full column rank, and every elementary divisor divides `modulus`.
    unsafe { ffi::fmpz_mat_hnf_modular_eldiv(&mut matrix.0, &Fmpz::new(modulus).0) };
    matrix.first_rows(n as ffi::slong)
}

/// The characteristic polynomial of a square matrix, constant first.
pub fn characteristic_polynomial(rows: &[Vec<Integer>]) -> Vec<Integer> {
    let (matrix, mut polynomial) = (Matrix::new(rows), Poly::new(&[]));
    assert_eq!(matrix.0.r, matrix.0.c);
    // SAFETY: the matrix is square.
    unsafe { ffi::fmpz_mat_charpoly(&mut polynomial.0, &matrix.0) };
    polynomial.get()
}
