//! A certificate's numbers and matrices as rationals, checked for their shape alone.

use rug::{Integer, Rational};
use sharpbound_check::Failure;
use sharpbound_check::format::{Element, Factored};

pub(super) fn rational(stored: &Element) -> Result<Rational, Failure> {
    match &stored.0[..] {
        [] => Ok(Rational::new()),
        [only] => Ok(only.0.clone()),
        _ => Err(Failure::Rejected("a number of the field Q has several coefficients".into())),
    }
}

pub(super) fn rationals(stored: &[Element]) -> Result<Vec<Rational>, Failure> {
    stored.iter().map(rational).collect()
}

pub(super) fn common_denominator<'a>(numbers: impl IntoIterator<Item = &'a Rational>) -> Integer {
    numbers.into_iter().fold(Integer::from(1), |common, number| common.lcm(number.denom()))
}

/// The numerator of a number over a multiple of its denominator.
pub(super) fn numerator_over(number: &Rational, denominator: &Integer) -> Integer {
    denominator.clone().div_exact(number.denom()) * number.numer()
}

/// The matrix `B X Bᵀ`. `X` need not be definite.
pub(super) struct Matrix {
    /// The rows of `B`, as (column, value).
    pub(super) b: Vec<Vec<(usize, Rational)>>,
    /// The rows of `X` up to the diagonal.
    pub(super) x: Vec<Vec<Rational>>,
}

impl Matrix {
    pub(super) fn read(stored: &Factored, name: &str) -> Result<Self, Failure> {
        let misshapen = |fault: String| Failure::Rejected(format!("{name}: {fault}"));
        let mut x = Vec::new();
        for (i, row) in stored.x.iter().enumerate() {
            if row.len() != i + 1 {
                return Err(misshapen(format!("row {i} of X has {} entries", row.len())));
            }
            x.push(rationals(row)?);
        }
        let mut b = Vec::new();
        for (i, row) in stored.b.iter().enumerate() {
            let mut entries = Vec::new();
            for (column, value) in row {
                if *column as usize >= x.len() {
                    return Err(misshapen(format!("row {i} of B has a column out of range")));
                }
                entries.push((*column as usize, rational(value)?));
            }
            b.push(entries);
        }
        Ok(Self { b, x })
    }

    pub(super) fn sum_of_entries(&self) -> Rational {
        let mut column_sums = vec![Rational::new(); self.x.len()];
        for (column, value) in self.b.iter().flatten() {
            column_sums[*column] += value;
        }
        let mut sum = Rational::new();
        for (i, left) in column_sums.iter().enumerate() {
            for (j, right) in column_sums.iter().enumerate() {
                sum += Rational::from(left * right) * &self.x[i.max(j)][i.min(j)];
            }
        }
        sum
    }
}
