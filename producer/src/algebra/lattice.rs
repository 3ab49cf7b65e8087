//! Small operations on integer matrices and the lattices that their rows span.

use rug::{Integer, Rational};

use super::flint;
use super::numbers::{integral, over};

pub(super) type Rows = Vec<Vec<Integer>>;

pub(crate) fn transpose<T: Clone>(rows: &[Vec<T>]) -> Vec<Vec<T>> {
    let columns = 0..rows.first().map_or(0, Vec::len);
    columns.map(|j| rows.iter().map(|row| row[j].clone()).collect()).collect()
}

pub(super) fn unit_vector(length: usize, index: usize) -> Vec<Integer> {
    (0..length).map(|j| u32::from(j == index).into()).collect()
}

/// `Σ weights[i] rows[i]`.
pub(super) fn combination(weights: &[Integer], rows: &[Vec<Integer>]) -> Vec<Integer> {
    let mut sum = vec![Integer::new(); rows.first().map_or(0, Vec::len)];
    for (weight, row) in weights.iter().zip(rows).filter(|(weight, _)| **weight != 0) {
        sum.iter_mut().zip(row).for_each(|(entry, x)| *entry += weight * x);
    }
    sum
}

/// `left * right / divisor`, for a divisor that divides every entry of the product.
pub(super) fn product_over(
    left: &[Vec<Integer>],
    right: &[Vec<Integer>],
    divisor: &Integer,
) -> Rows {
    let divide = |row: Vec<Integer>| row.into_iter().map(|x| x.div_exact(divisor)).collect();
    left.iter().map(|weights| divide(combination(weights, right))).collect()
}

/// The congruences `x M ≡ 0` modulo a positive integer, in triangular form. The first rows of `M`
/// belong to unknowns, and each later one is a right-hand side of its own.
pub(super) struct Congruences {
    /// The Hermite form of the columns of `M` and the modulus, as far as the unknowns go.
    form: Rows,
    /// The columns that are left, with zeros for the unknowns.
    conditions: Rows,
    modulus: Integer,
}

/// Changes two rows unimodularly, so that the second is zero at `place` as both are before it.
fn cancel(pivot: &mut [Integer], row: &mut [Integer], place: usize, modulus: &Integer) {
    let (p, r) = (pivot[place].clone(), row[place].clone());
    if r.is_divisible(&p) {
        let quotient = r.div_exact(&p);
        for (x, y) in pivot[place..].iter().zip(&mut row[place..]) {
            *y -= &quotient * x;
            y.modulo_mut(modulus);
        }
        return;
    }
    let (gcd, s, t) = p.clone().extended_gcd(r.clone(), Integer::new());
    let (p, r) = (p.div_exact(&gcd), r.div_exact(&gcd));
    for (x, y) in pivot[place..].iter_mut().zip(&mut row[place..]) {
        let mixed = Integer::from(&s * &*x) + &t * &*y;
        *y = (Integer::from(&p * &*y) - &r * &*x).modulo(modulus);
        *x = mixed.modulo(modulus);
    }
}

/// Fills in an unknown for each row of the form, for a right-hand side with this multiple and column.
fn back_substitute(form: &[Vec<Integer>], x: &mut [Integer], multiple: &Integer, column: usize) {
    for (i, row) in form.iter().enumerate().rev() {
        let known: Integer = (i + 1..form.len()).map(|j| &row[j] * &x[j]).sum();
        x[i] = -(known + multiple * &row[column]).div_exact(&row[i]);
    }
}

/// A triangular basis of the vectors that a Hermite form takes to multiples of the modulus.
fn kernel_of_form(form: &[Vec<Integer>], modulus: &Integer) -> Rows {
    let solution = |k: usize| {
        let (mut x, last) = (vec![Integer::new(); form.len()], modulus.clone() / &form[k][k]);
        back_substitute(&form[..k], &mut x, &last, k);
        x[k] = last;
        x
    };
    (0..form.len()).map(solution).collect()
}

impl Congruences {
    pub fn new(matrix: &[Vec<Integer>], unknowns: usize, modulus: Integer) -> Self {
        let (mut form, mut conditions) = (Vec::new(), transpose(matrix));
        conditions.iter_mut().flatten().for_each(|x| x.modulo_mut(&modulus));
        for place in 0..unknowns {
            let mut pivot = vec![Integer::new(); matrix.len()];
            pivot[place] = modulus.clone();
            for row in conditions.iter_mut().filter(|row| row[place] != 0) {
                cancel(&mut pivot, row, place, &modulus);
            }
            form.push(pivot);
        }
        Self { form, conditions, modulus }
    }

    /// A triangular basis of the solutions that have no right-hand side.
    pub fn kernel(&self) -> Rows {
        kernel_of_form(&self.form, &self.modulus)
    }

    /// A solution for the least multiple of a right-hand side that has one, and that multiple.
    pub fn solution(&self, side: usize) -> (Vec<Integer>, Integer) {
        let (n, modulus) = (self.form.len(), &self.modulus);
        let common = self.conditions.iter().fold(modulus.clone(), |g, row| g.gcd(&row[n + side]));
        let (mut x, multiple) = (vec![Integer::new(); n], modulus.clone() / common);
        back_substitute(&self.form, &mut x, &multiple, n + side);
        (x, multiple)
    }
}

/// The integer vectors `x` with `x M ≡ 0` modulo a positive integer, on a canonical basis.
pub(super) struct ModularKernel {
    pub basis: Rows,
    /// The inverse of the basis, times the modulus.
    pub scaled_inverse: Rows,
}

impl ModularKernel {
    /// The kernel is dual to the lattice that the columns span with the modulus.
    pub fn new(matrix: &[Vec<Integer>], modulus: &Integer) -> Self {
        let form = flint::hermite_form(transpose(matrix), matrix.len(), modulus);
        Self { basis: kernel_of_form(&form, modulus), scaled_inverse: transpose(&form) }
    }
}

/// Solves a square system whose rows end in one or more right-hand sides: a solution for each.
pub(super) fn solve_augmented(
    rows: impl IntoIterator<Item = Vec<Rational>>,
) -> Option<Vec<Vec<Rational>>> {
    let mut matrix: Rows = rows.into_iter().map(|row| integral(&row)).collect();
    let n = matrix.len();
    let sides: Rows = matrix.iter_mut().map(|row| row.split_off(n)).collect();
    let (solution, denominator) = flint::solve(&matrix, &sides)?;
    Some(transpose(&solution).iter().map(|x| over(x, &denominator)).collect())
}

/// The coordinates of each vector on a basis of Q^n, or `None` if it is no basis.
pub(super) fn coordinates_on(
    basis: &[Vec<Rational>],
    vectors: &[Vec<Rational>],
) -> Option<Vec<Vec<Rational>>> {
    solve_augmented(transpose(&[basis, vectors].concat()))
}
