//! The hint by which `spec/coq/checker/Matrices.v` shows that a matrix is semidefinite.
//!
//! Scale X to a diagonal just below 4^p, lower that diagonal by a margin, and run Cholesky's
//! factorisation in integers. Each entry is then off by at most 2^p + 1, so the margin makes the
//! difference diagonally dominant.

use rug::{Integer, Rational};
use sharpbound_check::exact::Number;

/// Fewer bits make Coq's products faster, and fail on more matrices. Twice this fills one word of
/// Coq's input.
const FIRST_BITS: u32 = 28;
/// Where to give up on a singular matrix. It is above the checker's limit on precision.
const MOST_BITS: u32 = 1 << 15;
/// The accuracy of an irrational entry, beyond the length of its coefficients.
const APPROXIMATION_BITS: u32 = 256;

/// Integers for which `s_i s_j X_ij - multiple (L Lᵀ)_ij` is diagonally dominant.
#[derive(Default)]
pub(super) struct Hint {
    pub(super) scales: Vec<Integer>,
    pub(super) multiple: Integer,
    /// The rows of `L` up to the diagonal.
    pub(super) factor: Vec<Vec<Integer>>,
}

impl Hint {
    /// Gives the empty hint where none is needed, as in a light certificate. It also gives that
    /// where there is none, so that the refusal is Coq's.
    pub(super) fn find(exact: &[Vec<Number>]) -> Self {
        let x: &Vec<Vec<_>> =
            &exact.iter().map(|row| row.iter().map(approximate).collect()).collect();
        // Coq rounds irrational entries, so those need the margin of a hint.
        let is_rational = exact.iter().flatten().all(|entry| entry.field().is_none());
        if is_rational && is_dominant(x) {
            return Self::default();
        }
        let sizes: Vec<_> = x.iter().enumerate().map(|(i, row)| root_bits(&row[i])).collect();
        let mut bits = FIRST_BITS;
        while bits <= MOST_BITS {
            let scaled = scale(x, &sizes, bits);
            let margin = Integer::from(x.len()) << (bits + 1);
            if let Some(factor) = cholesky(&scaled, &margin) {
                let top = sizes.iter().copied().fold(bits as isize, isize::max);
                let power = |exponent: isize| Integer::from(1) << exponent;
                let scales = sizes.iter().map(|size| power(top - size)).collect();
                return Self { scales, multiple: power(2 * (top - bits as isize)), factor };
            }
            let indefinite = cholesky(&scaled, &-margin).is_none();
            if indefinite {
                break;
            }
            bits *= 2;
        }
        Self::default()
    }
}

/// The number itself if it is rational, and otherwise a rational that is very near.
fn approximate(number: &Number) -> Rational {
    let Some(field) = number.field() else {
        return number.rational().unwrap_or_default();
    };
    let length = |c: &Rational| c.numer().significant_bits() + c.denom().significant_bits();
    let longest = number.coefficients().iter().map(length).max().unwrap_or(0);
    let [a, _] = field.enclose(APPROXIMATION_BITS + longest);
    number.coefficients().iter().rev().fold(Rational::new(), |sum, c| sum * &a + c)
}

/// Whether each diagonal entry is positive, and at least the absolute sum of the rest of its row.
fn is_dominant(x: &[Vec<Rational>]) -> bool {
    let mut others = vec![Rational::new(); x.len()];
    for (i, row) in x.iter().enumerate() {
        for (j, entry) in row[..i].iter().enumerate().filter(|(_, entry)| !entry.is_zero()) {
            others[i] += &*entry.as_abs();
            others[j] += &*entry.as_abs();
        }
    }
    others.iter().enumerate().all(|(i, sum)| x[i][i] > 0 && x[i][i] >= *sum)
}

/// An exponent e with |number| < 4^e, and nearly the least.
fn root_bits(number: &Rational) -> isize {
    let [above, below] = [number.numer(), number.denom()].map(|n| n.significant_bits() as isize);
    (above - below + 2).div_euclid(2)
}

fn scale(x: &[Vec<Rational>], sizes: &[isize], bits: u32) -> Vec<Vec<Integer>> {
    let mut scaled = Vec::new();
    for (row, row_size) in x.iter().zip(sizes) {
        let entries = row.iter().zip(sizes).map(|(entry, column_size)| {
            let shift = 2 * bits as isize - row_size - column_size;
            (entry.numer().clone() << shift) / entry.denom()
        });
        scaled.push(entries.collect());
    }
    scaled
}

/// The factor of `a - margin I`, rounded towards zero, if every pivot is positive.
fn cholesky(a: &[Vec<Integer>], margin: &Integer) -> Option<Vec<Vec<Integer>>> {
    let minus_dot = |start: &Integer, left: &[Integer], right: &[Integer]| {
        let mut rest = start.clone();
        for (l, r) in left.iter().zip(right) {
            rest -= l * r;
        }
        rest
    };
    let mut factor: Vec<Vec<Integer>> = Vec::new();
    for (i, entries) in a.iter().enumerate() {
        let mut row = Vec::new();
        for (j, earlier) in factor.iter().enumerate() {
            row.push(minus_dot(&entries[j], &row, earlier) / &earlier[j]);
        }
        let pivot = minus_dot(&entries[i], &row, &row) - margin;
        if pivot <= 0 {
            return None;
        }
        row.push(pivot.sqrt());
        factor.push(row);
    }
    Some(factor)
}
