//! Matrices `B X Bᵀ` as the `block`s of `spec/coq/checker/Blocks.v`.

use rug::Integer;
use sharpbound_check::Failure;
use sharpbound_check::exact::Number;
use sharpbound_check::format::{Factored, ThreePoint};
use sharpbound_check::sphere::invariant_monomials;

use super::definite::Hint;
use super::matrix::Matrix;
use super::text::Text;

/// The monomials that the rows of `B` stand for.
#[derive(Clone, Copy)]
enum Rows {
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

/// The matrices `F_k`, and then the blocks of the `q_i`, kind by kind.
pub(super) fn write_three_point(
    text: &mut Text,
    function: Option<&ThreePoint>,
) -> Result<(), Failure> {
    let Some(function) = function else {
        text.line([0, 0]);
        return Ok(());
    };
    write_univariate(text, &function.matrices, "F")?;
    let kinds = [("trivial", 1), ("alternating", 1), ("standard", 2)];
    text.line([kinds.len()]);
    for (k, (kind, generators)) in kinds.into_iter().enumerate() {
        text.line([function.squares.len()]);
        for (i, blocks) in function.squares.iter().enumerate() {
            let matrix = Matrix::read(text, &blocks[k], &format!("{kind} block of q_{i}"))?;
            write(text, &matrix, Rows::Invariants { generators });
        }
    }
    Ok(())
}

/// A list of matrices whose rows stand for 1, u, u², ....
pub(super) fn write_univariate(
    text: &mut Text,
    list: &[Factored],
    name: &str,
) -> Result<(), Failure> {
    text.line([list.len()]);
    for (i, stored) in list.iter().enumerate() {
        let matrix = Matrix::read(text, stored, &format!("{name}_{i}"))?;
        write(text, &matrix, Rows::Powers);
    }
    Ok(())
}

fn write(text: &mut Text, matrix: &Matrix, rows: Rows) {
    let b_denominator = text.denominator(matrix.b.iter().flatten().map(|(_, value)| value));
    let x_denominator = text.denominator(matrix.x.iter().flatten());
    write_basis(text, matrix, rows, &b_denominator);
    text.line([b_denominator.square() * &x_denominator]);
    write_entries(text, &matrix.x, &x_denominator);

    let hint = Hint::find(&matrix.x);
    text.list(&hint.scales);
    text.line([hint.multiple * x_denominator]);
    text.line([hint.factor.len()]);
    for row in &hint.factor {
        text.list(row);
    }
}

/// The monomial of each row of `B`, and the polynomial of each column.
fn write_basis(text: &mut Text, matrix: &Matrix, rows: Rows, denominator: &Integer) {
    let monomials = rows.exponents(matrix.b.len());
    text.line([monomials.len()]);
    for exponents in monomials {
        text.line([exponents.len()].into_iter().chain(exponents));
    }
    let mut columns = vec![Vec::new(); matrix.x.len()];
    for (i, row) in matrix.b.iter().enumerate() {
        for (column, value) in row {
            columns[*column].push((i, value));
        }
    }
    text.line([columns.len()]);
    for terms in columns {
        text.line([terms.len()]);
        for (monomial, coefficient) in terms {
            text.numbers(monomial, std::slice::from_ref(coefficient), denominator);
        }
    }
}

/// The quadratic form of `X`. Few entries are fractions, so the whole ones are written apart from
/// the long numerators of the rest.
fn write_entries(text: &mut Text, x: &[Vec<Number>], denominator: &Integer) {
    let mut wholes = Vec::new();
    let mut parts = Vec::new();
    for i in 0..x.len() {
        let mut whole_row = vec![Number::default(); x.len() - i];
        let mut part_row = whole_row.clone();
        for (offset, row) in x[i..].iter().enumerate() {
            let coefficient = &row[i] * &Number::from(if offset == 0 { 1 } else { 2 });
            if text.denominator([&coefficient]) == 1 {
                whole_row[offset] = coefficient;
            } else {
                part_row[offset] = coefficient;
            }
        }
        wholes.push(whole_row);
        parts.push(part_row);
    }
    text.line([denominator]);
    text.table(&wholes, &Integer::from(1));
    text.table(&parts, denominator);
}
