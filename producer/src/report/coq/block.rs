//! A matrix `B X Bᵀ` as a `block` of `spec/coq/checker/Blocks.v`.

use rug::{Integer, Rational};
use sharpbound_check::sphere::invariant_monomials;

use super::definite::Hint;
use super::matrix::{Matrix, common_denominator, numerator_over};
use super::text::Text;

/// The monomials that the rows of `B` stand for.
#[derive(Clone, Copy)]
pub(super) enum Rows {
    /// 1, u, u², ...
    Powers,
    /// Each invariant monomial times each generator, in the variables γ0, γ1, e3, e2, e1.
    Invariants { generators: usize },
}

impl Rows {
    fn exponents(self, count: usize) -> Vec<Vec<usize>> {
        let Self::Invariants { generators } = self else {
            return (0..count).map(|power| vec![power]).collect();
        };
        let mut rows = Vec::new();
        for monomial in invariant_monomials().take(count.div_ceil(generators)) {
            let [e1, e2, e3] = [0, 1, 2].map(|variable| monomial.exponent(variable));
            for generator in 0..generators {
                rows.push(vec![1 - generator, generator, e3, e2, e1]);
            }
        }
        rows
    }
}

pub(super) fn write(text: &mut Text, matrix: &Matrix, rows: Rows) {
    let b_denominator = common_denominator(matrix.b.iter().flatten().map(|(_, value)| value));
    let x_denominator = common_denominator(matrix.x.iter().flatten());
    write_basis(text, matrix, rows, &b_denominator);
    text.line([b_denominator.square() * &x_denominator]);
    write_entries(text, &matrix.x, &x_denominator);

    let hint = Hint::find(&matrix.x);
    text.list(&hint.scales);
    text.line([hint.multiple * x_denominator]);
    text.table(&hint.factor);
}

/// The polynomial of each column of `B`.
fn write_basis(text: &mut Text, matrix: &Matrix, rows: Rows, denominator: &Integer) {
    let exponents = rows.exponents(matrix.b.len());
    let mut columns = vec![Vec::new(); matrix.x.len()];
    for (row, monomial) in matrix.b.iter().zip(&exponents) {
        for (column, value) in row {
            columns[*column].push((monomial, numerator_over(value, denominator)));
        }
    }
    text.line([columns.len()]);
    for terms in columns {
        text.line([terms.len()]);
        for (monomial, coefficient) in terms {
            text.list(&monomial.iter().copied().map(Integer::from).collect::<Vec<_>>());
            text.line([coefficient]);
        }
    }
}

/// The quadratic form of `X`. Few entries are fractions, so the whole parts are written apart from
/// the long numerators of the rest.
fn write_entries(text: &mut Text, x: &[Vec<Rational>], denominator: &Integer) {
    let mut wholes = Vec::new();
    let mut parts = Vec::new();
    for i in 0..x.len() {
        let mut whole_row = Vec::new();
        let mut part_row = Vec::new();
        for (j, row) in x.iter().enumerate().skip(i) {
            let coefficient = row[i].clone() * if i == j { 1u32 } else { 2 };
            let (part, whole) = coefficient.fract_trunc(Integer::new());
            whole_row.push(whole);
            part_row.push(numerator_over(&part, denominator));
        }
        while part_row.last().is_some_and(Integer::is_zero) {
            part_row.pop();
        }
        wholes.push(whole_row);
        parts.push(part_row);
    }
    text.line([denominator]);
    text.table(&wholes);
    text.table(&parts);
}
